//! `data` declarations, and the others that put something in scope before any value is checked.

use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::{NewVariable, TypeReader};
use super::environment::{Environment, Origin, Scope};
use super::store::{GENERIC, Type};
use super::synonyms;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::{DataDeclaration, Name, Node, Tree};

/// Declares all the types of a tree at once, so that they can mention one another. Returns their names,
/// and the fixities that it declares.
pub fn declare(
    tree: &Tree,
    env: &mut Environment,
    outer: &Scope,
    errors: &mut Vec<Diagnostic>,
) -> Scope {
    let mut declared = Scope::default();
    declared.fixities.extend(tree.own_fixities().map(|(name, fixity)| (name.kind.clone(), fixity)));
    if tree.data.is_empty() {
        return declared;
    }
    errors.extend(repeats(tree, "type", tree.data.iter().map(|data| &data.name)));
    errors.extend(repeats(
        tree,
        "constructor",
        tree.data.iter().flat_map(|data| &data.constructors).map(|(name, _)| name),
    ));
    let mut ids = Vec::new();
    for data in &tree.data {
        errors.extend(repeats(tree, "parameter", &data.parameters));
        let parameters =
            data.parameters.iter().map(|name| env.store.rigid(&name.kind, GENERIC)).collect();
        let origin = Origin { source: tree.source.clone(), span: data.name.span, signature: None };
        let id = env.add_data(data.name.kind.clone(), parameters, Some(origin));
        declared.types.entry(data.name.kind.clone()).or_insert(id);
        ids.push(id);
    }
    let mut faulty = Vec::new();
    let mut visible = Scope { types: outer.types.clone(), ..Scope::default() };
    visible.extend(&declared);
    errors.extend(synonyms::expand(tree, &ids, env, &mut visible));
    for (data, id) in tree.data.iter().zip(ids) {
        let mut reader = reader_of(tree, &visible, data, &env.data[id].parameters);
        for (name, fields) in &data.constructors {
            let fields = fields.iter().map(|&field| reader.read(env, field)).collect();
            let constructor = env.add_constructor(name.kind.clone(), id, fields);
            declared.constructors.entry(name.kind.clone()).or_insert(constructor);
        }
        if !reader.errors.is_empty() {
            faulty.extend(data.constructors.iter().map(|(name, _)| name.kind.clone()));
        }
        // If a parameter has been forgotten, those who supply it are not wrong.
        let lacks_parameter = reader.known.len() > data.parameters.len();
        faulty.extend(lacks_parameter.then(|| data.name.kind.clone()));
        let mut said = FxHashSet::default();
        let is_news = |error: &Diagnostic| {
            !(lacks_parameter && error.code == Code::Arity) && said.insert(error.message.clone())
        };
        errors.extend(reader.errors.into_iter().filter(is_news));
    }
    declared.faulty.extend(visible.faulty.into_iter().chain(faulty));
    declared
}

/// A reader for the types in a declaration, which may mention only its parameters.
pub(super) fn reader_of<'a>(
    tree: &'a Tree,
    scope: &'a Scope,
    data: &DataDeclaration,
    parameters: &[Type],
) -> TypeReader<'a> {
    let mut reader = TypeReader::new(tree, scope, GENERIC, NewVariable::Forbidden);
    reader.known.extend(
        data.parameters.iter().map(|name| name.kind.clone()).zip(parameters.iter().copied()),
    );
    reader
}

fn repeats<'a>(
    tree: &Tree,
    what: &str,
    names: impl IntoIterator<Item = &'a Node<Name>>,
) -> Vec<Diagnostic> {
    let mut firsts = FxHashMap::default();
    let repeat = |name: &'a Node<Name>| {
        let first = *firsts.entry(&name.kind).or_insert(name.span);
        (first != name.span).then(|| {
            let message = format!("the {what} {} is declared twice", quote(&name.kind));
            Diagnostic::new(Code::Duplicate, &tree.source, name.span, message)
                .here("again here")
                .label(first, "first here")
        })
    };
    names.into_iter().filter_map(repeat).collect()
}
