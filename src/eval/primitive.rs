//! The functions that cannot be written in MinHS. Their types are at the top of `prelude.mhs`.

use std::cmp::Ordering;

use super::fault::Trouble;
use super::frame::Frame;
use super::machine::Machine;
use super::number::Operation;
use super::value::{Tag, Value};
use crate::types::environment::MAKE_PAIR;
use crate::types::store::Type;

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
    /// `show`, with the type of its argument there, which tells `""` from `[]`.
    Show(Option<Type>),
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
            "show" => Builtin::Other(Primitive::Show(None)),
            "error" => Builtin::Other(Primitive::Error),
            _ => return None,
        })
    }

    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Builtin::Other(primitive) if primitive != Primitive::Compare) { 1 } else { 2 }
    }
}

/// `Ordering` is the first type that the prelude declares, so `LT` comes just after `Pair`, `Inl` and `Inr`.
const LT: usize = MAKE_PAIR.index() + 3;

impl Machine<'_> {
    /// Applies a primitive to the arguments at the start of a frame.
    pub fn primitive(&mut self, primitive: Primitive, arguments: Frame) -> Result<Value, Trouble> {
        let argument = arguments.get(0);
        match primitive {
            Primitive::Compare => {
                let ordering = self.compare(argument, arguments.get(1))?;
                Ok(Value::bare(self.program.constructors[LT + (ordering as isize + 1) as usize]))
            }
            Primitive::Ord => Ok(Value::index(argument.as_char() as usize)),
            Primitive::Chr => {
                let code = u32::try_from(argument.number()).ok().filter(|_| argument.is_small());
                code.and_then(char::from_u32).map(Value::char).ok_or(Trouble::NoSuchCharacter)
            }
            Primitive::Show(type_) => {
                // Each character becomes a cell of two words, and the collector needs as much again.
                let shown = self.show(argument, type_, self.max_memory / 32)?;
                if shown.is_cut { Err(Trouble::OutOfMemory(self.max_memory)) } else { Ok(self.text(&shown.text)) }
            }
            Primitive::Error => {
                Err(Trouble::Raised(self.memory.heap.elements(argument).take(10_000).map(Value::as_char).collect()))
            }
        }
    }

    /// A string as a list of characters.
    pub fn text(&mut self, text: &str) -> Value {
        self.spend(text.len());
        self.memory.heap.list(text.chars().map(Value::char))
    }

    /// Compares two values of one type: constructors in the order declared, then their fields from the left.
    fn compare(&mut self, left: Value, right: Value) -> Result<Ordering, Trouble> {
        let (mut pending, mut next) = (Vec::new(), Some((left, right)));
        while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
            let ordering = match (left.doubled(right), left.tag()) {
                (Some((left, right)), _) => left.cmp(&right),
                (_, Tag::CHAR) => left.as_char().cmp(&right.as_char()),
                (_, tag) if tag == Tag::BIG || right.tag() == Tag::BIG => self.compare_big(left, right),
                (_, tag) if self.shape(tag).constructor.is_none() => return Err(Trouble::ComparedFunctions),
                (_, tag) if tag == right.tag() && self.program.sizes[tag.index()] > 0 => {
                    self.check_interrupt()?;
                    if pending.len() > self.memory.heap.size() {
                        return Err(Trouble::Endless);
                    }
                    let fields = |index| (self.memory.heap.field(left, index), self.memory.heap.field(right, index));
                    pending.extend((1..self.program.sizes[tag.index()]).rev().map(fields));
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
