//! The functions that cannot be written in MinHS. Their types are at the top of `prelude.mhs`.

use std::cmp::Ordering;

use super::fault::Trouble;
use super::frame::{Frame, Slot};
use super::machine::{Machine, Outcome};
use super::number::Operation;
use super::path::Path;
use super::value::{Tag, Value};
use crate::syntax::characters;
use crate::types::environment::MAKE_PAIR;

/// A built-in function, as lowering sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    /// `+ - * / %`
    Arithmetic(Operation),
    /// A comparison of integers: the ordering that it asks about, and its result if that is the one.
    Comparison(Ordering, bool),
    /// `&&` and `||`: the value of the left operand that makes the right one unnecessary.
    ShortCircuit(bool),
    /// Any other.
    Other(Primitive),
}

/// A built-in function that has no node of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    /// `compare`
    Compare,
    /// `ord`
    Ord,
    /// `chr`
    Chr,
    /// `unicodeCategory`
    Category,
    /// `toUpper`
    ToUpper,
    /// `toLower`
    ToLower,
    /// `show`, with the place in `Program::shown` of the type of its argument there.
    Show(Option<usize>),
    /// `error`
    Error,
}

impl Builtin {
    /// The function that a signature in the prelude stands for.
    pub fn named(name: &str) -> Option<Builtin> {
        Some(match name {
            "+" => Builtin::Arithmetic(Operation::Add),
            "-" => Builtin::Arithmetic(Operation::Subtract),
            "*" => Builtin::Arithmetic(Operation::Multiply),
            "/" => Builtin::Arithmetic(Operation::Quotient),
            "%" => Builtin::Arithmetic(Operation::Remainder),
            "==" => Builtin::Comparison(Ordering::Equal, true),
            "/=" => Builtin::Comparison(Ordering::Equal, false),
            "<" => Builtin::Comparison(Ordering::Less, true),
            ">=" => Builtin::Comparison(Ordering::Less, false),
            ">" => Builtin::Comparison(Ordering::Greater, true),
            "<=" => Builtin::Comparison(Ordering::Greater, false),
            "&&" => Builtin::ShortCircuit(false),
            "||" => Builtin::ShortCircuit(true),
            "compare" => Builtin::Other(Primitive::Compare),
            "ord" => Builtin::Other(Primitive::Ord),
            "chr" => Builtin::Other(Primitive::Chr),
            "unicodeCategory" => Builtin::Other(Primitive::Category),
            "toUpper" => Builtin::Other(Primitive::ToUpper),
            "toLower" => Builtin::Other(Primitive::ToLower),
            "show" => Builtin::Other(Primitive::Show(None)),
            "error" => Builtin::Other(Primitive::Error),
            _ => return None,
        })
    }

    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Builtin::Other(primitive) if primitive != Primitive::Compare) {
            1
        } else {
            2
        }
    }
}

/// `Ordering` is the first type that the prelude declares, so `LT` comes just after `Pair`, `Inl` and `Inr`.
const LT: usize = MAKE_PAIR.index() + 3;

impl<'p> Machine<'p> {
    /// Applies a primitive to the arguments in the slots from `at`.
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        frame: Frame<'p>,
        at: Slot,
        site: Value,
    ) -> Outcome {
        let (argument, heap) = (frame.get(at), &self.memory.heap);
        let result = match primitive {
            Primitive::Compare => self.compare(argument, frame.get(at + 1)).map(|ordering| {
                Value::bare(self.program.constructors[LT + (ordering as isize + 1) as usize])
            }),
            Primitive::Ord => Ok(Value::index(argument.as_char() as usize)),
            Primitive::Chr => {
                let code = u32::try_from(argument.number()).ok().filter(|_| argument.is_small());
                code.and_then(char::from_u32).map(Value::char).ok_or(Trouble::NoSuchCharacter)
            }
            Primitive::Category => {
                return self.text(characters::category(argument.as_char()), frame, at);
            }
            Primitive::ToUpper => Ok(Value::char(characters::to_upper(argument.as_char()))),
            Primitive::ToLower => Ok(Value::char(characters::to_lower(argument.as_char()))),
            Primitive::Show(shown) => {
                // Each character becomes a cell of two words, and the collector needs as much again.
                let type_ = shown.and_then(|index| self.program.shown[index]);
                match self.show(argument, type_, self.budget.memory / 32) {
                    Ok(shown) if shown.is_cut => Err(Trouble::OutOfMemory),
                    Ok(shown) => return self.text(&shown.text, frame, at),
                    Err(trouble) => Err(trouble),
                }
            }
            Primitive::Error => Err(Trouble::Raised(
                heap.cells(argument).take(10_000).map(|it| heap.field(it, 0).as_char()).collect(),
            )),
        };
        result.map_err(|trouble| self.fail(trouble, site))
    }

    /// Compares two values of one type: constructors in the order declared, then their fields from the left.
    fn compare(&mut self, left: Value, right: Value) -> Result<Ordering, Trouble> {
        let (mut pending, mut next) = (Vec::new(), Some(((left, right), Path::default())));
        while let Some(((left, right), path)) = next.take().or_else(|| pending.pop()) {
            let ordering = match (left.doubled(right), left.tag()) {
                (Some((left, right)), _) => left.cmp(&right),
                (_, Tag::CHAR) => left.as_char().cmp(&right.as_char()),
                (_, tag) if tag == Tag::BIG || right.tag() == Tag::BIG => {
                    self.compare_big(left, right)
                }
                (_, tag) if self.shape(tag).constructor.is_none() => {
                    return Err(Trouble::ComparedFunctions);
                }
                (_, tag) if tag == right.tag() && self.program.sizes[tag.index()] > 0 => {
                    self.check_work_list(&pending)?;
                    let path = path.through((left, right)).ok_or(Trouble::EndlessComparison)?;
                    let heap = &self.memory.heap;
                    let fields =
                        |index| ((heap.field(left, index), heap.field(right, index)), path);
                    // Equal numbers need not wait, which keeps the list short for most deep values.
                    let may_differ = |((left, right), _): &((Value, Value), _)| {
                        !left.is_small() || left != right
                    };
                    pending.extend(
                        (1..self.program.sizes[tag.index()]).rev().map(fields).filter(may_differ),
                    );
                    next = Some(fields(0));
                    Ordering::Equal
                }
                (_, tag) => tag.index().cmp(&right.tag().index()),
            };
            if ordering != Ordering::Equal {
                return Ok(ordering);
            }
        }
        Ok(Ordering::Equal)
    }
}
