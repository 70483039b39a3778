//! Values as text that can be typed back. It keeps its own stack, since values can be a million deep.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::fault::Trouble;
use super::machine::Machine;
use super::path::Path;
use super::value::{Tag, Value};
use crate::syntax::literal::{Escaper, Literal};
use crate::types::environment::ConstructorId;
use crate::types::head::{CHAR, LIST};
use crate::types::store::Type;

/// A value as text.
pub struct Shown {
    /// All of it, or its start and `…`.
    pub text: String,
    /// Whether it was too long.
    pub is_cut: bool,
}

/// A value, its type if that is known, and the way to it.
#[derive(Clone, Copy)]
struct Piece {
    value: Value,
    type_: Option<Type>,
    path: Path<Value>,
}

enum Task {
    Text(&'static str),
    Value(Piece),
    /// A value that needs brackets unless it is one word.
    Argument(Piece),
    /// What is left of a list after its first element.
    RestOfList(Piece),
}

/// The types of a constructor's fields, for each list of type arguments met so far.
type FieldTypes = FxHashMap<(ConstructorId, Vec<Type>), Vec<Type>>;

impl Machine<'_> {
    /// The start of a value, for a message.
    pub fn glimpse(&mut self, value: Value, is_argument: bool) -> String {
        let piece = Piece { value, type_: None, path: Path::default() };
        let shown =
            self.write(if is_argument { Task::Argument(piece) } else { Task::Value(piece) }, 40);
        shown.map_or("…".into(), |shown| shown.text)
    }

    /// A value, cut short after about `room` bytes.
    pub fn show(
        &mut self,
        value: Value,
        type_: Option<Type>,
        room: usize,
    ) -> Result<Shown, Trouble> {
        let mark = self.env.store.mark();
        let shown = self.write(Task::Value(Piece { value, type_, path: Path::default() }), room);
        self.env.store.release(mark);
        shown
    }

    /// The characters of a string, with no quotes or escapes.
    pub fn plain_text(&self, string: Value) -> Result<String, Trouble> {
        let (heap, mut path) = (&self.memory.heap, Path::default());
        let character = |cell| {
            path = path.through(cell).ok_or(Trouble::EndlessText)?;
            Ok(heap.field(cell, 0).as_char())
        };
        heap.cells(string).map(character).collect()
    }

    fn write(&mut self, first: Task, room: usize) -> Result<Shown, Trouble> {
        let (mut text, mut tasks, mut field_types) =
            (String::new(), vec![first], FieldTypes::default());
        while let Some(task) = tasks.pop().filter(|_| text.len() <= room) {
            self.check_work_list(&tasks)?;
            let (piece, is_argument) = match task {
                Task::Text(piece) => {
                    text += piece;
                    continue;
                }
                Task::RestOfList(list) if list.value == Value::NIL => {
                    text.push(']');
                    continue;
                }
                Task::RestOfList(list) => {
                    text += ", ";
                    let fields = self.fields(list, &mut field_types)?;
                    tasks.extend([Task::RestOfList(fields[1]), Task::Value(fields[0])]);
                    continue;
                }
                Task::Value(piece) => (piece, false),
                Task::Argument(piece) => (piece, true),
            };
            let (value, tag) = (piece.value, piece.value.tag());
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
                self.plain_text(value)?.chars().take(room).for_each(|c| escaper.push(c, &mut text));
                text.push('"');
            } else if value == Value::NIL {
                text += "[]";
            } else if self.shape(tag).constructor.is_none() {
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
        Ok(Shown { text, is_cut })
    }

    fn write_constructor(
        &self,
        tag: Tag,
        fields: &[Piece],
        is_argument: bool,
        text: &mut String,
        tasks: &mut Vec<Task>,
    ) {
        match (tag, fields) {
            (Tag::CONS, &[first, rest]) => {
                text.push('[');
                tasks.extend([Task::RestOfList(rest), Task::Value(first)]);
            }
            (Tag::PAIR, &[first, second]) => {
                text.push('(');
                tasks.extend([
                    Task::Text(")"),
                    Task::Value(second),
                    Task::Text(", "),
                    Task::Value(first),
                ]);
            }
            _ => {
                if is_argument && !fields.is_empty() {
                    text.push('(');
                    tasks.push(Task::Text(")"));
                }
                text.push_str(&self.shape(tag).name);
                tasks.extend(
                    fields.iter().rev().flat_map(|&field| [Task::Argument(field), Task::Text(" ")]),
                );
            }
        }
    }

    fn is_string(&self, piece: Piece) -> bool {
        match piece.value.tag() {
            Tag::CONS => self.memory.heap.field(piece.value, 0).tag() == Tag::CHAR,
            _ => match piece.type_.and_then(|type_| self.env.store.as_applied(type_)) {
                Some((LIST, &[element])) => self.env.store.head(element) == Some(CHAR),
                _ => false,
            },
        }
    }

    /// The fields of a constructor's value, with their types.
    fn fields(
        &mut self,
        Piece { value, type_, path }: Piece,
        known: &mut FieldTypes,
    ) -> Result<Vec<Piece>, Trouble> {
        let path = path.through(value).ok_or(Trouble::EndlessText)?;
        let env = &mut *self.env;
        let arguments = type_
            .and_then(|type_| env.store.as_applied(type_))
            .map(|(_, arguments)| arguments.to_vec());
        let types = self.program.shape(value.tag()).constructor.zip(arguments).map(|key| {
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
