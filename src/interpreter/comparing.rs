//! Finding out whether what an ill-typed program lacks is `import Compare`.

use super::checking::{CheckedProgram, Setting};
use super::gate::Gate;
use super::state::{EXPRESSION, Interpreter};
use crate::blame::comparisons::{self, Comparisons};
use crate::blame::{self, Models};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::Tree;
use crate::types::infer::Observer;

impl Interpreter {
    /// Whether a text can have imports, and its `==` is still the prelude's.
    pub(super) fn may_import_compare(&self, tree: &Tree, setting: Setting) -> bool {
        let imported = setting.imported.and_then(|scope| scope.values.get("=="));
        let equals = imported.or(setting.outer.unwrap_or(&self.scope).values.get("=="));
        tree.source.name() != EXPRESSION && equals == self.base.values.get("==")
    }

    /// Finishes the check of a program that has comparisons, and whose `clashes` have not been
    /// reported yet.
    pub(super) fn check_comparisons(
        &mut self,
        first: CheckedProgram,
        clashes: &[Span],
        setting: Setting,
        observer: &mut dyn Observer,
        models: &Models,
    ) -> CheckedProgram {
        // `Compare` stays defined once it is loaded, so its types must come before the program's.
        self.env.release(first.mark);
        let with_import = self.diagnostics_with_import(&first.tree, clashes, setting, models);
        let checked = self.check_once(first.tree, setting, observer, |inferred, failed| {
            if with_import.is_some() { vec![] } else { blame::diagnose(inferred, failed, models) }
        });
        CheckedProgram { diagnostics: with_import.unwrap_or(checked.diagnostics), ..checked }
    }

    /// If the import mends some clashes: the report that asks for it, and then those that it leaves.
    fn diagnostics_with_import(
        &mut self,
        tree: &Tree,
        clashes: &[Span],
        setting: Setting,
        models: &Models,
    ) -> Option<Vec<Diagnostic>> {
        // A `max` that the user has loaded or imported must keep its meaning.
        let general = self.compare_module().values;
        let mut scope = setting.scope(&self.scope).into_owned();
        let is_users = |name: &&str| {
            ![self.base.values.get(*name), general.get(*name)].contains(&scope.values.get(*name))
        };
        let hidden: Vec<&str> = comparisons::NAMES.into_iter().filter(is_users).collect();
        scope
            .values
            .extend(general.into_iter().filter(|(name, _)| !hidden.contains(&name.as_str())));

        let mut uses = Comparisons::of(tree);
        // The closure is called only if some clashes are left. If none is, the first was mended.
        let mut mended = clashes.first().copied();
        let setting = Setting { outer: Some(&scope), imported: None, ..setting };
        let trial = self.check_once(tree.clone(), setting, &mut uses, |inferred, failed| {
            mended = comparisons::first_mended(tree, clashes, &comparisons::clashes(tree, &failed));
            if mended.is_some() { blame::diagnose(inferred, failed, models) } else { vec![] }
        });
        let unicode = self.options.unicode;
        let report = mended.and_then(|it| uses.report(tree, &self.env, it, &hidden, unicode));
        self.env.release(trial.mark);
        // A trial that was cut short, by a limit or by Ctrl-C, shows nothing.
        if trial.diagnostics.iter().any(|it| matches!(it.code, Code::Limit | Code::Runtime)) {
            return None;
        }

        let report = Gate::new(&mut self.env, &scope, &self.options).vet_import(report?);
        // Some warnings wait until a program has no errors, and this one still lacks its import.
        let must_wait = |it: &Diagnostic| {
            matches!(it.code, Code::MissingCase | Code::Unreachable | Code::UnlikeHaskell)
        };
        let left = trial.diagnostics.into_iter().filter(|it| !must_wait(it));
        Some([report].into_iter().chain(left).collect())
    }
}
