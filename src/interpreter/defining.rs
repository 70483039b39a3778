//! Checking a program and, if it is well typed, making it ready to run.

use super::check::{Check, Checked};
use super::gate::Gate;
use super::report::{Error, merged, refuse_errors};
use super::state::Interpreter;
use crate::diagnostic::Diagnostic;
use crate::eval::{ShownTypes, Unit};
use crate::step::{self, Meanings};
use crate::syntax::Parsed;
use crate::syntax::tree::Target;
use crate::types::environment::{GlobalId, Origin, Scope};

/// What a source added.
pub(super) struct Defined {
    /// Its names, not yet in scope.
    pub names: Scope,
    /// Its definitions and bare expressions, in order, with whether each is bare.
    pub items: Vec<(GlobalId, bool)>,
    pub warnings: Vec<Diagnostic>,
}

impl Interpreter {
    /// Checks a program in a scope, by default the current one, and if it has no error makes it ready to run.
    pub(super) fn define(
        &mut self,
        Parsed { mut tree, diagnostics, .. }: Parsed,
        outer: Option<&Scope>,
    ) -> Result<Defined, Error> {
        let mark = self.env.mark();
        self.env.store.start_watch(&self.options.interrupt);
        let mut shown = ShownTypes::for_mentions_in(&tree);
        let outer = outer.unwrap_or(&self.scope);
        let check = Check {
            tree: &mut tree,
            env: &mut self.env,
            outer,
            assumed: None,
            unicode: self.options.unicode,
        };
        let Checked { context, declared: mut names, scope, diagnostics: found, .. } =
            check.run(&mut shown);
        let stop = self.env.store.end_watch();
        let mut diagnostics = stop.map_or_else(|| merged(diagnostics, found), |error| vec![error]);
        Gate::new(&mut self.env, outer, &self.options).vet(&mut diagnostics);
        let warnings = refuse_errors(diagnostics).inspect_err(|_| self.env.release(mark))?;

        let bound = tree.top.iter().map(|&binding| &tree.bindings[binding]);
        let bound = bound.flat_map(|binding| {
            binding
                .binders()
                .iter()
                .map(|&binder| (binder, matches!(binding.target, Target::Bare(_))))
        });
        let (mut globals, mut items) = (Vec::new(), Vec::new());
        for (id, is_bare) in tree.assumptions.iter().map(|&binder| (binder, false)).chain(bound) {
            let binder = &tree.binders[id];
            let origin = Origin {
                source: tree.source.clone(),
                span: binder.span,
                signature: binder.signature.map(|it| tree.types[it].span),
            };
            let global = self.env.add_global(binder.name.clone(), context.get(id), origin);
            names.values.extend((!is_bare).then(|| (binder.name.clone(), global)));
            globals.push((id, global));
            items.push((global, is_bare));
        }
        self.prelude.provide(&tree, &self.env, &self.base, &mut self.runtime);
        self.runtime.define(Unit {
            tree: &tree,
            env: &self.env,
            scope: &scope,
            globals: &globals,
            shown: &shown.found,
            is_library: false,
        });
        self.sweeper.count(&tree);
        let (meanings, globals) =
            (Meanings::of(&tree, &self.env, &scope), globals.into_iter().collect());
        self.sources.add(step::Unit {
            tree,
            meanings,
            globals,
            shown: shown.found,
            is_library: false,
        });
        Ok(Defined { names, items, warnings })
    }
}
