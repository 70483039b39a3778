use std::io::Write;
use std::process::Command;

use serde_json::{Value, json};

use super::hover::said;
use super::{Editor, URI, table};
use crate::support::{MINHS, transcript};

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn a_bad_message_gets_an_error_and_the_server_carries_on() {
    let mut editor = Editor::spawn();
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32002);
    let mut editor = Editor::new();
    let closed =
        json!({"textDocument": {"uri": "file:///closed"}, "position": {"line": 0, "character": 0}});
    let negative = json!({"textDocument": {"uri": URI}, "position": {"line": -1, "character": 0}});
    for (method, params, code) in [
        ("no/such", json!({}), -32601),
        ("initialize", json!({}), -32600),
        ("textDocument/hover", json!("x"), -32602),
        ("textDocument/hover", closed, -32602),
        ("textDocument/hover", negative, -32602),
        ("workspace/executeCommand", json!({"command": "minhs.explain"}), -32602),
    ] {
        assert_eq!(editor.request(method, params)["error"]["code"], code, "{method}");
    }
    for (body, code) in
        [(&b"{"[..], -32700), (b"\xff", -32700), (b"[]", -32600), (br#"{"id": 1}"#, -32600)]
    {
        editor.send_bytes(body);
        assert_eq!(editor.reply()["error"]["code"], code);
    }
    editor.server.stdin.as_mut().unwrap().write_all(b"Content-Length: many\r\n\r\n{}").unwrap();
    assert_eq!(editor.reply()["error"]["code"], -32700);
    editor.notify("textDocument/didChange", json!(1));
    editor.notify("$/cancelRequest", json!({"id": 1}));
    editor.send_bytes(br#"{"id": 9007199254740991, "method": "no/such"}"#);
    assert_eq!(editor.reply()["id"], 9007199254740991u64);
    assert_eq!(said(editor.draw("‸one = 1")), "one :: Int");
}

#[test]
fn the_exit_status_says_whether_it_was_shut_down() {
    for is_shut_down in [true, false] {
        let mut editor = Editor::new();
        if is_shut_down {
            assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
            assert_eq!(editor.try_ask("hover", json!({}))["error"]["code"], -32600);
        }
        editor.notify("exit", Value::Null);
        assert_eq!(editor.server.wait().unwrap().success(), is_shut_down);
    }
    assert_eq!(
        Editor::new().server.wait().unwrap().code(),
        Some(1),
        "it stops when its input ends"
    );
}

#[test]
fn positions_are_right_after_any_character_and_line_ending() {
    let rows = [
        "a = \"é😀e\u{301}\"\r\nb = (\"😀\",\t«nope»)\r\n",
        "a = 1\rb = 2\rc = «nope»\r",
        "a = 1\n\r\r\nb = (\"\u{2028}\", «nope»)",
        "\u{feff}a = «nope»",
    ];
    table(&rows.map(|row| (row, row)), |editor| {
        let found = editor.diagnostics();
        editor.marked(&found)
    });
    for (encoding, column) in [("utf-8", 15), ("utf-16", 12), ("utf-32", 11)] {
        let mut editor =
            Editor::able(json!({"general": {"positionEncodings": ["other", encoding]}}));
        assert_eq!(
            editor.draw("a = (\"é😀\", no)").diagnostics()[0]["range"],
            range(0, column, column + 2)
        );
        let hover = editor.try_ask("hover", json!({"range": range(0, column - 3, column - 3)}));
        assert_eq!(hover["result"]["range"], range(0, 5, column - 2));
    }
}

#[test]
fn edits_apply_in_order_and_closing_clears_the_diagnostics() {
    let mut editor = Editor::new();
    editor.draw("‸a = (\"😀\", 1)\r\nb = 2");
    editor.change(json!([
        {"range": range(0, 11, 12), "text": "'c'"},
        {"range": range(0, 99, 99), "text": "\nc = no"},
    ]));
    assert_eq!(said(&mut editor), "a :: String * Char");
    assert_eq!(editor.diagnostics()[0]["range"], range(1, 4, 6));
    assert_eq!(editor.latest("textDocument/publishDiagnostics")["version"], 7);

    let change = json!({"method": "textDocument/didChange", "params": {
        "textDocument": {"uri": URI},
        "contentChanges": [{"text": "a = (\"HALF\", no)"}],
    }});
    editor.send_bytes(change.to_string().replace("HALF", "\\ud83d").as_bytes());
    assert_eq!(editor.diagnostics()[0]["range"], range(0, 10, 12));
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert!(editor.diagnostics().is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn memory_does_not_grow_with_edits() {
    let mut editor = Editor::new();
    let mut kilobytes_after = |rounds: std::ops::Range<usize>| {
        for round in rounds {
            let line = |at| {
                format!(
                    "data T{round}x{at} = C{round}x{at}\n\
                     f{round}x{at} x = map (map fst) (zipWith zip x x)\n"
                )
            };
            editor.draw(&((0..40).map(line).collect::<String>() + "‸bad = (not 1"));
            editor.ask("hover");
            editor.ask("codeAction");
        }
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap();
        status
            .split("RssAnon:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .parse::<usize>()
            .unwrap()
    };
    let (early, late) = (kilobytes_after(0..10), kilobytes_after(10..70));
    assert!(late < early + 1000, "{early} kB grew to {late}");
}

#[test]
fn a_program_called_lsp_still_runs() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("lsp"), "main = 6 * 7").unwrap();
    let run = |arguments: &[&str]| {
        let mut command = Command::new(MINHS);
        command.args(arguments).current_dir(folder.path());
        transcript(command, "Content-Length: 2\r\n\r\n{}")
    };
    assert_eq!(run(&["lsp"]), "42\n");
    assert!(run(&["lsp", "--stdio"]).starts_with("Content-Length"));
}
