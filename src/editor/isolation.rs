//! Isolating the faults of a text before it is checked, so that they spoil few of its types.

use rustc_hash::FxHashSet;

use super::reading::Reading;
use crate::interpreter::trust::touches_any;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The parts whose types must not reach their surroundings.
///
/// These are the parts that are blamed for an error, and the expressions that end or begin where
/// the syntax was repaired, since they may be unfinished. In `not (max 1`, the call `max 1` is cut
/// off, because more arguments may follow. The `1` is not: an operand of one token is complete.
pub fn parts_to_cut_off(reading: &Reading, blamed: &[Span]) -> Vec<Part> {
    let tree = &reading.tree;
    let blamed: FxHashSet<Span> = blamed.iter().copied().collect();
    let mend_starts: FxHashSet<u32> = reading.mends.iter().map(|mend| mend.start).collect();
    let token_after = |mend: &Span| reading.lexemes.get(reading.tokens_before(mend.end));
    let mut starts_after_mends: FxHashSet<u32> =
        reading.mends.iter().filter_map(token_after).map(|lexeme| lexeme.span.start).collect();

    let mut cut_off = Vec::new();
    let mut complete = FxHashSet::default();
    for &part in &reading.nesting.parts {
        let span = tree.span(part);
        let expr = part.as_expr().map(|expr| &tree.exprs[expr].kind);

        let ends_at_mend = mend_starts.contains(&span.end) && expr.is_some_and(|it| !has_shape(it));
        if ends_at_mend && let Some(Expr::Apply(..) | Expr::Binary(..)) = expr {
            let is_one_token = |child: &Part| reading.tokens_in(reading.outer(*child)).len() == 1;
            complete.extend(tree.children(part).into_iter().filter(is_one_token));
        }
        // Only the largest of the parts that begin there is cut off, and it comes first.
        let begins_at_mend =
            starts_after_mends.remove(&reading.outer(part).start) && expr.is_some();

        if blamed.contains(&span) || begins_at_mend || (ends_at_mend && !complete.contains(&part)) {
            cut_off.push(part);
        }
    }
    cut_off
}

/// Whether an expression is sure to be a list, or a function, however it goes on.
fn has_shape(expr: &Expr) -> bool {
    matches!(expr, Expr::List(_) | Expr::Range(..) | Expr::Comprehension(..) | Expr::Lambda(_))
}

/// Marks what holds a fault as broken, so that the checker lets its users take it at any type.
///
/// A signature, synonym or constructor whose syntax was repaired counts as broken too, because one
/// guessed bracket can change all that a type means.
pub fn mark_broken(reading: &mut Reading, faults: &[Span]) {
    let is_faulty = touches_any(faults);
    let is_mended = touches_any(&reading.mends);
    let mut broken = Vec::new();

    for binder in reading.nesting.defined(&reading.tree).collect::<Vec<_>>() {
        let Tree { binders, types, .. } = &mut reading.tree;
        if binders[binder].signature.take_if(|it| is_mended(types[*it].outer)).is_some() {
            broken.push(binders[binder].name.clone());
        }
    }

    let tree = &reading.tree;
    for binding in tree.top.iter().map(|&top| &tree.bindings[top]) {
        if is_faulty(binding.span()) {
            broken.extend(binding.binders().iter().map(|&it| tree.binders[it].name.clone()));
        }
    }
    for data in &tree.data {
        if data.expansion.is_some() && is_mended(data.span) {
            broken.push(data.name.kind.clone());
        }
        for (name, fields) in &data.constructors {
            if is_mended(reading.constructor_span(name, fields)) {
                broken.push(name.kind.clone());
            }
        }
    }
    reading.tree.broken.extend(broken);
}
