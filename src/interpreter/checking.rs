//! The one way in which a whole program is checked: with its imports in scope, under watch for
//! Ctrl-C, and with every fix passed through the gate.

use std::borrow::Cow;

use super::check::{Check, Checked};
use super::gate::Gate;
use super::report::merged;
use super::state::Interpreter;
use crate::blame::trial::Inferred;
use crate::blame::{self, FITTED, FailedGroup, Models, comparisons};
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

/// All that a check of a program needs, besides its tree.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    /// What is in scope round it, if not the current scope.
    pub outer: Option<&'a Scope>,
    /// The names that its imports bring.
    pub imported: Option<&'a Scope>,
    /// The diagnostics from reading it.
    pub read: &'a [Diagnostic],
}

impl<'a> Setting<'a> {
    /// What is in scope round the program, with its imports.
    pub fn scope(self, current: &'a Scope) -> Cow<'a, Scope> {
        let mut scope = Cow::Borrowed(self.outer.unwrap_or(current));
        if let Some(imported) = self.imported {
            scope.to_mut().extend(imported);
        }
        scope
    }
}

impl Interpreter {
    /// Checks a program in `outer`, or else in the current scope.
    pub(super) fn check_program(
        &mut self,
        program: Program,
        outer: Option<&Scope>,
        observer: &mut dyn Observer,
    ) -> CheckedProgram {
        self.check_program_with(program, outer, observer, &|| &FITTED)
    }

    /// The same, with the models that blame should use. They are asked for only if it needs them.
    pub(super) fn check_program_with<'m>(
        &mut self,
        program: Program,
        outer: Option<&Scope>,
        observer: &mut dyn Observer,
        models: &dyn Fn() -> &'m Models,
    ) -> CheckedProgram {
        let Program { parsed: Parsed { tree, diagnostics, .. }, imported, elsewhere, .. } = program;
        let setting = Setting { outer, imported: imported.as_ref(), read: &diagnostics };

        // Blame waits if `import Compare` might mend the clashes.
        let may_import = self.may_import_compare(&tree, setting);
        let mut clashes = Vec::new();
        let mut checked = self.check_once(tree, setting, observer, |inferred, failed| {
            if may_import && comparisons::are_in(inferred.tree) {
                clashes = comparisons::clashes(inferred.tree, &failed);
            }
            if clashes.is_empty() { blame::diagnose(inferred, failed, models()) } else { vec![] }
        });
        if !clashes.is_empty() {
            checked = self.check_comparisons(checked, &clashes, setting, observer, models());
        }
        checked.diagnostics.splice(..0, elsewhere);
        checked
    }

    /// Checks a tree, with `diagnose` to report on the groups that fail.
    pub(super) fn check_once(
        &mut self,
        mut tree: Tree,
        setting: Setting,
        observer: &mut dyn Observer,
        diagnose: impl FnOnce(Inferred, Vec<FailedGroup>) -> Vec<Vec<Diagnostic>>,
    ) -> CheckedProgram {
        let outer = setting.scope(&self.scope);
        let mark = self.env.mark();
        self.env.store.start_watch(&self.options.interrupt);
        let (env, unicode) = (&mut self.env, self.options.unicode);
        let check = Check { tree: &mut tree, env, outer: &outer, assumed: None, unicode };
        let Checked { context, declared, scope, mut definitions, diagnostics } =
            check.run_with(observer, diagnose);

        let mut diagnostics = merged(setting.read.to_vec(), diagnostics);
        if let Some(why_stopped) = self.env.store.end_watch() {
            definitions.clear();
            diagnostics = vec![why_stopped];
        }
        Gate::new(&mut self.env, &outer, &self.options).vet(&mut diagnostics);

        let inner_scope = match scope {
            Cow::Owned(scope) => Some(scope),
            Cow::Borrowed(scope) => setting.imported.map(|_| scope.clone()),
        };
        CheckedProgram { tree, context, declared, inner_scope, definitions, diagnostics, mark }
    }
}
