//! The front end of the page in `web/`: a request comes in as JSON, and its answer goes out as
//! JSON.
//!
//! `web/page/protocol.ts` describes each of them to the page.

mod editing;
mod offsets;
mod requests;
mod screen;
mod session;
mod sheets;
mod sound;
mod views;

use requests::{Evaluation, Message, Request, Selection};
use screen::{Clock, PROGRAM, Screen, Written};
use serde::Serialize;
use session::Session;

use crate::diagnostic::printable;
use crate::editor::Document;
use crate::interpreter::{Interpreter, Options};
use crate::limits;
use crate::output::{Done, Output};
use crate::source::Source;

/// What a worker keeps between requests.
pub struct Playground {
    screen: &'static Screen,
    options: Options,
    document: Option<Document>,
    session: Option<Session>,
}

impl Playground {
    /// A playground that has had no request. It lasts as long as its worker.
    pub fn new(clock: Clock) -> Playground {
        Playground {
            screen: Box::leak(Box::new(Screen::new(clock))),
            options: Options {
                max_memory: limits::BROWSER_MEMORY,
                max_depth: Some(limits::WASM_DEPTH),
                ..Options::default()
            },
            document: None,
            session: None,
        }
    }

    /// Answers a request. One that is not understood gets `null`.
    pub fn answer(&mut self, request: &str) -> String {
        let Ok(Message { unicode, request }) = serde_json::from_str(request) else {
            return to_json(());
        };
        if let Some(unicode) = unicode.filter(|&it| it != self.options.unicode) {
            self.options.unicode = unicode;
            self.document = None;
        }
        match request {
            Request::Colour { text } => to_json_about(&text, editing::colours(&text)),
            Request::Analyse { program } => {
                to_json_about(&program, editing::analysis(self.document(&program)))
            }
            Request::Hover(selection) => {
                let hover = editing::hover(self.document(&selection.program), selection.span());
                to_json_about(&selection.program, hover)
            }
            Request::Complete(ref selection @ Selection { ref program, .. }) => {
                let completions =
                    editing::completions(self.document(program), selection.span().end);
                to_json_about(program, completions)
            }
            Request::Draw { question, width } => {
                self.screen.width.set(width);
                let drawn = question.draw(self.options.clone(), self.screen);
                to_json_about(drawn.source, drawn)
            }
            Request::Latex(question) => to_json(question.latex(self.options.clone())),
            Request::Run(evaluation) => to_json(self.run(&evaluation)),
            Request::Enter { evaluation, text } => {
                self.screen.width.set(evaluation.width);
                let unicode = self.options.unicode;
                let session = self.session();
                session.follow_switch(unicode);
                to_json(session.enter(&evaluation.program, &text))
            }
            Request::Exercises { sheet } => to_json(sheets::exercises(&sheet)),
            Request::Mark { sheet, program } => {
                to_json(sheets::mark(&sheet, &program, self.options.clone()))
            }
            Request::Replay(entry) => {
                self.session().replay(&entry);
                to_json(())
            }
        }
    }

    /// The program, checked again only if it has changed.
    fn document(&mut self, program: &str) -> &mut Document {
        let document = self
            .document
            .get_or_insert_with(|| Document::new(self.options.clone(), Source::new(PROGRAM, "")));
        if document.source().text() != program {
            document.replace(Source::new(PROGRAM, program));
        }
        document
    }

    fn session(&mut self) -> &mut Session {
        self.session.get_or_insert_with(|| Session::new(self.options.clone(), self.screen))
    }

    fn run(&self, evaluation: &Evaluation) -> Vec<Written> {
        self.screen.width.set(evaluation.width);
        // An error has been written to the screen, like any result.
        _ = print_values(&evaluation.program, self.options.clone(), self.screen);
        self.screen.take()
    }
}

/// Prints the value of each bare expression and of `main`. The diagnostics of checking are left
/// out, since the page shows them beside the editor.
fn print_values(program: &str, options: Options, screen: &Screen) -> Done {
    let mut interpreter = Interpreter::with_options(options);
    let Ok((expressions, _)) = interpreter.program(&Source::new(PROGRAM, program)) else {
        screen.note("Define main to see its value here.");
        return Ok(());
    };
    for expression in expressions {
        let value = screen.report(interpreter.value(expression, true))?;
        screen.line(&printable(value.strip_suffix('\n').unwrap_or(&value)));
    }
    Ok(())
}

fn to_json(answer: impl Serialize) -> String {
    serde_json::to_string(&answer).unwrap_or_default()
}

/// An answer whose spans are places in `text`.
fn to_json_about(text: &str, answer: impl Serialize) -> String {
    let mut json = serde_json::to_value(answer).unwrap_or_default();
    offsets::convert_to_units(text, &mut json);
    json.to_string()
}
