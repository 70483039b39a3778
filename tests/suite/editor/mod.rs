//! The language server, through a small client.
//!
//! A test draws a source with marks in it: `‸` is the cursor, and `«…»` a selection or an answer.

mod actions;
mod capabilities;
mod completion;
mod hover;
mod imports;
mod names;
mod protocol;
mod typing;

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::MINHS;

const URI: &str = "file:///week%203/d%C3%A9mo.mhs";

/// An editor with one file, which counts columns in UTF-16.
struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    /// What the server has sent besides replies.
    heard: Vec<Value>,
    /// The file that is being edited.
    uri: String,
    text: String,
    selection: (usize, usize),
    _home: TempDir,
}

impl Editor {
    /// A server that has been told nothing yet.
    fn spawn() -> Editor {
        let (home, mut command) = (TempDir::new().unwrap(), Command::new(MINHS));
        command
            .arg("lsp")
            .env("HOME", home.path())
            .env("XDG_CACHE_HOME", home.path().join("my cache"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        Editor {
            server,
            output,
            heard: Vec::new(),
            uri: URI.into(),
            text: String::new(),
            selection: (0, 0),
            _home: home,
        }
    }

    /// A server for a client with these capabilities, with an empty file open.
    fn able(capabilities: Value) -> Editor {
        let mut editor = Editor::spawn();
        editor.request("initialize", json!({"capabilities": capabilities}));
        editor.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": URI, "version": 0, "text": ""}}),
        );
        editor
    }

    fn new() -> Editor {
        Editor::able(json!({"textDocument": {
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "codeAction": {"codeActionLiteralSupport": {}},
        }}))
    }

    fn send_bytes(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.server.stdin.as_mut().unwrap().write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(
            json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes(),
        );
    }

    /// The next reply.
    fn reply(&mut self) -> Value {
        loop {
            let mut header = String::new();
            for _ in 0..2 {
                self.output.read_line(&mut header).unwrap();
            }
            let mut body =
                vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let message: Value = serde_json::from_slice(&body).unwrap();
            if message.get("method").is_none() {
                return message;
            }
            self.heard.push(message);
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send_bytes(
            json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params})
                .to_string()
                .as_bytes(),
        );
        self.reply()
    }

    /// Replaces the text with a drawing of one, and puts the cursor where that has it.
    fn draw(&mut self, drawing: &str) -> &mut Editor {
        let unmarked = |text: &str| text.replace(['‸', '«', '»'], "");
        let find = |mark| drawing.find(mark).map(|at| unmarked(&drawing[..at]).len());
        self.selection =
            find('‸').map(|at| (at, at)).or(find('«').zip(find('»'))).unwrap_or_default();
        self.text = unmarked(drawing);
        self.change(json!([{"text": self.text}]));
        self
    }

    fn change(&mut self, changes: Value) {
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": self.uri, "version": 7}, "contentChanges": changes}),
        );
    }

    fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({"line": before.matches('\n').count(), "character": column})
    }

    fn offset(&self, position: &Value) -> usize {
        let splits_ending =
            |at: usize| self.text[..at].ends_with('\r') && self.text[at..].starts_with('\n');
        let mut offsets = (0..=self.text.len())
            .filter(|&at| self.text.is_char_boundary(at) && !splits_ending(at));
        offsets.find(|&at| self.position(at) == *position).unwrap()
    }

    /// The reply to a request about the cursor or the selection.
    fn try_ask(&mut self, method: &str, mut params: Value) -> Value {
        let (start, end) = (self.position(self.selection.0), self.position(self.selection.1));
        params["textDocument"] = json!({"uri": self.uri});
        params["range"] =
            params.get("range").cloned().unwrap_or(json!({"start": start, "end": end}));
        params["position"] = start;
        self.request(&format!("textDocument/{method}"), params)
    }

    fn ask(&mut self, method: &str) -> Value {
        let reply = self.try_ask(method, json!({}));
        reply
            .get("result")
            .unwrap_or_else(|| panic!("{method} in {:?} gave {reply}", self.text))
            .clone()
    }

    /// The parameters of the latest message of some kind, once the server has caught up.
    fn latest(&mut self, method: &str) -> Value {
        self.request("no/such", Value::Null);
        let is_wanted = |message: &&Value| {
            let is_of_other_file = message["params"].get("diagnostics").is_some()
                && message["params"]["uri"] != self.uri;
            message["method"] == method && !is_of_other_file
        };
        self.heard.iter().rfind(is_wanted).unwrap()["params"].clone()
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        list(&self.latest("textDocument/publishDiagnostics")["diagnostics"]).to_vec()
    }

    /// The text, with each range replaced by what `replace` makes of its index and its text.
    fn replaced<'a>(
        &self,
        ranges: impl IntoIterator<Item = &'a Value>,
        replace: impl Fn(usize, &str) -> String,
    ) -> String {
        let offsets = |(index, range): (usize, &Value)| {
            (self.offset(&range["start"]), self.offset(&range["end"]), index)
        };
        let mut ranges: Vec<_> = ranges.into_iter().enumerate().map(offsets).collect();
        ranges.sort();
        let mut text = self.text.clone();
        for (start, end, index) in ranges.into_iter().rev() {
            text.replace_range(start..end, &replace(index, &self.text[start..end]));
        }
        text
    }

    /// The text, with the `range` of each of some things marked.
    fn marked(&self, things: &[Value]) -> String {
        self.replaced(things.iter().map(|thing| &thing["range"]), |_, text| format!("«{text}»"))
    }

    /// The text after a workspace edit.
    fn edited(&self, edit: &Value) -> String {
        let edits = list(&edit["changes"][&self.uri]);
        self.replaced(edits.iter().map(|edit| &edit["range"]), |index, _| {
            string(&edits[index]["newText"]).into()
        })
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Checks that each drawing gives its answer, and reports all that do not.
#[track_caller]
fn table(rows: &[(&str, &str)], answer: impl Fn(&mut Editor) -> String) {
    let (mut editor, mut wrong) = (Editor::new(), String::new());
    for (drawing, expected) in rows {
        let found = answer(editor.draw(drawing));
        if found != *expected {
            wrong += &format!("\n{drawing}\n  expected {expected:?}\n     found {found:?}\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}
