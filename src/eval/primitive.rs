//! Running the built-in functions that have no node of their own.

use std::cmp::Ordering;

use super::builtin::Primitive;
use super::cycle_detector::CycleDetector;
use super::error::ErrorKind;
use super::evaluator::{Evaluated, Evaluator};
use super::frame::{Frame, Slot};
use super::value::{Tag, Value};
use crate::syntax::characters;
use crate::types::environment::MAKE_PAIR;

/// The most characters of the message given to `error` that are kept. The list may be endless.
const LONGEST_MESSAGE: usize = 10_000;

/// `Ordering` is the first type that the prelude declares, so `LT` comes just after `Pair`, `Inl`
/// and `Inr`.
const LT: usize = MAKE_PAIR.index() + 3;

impl<'p> Evaluator<'p> {
    /// Applies a primitive to the arguments in the slots from `at`.
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        frame: Frame<'p>,
        at: Slot,
        site: Value,
    ) -> Evaluated {
        let argument = frame.get(at);
        let result = match primitive {
            Primitive::Compare => self.compare(argument, frame.get(at + 1)).map(|ordering| {
                Value::bare(self.program.constructors[LT + (ordering as isize + 1) as usize])
            }),
            Primitive::Ord => Ok(Value::index(argument.as_char() as usize)),
            Primitive::Chr => {
                let code = u32::try_from(argument.number()).ok().filter(|_| argument.is_small());
                code.and_then(char::from_u32).map(Value::char).ok_or(ErrorKind::NoSuchCharacter)
            }
            Primitive::Category => {
                return self.text(characters::category(argument.as_char()), frame, at);
            }
            Primitive::ToUpper => Ok(Value::char(characters::to_upper(argument.as_char()))),
            Primitive::ToLower => Ok(Value::char(characters::to_lower(argument.as_char()))),
            Primitive::Show(index) => {
                let type_ = index.and_then(|index| self.program.show_types[index]);
                // Each character becomes a cell of two words, and the collector needs as much
                // again.
                match self.show(argument, type_, self.budget.memory / 32) {
                    Ok(shown) if shown.is_cut => Err(ErrorKind::OutOfMemory),
                    Ok(shown) => return self.text(&shown.text, frame, at),
                    Err(kind) => Err(kind),
                }
            }
            Primitive::Error => {
                let heap = &self.memory.heap;
                let cells = heap.cells(argument).take(LONGEST_MESSAGE);
                Err(ErrorKind::Raised(cells.map(|cell| heap.field(cell, 0).as_char()).collect()))
            }
        };
        result.map_err(|kind| self.fail(kind, site))
    }

    /// Compares two values of one type: constructors in the order declared, then their fields from
    /// the left.
    fn compare(&mut self, left: Value, right: Value) -> Result<Ordering, ErrorKind> {
        // The first fields go in `next`, so that comparing two numbers allocates nothing.
        let mut next = Some(((left, right), CycleDetector::default()));
        let mut pending = Vec::new();
        while let Some(((left, right), path)) = next.take().or_else(|| pending.pop()) {
            let ordering = match (left.doubled(right), left.tag()) {
                (Some((left, right)), _) => left.cmp(&right),
                (_, Tag::CHAR) => left.as_char().cmp(&right.as_char()),
                (_, tag) if tag == Tag::BIG || right.tag() == Tag::BIG => {
                    self.compare_big(left, right)
                }
                (_, tag) if self.program.info(tag).constructor.is_none() => {
                    return Err(ErrorKind::ComparedFunctions);
                }
                (_, tag) if tag == right.tag() && self.program.sizes[tag.index()] > 0 => {
                    self.check_work_list(&pending)?;
                    let path = path.through((left, right)).ok_or(ErrorKind::EndlessComparison)?;
                    let heap = &self.memory.heap;
                    let fields =
                        |index| ((heap.field(left, index), heap.field(right, index)), path);
                    for index in (1..self.program.sizes[tag.index()]).rev() {
                        let ((left, right), path) = fields(index);
                        // Leaving out equal numbers keeps the list short for most deep values.
                        if !left.is_small() || left != right {
                            pending.push(((left, right), path));
                        }
                    }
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
