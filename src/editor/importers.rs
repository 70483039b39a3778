//! Finding the files that import a given one, so that a rename does not break them.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::interpreter::Options;
use crate::source::Source;
use crate::syntax::tree::{Directive, Name};
use crate::syntax::{Signatures, parse_program};

const EXTENSIONS: [&str; 2] = ["mhs", "hs"];

/// A program that is near the file, and the modules that it imports.
struct Neighbour {
    source: Source,
    imports: Vec<Name>,
}

/// The programs near a file that may import it, directly or through one another.
///
/// A module is known by the last part of its name, so this may find too many, but not too few.
pub fn importers(source: &Source, options: &Options) -> Vec<Source> {
    let Some(path) = source.path().filter(|path| is_capitalised(path)) else { return Vec::new() };
    let mut others = neighbours(path, options);
    let mut found = vec![source.clone()];
    let mut next = 0;
    while let Some(imported) = found.get(next).cloned() {
        let stem = imported.path().and_then(Path::file_stem).and_then(|stem| stem.to_str());
        let imports_it =
            |it: &mut Neighbour| it.imports.iter().any(|module| module.rsplit('.').next() == stem);
        found.extend(others.extract_if(.., imports_it).map(|neighbour| neighbour.source));
        next += 1;
    }
    found.split_off(1)
}

/// The open files, the programs in each folder from which a file could be imported, and all that
/// those import. `src/Geo/Area.hs` could be imported from `src/Geo` or, as `Geo.Area`, from `src`.
fn neighbours(path: &Path, options: &Options) -> Vec<Neighbour> {
    let folders: Vec<&Path> =
        path.ancestors().take_while(|it| is_capitalised(it)).filter_map(Path::parent).collect();
    let entries = folders.iter().flat_map(|folder| folder.read_dir()).flatten().flatten();
    let mut pending: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    pending.retain(|it| it.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own == *it)));
    pending.extend(options.open_files.iter().filter_map(Source::path).map(PathBuf::from));
    pending.sort();

    let mut seen = FxHashSet::from_iter([path.to_path_buf()]);
    let mut neighbours = Vec::new();
    while let Some(path) = pending.pop() {
        if seen.insert(path.clone())
            && let Some(source) = read(&path, options)
        {
            let imports = imports_of(&source);
            for module in &imports {
                let relative = PathBuf::from_iter(module.split('.'));
                for folder in &folders {
                    pending.extend(EXTENSIONS.map(|it| folder.join(&relative).with_extension(it)));
                }
            }
            neighbours.push(Neighbour { source, imports });
        }
    }
    neighbours
}

/// Whether a file or a folder could be part of a module's name.
fn is_capitalised(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().starts_with(char::is_uppercase))
}

/// The text that the editor has for a file, or else the one on disk.
fn read(path: &Path, options: &Options) -> Option<Source> {
    match options.open_files.iter().find(|open| open.path() == Some(path)) {
        Some(open) => Some(open.clone()),
        None if options.read_imports && path.is_file() => Source::read(path).ok(),
        None => None,
    }
}

fn imports_of(source: &Source) -> Vec<Name> {
    if !source.may_import() {
        return Vec::new();
    }
    let directives = parse_program(source, Signatures::MayStandAlone).tree.directives;
    let modules = directives.into_iter().filter_map(|directive| match directive.kind {
        Directive::Import(import) => Some(import.module.kind),
        _ => None,
    });
    modules.collect()
}
