//! Renaming bound variables apart, which is the first step of inference by equations.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::print::Decorations;
use crate::syntax::tree::*;

/// New names for the bound variables that share theirs with another variable.
pub struct Renaming(FxHashMap<BinderId, Name>);

impl Renaming {
    /// Whether every variable keeps its name.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The new names for a tree.
    pub fn apart(tree: &Tree) -> Renaming {
        let free = tree.exprs.iter().filter_map(|(expr, _)| tree.outer_name(expr));
        let mut in_use: FxHashSet<Name> = free.map(Name::from).collect();
        let binders = bound_in_order(tree);
        let mut taken = in_use.clone();
        taken.extend(binders.iter().map(|&binder| tree.binders[binder].name.clone()));

        let mut renamed = FxHashMap::default();
        let mut last_suffix = FxHashMap::<&str, usize>::default();
        for binder in binders {
            // The first variable to have a name keeps it.
            let name = &tree.binders[binder].name;
            if in_use.insert(name.clone()) {
                continue;
            }
            let stem = if is_symbolic(name) { "op" } else { name.trim_end_matches('?') };
            let suffix = last_suffix.entry(stem).or_insert(0);
            let new_name = loop {
                *suffix += 1;
                let candidate = Name::from(format!("{stem}{suffix}"));
                if taken.insert(candidate.clone()) {
                    break candidate;
                }
            };
            renamed.insert(binder, new_name);
        }
        Renaming(renamed)
    }
}

/// The variables of a tree that are in scope somewhere, in the order that they are written.
pub fn bound_in_order(tree: &Tree) -> Vec<BinderId> {
    let in_scope = tree.binders.iter().filter(|(_, binder)| binder.scope != Default::default());
    let mut binders: Vec<BinderId> = in_scope.map(|(id, _)| id).collect();
    binders.sort_by_key(|&binder| tree.binders[binder].span);
    binders
}

impl Decorations for Renaming {
    fn name(&self, tree: &Tree, binder: BinderId) -> Name {
        self.0.get(&binder).unwrap_or(&tree.binders[binder].name).clone()
    }
}
