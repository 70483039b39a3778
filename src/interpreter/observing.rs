//! Checking a tree for an editor, which keeps its types and reads them afterwards.

use super::state::Interpreter;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::tree::Tree;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Observer, Problem};

impl Interpreter {
    /// The types.
    pub(crate) fn env(&mut self) -> &mut Environment {
        &mut self.env
    }

    /// Whether a text is the prelude's.
    pub(crate) fn is_prelude(&self, source: &Source) -> bool {
        let mut origins = self.base.values.values().map(|&global| &self.env.globals[global].origin);
        origins.next().is_some_and(|origin| origin.source.text() == source.text())
    }

    /// Checks a tree with no blame. Returns the scope inside it, its context, and where problems were noticed.
    pub(crate) fn observe(
        &mut self,
        tree: &mut Tree,
        observer: &mut dyn Observer,
    ) -> (Scope, Context, Vec<Span>) {
        let checked = self.checker(tree).run_with(observer, |input, problems| {
            let place = |problem: Problem| match problem {
                Problem::Failure(failure) => input.tree.span(failure.equation.place),
                Problem::Unbound(part) => input.tree.span(part),
                Problem::Fields(pattern, _) => input.tree.patterns[pattern].span,
                Problem::Hole(hole, _) => input.tree.exprs[hole].span,
                Problem::Plain(error) => error.span,
            };
            problems
                .into_iter()
                .map(|it| Diagnostic::new(Code::Mismatch, &input.tree.source, place(it), ""))
                .collect()
        });
        let places =
            checked.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        (checked.scope.into_owned(), checked.context, places)
    }
}
