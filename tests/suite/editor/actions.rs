use serde_json::{Value, json};

use super::{Editor, list, string, table};
use crate::support::minhs;

/// The text after the first action of a kind.
fn after(editor: &mut Editor, kind: &str) -> String {
    let actions =
        editor.try_ask("codeAction", json!({"context": {"only": [kind]}}))["result"].clone();
    list(&actions).first().map(|action| editor.edited(&action["edit"])).unwrap_or_default()
}

#[test]
fn a_diagnostic_has_its_code_labels_and_suspects() {
    let mut editor = Editor::able(json!({"textDocument": {"publishDiagnostics": {}}}));
    let text = "f x = if x then 1 else x + 1";
    let checked: Value = serde_json::from_str(&minhs(&["check", "--json", "-"], text).out).unwrap();
    let (expected, found) = (&checked["diagnostics"][0], editor.draw(text).diagnostics());
    assert_eq!((&found[0]["code"], &found[0]["severity"]), (&json!("mismatch"), &json!(1)));
    assert_eq!(found[0]["range"]["start"]["character"], expected["span"]["start"]);
    assert!(string(&found[0]["message"]).starts_with(string(&expected["message"])));
    assert_eq!(list(&found[0]["relatedInformation"]).len(), list(&expected["labels"]).len() - 1);
    let hints = found[1..]
        .iter()
        .map(|hint| (hint["severity"].clone(), hint["range"]["start"]["character"].clone()));
    let suspects =
        list(&expected["suspects"]).iter().map(|suspect| (json!(4), suspect["start"].clone()));
    assert!(found.len() > 1 && hints.eq(suspects));
    let [plain] = &Editor::new().draw(text).diagnostics()[..] else {
        panic!("a client with no hints gets none")
    };
    assert_eq!(
        list(&plain["relatedInformation"]).len(),
        list(&found[0]["relatedInformation"]).len() + found.len() - 1
    );
    assert_eq!(editor.draw("f True = 1").diagnostics()[0]["severity"], 2);
    assert!(editor.draw("main = head []").diagnostics().is_empty());
}

#[test]
fn a_fix_is_a_quick_fix() {
    table(
        &[
            (
                "main = (\"😀\", filter ‸[1 .. 9] even) -- kept",
                "main = (\"😀\", filter even [1 .. 9]) -- kept",
            ),
            ("‸main = lenght []", "main = length []"),
            ("oops = (\nmain = ‸lenght []", "oops = (\nmain = length []"),
            ("‸one = 1\nmain = lenght []", ""),
        ],
        |editor| after(editor, "quickfix"),
    );
}

#[test]
fn inferred_signatures_are_hints() {
    table(
        &[
            ("twice f x = f (f x)", "twice f x = f (f x)«twice :: forall a. (a -> a) -> a -> a»"),
            (
                "f :: a -> [a]\nf x = let y = [x] in y",
                "f :: a -> [a]\nf x = let y«:: [a]» = [x] in y",
            ),
            ("(a, b) = (1, 'c')", "(a«:: Int», b«:: Char») = (1, 'c')"),
            ("bad = not 1\nuser = bad\ngood = 1", "bad = not 1\nuser = bad\ngood«:: Int» = 1"),
            ("f x = let n = 1; m = x in (", "f x = let n«:: Int» = 1; m = x in ("),
            ("f x = let m = x in (not x, ord x)", "f x = let m = x in (not x, ord x)"),
        ],
        |editor| {
            let all =
                json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
            let hints =
                list(&editor.try_ask("inlayHint", json!({"range": all}))["result"]).to_vec();
            let ranges: Vec<_> = hints
                .iter()
                .map(|it| json!({"start": it["position"], "end": it["position"]}))
                .collect();
            editor.replaced(&ranges, |index, _| format!("«{}»", string(&hints[index]["label"])))
        },
    );
}

#[test]
fn a_signature_is_written_in() {
    table(
        &[
            ("-- Doc.\ni x = ‸x", "-- Doc.\ni :: forall a. a -> a\ni x = x"),
            ("one = 1\r\n‸two = 2\r\n", "one = 1\r\ntwo :: Int\r\ntwo = 2\r\n"),
            ("(a, ‸b) = (1, 'c')", "b :: Char\n(a, b) = (1, 'c')"),
            ("a ‸<+> b = a + b", "(<+>) :: Int -> Int -> Int\na <+> b = a + b"),
            ("f :: a -> a\nf x = y\n  where ‸y = x", ""),
            ("f x = y\n  where ‸y = x + 1", "f x = y\n  where y :: Int\n        y = x + 1"),
            ("f x = let ‸y = [x] in y", "f x = let y :: [_]\n          y = [x] in y"),
            ("f :: forall a. a -> [a]\nf x = ‸y where\n  y = [x]", ""),
            (
                "f :: forall a. a -> [a]\nf x = y where\n  ‸y = [x]",
                "f :: forall a. a -> [a]\nf x = y where\n  y :: [a]\n  y = [x]",
            ),
            (
                "‸f x = (x, i 1) where\n  i :: a -> a\n  i y = y",
                "f :: a -> a * Int\nf x = (x, i 1) where\n  i :: a -> a\n  i y = y",
            ),
            ("‸one = 1;\nmain = one;", "one :: Int;\none = 1;\nmain = one;"),
            ("oops = (\n‸one = 1", "oops = (\none :: Int\none = 1"),
            ("oops = (\n‸one = oops", ""),
        ],
        |editor| after(editor, "refactor"),
    );
}

fn explanation(editor: &mut Editor) -> String {
    let command = list(&editor.ask("codeAction"))
        .iter()
        .find_map(|action| action.get("command"))
        .unwrap()
        .clone();
    string(&editor.request("workspace/executeCommand", command)["result"]).into()
}

#[test]
fn a_definition_is_explained_whatever_is_wrong_elsewhere() {
    let mut editor = Editor::new();
    let shown = explanation(editor.draw("oops = (1 +\ntwice f x = f (‸f x)"));
    assert_eq!(shown, minhs(&["explain", "twice f x = f (f x)"], "").out);
    assert!(string(&editor.latest("window/showMessage")["message"]).ends_with(&shown));

    let drawings = [
        "data T = T\nsame x = x\nbad = not 1\n‸main = same T",
        "‸bad = not 1",
        "bad = not 1\n‸main = bad",
        "‸oops = (1 +",
    ];
    insta::assert_snapshot!(
        drawings
            .map(|drawing| format!("{drawing}\n\n{}", explanation(editor.draw(drawing))))
            .join("\n────\n")
    );
}

#[test]
fn an_explanation_opens_as_a_file_where_it_can() {
    let mut editor = Editor::able(json!({
        "window": {"showDocument": {"support": true}},
        "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}},
    }));
    let shown = explanation(editor.draw("‸one = 1"));
    let path = string(&editor.latest("window/showDocument")["uri"])
        .replace("file://", "")
        .replace("%20", " ");
    assert_eq!(std::fs::read_to_string(path).unwrap(), shown);
}
