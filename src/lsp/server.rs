//! The life of a session: which messages are in order, which files are open, and who answers what.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use gen_lsp_types::{
    ApplyWorkspaceEditRequest, CodeActionOptions, CompletionOptions, ExecuteCommandOptions,
    InitializeResult, LogMessageNotification, LogMessageParams, LspNotificationMethod,
    LspRequestMethod, MessageType, PublishDiagnosticsNotification, PublishDiagnosticsParams,
    RenameOptions, ServerCapabilities, ServerInfo, ShowDocumentParams, ShowDocumentRequest,
    ShowMessageNotification, ShowMessageParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use lsp_server::{ErrorCode, Notification};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::actions::{APPLY, EXPLAIN, KINDS};
use super::cache;
use super::client::Client;
use super::failure::{Reply, failure};
use super::file::File;
use super::incoming::Incoming;
use super::outgoing::Outgoing;
use super::params::{self, About, parse};
use crate::interpreter::Options;
use crate::source::Source;

/// How far a session has got.
enum Stage {
    Starting,
    Serving(Rc<Client>),
    ShutDown,
}

/// The server's side of a session.
pub struct Server {
    options: Options,
    stage: Stage,
    /// The open files, by their URIs.
    files: BTreeMap<String, File>,
    /// The URIs of the files whose text has changed since it was checked.
    unchecked: BTreeSet<String>,
    outgoing: Outgoing,
    has_exited: bool,
}

impl Server {
    /// A server that waits for `initialize`.
    pub fn new(options: Options) -> Server {
        Server {
            options,
            stage: Stage::Starting,
            files: BTreeMap::new(),
            unchecked: BTreeSet::new(),
            outgoing: Outgoing::default(),
            has_exited: false,
        }
    }

    /// Whether the client is still there, and has not said `exit`.
    pub fn is_running(&self) -> bool {
        !self.has_exited && !self.outgoing.is_closed
    }

    /// Whether the client has said `shutdown`.
    pub fn is_shut_down(&self) -> bool {
        matches!(self.stage, Stage::ShutDown)
    }

    /// Acts on a message. Every request is answered, in order, so cancelling one does nothing.
    pub fn receive(&mut self, message: Incoming) {
        match message {
            Incoming::Request { id, method, params } => {
                let reply = catching_panics(|| self.request(&method, &params));
                self.outgoing.respond(&id, reply);
            }
            Incoming::Notification(Notification { method, params }) => {
                if let Err(error) = catching_panics(|| self.notification(&method, &params)) {
                    self.outgoing.notify::<LogMessageNotification>(LogMessageParams {
                        kind: MessageType::Error,
                        message: format!("{method}: {}", error.message),
                    });
                }
            }
            Incoming::Response => {}
            Incoming::Invalid { id, error } => self.outgoing.respond(&id, Err(error)),
        }
    }

    /// Checks the files that have changed, and sends their diagnostics.
    pub fn publish_diagnostics(&mut self) {
        if self.unchecked.is_empty() {
            return;
        }
        let open_files: Vec<Source> = self.files.values().map(File::source).collect();
        for file in self.files.values_mut() {
            file.document.set_open_files(open_files.clone());
        }
        while let Some(uri) = self.unchecked.pop_first() {
            let Some(file) = self.files.get_mut(&uri) else { continue };
            let diagnostics = catching_panics(|| {
                file.document.replace(file.source());
                Ok(file.diagnostics())
            });
            self.outgoing.notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                uri: file.uri.clone(),
                version: file.version,
                diagnostics: diagnostics.unwrap_or_default(),
            });
        }
    }

    fn request(&mut self, method: &str, params: &Value) -> Reply<Value> {
        use LspRequestMethod::*;
        let refuse = |code, why: &str| Err(failure(code, why));
        match (&self.stage, method.into()) {
            (Stage::Starting, Initialize) => Ok(json!(self.initialize(params))),
            (Stage::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Stage::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (_, Initialize) => refuse(ErrorCode::InvalidRequest, "`initialize` comes only once"),
            (_, Shutdown) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, WorkspaceExecuteCommand) => self.execute(parse(params)?),
            (_, TextDocumentHover) => self.ask(params, File::hover),
            (_, TextDocumentDefinition) => self.ask(params, File::definition),
            (_, TextDocumentReferences) => self.ask(params, File::references),
            (_, TextDocumentDocumentHighlight) => self.ask(params, File::highlights),
            (_, TextDocumentDocumentSymbol) => self.ask(params, File::symbols),
            (_, TextDocumentInlayHint) => self.ask(params, File::hints),
            (_, TextDocumentCompletion) => self.ask(params, File::completions),
            (_, TextDocumentCodeAction) => self.ask(params, File::actions),
            (_, TextDocumentPrepareRename) => self.ask(params, File::prepare_rename),
            (_, TextDocumentRename) => self.ask(params, File::rename),
            _ => refuse(ErrorCode::MethodNotFound, &format!("there is no method `{method}`")),
        }
    }

    /// Passes a request to the file that it is about.
    fn ask<P: DeserializeOwned, R: Serialize>(
        &mut self,
        params: &Value,
        answer: fn(&mut File, P) -> Reply<R>,
    ) -> Reply<Value> {
        Ok(json!(answer(self.file(params)?, parse(params)?)?))
    }

    fn notification(&mut self, method: &str, params: &Value) -> Reply<()> {
        use LspNotificationMethod::*;
        match (&self.stage, method.into()) {
            (_, Exit) => self.has_exited = true,
            (Stage::Serving(client), TextDocumentDidOpen) => {
                let About { text_document } = parse(params)?;
                let text = parse::<params::Open>(params)?.text_document.text;
                let version = text_document.version();
                let uri = text_document.uri;
                let file = File::new(uri.clone(), text, client.clone(), self.options.clone());
                self.files.insert(uri.to_string(), File { version, ..file });
                self.mark_changed(&uri);
            }
            (Stage::Serving(_), TextDocumentDidChange) => {
                let About { text_document } = parse(params)?;
                let file = self.file(params)?;
                for change in parse::<params::Changes>(params)?.content_changes {
                    file.text.apply(change);
                }
                file.version = text_document.version();
                self.mark_changed(&text_document.uri);
            }
            (Stage::Serving(_), TextDocumentDidClose) => {
                let uri = parse::<About>(params)?.text_document.uri;
                self.files.remove(uri.as_ref());
                self.mark_changed(&uri);
                let cleared = PublishDiagnosticsParams { uri, version: None, diagnostics: vec![] };
                self.outgoing.notify::<PublishDiagnosticsNotification>(cleared);
            }
            _ => {}
        }
        Ok(())
    }

    /// Has a file checked again, and with it every open file that may import it.
    fn mark_changed(&mut self, uri: &Uri) {
        self.unchecked.insert(uri.to_string());
        let importers = self.files.iter().filter(|(_, file)| file.document.source().may_import());
        self.unchecked.extend(importers.map(|(uri, _)| uri.clone()));
    }

    /// The open file that a message is about.
    fn file(&mut self, params: &Value) -> Reply<&mut File> {
        let Uri(uri) = parse::<About>(params)?.text_document.uri;
        let not_open = || failure(ErrorCode::InvalidParams, format!("{uri} is not open"));
        self.files.get_mut(&uri).ok_or_else(not_open)
    }

    fn initialize(&mut self, params: &Value) -> InitializeResult {
        let client = Client::new(&params["capabilities"]);
        let capabilities = capabilities(&client);
        self.stage = Stage::Serving(Rc::new(client));
        let version = Some(env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name: "minhs".into(), version });
        InitializeResult { capabilities, server_info }
    }

    fn execute(&mut self, params::Execute { command, arguments }: params::Execute) -> Reply<Value> {
        let argument = arguments.first().unwrap_or(&Value::Null);
        match command.as_str() {
            EXPLAIN => Ok(self.explain(argument)?.into()),
            APPLY => {
                self.outgoing.request::<ApplyWorkspaceEditRequest>(parse(argument)?);
                Ok(Value::Null)
            }
            _ => Err(failure(ErrorCode::InvalidParams, format!("there is no command `{command}`"))),
        }
    }

    /// Shows an explanation in a file of its own, or failing that as a message, and returns it.
    fn explain(&mut self, argument: &Value) -> Reply<String> {
        let file = self.file(argument)?;
        let text = file.explain(parse(argument)?);
        if file.client.shows_documents
            && let Ok(uri) = cache::save_explanation(&text)
        {
            self.outgoing.request::<ShowDocumentRequest>(ShowDocumentParams {
                uri,
                take_focus: Some(true),
                external: None,
                selection: None,
            });
        } else {
            self.outgoing.notify::<ShowMessageNotification>(ShowMessageParams {
                kind: MessageType::Info,
                message: format!("how the type is inferred:\n{text}"),
            });
        }
        Ok(text)
    }
}

/// What the server offers. The protocol allows some options only if the client has asked for them.
fn capabilities(client: &Client) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Incremental),
        ..Default::default()
    };
    let actions = if client.takes_action_literals {
        CodeActionOptions { code_action_kinds: Some(KINDS.into()), ..Default::default() }.into()
    } else {
        true.into()
    };
    let rename = if client.prepares_renames {
        RenameOptions { prepare_provider: Some(true), ..Default::default() }.into()
    } else {
        true.into()
    };
    let commands = vec![EXPLAIN.into(), APPLY.into()];
    ServerCapabilities {
        position_encoding: Some(client.encoding.kind()),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        document_highlight_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        inlay_hint_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        code_action_provider: Some(actions),
        rename_provider: Some(rename),
        execute_command_provider: Some(ExecuteCommandOptions { commands, ..Default::default() }),
        experimental: Some(json!({"hoverRange": true})),
        ..Default::default()
    }
}

/// Turns a panic into an error, so that a bug in one answer does not end the session.
fn catching_panics<T>(work: impl FnOnce() -> Reply<T>) -> Reply<T> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(failure(ErrorCode::InternalError, "this is a bug in minhs")))
}
