//! The REPL on a pseudo-terminal.

mod history;
mod pastes;
mod signals;

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use nix::sys::signal::Signal;
use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::support::MINHS;

struct Terminal(PtySession);

impl Terminal {
    /// A REPL that runs in `home` and keeps its history there.
    fn open(home: &Path, variables: &[(&str, &str)]) -> Terminal {
        Terminal::run(Command::new(MINHS), home, variables)
    }

    /// The same for a shell script that starts the REPL as `$0`.
    fn open_by(script: &str, home: &Path) -> Terminal {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, MINHS]);
        Terminal::run(shell, home, &[])
    }

    fn run(mut command: Command, home: &Path, variables: &[(&str, &str)]) -> Terminal {
        command
            .current_dir(home)
            .env("TERM", "xterm")
            .env("NO_COLOR", "1")
            .env("MINHS_HISTORY", home.join("deep/history"));
        command.envs(variables.iter().copied());
        let mut terminal =
            Terminal(spawn_with_options(command, Options::new().timeout_ms(Some(60_000))).unwrap());
        terminal.sees("minhs> ");
        terminal
    }

    fn device(&self) -> File {
        self.0.process().get_file_handle().unwrap()
    }

    fn types(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        self.device().write_all(keys.as_ref()).unwrap();
        self
    }

    fn signal(&mut self, signal: Signal) {
        self.0.process_mut().signal(signal).unwrap();
    }

    /// Waits for some text, and returns what came before it.
    fn sees(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Types keys, waits for an answer, and then for the next prompt.
    fn asks(&mut self, keys: &str, answer: &str) -> &mut Self {
        self.types(keys).sees(answer);
        self.sees("minhs> ");
        self
    }

    /// Types a line that must not end the entry. First the look for a paste is erased.
    fn continues(&mut self, line: &str) -> &mut Self {
        self.types(line).sees("\x1b[J");
        self.sees("     | ");
        self
    }
}

fn home() -> tempfile::TempDir {
    tempfile::tempdir().unwrap()
}

#[test]
fn ctrl_c_stops_an_evaluation_or_drops_a_line_and_ctrl_d_leaves() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.asks("kept = 7\r", "kept :: Int").asks("spin x = spin x\r", "spin ::");
    terminal.types("spin 0\r").sees("running");
    terminal.asks("\x03", "interrupted in `spin`");
    terminal.continues("kept = (\r").types("\x03").sees("minhs> ");
    terminal.asks("kept\r", "7 :: Int");
    terminal.types("\x04").0.exp_eof().unwrap();
}

#[test]
fn unfinished_input_continues_and_there_is_a_way_out() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.continues("1 +\r").asks("2\r", "3 :: Int");
    terminal
        .continues("f n = case n of\r")
        .continues("  0 -> 10\r")
        .continues("  _ -> 20\r")
        .asks("\r", "f :: Int -> Int");
    terminal
        .continues("g n | n > 0 = 1\r")
        .continues("  | otherwise = 2\r")
        .asks("\r", "g :: Int -> Int");
    terminal.asks("case 1 of 0 -> 0; _ -> f 1\r", "20 :: Int");
    terminal.continues("[1,\r").asks("\r", "error[syntax]");
    terminal.asks("(1 + ]\r", "error[syntax]");
    terminal
        .asks("h x = p + q\r", "error[unbound]")
        .continues("  where p = x\r")
        .continues("        q = 2\r")
        .asks("\r", "h :: Int -> Int");
    terminal
        .asks("k = 30\r", "k :: Int")
        .asks("let k = 1\r", "k :: Int")
        .asks("in h k\r", "3 :: Int")
        .asks("k\r", "30 :: Int");
    terminal
        .continues("let\r")
        .continues("  m = 4\r")
        .continues("  n = 5\r")
        .asks("in m * n\r", "20 :: Int");
    terminal.asks("a = b\x1b\rb = 5\r", "b :: Int");
}

#[test]
fn a_paste_means_what_it_would_in_a_file() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    let paste = |answer: u32| format!("a = f 1\r\rf x = x\r\t+ b\rb = {answer}\ra * 1000\r");
    terminal.asks(&paste(1), "2000 :: Int");
    terminal.asks(&format!("\x1b[200~{}\x1b[201~\r", paste(2)), "3000 :: Int");
    terminal.asks("n = 1\rn = n0\rn = 4\r:type n\rn * 1000\r", "4000 :: Int");
    let long: String = (0..60).map(|n| format!("chain{n} = chain{} + 1\r", n + 1)).collect();
    terminal.asks(&format!("{long}chain60 = 0\rchain0\r"), "60 :: Int");
}

#[test]
fn tab_completes_commands_names_and_paths() {
    let home = home();
    std::fs::write(home.path().join("week one.mhs"), "answer = 42").unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.asks(":lo\twe\t\r", "Loaded week one.mhs").asks("repli\t 2 answ\t\r", "[42, 42]");
}

#[test]
fn reloading_is_all_or_nothing() {
    let home = home();
    let write = |text| std::fs::write(home.path().join("a.mhs"), text).unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    write("old = not 1");
    terminal.asks(":load a.mhs\r", "error[mismatch]");
    write("old = 1\nboth = 2");
    terminal.asks(":r\r", "Loaded").asks("mine = old + 10\r", "mine :: Int");
    terminal
        .asks("both = 20\r", "both ::")
        .asks(":r\r", "No file has changed")
        .asks("both\r", "20 :: Int")
        .asks(":l a\r", "Loaded");
    write("both = (");
    terminal.asks(":r\r", "error[syntax]").asks("old + both\r", "3 :: Int");
    write("both = 5");
    terminal
        .asks(":r\r", "Loaded")
        .asks("old\r", "`old` is not in scope")
        .asks("mine + both\r", "16 :: Int");
}

#[test]
fn huge_output_is_cut_short_until_asked_for() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal
        .asks("Just [1 .. 500]\r", "cut short")
        .asks(":set full\r", "\n")
        .asks("it\r", "499, 500]");
    terminal.asks(":set time\r", "\n").asks("0\r", "took");
}

#[test]
fn input_is_coloured_as_it_is_typed() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[("NO_COLOR", "")]);
    terminal
        .types("if (1)")
        .sees("\x1b[1m\x1b[35mif\x1b[0m \x1b[1m\x1b[7m(\x1b[0m\x1b[33m1\x1b[0m\x1b[1m\x1b[7m)");
}

#[test]
fn a_dumb_terminal_gets_no_escapes() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[("TERM", "dumb"), ("NO_COLOR", "")]);
    let mut seen = terminal.types("not (\n").sees("     | ");
    seen += &terminal.types("1)\n").sees("minhs> ");
    assert!(seen.contains("error[mismatch]") && !seen.contains('\x1b'), "{seen}");
}

#[test]
fn a_headline_is_broken_between_words() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open_by("stty cols 50 rows 24; exec \"$0\"", home.path());
    terminal.types("1 + length\r").sees("error[");
    let headline = terminal.sees("<input 1>");
    assert!(headline.contains("is\r\n  `[a] -> Int`, but"), "{headline}");
}

#[test]
fn guards_are_spoken_of_only_for_what_looks_like_a_head() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types("unheard 1\r").sees("not defined here");
    assert!(!terminal.sees("minhs> ").contains("guards"));
    terminal.asks("unheard n\r", "by guards");
}
