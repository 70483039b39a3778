//! Ctrl-C, and the signals that end a process.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::sys::stat::Mode;
use nix::sys::termios::{LocalFlags, SetArg, tcgetattr, tcsetattr};
use nix::unistd::{Pid, mkfifo};
use rexpect::process::WaitStatus;

use super::{Terminal, home};
use crate::support::MINHS;

#[test]
fn ctrl_c_ends_a_command_by_the_signal() {
    // A shell's background job ignores the signal, and so do its children. GNU's `env` undoes that.
    let reset = ["--default-signal=INT"];
    let reset = Command::new("env")
        .args(reset)
        .arg("true")
        .output()
        .unwrap()
        .status
        .success()
        .then_some(reset[0]);
    for command in ["-", "repl"] {
        let mut minhs = Command::new("env");
        let mut child = minhs
            .args(reset)
            .args([MINHS, command])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(b"1\nletrec spin x = spin x in spin 0\n").unwrap();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::SIGINT as i32), "{command}");
    }
}

#[test]
fn ctrl_c_stops_waiting_for_a_file() {
    let home = home();
    let fifo = home.path().join("fifo");
    mkfifo(&fifo, Mode::S_IRWXU).unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.types(":load fifo\r").sees("running");
    terminal.asks("\x03", "cannot read fifo: interrupted").types(":load fifo\r");
    File::create(&fifo).unwrap().write_all(b"late = 1").unwrap();
    terminal.sees("Loaded fifo: 1 definition");
}

#[test]
fn ctrl_c_stops_a_long_load_or_view() {
    let home = home();
    // Quick to read and slow to check: each function's type is twice as deep as the last one's.
    let functions: String = (0..14).map(|n| format!("a{} x = a{n} (a{n} x); ", n + 1)).collect();
    let slow =
        format!("let a0 x = (x, x); {functions}z = 0 in [{}z]", "const z (a14 z), ".repeat(150));
    std::fs::write(home.path().join("slow.mhs"), format!("first = 1\nslow = {slow}")).unwrap();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.asks("kept = 7\r", "kept :: Int");
    for command in [":load slow".into(), format!(":explain {slow}")] {
        // The answer to `:type` shows that Ctrl-C is a signal again. It may still come before the
        // check has begun, so this tries several times.
        let stops_a_check = |_| {
            terminal
                .types(format!("\x1b[200~:type kept\r{command}\x1b[201~\r"))
                .sees("kept :: Int");
            terminal.types("\x03").sees("interrupted");
            terminal.sees("minhs> ").contains("while checking")
        };
        assert!((0..20).any(stops_a_check));
    }
    terminal.asks("first\r", "not in scope").asks("kept\r", "7 :: Int");
}

#[test]
fn ctrl_c_stops_a_huge_output() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.asks(":set full\r", "\n").types("replicate 2000 (10 ^ 2000)\r").sees("[1000");
    terminal.asks("\x03", "the rest is not shown").asks("1 + 1\r", "2 :: Int");
}

#[test]
fn keys_are_read_at_once_after_a_stop_from_outside() {
    let home = home();
    let mut terminal = Terminal::open(home.path(), &[]);
    terminal.signal(Signal::SIGSTOP);
    // This is what a shell does when its job stops.
    let mut settings = tcgetattr(terminal.device()).unwrap();
    settings.local_flags.insert(LocalFlags::ICANON | LocalFlags::ECHO);
    tcsetattr(terminal.device(), SetArg::TCSANOW, &settings).unwrap();

    terminal.signal(Signal::SIGCONT);
    terminal.sees("\x1b[?2004h");
    assert!(!tcgetattr(terminal.device()).unwrap().local_flags.contains(LocalFlags::ICANON));
    terminal.asks("6 * 7\r", "42 :: Int");
}

#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    let moments = [
        ("1 +", "1 +"),
        ("\x1b[200~half a paste", ""),
        ("letrec spin x = spin x in spin 0\r", "running"),
    ];
    for signal in [Signal::SIGTERM, Signal::SIGHUP] {
        for (keys, echo) in moments {
            let home = home();
            let mut terminal = Terminal::open(home.path(), &[]);
            let mut seen = terminal.types(keys).sees(echo);
            terminal.signal(signal);
            seen += &terminal.0.exp_eof().unwrap();
            assert!(seen.rfind("\x1b[?2004l") > seen.rfind("\x1b[?2004h"), "{signal} {seen:?}");
            let modes = tcgetattr(terminal.device()).unwrap().local_flags;
            assert!(modes.contains(LocalFlags::ICANON | LocalFlags::ISIG), "{signal} {keys:?}");
            let ending = terminal.0.process().wait();
            assert!(matches!(ending, Ok(WaitStatus::Signaled(_, by, _)) if by == signal));
        }
    }
}
