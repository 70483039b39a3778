//! Unbounded integers: in a word while they fit, and on the heap when they do not.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::fault::Trouble;
use super::machine::{Machine, Outcome};
use super::value::Value;
use crate::limits;

/// The bits in a number with as many digits as are allowed: log₂ 10 is just under 3.3220.
const MOST_BITS: u64 = limits::NUMBER_DIGITS as u64 * 33_220 / 10_000;

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Quotient,
    /// `%`
    Remainder,
}

impl Operation {
    /// The result, if it and both operands fit in a word and nothing goes wrong.
    #[inline(always)]
    pub fn on_words(self, left: Value, right: Value) -> Option<Value> {
        let (left, right) = left.doubled(right)?;
        let doubled = match self {
            Operation::Add => left.checked_add(right),
            Operation::Subtract => left.checked_sub(right),
            Operation::Multiply => left.checked_mul(right >> 1),
            Operation::Quotient => left.checked_div(right)?.checked_mul(2),
            Operation::Remainder => left.checked_rem(right),
        };
        doubled.map(Value::from_word)
    }

    fn on_bigs(self, left: &BigInt, right: &BigInt) -> Result<BigInt, Trouble> {
        let result = match self {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply if left.bits() + right.bits() > MOST_BITS + 1 => return Err(Trouble::NumberTooLarge),
            Operation::Multiply => left * right,
            _ if right.bits() == 0 => return Err(Trouble::DivisionByZero),
            Operation::Quotient => left / right,
            Operation::Remainder => left % right,
        };
        if result.bits() > MOST_BITS { Err(Trouble::NumberTooLarge) } else { Ok(result) }
    }
}

impl Machine<'_> {
    /// Arithmetic that `Operation::on_words` could not do.
    #[cold]
    #[inline(never)]
    pub fn big_arithmetic(&mut self, operation: Operation, left: Value, right: Value, site: Value) -> Outcome {
        let (left, right) = (self.memory.heap.big(left), self.memory.heap.big(right));
        let work = (left.bits() + right.bits()) as usize / 32;
        let result = self.check_interrupt().and_then(|()| operation.on_bigs(&left, &right));
        self.spend(work);
        result.map(|number| self.memory.heap.integer(number)).map_err(|trouble| self.fail(trouble, site))
    }

    /// Compares integers of any size.
    #[cold]
    #[inline(never)]
    pub fn compare_big(&self, left: Value, right: Value) -> Ordering {
        self.memory.heap.big(left).cmp(&self.memory.heap.big(right))
    }
}
