//! Printing values as text that can be typed back in. The printer keeps a stack of tasks and does
//! not recurse, since a value can be a million levels deep.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::cycle_detector::CycleDetector;
use super::error::ErrorKind;
use super::evaluator::Evaluator;
use super::options::EvalOptions;
use super::value::{Tag, Value};
use crate::syntax::literal::{Escaper, Literal};
use crate::types::environment::ConstructorId;
use crate::types::head::{CHAR, LIST};
use crate::types::store::Type;

/// A value as text.
pub struct PrintedValue {
    /// The whole text, or its start followed by `…`.
    pub text: String,
    /// Whether the text was too long, and so has been cut short.
    pub is_cut: bool,
}

/// The most bytes of a value that an error message quotes.
const PREVIEW_BYTES: usize = 40;

/// A part of the value being printed, with its type if that is known, and the path down to it.
#[derive(Clone, Copy)]
struct Piece {
    value: Value,
    type_: Option<Type>,
    path: CycleDetector<Value>,
}

/// Something that is still to be printed.
enum PrintTask {
    Text(&'static str),
    Value(Piece),
    /// A value that needs brackets unless it is one word.
    Argument(Piece),
    /// What is left of a list after its first element.
    RestOfList(Piece),
}

/// The types of a constructor's fields, for each list of type arguments met so far.
type FieldTypes = FxHashMap<(ConstructorId, Vec<Type>), Vec<Type>>;

impl Evaluator<'_> {
    /// The result of a whole evaluation, printed as the options ask.
    pub fn print_result(
        &mut self,
        value: Value,
        type_: Type,
        options: EvalOptions,
    ) -> Result<PrintedValue, ErrorKind> {
        if options.plain_strings && self.is_string_type(type_) {
            return self.plain_text(value).map(|text| PrintedValue { text, is_cut: false });
        }
        let shown =
            self.show(value, Some(type_), options.room.unwrap_or(self.budget.memory / 8))?;
        if shown.is_cut && options.room.is_none() { Err(ErrorKind::OutOfMemory) } else { Ok(shown) }
    }

    /// The start of a value, for an error message.
    pub fn preview(&mut self, value: Value, is_argument: bool) -> String {
        let piece = Piece { value, type_: None, path: CycleDetector::default() };
        let task = if is_argument { PrintTask::Argument(piece) } else { PrintTask::Value(piece) };
        let shown = self.write(task, PREVIEW_BYTES);
        shown.map_or("…".into(), |shown| shown.text)
    }

    /// A value, cut short after about `room` bytes.
    pub fn show(
        &mut self,
        value: Value,
        type_: Option<Type>,
        room: usize,
    ) -> Result<PrintedValue, ErrorKind> {
        let mark = self.env.store.mark();
        let shown = self
            .write(PrintTask::Value(Piece { value, type_, path: CycleDetector::default() }), room);
        self.env.store.release(mark);
        shown
    }

    /// The characters of a string, with no quotes or escapes.
    fn plain_text(&self, string: Value) -> Result<String, ErrorKind> {
        let heap = &self.memory.heap;
        let mut path = CycleDetector::default();
        let character = |cell| {
            path = path.through(cell).ok_or(ErrorKind::EndlessText)?;
            Ok(heap.field(cell, 0).as_char())
        };
        heap.cells(string).map(character).collect()
    }

    fn write(&mut self, first: PrintTask, room: usize) -> Result<PrintedValue, ErrorKind> {
        let mut text = String::new();
        let mut tasks = vec![first];
        let mut field_types = FieldTypes::default();
        while let Some(task) = tasks.pop().filter(|_| text.len() <= room) {
            self.check_work_list(&tasks)?;
            let (piece, is_argument) = match task {
                PrintTask::Text(piece) => {
                    text += piece;
                    continue;
                }
                PrintTask::RestOfList(list) if list.value == Value::NIL => {
                    text.push(']');
                    continue;
                }
                PrintTask::RestOfList(list) => {
                    text += ", ";
                    let fields = self.fields(list, &mut field_types)?;
                    tasks.extend([PrintTask::RestOfList(fields[1]), PrintTask::Value(fields[0])]);
                    continue;
                }
                PrintTask::Value(piece) => (piece, false),
                PrintTask::Argument(piece) => (piece, true),
            };

            let value = piece.value;
            let tag = value.tag();
            if value.is_small() || tag == Tag::BIG {
                let number = self.memory.heap.big(value);
                let is_negative = number.sign() == num_bigint::Sign::Minus;
                _ = if is_argument && is_negative {
                    write!(text, "({number})")
                } else {
                    write!(text, "{number}")
                };
            } else if tag == Tag::CHAR {
                _ = write!(text, "{}", Literal::Char(value.as_char()));
            } else if self.is_string(piece) {
                let mut escaper = Escaper::new('"');
                text.push('"');
                for c in self.plain_text(value)?.chars().take(room) {
                    escaper.push(c, &mut text);
                }
                text.push('"');
            } else if value == Value::NIL {
                text += "[]";
            } else if self.program.info(tag).constructor.is_none() {
                text += "<function>";
            } else {
                let fields = self.fields(piece, &mut field_types)?;
                self.write_constructor(tag, &fields, is_argument, &mut text, &mut tasks);
            }
        }

        let is_cut = text.len() > room;
        if is_cut {
            text.truncate(text.floor_char_boundary(room));
            text.push('…');
        }
        Ok(PrintedValue { text, is_cut })
    }

    /// Writes the start of a constructor's value, and adds tasks for the rest, last first.
    fn write_constructor(
        &self,
        tag: Tag,
        fields: &[Piece],
        is_argument: bool,
        text: &mut String,
        tasks: &mut Vec<PrintTask>,
    ) {
        match (tag, fields) {
            (Tag::CONS, &[first, rest]) => {
                text.push('[');
                tasks.extend([PrintTask::RestOfList(rest), PrintTask::Value(first)]);
            }
            (Tag::PAIR, &[first, second]) => {
                text.push('(');
                tasks.extend([
                    PrintTask::Text(")"),
                    PrintTask::Value(second),
                    PrintTask::Text(", "),
                    PrintTask::Value(first),
                ]);
            }
            _ => {
                if is_argument && !fields.is_empty() {
                    text.push('(');
                    tasks.push(PrintTask::Text(")"));
                }
                text.push_str(&self.program.info(tag).name);
                for &field in fields.iter().rev() {
                    tasks.extend([PrintTask::Argument(field), PrintTask::Text(" ")]);
                }
            }
        }
    }

    /// Whether to print a value in quotes. Only its type tells `""` from `[]`.
    fn is_string(&self, piece: Piece) -> bool {
        match piece.value.tag() {
            Tag::CONS => self.memory.heap.field(piece.value, 0).tag() == Tag::CHAR,
            _ => piece.type_.is_some_and(|type_| self.is_string_type(type_)),
        }
    }

    fn is_string_type(&self, type_: Type) -> bool {
        let store = &self.env.store;
        matches!(store.as_applied(type_), Some((LIST, &[item])) if store.head(item) == Some(CHAR))
    }

    /// The fields of a constructor's value, with their types.
    fn fields(
        &mut self,
        Piece { value, type_, path }: Piece,
        known: &mut FieldTypes,
    ) -> Result<Vec<Piece>, ErrorKind> {
        let path = path.through(value).ok_or(ErrorKind::EndlessText)?;
        let env = &mut *self.env;
        let arguments = type_
            .and_then(|type_| env.store.as_applied(type_))
            .map(|(_, arguments)| arguments.to_vec());
        let types = self.program.info(value.tag()).constructor.zip(arguments).map(|key| {
            &*known.entry(key).or_insert_with_key(|(constructor, arguments)| {
                let constructor = &env.constructors[*constructor];
                let parameters = &env.data[constructor.data].parameters;
                constructor
                    .fields
                    .iter()
                    .map(|&field| env.store.substitute(field, parameters, arguments))
                    .collect()
            })
        });
        let values = self.memory.heap.fields(value, self.program.sizes[value.tag().index()]);
        let piece = |(index, &value)| Piece {
            value,
            type_: types.map(|types: &Vec<Type>| types[index]),
            path,
        };
        Ok(values.iter().enumerate().map(piece).collect())
    }
}
