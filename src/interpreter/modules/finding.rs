//! Finding the text of an imported module, and saying why if there is none.

use std::path::{Path, PathBuf};

use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::interpreter::options::Options;
use crate::source::Source;
use crate::syntax::COVERED_MODULES;
use crate::syntax::tree::{Name, Node};

/// The name of the built-in module.
pub const COMPARE: &str = "Compare";

/// The extensions that a module's file may have, in the order that they are tried.
const EXTENSIONS: [&str; 2] = ["mhs", "hs"];

/// How the names of the modules in Haskell's libraries start.
const HASKELL_LIBRARIES: [&str; 7] =
    ["Control", "Data", "Debug", "Numeric", "System", "Test", "Text"];

/// The text of the built-in module.
pub fn compare() -> Source {
    Source::new("Compare.mhs", include_str!("Compare.mhs"))
}

/// What identifies a file, however its path was written.
pub fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().or_else(|_| std::path::absolute(path)).unwrap_or_else(|_| path.into())
}

/// The folder of a source. A text that is not a file counts as being in the current folder.
pub fn folder_of(source: &Source) -> &Path {
    source.path().and_then(Path::parent).unwrap_or(Path::new(""))
}

/// The text of the module that `importer` names. It is looked for beside the importer, and then
/// in `root`, the folder of the main program: so `Geo/Area.hs` can import `Geo.Shapes`.
pub fn find(
    module: &Node<Name>,
    importer: &Source,
    root: &Path,
    options: &Options,
) -> Result<Source, Diagnostic> {
    let relative = PathBuf::from_iter(module.kind.split('.'));
    let folders = if options.read_imports { &[folder_of(importer), root][..] } else { &[] };
    for folder in folders {
        for extension in EXTENSIONS {
            let path = folder.join(&relative).with_extension(extension);
            let wanted = canonical(&path);
            let is_wanted = |open: &&Source| open.path().is_some_and(|it| canonical(it) == wanted);
            if let Some(open) = options.open_files.iter().find(is_wanted) {
                return Ok(open.clone());
            }
            if path.is_file() {
                return Source::read(&path).map_err(|why| {
                    let message = format!("cannot read {}: {why}", path.display());
                    Diagnostic::new(Code::Unbound, importer, module.span, message)
                });
            }
        }
    }
    if module.kind == COMPARE { Ok(compare()) } else { Err(missing(module, importer, options)) }
}

/// The error for a module that is nowhere.
fn missing(module: &Node<Name>, importer: &Source, options: &Options) -> Diagnostic {
    let name = module.kind.as_str();
    let error = |message: String| Diagnostic::new(Code::Unbound, importer, module.span, message);
    let built_in = || COVERED_MODULES.into_iter().chain([COMPARE]);
    let misspelt = nearest(name, built_in()).map(|near| format!("did you mean `{near}`?"));

    let is_haskells = name.split('.').next().is_some_and(|it| HASKELL_LIBRARIES.contains(&it));
    if is_haskells || !options.read_imports {
        let advice = match name {
            "Data.Map" | "Data.Map.Strict" => "use a list of pairs, with `lookup`".into(),
            "Data.Set" => "use a list, with `elem`, `nub`, `union` and `intersect`".into(),
            _ if let Some(advice) = misspelt => advice,
            _ if is_haskells => {
                format!("the built-in modules are {}", Vec::from_iter(built_in()).join(", "))
            }
            _ => "no file can be read here, so copy its definitions into this program".into(),
        };
        return error(format!("MinHS has no module {}", quote(name))).advise(advice);
    }

    let file = name.replace('.', "/");
    let place = if importer.path().is_some() { "beside this file" } else { "in this folder" };
    let message = format!(
        "the module {} is missing: there is no {file}.mhs or {file}.hs {place}",
        quote(name)
    );
    let similar = similar_file(&folder_of(importer).join(&file))
        .map(|near| format!("there is a file {near}; the two names must match, capitals too"));
    error(message).maybe_advise(similar.or(misspelt))
}

/// The name of a program's file that is nearly the one wanted, as `parser.hs` is for `Parser`.
fn similar_file(wanted: &Path) -> Option<String> {
    let folder = Path::new(".").join(wanted.parent()?);
    let paths = folder.read_dir().ok()?.filter_map(|entry| Some(entry.ok()?.path()));
    let is_program = |path: &PathBuf| {
        path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|it| extension == *it))
    };
    let mut programs: Vec<PathBuf> = paths.filter(is_program).collect();
    programs.sort();
    let stems = programs.iter().filter_map(|path| path.file_stem()?.to_str());
    let near = nearest(wanted.file_name()?.to_str()?, stems)?;
    let file = programs.iter().find(|path| path.file_stem().is_some_and(|stem| stem == near))?;
    Some(file.file_name()?.to_string_lossy().into_owned())
}
