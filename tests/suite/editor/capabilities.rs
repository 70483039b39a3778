//! The server sends a client only what that client has said it understands.

use serde_json::{Value, json};

use super::{Editor, list};
use crate::support::minhs;

fn offered(capabilities: Value) -> Value {
    let params = json!({"capabilities": capabilities});
    Editor::spawn().request("initialize", params)["result"]["capabilities"].clone()
}

#[test]
fn options_are_offered_only_to_a_client_that_asks() {
    let plain = offered(json!({}));
    assert_eq!(plain["renameProvider"], true);
    assert_eq!(plain["codeActionProvider"], true);

    // One malformed capability hides no other.
    let able = offered(json!({"general": 7, "textDocument": {
        "hover": {"contentFormat": "markdown"},
        "rename": {"prepareSupport": true},
        "codeAction": {"codeActionLiteralSupport": {}},
    }}));
    assert_eq!(able["renameProvider"], json!({"prepareProvider": true}));
    assert_eq!(able["codeActionProvider"]["codeActionKinds"][0], "quickfix");
}

#[test]
fn without_literals_a_fix_is_a_command() {
    let slip = "main = ‸lenght []";
    let mut editor = Editor::able(json!({"workspace": {"applyEdit": true}}));
    let actions = editor.draw(slip).ask("codeAction");
    assert!(list(&actions).iter().all(|action| action["command"].is_string()), "{actions}");
    editor.request("workspace/executeCommand", actions[0].clone());
    let edit = editor.latest("workspace/applyEdit")["edit"].clone();
    assert_eq!(editor.edited(&edit), "main = length []");

    let actions = Editor::able(json!({})).draw(slip).ask("codeAction");
    let commands: Vec<&Value> = list(&actions).iter().map(|action| &action["command"]).collect();
    assert_eq!(commands, ["minhs.explain"]);
}

#[test]
fn only_a_certain_fix_is_preferred() {
    let mut editor = Editor::new();
    let mut certainties = Vec::new();
    for text in ["main = lenght []", "f n = n : (n + 1)", "f x = x : x + 1"] {
        let checked: Value =
            serde_json::from_str(&minhs(&["check", "--json", "-"], text).out).unwrap();
        let fixes = list(&checked["diagnostics"]).iter().flat_map(|it| list(&it["fixes"]));
        let mut certain: Vec<bool> = fixes.map(|fix| fix["certain"] == true).collect();
        let only = json!({"context": {"only": ["quickfix"]}});
        let actions = editor.draw(text).try_ask("codeAction", only)["result"].clone();
        let mut preferred: Vec<bool> =
            list(&actions).iter().map(|action| action["isPreferred"] == true).collect();
        certain.sort();
        preferred.sort();
        assert_eq!(preferred, certain, "{text}");
        certainties.extend(certain);
    }
    assert!(certainties.contains(&true) && certainties.contains(&false));
}

#[test]
fn a_completion_has_a_kind_that_the_client_knows() {
    let (constructor, enum_member) = (4, 20);
    let rows = [
        (Value::Null, json!(constructor)),
        (json!([constructor, enum_member]), json!(enum_member)),
        (json!([1]), Value::Null),
    ];
    for (known, expected) in rows {
        let completion = json!({"completionItemKind": {"valueSet": known}});
        let mut editor = Editor::able(json!({"textDocument": {"completion": completion}}));
        let found = editor.draw("main = Ju‸").ask("completion");
        let just = list(&found["items"]).iter().find(|item| item["label"] == "Just").unwrap();
        assert_eq!(just["kind"], expected);
    }
}

#[test]
fn hover_is_in_the_first_format_that_both_know() {
    let rows = [
        (json!(["plaintext", "markdown"]), "plaintext"),
        (json!(["html", "markdown", "plaintext"]), "markdown"),
        (json!([]), "plaintext"),
    ];
    for (formats, expected) in rows {
        let mut editor =
            Editor::able(json!({"textDocument": {"hover": {"contentFormat": formats}}}));
        assert_eq!(editor.draw("‸one = 1").ask("hover")["contents"]["kind"], expected);
    }
}
