//! Following the imports of a program, depth first, and defining each module once.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::Module;
use super::finding::{self, canonical};
use super::merging::{self, Followed, Outcome};
use super::names::{self, Entity, Export};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::checking::Program;
use crate::interpreter::defining::Defined;
use crate::interpreter::footprint::parse_if_it_fits;
use crate::interpreter::report::Error;
use crate::interpreter::state::Interpreter;
use crate::source::Source;
use crate::stack::deeper;
use crate::syntax::tree::{Directive, Import, Name, Tree};
use crate::syntax::{COVERED_MODULES, Parsed, Signatures};
use crate::types::environment::Scope;

impl Interpreter {
    /// Loads the modules that a program imports, for checking it in `outer`, or else in the current
    /// scope. They stay defined, so this must not be called inside `then_roll_back`.
    pub(crate) fn follow_imports(&mut self, parsed: Parsed, outer: Option<&Scope>) -> Program {
        if imports_of(&parsed.tree).next().is_none() {
            return Program::without_imports(parsed);
        }
        let outer = outer.unwrap_or(&self.scope).clone();
        Loader::new(self, &parsed.tree.source).link(parsed, &outer).0
    }

    /// Defines a file that is being loaded at the prompt, where `outer` has the files before it.
    /// If it needs nothing of those, it is the same module that an `import` of it gives.
    pub(in crate::interpreter) fn define_file(
        &mut self,
        source: &Source,
        outer: &Scope,
    ) -> Result<Defined, Error> {
        let parsed = parse_if_it_fits(source, Signatures::NeedDefinitions, outer);
        let means_the_same = |&(namespace, name, _): &(_, &Name, _)| {
            let meaning = |scope: &Scope| {
                (
                    Entity::look_up(scope, namespace, name),
                    scope.vocabulary.fixities.get(name).copied(),
                )
            };
            meaning(outer) == meaning(&self.base)
        };
        if source.path().is_none() || !names::needed_by(&parsed.tree).iter().all(means_the_same) {
            return self.define(parsed, Some(outer));
        }
        let module = Loader::new(self, source).define(parsed)?;
        Ok(Defined {
            names: module.names.clone(),
            imported: module.imported.clone(),
            items: Vec::new(),
            warnings: module.warnings.clone(),
        })
    }

    /// The names that `import Compare` brings.
    pub(in crate::interpreter) fn compare_module(&mut self) -> Scope {
        let source = finding::compare();
        let parsed = parse_if_it_fits(&source, Signatures::NeedDefinitions, &self.base);
        let module = Loader::new(self, &source).define(parsed);
        module.map(|module| module.names.clone()).unwrap_or_default()
    }
}

/// The imports of a tree, less those that have no effect.
fn imports_of(tree: &Tree) -> impl Iterator<Item = &Import> {
    let imports = tree.directives.iter().filter_map(|directive| match &directive.kind {
        Directive::Import(import) => Some(import),
        _ => None,
    });
    imports.filter(|import| !COVERED_MODULES.contains(&import.module.kind.as_str()))
}

/// What identifies a module. The built-in one has no file, and so has the empty path.
fn identity(source: &Source) -> PathBuf {
    source.path().map(canonical).unwrap_or_default()
}

/// The loading of all that one program imports, directly or not.
struct Loader<'a> {
    interpreter: &'a mut Interpreter,
    /// The folder of the main program.
    root: PathBuf,
    /// The files that are being loaded, each of which imports the next, with their names.
    chain: Vec<(PathBuf, String)>,
    /// What came of each module so far, with its diagnostics and those of its imports.
    finished: FxHashMap<PathBuf, (Outcome, Vec<Diagnostic>)>,
}

impl Loader<'_> {
    fn new<'a>(interpreter: &'a mut Interpreter, main: &Source) -> Loader<'a> {
        let root = finding::folder_of(main).into();
        let chain = main.path().map(|path| (canonical(path), main.name().into()));
        Loader { interpreter, root, chain: Vec::from_iter(chain), finished: FxHashMap::default() }
    }

    /// Follows the imports of one file, and gives it their names.
    fn link(&mut self, mut parsed: Parsed, outer: &Scope) -> (Program, Vec<Followed>) {
        let source = parsed.tree.source.clone();
        let mut imports = Vec::new();
        let mut own_errors = Vec::new();
        let mut elsewhere = Vec::new();
        for import in imports_of(&parsed.tree) {
            let outcome = match deeper(|| self.follow(import, &source)) {
                Ok((outcome, diagnostics)) => {
                    elsewhere.extend(diagnostics);
                    outcome
                }
                Err(error) => {
                    own_errors.push(error);
                    Outcome::Missing
                }
            };
            imports.push(Followed { import: import.clone(), outcome });
        }
        // Two imports may lead to one module, whose diagnostics are still to be given once.
        let mut seen = FxHashSet::default();
        elsewhere
            .retain(|it| seen.insert((it.source.name().to_owned(), it.span, it.message.clone())));

        let env = &self.interpreter.env;
        let mut imported = merging::imported_names(&parsed.tree, &imports, env);
        if !imported.vocabulary.fixities.is_empty() || !imported.types.is_empty() {
            parsed = parse_again(&parsed.tree, outer, &imported);
        }
        for missing in imports.iter().filter(|it| matches!(it.outcome, Outcome::Missing)) {
            // After a failed `import Data.Map as M`, an error for `M.insert` says nothing new.
            let Import { module, alias, .. } = &missing.import;
            let qualifier = format!("{}.", alias.as_ref().unwrap_or(&module.kind));
            parsed.diagnostics.retain(|it| !source.slice(it.span).starts_with(&qualifier));
        }
        own_errors.extend(merging::check_names(&parsed.tree, &imports, &mut imported, outer, env));
        parsed.diagnostics.extend(own_errors);
        (Program { parsed, imported: Some(imported), elsewhere, is_built_in: false }, imports)
    }

    /// Loads the module of one `import` line. The error, if any, is in the importing file.
    fn follow(
        &mut self,
        import: &Import,
        importer: &Source,
    ) -> Result<(Outcome, Vec<Diagnostic>), Diagnostic> {
        let source =
            finding::find(&import.module, importer, &self.root, &self.interpreter.options)?;
        let path = identity(&source);
        if let Some(start) = self.chain.iter().position(|(open, _)| *open == path) {
            return Err(circle(&self.chain[start..], import, importer));
        }
        if let Some(finished) = self.finished.get(&path) {
            return Ok(finished.clone());
        }

        let parsed = parse_if_it_fits(&source, Signatures::NeedDefinitions, &self.interpreter.base);
        let defined = names::defined_in(&parsed.tree).into_iter().map(|(_, name)| name);
        let names = Arc::new(defined.chain(&parsed.tree.broken).cloned().collect());
        self.chain.push((path.clone(), source.name().into()));
        let finished = match self.define(parsed) {
            Ok(module) => match &module.exports {
                Ok(_) => (Outcome::Loaded(module.clone()), module.warnings.clone()),
                Err(errors) => (Outcome::Faulty(names), errors.clone()),
            },
            Err(Error(diagnostics)) => (Outcome::Faulty(names), diagnostics),
        };
        self.chain.pop();
        self.finished.insert(path, finished.clone());
        Ok(finished)
    }

    /// Checks and defines a module, unless that has been done already.
    fn define(&mut self, parsed: Parsed) -> Result<Arc<Module>, Error> {
        let prelude = self.interpreter.base.clone();
        let source = parsed.tree.source.clone();
        let path = identity(&source);
        let (program, imports) = self.link(parsed, &prelude);
        let version_of = |followed: &Followed| match &followed.outcome {
            Outcome::Loaded(module) => Some(module.version),
            Outcome::Faulty(_) | Outcome::Missing => None,
        };
        let dependencies: Option<Vec<usize>> = imports.iter().map(version_of).collect();
        let interpreter = &mut *self.interpreter;
        if let Some(dependencies) = &dependencies
            && let Some(module) = interpreter.modules.get(&path, source.text(), dependencies)
        {
            return Ok(module);
        }

        let export_list = merging::export_list(&program.parsed.tree);
        let program = Program { is_built_in: source.path().is_none(), ..program };
        let Defined { names, imported, warnings, .. } =
            interpreter.define_program(program, Some(&prelude))?;
        let exports = match export_list {
            Some(list) => {
                let scopes = [&names, &imported, &prelude];
                merging::exports(&list, &source, scopes, &imports, &interpreter.env)
            }
            None => Ok(Export::all_of(&names)),
        };
        let module = Arc::new(Module {
            source,
            version: interpreter.modules.new_version(),
            dependencies: dependencies.unwrap_or_default(),
            names,
            imported,
            exports,
            warnings,
        });
        interpreter.modules.insert(path, module.clone());
        Ok(module)
    }
}

/// Parses a text again, now that its imported operators and types are known. They can change how
/// it is read.
fn parse_again(tree: &Tree, outer: &Scope, imported: &Scope) -> Parsed {
    let mut scope = Scope { vocabulary: outer.vocabulary.clone(), ..Scope::default() };
    scope.vocabulary.extend(&imported.vocabulary);
    let has_assumptions = !tree.assumptions.is_empty();
    let signatures =
        if has_assumptions { Signatures::MayStandAlone } else { Signatures::NeedDefinitions };
    parse_if_it_fits(&tree.source, signatures, &scope)
}

/// The error for an import that leads back to the first file of `chain`.
fn circle(chain: &[(PathBuf, String)], import: &Import, importer: &Source) -> Diagnostic {
    let error =
        |message: String| Diagnostic::new(Code::Unbound, importer, import.module.span, message);
    let files: Vec<&str> = chain.iter().chain(&chain[..1]).map(|(_, name)| name.as_str()).collect();
    if chain.len() == 1 {
        let message = format!("the module {} imports itself", quote(&import.module.kind));
        return error(message).advise("delete this import, or give this file another name");
    }
    let route = format!("{} imports {}", files[0], files[1..].join(", which imports "));
    error(format!("these imports go round in a circle: {route}"))
        .advise("move what they need of one another into a module of its own")
}
