//! The history file.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};

use nix::sys::stat::Mode;

use super::{Terminal, home};

const UP: &str = "\x1b[A";

/// Where the REPL will look, in a folder that exists.
fn path_in(home: &Path) -> PathBuf {
    fs::create_dir_all(home.join("deep")).unwrap();
    home.join("deep/history")
}

fn numbers(range: std::ops::Range<u32>) -> String {
    range.fold("#V2\n".into(), |text, number| text + &format!("{number}\n"))
}

#[test]
fn history_survives_a_crash_and_a_second_repl() {
    let home = home();
    let (mut first, mut second) =
        (Terminal::open(home.path(), &[]), Terminal::open(home.path(), &[]));
    first.asks("1 + 1\r", "2 :: Int");
    second.continues("2 +\r").asks("2\r", "4 :: Int");
    first.asks("3 + 3\r", "6 :: Int");
    // Dropping them kills them.
    drop((first, second));
    assert_eq!(
        std::fs::read_to_string(home.path().join("deep/history")).unwrap(),
        "#V2\n1 + 1\n2 +\\n2\n3 + 3\n"
    );
    Terminal::open(home.path(), &[]).asks("\x1b[A\r", "6 :: Int");
}

#[test]
fn history_that_cannot_be_written_is_only_a_note() {
    let home = home();
    std::fs::write(home.path().join("deep"), "a file, where a folder should be").unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types("1 + 1\r").sees("history is not being saved");
    terminal.asks("", "2 :: Int").asks("\x1b[A\r", "2 :: Int");
}

#[test]
fn a_damaged_history_is_added_to_and_recalled() {
    let rows: [(&[u8], &[u8]); 6] = [
        (b"#V2\n'\xe9'\n5\n", b"7\n"),
        (b"#V2\n5", b"\n7\n"),
        (b"#V2\r\n5\r\n", b"7\n"),
        (b"\xef\xbb\xbf#V2\n5\n\n", b"7\n"),
        (b"#V2\n(\\\\n -> n)\\n  5\n", b"7\n"),
        (b"#V2\n(\\x -> x) 5\n", b"7\n"),
    ];
    for (before, added) in rows {
        let home = home();
        let path = path_in(home.path());
        fs::write(&path, before).unwrap();
        let mut terminal = Terminal::open(home.path(), &[]);
        terminal.asks("7\r", "7 :: Int");
        assert_eq!(fs::read(&path).unwrap(), [before, added].concat());
        terminal.asks(&format!("{UP}{UP}\r"), "5 :: Int");
    }
}

#[test]
fn a_new_history_is_private_and_half_a_header_is_finished() {
    let home = home();
    let path = path_in(home.path());
    Terminal::open(home.path(), &[]).asks("1\r", "1 :: Int");
    assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o600);
    fs::write(&path, "#V").unwrap();
    Terminal::open(home.path(), &[]).asks("2\r", "2 :: Int");
    assert_eq!(fs::read_to_string(&path).unwrap(), "#V2\n2\n");
}

#[test]
fn a_full_history_is_replaced_whole_and_keeps_its_mode_and_link() {
    let home = home();
    let (link, target) = (path_in(home.path()), home.path().join("target"));
    fs::write(&target, numbers(0..10_000)).unwrap();
    fs::set_permissions(&target, Permissions::from_mode(0o664)).unwrap();
    symlink("../target", &link).unwrap();
    let old = File::open(&target).unwrap();
    let (mut first, mut second) =
        (Terminal::open(home.path(), &[]), Terminal::open(home.path(), &[]));
    first.asks("10000\r", ":: Int");
    second.asks("10001\r", ":: Int");
    first.asks("10002\r", ":: Int");
    assert!(fs::read_to_string(&target).unwrap() == numbers(3..10_003));
    assert!(
        std::io::read_to_string(old).unwrap() == numbers(0..10_001),
        "the old file was rewritten in place"
    );
    assert!(link.is_symlink());
    assert_eq!(target.metadata().unwrap().mode() & 0o777, 0o664);
    assert_eq!(fs::read_dir(home.path()).unwrap().count(), 2);
}

#[test]
fn a_full_disk_loses_nothing_and_saving_resumes() {
    let home = home();
    let (path, full) = (path_in(home.path()), numbers(0..10_000));
    fs::write(&path, &full).unwrap();
    let mut terminal = Terminal::open_by("ulimit -f 8; exec $0", home.path());
    terminal.asks("1 + 1\r", "history is not being saved");
    assert!(fs::read_to_string(&path).unwrap() == full);
    fs::write(&path, "#V2\n").unwrap();
    terminal.asks("2 + 2\r", "4 :: Int");
    assert_eq!(fs::read_to_string(&path).unwrap(), "#V2\n1 + 1\n2 + 2\n");
}

#[test]
fn a_held_lock_stops_neither_the_prompt_nor_the_saving() {
    let home = home();
    let path = path_in(home.path());
    fs::write(&path, "#V2\n5\n").unwrap();
    let holder = File::open(&path).unwrap();
    holder.lock().unwrap();
    Terminal::open(home.path(), &[]).asks(&format!("{UP} + 1\r"), "6 :: Int");
    assert_eq!(fs::read_to_string(&path).unwrap(), "#V2\n5\n5 + 1\n");
}

#[test]
fn what_is_not_a_history_is_left_alone() {
    let home = home();
    let [essay, fifo, folder] = ["essay", "fifo", "folder"].map(|name| home.path().join(name));
    fs::write(&essay, "My essay\n").unwrap();
    nix::unistd::mkfifo(&fifo, Mode::S_IRWXU).unwrap();
    fs::create_dir(&folder).unwrap();
    for (path, why) in [
        (&essay, "not a history file"),
        (&fifo, "not a regular file"),
        (&folder, "not a regular file"),
    ] {
        Terminal::open(home.path(), &[("MINHS_HISTORY", path.to_str().unwrap())]).asks("1\r", why);
    }
    assert_eq!(fs::read_to_string(essay).unwrap(), "My essay\n");
    assert!(fifo.metadata().unwrap().file_type().is_fifo() && folder.is_dir());
}
