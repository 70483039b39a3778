//! Freeing the types that no definition needs any more, by copying the rest to a new store.

use super::environment::{Environment, GlobalId, Scope};
use super::head::{DataId, STRING};
use super::scheme::Scheme;
use super::store::{STRING_TYPE, Shape, Store, Type, Types, UNIT_TYPE};
use crate::stack::deeper;

struct Copier {
    old: Store,
    new: Store,
    /// By old type.
    copies: Vec<Option<Type>>,
    /// The type constructors that have been met, and whose declarations may not have been copied yet.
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

    fn update<'t>(&mut self, types: impl IntoIterator<Item = &'t mut Type>) {
        types.into_iter().for_each(|type_| *type_ = self.type_(*type_));
    }

    fn scheme(&mut self, scheme: Scheme) -> Scheme {
        Scheme { body: self.type_(scheme.body), quantified: self.types(scheme.quantified) }
    }
}

impl Environment {
    /// Frees all but the live globals, the data types in `scopes`, the `others`, and the types that those need.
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
        // The types that have constants for their ids go first, and so keep them.
        (0..=STRING_TYPE.index()).for_each(|index| _ = copier.type_(Type::new(index)));
        copier.update(others);
        self.vacant.clear();
        for id in (0..is_live.len()).rev().map(GlobalId::new) {
            if is_live[id.index()] {
                self.globals[id].scheme = copier.scheme(self.globals[id].scheme);
            } else {
                // Any other source will do in place of its own, which can then be dropped.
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

    /// Copies the declarations of the type constructors that have been met, and empties the others.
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
            (data.parameters, data.expansion, data.origin) = (Vec::new(), None, None);
            for constructor in std::mem::take(&mut data.constructors) {
                let constructor = &mut self.constructors[constructor];
                (constructor.fields, constructor.scheme) =
                    (Vec::new(), Scheme::monomorphic(UNIT_TYPE));
            }
        }
    }
}
