//! The views of inference and evaluation, for the page to draw.

use serde_json::{Value, json};

use super::screen::Screen;
use super::{PROGRAM, editing, offsets, options};
use crate::diagnostic::Code;
use crate::diagnostic::words::quote;
use crate::editor::{Definition, Document, Kind, classes};
use crate::explain::View;
use crate::interpreter::{Answer, Interpreter, Options};
use crate::limits;
use crate::output::Output;
use crate::render::{Format, Style};
use crate::repl::embedded;
use crate::source::Source;
use crate::types::environment::LetRule;

/// What one of the REPL's commands is asked, with a program's definitions in scope.
pub struct Question<'a> {
    /// The text in the editor.
    pub program: &'a str,
    /// The command's name.
    pub command: &'a str,
    /// Its flags.
    pub flags: &'a str,
    /// What it is about: perhaps just the name of a definition.
    pub text: &'a str,
}

impl Question<'_> {
    /// The answer and the text that its spans are offsets into, or a sentence that says why there is none.
    fn ask(&self, format: Format, all: bool) -> Result<(Answer, &str), String> {
        let query =
            embedded::query(self.command, self.flags, Style { format, all, ..Style::PLAIN })?;
        // A proof tree is wide, and the textbook's signs are short.
        let options =
            Options { unicode: query.view == View::Derive && format == Format::Faces, ..options() };
        let program = Source::new(PROGRAM, self.program);
        let mut document = Document::new(options.clone(), program.clone());
        let definitions = document.definitions();
        let is_of_term = matches!(query.view, View::Explain | View::Constraints | View::Derive);
        if let Some(named) =
            definitions.iter().find(|it| it.name == self.text.trim() && it.kind != Kind::Type)
            && is_of_term
            && query.settings.let_rule == LetRule::Generalising
        {
            return Ok((document.view(named.name_span, &query)?, self.program));
        }
        let mut interpreter = Interpreter::with_options(options);
        let is_loaded = interpreter.load(&program).is_ok();
        let answer = interpreter.ask(&query, self.text);
        match (!is_loaded)
            .then(|| self.unloaded_name(&definitions, &answer, &mut interpreter))
            .flatten()
        {
            Some(name) => Err(format!(
                "The program has an error, so {} cannot be used here yet.",
                quote(&name)
            )),
            None => Ok((answer, self.text)),
        }
    }

    /// A name of a program that could not be loaded, which the answer took for the prelude's, or for none.
    fn unloaded_name(
        &self,
        definitions: &[Definition],
        answer: &Answer,
        interpreter: &mut Interpreter,
    ) -> Option<String> {
        let constructors =
            definitions.iter().filter(|it| it.kind == Kind::Type).flat_map(|it| &it.children);
        let bare = |name: &'_ str| name.trim_matches(['(', ')', '`']).to_string();
        let own: Vec<String> =
            definitions.iter().chain(constructors).map(|it| bare(&it.name)).collect();
        classes(self.text).into_iter().find_map(|(span, _)| {
            let name = Some(bare(&self.text[span.range()])).filter(|name| own.contains(name))?;
            let is_unbound = answer
                .diagnostics
                .iter()
                .any(|it| it.code == Code::Unbound && it.span.contains(span));
            (is_unbound || interpreter.info(&name, Some(0)).is_some()).then_some(name)
        })
    }

    /// The same with every step, unless that is more than a page can hold.
    fn ask_for_most(&self, format: Format) -> Result<(Answer, &str), String> {
        let is_cut_short =
            |answer: &Answer| answer.diagnostics.iter().any(|it| it.code == Code::Limit);
        let short = self.ask(format, false)?;
        if is_cut_short(&short.0) {
            return Ok(short);
        }
        let fits = |(whole, _): &(Answer, _)| {
            whole.text.len() <= limits::DRAWING_BYTES && !is_cut_short(whole)
        };
        Ok(self.ask(format, true).ok().filter(fits).unwrap_or(short))
    }

    /// The view, with a face for each piece of its text.
    pub fn draw(&self, screen: &Screen) -> Value {
        let (answer, source) = self.ask_for_most(Format::Faces).unwrap_or_else(|why| {
            screen.note(&why);
            Default::default()
        });
        let drawing: Value = serde_json::from_str(&answer.text).unwrap_or_else(|_| {
            // A verdict is sentences in any format.
            screen.print(&answer.text);
            Value::Null
        });
        screen.draw(&answer.diagnostics);
        let all = json!({
            "source": source,
            "colours": editing::colours(source),
            "readings": answer.readings,
            "drawing": drawing,
            "report": screen.take(),
        });
        offsets::in_units(source, all)
    }

    /// The view as a document for pdflatex, if it has one.
    pub fn latex(&self) -> Option<String> {
        self.ask_for_most(Format::Latex)
            .ok()
            .map(|(answer, _)| answer.text)
            .filter(|text| text.starts_with("\\documentclass"))
    }
}
