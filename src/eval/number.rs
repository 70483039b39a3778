//! Unbounded integers: in a word while they fit, and on the heap when they do not.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::builtin::Operation;
use super::error::ErrorKind;
use super::evaluator::Evaluator;
use super::value::Value;
use crate::limits;

/// The bits in the least number that has too many digits, a power of ten.
const MOST_BITS: u64 = (limits::NUMBER_DIGITS as f64 * std::f64::consts::LOG2_10) as u64 + 1;

impl Operation {
    fn on_bigs(self, left: &BigInt, right: &BigInt) -> Result<BigInt, ErrorKind> {
        Ok(match self {
            Operation::Add => left + right,
            Operation::Subtract => left - right,
            Operation::Multiply if left.bits() + right.bits() > MOST_BITS + 1 => {
                return Err(ErrorKind::NumberTooLarge);
            }
            Operation::Multiply => left * right,
            _ if right.bits() == 0 => return Err(ErrorKind::DivisionByZero),
            Operation::Quotient => left / right,
            Operation::Remainder => left % right,
        })
    }
}

impl Evaluator<'_> {
    /// The slow path of arithmetic, for what `Operation::on_words` could not do.
    pub fn big_arithmetic(
        &mut self,
        operation: Operation,
        left: Value,
        right: Value,
    ) -> Result<BigInt, ErrorKind> {
        self.check_interrupt()?;
        let (left, right) = (self.memory.heap.big(left), self.memory.heap.big(right));
        let work = (left.bits() + right.bits()) as usize / 32;
        let result = operation.on_bigs(&left, &right)?;
        self.spend(work);

        let least_too_large = || BigInt::from(10).pow(limits::NUMBER_DIGITS as u32);
        let fits = match result.bits().cmp(&MOST_BITS) {
            Ordering::Equal => {
                result.magnitude() < self.too_large.get_or_insert_with(least_too_large).magnitude()
            }
            ordering => ordering.is_lt(),
        };
        if fits { Ok(result) } else { Err(ErrorKind::NumberTooLarge) }
    }

    /// Compares integers of any size.
    #[cold]
    #[inline(never)]
    pub fn compare_big(&self, left: Value, right: Value) -> Ordering {
        self.memory.heap.big(left).cmp(&self.memory.heap.big(right))
    }
}
