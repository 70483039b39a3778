//! Choosing the names on a line. A binder keeps its own name, unless that would capture a mention
//! of something else.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::step::kind::DefinitionId;
use crate::syntax::tree::{BinderId, Expr, Name, Tree, is_symbolic};

/// What a binder stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    /// The variable with this id.
    Variable(usize),
    /// A cyclic value.
    Definition(DefinitionId),
}

/// The binders of a line that is being built.
#[derive(Default)]
pub struct LineScope {
    /// For each name, the binders of it that are in scope, outermost first.
    scope: FxHashMap<Name, Vec<(Key, BinderId)>>,
    /// The names of all the binders that are in scope, outermost first.
    bound: Vec<Name>,
    /// The names that are to mean on this line what they mean at the prompt.
    outer: FxHashSet<Name>,
    /// The binders that must be renamed.
    capturing: FxHashSet<BinderId>,
}

impl LineScope {
    /// Brings a binder into scope.
    pub fn bind(&mut self, key: Key, name: &Name, binder: BinderId) {
        self.scope.entry(name.clone()).or_default().push((key, binder));
        self.bound.push(name.clone());
    }

    /// How many binders are in scope.
    pub fn depth(&self) -> usize {
        self.bound.len()
    }

    /// Takes all but the outermost `depth` binders out of scope.
    pub fn unbind_to(&mut self, depth: usize) {
        for name in self.bound.drain(depth..) {
            self.scope.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// Whether a binder for `key` is in scope.
    pub fn has(&self, key: Key, name: &Name) -> bool {
        self.scope.get(name).is_some_and(|binders| binders.iter().any(|(own, _)| *own == key))
    }

    /// The binder of a mention, if it is in scope. Any nearer binder of the same name would capture
    /// the mention, and is marked for renaming.
    pub fn mention(&mut self, key: Option<Key>, name: &Name) -> Option<BinderId> {
        for &(own, binder) in self.scope.get(name)?.iter().rev() {
            if Some(own) == key {
                return Some(binder);
            }
            self.capturing.insert(binder);
        }
        None
    }

    /// Notes a mention of something that the line does not bind.
    pub fn mention_outer(&mut self, name: &Name) {
        self.mention(None, name);
        self.outer.insert(name.clone());
    }

    /// Notes a binder at the front of the line. It is renamed if its name is taken there, or if
    /// `is_hidden` says that the prompt has the name for something else.
    pub fn put_in_front(&mut self, name: &Name, binder: BinderId, is_hidden: bool) {
        if is_hidden || !self.outer.insert(name.clone()) {
            self.capturing.insert(binder);
        }
    }

    /// Gives each binder that is marked for renaming a name that nothing else has: `x'`, `x''`,
    /// `x'3`.
    pub fn rename_binders(self, tree: &mut Tree, is_taken: impl Fn(&str) -> bool) {
        if self.capturing.is_empty() {
            return;
        }
        let used: FxHashSet<Name> =
            tree.binders.iter().map(|(_, it)| it.name.clone()).chain(self.outer).collect();
        let mut counts = FxHashMap::default();
        let mut binders = Vec::from_iter(self.capturing);
        binders.sort_by_key(|binder| binder.index());
        for binder in binders {
            let name = &mut tree.binders[binder].name;
            let stem = if is_symbolic(name) {
                "op"
            } else {
                name.split(['\'', '?']).next().unwrap_or(name)
            }
            .to_string();
            let count: &mut usize = counts.entry(stem.clone()).or_default();
            *name = loop {
                *count += 1;
                let new = match *count {
                    1 => format!("{stem}'"),
                    2 => format!("{stem}''"),
                    count => format!("{stem}'{count}"),
                };
                if !used.contains(new.as_str()) && !is_taken(&new) {
                    break new.into();
                }
            };
        }

        // The printer looks up an operator's fixity by the name in the mention, so rename those
        // too.
        for expr in Vec::from_iter(tree.exprs.iter().map(|(expr, _)| expr)) {
            if let Expr::Var(name, Some(binder)) = &mut tree.exprs[expr].kind {
                *name = tree.binders[*binder].name.clone();
            }
        }
    }
}
