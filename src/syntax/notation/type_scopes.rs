//! Where each type variable of a question is one and the same variable.
//!
//! A variable of the context or the claim is the same throughout. Any other belongs to a binding,
//! and is generalised with it. In Standard ML that is the outermost binding that mentions it
//! directly, and in OCaml it is the whole top-level definition. A lecture's variable follows
//! Standard ML, unless that would make two variables of one name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::question::{Notation, Question};
use crate::stack::deeper;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Records the scope of each type variable in the question's tree.
pub fn assign(question: &mut Question) {
    let tree = &question.tree;
    let mut seen = FxHashSet::default();
    let mut shared = free_variables(tree, question.outer_types());
    shared.retain(|name| seen.insert(name.clone()));

    // A signature quantifies its own variables, as it does in MinHS.
    for signature in tree.binders.iter().filter_map(|(_, it)| it.binding.and(it.signature)) {
        seen.extend(match &tree.types[signature].kind {
            TypeExpr::Forall(names, _) => names.clone(),
            _ => free_variables(tree, [signature]),
        });
    }

    let mut scoped: FxHashMap<BindingId, Vec<Name>> = FxHashMap::default();
    for &top in tree.top.iter().filter(|_| question.notation != Notation::Minhs) {
        let mut owners = Vec::new();
        find_owners(tree, top, &mut seen, &mut owners);
        let mut counts: FxHashMap<&Name, usize> = FxHashMap::default();
        for (name, _) in &owners {
            *counts.entry(name).or_default() += 1;
        }
        for (name, binding) in &owners {
            let owner = match question.notation {
                Notation::Sml => *binding,
                Notation::Ocaml => top,
                _ if counts[name] == 1 => *binding,
                _ => top,
            };
            let names = scoped.entry(owner).or_default();
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
    }
    question.tree.conventions.type_variables = shared;
    question.tree.conventions.scoped_variables = scoped;
}

/// The variables of some types that no `forall` binds, in order.
pub fn free_variables(tree: &Tree, roots: impl IntoIterator<Item = TypeExprId>) -> Vec<Name> {
    let parts = roots.into_iter().flat_map(|root| tree.parts_of_type(root));
    let variable = |(part, is_bound): (TypeExprId, bool)| match &tree.types[part].kind {
        TypeExpr::Var(name) if !is_bound => Some(name.clone()),
        _ => None,
    };
    parts.filter_map(variable).collect()
}

/// Pairs each variable that is not yet `in_scope` with the outermost binding that mentions it
/// directly, and not just in an inner binding.
fn find_owners(
    tree: &Tree,
    binding: BindingId,
    in_scope: &mut FxHashSet<Name>,
    owners: &mut Vec<(Name, BindingId)>,
) {
    let (mut annotations, mut inner) = (Vec::new(), Vec::new());
    let mut pending: Vec<Part> = tree.bindings[binding].parts().collect();
    while let Some(part) = pending.pop() {
        match part {
            Part::Pattern(id) if let Pattern::Annotated(_, type_) = tree.patterns[id].kind => {
                annotations.push(type_);
            }
            Part::Expr(id) => match &tree.exprs[id].kind {
                Expr::Annotated(_, type_) => annotations.push(*type_),
                Expr::Let(block, body) | Expr::LetRec(block, body) | Expr::Where(block, body) => {
                    inner.extend(block);
                    pending.push(Part::Expr(*body));
                    continue;
                }
                _ => {}
            },
            Part::Pattern(_) => {}
        }
        pending.extend(tree.children(part));
    }
    annotations.sort_by_key(|&type_| tree.types[type_].span);

    let mut added = Vec::new();
    for name in free_variables(tree, annotations) {
        if in_scope.insert(name.clone()) {
            added.push(name.clone());
            owners.push((name, binding));
        }
    }
    for inner in inner {
        deeper(|| find_owners(tree, inner, in_scope, owners));
    }
    for name in added {
        in_scope.remove(&name);
    }
}
