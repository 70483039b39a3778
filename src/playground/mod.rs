//! The front end of the page in `web/`: a request comes in as JSON, and its answer goes out as JSON.
//!
//! `web/page/protocol.ts` has the form of each.

mod editing;
mod offsets;
mod screen;
mod session;
mod views;

use std::time::Duration;

use screen::Screen;
use serde_json::Value;
use session::Session;

use crate::diagnostic::printable;
use crate::editor::Document;
use crate::interpreter::{Interpreter, Options};
use crate::limits;
use crate::output::{Done, Output};
use crate::source::{Source, Span};

/// What the text in the editor is called.
const PROGRAM: &str = "main.mhs";

/// The time since some moment. WebAssembly has no clock of its own.
pub type Clock = fn() -> Duration;

/// What a worker keeps between requests.
pub struct Playground {
    screen: &'static Screen,
    document: Option<Document>,
    session: Option<Session>,
}

fn options() -> Options {
    Options { max_memory: limits::BROWSER_MEMORY, ..Options::default() }
}

impl Playground {
    /// One that has had no request. It lasts as long as its worker.
    pub fn new(clock: Clock) -> Playground {
        Playground {
            screen: Box::leak(Box::new(Screen::new(clock))),
            document: None,
            session: None,
        }
    }

    /// Answers a request. One that is not understood gets `null`.
    pub fn answer(&mut self, request: &str) -> String {
        let request: Value = serde_json::from_str(request).unwrap_or_default();
        let field = |name: &str| request[name].as_str().unwrap_or_default();
        let (screen, program, text) = (self.screen, field("program"), field("text"));
        let offset =
            |name: &str| offsets::to_byte(program, request[name].as_u64().unwrap_or(0) as usize);
        let selection = Span::new(offset("start")..offset("end"));
        request["width"].as_u64().into_iter().for_each(|width| screen.width.set(width as usize));
        // A run may use the whole stack. The page repeats one that overflows it with a limit, to name the recursion.
        let max_depth = (request["careful"] == true).then_some(limits::WASM_DEPTH);
        let question =
            || views::Question { program, command: field("command"), flags: field("flags"), text };
        let answer = match field("kind") {
            "colour" => offsets::in_units(text, editing::colours(text)),
            "analyse" => offsets::in_units(program, editing::analysis(self.document(program))),
            "hover" => {
                offsets::in_units(program, editing::hover(self.document(program), selection))
            }
            "complete" => offsets::in_units(
                program,
                editing::completions(self.document(program), selection.end),
            ),
            "draw" => question().draw(screen),
            "latex" => question().latex().into(),
            "run" => {
                _ = run(program, max_depth, screen);
                screen.take()
            }
            "enter" => self.session().enter(program, text, max_depth),
            "replay" => {
                self.session().replay(program, text, request["succeeded"] == true);
                Value::Null
            }
            _ => Value::Null,
        };
        answer.to_string()
    }

    /// The program, checked again only if it has changed.
    fn document(&mut self, program: &str) -> &mut Document {
        let document =
            self.document.get_or_insert_with(|| Document::new(options(), Source::new(PROGRAM, "")));
        if document.source().text() != program {
            document.replace(Source::new(PROGRAM, program));
        }
        document
    }

    fn session(&mut self) -> &mut Session {
        self.session.get_or_insert_with(|| Session::new(options(), self.screen))
    }
}

/// Prints the value of each bare expression and of `main`. The warnings are beside the editor already.
fn run(program: &str, max_depth: Option<usize>, screen: &Screen) -> Done {
    let mut interpreter = Interpreter::with_options(Options { max_depth, ..options() });
    let Ok((expressions, _)) = interpreter.program(&Source::new(PROGRAM, program)) else {
        screen.note("Define main to see its value here.");
        return Ok(());
    };
    for expression in expressions {
        let value = screen.unwrap(interpreter.value(expression, true))?;
        screen.line(&printable(value.strip_suffix('\n').unwrap_or(&value)));
    }
    Ok(())
}
