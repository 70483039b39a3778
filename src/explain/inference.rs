//! What the views of inferring a term share: running the checker, naming its rules, and saying what it found.

use serde_json::{Value, json};

use super::solver::substitution;
use super::unifier::Quiet;
use super::{Shown, View, Viewer, constraints, to_json, trace};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::words::shorten;
use crate::limits;
use crate::render::page::{Line, Page, Row};
use crate::syntax::groups;
use crate::syntax::notation::Question;
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::NewVariable;
use crate::types::environment::LetRule;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine, Event, Introduction, Observer, top_level_groups};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::Type;

/// The type variables that a question names, in the order that inference meets them.
#[derive(Default)]
pub struct Named(pub Vec<Type>);

impl Named {
    /// Notes those that an event brings, and makes sure of their names, which solving them would lose.
    pub fn see(&mut self, env: &Environment, printer: &mut TypePrinter, event: Event) {
        let (Event::Given(type_) | Event::Annotation(_, Scheme { body: type_, .. })) = event else {
            return;
        };
        for variable in env.store.variables(type_) {
            if env.store.is_unknown(variable)
                && env.store.name(variable).is_some()
                && !printer.has_named(variable)
            {
                printer.variable(env, variable);
                self.0.push(variable);
            }
        }
    }

    /// What those that have been solved came to, if any has.
    pub fn solutions(&self, env: &Environment, printer: &mut TypePrinter) -> (Option<Line>, Value) {
        let solved: Vec<Type> = self
            .0
            .iter()
            .copied()
            .filter(|&variable| env.store.resolve(variable) != variable)
            .collect();
        let (line, entries) = substitution(env, printer, &solved, |_| false);
        (
            (!solved.is_empty())
                .then(|| Line::default().words("the question's variables: ").then(line)),
            entries,
        )
    }
}

impl Viewer<'_> {
    /// Runs the checker on a question while an observer watches.
    pub(super) fn observe(&mut self, tree: &Tree, observer: &mut dyn Observer) -> Context {
        self.env.store.allow_for(tree);
        let mut context = Context::new(tree, self.env);
        let rule = self.env.let_rule;
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, observer);
        engine.assume_context(NewVariable::NamedUnknown, None);
        engine.declare(&tree.top);
        top_level_groups(tree, rule)
            .iter()
            .for_each(|group| engine.group(&group.members, group.is_recursive));
        context
    }

    /// Each expression and definition of a well-typed question, with its type.
    pub(super) fn results(
        &self,
        tree: &Tree,
        context: &Context,
        printer: &mut TypePrinter,
    ) -> Vec<(String, String)> {
        let mut results = Vec::new();
        for (&id, &binder) in tree
            .top
            .iter()
            .flat_map(|id| tree.bindings[*id].binders().iter().map(move |binder| (id, binder)))
        {
            let (scheme, is_bare) = (context.get(binder), tree.bindings[id].is_bare());
            let subject = if is_bare {
                Printer::on_one_line(tree, &(), usize::MAX).definition(id)
            } else {
                standalone(&tree.binders[binder].name)
            };
            let is_generalised = is_bare
                || self.env.let_rule == LetRule::Generalising
                || groups::is_declared(tree, id);
            printer.reserve(self.env, scheme.body);
            results.push((
                subject,
                if is_generalised {
                    printer.closed_scheme(self.env, scheme)
                } else {
                    printer.type_(self.env, scheme.body)
                },
            ));
        }
        results
    }

    /// The type of a well-typed expression, or a line for each definition. `width` cuts each type short.
    pub fn types(&mut self, tree: &Tree, width: Option<usize>) -> Vec<(String, String)> {
        let (context, mut printer) = (self.observe(tree, &mut Quiet), self.printer());
        printer.width = width;
        self.results(tree, &context, &mut printer)
    }

    /// One of the three views of inferring a term. `diagnostics` are the checker's.
    pub fn infer(&mut self, view: View, question: &Question, diagnostics: &[Diagnostic]) -> Shown {
        if view == View::Derive
            && let Some(derivation) = self.derive(question, diagnostics)?
        {
            return Ok(derivation);
        }
        // An ill-typed term has no derivation, so `derive` shows how far W got.
        let is_typed = !diagnostics.iter().any(Diagnostic::is_error);
        #[cfg(feature = "playground")]
        if view != View::Constraints && self.style.format == crate::render::Format::Faces {
            return self.frames(&question.tree, is_typed);
        }
        let (tree, mut printer, mut named) = (&question.tree, self.printer(), Named::default());
        let record = if view == View::Constraints { constraints::record } else { trace::record };
        let (mut tables, context) = record(self, tree, &mut printer, &mut named);
        let (solutions, entries) = named.solutions(self.env, &mut printer);
        if let Some((table, solutions)) = tables.last_mut().zip(solutions).filter(|_| is_typed) {
            table.rows.push(Row::new([solutions], Value::Null));
        }
        printer.width = None;
        let results =
            if is_typed { self.results(tree, &context, &mut printer) } else { Vec::new() };
        let mut facts = facts(tree, &results, diagnostics);
        facts["solutions"] = entries;
        Ok((
            Page { tables, conclusion: result_lines(&results) }.render(self.style, facts),
            is_typed,
        ))
    }
}

/// `name :: type` for each result.
pub fn result_lines(results: &[(String, String)]) -> Vec<Line> {
    results
        .iter()
        .map(|(subject, type_)| Line::default().code(subject).type_(format!(" :: {type_}")))
        .collect()
}

/// The JSON fields that every view of a term has.
pub fn facts(tree: &Tree, results: &[(String, String)], diagnostics: &[Diagnostic]) -> Value {
    let text: Vec<_> = tree
        .top
        .iter()
        .map(|&binding| Printer::on_one_line(tree, &(), usize::MAX).definition(binding))
        .collect();
    let mut facts = json!({"expression": text.join("; "), "type": results.last().map(|(_, type_)| type_), "diagnostics": to_json(diagnostics)});
    if !tree.top.iter().all(|&binding| tree.bindings[binding].is_bare()) {
        facts["definitions"] =
            results.iter().map(|(name, type_)| json!({"name": name, "type": type_})).collect();
    }
    facts
}

/// The text of a part. It is cut only if it is too long for any step to be kept.
pub fn text_of(tree: &Tree, decorations: &dyn Decorations, part: Part) -> String {
    Printer::on_one_line(tree, decorations, limits::STEP_BYTES).part(part, 0)
}

/// Just enough of a part to say which one is meant, when it has a step of its own nearby.
pub fn mention(tree: &Tree, part: Part) -> Option<String> {
    const LONGEST: usize = 24;
    Some(tree.one_line(part, 2 * LONGEST)).filter(|text| *text == shorten(text, LONGEST))
}

/// The name of the typing rule for a part.
pub fn rule_name(tree: &Tree, env: &Environment, scope: &Scope, part: Part) -> &'static str {
    let Part::Expr(expr) = part else { return "Pat" };
    match &tree.exprs[expr].kind {
        Expr::Literal(_) => "Lit",
        Expr::Var(..) => "Var",
        Expr::Constructor(_) => "Con",
        Expr::Hole | Expr::Anything => "Hole",
        Expr::Apply(..) | Expr::Binary(..) | Expr::LeftSection(..) => {
            match Introduction::at(expr, tree, env, scope) {
                Some(Introduction::Pair) => "Pair",
                Some(Introduction::Inl) => "Inl",
                Some(Introduction::Inr) => "Inr",
                None => "App",
            }
        }
        Expr::RightSection(..) => "Section",
        Expr::Negate(_) => "Neg",
        Expr::Lambda(_) => "Lam",
        Expr::Recfun(_) => "Recfun",
        Expr::Let(..) => "Let",
        Expr::LetRec(..) | Expr::Where(..) => "Letrec",
        Expr::If(..) => "If",
        Expr::Case(..) => "Case",
        Expr::Guards(_) => "Guards",
        Expr::Tuple(parts) if parts.is_empty() => "Unit",
        Expr::Tuple(_) => "Pair",
        Expr::List(_) => "List",
        Expr::Range(..) => "Range",
        Expr::Comprehension(..) => "Comp",
        Expr::Annotated(..) => "Sig",
    }
}

/// Whether a part is a pattern too plain to deserve a step of its own: a variable or `_`, perhaps with a type.
pub fn is_plain_pattern(tree: &Tree, part: Part) -> bool {
    let Part::Pattern(pattern) = part else { return false };
    tree.always_matches(if let Pattern::Annotated(inner, _) = tree.patterns[pattern].kind {
        inner
    } else {
        pattern
    })
}

/// Whether generalising a variable is worth a step. That of a bare expression is only how its type is written.
pub fn shows_generalisation(tree: &Tree, rule: LetRule, binder: BinderId) -> bool {
    let is_top = |binding| tree.top.contains(&binding);
    tree.binders[binder].binding.is_some_and(|it| {
        !(tree.bindings[it].is_bare() || (rule == LetRule::Monomorphic && is_top(it)))
    })
}
