//! The functions that cannot be written in MinHS. Their types are at the top of `prelude.mhs`.

use std::cmp::Ordering;

use super::value::Value;

/// A built-in function, as lowering sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    /// `+ - * / %`
    Arithmetic(Operation),
    /// A comparison of integers: an ordering, and the result when the operands are in that
    /// ordering. So `<` is `(Less, true)`, and `>=` is `(Less, false)`.
    Comparison(Ordering, bool),
    /// `&&`
    And,
    /// `||`
    Or,
    /// Any other built-in function.
    Other(Primitive),
}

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
    /// The fast path of arithmetic. Gives `None` if an operand or the result does not fit in a
    /// word, or if the divisor is 0.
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
    /// `show`, with the index in `Program::show_types` of the type of its argument at this mention.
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
            "&&" => Builtin::And,
            "||" => Builtin::Or,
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
        match self {
            Builtin::Other(Primitive::Compare) => 2,
            Builtin::Other(_) => 1,
            _ => 2,
        }
    }
}
