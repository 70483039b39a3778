//! Pastes that go wrong on the way.

use std::thread::sleep;
use std::time::Duration;

use nix::sys::signal::Signal;

use super::{Terminal, home};

const BRACKETS: [(&str, &str); 2] = [("", ""), ("\x1b[200~", "\x1b[201~\r")];

/// Several kilobytes of definitions, each of which the one before needs.
fn chain() -> String {
    (0..200).map(|n| format!("link{n} = link{} + 1\r", n + 1)).collect::<String>() + "link200 = 0\r"
}

#[test]
fn a_paste_that_is_not_utf8_is_refused_whole() {
    for (start, end) in BRACKETS {
        let home = home();
        let mut terminal = Terminal::open(home.path(), &[]);
        terminal.asks("kept = 7\r", "kept :: Int");
        let before = format!("{start}kept = 1\r");
        let after = format!("{}kept = 2\r{end}", chain());
        terminal.types([before.as_bytes(), b"c = '\xe9'\r", after.as_bytes()].concat());
        terminal.sees("not UTF-8");
        terminal.sees("minhs> ");
        terminal.asks("kept\r", "7 :: Int").asks("link200\r", "not in scope");
    }
}

#[test]
fn the_late_end_of_a_refused_paste_is_not_run() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types(b"\x1b[200~c = '\xe9'\r").sees("not UTF-8");
    terminal.sees("minhs> ");
    terminal.types("late = 1\r\x1b[201~").sees("     | ");
    terminal.sees("minhs> ");
    terminal.asks("late\r", "not in scope");
}

#[test]
fn a_character_may_arrive_in_pieces() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types(b"ord '\xce").sees("ord '");
    terminal.types(b"\xbb'\r").sees("955 :: Int");
}

#[test]
fn a_resize_in_a_paste_loses_nothing() {
    for (start, end) in BRACKETS {
        let home = home();
        let mut terminal = Terminal::open(home.path(), &[]);
        terminal.types(format!("{start}first = 40\rfirst +"));
        for _ in 0..5 {
            sleep(Duration::from_millis(40));
            terminal.signal(Signal::SIGWINCH);
        }
        terminal.asks(&format!(" 2\r{end}"), "42 :: Int");
    }
}

#[test]
fn the_prompt_stays_on_the_screen_when_results_go_to_a_file() {
    let home = home();
    let mut terminal = Terminal::open_by("exec $0 > results", home.path());
    terminal.asks("6 * 7\r:nope\r", "no command");
    assert_eq!(std::fs::read_to_string(home.path().join("results")).unwrap(), "42 :: Int\n");
}
