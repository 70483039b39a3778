//! `minhs lsp`: the Language Server Protocol on standard input and output.
//!
//! Everything that the server knows comes from `editor/`. This module only translates between that
//! and the protocol's messages, whose types come from the lsp-server and gen-lsp-types crates.

mod actions;
mod cache;
mod client;
mod diagnostics;
mod failure;
mod file;
mod incoming;
mod markdown;
mod outgoing;
mod params;
mod positions;
mod questions;
mod server;
mod uris;

use std::io::{self, BufReader};
use std::sync::mpsc;

use incoming::Incoming;
use server::Server;

use crate::interpreter::Options;
use crate::output::{Done, Status};

/// How many messages are read ahead of the one being answered.
const QUEUE: usize = 64;

/// Serves one client until it leaves. That is a failure unless it said `shutdown` first.
pub fn serve(options: Options) -> Done {
    let (sender, receiver) = mpsc::sync_channel(QUEUE);
    std::thread::spawn(move || {
        let mut input = BufReader::new(io::stdin());
        while incoming::read(&mut input).is_some_and(|message| sender.send(message).is_ok()) {}
    });

    let mut server = Server::new(options);
    let mut next = None;
    while server.is_running()
        && let Some(message) = next.take().or_else(|| receiver.recv().ok())
    {
        let was_edit = message.is_edit();
        server.receive(message);
        // A text that the next message changes again is not worth checking.
        next = receiver.try_recv().ok();
        if !(was_edit && next.as_ref().is_some_and(Incoming::is_edit)) {
            server.publish_diagnostics();
        }
    }
    if server.is_shut_down() { Ok(()) } else { Err(Status::Failure) }
}
