//! Times the `minhs` binary, beside OCaml's bytecode tools if they are installed: `cargo bench --bench speed`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const MINHS: &str = env!("CARGO_BIN_EXE_minhs");
const RUNS: usize = 7;

/// The least time that a command takes, in milliseconds, and what it prints.
fn time(program: &str, arguments: &[&str], runs: usize) -> (f64, String) {
    let run = |_| {
        let started = Instant::now();
        let output = Command::new(program)
            .args(arguments)
            .stdin(Stdio::null())
            .output()
            .expect("the program starts");
        assert!(
            output.status.success(),
            "{program} {arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        (
            started.elapsed().as_secs_f64() * 1000.0,
            String::from_utf8_lossy(&output.stdout).trim().to_string(),
        )
    };
    (0..runs).map(run).min_by(|ours, theirs| ours.0.total_cmp(&theirs.0)).expect("there is a run")
}

/// Prints a row of the table, and returns the ratio if there is a time to compare with.
fn row(name: &str, ours: f64, theirs: Option<f64>) -> Option<f64> {
    let beside =
        theirs.map_or(String::new(), |theirs| format!("{theirs:>9.1} ms {:>6.2}", ours / theirs));
    println!("{name:<34}{ours:>9.1} ms{beside}");
    theirs.map(|theirs| ours / theirs)
}

/// A program of many definitions, each of which uses earlier ones. The two languages differ only in these words.
fn definitions(count: usize, [define, lambda, comma]: [&str; 3]) -> String {
    let definition = |n: usize| match n % 3 {
        0 => format!("{define}d{n} f x = (f (x + {n}), [x{comma} x * 2])\n"),
        1 => format!(
            "{define}d{n} y = let pair = {lambda}z -> (z, y) in (d{} pair 1, pair [y])\n",
            n - 1
        ),
        _ => format!("{define}d{n} a b = if a + 0 < b then snd (d{} a) else ([a], b)\n", n - 1),
    };
    (0..count).map(definition).collect()
}

fn main() {
    let has_ocaml = Command::new("ocamlc").arg("-version").output().is_ok();
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    let save = |name: &str, text: &str| {
        std::fs::write(scratch.path().join(name), text).expect("the temporary folder is writable");
        scratch.path().join(name).display().to_string()
    };
    println!(
        "{:<34}{:>12}{}",
        "",
        "minhs",
        if has_ocaml { "       OCaml  ratio" } else { "  (install OCaml to compare)" }
    );

    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs"))
        .expect("the programs are there");
    let mut programs: Vec<_> = folder
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| path.extension().is_some_and(|it| it == "mhs"))
        .collect();
    programs.sort();
    let mut ratios = Vec::new();
    for program in programs {
        let (ours, answer) = time(MINHS, &[&program.display().to_string()], RUNS);
        let theirs = has_ocaml.then(|| {
            let twin = save(
                "twin.ml",
                &std::fs::read_to_string(program.with_extension("ml"))
                    .expect("each program has a twin"),
            );
            let bytecode = twin.replace("twin.ml", "twin");
            time("ocamlc", &[&twin, "-o", &bytecode], 1);
            let (theirs, expected) = time("ocamlrun", &[&bytecode], RUNS);
            assert_eq!(answer, expected, "{}", program.display());
            theirs
        });
        ratios.extend(row(
            &format!("run {}", program.file_name().unwrap_or_default().display()),
            ours,
            theirs,
        ));
    }
    if has_ocaml {
        println!(
            "{:<58}{:>7.2}",
            "geometric mean",
            (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
        );
    }

    let check = |text: &str| time(MINHS, &["check", &save("many.mhs", text)], RUNS).0;
    let in_minhs = |count| definitions(count, ["", "\\", ","]);
    let twin = || save("many.ml", &definitions(10_000, ["let ", "fun ", ";"]));
    row(
        "check 10,000 definitions",
        check(&in_minhs(10_000)),
        has_ocaml.then(|| time("ocamlc", &["-stop-after", "typing", "-c", &twin()], 2).0),
    );
    row("check 100,000 definitions", check(&in_minhs(100_000)), None);
    row(
        "start, and evaluate 1 + 1",
        time(MINHS, &["eval", "1 + 1"], 50).0,
        has_ocaml.then(|| time("ocaml", &[&save("sum.ml", "print_int (1 + 1)")], 50).0),
    );

    let long = |last: &str| {
        format!(
            "main n =\n{}  in x200 + {last}\n",
            (0..200).fold("  let x0 = n\n".to_string(), |text, n| text
                + &format!("      x{} = max x{n} (n * {n})\n", n + 1))
        )
    };
    let blamed = format!("check --json {} || true", save("slip.mhs", &long("True")));
    let through_shell =
        |arguments: &str| time("sh", &["-c", &format!("'{MINHS}' {arguments}")], RUNS).0;
    row(
        "blame in a 200-line definition",
        through_shell(&blamed)
            - through_shell(&format!("check --json {} || true", save("sound.mhs", &long("1")))),
        None,
    );
}
