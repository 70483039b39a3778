//! The trees of the definitions so far, each with what its names meant when it was made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::Constructor;
use crate::syntax::tree::{BinderId, Expr, ExprId, Name, Pattern, Tree};
use crate::syntax::{Signatures, parse_program};
use crate::types::environment::{Environment, GlobalId, Scope};
use crate::types::store::Type;

/// What the names that a tree mentions, and does not bind, stand for. A later definition does not change that.
pub struct Meanings {
    pub(super) values: FxHashMap<Name, GlobalId>,
    pub(super) constructors: FxHashMap<Name, Constructor>,
}

impl Meanings {
    /// Those of a tree in a scope.
    pub fn of(tree: &Tree, env: &Environment, scope: &Scope) -> Meanings {
        let (mut values, mut constructors) = (FxHashMap::default(), FxHashMap::default());
        let mut note = |name: &Name| {
            let constructor = |&id| Constructor {
                id,
                name: name.clone(),
                arity: env.constructors[id].fields.len(),
            };
            constructors
                .extend(scope.constructors.get(name).map(|id| (name.clone(), constructor(id))));
        };
        for (_, node) in tree.exprs.iter() {
            match &node.kind {
                Expr::Var(name, None) => {
                    values.extend(scope.values.get(name).map(|&global| (name.clone(), global)))
                }
                Expr::Constructor(name) => note(name),
                _ => {}
            }
        }
        for (_, node) in tree.patterns.iter() {
            if let Pattern::Constructor(name, _) = &node.kind {
                note(name);
            }
        }
        Meanings { values, constructors }
    }
}

/// A file, an entry or a question.
pub struct Unit {
    /// Its tree.
    pub tree: Tree,
    /// The names that it uses.
    pub meanings: Meanings,
    /// The global made for each top-level binder.
    pub globals: FxHashMap<BinderId, GlobalId>,
    /// The type at which each mention of `show` takes its argument.
    pub shown: FxHashMap<ExprId, Type>,
    /// Whether it is the prelude.
    pub is_library: bool,
}

/// Where each global is defined.
#[derive(Default)]
pub struct Sources {
    /// By how many were added before.
    units: FxHashMap<usize, Unit>,
    added: usize,
    homes: FxHashMap<GlobalId, (usize, BinderId)>,
}

impl Sources {
    /// Keeps a unit whose globals have just been made.
    pub fn add(&mut self, unit: Unit) {
        self.homes
            .extend(unit.globals.iter().map(|(&binder, &global)| (global, (self.added, binder))));
        self.units.insert(self.added, unit);
        self.added += 1;
    }

    /// Reads the prelude, whose names are those of `scope`, unless that has been done. Start-up has no need of it.
    pub fn add_prelude(&mut self, env: &Environment, scope: &Scope) {
        let Some(any) = scope.values.values().next().filter(|any| !self.homes.contains_key(any))
        else {
            return;
        };
        let tree = parse_program(&env.globals[*any].origin.source, Signatures::MayStandAlone).tree;
        let binders = tree
            .top
            .iter()
            .flat_map(|&binding| tree.bindings[binding].binders())
            .chain(&tree.assumptions);
        let globals =
            binders.map(|&binder| (binder, scope.values[&tree.binders[binder].name])).collect();
        let meanings = Meanings::of(&tree, env, scope);
        self.add(Unit { tree, meanings, globals, shown: FxHashMap::default(), is_library: true });
    }

    /// The unit and the binder of a global.
    pub(super) fn home(&self, global: GlobalId) -> (&Unit, BinderId) {
        let (unit, binder) = self.homes[&global];
        (&self.units[&unit], binder)
    }

    /// Drops the units that have no live global.
    pub fn retain(&mut self, is_live: &[bool]) {
        self.homes.retain(|global, _| is_live[global.index()]);
        let needed: FxHashSet<usize> = self.homes.values().map(|(unit, _)| *unit).collect();
        self.units.retain(|unit, _| needed.contains(unit));
    }

    /// The types that the units refer to.
    pub fn types(&mut self) -> impl Iterator<Item = &mut Type> {
        self.units.values_mut().flat_map(|unit| unit.shown.values_mut())
    }
}
