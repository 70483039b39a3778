//! Where the two types of a conflict came from. That may be in another definition.

use super::types::in_words;
use crate::blame::investigation::Investigation;
use crate::blame::search::conflict::Conflict;
use crate::blame::search::cuts::binder_of;
use crate::blame::search::probe::Probe;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::diagnostic::words::quote;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::infer::{Equation, Reason};
use crate::types::store::Type;
use crate::types::unify::Clash;

/// Where the sides of a conflict came from.
#[derive(Default)]
pub struct Origins {
    /// The definition that holds the blamed part, and a use of it that causes the conflict.
    pub decisive_use: Option<(ExprId, BindingId)>,
    /// Labels for the places that gave the two types.
    pub labels: Vec<(Span, String)>,
    /// The function or operator that first asked for the needed type.
    pub cause: Option<ExprId>,
    /// The parts that would have to change as well.
    pub also: Vec<Span>,
    /// Where inference failed, if that is apart from the blamed part.
    pub noticed_at: Option<Span>,
}

/// Follows the two types back through the equations that a probe recorded.
pub fn trace(
    checker: &Rechecker,
    probe: &Probe,
    conflict: &Conflict,
    found: &Investigation,
    also: &[Part],
) -> Origins {
    let tree = checker.tree();
    let tracer = Tracer { checker, tree, probe, conflict, suspects: &found.suspects };
    let noticed_at = Some(found.baseline.first.equation.place).filter(|&it| tracer.is_apart(it));
    let mut origins = Origins {
        also: also.iter().map(|&part| tree.span(part)).collect(),
        decisive_use: tracer.decisive_use(),
        noticed_at: noticed_at.map(|place| tree.span(place)),
        ..Origins::default()
    };
    let (Clash::Different(needed_part, found_part), None) = (conflict.clash, conflict.subject)
    else {
        return origins;
    };
    origins.labels.extend(tracer.label_for_found(found_part));
    let need =
        tracer.in_callee(needed_part).or_else(|| tracer.origin(conflict.needed, needed_part));
    if let Some(place) = need {
        origins.cause = tracer.given_to(place).filter(|_| binder_of(tree, place).is_some());
        origins.labels.push(tracer.label_for_needed(needed_part, place, origins.cause));
    } else if let Some(place) = tracer.suspect_in_callee() {
        origins.labels.push((tree.span(place), "this is part of the clash too".into()));
    }
    origins
}

struct Tracer<'a> {
    checker: &'a Rechecker<'a>,
    tree: &'a Tree,
    probe: &'a Probe,
    conflict: &'a Conflict,
    suspects: &'a [Suspect],
}

impl Tracer<'_> {
    /// Whether a part is neither inside the place of the conflict nor round it.
    fn is_apart(&self, other: Part) -> bool {
        let (ours, theirs) = (self.tree.span(self.conflict.place), self.tree.span(other));
        !ours.contains(theirs) && !theirs.contains(ours)
    }

    fn name(&self, part: Part) -> Option<&Name> {
        self.tree.name_of(part.as_expr()?)
    }

    /// The function or the operator that a part is given to.
    fn given_to(&self, part: Part) -> Option<ExprId> {
        match self.checker.parents.role(part) {
            Role::Argument(function, ..) | Role::Operand(function, _) => Some(function),
            _ => None,
        }
    }

    /// The branch, element or clause that a variable must agree with.
    fn sibling(&self, part: Part) -> Option<Part> {
        binder_of(self.tree, part)?;
        let other = match self.checker.parents.effective_role(part) {
            Role::Branch(_, other) | Role::Element(_, other) => other?,
            Role::Definition(binding, clause) => {
                self.tree.bindings[binding].clauses.get(usize::from(clause == 0))?.body
            }
            _ => return None,
        };
        Some(Part::Expr(self.tree.result_of(other))).filter(|&other| self.is_apart(other))
    }

    fn decisive_use(&self) -> Option<(ExprId, BindingId)> {
        let binding = self.checker.parents.enclosing_bindings(self.conflict.place).next()?;
        let is_use = |part: Part| {
            let binder = binder_of(self.tree, part).map(|binder| &self.tree.binders[binder]);
            binder.is_some_and(|it| it.binding == Some(binding) && it.signature.is_none())
                && self.is_apart(part)
        };
        let mut uses =
            self.suspects.iter().map(|suspect| suspect.part).filter(|&part| is_use(part));
        Some((uses.next()?.as_expr()?, binding))
    }

    /// The place of the equation that put `part` into `whole`.
    fn origin(&self, whole: Type, part: Type) -> Option<Part> {
        let store = &self.checker.program.env.store;
        store.head(part)?;
        self.place_of(
            &self.probe.history(store, whole, &|type_| type_ == store.resolve(part)),
            whole,
        )
    }

    /// The place to show for the last of some equations that made the type `whole`.
    fn place_of(&self, history: &[Equation], whole: Type) -> Option<Part> {
        let place =
            history.last().filter(|equation| !matches!(equation.reason, Reason::Shape(_)))?.place;
        let place = match (place, self.checker.parents.role(place)) {
            // A pattern binding's equation is placed on its value, but it is the pattern that asks.
            (_, Role::Definition(binding, _))
                if let Target::Pattern(pattern, _) = self.tree.bindings[binding].target
                    && whole == self.conflict.needed =>
            {
                Part::Pattern(pattern)
            }
            (Part::Expr(expr), _) => Part::Expr(self.tree.result_of(expr)),
            _ => place,
        };
        Some(place).filter(|&place| self.is_apart(place))
    }

    /// The place inside the called function that made its parameter need the type `part`.
    /// The probe cannot lead there from the call, which sees only a copy of the function's type.
    fn in_callee(&self, part: Type) -> Option<Part> {
        let (Role::Argument(function, index, _) | Role::Operand(function, index)) =
            self.checker.parents.role(self.conflict.place)
        else {
            return None;
        };
        let tree = self.tree;
        let callee = &tree.binders[binder_of(tree, Part::Expr(function))?];
        let parameter = *tree.bindings[callee.binding?].clauses[0].patterns.get(index)?;
        let Pattern::Var(parameter_name) = tree.patterns[parameter].kind else { return None };
        if callee.signature.is_some() || !self.checker.parents.knows(Part::Pattern(parameter)) {
            return None;
        }
        let store = &self.checker.program.env.store;
        let type_ = self.checker.program.context.get(parameter_name).body;
        let is_whole = store.resolve(part) == store.resolve(self.conflict.needed);
        if !is_whole || store.head(type_) != Some(store.head(part)?) {
            return None;
        }
        self.place_of(&self.probe.history(store, type_, &|_| true), type_)
    }

    /// The likeliest suspect that is a single word inside the function that the place is given to.
    fn suspect_in_callee(&self) -> Option<Part> {
        let callee = binder_of(self.tree, Part::Expr(self.given_to(self.conflict.place)?))?;
        let span = self.tree.bindings[self.tree.binders[callee].binding?].span();
        let is_inside = |&part: &Part| {
            span.contains(self.tree.span(part)) && self.tree.children(part).is_empty()
        };
        let suspects = self.suspects.iter().filter(|it| it.is_whole()).map(|it| it.part);
        suspects.filter(is_inside).find(|&part| self.is_apart(part))
    }

    /// The label for the `place` that made the type `part` needed. If that is a variable, `cause`
    /// is the function that it is given to there.
    fn label_for_needed(&self, part: Type, place: Part, cause: Option<ExprId>) -> (Span, String) {
        let text = in_words(self.checker, part, place);
        let (place, because) = match (cause.and_then(|it| self.tree.name_of(it)), self.name(place))
        {
            (Some(function), Some(name)) => {
                (place, format!("{} is given to {} here", quote(name), quote(function)))
            }
            (_, Some(name)) if let Some(other) = self.sibling(place) => {
                (other, format!("{} must have the type of this", quote(name)))
            }
            _ => (place, "of this".into()),
        };
        // An argument of the blamed function need not be what asks for the type: its result may be.
        let label = if self.given_to(place).map(Part::Expr) == Some(self.conflict.place) {
            "it is given this".into()
        } else {
            format!("{text} is needed because {because}")
        };
        (self.tree.span(place), label)
    }

    /// The label for the place that put the type `part` into the type that was found.
    fn label_for_found(&self, part: Type) -> Option<(Span, String)> {
        let store = &self.checker.program.env.store;
        let place = self.origin(self.conflict.found, part)?;
        let binder = binder_of(self.tree, place);
        let text = in_words(self.checker, part, place);
        let is_same_variable =
            binder.is_some() && binder == binder_of(self.tree, self.conflict.place);
        let place = if is_same_variable { place } else { self.sibling(place).unwrap_or(place) };
        let label = match self.name(place) {
            Some(name)
                if is_same_variable
                    && store.resolve(self.conflict.found) == store.resolve(part) =>
            {
                format!("{} is {text} because of how it is used here", quote(name))
            }
            _ => format!("the {} comes from here", text.trim_start_matches("a ")),
        };
        Some((self.tree.span(place), label))
    }
}
