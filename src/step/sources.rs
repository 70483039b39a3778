//! The trees of the definitions so far, each with what its names meant when it was made.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kind::ConstructorRef;
use crate::syntax::tree::{BinderId, Expr, ExprId, Name, Pattern, Tree};
use crate::syntax::{Signatures, parse_program};
use crate::types::environment::{Environment, GlobalId, Scope};
use crate::types::store::Type;

/// What the names that a tree mentions, and does not bind, stand for. A later definition does not
/// change that.
pub struct Meanings {
    pub(super) values: FxHashMap<Name, GlobalId>,
    pub(super) constructors: FxHashMap<Name, ConstructorRef>,
}

impl Meanings {
    /// The meanings that a scope gives to the names in a tree.
    pub fn of(tree: &Tree, env: &Environment, scope: &Scope) -> Meanings {
        let mut values = FxHashMap::default();
        let mut constructors = FxHashMap::default();
        let mut note = |name: &Name| {
            if let Some(&id) = scope.constructors.get(name) {
                let arity = env.constructors[id].fields.len();
                constructors.insert(name.clone(), ConstructorRef { id, name: name.clone(), arity });
            }
        };
        for (_, node) in tree.exprs.iter() {
            match &node.kind {
                Expr::Var(name, None) if let Some(&global) = scope.values.get(name) => {
                    values.insert(name.clone(), global);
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

/// The tree of a file, an entry at the prompt or a question, with what is needed to run it.
pub struct SourceUnit {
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
    /// Each unit, by the number of units that were added before it.
    units: FxHashMap<usize, SourceUnit>,
    added: usize,
    /// The number of each global's unit, and its binder there.
    homes: FxHashMap<GlobalId, (usize, BinderId)>,
}

impl Sources {
    /// Keeps a unit whose globals have just been made.
    pub fn add(&mut self, unit: SourceUnit) {
        self.homes
            .extend(unit.globals.iter().map(|(&binder, &global)| (global, (self.added, binder))));
        self.units.insert(self.added, unit);
        self.added += 1;
    }

    /// Parses the prelude, whose names are those of `scope`, unless that has been done. It is put
    /// off until a run needs it, to keep start-up quick.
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
        self.add(SourceUnit {
            tree,
            meanings,
            globals,
            shown: FxHashMap::default(),
            is_library: true,
        });
    }

    /// The unit and the binder of a global.
    pub fn home(&self, global: GlobalId) -> (&SourceUnit, BinderId) {
        let (unit, binder) = self.homes[&global];
        (&self.units[&unit], binder)
    }

    /// Every unit.
    pub(super) fn units(&self) -> impl Iterator<Item = &SourceUnit> {
        self.units.values()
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
