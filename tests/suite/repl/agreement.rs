//! A program means the same whether it is a file, or is entered at the prompt an item at a time.

use std::collections::BTreeMap;

use crate::support::minhs;

/// The items that programs are made of. `#` is the item's own number, and `@` is that of the item
/// before it, whose `v`, `T`, `C` and `op` it may use.
const DEFINITIONS: &[&str] = &[
    "v# = v@ + #",
    "v# :: Int\nv# = length \"a -- b\" + v@",
    "-- About #.\nv# = ord '\"' + v@ {- not about the next -}",
    "{- About #. -}\nv# :: Int\nv# = f v@\n  where f 0 = 1\n        f n = n * 2",
    "f# :: T@ -> T@ x = x\nv# = case f# (C@ v@) of C@ n -> n",
    "f# 0 = 1\nf# n = n + 1\nv# = f# v@",
    "f# :: a -> [a]\nf# x\n  | v@ > 5 = [x]\n  | otherwise = []\nv# = length (f# 'c')",
    "(v#, w#) = (v@ `op@` 2 * 3 `op@` 4, C@)",
    "type S# = [T@]\nw# :: S# = [C@ 1]\nv# = length w#",
    "v# = let a = v@\n         b = [a, 1,\n              2]\n     in sum b",
];

/// The item that gives each number its type and its operator.
fn declarations(random: &mut fastrand::Rng) -> String {
    let fixity = format!("{} {}", ["infixl", "infixr"][random.usize(..2)], random.usize(4..7));
    format!("data T# = C# Int\n{fixity} `op#`; a `op#` b = a - b")
}

fn random_program(random: &mut fastrand::Rng, items: usize) -> String {
    let mut program = String::new();
    for number in 0..items {
        let definition = if number == 0 { "v# = 1" } else { random.choice(DEFINITIONS).unwrap() };
        program += &format!("{}\n{definition}\n", declarations(random))
            .replace('#', &number.to_string())
            .replace('@', &number.saturating_sub(1).to_string());
    }
    program
}

/// What the prompt says of every name: its type and comment, and the value of each `v`.
fn described(setup: &str, items: usize) -> BTreeMap<String, String> {
    let values: Vec<String> = (0..items).map(|number| format!("v{number}")).collect();
    let ending = minhs(&[], format!("{setup}\n\"start\"\n[{}]\n:browse\n", values.join(", ")));
    assert_eq!(ending.status, 0, "{setup}\n{}", ending.err);

    // A comment is the indented line under its definition.
    let listing = ending.out.split_once("\"start\" :: String\n").unwrap().1.replace("\n  ", "\t");
    let entries = listing.lines().map(|line| line.split_once('\t').unwrap_or((line, "")));
    entries.map(|(line, comment)| (line.into(), comment.into())).collect()
}

#[test]
fn a_file_and_the_prompt_agree_on_types_values_and_comments() {
    const ITEMS: usize = 12;
    let mut random = fastrand::Rng::with_seed(19);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program.mhs");
    for _ in 0..8 {
        let program = random_program(&mut random, ITEMS);
        std::fs::write(&path, &program).unwrap();
        let from_file = described(&format!(":load {}", path.display()), ITEMS);
        assert!(from_file.contains_key("v11 :: Int"));
        assert_eq!(described(&program, ITEMS), from_file, "{program}");
        assert_eq!(described(&format!(":{{\n{program}:}}"), ITEMS), from_file, "{program}");
    }
}
