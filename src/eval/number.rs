//! Unbounded integers: in a word while they fit, and on the heap when they do not.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::fault::Trouble;
use super::machine::Machine;
use super::value::Value;
use crate::limits;

/// The bits in the least number that has too many digits, a power of ten.
const MOST_BITS: u64 = (limits::NUMBER_DIGITS as f64 * std::f64::consts::LOG2_10) as u64 + 1;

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
        Ok(match self {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply if left.bits() + right.bits() > MOST_BITS + 1 => {
                return Err(Trouble::NumberTooLarge);
            }
            Operation::Multiply => left * right,
            _ if right.bits() == 0 => return Err(Trouble::DivisionByZero),
            Operation::Quotient => left / right,
            Operation::Remainder => left % right,
        })
    }
}

impl Machine<'_> {
    /// Arithmetic that `Operation::on_words` could not do.
    pub fn big_arithmetic(
        &mut self,
        operation: Operation,
        left: Value,
        right: Value,
    ) -> Result<BigInt, Trouble> {
        self.check_interrupt()?;
        let (left, right) = (self.memory.heap.big(left), self.memory.heap.big(right));
        let (work, result) =
            ((left.bits() + right.bits()) as usize / 32, operation.on_bigs(&left, &right)?);
        self.spend(work);
        let least_too_large = || BigInt::from(10).pow(limits::NUMBER_DIGITS as u32);
        let fits = match result.bits().cmp(&MOST_BITS) {
            Ordering::Equal => {
                result.magnitude() < self.too_large.get_or_insert_with(least_too_large).magnitude()
            }
            ordering => ordering.is_lt(),
        };
        if fits { Ok(result) } else { Err(Trouble::NumberTooLarge) }
    }

    /// Compares integers of any size.
    #[cold]
    #[inline(never)]
    pub fn compare_big(&self, left: Value, right: Value) -> Ordering {
        self.memory.heap.big(left).cmp(&self.memory.heap.big(right))
    }
}
