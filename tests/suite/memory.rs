//! Memory: what is checked against the limit, what gives way, and what is freed.

use minhs::{Interpreter, Options};

use crate::support::{or_codes, source};

/// An interpreter that may use so many megabytes, with a program loaded.
pub fn within(megabytes: usize, program: &str) -> Interpreter {
    let mut options = Options::default();
    options.max_memory = megabytes << 20;
    let mut minhs = Interpreter::with_options(options);
    let report = minhs.load(&source(program));
    assert!(report.is_ok(), "{}", report.diagnostics()[0]);
    minhs
}

#[test]
fn what_is_kept_on_the_way_back_from_recursion_is_held_to_the_limit() {
    let wide = |part: &str| vec![part; 1600].join(", ");
    // Each is over 12 KB, so the heap fills first even in an unoptimised build, where a call takes
    // over 1 KB of stack.
    let parts = [
        "big + n".to_string(),
        "show big".into(),
        "9".repeat(36000),
        format!("\"{}\"", "a".repeat(3600)),
        format!("[{}]", wide("n")),
        format!("({})", wide("n")),
    ];
    for part in parts {
        // Nothing is called after the deepest call has returned.
        let program =
            format!("f big 0 = []\nf big n = let rest = f big (n - 1) in ({part}) : rest");
        let error = within(4, &program).eval("null (f (9 ^ 36000) 400)").unwrap_err();
        assert!(error.diagnostics()[0].message().starts_with("out of memory"), "{error}");
    }
}

#[test]
fn what_is_dropped_on_the_way_back_is_collected() {
    // The thousand products come to 20 MB.
    let mut minhs = within(8, "power big n = if n == 0 then 1 else big * power big (n - 1)");
    assert_eq!(minhs.eval("power (9 ^ 100) 1000 == 9 ^ 100000").unwrap(), "True");
}

#[test]
fn a_collection_may_fall_anywhere() {
    let program = "data T = A | B [Int] | C | D [Int] [Int] | E
  | W [Int] [Int] [Int] [Int] [Int] [Int]
four a b c d = a ++ b ++ c ++ d
curried a = let held = 0 : a in \\b -> \\c d -> four held b c d
pick _ A = [1]
pick (_ : _) (B x) = x
pick _ C = [3]
pick [] (D x _) = x
pick _ (D _ y) = y
pick (0 : _) _ = [0]
pick _ E = [5]
pick _ (W a _ _ _ _ f) = a ++ f
pick _ _ = []
again test expected n = n == 0 || null (replicate (n % 7) n) && False
  || test [1] `eq` expected && again test expected (n - 1)";
    let rows = [
        ("four x [2] (3 : x) []", "[1, 2, 3, 1]"),
        ("id (four x [2]) [3] [4]", "[1, 2, 3, 4]"),
        ("id (id (id four x) [2] [3]) [4]", "[1, 2, 3, 4]"),
        ("id curried x [2] [3] [4]", "[0, 1, 2, 3, 4]"),
        ("(\\f -> f [2] [3]) (\\a -> let b = x ++ a in \\c -> b ++ c)", "[1, 2, 3]"),
        ("let g a b = x ++ a ++ b in map (g [2]) [[3]] !! 0", "[1, 2, 3]"),
        (
            "concatMap (pick x) [A, B [2], C, D [] [4], E, W [6] x x x x [7]]",
            "[1, 2, 3, 4, 5, 6, 7]",
        ),
        ("pick [] (B x) ++ pick [] (D [2] x) ++ pick [0] E", "[2, 0]"),
        ("fst (snd ([2], 3 : x, x))", "[3, 1]"),
        ("letrec p = 2 : q 0; q n = if n < 0 then p else x in p", "[2, 1]"),
        (
            "[head x + 99999999999999999999 - 99999999999999999998, length (show x ++ \"ab\")]",
            "[2, 5]",
        ),
    ];
    let mut minhs = within(1, program);
    for (text, expected) in rows {
        assert_eq!(
            or_codes(minhs.eval(&format!("again (\\x -> {text}) {expected} 12000"))),
            "True",
            "{text}"
        );
    }
}

#[test]
fn remembered_values_give_way_to_those_in_use() {
    let mut minhs = within(
        4,
        "a = [1 .. 80000]\nb = [2 .. 80001]\nc = 0 : a\nheads n = head a + head b + heads n",
    );
    for (text, expected) in [
        ("length a", "80000"),
        ("length b", "80000"),
        ("sum b - sum a + length c", "160001"),
        ("length (a ++ b)", "limit"),
        ("heads 0", "limit"),
        ("last a", "80000"),
    ] {
        assert_eq!(or_codes(minhs.eval(text)), expected, "{text}");
    }
}

#[test]
fn old_definitions_keep_working_while_those_round_them_are_freed() {
    let version = |n: usize| {
        let filler: String =
            (0..150).map(|index| format!("f{index} x = (x, [{index}, {n}])\n")).collect();
        format!(
            "data T a = A{n} a String | B (T a)\n(one, two) = ({n}, A{n} {n} \"\")\n\
             {filler}shown = show (f7 \"\")\nadd = (+) one"
        )
    };
    let mut minhs = Interpreter::new();
    for n in 0..40 {
        assert!(minhs.load(&source(&version(n))).is_ok());
        assert!(minhs.load(&source(&format!("old{n} k = (B two, shown, add k)"))).is_ok());
        assert!(!minhs.load(&source(&format!("{}\nwrong = nope", version(n)))).is_ok());
        let old = n / 2;
        let expected =
            format!("(B (A{old} {old} \"\"), (\"(\\\"\\\", [7, {old}])\", {}))", old + 1);
        assert_eq!(minhs.eval(&format!("old{old} 1")).unwrap(), expected);
    }
    assert_eq!(minhs.type_of("f3").unwrap(), "forall a. a -> a * [Int]");
}

#[test]
fn browsing_keeps_the_order_of_definition_after_much_has_been_freed() {
    let noise = format!("length [{}1]\n", "1, ".repeat(2000)).repeat(25);
    let listing =
        crate::support::converse(&format!("{noise}p = 1\n{noise}q = 2\nr = 3\n:browse\n"));
    assert!(listing.ends_with("p :: Int\nq :: Int\nr :: Int\n"), "{listing}");
}

#[cfg(target_os = "linux")]
mod with_little_from_the_system {
    use std::process::Command;

    use crate::support::{MINHS, transcript};

    /// What the REPL prints under a `ulimit`, which must leave it able to answer one more entry.
    fn under(limit: &str, input: &str) -> String {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("input"), format!("{input}\n6 * 7\n")).unwrap();
        let file: String =
            (0..50).map(|n| format!("f{n} x = (x, \"a\") -- {}\n", "a".repeat(5000))).collect();
        std::fs::write(folder.path().join("big.mhs"), file + "data T = T").unwrap();
        let mut shell = Command::new("sh");
        shell.env_remove("RUST_BACKTRACE").current_dir(&folder).args([
            "-c",
            &format!("ulimit {limit} && exec \"$0\" < input"),
            MINHS,
        ]);
        let printed = transcript(shell, "");
        assert!(
            printed.ends_with("42 :: Int\n"),
            "{limit}: {}",
            &printed[printed.floor_char_boundary(printed.len().saturating_sub(900))..]
        );
        printed
    }

    #[test]
    fn a_runaway_meets_a_limit_and_no_abort() {
        let doubling: String = (0..40).map(|n| format!("f{} x = f{n} (f{n} x); ", n + 1)).collect();
        let runaways = [
            "letrec f n = 1 + f n in f 0".to_string(),
            "length [1 .. 10 ^ 12]".into(),
            "letrec f n xs = f (n + 1) (n : xs) in f (9 ^ 9999) [] + 1".into(),
            format!("let f0 x = (x, x); {doubling} in 1"),
        ];
        for limit in ["-v 90000", "-d 30000"] {
            assert_eq!(
                under(limit, &runaways.join("\n")).matches("error[limit]").count(),
                runaways.len(),
                "{limit}"
            );
        }
    }

    #[test]
    fn a_program_too_large_to_check_is_refused() {
        let (deep, long) = ("0 + ".repeat(40_000), "[1], ".repeat(60_000));
        let printed = under("-d 30000", &format!("{deep}1\n[{long}[]]"));
        assert_eq!(printed.matches("error[limit]: checking this may take").count(), 2);
    }

    #[test]
    fn a_small_stack_is_no_limit() {
        assert!(
            under("-s 64", "letrec f n = if n == 0 then 0 else 1 + f (n - 1) in f 50000")
                .starts_with("50000 ::")
        );
    }

    #[test]
    fn the_repl_frees_what_it_is_done_with() {
        let reloads = ":load big.mhs\nlength (snd (f1 1))\n".repeat(100);
        let entries = format!("1 -- {}\n", "a".repeat(40_000)).repeat(600);
        assert!(!under("-d 24000", &(reloads + &entries)).contains("error"));
    }
}

#[allow(dead_code, reason = "only the reading of the system's files is tested here")]
#[path = "../../src/system.rs"]
mod system;

#[test]
fn the_tightest_of_the_machine_and_its_containers_is_what_is_left() {
    let left = |files: &[(&str, &str)]| {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            std::fs::create_dir_all(root.path().join(path).parent().unwrap()).unwrap();
            std::fs::write(root.path().join(path), text).unwrap();
        }
        system::unused_memory_under(root.path())
    };
    let machine = ("proc/meminfo", "MemTotal:  99 kB\nMemAvailable:   8 kB\nSwapFree: 2 kB\n");
    assert_eq!((left(&[]), left(&[machine])), (None, Some(10_240)));
    let nested = [
        machine,
        ("proc/self/cgroup", "0::/outer/inner\n"),
        ("sys/fs/cgroup/outer/inner/memory.max", "max\n"),
        ("sys/fs/cgroup/outer/memory.max", "5000\n"),
        ("sys/fs/cgroup/outer/memory.stat", "anon_thp 7\nanon 1000\nfile 3000\n"),
    ];
    assert_eq!(left(&nested), Some(4000));
    // Inside a container, the group that the process is said to be in is mounted as the top one.
    let first_version = [
        ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/abc\n"),
        ("sys/fs/cgroup/memory/memory.limit_in_bytes", "900\n"),
        ("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 200\n"),
    ];
    assert_eq!(left(&first_version), Some(700));
}
