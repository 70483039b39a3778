//! What the primitives make of values.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use rustc_hash::FxHashSet;

use super::kind::{ConstructorRef, Primitive, TermKind};
use super::reducer::{OrStop, Reducer, Stop};
use super::term::Term;
use crate::limits::{self, with_commas};
use crate::syntax::characters;
use crate::types::environment::{CONS, FALSE, NIL, TRUE};

/// Whether a value is `True`. A value that is not a `Bool` is stuck.
pub fn truth(value: &Term) -> OrStop<bool> {
    match &value.kind {
        TermKind::Data(constructor) if constructor.id == TRUE || constructor.id == FALSE => {
            Ok(constructor.id == TRUE)
        }
        _ => Err(Stop::Stuck),
    }
}

/// The number that a value is. Any other is stuck.
pub fn number(value: &Term) -> OrStop<&BigInt> {
    if let TermKind::Int(number) = &value.kind { Ok(number) } else { Err(Stop::Stuck) }
}

/// The character that a value is. Any other is stuck.
pub fn character(value: &Term) -> OrStop<char> {
    if let TermKind::Char(c) = value.kind { Ok(c) } else { Err(Stop::Stuck) }
}

fn fail<T>(message: &str) -> OrStop<T> {
    Err(Stop::Error(message.into()))
}

impl Reducer<'_> {
    /// The result of a primitive.
    pub fn operate(&mut self, primitive: Primitive, operands: &[Term]) -> OrStop<Term> {
        let first = &self.unroll(&operands[0]);
        let last = &self.unroll(&operands[operands.len() - 1]);
        Ok(match primitive {
            Primitive::And => Term::bool(truth(first)? & truth(last)?),
            Primitive::Or => Term::bool(truth(first)? | truth(last)?),
            Primitive::Compare => {
                let name = ["LT", "EQ", "GT"][(self.compare(first, last)? as isize + 1) as usize];
                let id = self.outer.prelude.constructors[name];
                Term::leaf(TermKind::Data(ConstructorRef::built_in(id, name, 0)))
            }
            Primitive::Ord => Term::int(u32::from(character(first)?)),
            Primitive::Category => Term::string(characters::category(character(first)?)),
            Primitive::ToUpper => {
                Term::leaf(TermKind::Char(characters::to_upper(character(first)?)))
            }
            Primitive::ToLower => {
                Term::leaf(TermKind::Char(characters::to_lower(character(first)?)))
            }
            Primitive::Chr => match number(first)?.to_u32().and_then(char::from_u32) {
                Some(c) => Term::leaf(TermKind::Char(c)),
                None => return fail("`chr` was given a number that is no character's code"),
            },
            Primitive::Show(type_) => {
                let shown = self.show(first, type_)?;
                if shown.has_unmarked_string || shown.has_unknown_list {
                    self.annotated_shows.extend(type_);
                }
                self.spend(2 * shown.text.len())?;
                Term::string(&shown.text)
            }
            Primitive::Error => return fail(&self.message(first)?),
            _ => self.arithmetic(primitive, number(first)?, number(last)?)?,
        })
    }

    fn arithmetic(&mut self, primitive: Primitive, a: &BigInt, b: &BigInt) -> OrStop<Term> {
        // Arithmetic on huge numbers counts as work, so that it too reaches the limit.
        let words = |number: &BigInt| number.bits() as usize / 64;
        self.spend((words(a) + words(b)) / 8)?;
        if matches!(primitive, Primitive::Times | Primitive::Quot | Primitive::Rem) {
            self.spend(words(a).saturating_mul(words(b)) / 512)?;
        }

        let result = match primitive {
            Primitive::Plus => a + b,
            Primitive::Minus => a - b,
            Primitive::Times => a * b,
            Primitive::Quot | Primitive::Rem if b.is_zero() => return fail("division by zero"),
            Primitive::Quot => a / b,
            Primitive::Rem => a % b,
            Primitive::Eq => return Ok(Term::bool(a == b)),
            Primitive::NotEq => return Ok(Term::bool(a != b)),
            Primitive::Less => return Ok(Term::bool(a < b)),
            Primitive::LessEq => return Ok(Term::bool(a <= b)),
            Primitive::Greater => return Ok(Term::bool(a > b)),
            _ => return Ok(Term::bool(a >= b)),
        };
        if result.bits() as f64 > limits::NUMBER_DIGITS as f64 * std::f64::consts::LOG2_10 {
            let digits = with_commas(limits::NUMBER_DIGITS);
            return Err(Stop::Limit(format!(
                "a number grew too large: the limit is {digits} digits"
            )));
        }
        Ok(Term::int(result))
    }

    /// Whether two constructors make the same type.
    pub fn are_of_one_type(&self, left: &ConstructorRef, right: &ConstructorRef) -> bool {
        self.outer.env.constructors[left.id].data == self.outer.env.constructors[right.id].data
    }

    /// Compares two values: constructors in the order declared, then their fields from the left.
    fn compare(&mut self, left: &Term, right: &Term) -> OrStop<Ordering> {
        enum CompareTask {
            Compare(Term, Term),
            /// All the fields of these two values have been compared, so they leave `open`.
            Leave([usize; 2]),
        }
        let mut tasks = vec![CompareTask::Compare(left.clone(), right.clone())];
        // The cyclic values whose fields are being compared. To meet a pair again is to go round.
        let mut open = FxHashSet::default();
        while let Some(task) = tasks.pop() {
            self.spend(1)?;
            let (left, right) = match task {
                CompareTask::Compare(left, right) => (left, right),
                CompareTask::Leave(both) => {
                    open.remove(&both);
                    continue;
                }
            };
            let is_knot = matches!(left.kind, TermKind::Knot);
            let (left, right) = (self.unroll(&left), self.unroll(&right));
            let ordering = match (&left.kind, &right.kind) {
                (TermKind::Int(left), TermKind::Int(right)) => left.cmp(right),
                (TermKind::Char(left), TermKind::Char(right)) => left.cmp(right),
                (TermKind::Data(left), TermKind::Data(right))
                    if self.are_of_one_type(left, right) =>
                {
                    left.id.index().cmp(&right.id.index())
                }
                _ if left.arity > 0 && right.arity > 0 => {
                    return fail("functions cannot be compared");
                }
                _ => return Err(Stop::Stuck),
            };
            if ordering.is_ne() {
                return Ok(ordering);
            }

            let both = [left.address() as usize, right.address() as usize];
            if is_knot && !open.insert(both) {
                return fail("these values contain themselves, so comparing them would never end");
            }
            if is_knot {
                tasks.push(CompareTask::Leave(both));
            }
            for (left, right) in left.parts.iter().zip(&right.parts).rev() {
                tasks.push(CompareTask::Compare(left.clone(), right.clone()));
            }
        }
        Ok(Ordering::Equal)
    }

    /// The text of a string given to `error`. Only the start is taken, since it may be endless.
    fn message(&self, string: &Term) -> OrStop<String> {
        const LONGEST: usize = 10_000;
        let mut text = String::new();
        let mut rest = string.clone();
        for _ in 0..LONGEST {
            match (&rest.kind, &rest.parts[..]) {
                (TermKind::Data(constructor), []) if constructor.id == NIL => break,
                (TermKind::Data(it), [first, more])
                    if it.id == CONS
                        && let TermKind::Char(c) = first.kind =>
                {
                    text.push(c);
                    rest = self.unroll(more);
                }
                _ => return Err(Stop::Stuck),
            }
        }
        Ok(text)
    }
}
