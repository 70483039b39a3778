//! Finds the exercises in a text.
//!
//! An exercise is a line at the margin that starts with `:type`, `:unify`, `:derive` or `:step`.
//! Its answer is the indented lines under it. Every other line is prose.

use super::lines;
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::View;
use crate::limits::{self, with_commas};
use crate::source::{Source, Span};

/// The commands that start an exercise.
const COMMANDS: [(&str, View); 4] = [
    (":type", View::Type),
    (":unify", View::Unify),
    (":derive", View::Derive),
    (":step", View::Step),
];

/// A tab moves to the next multiple of this many columns, as in Markdown.
const TAB_WIDTH: usize = 4;

/// A text with exercises in it.
pub struct Sheet {
    pub(super) source: Source,
    /// In the order of the text.
    pub exercises: Vec<Exercise>,
}

/// A question, and whatever has been written under it.
pub struct Exercise {
    /// The number of the question's line, from 1.
    pub line: usize,
    /// The number of the last line of the answer, or of the question if there is no answer.
    pub last_line: usize,
    /// The question, with its command.
    pub question: String,
    pub(super) view: View,
    pub(super) span: Span,
    pub(super) answer: Vec<AnswerLine>,
}

/// A line of an answer that has more on it than a comment.
pub struct AnswerLine {
    /// Its number in the sheet, from 1.
    pub number: usize,
    /// The columns before its text.
    pub indent: usize,
    /// Its text, with plain quotes and no comment.
    pub text: String,
    /// Where that is.
    pub span: Span,
}

impl Sheet {
    /// Finds the exercises. It fails only if the sheet is past a limit.
    pub fn read(source: &Source) -> Result<Sheet, Box<Diagnostic>> {
        let refuse = |limit: usize, what: &str| {
            let message =
                format!("this sheet is too long: the limit is {} {what}", with_commas(limit));
            Err(Box::new(Diagnostic::new(Code::Limit, source, Span::default(), message)))
        };
        if source.text().len() > limits::SHEET_BYTES {
            return refuse(limits::SHEET_BYTES >> 10, "KB");
        }
        let exercises = exercises(source.text());
        if exercises.len() > limits::SHEET_EXERCISES {
            return refuse(limits::SHEET_EXERCISES, "exercises");
        }
        if exercises.iter().map(|it| it.answer.len()).sum::<usize>() > limits::SHEET_ANSWER_LINES {
            return refuse(limits::SHEET_ANSWER_LINES, "lines of answers");
        }
        Ok(Sheet { source: source.clone(), exercises })
    }
}

impl Exercise {
    /// What follows the command: the flags, and the term or the equations.
    pub(super) fn arguments(&self) -> &str {
        self.question.split_once(char::is_whitespace).map_or("", |(_, rest)| rest.trim_start())
    }

    /// Whether another exercise asks the same, however an editor has spaced it.
    pub(super) fn asks_same_as(&self, other: &Exercise) -> bool {
        self.question.split_whitespace().eq(other.question.split_whitespace())
    }
}

fn exercises(text: &str) -> Vec<Exercise> {
    let mut exercises: Vec<Exercise> = Vec::new();
    let mut is_in_answer = false;
    let mut offset = 0;
    for (number, line) in (1..).zip(text.split_inclusive('\n')) {
        let (indent, content) = split_indent(line);
        let start = offset + line.len() - content.len();
        let content = content.trim_end();
        let span = Span::new(start..start + content.len());
        offset += line.len();

        if content.is_empty() {
            continue;
        }
        if indent == 0 {
            let first_word = content.split(char::is_whitespace).next();
            let command = COMMANDS.iter().find(|(command, _)| Some(*command) == first_word);
            is_in_answer = command.is_some();
            if let Some(&(_, view)) = command {
                let question = lines::with_plain_characters(content);
                let answer = Vec::new();
                exercises.push(Exercise {
                    line: number,
                    last_line: number,
                    question,
                    view,
                    span,
                    answer,
                });
            }
        } else if let Some(exercise) = exercises.last_mut().filter(|_| is_in_answer) {
            exercise.last_line = number;
            let plain = lines::with_plain_characters(content);
            let text = lines::without_comment(&plain).to_string();
            if !lines::is_only_punctuation(&text) {
                exercise.answer.push(AnswerLine { number, indent, text, span });
            }
        }
    }
    exercises
}

/// The columns that a line is indented by, and the rest of it. The bars of an outline that `derive`
/// has drawn count as spaces, and a page break or a byte-order mark counts as nothing.
fn split_indent(line: &str) -> (usize, &str) {
    let mut columns = 0;
    for (at, c) in line.char_indices() {
        match c {
            '\t' => columns += TAB_WIDTH - columns % TAB_WIDTH,
            '\u{c}' | '\u{feff}' | '\u{200b}' => {}
            _ if c.is_whitespace() || (c == '│' && columns > 0) => columns += 1,
            _ => return (columns, &line[at..]),
        }
    }
    (columns, "")
}
