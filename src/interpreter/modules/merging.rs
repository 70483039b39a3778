//! Making one scope of a file's imports, and working out what the file exports in turn.
//!
//! A name that cannot be used is reported here, where the cause is known. It is then marked as
//! faulty in the scope, so that the checker says nothing more about it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Module;
use super::lists::{self, Selection};
use super::names::{self, Entity, Export, Namespace};
use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::COVERED_MODULES;
use crate::syntax::tree::{Directive, Import, Listed, Name, Tree, standalone};
use crate::types::environment::{Environment, Scope};

/// An `import` line that has been followed.
pub struct Followed {
    /// The line.
    pub import: Import,
    /// What it led to.
    pub outcome: Outcome,
}

/// What an `import` led to.
#[derive(Clone)]
pub enum Outcome {
    /// A module that has no error.
    Loaded(Arc<Module>),
    /// A module with an error, and the names that it was seen to define.
    Faulty(Arc<FxHashSet<Name>>),
    /// Nothing, so there is no knowing which names it was meant to bring.
    Missing,
}

impl Followed {
    /// All that the module exports.
    fn offered(&self) -> &[Export] {
        match &self.outcome {
            Outcome::Loaded(module) => module.exports.as_deref().unwrap_or_default(),
            Outcome::Faulty(_) | Outcome::Missing => &[],
        }
    }

    /// Those of the module's exports that the line asks for.
    pub fn taken(&self, env: &Environment) -> Vec<&Export> {
        let Import { list, is_hiding, is_qualified, .. } = &self.import;
        let selection = list.as_ref().map(|list| Selection::of(list, *is_hiding));
        let is_taken = |export: &&Export| {
            !is_qualified && selection.as_ref().is_none_or(|it| it.has(export, env) != *is_hiding)
        };
        self.offered().iter().filter(is_taken).collect()
    }

    /// Whether the import failed, and might have brought this name if it had not.
    fn might_have_brought(&self, name: &Name, is_otherwise_unbound: bool) -> bool {
        match (&self.outcome, &self.import.list) {
            (Outcome::Loaded(_), _) => false,
            _ if is_otherwise_unbound => true,
            (_, Some(list)) if !self.import.is_hiding => {
                lists::spelt_out(list).iter().any(|(_, listed)| listed.kind == *name)
            }
            _ if self.import.is_qualified => false,
            (Outcome::Faulty(names), _) => names.contains(name),
            // A missing module may shadow the prelude's `lookup`, but hardly its `->` or `True`.
            (Outcome::Missing, _) => name.starts_with(char::is_lowercase),
        }
    }

    /// The error for using a name that the module has, but that does not arrive.
    fn withheld(&self, key: (Namespace, &Name), source: &Source, span: Span) -> Option<Diagnostic> {
        let Outcome::Loaded(module) = &self.outcome else { return None };
        let (namespace, name) = key;
        let (quoted, from) = (quote(&standalone(name)), quote(&self.import.module.kind));
        let is_exported = self.offered().iter().any(|export| export.key() == key);
        let add = match namespace {
            Namespace::Constructor => "write `(..)` after its type in",
            Namespace::Value | Namespace::Type => "add it to",
        };
        let (reason, advice) = if !is_exported {
            Entity::look_up(&module.names, namespace, name)?;
            let advice = format!("{add} the export list in {}", module.source.name());
            (format!("{from} defines it, but does not export it"), advice)
        } else if self.import.is_qualified {
            let advice = "MinHS has no qualified names, so import it without `qualified`";
            (format!("{from} is imported `qualified`"), advice.into())
        } else if self.import.is_hiding {
            (format!("the import of {from} hides it"), "take it out of the `hiding` list".into())
        } else {
            (format!("the import of {from} does not list it"), format!("{add} the list"))
        };
        let kind = if namespace == Namespace::Constructor { "the constructor " } else { "" };
        let message = format!("{kind}{quoted} is not in scope: {reason}");
        let error = Diagnostic::new(Code::Unbound, source, span, message).here("used here");
        Some(error.label(self.import.module.span, "its module is imported here").advise(advice))
    }
}

/// The names that some imports give a tree, less those that it defines itself.
pub fn imported_names(tree: &Tree, imports: &[Followed], env: &Environment) -> Scope {
    let own = names::defined_in(tree);
    let mut scope = Scope::default();
    for export in imports.iter().flat_map(|import| import.taken(env)) {
        if !own.contains(&export.key()) {
            export.add_to(&mut scope);
        }
    }
    scope
}

/// Reports each name of a tree that its imports make unusable, and marks it as faulty in
/// `imported`. `outer` is what is in scope apart from the imports.
pub fn check_names(
    tree: &Tree,
    imports: &[Followed],
    imported: &mut Scope,
    outer: &Scope,
    env: &Environment,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut providers: FxHashMap<_, Vec<(&Import, Entity)>> = FxHashMap::default();
    for followed in imports {
        errors.extend(check_import_list(followed, &tree.source, imported));
        for export in followed.taken(env) {
            providers.entry(export.key()).or_default().push((&followed.import, export.entity));
        }
    }

    for (namespace, name, span) in names::needed_by(tree) {
        let providers = providers.get(&(namespace, name)).map_or(&[][..], Vec::as_slice);
        let is_unbound = providers.is_empty() && Entity::look_up(outer, namespace, name).is_none();
        let is_in_doubt = imports.iter().any(|it| it.might_have_brought(name, is_unbound));
        let error = match providers {
            _ if is_in_doubt || imported.faulty.contains(name) => None,
            [(first, entity), rest @ ..] => rest
                .iter()
                .find(|(_, other)| other != entity)
                .map(|(second, _)| ambiguous(name, [first, second], &tree.source, span)),
            [] if is_unbound => {
                imports.iter().find_map(|it| it.withheld((namespace, name), &tree.source, span))
            }
            [] => None,
        };
        if is_in_doubt || error.is_some() {
            imported.faulty.insert(name.clone());
        }
        errors.extend(error);
    }
    errors
}

/// Reports the names that an import asks for and its module does not export.
fn check_import_list(
    followed: &Followed,
    source: &Source,
    imported: &mut Scope,
) -> Vec<Diagnostic> {
    let Followed { import, outcome: Outcome::Loaded(module) } = followed else { return Vec::new() };
    let list = import.list.as_deref().filter(|_| !import.is_hiding).unwrap_or_default();
    let mut errors = Vec::new();
    for (namespace, name) in lists::not_offered(list, followed.offered()) {
        let (from, quoted) = (quote(&import.module.kind), quote(&standalone(&name.kind)));
        let message = format!("{from} does not export {quoted}");
        let advice = if Entity::look_up(&module.names, namespace, &name.kind).is_some() {
            Some(format!("add it to the export list in {}", module.source.name()))
        } else {
            let offered = followed.offered().iter().filter(|export| export.key().0 == namespace);
            let near = nearest(&name.kind, offered.map(|export| export.name.as_str()));
            near.map(|near| format!("did you mean `{near}`?"))
        };
        errors
            .push(Diagnostic::new(Code::Unbound, source, name.span, message).maybe_advise(advice));
        imported.faulty.insert(name.kind.clone());
    }
    errors
}

/// The error for using a name that two imports give different meanings.
fn ambiguous(name: &str, imports: [&Import; 2], source: &Source, span: Span) -> Diagnostic {
    let name = standalone(name);
    let [first, second] = imports.map(|import| &import.module);
    let (one, other) = (quote(&first.kind), quote(&second.kind));
    let message = format!("{} is ambiguous: {one} and {other} each export one", quote(&name));
    Diagnostic::new(Code::Duplicate, source, span, message)
        .here("used here")
        .label(first.span, "one comes from here")
        .label(second.span, "and one from here")
        .advise(format!("leave one out, as in `import {} hiding ({name})`", second.kind))
}

/// The export list of a tree's header, if it has one.
pub fn export_list(tree: &Tree) -> Option<Vec<Listed>> {
    tree.directives.iter().find_map(|directive| match &directive.kind {
        Directive::Module(list) => list.clone(),
        _ => None,
    })
}

/// What a module with an export list exports. The list may name what the module defines (`own`),
/// what it imports, and what is in the `prelude`, which every importer has already.
pub fn exports(
    list: &[Listed],
    source: &Source,
    [own, imported, prelude]: [&Scope; 3],
    imports: &[Followed],
    env: &Environment,
) -> Result<Vec<Export>, Vec<Diagnostic>> {
    let mut exports = [Export::all_of(own), Export::all_of(imported)].concat();
    let mut errors = Vec::new();
    for (namespace, name) in lists::not_offered(list, &exports) {
        if Entity::look_up(prelude, namespace, &name.kind).is_none() {
            let message =
                format!("{} is exported, but is not defined", quote(&standalone(&name.kind)));
            let error = Diagnostic::new(Code::Unbound, source, name.span, message);
            errors.push(error.advise("define it, or take it out of the list"));
        }
    }
    let selection = Selection::of(list, false);
    exports.retain(|export| selection.has(export, env));

    // `module M` in the list passes on what was imported from `M`, or else means this very module.
    for item in list {
        let Listed::Module(name) = item else { continue };
        match imports.iter().find(|it| it.import.module.kind == name.kind) {
            Some(followed) => exports.extend(followed.taken(env).into_iter().cloned()),
            None if COVERED_MODULES.contains(&name.kind.as_str()) => {}
            None => exports.extend(Export::all_of(own)),
        }
    }
    if errors.is_empty() { Ok(exports) } else { Err(errors) }
}
