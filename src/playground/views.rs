//! The views of inference and evaluation, for the page to draw.

use serde::{Deserialize, Serialize};

use super::editing::{self, Mark};
use super::screen::{PROGRAM, Screen, Written};
use super::sound::SoundPart;
use crate::diagnostic::Code;
use crate::diagnostic::words::quote;
use crate::editor::{Document, Kind};
use crate::explain::{NO_DERIVATION, View};
use crate::interpreter::{Answer, Interpreter, Options};
use crate::limits;
use crate::output::Output;
use crate::render::{Format, Rendered, Style};
use crate::repl::embedded;
use crate::source::Source;
use crate::types::environment::LetRule;

/// What one of the REPL's commands is asked, with a program's definitions in scope.
#[derive(Deserialize)]
pub struct Question {
    /// The text in the editor.
    program: String,
    /// The command's name.
    command: String,
    /// Its flags.
    flags: String,
    /// What it is about: perhaps just the name of a definition.
    text: String,
}

/// A view for the page to draw: `Answer` in `web/page/protocol.ts`.
#[derive(Serialize)]
pub struct Drawn<'a> {
    /// The text that spans are offsets into: the question, or the program if it names a definition.
    pub source: &'a str,
    colours: Vec<Mark>,
    readings: Vec<String>,
    /// A sentence to go above the drawing, if that is not what was asked for.
    caveat: Option<&'static str>,
    drawing: Option<serde_json::Value>,
    report: Vec<Written>,
}

/// An answer with the text that its spans are offsets into, or a sentence that says why there is
/// none.
type Answered<'a> = Result<(Answer, &'a str), String>;

impl Question {
    /// The view, with a face for each piece of its text.
    pub fn draw(&self, options: Options, screen: &Screen) -> Drawn<'_> {
        let (answer, source) = self.ask_for_most(options, Format::Faces).unwrap_or_else(|why| {
            screen.note(&why);
            Default::default()
        });
        let drawing = match &answer.output {
            Rendered::Data(data) => Some(data.to_value()),
            Rendered::Text(text) => {
                screen.print(text);
                None
            }
        };
        // In place of a derivation, an ill-typed term gets the frames of `explain`.
        let has_frames = drawing.as_ref().is_some_and(|it| it.get("frames").is_some());
        let caveat = (self.command == "derive" && has_frames).then_some(NO_DERIVATION);
        screen.draw(&answer.diagnostics);
        let colours = editing::colours(source);
        Drawn { source, colours, readings: answer.readings, caveat, drawing, report: screen.take() }
    }

    /// The view as a document for pdflatex, if it has one.
    pub fn latex(&self, options: Options) -> Option<String> {
        let (answer, _) = self.ask_for_most(options, Format::Latex).ok()?;
        Some(answer.output.to_string()).filter(|text| text.starts_with("\\documentclass"))
    }

    /// The answer with every step, unless that is more than a page can hold.
    fn ask_for_most(&self, options: Options, format: Format) -> Answered<'_> {
        let reaches_limit =
            |answer: &Answer| answer.diagnostics.iter().any(|it| it.code == Code::Limit);
        let short = self.ask(options.clone(), Style { format, ..Style::PLAIN })?;
        if reaches_limit(&short.0) {
            return Ok(short);
        }
        let fits = |(whole, _): &(Answer, _)| {
            whole.output.to_string().len() <= limits::DRAWING_BYTES && !reaches_limit(whole)
        };
        let whole = self.ask(options, Style { format, all: true, ..Style::PLAIN });
        Ok(whole.ok().filter(fits).unwrap_or(short))
    }

    fn ask(&self, options: Options, style: Style) -> Answered<'_> {
        let query = embedded::query(&self.command, &self.flags, style)?;
        let program = Source::new(PROGRAM, self.program.as_str());
        let mut document = Document::new(options.clone(), program);
        let definitions = document.definitions();

        let named =
            definitions.iter().find(|it| it.name == self.text.trim() && it.kind != Kind::Type);
        if let Some(named) = named
            && matches!(query.view, View::Explain | View::Constraints | View::Derive)
            && query.settings.let_rule == LetRule::Generalising
        {
            return Ok((document.view(named.name_span, &query)?, &self.program));
        }

        let sound = SoundPart::of(&self.program, options.clone());
        let mut interpreter = Interpreter::with_options(options);
        if !interpreter.load(&Source::new(PROGRAM, sound.text.as_str())).is_ok() {
            return Err("The program could not be loaded.".into());
        }
        let answer = interpreter.ask(&query, &self.text);

        // The answer has taken a withheld name to be unbound, or to be the prelude's.
        let is_unbound = |span| {
            answer.diagnostics.iter().any(|it| it.code == Code::Unbound && it.span.contains(span))
        };
        for (name, span) in sound.withheld_in(&self.text) {
            if is_unbound(span) || interpreter.info(name, Some(0)).is_some() {
                let name = quote(name);
                return Err(format!(
                    "The program has an error, so {name} cannot be used here yet."
                ));
            }
        }
        Ok((answer, &self.text))
    }
}
