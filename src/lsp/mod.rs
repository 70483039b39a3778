//! `minhs lsp`: the Language Server Protocol on standard input and output. All that it knows comes from `editor/`.

mod actions;
mod diagnostics;
mod file;
mod files;
mod positions;
mod questions;
mod server;
mod transport;

use std::io::{self, BufReader};
use std::sync::mpsc;

use serde_json::Value;
use server::Server;

use crate::interpreter::Options;
use crate::output::{Done, Status};

/// Messages that are read ahead of the one being answered.
const QUEUE: usize = 64;

/// Serves one client until it leaves.
pub fn serve(options: Options) -> Done {
    let (sender, receiver) = mpsc::sync_channel(QUEUE);
    std::thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while transport::read(&mut input).is_some_and(|message| sender.send(message).is_ok()) {}
    });
    let (mut server, mut waiting) = (Server::new(options), None);
    while let Some(message) = waiting.take().or_else(|| receiver.recv().ok()) {
        let is_edit =
            |message: &Result<Value, Failure>| message.as_ref().is_ok_and(server::is_edit);
        let was_edit = is_edit(&message);
        server.receive(message);
        // A text that the next message changes again is not worth checking.
        waiting = receiver.try_recv().ok();
        if !(was_edit && waiting.as_ref().is_some_and(is_edit)) {
            server.publish();
        }
        let is_heard = server
            .outbox
            .drain(..)
            .all(|message| transport::write(&mut io::stdout(), &message).is_ok());
        if server.has_exited || !is_heard {
            break;
        }
    }
    if server.is_shut_down() { Ok(()) } else { Err(Status::Failure) }
}

/// The protocol's codes for a request that fails.
#[derive(Clone, Copy, Debug)]
enum Fault {
    Parse = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    Internal = -32603,
    NotInitialized = -32002,
    RequestFailed = -32803,
}

/// Why a message could not be acted on.
#[derive(Debug)]
struct Failure(Fault, String);

/// The result of a request.
type Reply = Result<Value, Failure>;

/// A parameter, which must be there and of the kind that `read` takes. Its path is a JSON pointer.
fn required<'a, T>(
    params: &'a Value,
    path: &str,
    read: fn(&'a Value) -> Option<T>,
) -> Result<T, Failure> {
    let failure = || {
        Failure(
            Fault::InvalidParams,
            format!("`{}` is missing or malformed", path[1..].replace('/', ".")),
        )
    };
    params.pointer(path).and_then(read).ok_or_else(failure)
}
