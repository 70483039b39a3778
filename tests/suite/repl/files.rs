//! Files that change on disk while the REPL runs.

use std::io::{BufRead, BufReader, PipeReader, Write};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use crate::support::MINHS;

/// A REPL in a folder of its own, which is given one entry at a time.
struct Session {
    folder: TempDir,
    repl: Child,
    output: BufReader<PipeReader>,
}

impl Session {
    fn new() -> Session {
        let folder = TempDir::new().unwrap();
        let (output, writer) = std::io::pipe().unwrap();
        let mut command = Command::new(MINHS);
        command.current_dir(folder.path()).stdin(Stdio::piped());
        let repl = command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap();
        Session { folder, repl, output: BufReader::new(output) }
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.folder.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }

    /// All that an entry prints. The error of an unknown command after it marks the end.
    fn enter(&mut self, entry: &str) -> String {
        writeln!(self.repl.stdin.as_mut().unwrap(), "{entry}\n:zzz").unwrap();
        let lines = (&mut self.output).lines().map(Result::unwrap);
        lines.take_while(|line| !line.contains(":zzz")).collect::<Vec<_>>().join("\n")
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.repl.wait();
    }
}

#[test]
fn reload_notices_a_change_in_an_imported_file() {
    let mut session = Session::new();
    session.write("Base.mhs", "k = 1");
    session.write("Lib.mhs", "import Base\nnext = k + 1");
    session.write("main.mhs", "import Lib\nmain = next");
    session.enter(":load main");
    assert_eq!(session.enter(":reload"), "No file has changed.");

    session.write("Base.mhs", "k = 10");
    assert_eq!(session.enter(":reload\nmain"), "Loaded main.mhs: 1 definition.\n11 :: Int");
    session.write("Base.mhs", "k = not 1");
    assert!(session.enter(":reload").contains("Base.mhs:1:"));
    assert_eq!(session.enter("main"), "11 :: Int");
}

#[test]
fn fix_after_a_failed_load_saves_the_file_and_loads_it() {
    let mut session = Session::new();
    // What was typed is not in scope in a file, so it cannot hide the mistake.
    session.enter("lenght = 0");
    session.write("a.mhs", "main = lenght \"ab\"\r\n");
    assert!(session.enter(":load a").contains("error[unbound]"));
    assert!(session.enter(":fix").starts_with("a.mhs:1: "));
    assert_eq!(session.read("a.mhs"), "main = length \"ab\"\r\n");
    assert_eq!(session.enter("main"), "2 :: Int");

    session.write("a.mhs", "main = 1 + True");
    session.enter(":reload");
    assert!(session.enter(":fix").starts_with("error: there is no"));
}
