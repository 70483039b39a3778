//! The life of a session: which messages are in order, which files are open, and who answers what.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::{Value, json};

use super::actions::{EXPLAIN, KINDS};
use super::file::{Client, File};
use super::{Failure, Fault, Reply, files, required};
use crate::interpreter::Options;

const URI: &str = "/textDocument/uri";
const CHANGE: &str = "textDocument/didChange";

/// How far a session has got.
#[derive(Clone, Copy)]
enum Stage {
    Starting,
    Serving(Client),
    ShutDown,
}

/// The server's side of a session.
pub struct Server {
    options: Options,
    stage: Stage,
    files: BTreeMap<String, File>,
    /// The files whose text has changed since it was checked.
    unchecked: BTreeSet<String>,
    requests_sent: u32,
    /// The messages to send.
    pub outbox: Vec<Value>,
    /// Whether the client has said `exit`.
    pub has_exited: bool,
}

/// Whether a message changes a text.
pub fn is_edit(message: &Value) -> bool {
    message["method"] == CHANGE
}

/// Turns a panic into a failure, so that a bug in one answer does not end the session.
fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure(Fault::Internal, "this is a bug in minhs".into())))
}

impl Server {
    /// A server that waits for `initialize`.
    pub fn new(options: Options) -> Server {
        let (files, unchecked, outbox) = Default::default();
        Server {
            options,
            stage: Stage::Starting,
            files,
            unchecked,
            requests_sent: 0,
            outbox,
            has_exited: false,
        }
    }

    /// Whether the client has said `shutdown`.
    pub fn is_shut_down(&self) -> bool {
        matches!(self.stage, Stage::ShutDown)
    }

    /// Acts on a message. Every request is answered, in order, so cancelling one does nothing.
    pub fn receive(&mut self, message: Result<Value, Failure>) {
        let message = match message {
            Ok(message) => message,
            Err(failure) => return self.answer(&Value::Null, Err(failure)),
        };
        let (id, params) = (message.get("id"), &message["params"]);
        match (message["method"].as_str(), id) {
            (Some(method), Some(id @ (Value::Number(_) | Value::String(_)))) => {
                let reply = guarded(|| self.request(method, params));
                self.answer(id, reply);
            }
            (Some(method), None) => {
                if let Err(Failure(_, why)) = guarded(|| self.notification(method, params)) {
                    self.notify(
                        "window/logMessage",
                        json!({"type": 1, "message": format!("{method}: {why}")}),
                    );
                }
            }
            (None, _) if message.get("result").or(message.get("error")).is_some() => {}
            _ => {
                let id = id.filter(|id| id.is_number() || id.is_string()).unwrap_or(&Value::Null);
                self.answer(
                    id,
                    Err(Failure(Fault::InvalidRequest, "this is not a JSON-RPC message".into())),
                );
            }
        }
    }

    /// Checks the files that have changed, and sends their diagnostics.
    pub fn publish(&mut self) {
        while let Some(uri) = self.unchecked.pop_first() {
            let Some(file) = self.files.get_mut(&uri) else { continue };
            let checked = guarded(|| {
                file.check();
                Ok(file.diagnostics())
            });
            self.notify(
                "textDocument/publishDiagnostics",
                checked.unwrap_or_else(|_| no_diagnostics(&uri)),
            );
        }
    }

    fn answer(&mut self, id: &Value, reply: Reply) {
        let mut message = json!({"jsonrpc": "2.0", "id": id});
        match reply {
            Ok(result) => message["result"] = result,
            Err(Failure(fault, why)) => {
                message["error"] = json!({"code": fault as i32, "message": why})
            }
        }
        self.outbox.push(message);
    }

    fn notify(&mut self, method: &str, params: Value) {
        let mut message = json!({"jsonrpc": "2.0", "method": method});
        message["params"] = params;
        self.outbox.push(message);
    }

    fn request(&mut self, method: &str, params: &Value) -> Reply {
        let answer: fn(&mut File, &Value) -> Reply = match (self.stage, method) {
            (Stage::Starting, "initialize") => return Ok(self.initialize(params)),
            (Stage::Starting, _) => {
                return Err(Failure(Fault::NotInitialized, "`initialize` comes first".into()));
            }
            (Stage::ShutDown, _) => {
                return Err(Failure(Fault::InvalidRequest, "the server has shut down".into()));
            }
            (_, "initialize") => {
                return Err(Failure(Fault::InvalidRequest, "`initialize` comes only once".into()));
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                return Ok(Value::Null);
            }
            (_, "workspace/executeCommand") => return self.execute(params),
            (_, "textDocument/hover") => File::hover,
            (_, "textDocument/definition") => File::definition,
            (_, "textDocument/references") => File::references,
            (_, "textDocument/documentHighlight") => File::highlights,
            (_, "textDocument/documentSymbol") => File::symbols,
            (_, "textDocument/inlayHint") => File::hints,
            (_, "textDocument/completion") => File::completions,
            (_, "textDocument/codeAction") => File::actions,
            (_, "textDocument/prepareRename") => File::prepare_rename,
            (_, "textDocument/rename") => File::rename,
            _ => {
                return Err(Failure(
                    Fault::MethodNotFound,
                    format!("there is no method `{method}`"),
                ));
            }
        };
        answer(self.file(params)?, params)
    }

    fn notification(&mut self, method: &str, params: &Value) -> Result<(), Failure> {
        self.has_exited |= method == "exit";
        let Stage::Serving(client) = self.stage else { return Ok(()) };
        let (uri, version) =
            (required(params, URI, Value::as_str), params["textDocument"]["version"].clone());
        match method {
            "textDocument/didOpen" => {
                let (uri, text) = (uri?, required(params, "/textDocument/text", Value::as_str)?);
                self.files.insert(
                    uri.into(),
                    File::new(uri, version, text, client, self.options.clone()),
                );
                self.unchecked.insert(uri.into());
            }
            CHANGE => {
                self.unchecked.insert(uri?.into());
                let file = self.file(params)?;
                for change in required(params, "/contentChanges", Value::as_array)? {
                    file.text = file.text.changed(change)?;
                }
                file.version = version;
            }
            "textDocument/didClose" => {
                let uri = uri?;
                self.files.remove(uri);
                self.notify("textDocument/publishDiagnostics", no_diagnostics(uri));
            }
            _ => {}
        }
        Ok(())
    }

    fn file(&mut self, params: &Value) -> Result<&mut File, Failure> {
        let uri = required(params, URI, Value::as_str)?;
        self.files
            .get_mut(uri)
            .ok_or_else(|| Failure(Fault::InvalidParams, format!("{uri} is not open")))
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let client = Client::new(&params["capabilities"]);
        self.stage = Stage::Serving(client);
        json!({
            "serverInfo": {"name": "minhs", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": client.encoding.name(),
                "textDocumentSync": {"openClose": true, "change": 2},
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "inlayHintProvider": true,
                "completionProvider": {},
                "codeActionProvider": {"codeActionKinds": KINDS},
                "renameProvider": {"prepareProvider": true},
                "executeCommandProvider": {"commands": [EXPLAIN]},
                "experimental": {"hoverRange": true},
            },
        })
    }

    /// Shows an explanation in a file of its own, or failing that as a message. It is the result too.
    fn execute(&mut self, params: &Value) -> Reply {
        let command = required(params, "/command", Value::as_str)?;
        if command != EXPLAIN {
            return Err(Failure(Fault::InvalidParams, format!("there is no command `{command}`")));
        }
        let argument = required(params, "/arguments/0", Some)?;
        let file = self.file(argument)?;
        let text = file.explain(argument)?;
        match file.client.shows_documents.then(|| files::save_explanation(&text)) {
            Some(Ok(uri)) => {
                self.requests_sent += 1;
                let (id, params) = (self.requests_sent, json!({"uri": uri, "takeFocus": true}));
                self.outbox
                    .push(json!({"jsonrpc": "2.0", "id": id, "method": "window/showDocument", "params": params}));
            }
            _ => self.notify(
                "window/showMessage",
                json!({"type": 3, "message": format!("how the type is inferred:\n{text}")}),
            ),
        }
        Ok(text.into())
    }
}

fn no_diagnostics(uri: &str) -> Value {
    json!({"uri": uri, "diagnostics": []})
}
