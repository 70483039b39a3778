//! Times the `minhs` binary, beside OCaml's bytecode tools if they are installed. Run it with
//! `cargo bench --bench speed`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use tempfile::TempDir;

const MINHS: &str = env!("CARGO_BIN_EXE_minhs");
const RUNS: usize = 7;

fn main() {
    let bench = Bench {
        has_ocaml: Command::new("ocamlc").arg("-version").output().is_ok(),
        scratch: tempfile::tempdir().expect("there is a temporary folder"),
    };
    let beside =
        if bench.has_ocaml { "       OCaml  ratio" } else { "  (install OCaml to compare)" };
    println!("{:<34}{:>12}{beside}", "", "minhs");
    bench.evaluation();
    bench.checking();
    bench.start_up();
    bench.blame();
}

struct Bench {
    has_ocaml: bool,
    scratch: TempDir,
}

impl Bench {
    /// Writes a temporary file, and returns its path.
    fn save(&self, name: &str, text: &str) -> String {
        let path = self.scratch.path().join(name);
        std::fs::write(&path, text).expect("the temporary folder is writable");
        path.display().to_string()
    }

    /// Runs each program of `benches/programs`, and the OCaml program of the same name.
    fn evaluation(&self) {
        let mut ratios = Vec::new();
        for program in programs() {
            let ours = fastest(MINHS, &[&program.display().to_string()], RUNS).succeeded();
            let theirs = self.has_ocaml.then(|| {
                let text = std::fs::read_to_string(program.with_extension("ml"));
                let source = self.save("peer.ml", &text.expect("each program is in OCaml too"));
                let bytecode = source.replace("peer.ml", "peer");
                fastest("ocamlc", &[&source, "-o", &bytecode], 1).succeeded();
                let theirs = fastest("ocamlrun", &[&bytecode], RUNS).succeeded();
                assert_eq!(ours.out, theirs.out, "{}", program.display());
                theirs.milliseconds
            });
            let name = program.file_name().unwrap_or_default().display();
            print_row(&format!("run {name}"), ours.milliseconds, theirs);
            ratios.extend(theirs.map(|theirs| ours.milliseconds / theirs));
        }
        if self.has_ocaml {
            let logarithms: f64 = ratios.iter().map(|ratio| ratio.ln()).sum();
            println!("{:<58}{:>7.2}", "geometric mean", (logarithms / ratios.len() as f64).exp());
        }
    }

    fn checking(&self) {
        let check = |count| {
            let file = self.save("many.mhs", &definitions(count, MINHS_WORDS));
            fastest(MINHS, &["check", &file], RUNS).succeeded().milliseconds
        };
        let theirs = self.has_ocaml.then(|| {
            let file = self.save("many.ml", &definitions(10_000, OCAML_WORDS));
            fastest("ocamlc", &["-stop-after", "typing", "-c", &file], 2).succeeded().milliseconds
        });
        print_row("check 10,000 definitions", check(10_000), theirs);
        print_row("check 100,000 definitions", check(100_000), None);
    }

    fn start_up(&self) {
        let ours = fastest(MINHS, &["eval", "1 + 1"], 50).succeeded().milliseconds;
        let theirs = self.has_ocaml.then(|| {
            let file = self.save("sum.ml", "print_int (1 + 1)");
            fastest("ocaml", &[&file], 50).succeeded().milliseconds
        });
        print_row("start, and evaluate 1 + 1", ours, theirs);
    }

    /// How much longer a long definition takes to check when it has a slip than when it has none.
    fn blame(&self) {
        let lines: String =
            (0..200).map(|n| format!("      x{} = max x{n} (n * {n})\n", n + 1)).collect();
        let check = |last: &str| {
            let text = format!("main n =\n  let x0 = n\n{lines}  in x200 + {last}\n");
            fastest(MINHS, &["check", "--json", &self.save("long.mhs", &text)], RUNS)
        };
        let (with_slip, without) = (check("True"), check("1").succeeded());
        assert!(with_slip.out.contains("mismatch"), "{}", with_slip.out);
        let extra = with_slip.milliseconds - without.milliseconds;
        print_row("blame in a 200-line definition", extra, None);
    }
}

/// One run of a command.
struct Run {
    milliseconds: f64,
    out: String,
    /// What it wrote to standard error, if it failed.
    failure: Option<String>,
}

impl Run {
    fn succeeded(self) -> Run {
        assert_eq!(self.failure, None);
        self
    }
}

/// The fastest of several runs of a command.
fn fastest(program: &str, arguments: &[&str], runs: usize) -> Run {
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim().to_string();
    let run = |_| {
        let started = Instant::now();
        let output = Command::new(program).args(arguments).stdin(Stdio::null()).output();
        let milliseconds = started.elapsed().as_secs_f64() * 1000.0;
        let output = output.expect("the program starts");
        let failure = (!output.status.success()).then(|| text(&output.stderr));
        Run { milliseconds, out: text(&output.stdout), failure }
    };
    let fastest = (0..runs).map(run).min_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
    fastest.expect("there is a run")
}

fn print_row(name: &str, ours: f64, theirs: Option<f64>) {
    let beside = theirs.map(|theirs| format!("{theirs:>9.1} ms {:>6.2}", ours / theirs));
    println!("{name:<34}{ours:>9.1} ms{}", beside.unwrap_or_default());
}

/// The MinHS programs of `benches/programs`, in order.
fn programs() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let entries = folder.read_dir().expect("the programs are there").flatten();
    let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "mhs"));
    paths.sort();
    paths
}

/// What starts a definition, what starts a lambda, and what separates the elements of a list.
type Words = [&'static str; 3];
const MINHS_WORDS: Words = ["", "\\", ","];
const OCAML_WORDS: Words = ["let ", "fun ", ";"];

/// A program of many definitions, each of which uses the one before.
fn definitions(count: usize, [define, lambda, comma]: Words) -> String {
    let definition = |n: usize| {
        let before = n.saturating_sub(1);
        let rest = match n % 3 {
            0 => format!("f x = (f (x + {n}), [x{comma} x * 2])"),
            1 => format!("y = let pair = {lambda}z -> (z, y) in (d{before} pair 1, pair [y])"),
            _ => format!("a b = if a + 0 < b then snd (d{before} a) else ([a], b)"),
        };
        format!("{define}d{n} {rest}\n")
    };
    (0..count).map(definition).collect()
}
