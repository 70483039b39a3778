//! The places that the two types of a conflict came from, followed into other definitions if need be.

use super::Verdict;
use super::types::in_words;
use crate::blame::search::conflict::Conflict;
use crate::blame::search::facts::binder_of;
use crate::blame::search::probe::Probe;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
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
    /// A use of the definition that holds the blamed part, without which there would be no conflict.
    pub use_: Option<(ExprId, BindingId)>,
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
    verdict: &Verdict,
) -> Origins {
    let tracer = Tracer { checker, tree: checker.tree(), probe, conflict };
    let noticed_at =
        Some(verdict.baseline.first.equation.place).filter(|&place| tracer.is_apart(place));
    let mut origins = Origins {
        also: verdict.also.iter().map(|&part| tracer.tree.span(part)).collect(),
        use_: tracer.decisive_use(verdict),
        noticed_at: noticed_at.map(|it| tracer.tree.span(it)),
        ..Origins::default()
    };
    let (needed_part, found_part) = match conflict.clash {
        _ if conflict.subject.is_some() => return origins,
        Clash::Different(needed, found) => (needed, found),
        _ => return origins,
    };
    origins.labels.extend(tracer.of_found(found_part));
    if let Some(place) =
        tracer.in_callee(needed_part).or_else(|| tracer.origin(conflict.needed, needed_part))
    {
        let text = in_words(checker, needed_part, place);
        let given = tracer.given_to(place).filter(|_| binder_of(tracer.tree, place).is_some());
        origins.cause = given;
        let (place, because) =
            match (given.and_then(|it| tracer.tree.name_of(it)), tracer.name(place)) {
                (Some(function), Some(name)) => {
                    (place, format!("{} is given to {} here", quote(name), quote(function)))
                }
                (_, Some(name)) if let Some(other) = tracer.sibling(place) => {
                    (other, format!("{} must have the type of this", quote(name)))
                }
                _ => (place, "of this".into()),
            };
        // What a function is given need not be what asks for the type: its result may be.
        let is_its_argument = tracer.given_to(place).map(Part::Expr) == Some(conflict.place);
        let label = if is_its_argument {
            "it is given this".into()
        } else {
            format!("{text} is needed because {because}")
        };
        origins.labels.push((tracer.tree.span(place), label));
    } else if let Some(place) = tracer.suspect_in_callee(verdict) {
        origins.labels.push((tracer.tree.span(place), "this is part of the clash too".into()));
    }
    origins
}

struct Tracer<'a> {
    checker: &'a Rechecker<'a>,
    tree: &'a Tree,
    probe: &'a Probe,
    conflict: &'a Conflict,
}

impl Tracer<'_> {
    fn is_apart(&self, other: Part) -> bool {
        let (ours, theirs) = (self.tree.span(self.conflict.place), self.tree.span(other));
        !ours.contains(theirs) && !theirs.contains(ours)
    }

    fn name(&self, part: Part) -> Option<&Name> {
        self.tree.name_of(part.as_expr()?)
    }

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

    fn decisive_use(&self, verdict: &Verdict) -> Option<(ExprId, BindingId)> {
        let binding = self.checker.parents.enclosing_bindings(self.conflict.place).next()?;
        let is_use = |part: Part| {
            let binder = binder_of(self.tree, part).map(|binder| &self.tree.binders[binder]);
            binder.is_some_and(|it| it.binding == Some(binding) && it.signature.is_none())
                && self.is_apart(part)
        };
        let mut uses =
            verdict.suspects.iter().map(|suspect| suspect.part).filter(|&part| is_use(part));
        Some((uses.next()?.as_expr()?, binding))
    }

    /// The place of the equation that put `part` into `whole`.
    fn origin(&self, whole: Type, part: Type) -> Option<Part> {
        let store = &self.checker.input.env.store;
        store.head(part)?;
        self.place_of(
            &self.probe.history(store, whole, &|type_| type_ == store.resolve(part)),
            whole,
        )
    }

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

    /// What made a parameter of the program's own function need this type. Generalising the function has hidden that.
    fn in_callee(&self, part: Type) -> Option<Part> {
        let (Role::Argument(function, index, _) | Role::Operand(function, index)) =
            self.checker.parents.role(self.conflict.place)
        else {
            return None;
        };
        let (tree, input) = (self.tree, &self.checker.input);
        let callee = &tree.binders[binder_of(tree, Part::Expr(function))?];
        let parameter = *tree.bindings[callee.binding?].clauses[0].patterns.get(index)?;
        let Pattern::Var(parameter_name) = tree.patterns[parameter].kind else { return None };
        (callee.signature.is_none() && self.checker.parents.knows(Part::Pattern(parameter)))
            .then_some(())?;
        let (store, type_) = (&input.env.store, input.context.get(parameter_name).body);
        let is_whole = store.resolve(part) == store.resolve(self.conflict.needed);
        (is_whole && store.head(part).is_some() && store.head(type_) == store.head(part))
            .then_some(())?;
        self.place_of(&self.probe.history(store, type_, &|_| true), type_)
    }

    /// The likeliest suspect of one word in the function that the place is given to.
    fn suspect_in_callee(&self, verdict: &Verdict) -> Option<Part> {
        let callee = binder_of(self.tree, Part::Expr(self.given_to(self.conflict.place)?))?;
        let span = self.tree.bindings[self.tree.binders[callee].binding?].span();
        let is_inside = |&part: &Part| {
            span.contains(self.tree.span(part)) && self.tree.children(part).is_empty()
        };
        let suspects = verdict.suspects.iter().filter(|it| it.beside.is_empty()).map(|it| it.part);
        suspects.filter(is_inside).find(|&part| self.is_apart(part))
    }

    fn of_found(&self, part: Type) -> Option<(Span, String)> {
        let (place, store) =
            (self.origin(self.conflict.found, part)?, &self.checker.input.env.store);
        let (binder, text) = (binder_of(self.tree, place), in_words(self.checker, part, place));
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
