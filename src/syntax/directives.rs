//! What the header, the imports and the fixity declarations of a program must satisfy.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Directive, Import, Name, Tree};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};

/// Haskell's modules whose everyday names the prelude has.
pub const COVERED_MODULES: [&str; 9] = [
    "Prelude",
    "Data.Bool",
    "Data.Char",
    "Data.Either",
    "Data.Function",
    "Data.List",
    "Data.Maybe",
    "Data.Ord",
    "Data.Tuple",
];

/// The module that each qualifier would stand for, by its last word: `List` or `L` for `Data.List`.
pub fn qualifiers(tree: &Tree) -> FxHashMap<Name, Name> {
    let mut qualifiers = FxHashMap::default();
    for directive in &tree.directives {
        if let Directive::Import(Import { module, alias, .. }) = &directive.kind {
            let qualifier = alias.as_ref().unwrap_or(&module.kind);
            let last_word = qualifier.rsplit('.').next().unwrap_or(qualifier);
            qualifiers.insert(last_word.into(), module.kind.clone());
        }
    }
    qualifiers
}

/// Reports each operator that has two fixities. If `need_definitions`, also reports each that has
/// a fixity and no definition.
pub fn check_fixities(tree: &Tree, need_definitions: bool) -> Vec<Diagnostic> {
    if tree.own_fixities().next().is_none() {
        return Vec::new();
    }
    let binders = tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders());
    let values = binders.map(|&binder| &tree.binders[binder].name);
    let constructors =
        tree.data.iter().flat_map(|data| &data.constructors).map(|(name, _)| &name.kind);
    let defined: FxHashSet<&Name> = values.chain(constructors).chain(&tree.broken).collect();

    let mut errors = Vec::new();
    let mut first_places = FxHashMap::default();
    for (operator, _) in tree.own_fixities() {
        let error = |code, what: &str| {
            let message = format!("{} {what}", quote(&operator.kind));
            Diagnostic::new(code, &tree.source, operator.span, message)
        };
        let first = *first_places.entry(&operator.kind).or_insert(operator.span);
        if first != operator.span {
            let error = error(Code::Duplicate, "has two fixities");
            errors.push(error.here("again here").label(first, "first here"));
        } else if operator.kind == ":" || (need_definitions && !defined.contains(&operator.kind)) {
            errors.push(error(Code::Unbound, "has a fixity but no definition").advise(
                "a fixity goes with an operator that is defined at the top level of the same file",
            ));
        }
    }
    errors
}
