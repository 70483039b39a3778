//! `==` and `/=` compare only `Int`. Whoever takes them for Haskell's does so throughout a definition, and that is one slip.

use super::Draft;
use super::change::{Change, Kind};
use super::names::Names;
use super::phrase::Word;
use crate::blame::search::cuts::Replacement;
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::Edit;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// More comparisons than this are not changed together.
const MOST_COMPARISONS: usize = 30;

/// A use of `==` or `/=`.
pub struct Comparison {
    whole: ExprId,
    operator: ExprId,
    /// `eq` or `neq`.
    general: Word,
}

/// If an expression is a comparison: it, and then the others in its top-level definition.
pub fn comparisons(checker: &Rechecker, names: &Names, place: ExprId) -> Vec<Comparison> {
    let tree = checker.tree();
    let comparison = |whole: ExprId| {
        let Expr::Binary(operator, _) = tree.exprs[whole].kind else { return None };
        let general = match tree.outer_name(operator)? {
            "==" => "`eq`",
            "/=" => "`neq`",
            _ => return None,
        };
        Some(Comparison { whole, operator, general: names.word(&checker.input, general)? })
    };
    let Some(first) = comparison(place) else { return Vec::new() };
    let parts = tree.descendants(tree.bindings[checker.parents.top_of(Part::Expr(place))].parts());
    let others =
        parts.filter_map(Part::as_expr).filter(|&other| other != place).filter_map(comparison);
    std::iter::once(first).chain(others).take(MOST_COMPARISONS).collect()
}

/// What makes some comparisons general.
pub fn replacement(comparisons: &[Comparison]) -> Replacement {
    let each = comparisons
        .iter()
        .filter_map(|it| Some(Replacement::Expr(it.operator, it.general.meaning.clone()?)));
    Replacement::Several(each.collect())
}

/// The same, with its edits. The first comparison is in the phrase `within`.
pub fn draft(checker: &Rechecker, comparisons: &[Comparison], within: Part) -> Draft {
    let (tree, first) = (checker.tree(), &comparisons[0]);
    let edits = comparisons
        .iter()
        .map(|it| Edit::replace(tree.exprs[it.operator].span, it.general.text.as_str()));
    let old = tree.name_of(first.operator).cloned().unwrap_or_default();
    let change = Change { kind: Kind::Equalities, old, new: first.general.text.clone() };
    let faults = tree
        .descendants([Part::Expr(first.whole)])
        .filter(|&it| checker.parents.of(it) == Some(Part::Expr(first.whole)));
    let faults = std::iter::once(Part::Expr(first.whole)).chain(faults).collect();
    Draft::plain(change, replacement(comparisons), within, edits.collect(), faults)
}
