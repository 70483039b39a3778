//! Freeing the types that no definition needs any more, by copying the rest to a new store.

use super::environment::{Environment, GlobalId, Scope};
use super::head::{DataId, STRING};
use super::scheme::Scheme;
use super::store::{STRING_TYPE, Shape, Store, Type, Types, UNIT_TYPE};
use crate::stack::deeper;

/// Copies types from one store to another, each once.
struct Copier {
    old: Store,
    new: Store,
    /// The copy of each node of the old store, once it has one.
    copies: Vec<Option<Type>>,
    /// The type constructors that have been met, whose declarations must be kept too.
    heads: Vec<DataId>,
}

impl Copier {
    fn type_(&mut self, type_: Type) -> Type {
        let type_ = self.old.resolve(type_);
        if let Some(copy) = self.copies[type_.index()] {
            return copy;
        }
        let level = self.old.level(type_);
        let copy = match (self.old.shape(type_), self.old.name(type_)) {
            (Shape::Apply(head, arguments), _) => {
                self.heads.push(head);
                let arguments = deeper(|| self.types(arguments));
                self.new.add(Shape::Apply(head, arguments), level)
            }
            (Shape::Rigid(_), Some(name)) => self.new.rigid(name, level),
            (_, Some(name)) => self.new.named_unknown(name, level),
            (_, None) => self.new.unknown(level),
        };
        *self.copies[type_.index()].insert(copy)
    }

    fn types(&mut self, types: Types) -> Types {
        let copies: Vec<Type> =
            types.positions().map(|at| self.type_(self.old.type_at(at))).collect();
        self.new.keep(&copies)
    }

    /// Replaces each of some types by its copy.
    fn update<'t>(&mut self, types: impl IntoIterator<Item = &'t mut Type>) {
        for type_ in types {
            *type_ = self.type_(*type_);
        }
    }

    fn scheme(&mut self, scheme: Scheme) -> Scheme {
        Scheme { body: self.type_(scheme.body), quantified: self.types(scheme.quantified) }
    }
}

impl Environment {
    /// Frees every type that is not needed by a live global, by a data type in `scopes`, or by one
    /// of the `others`. Types get new ids, so the `others` are updated.
    pub fn retain<'t>(
        &mut self,
        is_live: &[bool],
        scopes: &[&Scope],
        others: impl Iterator<Item = &'t mut Type>,
    ) {
        let old = std::mem::take(&mut self.store);
        let heads = (0..=STRING.index()).map(DataId::new).collect();
        let mut copier =
            Copier { copies: vec![None; old.node_count()], old, new: Store::default(), heads };
        // `INT_TYPE` and its like are copied first, so that they keep their ids.
        for index in 0..=STRING_TYPE.index() {
            copier.type_(Type::new(index));
        }
        copier.update(others);
        self.vacant.clear();
        for id in (0..is_live.len()).rev().map(GlobalId::new) {
            if is_live[id.index()] {
                self.globals[id].scheme = copier.scheme(self.globals[id].scheme);
            } else {
                // Replacing its origin with any other lets go of the text that defined it.
                self.globals[id].origin = self.globals[GlobalId::new(0)].origin.clone();
                self.vacant.push(id);
            }
        }
        for scope in scopes {
            copier.heads.extend(scope.types.values());
            copier.heads.extend(scope.constructors.values().map(|&id| self.constructors[id].data));
        }
        self.retain_data(&mut copier);
        self.store = copier.new;
    }

    /// Copies the declarations of the type constructors that were met, and empties the others.
    fn retain_data(&mut self, copier: &mut Copier) {
        let mut is_live = vec![false; self.data.len()];
        while let Some(id) = copier.heads.pop() {
            if !std::mem::replace(&mut is_live[id.index()], true) {
                copier.update(&mut self.data[id].parameters);
                copier.update(&mut self.data[id].expansion);
                for &constructor in &self.data[id].constructors {
                    let constructor = &mut self.constructors[constructor];
                    copier.update(&mut constructor.fields);
                    constructor.scheme = copier.scheme(constructor.scheme);
                }
            }
        }
        for id in (0..is_live.len()).filter(|&index| !is_live[index]).map(DataId::new) {
            let data = &mut self.data[id];
            data.parameters = Vec::new();
            data.expansion = None;
            data.origin = None;
            for constructor in std::mem::take(&mut data.constructors) {
                let constructor = &mut self.constructors[constructor];
                constructor.fields = Vec::new();
                constructor.scheme = Scheme::monomorphic(UNIT_TYPE);
            }
        }
    }
}
