//! The one way in which a whole program is checked: with its imports in scope, under watch for
//! Ctrl-C, and with every fix passed through the gate.

use std::borrow::Cow;

use super::check::{Check, Checked};
use super::gate::Gate;
use super::report::merged;
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::syntax::Parsed;
use crate::syntax::tree::{BinderId, Tree};
use crate::types::environment::{Mark, Scope};
use crate::types::infer::{Context, Observer};

/// A program whose imports have been loaded.
pub struct Program {
    /// Its tree. The diagnostics include those about its `import` lines.
    pub parsed: Parsed,
    /// The names that its imports bring, if it has any that have an effect.
    pub imported: Option<Scope>,
    /// The errors and warnings in the files that it imports.
    pub elsewhere: Vec<Diagnostic>,
    /// Whether it is part of minhs, so that a run-time error in it is shown where it was called.
    pub is_built_in: bool,
}

impl Program {
    /// A program that imports nothing.
    pub fn without_imports(parsed: Parsed) -> Program {
        Program { parsed, imported: None, elsewhere: Vec::new(), is_built_in: false }
    }
}

/// What checking a program found. Its types stay in the environment until `mark` is released.
pub(super) struct CheckedProgram {
    pub tree: Tree,
    /// The scheme of each variable.
    pub context: Context,
    /// The types, constructors and fixities that it declares.
    pub declared: Scope,
    /// The scope inside it, if its imports or its declarations make that differ from the outer one.
    pub inner_scope: Option<Scope>,
    /// The top-level variables whose types can be trusted, in order.
    pub definitions: Vec<BinderId>,
    /// The diagnostics of the files that it imports, and then its own.
    pub diagnostics: Vec<Diagnostic>,
    /// How full the environment was before the check.
    pub mark: Mark,
}

impl Interpreter {
    /// Checks a program in `outer`, or else in the current scope.
    pub(super) fn check_program(
        &mut self,
        program: Program,
        outer: Option<&Scope>,
        observer: &mut dyn Observer,
    ) -> CheckedProgram {
        let Program { parsed, imported, elsewhere: mut diagnostics, .. } = program;
        let Parsed { mut tree, diagnostics: read, .. } = parsed;
        let mut outer = Cow::Borrowed(outer.unwrap_or(&self.scope));
        if let Some(imported) = &imported {
            outer.to_mut().extend(imported);
        }

        let mark = self.env.mark();
        self.env.store.start_watch(&self.options.interrupt);
        let unicode = self.options.unicode;
        let check =
            Check { tree: &mut tree, env: &mut self.env, outer: &outer, assumed: None, unicode };
        let Checked { context, declared, scope, mut definitions, diagnostics: found, .. } =
            check.run(observer);
        if let Some(why_stopped) = self.env.store.end_watch() {
            definitions.clear();
            diagnostics = vec![why_stopped];
        } else {
            let mut own = merged(read, found);
            Gate::new(&mut self.env, &outer, &self.options).vet(&mut own);
            diagnostics.extend(own);
        }

        let inner_scope = match scope {
            Cow::Owned(scope) => Some(scope),
            Cow::Borrowed(scope) => imported.map(|_| scope.clone()),
        };
        CheckedProgram { tree, context, declared, inner_scope, definitions, diagnostics, mark }
    }
}
