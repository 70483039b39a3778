//! `minhs fix`, and what it must keep of the files that it changes.

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::support::{Ending, minhs};

const FAULTY: &str = "-- naïve\nsize xs = lenght xs\nmain = (size \"é\", revrese \"€\")\n";
const FIXED: &str = "-- naïve\nsize xs = length xs\nmain = (size \"é\", reverse \"€\")\n";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, bytes) in files {
            fs::write(folder.path(name), bytes).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs a command, such as `fix --dry-run`, on some of the files.
    fn run(&self, command: &str, names: &[&str]) -> Ending {
        let paths: Vec<String> =
            names.iter().map(|it| self.path(it).display().to_string()).collect();
        let arguments: Vec<&str> = command.split(' ').chain(paths.iter().map(|it| &**it)).collect();
        minhs(&arguments, "")
    }
}

#[test]
fn it_says_what_it_changed_and_ends_as_check_would() {
    let folder = Folder::with(&[("a.mhs", format!("{FAULTY}left = 1 + True\n").as_bytes())]);
    let ending = folder.run("fix", &["a.mhs"]);
    assert_eq!(folder.read("a.mhs"), format!("{FIXED}left = 1 + True\n"));
    let changes: Vec<&str> = ending.out.lines().collect();
    assert!(changes[0].contains("a.mhs:2: ") && changes[1].contains("a.mhs:3: "), "{changes:?}");

    let checked = folder.run("check", &["a.mhs"]);
    assert_eq!((ending.status, ending.err), (1, checked.err));
}

#[test]
fn a_new_line_is_listed_by_its_own_number() {
    let folder = Folder::with(&[("a.mhs", b"size = lenght\nmain = 'a' < 'b'\n")]);
    let ending = folder.run("fix", &["a.mhs"]);
    let changes: Vec<&str> = ending.out.lines().collect();
    assert!(changes[0].ends_with("a.mhs:1: add `import Compare`"), "{changes:?}");
    assert!(changes[1].contains("a.mhs:2: write `length`"), "{changes:?}");
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let ways: [fn(&str) -> Vec<u8>; 9] = [
        |text| text.trim_end().into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replacen('\n', "\r\n", 2).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|c| if c == '€' { 0x80 } else { c as u8 }).collect(),
        |text| [b"-- caf\xe9\n", text.as_bytes()].concat(),
    ];
    for saved in ways {
        let folder = Folder::with(&[("a.mhs", &saved(FAULTY))]);
        let ending = folder.run("fix", &["a.mhs"]);
        assert_eq!(ending.status, 0, "{}", ending.err);
        assert_eq!(fs::read(folder.path("a.mhs")).unwrap(), saved(FIXED));
    }
}

#[test]
fn a_dry_run_prints_a_diff_and_changes_nothing() {
    let folder = Folder::with(&[("a.mhs", FAULTY.as_bytes())]);
    let ending = folder.run("fix --dry-run", &["a.mhs"]);
    assert!(ending.out.contains("\n -- naïve\n-size xs = lenght xs\n"), "{}", ending.out);
    assert!(ending.out.contains("\n+size xs = length xs\n"), "{}", ending.out);
    assert_eq!((ending.status, folder.read("a.mhs")), (0, FAULTY.into()));
}

#[test]
fn standard_input_is_fixed_onto_standard_output() {
    assert_eq!(minhs(&["fix", "-"], FAULTY).out, FIXED);
    assert_eq!(minhs(&["fix", "-"], FIXED).out, FIXED);
}

#[test]
fn only_the_named_files_change_in_whatever_order_they_come() {
    let lib = "size xs = lenght xs\n";
    let main = "import Lib\nmain = size (revrese [1])\n";
    let folder = Folder::with(&[("Lib.mhs", lib.as_bytes()), ("main.mhs", main.as_bytes())]);
    assert_eq!(folder.run("check", &["main.mhs", "Lib.mhs"]).err.matches("`lenght` is").count(), 1);
    assert_eq!(folder.run("fix --dry-run", &["main.mhs", "Lib.mhs"]).status, 0);
    assert_eq!((folder.run("fix", &["main.mhs"]).status, folder.read("Lib.mhs")), (1, lib.into()));
    assert_eq!(folder.run("fix", &["main.mhs", "Lib.mhs", "Lib.mhs"]).status, 0);
    assert_eq!(folder.run("run", &["main.mhs"]).out, "1\n");
}

#[cfg(unix)]
#[test]
fn a_link_and_a_mode_are_kept_and_a_read_only_file_is_refused() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("a.mhs", FAULTY.as_bytes())]);
    let set_mode =
        |mode| fs::set_permissions(folder.path("a.mhs"), PermissionsExt::from_mode(mode));
    symlink("a.mhs", folder.path("link.mhs")).unwrap();

    set_mode(0o444).unwrap();
    let ending = folder.run("fix", &["link.mhs"]);
    assert!(ending.err.contains("read-only") && ending.out.is_empty(), "{}", ending.err);
    assert_eq!((ending.status, folder.read("a.mhs")), (2, FAULTY.into()));

    set_mode(0o751).unwrap();
    assert_eq!((folder.run("fix", &["link.mhs"]).status, folder.read("a.mhs")), (0, FIXED.into()));
    assert!(folder.path("link.mhs").is_symlink());
    assert_eq!(folder.path("a.mhs").metadata().unwrap().permissions().mode() & 0o777, 0o751);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_old_file_and_no_other() {
    let text = FAULTY.to_string() + &"-- padding\n".repeat(500);
    let folder = Folder::with(&[("a.mhs", text.as_bytes())]);
    let output = std::process::Command::new("sh")
        .args(["-c", "ulimit -f 1; exec \"$0\" fix a.mhs", crate::support::MINHS])
        .current_dir(folder.0.path())
        .output()
        .unwrap();
    assert!(output.stderr.starts_with(b"error: cannot change a.mhs"), "{output:?}");
    assert_eq!((output.status.code(), folder.read("a.mhs")), (Some(2), text));
    assert_eq!(fs::read_dir(folder.0.path()).unwrap().count(), 1);
}
