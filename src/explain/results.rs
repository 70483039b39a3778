//! What a view of a term ends with: the type of each definition, and what became of the question's
//! own type variables.

use serde::Serialize;

use super::unifier::Quiet;
use super::viewer::{Verdict, Viewer};
use super::written::{Typing, WrittenSubstitution};
use crate::diagnostic::{Diagnostic, to_json};
use crate::render::page::Line;
use crate::syntax::groups;
use crate::syntax::print::Printer;
use crate::syntax::tree::{BindingId, Tree, standalone};
use crate::types::environment::{Environment, LetRule};
use crate::types::infer::{Context, Event};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::Type;

/// The fields of JSON that every view of a term has.
#[derive(Serialize)]
pub struct TermJson {
    expression: String,
    /// The type of the expression or of the last definition, unless the term is ill typed.
    #[serde(rename = "type")]
    type_: Option<String>,
    diagnostics: serde_json::Value,
    /// For a program: each definition with its type.
    #[serde(skip_serializing_if = "Option::is_none")]
    definitions: Option<Vec<Typing>>,
}

impl TermJson {
    /// `results` are empty if the term is ill typed.
    pub fn new(tree: &Tree, results: &[Typing], diagnostics: &[Diagnostic]) -> TermJson {
        let texts: Vec<String> =
            tree.top.iter().map(|&binding| whole_text(tree, binding)).collect();
        TermJson {
            expression: texts.join("; "),
            type_: results.last().map(|last| last.type_.clone()),
            diagnostics: to_json(diagnostics),
            definitions: has_definitions(tree).then(|| results.to_vec()),
        }
    }
}

fn whole_text(tree: &Tree, binding: BindingId) -> String {
    Printer::on_one_line(tree, &(), usize::MAX).definition(binding)
}

/// Whether a question defines any name, rather than being only expressions.
pub fn has_definitions(tree: &Tree) -> bool {
    tree.top.iter().any(|&binding| !tree.bindings[binding].is_bare())
}

/// The verdict on a term, from the checker's diagnostics.
pub fn verdict_on_term(diagnostics: &[Diagnostic]) -> Verdict {
    if diagnostics.iter().any(Diagnostic::is_error) {
        Verdict::IllTyped
    } else {
        Verdict::WellTyped
    }
}

/// Adds to `named` the unknowns that an event brings in with a name from the question. The printer
/// is told each name now, because an unknown loses its name when it is solved.
pub fn note_named_unknowns(
    env: &Environment,
    printer: &mut TypePrinter,
    event: Event,
    named: &mut Vec<Type>,
) {
    let (Event::Given(type_) | Event::Annotation(_, Scheme { body: type_, .. })) = event else {
        return;
    };
    for variable in env.store.variables(type_) {
        let has_own_name = env.store.is_unknown(variable) && env.store.name(variable).is_some();
        if has_own_name && !printer.has_named(variable) {
            printer.variable(env, variable);
            named.push(variable);
        }
    }
}

/// What became of those of the question's own unknowns that have been solved.
pub fn solutions(
    env: &Environment,
    printer: &mut TypePrinter,
    named: &[Type],
) -> WrittenSubstitution {
    let is_solved = |unknown: &Type| env.store.resolve(*unknown) != *unknown;
    let solved: Vec<Type> = named.iter().copied().filter(is_solved).collect();
    WrittenSubstitution::new(env, printer, &solved)
}

/// The line that reports [`solutions`], if there are any.
pub fn solutions_line(solutions: &WrittenSubstitution) -> Option<Line> {
    let line = Line::default().words("the question's variables: ").then(solutions.line());
    (!solutions.is_empty()).then_some(line)
}

impl Viewer<'_> {
    /// Each expression and definition of a well-typed question, with its type.
    pub(super) fn results(
        &self,
        tree: &Tree,
        context: &Context,
        printer: &mut TypePrinter,
    ) -> Vec<Typing> {
        let mut results = Vec::new();
        for &id in &tree.top {
            let binding = &tree.bindings[id];
            let is_generalised = binding.is_bare()
                || self.env.let_rule == LetRule::Generalising
                || groups::is_declared(tree, id);
            for &binder in binding.binders() {
                let name = if binding.is_bare() {
                    whole_text(tree, id)
                } else {
                    standalone(&tree.binders[binder].name)
                };
                let scheme = context.get(binder);
                printer.reserve(self.env, scheme.body);
                let type_ = if is_generalised {
                    printer.closed_scheme(self.env, scheme)
                } else {
                    printer.type_(self.env, scheme.body)
                };
                results.push(Typing { name, type_ });
            }
        }
        results
    }

    /// Infers a question, solving its equations as the views do, and records nothing.
    pub fn infer_quietly(&mut self, tree: &Tree) -> Context {
        self.check(tree, None, &mut Quiet).context
    }

    /// The results with no steps shown, for `type`. `width` cuts each type short.
    pub fn types(&mut self, tree: &Tree, width: Option<usize>) -> Vec<Typing> {
        let context = self.infer_quietly(tree);
        let mut printer = self.printer();
        printer.width = width;
        self.results(tree, &context, &mut printer)
    }
}
