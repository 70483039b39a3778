//! Export lists and import lists, such as `(area, Shape(..), Colour(Red))`.

use rustc_hash::FxHashSet;

use super::names::{Entity, Export, Namespace};
use crate::syntax::tree::{Constructors, Listed, Name, Node};
use crate::types::environment::Environment;

/// Each name that a list spells out. That leaves out the constructors which `(..)` stands for.
pub fn spelt_out(list: &[Listed]) -> Vec<(Namespace, &Node<Name>)> {
    let mut names = Vec::new();
    for item in list {
        match item {
            Listed::Value(name) => names.push((Namespace::Value, name)),
            Listed::Type(name, constructors) => {
                names.push((Namespace::Type, name));
                if let Constructors::Only(constructors) = constructors {
                    names.extend(constructors.iter().map(|name| (Namespace::Constructor, name)));
                }
            }
            Listed::Module(_) => {}
        }
    }
    names
}

/// The names that a list spells out and that are not on offer.
pub fn not_offered<'a>(list: &'a [Listed], offered: &[Export]) -> Vec<(Namespace, &'a Node<Name>)> {
    let offered: FxHashSet<_> = offered.iter().map(Export::key).collect();
    let mut names = spelt_out(list);
    names.retain(|&(namespace, name)| !offered.contains(&(namespace, &name.kind)));
    names
}

/// The names that a list picks out.
pub struct Selection<'a> {
    names: FxHashSet<(Namespace, &'a Name)>,
    /// The types that are listed with `(..)`.
    whole_types: FxHashSet<&'a Name>,
}

impl<'a> Selection<'a> {
    /// What a list picks out. After `hiding`, a lone `Leaf` means a constructor as well as a type.
    pub fn of(list: &'a [Listed], is_hiding: bool) -> Selection<'a> {
        let names = spelt_out(list).into_iter().map(|(namespace, name)| (namespace, &name.kind));
        let mut selection = Selection { names: names.collect(), whole_types: FxHashSet::default() };
        for item in list {
            match item {
                Listed::Type(name, Constructors::All) => {
                    selection.whole_types.insert(&name.kind);
                }
                Listed::Type(name, Constructors::Only(none)) if is_hiding && none.is_empty() => {
                    selection.names.insert((Namespace::Constructor, &name.kind));
                }
                _ => {}
            }
        }
        selection
    }

    /// Whether the list picks out a name.
    pub fn has(&self, export: &Export, env: &Environment) -> bool {
        let is_of_whole_type = match export.entity {
            Entity::Constructor(id) => {
                self.whole_types.contains(&env.data[env.constructors[id].data].name)
            }
            Entity::Value(_) | Entity::Type(_) => false,
        };
        is_of_whole_type || self.names.contains(&export.key())
    }
}
