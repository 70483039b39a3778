//! Checking a tree for an editor, which keeps its types and reads them afterwards.

use super::state::Interpreter;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::tree::Tree;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Observer, Problem};

/// What a check found, besides what its observer saw.
pub struct Observed {
    /// What the names that the tree does not bind mean, including its own types and constructors.
    pub scope: Scope,
    /// The scheme of each variable.
    pub context: Context,
    /// The places where errors were noticed.
    pub errors: Vec<Span>,
}

impl Interpreter {
    /// Where the types are stored.
    pub(crate) fn env(&mut self) -> &mut Environment {
        &mut self.env
    }

    /// Whether a text is the prelude's. An editor may have changed its line ends.
    pub(crate) fn is_prelude(&self, source: &Source) -> bool {
        let lines = source.text().trim_start_matches('\u{feff}').lines();
        let mut origins = self.base.values.values().map(|&global| &self.env.globals[global].origin);
        origins.next().is_some_and(|origin| origin.source.text().lines().eq(lines))
    }

    /// Checks a tree under an observer, without searching for what to blame for its errors.
    pub(crate) fn observe(&mut self, tree: &mut Tree, observer: &mut dyn Observer) -> Observed {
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
        let errors =
            checked.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        Observed { scope: checked.scope.into_owned(), context: checked.context, errors }
    }
}
