use serde_json::{Value, json};

use super::{Editor, URI, list, string, table};

#[test]
fn definitions_are_found() {
    table(
        &[
            ("f x = let x = 1 in ‸x", "f x = let «x» = 1 in x"),
            ("f x = let x = ‸x in x", "f «x» = let x = x in x"),
            ("f :: Int\nf = 1\nmain = f‸", "f :: Int\n«f» = 1\nmain = f"),
            ("a <+> b = a\nmain = 1 <‸+> 2", "a «<+>» b = a\nmain = 1 <+> 2"),
            ("data T = T Int\nf :: ‸T\nf = T 1", "data «T» = T Int\nf :: T\nf = T 1"),
            ("data T = T Int\nf (‸T n) = n", "data T = «T» Int\nf (T n) = n"),
            ("g y = (y +\nmain = ‸g (", "«g» y = (y +\nmain = g ("),
            ("f (x : xs = ‸xs", "f (x : «xs» = xs"),
            ("f [] = 0\nf x y = ‸y", "f [] = 0\nf x «y» = y"),
            ("main = ‸True", "main = True"),
        ],
        |editor| {
            let found = editor.ask("definition");
            editor.marked(&Vec::from_iter(Some(found).filter(|it| !it.is_null())))
        },
    );
}

#[test]
fn the_prelude_opens_at_the_name_and_has_no_errors() {
    let mut editor = Editor::new();
    for (drawing, name) in [
        ("main = ‸foldr", "foldr"),
        ("main = ‸Just", "Just"),
        ("x :: ‸Maybe a", "Maybe"),
        ("(‸+)", "+"),
    ] {
        let found = editor.draw(drawing).ask("definition");
        let path = string(&found["uri"]).strip_prefix("file://").unwrap().replace("%20", " ");
        let prelude = std::fs::read_to_string(path).unwrap();
        let [line, start, end] = ["/start/line", "/start/character", "/end/character"]
            .map(|path| found["range"].pointer(path).and_then(Value::as_u64).unwrap() as usize);
        assert_eq!(&prelude.lines().nth(line).unwrap()[start..end], name);
        for ending in ["\n", "\r\n", "\r"] {
            assert_eq!(editor.draw(&prelude.replace('\n', ending)).diagnostics(), [] as [Value; 0]);
        }
    }
}

#[test]
fn references_are_those_of_one_variable() {
    let references = |editor: &mut Editor, all: bool| {
        let found = editor.try_ask("references", json!({"context": {"includeDeclaration": all}}));
        editor.marked(list(&found["result"]))
    };
    table(
        &[
            ("f ‸x = (x, \\x -> x, \"x\") -- x", "f «x» = («x», \\x -> x, \"x\") -- x"),
            ("g, f :: Int\nf = 1\ng = ‸f", "g, «f» :: Int\n«f» = 1\ng = «f»"),
            ("main = (‸id, id, \\id -> id)", "main = («id», «id», \\id -> id)"),
        ],
        |editor| references(editor, true),
    );
    table(
        &[("f :: Int -> Int\nf 0 = 0\nf n = ‸f 0", "f :: Int -> Int\nf 0 = 0\nf n = «f» 0")],
        |it| references(it, false),
    );
}

#[test]
fn symbols_nest_and_survive_errors() {
    fn outline(symbols: &Value) -> String {
        let symbol = |it: &Value| {
            format!(
                "{} {} [{}]",
                string(&it["name"]),
                string(&it["detail"]),
                outline(&it["children"])
            )
        };
        list(symbols)
            .iter()
            .map(symbol)
            .collect::<Vec<_>>()
            .join(", ")
            .replace(" []", "")
            .replace("  ", " ")
    }
    table(
        &[
            (
                "data T = A | B Int\nf x = y where y = x + 1\n1 + 2",
                "T [A T, B Int -> T], f Int -> Int [y Int]",
            ),
            ("(a, b) = (1, 'c')\nx <+> y = x + y", "a Int, b Char, (<+>) Int -> Int -> Int"),
            ("f x = (x +\ng = f\nh = 1", "f , g , h Int"),
        ],
        |editor| outline(&editor.ask("documentSymbol")),
    );
    let flat = Editor::able(json!({})).draw("one = 1").ask("documentSymbol");
    assert_eq!(flat[0]["location"]["uri"], URI);
}

/// Each drawing has the new name in a comment on its first line, which is left out of the answer.
fn renamed(editor: &mut Editor) -> String {
    let name = editor.text.lines().next().unwrap().strip_prefix("-- ").unwrap().to_string();
    let reply = editor.try_ask("rename", json!({"newName": name}));
    match reply.get("result") {
        Some(edit) => editor.edited(edit).split_once('\n').unwrap().1.into(),
        None => string(&reply["error"]["message"]).into(),
    }
}

#[test]
fn a_rename_changes_every_mention_and_nothing_else() {
    table(
        &[
            (
                "-- g\nf :: Int -> Int\nf 0 = 0 -- f\nf n = ‸f 0\ns = \"f\"",
                "g :: Int -> Int\ng 0 = 0 -- f\ng n = g 0\ns = \"f\"",
            ),
            ("-- g\n0 `f` b = b\na `f` b = (`‸f` b) 0", "0 `g` b = b\na `g` b = (`g` b) 0"),
            (
                "-- <#>\ninfixl 6 <+>\n(<+>) :: Int -> Int -> Int\na <+> b = a\n\
                 x = (<+>) 1 2 ‸<+> 3",
                "infixl 6 <#>\n(<#>) :: Int -> Int -> Int\na <#> b = a\nx = (<#>) 1 2 <#> 3",
            ),
            (
                "-- Mk\ndata T = T T\nf :: T -> T\nf (‸T t) = T t",
                "data T = Mk T\nf :: T -> T\nf (Mk t) = Mk t",
            ),
            (
                "-- U\ndata T = T T\ntype S = [T]\nf (x :: ‸T) = T x",
                "data U = T U\ntype S = [U]\nf (x :: U) = T x",
            ),
            ("-- b\nf :: a -> a\nf ‸a = (a :: _)", "f :: a -> a\nf b = (b :: _)"),
            ("-- ys\nf ‸xs@(x : _) = [xs | xs <- xs]", "f ys@(x : _) = [xs | xs <- ys]"),
            ("-- y\nf ‸x = (x, \\y -> y)", "f y = (y, \\y -> y)"),
            ("-- g\nf = 1\n‸f = 2", "f = 1\ng = 2"),
            ("-- U\nmodule M (T(T)) where\ndata T = ‸T", "module M (T(U)) where\ndata T = U"),
            ("-- map\n‸f = 1", "map = 1"),
            ("-- g\nmodule M (f) where\n‸f = 1", "module M (g) where\ng = 1"),
            (
                "-- g\nmain :: Int = recfun ‸f :: (Int -> Int) n = f n;",
                "main :: Int = recfun g :: (Int -> Int) n = g n;",
            ),
            (
                "-- é😀\n‸f = 1",
                "the new name of `f` must be one word that starts with a small letter",
            ),
            ("-- g\n‸f x = (f x +\nmain = not (f 1", "g x = (g x +\nmain = not (g 1"),
            (
                "-- longer\n‸f x = y where y = z\n              z = 1",
                "longer x = y where y = z\n                   z = 1",
            ),
            (
                "-- f\n‸longer x = y where y = z\n                   z = 1",
                "f x = y where y = z\n              z = 1",
            ),
        ],
        renamed,
    );
}

#[test]
fn only_a_local_variable_may_be_renamed_to_or_from_main() {
    let mut editor = Editor::new();
    for drawing in ["-- start\n‸main = 1", "-- main\n‸start = 1"] {
        assert!(renamed(editor.draw(drawing)).contains("to or from `main`"), "{drawing}");
    }
    assert_eq!(renamed(editor.draw("-- main\nf ‸x = x")), "f main = main");
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    table(
        &[
            ("-- y\nf ‸x =\n  \\y -> x", "`x` on line 3 would be captured by the `y` on line 3"),
            (
                "-- succ\nf ‸x =\n  succ x",
                "`succ` on line 3 would be captured by the `succ` on line 2",
            ),
            ("-- y\nf ‸x = y", "`y` on line 2 would be captured by the `y` on line 2"),
            (
                "-- Just\ndata T = ‸A\nx = Just 1",
                "`Just` on line 3 would be captured by the `Just` on line 2",
            ),
            ("-- Int\ndata ‸T = A Int", "`Int` on line 2 would be captured by the `Int` on line 2"),
            ("-- y\nf ‸x y = 1", "`y` would be defined twice"),
            ("-- g\n‸f = 1\ng = 2", "`g` would be defined twice"),
            ("-- g\n‸f 0 = 1\ng n = 2", "`g` would be defined twice"),
            ("-- B\ndata T = ‸A | B", "`B` would be defined twice"),
            (
                "-- ^\na ‸<+> b = a\nx = 1 * 2 <+> 3",
                "with the name `^`, the text would be read differently",
            ),
            (
                "-- g\n‸f 0 = 1\nx = 1\nf n = 2",
                "an error leaves it unclear whether the `f` on line 4 is this one",
            ),
            (
                "-- z\nf = let ‸y = 1 y + 1",
                "an error leaves it unclear whether the `y` on line 2 is this one",
            ),
            (
                "-- -\na ‸<+> b = a\nx = (-1, 2 - 3)",
                "`-` on line 3 would be captured by the `-` on line 2",
            ),
            ("-- of\n‸f = 1", "`of` is a keyword"),
            (
                "-- F\n‸f = 1",
                "the new name of `f` must be one word that starts with a small letter",
            ),
            ("-- --\na ‸<+> b = a", "the new name of `<+>` must be an operator, such as `<+>`"),
            ("-- g\nmain = ‸map", "`map` is not defined in this file"),
            ("-- b\nf :: ‸a\nf = f", "only a value, a constructor or a type can be renamed"),
            ("-- g\n‸f = 1\nmain = \"a ++ f", "line 3 may mention `f` or `g`, but cannot be read"),
        ],
        renamed,
    );
}
