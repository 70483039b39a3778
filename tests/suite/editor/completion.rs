use super::{Editor, list, string, table};

fn labels(editor: &mut Editor) -> Vec<String> {
    let mut items = list(&editor.ask("completion")["items"]).to_vec();
    items.sort_by_key(|item| string(&item["sortText"]).to_string());
    items
        .iter()
        .map(|item| format!("{} :: {}", string(&item["label"]), string(&item["detail"])))
        .collect()
}

#[test]
fn what_fits_comes_first() {
    table(
        &[
            ("f :: Int -> Bool -> Char -> Bool\nf n b c = not ‸", "b :: Bool"),
            ("f :: Int -> Bool -> Char -> Int\nf n b c = ord (‸", "c :: Char"),
            ("f :: Int -> Bool -> Char -> Int\nf n b c = 1 + x‸yz", "n :: Int"),
            ("f :: Int -> Bool -> Char -> Int\nf n b c = if ‸ then 1", "b :: Bool"),
            ("f :: a -> b -> [a] -> [a]\nf x y xs = ‸ : xs", "x :: a"),
            ("f :: a -> b -> a\nf x y = in‸", "x :: a"),
            ("big n = n > 9\nsize = 3\nmain = filter ‸ [1]", "big :: Int -> Bool"),
            ("data C = Red | Blue\nf :: C -> Int\nf c = case c of\n  ‸", "Red :: C"),
            ("data C = Red | Blue\nf (Just x) = 1\nf N‸ = 2", "Nothing :: forall a. Maybe a"),
            ("f :: Int -> B‸", "Bool :: "),
            ("main = \"a‸\"", ""),
            ("main = 1 -- a‸", ""),
            ("main = 1‸", ""),
            ("f x‸ = 1", ""),
        ],
        |editor| labels(editor).first().cloned().unwrap_or_default(),
    );
}

#[test]
fn only_names_in_scope_are_offered_each_once() {
    table(
        &[
            ("zf za = let zb = 1 in z‸\nzg zc = zc", "za zb zf zg"),
            ("zf za = let zb = z‸; zc = 2 in zc", "za zf"),
            ("zf za = z‸ where zb = 1", "za zb zf"),
            ("zf za = (\\zb -> zb) z‸", "za zf"),
            ("zf za = case za of\n  Just zb -> 1\n  Nothing -> (‸", "za zf"),
            ("zf za = let za = 1 in (za, \\zb -> ‸", "za zb zf"),
            ("zf za = [z‸ | zb <- za]", "za zb zf"),
            ("zbroken = (1 +\nzf = 1 `z‸` 2", "zbroken zf"),
            ("zf [] = 0\nzf za zb = z‸", "za zb zf"),
        ],
        |editor| {
            let labels = labels(editor);
            let names = labels.iter().filter_map(|label| label.split(' ').next());
            let mut names: Vec<_> = names
                .filter(|name| {
                    name.starts_with('z') && *name != "zero?" && !name.starts_with("zip")
                })
                .collect();
            names.sort();
            names.join(" ")
        },
    );
}

#[test]
fn a_completion_replaces_what_was_typed_and_has_its_comment() {
    let mut editor = Editor::new();
    let found = editor.draw("-- Ten.\nten = 10\nmain = (\"😀\", te‸)").ask("completion");
    let item = list(&found["items"]).iter().find(|item| item["label"] == "ten").unwrap();
    assert_eq!(
        editor.marked(&[item["textEdit"].clone()]),
        "-- Ten.\nten = 10\nmain = (\"😀\", «te»)"
    );
    assert_eq!(item["documentation"], "Ten.");
}
