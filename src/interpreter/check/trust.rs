//! Which of the types that a faulty program was given are true of it.

use crate::source::Span;
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::{BinderId, BindingId, Target, Tree, TypeExpr};
use crate::types::environment::Scope;

/// The top-level variables whose types owe nothing to a fault, in order.
///
/// `sound` has the place in `groups` of each binding that checked, and `misread` has the written types that were
/// reported. Those were read as unknowns, as were the names of broken types, so what mentions one seems too general.
pub fn definitions(
    tree: &Tree,
    scope: &Scope,
    groups: &[Group],
    sound: &[Option<usize>],
    mut misread: Vec<Span>,
) -> Vec<BinderId> {
    if !tree.broken.is_empty() || !scope.faulty.is_empty() {
        let is_broken = |kind: &TypeExpr| matches!(kind, TypeExpr::Apply(name, _) if scope.is_broken(tree, name));
        misread.extend(
            tree.types.iter().filter(|(_, node)| is_broken(&node.kind)).map(|(_, node)| node.span),
        );
    }
    misread.sort();
    let is_misread = |span: Span| {
        misread
            .get(misread.partition_point(|it| it.start < span.start))
            .is_some_and(|it| it.start < span.end)
    };
    let has_misread_signature = |binding: BindingId| {
        let mut signatures =
            tree.bindings[binding].binders().iter().filter_map(|&it| tree.binders[it].signature);
        signatures.any(|signature| is_misread(tree.types[signature].span))
    };
    let mut is_trusted = vec![false; tree.bindings.len()];
    for (index, group) in groups.iter().enumerate() {
        let is_reliable = |&used: &BindingId| match is_declared(tree, used) {
            true => !has_misread_signature(used),
            false => is_trusted[used.index()] || sound[used.index()] == Some(index),
        };
        let holds = |&member: &BindingId| {
            let binding = &tree.bindings[member];
            let is_well_founded =
                || !is_misread(binding.span()) && binding.uses.iter().all(is_reliable);
            sound[member.index()].is_some()
                && !has_misread_signature(member)
                && (is_declared(tree, member) || is_well_founded())
        };
        let all_hold = group.members.iter().all(holds);
        group.members.iter().for_each(|member| is_trusted[member.index()] = all_hold);
    }
    let trusted = tree
        .top
        .iter()
        .filter(|binding| is_trusted[binding.index()])
        .map(|&binding| &tree.bindings[binding]);
    let named = trusted.filter(|binding| !matches!(binding.target, Target::Bare(_)));
    named.flat_map(|binding| binding.binders()).copied().collect()
}
