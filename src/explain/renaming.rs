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
        let free = tree.exprs.iter().filter_map(|(_, node)| {
            if let Expr::Var(name, None) = &node.kind { Some(name.clone()) } else { None }
        });
        let mut claimed: FxHashSet<Name> = free.collect();
        let mut binders: Vec<_> =
            tree.binders.iter().filter(|(_, binder)| binder.scope != Default::default()).collect();
        binders.sort_by_key(|(_, binder)| binder.span);
        let mut taken: FxHashSet<Name> = binders
            .iter()
            .map(|(_, binder)| binder.name.clone())
            .chain(claimed.iter().cloned())
            .collect();
        let (mut renamed, mut last_suffix) =
            (FxHashMap::default(), FxHashMap::<&str, usize>::default());
        for (id, binder) in
            binders.into_iter().filter(|(_, binder)| !claimed.insert(binder.name.clone()))
        {
            let stem =
                if is_symbolic(&binder.name) { "op" } else { binder.name.trim_end_matches('?') };
            let suffix = last_suffix.entry(stem).or_insert(0);
            let mut candidates = std::iter::repeat_with(|| {
                *suffix += 1;
                Name::from(format!("{stem}{suffix}"))
            });
            renamed
                .extend(candidates.find(|name| taken.insert(name.clone())).map(|name| (id, name)));
        }
        Renaming(renamed)
    }
}

impl Decorations for Renaming {
    fn name(&self, tree: &Tree, binder: BinderId) -> Name {
        self.0.get(&binder).unwrap_or(&tree.binders[binder].name).clone()
    }
}
