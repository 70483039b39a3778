//! The prelude, of which start-up reads only the signatures.

use minhs::{Interpreter, Options};

use crate::support::{assert_table, codes, or_codes, source};

/// Everything after the primitives' section, and the definitions in that section.
fn definitions() -> String {
    let text = include_str!("../../prelude.mhs");
    let has_definition =
        |item: &&str| item.lines().filter(|line| !line.starts_with("--")).count() > 1;
    let (primitives, rest) = text.split_once("\n---- Functions").expect("the heading");
    primitives.split("\n\n").filter(has_definition).collect::<Vec<_>>().join("\n\n") + "\n--" + rest
}

#[test]
fn every_definition_has_its_signature_and_can_be_loaded_alone() {
    let mut options = Options::default();
    options.prelude = false;
    let report = Interpreter::with_options(options).check(&source(&definitions()));
    assert_eq!(codes(report.diagnostics()), "");
    assert!(report.definitions().len() > 150);
    for definition in report.definitions() {
        let (mut minhs, name) = (Interpreter::new(), definition.name());
        assert_eq!(or_codes(minhs.eval(&format!("\\() -> ({name})"))), "<function>", "{name}");
    }
}

#[test]
fn the_manual_lists_every_name_of_the_prelude() {
    let lines = include_str!("../../prelude.mhs").lines();
    let defined = lines.filter_map(|line| match line.split(' ').collect::<Vec<_>>()[..] {
        ["data" | "type", name, ..] => Some(name),
        [name, "::", ..] if !name.is_empty() => Some(name),
        _ => None,
    });
    let page = include_str!("../../docs/prelude.md").replace("\\|", "|");
    let cells = page.lines().filter_map(|row| row.strip_prefix("| ")?.split_once(" | `"));
    let listed = cells.flat_map(|(_, names)| names.trim_end_matches("` |").split("` `"));
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(defined));
}

#[test]
fn haskells_names_mean_what_they_do_there() {
    let rows = [
        (
            "(until (> 100) (* 2) 1, on (+) length \"a\" \"bc\", 1 & succ, seq 1 'a', succ $! 1)",
            "(128, (3, (2, ('a', 2))))",
        ),
        ("undefined", "runtime"),
        ("partitionEithers [Left 1, Right 'a', Left 2]", "([1, 2], \"a\")"),
        (
            "(isLeft (Left 1), isRight (Left 1), fromLeft 0 (Right 1), fromRight 0 (Right 1))",
            "(True, (False, (0, 1)))",
        ),
        (
            "(mapMaybe listToMaybe [[1], [], [2]], maybeToList (Just 1), isNothing (Just 1))",
            "([1, 2], ([1], False))",
        ),
        ("fromJust Nothing", "runtime"),
        ("[signum (-3), subtract 1 5, lcm (-4) 6, lcm 0 1, fromIntegral 2]", "[-1, 4, 12, 0, 2]"),
        ("[divMod (-7) 2, quotRem (-7) 2]", "[(-4, 1), (-3, -1)]"),
        ("[foldl1 (-) [5, 3, 1], foldr1 (-) [5, 3, 1], foldl' (-) 0 [1]]", "[1, 3, -1]"),
        (
            "[scanl (-) 0 [1, 2], scanr (-) 0 [1, 2], \
              scanl1 (-) [5, 3], scanr1 (-) [5, 3], scanr1 (-) []]",
            "[[0, -1, -3], [-1, 2, 0], [5, 2], [2, 3], []]",
        ),
        (
            "map (\\f -> f (\\s x -> (s + x, s)) 0 [1, 2, 3]) [mapAccumL, mapAccumR]",
            "[(6, [0, 1, 3]), (6, [5, 3, 0])]",
        ),
        ("unfoldr (\\n -> if n == 0 then Nothing else Just (n, n - 1)) 3", "[3, 2, 1]"),
        (
            "[splitAt (-1) [1], break even [1, 2, 3], partition even [1, 2, 3]]",
            "[([], [1]), ([1], [2, 3]), ([2], [1, 3])]",
        ),
        (
            "(unzip3 (zip3 [1, 2] \"ab\" [()]), zipWith3 (\\a b c -> a + b * c) [1] [2] [3])",
            "(([1], (\"a\", [()])), [7])",
        ),
        (
            "map (\\f -> f (comparing fst) [(1, 'a'), (1, 'b')]) [maximumBy, minimumBy]",
            "[(1, 'b'), (1, 'a')]",
        ),
        (
            "[intersperse ',' \"abc\", intercalate \"--\" [\"a\", \"\", \"b\"], \
              dropWhileEnd isSpace \" a \"]",
            "[\"a,b,c\", \"a----b\", \" a\"]",
        ),
        ("transpose [[1, 2, 3], [], [4], [5, 6]]", "[[1, 4, 5], [2, 6], [3]]"),
        ("(inits [1, 2], tails [1, 2])", "([[], [1], [1, 2]], [[1, 2], [2], []])"),
        ("unwords (subsequences \"abc\")", "\" a b ab c ac bc abc\""),
        ("unwords (permutations \"abc\")", "\"abc bac cba bca cab acb\""),
        (
            "unwords (take 8 (drop 6 (permutations \"abcd\")))",
            "\"dcba cdba cbda dbca bdca bcda dabc adbc\"",
        ),
        (
            "(group [1, 1, 2, 1], groupBy (<) [1, 3, 2, 0])",
            "([[1, 1], [2], [1]], [[1, 3, 2], [0]])",
        ),
        (
            "[f \"ac\" \"bacb\" | f <- [isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf]]",
            "[False, False, True, True]",
        ),
        (
            "(stripPrefix \"a\" \"ab\", find even [1], elemIndex 2 [1, 2], \
              elemIndices 1 [1, 2, 1])",
            "(Just \"b\", (Nothing, (Just 1, [0, 2])))",
        ),
        (
            "[f [1, 2, 1] [3, 1, 3] | f <- [(\\\\), union, unionBy eq, intersect]]",
            "[[2, 1], [1, 2, 1, 3], [1, 2, 1, 3], [1, 1]]",
        ),
        (
            "[insert 2 [1, 3, 0], delete 1 [2, 1, 1], nubBy (<) [2, 1, 3], \
              sortOn negate [1, 3, 2]]",
            "[[1, 2, 3, 0], [2, 1], [2, 1], [3, 2, 1]]",
        ),
        (
            "[filter p \"aÉ7 !+\\n½\" | p <- [isAlpha, isUpper, isLower, isDigit, isAlphaNum]]",
            "[\"aÉ\", \"É\", \"a\", \"7\", \"aÉ7½\"]",
        ),
        (
            "[filter p \"a !+\\n\" | p <- [isSpace, isPunctuation, isSymbol, isControl, isPrint]]",
            "[\" \\n\", \"!\", \"+\", \"\\n\", \"a !+\"]",
        ),
        (
            "(map toUpper \"éß1\", map toLower \"ÉA\", digitToInt 'F', intToDigit 11)",
            "(\"Éß1\", (\"éa\", (15, 'b')))",
        ),
        ("map read [\"42\", \" -7\\n\", \"(- 3)\", \"0x1f\", \"007\"]", "[42, -7, -3, 31, 7]"),
        ("read \"\"", "runtime"),
        ("read \"1 2\"", "runtime"),
        ("read \"+1\"", "runtime"),
    ];
    let mut minhs = Interpreter::new();
    assert_table(&rows, |text| or_codes(minhs.eval(text)));
}
