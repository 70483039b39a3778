//! Checking a tree for an editor, which keeps its types and reads them afterwards.

use std::path::Path;

use super::check::Check;
use super::footprint::parse_if_it_fits;
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::Signatures;
use crate::syntax::tree::{Directive, Tree};
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Observer};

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

    /// Frees the old versions of the modules that have been edited.
    pub(crate) fn free_old_modules(&mut self) {
        self.free_unreachable();
    }

    /// The names that a text can use without defining them: the prelude's, and those it imports.
    pub(crate) fn scope_round(&mut self, source: &Source) -> Scope {
        let mut scope = self.scope.clone();
        if source.may_import() {
            let parsed = parse_if_it_fits(source, Signatures::MayStandAlone, &scope);
            scope.extend(&self.follow_imports(parsed, None).imported.unwrap_or_default());
        }
        scope
    }

    /// An error on each `import` line of a text that leads to a file with an error.
    pub(crate) fn errors_behind_imports(&mut self, source: &Source) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        let parsed = parse_if_it_fits(source, Signatures::MayStandAlone, &self.scope);
        for directive in parsed.tree.directives {
            let Directive::Import(import) = directive.kind else { continue };
            let alone = source.with_text(format!("import {}", import.module.kind));
            let alone = parse_if_it_fits(&alone, Signatures::MayStandAlone, &self.scope);
            let elsewhere = self.follow_imports(alone, None).elsewhere;
            if let Some(error) = elsewhere.iter().find(|it| it.is_error()) {
                let (line, _) = error.source.line_at(error.span.start);
                let file = error.source.path().and_then(Path::file_name).unwrap_or_default();
                let message =
                    format!("line {line} of {} has an error: {}", file.display(), error.message);
                errors.push(Diagnostic::new(error.code, source, import.module.span, message));
            }
        }
        errors
    }

    /// Checks a tree under an observer, without searching for what to blame for its errors.
    pub(crate) fn observe(
        &mut self,
        tree: &mut Tree,
        outer: &Scope,
        observer: &mut dyn Observer,
    ) -> Observed {
        let checked = Check { outer, ..self.checker(tree) }.run_without_blame(observer);
        let errors =
            checked.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
        Observed { scope: checked.scope.into_owned(), context: checked.context, errors }
    }
}
