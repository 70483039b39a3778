//! The names that pass between modules: those that a scope offers, and those that a tree needs.

use rustc_hash::FxHashSet;

use crate::source::Span;
use crate::syntax::fixity::Fixity;
use crate::syntax::tree::{Expr, Name, Pattern, Tree, TypeExpr, Vocabulary};
use crate::syntax::walk::Part;
use crate::types::environment::{ConstructorId, GlobalId, Scope};
use crate::types::head::DataId;

/// The kinds of name. In `data Box = Box`, a type and a constructor share a spelling.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Variables and operators.
    Value,
    /// Data constructors.
    Constructor,
    /// Types and synonyms.
    Type,
}

/// What a name refers to. Two modules that pass on one definition give the same entity.
#[derive(Clone, Copy, PartialEq)]
pub enum Entity {
    /// A top-level value.
    Value(GlobalId),
    /// A data constructor.
    Constructor(ConstructorId),
    /// A type or a synonym.
    Type(DataId),
}

impl Entity {
    /// What a name refers to in a scope, if it is in scope.
    pub fn look_up(scope: &Scope, namespace: Namespace, name: &str) -> Option<Entity> {
        match namespace {
            Namespace::Value => scope.values.get(name).copied().map(Entity::Value),
            Namespace::Constructor => {
                scope.constructors.get(name).copied().map(Entity::Constructor)
            }
            Namespace::Type => scope.types.get(name).copied().map(Entity::Type),
        }
    }
}

/// A name that one module can pass to another.
#[derive(Clone)]
pub struct Export {
    /// The name.
    pub name: Name,
    /// What it refers to.
    pub entity: Entity,
    /// Its fixity, if one was declared.
    pub fixity: Option<Fixity>,
    /// How many parameters it has, if it is a type.
    pub arity: Option<usize>,
}

impl Export {
    /// Every name of a scope.
    pub fn all_of(scope: &Scope) -> Vec<Export> {
        let values = scope.values.iter().map(|(name, &id)| (name, Entity::Value(id)));
        let types = scope.types.iter().map(|(name, &id)| (name, Entity::Type(id)));
        let constructors =
            scope.constructors.iter().map(|(name, &id)| (name, Entity::Constructor(id)));
        let export = |(name, entity): (&Name, Entity)| Export {
            name: name.clone(),
            entity,
            fixity: scope.vocabulary.fixities.get(name).copied(),
            arity: scope.vocabulary.type_arities.get(name).copied(),
        };
        values.chain(constructors).chain(types).map(export).collect()
    }

    /// What two exports must share in order to clash.
    pub fn key(&self) -> (Namespace, &Name) {
        let namespace = match self.entity {
            Entity::Value(_) => Namespace::Value,
            Entity::Constructor(_) => Namespace::Constructor,
            Entity::Type(_) => Namespace::Type,
        };
        (namespace, &self.name)
    }

    /// Puts the name in a scope.
    pub fn add_to(&self, scope: &mut Scope) {
        let name = self.name.clone();
        let Vocabulary { fixities, type_arities } = &mut scope.vocabulary;
        fixities.extend(self.fixity.map(|fixity| (name.clone(), fixity)));
        type_arities.extend(self.arity.map(|arity| (name.clone(), arity)));
        match self.entity {
            Entity::Value(id) => _ = scope.values.insert(name, id),
            Entity::Constructor(id) => _ = scope.constructors.insert(name, id),
            Entity::Type(id) => _ = scope.types.insert(name, id),
        }
    }
}

/// The names that a tree defines at its top level.
pub fn defined_in(tree: &Tree) -> FxHashSet<(Namespace, &Name)> {
    let mut names = FxHashSet::default();
    for binding in tree.top.iter().map(|&id| &tree.bindings[id]).filter(|it| !it.is_bare()) {
        let binders = binding.binders().iter();
        names.extend(binders.map(|&binder| (Namespace::Value, &tree.binders[binder].name)));
    }
    for data in &tree.data {
        names.insert((Namespace::Type, &data.name.kind));
        let constructors = data.constructors.iter();
        names.extend(constructors.map(|(name, _)| (Namespace::Constructor, &name.kind)));
    }
    names
}

/// The first use of each name that a tree uses but does not define, in the order of the text.
pub fn needed_by(tree: &Tree) -> Vec<(Namespace, &Name, Span)> {
    let mut uses = Vec::new();
    for part in tree.descendants(tree.top.iter().flat_map(|&id| tree.bindings[id].parts())) {
        let (namespace, name) = match part {
            Part::Expr(expr) => match &tree.exprs[expr].kind {
                Expr::Var(name, None) => (Namespace::Value, name),
                Expr::Constructor(name) => (Namespace::Constructor, name),
                _ => continue,
            },
            Part::Pattern(pattern) => match &tree.patterns[pattern].kind {
                Pattern::Constructor(name, _) => (Namespace::Constructor, name),
                _ => continue,
            },
        };
        uses.push((namespace, name, tree.span(part)));
    }

    let mut written_types = tree.annotations();
    for data in &tree.data {
        written_types.extend(data.constructors.iter().flat_map(|(_, fields)| fields));
        written_types.extend(data.expansion);
    }
    for (part, _) in written_types.into_iter().flat_map(|root| tree.parts_of_type(root)) {
        if let TypeExpr::Apply(name, _) = &tree.types[part].kind {
            uses.push((Namespace::Type, name, tree.types[part].span));
        }
    }

    uses.sort_by_key(|&(.., span)| span.start);
    let mut seen = defined_in(tree);
    uses.retain(|&(namespace, name, _)| {
        seen.insert((namespace, name)) && !tree.broken.contains(name)
    });
    uses
}
