//! The one way in which a whole program is checked: with its imports in scope, under watch for
//! Ctrl-C, and with every fix passed through the gate.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::check::{Check, Checked};
use super::gate::Gate;
use super::report::merged;
use super::state::{EXPRESSION, Interpreter};
use crate::blame::comparisons::Comparisons;
use crate::blame::{self, FITTED, FailedGroup, Models};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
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
        let Program { parsed, imported, elsewhere: mut diagnostics, .. } = program;
        let Parsed { mut tree, diagnostics: read, .. } = parsed;
        let mut outer = Cow::Borrowed(outer.unwrap_or(&self.scope));
        if let Some(imported) = &imported {
            outer.to_mut().extend(imported);
        }
        let unicode = self.options.unicode;
        let may_import = tree.source.name() != EXPRESSION
            && outer.values.get("==") == self.base.values.get("==");

        // Blame waits if `import Compare` might mend the clashes.
        let mut mark = self.env.mark();
        self.env.store.start_watch(&self.options.interrupt);
        let mut clashes = Vec::new();
        let check =
            Check { tree: &mut tree, env: &mut self.env, outer: &outer, assumed: None, unicode };
        let mut checked = check.run_with(observer, |inferred, failed| {
            if may_import && !Comparisons::of(inferred.tree).is_empty() {
                clashes = clashes_in(inferred.tree, &failed);
            }
            if clashes.is_empty() {
                blame::diagnose(inferred, failed, models())
            } else {
                Vec::new()
            }
        });
        let mut why_stopped = self.env.store.end_watch();

        let mut with_import = None;
        let owned_outer;
        if !clashes.is_empty() && why_stopped.is_none() {
            owned_outer = outer.into_owned();
            self.env.release(mark);
            let mut general = owned_outer.clone();
            general.extend(&self.compare_module());
            mark = self.env.mark();
            self.env.store.start_watch(&self.options.interrupt);
            with_import = self.try_compare(&tree, &general, &clashes, &read, models());

            let env = &mut self.env;
            let check = Check { tree: &mut tree, env, outer: &owned_outer, assumed: None, unicode };
            checked = match with_import {
                Some(_) => check.run_without_blame(observer),
                None => {
                    check.run_with(observer, |it, failed| blame::diagnose(it, failed, models()))
                }
            };
            why_stopped = self.env.store.end_watch();
            outer = Cow::Borrowed(&owned_outer);
        }

        let Checked { context, declared, scope, mut definitions, diagnostics: found, .. } = checked;
        if let Some(why_stopped) = why_stopped {
            definitions.clear();
            diagnostics = vec![why_stopped];
        } else if let Some(own) = with_import {
            diagnostics.extend(own);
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

    /// Checks a program in the scope `general`, which has the names of `Compare`. If that mends
    /// some of its `clashes`, the result is all its diagnostics: first the one that asks for the
    /// import, and then those that would be left. `read` has those of reading it.
    fn try_compare(
        &mut self,
        tree: &Tree,
        general: &Scope,
        clashes: &[Span],
        read: &[Diagnostic],
        models: &Models,
    ) -> Option<Vec<Diagnostic>> {
        let unicode = self.options.unicode;
        let mut trial = tree.clone();
        let mut comparisons = Comparisons::of(tree);
        let check =
            Check { tree: &mut trial, env: &mut self.env, outer: general, assumed: None, unicode };
        let left = check.run_without_blame(&mut comparisons).diagnostics;
        let left: FxHashSet<Span> =
            left.iter().filter(|it| it.code == Code::Mismatch).map(|it| it.span).collect();
        // A clash that is only noticed at another place in its definition has not been mended.
        let definition_at = |span: Span| {
            tree.top.partition_point(|&it| tree.bindings[it].span().start <= span.start)
        };
        let mut balance: FxHashMap<usize, isize> = FxHashMap::default();
        for (spans, sign) in [(clashes.iter().copied().collect(), 1), (left.clone(), -1)] {
            for span in spans {
                *balance.entry(definition_at(span)).or_default() += sign;
            }
        }
        let mended =
            clashes.iter().find(|it| !left.contains(it) && balance[&definition_at(**it)] > 0)?;
        let report = comparisons.report(tree, &self.env, *mended, unicode)?;

        let check =
            Check { tree: &mut trial, env: &mut self.env, outer: general, assumed: None, unicode };
        let mut found =
            check.run_with(&mut (), |it, failed| blame::diagnose(it, failed, models)).diagnostics;
        found.retain(Diagnostic::is_error);
        let mut diagnostics = merged(read.to_vec(), found);
        Gate::new(&mut self.env, general, &self.options).vet(&mut diagnostics);
        diagnostics.insert(0, Gate::new(&mut self.env, general, &self.options).vet_import(report));
        Some(diagnostics)
    }
}

/// Where inference found clashes of types.
fn clashes_in(tree: &Tree, failed: &[FailedGroup]) -> Vec<Span> {
    let failures = failed.iter().flat_map(FailedGroup::failures);
    let mut places: Vec<Span> = failures.map(|it| tree.span(it.equation.place)).collect();
    places.sort();
    places.dedup();
    places
}
