//! Sending messages to the client, on standard output.

use std::io::{Write, stdout};

use gen_lsp_types::{Notification, Request};
use lsp_server::{Message, Response};
use serde::Deserialize;
use serde_json::{Value, json};

use super::failure::Reply;

/// The server's end of the connection.
#[derive(Default)]
pub struct Outgoing {
    requests_sent: i32,
    /// Whether a write has failed, which means that the client has gone.
    pub is_closed: bool,
}

impl Outgoing {
    /// Sends a notification.
    pub fn notify<N: Notification>(&mut self, params: N::Params) {
        self.send(lsp_server::Notification::new(N::METHOD.into(), params));
    }

    /// Sends a request. Its answer will be ignored.
    pub fn request<R: Request>(&mut self, params: R::Params) {
        self.requests_sent += 1;
        self.send(lsp_server::Request::new(self.requests_sent.into(), R::METHOD.into(), params));
    }

    /// Answers a message.
    pub fn respond(&mut self, id: &Value, reply: Reply<Value>) {
        if let Ok(id) = Deserialize::deserialize(id) {
            return self.send(Response { id, response_result: reply });
        }
        // lsp-server's ids cannot be null, as that of an unreadable message is, or past 32 bits.
        let body = match reply {
            Ok(result) => json!({"jsonrpc": "2.0", "id": id, "result": result}).to_string(),
            Err(error) => json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string(),
        };
        let written = write!(stdout(), "Content-Length: {}\r\n\r\n{body}", body.len());
        self.is_closed |= written.and_then(|()| stdout().flush()).is_err();
    }

    fn send(&mut self, message: impl Into<Message>) {
        self.is_closed |= message.into().write(&mut stdout().lock()).is_err();
    }
}
