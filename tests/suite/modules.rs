//! Programs of several files.

use std::path::Path;
use std::process::Command;

use minhs::{Interpreter, Options, Source};
use tempfile::TempDir;

use crate::support::{MINHS, assert_table, run, transcript};

/// The modules that the programs below can import.
const LIBRARY: [(&str, &str); 18] = [
    (
        "Stack.mhs",
        "data Stack a = Empty | Push a (Stack a)\ntop (Push x _) = x\ntop Empty = undefined",
    ),
    ("Vector.hs", "infixl 7 <.>\ntype Vector = (Int, Int)\n(a, b) <.> (c, d) = a * c + b * d"),
    ("Maker.mhs", "import Stack\none = Push 1 Empty"),
    ("Taker.mhs", "module Taker (taken, module Stack) where\nimport Stack\ntaken s = top s + 1"),
    (
        "Queue.mhs",
        "module Queue (Queue, empty) where\ndata Queue = Queue [Int]\n\
         empty = Queue secret\nsecret = []",
    ),
    ("Other.mhs", "top = 0\nlookup = 7"),
    ("Script.mhs", "main = error \"run\"\nanswer = 42\n1 / 0"),
    ("Deep/Down.mhs", "import Deep.Beside\nimport Near\ndown = beside + near"),
    ("Deep/Beside.mhs", "beside = 1"),
    ("Deep/Near.mhs", "near = 2"),
    ("Faulty.mhs", "wrong = 1 + True\nwords = 3"),
    ("UsesFaulty.mhs", "import Faulty\nright = wrong"),
    ("Unreadable.mhs", "broken = (1 +"),
    ("Hen.mhs", "import Egg\nhen = egg"),
    ("Egg.mhs", "import Hen\negg = hen"),
    ("Boastful.mhs", "module Boastful (real, imagined) where\nreal = 1"),
    ("Partial.mhs", "first (x : _) = x"),
    ("lexer.mhs", "token = 1"),
];

fn library() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("Deep")).unwrap();
    for (name, text) in LIBRARY {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Loads `Main.mhs` with this text. Returns the value of `main`, or each error's file and message.
fn outcome(folder: &Path, text: &str) -> String {
    let mut options = Options::default();
    options.read_imports = true;
    let mut minhs = Interpreter::with_options(options);
    std::fs::write(folder.join("Main.mhs"), text).unwrap();
    let source = Source::read(folder.join("Main.mhs")).unwrap();
    let checked = minhs.check(&source);
    let report = minhs.load(&source);
    assert_eq!(checked.diagnostics().len(), report.diagnostics().len(), "{text}");
    if report.is_ok() {
        return minhs.eval("main").unwrap();
    }
    let errors = report.diagnostics().iter().filter(|it| it.is_error()).map(|error| {
        let said = if error.code() == "unbound" || error.code() == "duplicate" {
            error.message()
        } else {
            error.code()
        };
        format!("{}: {said}", error.source().name())
    });
    errors.collect::<Vec<_>>().join("; ").replace(&format!("{}/", folder.display()), "")
}

#[test]
fn an_import_brings_values_types_constructors_and_fixities() {
    let folder = library();
    let rows = [
        ("import Stack\nmain = top (Push 'a' Empty :: Stack Char)", "'a'"),
        ("import Vector\nmain = 1 + (1, 2) <.> ((3, 4) :: Vector)", "12"),
        ("import Maker\nimport Taker\nmain = taken one", "2"),
        ("import Stack\nimport Taker\nmain = top (Push 1 Empty)", "1"),
        ("import Taker (top, Stack(..))\nmain = top (Push 1 Empty)", "1"),
        ("import Script\nmain = answer", "42"),
        ("import Deep.Down\nmain = down", "3"),
        ("import Other\nmain = lookup", "7"),
        ("import Other hiding (lookup)\nmain = lookup 1 [(1, top)]", "Just 0"),
        ("import Stack\nimport Other\nmain = Empty", "Empty"),
        ("import Stack\nimport Other\ntop = 5\nmain = top", "5"),
        ("import Stack hiding (top)\nimport Other\nmain = top", "0"),
        ("import Vector\na <.> b = a - b\nmain = 2 * 5 <.> 1", "9"),
        ("import Partial\nmain = first [3]", "3"),
        ("import Data.Ord (nothing)\nmain = 1", "1"),
    ];
    assert_table(&rows, |text| outcome(folder.path(), text));
}

#[test]
fn a_fault_of_an_import_is_reported_once_where_it_is() {
    let folder = library();
    let rows = [
        (
            "import Absent\nmain = parse (lookup 1) Token :: Tree",
            "Main.mhs: the module `Absent` is missing: \
             there is no Absent.mhs or Absent.hs beside this file",
        ),
        (
            "import qualified Data.Map as M\nmain = M.empty",
            "Main.mhs: MinHS has no module `Data.Map`",
        ),
        ("import Faulty\nimport UsesFaulty\nmain = wrong + right + words", "Faulty.mhs: mismatch"),
        ("import Faulty\nmain = not 1", "Faulty.mhs: mismatch; Main.mhs: mismatch"),
        ("import Unreadable\nmain = broken", "Unreadable.mhs: syntax"),
        (
            "import Hen\nmain = hen",
            "Egg.mhs: these imports go round in a circle: \
             Hen.mhs imports Egg.mhs, which imports Hen.mhs",
        ),
        ("import Main\nmain = 1", "Main.mhs: the module `Main` imports itself"),
        (
            "import Boastful\nmain = real",
            "Boastful.mhs: `imagined` is exported, but is not defined",
        ),
        ("import Stack (pop)\nmain = pop", "Main.mhs: `Stack` does not export `pop`"),
        (
            "import Queue\nmain = secret",
            "Main.mhs: `secret` is not in scope: `Queue` defines it, but does not export it",
        ),
        (
            "import Queue\nmain = Queue [] :: Queue",
            "Main.mhs: the constructor `Queue` is not in scope: \
             `Queue` defines it, but does not export it",
        ),
        (
            "import Stack (Stack(Empty))\nf (Push x _) = Empty",
            "Main.mhs: the constructor `Push` is not in scope: \
             the import of `Stack` does not list it",
        ),
        (
            "import Stack hiding (Empty)\nmain = Empty",
            "Main.mhs: the constructor `Empty` is not in scope: the import of `Stack` hides it",
        ),
        ("import Maker\nf :: Stack Int\nf = one", "Main.mhs: there is no type called `Stack`"),
        (
            "import Stack\nimport Other\nmain = top + top",
            "Main.mhs: `top` is ambiguous: `Stack` and `Other` each export one",
        ),
        ("import Stack\nmain = Stack.top", "Main.mhs: syntax"),
    ];
    assert_table(&rows, |text| outcome(folder.path(), text));
}

#[test]
fn the_library_reads_no_file_unless_it_is_asked_to() {
    let folder = library();
    std::fs::write(folder.path().join("Main.mhs"), "import Script\nmain = answer").unwrap();
    let report = Interpreter::new().check(&Source::read(folder.path().join("Main.mhs")).unwrap());
    let messages: Vec<_> = report.diagnostics().iter().map(|it| it.message()).collect();
    assert_eq!(messages, ["MinHS has no module `Script`"]);
}

#[test]
fn compare_makes_the_comparisons_take_any_type() {
    let rows = [
        (
            "(\"ab\" == \"ab\", [1] /= [1], 'a' < 'b', Just 1 <= Nothing)",
            "(True, (False, (True, False)))",
        ),
        ("(True > False, (1, 'a') >= (1, 'b'), 1 + 1 == 2)", "(True, (False, True))"),
        ("(min \"b\" \"a\", max 'a' 'b')", "(\"a\", 'b')"),
        ("(minimum [\"b\", \"a\", \"c\"], maximum \"acb\")", "(\"a\", 'c')"),
        ("maximum [1 .. 100000]", "100000"),
        ("maximum \"\"", "runtime"),
        ("not == not", "runtime"),
        ("1 == 'a'", "mismatch"),
    ];
    assert_table(&rows, |value| run(&format!("import Compare\nmain = {value}")));
}

#[test]
fn a_file_that_is_loaded_and_also_imported_has_one_set_of_types() {
    let folder = library();
    let mut command = Command::new(MINHS);
    command.current_dir(folder.path());
    let entries = ":load Maker\n:load Stack\ntop one\nimport Taker\ntaken one\nimport Lexer\n";
    let said = transcript(command, entries);
    assert!(said.contains("\n1 :: Int\n2 :: Int\n"), "{said}");
    assert!(cfg!(not(target_os = "linux")) || said.contains("there is a file lexer.mhs"), "{said}");
}

#[test]
fn a_module_is_defined_again_when_one_that_it_imports_has_changed() {
    let folder = library();
    let mut options = Options::default();
    options.read_imports = true;
    let mut minhs = Interpreter::with_options(options);
    let main = folder.path().join("Main.mhs");
    std::fs::write(&main, "import Deep.Down\nmain = down").unwrap();
    // Enough rounds for the versions that have been replaced to be freed.
    for near in 0..40 {
        let text = format!("near = {near}\nunused = {:?}", vec![0; 2000]);
        std::fs::write(folder.path().join("Deep/Near.mhs"), text).unwrap();
        assert!(minhs.load(&Source::read(&main).unwrap()).is_ok());
        assert_eq!(minhs.eval("main").unwrap(), (near + 1).to_string());
    }
}
