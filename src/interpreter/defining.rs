//! Making a well-typed program ready to run.

use super::checking::{CheckedProgram, Program};
use super::report::{Error, refuse_errors};
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::eval::{CheckedTree, ShownTypes};
use crate::step::{self, Meanings};
use crate::syntax::Parsed;
use crate::syntax::tree::{BinderId, Tree};
use crate::types::environment::{GlobalId, Origin, Scope};

/// What a source added.
pub(super) struct Defined {
    /// The names that it defines. They are not in scope yet.
    pub names: Scope,
    /// The names that it imports.
    pub imported: Scope,
    /// Its definitions and bare expressions, in order, each with whether it is bare.
    pub items: Vec<(GlobalId, bool)>,
    pub warnings: Vec<Diagnostic>,
}

impl Interpreter {
    /// Loads the imports of a program, checks it in `outer` or else in the current scope, and makes
    /// it ready to run. If it has an error, nothing of it is kept.
    pub(super) fn define(
        &mut self,
        parsed: Parsed,
        outer: Option<&Scope>,
    ) -> Result<Defined, Error> {
        let program = self.follow_imports(parsed, outer);
        self.define_program(program, outer)
    }

    /// The same for a program whose imports have been loaded.
    pub(super) fn define_program(
        &mut self,
        program: Program,
        outer: Option<&Scope>,
    ) -> Result<Defined, Error> {
        let imported = program.imported.clone().unwrap_or_default();
        let is_library = program.is_built_in;
        let mut shown = ShownTypes::for_mentions_in(&program.parsed.tree);
        let CheckedProgram {
            tree,
            context,
            declared: mut names,
            inner_scope,
            diagnostics,
            mark,
            ..
        } = self.check_program(program, outer, &mut shown);
        let warnings = refuse_errors(diagnostics).inspect_err(|_| self.env.release(mark))?;

        let mut globals = Vec::new();
        let mut items = Vec::new();
        for (binder, is_bare) in top_level_binders(&tree) {
            let name = &tree.binders[binder].name;
            let global =
                self.env.add_global(name.clone(), context.get(binder), Origin::of(&tree, binder));
            if !is_bare {
                names.values.insert(name.clone(), global);
            }
            globals.push((binder, global));
            items.push((global, is_bare));
        }

        let env = &self.env;
        let scope = inner_scope.as_ref().or(outer).unwrap_or(&self.scope);
        let shown = shown.found;
        self.prelude.provide(&tree, env, &self.base, &mut self.runtime);
        self.runtime.define(CheckedTree {
            tree: &tree,
            env,
            scope,
            globals: &globals,
            shown: &shown,
            is_library,
        });
        self.sweeper.count(&tree);
        let meanings = Meanings::of(&tree, env, scope);
        let globals = globals.into_iter().collect();
        self.sources.add(step::SourceUnit { tree, meanings, globals, shown, is_library });
        Ok(Defined { names, imported, items, warnings })
    }
}

/// The top-level variables of a tree, each with whether it stands for a bare expression.
fn top_level_binders(tree: &Tree) -> impl Iterator<Item = (BinderId, bool)> {
    let assumed = tree.assumptions.iter().map(|&binder| (binder, false));
    let bindings = tree.top.iter().map(|&binding| &tree.bindings[binding]);
    assumed.chain(bindings.flat_map(|it| it.binders().iter().map(|&binder| (binder, it.is_bare()))))
}
