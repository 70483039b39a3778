//! `data` and `type` declarations, which are put in scope before any value is checked.

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::TypeReader;
use super::environment::{Environment, Origin, Scope};
use super::head::DataId;
use super::store::GENERIC;
use super::synonyms;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::{DataDeclaration, Name, Node, Tree};

/// Declares all the types of a tree at once, so that they can mention one another. Returns a scope
/// of those types, their constructors, and the fixities that the tree declares.
pub fn declare(
    tree: &Tree,
    env: &mut Environment,
    outer: &Scope,
    errors: &mut Vec<Diagnostic>,
) -> Scope {
    let mut declared = Scope { vocabulary: tree.own_vocabulary(), ..Scope::default() };
    if tree.data.is_empty() {
        return declared;
    }
    let constructors = tree.data.iter().flat_map(|data| &data.constructors);
    errors.extend(duplicates(tree, "type", tree.data.iter().map(|data| &data.name)));
    errors.extend(duplicates(tree, "constructor", constructors.map(|(name, _)| name)));

    // First the names, since a field or a synonym may mention any of them.
    let mut ids = Vec::new();
    for data in &tree.data {
        errors.extend(duplicates(tree, "parameter", &data.parameters));
        let parameters =
            data.parameters.iter().map(|name| env.store.rigid(&name.kind, GENERIC)).collect();
        let origin = Origin { source: tree.source.clone(), span: data.name.span, signature: None };
        let id = env.add_data(data.name.kind.clone(), parameters, Some(origin));
        declared.types.entry(data.name.kind.clone()).or_insert(id);
        ids.push(id);
    }
    let mut visible =
        Scope { types: outer.types.clone(), faulty: outer.faulty.clone(), ..Scope::default() };
    visible.extend(&declared);
    errors.extend(synonyms::expand(tree, &ids, env, &mut visible));

    for (data, id) in tree.data.iter().zip(ids) {
        let reader = TypeReader::for_declaration(tree, &visible, data, &env.data[id].parameters);
        errors.extend(declare_constructors(data, id, reader, env, &mut declared));
    }
    declared.faulty.extend(visible.faulty);
    declared
}

/// Adds the constructors of one type to `declared`, and returns the errors in their fields.
fn declare_constructors(
    data: &DataDeclaration,
    id: DataId,
    mut reader: TypeReader,
    env: &mut Environment,
    declared: &mut Scope,
) -> Vec<Diagnostic> {
    for (name, fields) in &data.constructors {
        let fields = fields.iter().map(|&field| reader.read(env, field)).collect();
        let constructor = env.add_constructor(name.kind.clone(), id, fields);
        declared.constructors.entry(name.kind.clone()).or_insert(constructor);
    }
    let mut errors = reader.errors;
    if !errors.is_empty() {
        declared.faulty.extend(data.constructors.iter().map(|(name, _)| name.kind.clone()));
    }
    // After `data Box = Box a`, the type `Box Int` is right and the declaration is wrong.
    if reader.known.len() > data.parameters.len() {
        declared.faulty.insert(data.name.kind.clone());
        errors.retain(|error| error.code != Code::Arity);
    }
    let mut messages = FxHashSet::default();
    errors.retain(|error| messages.insert(error.message.clone()));
    errors
}

/// An error for each name that repeats an earlier one. `what` says what they are names of.
fn duplicates<'a>(
    tree: &Tree,
    what: &str,
    names: impl IntoIterator<Item = &'a Node<Name>>,
) -> Vec<Diagnostic> {
    let mut first_places = FxHashMap::default();
    let mut errors = Vec::new();
    for name in names {
        let first = *first_places.entry(&name.kind).or_insert(name.span);
        if first != name.span {
            let message = format!("the {what} {} is declared twice", quote(&name.kind));
            let error = Diagnostic::new(Code::Duplicate, &tree.source, name.span, message);
            errors.push(error.here("again here").label(first, "first here"));
        }
    }
    errors
}
