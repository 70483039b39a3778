//! The equations between types that the typing rules state.

use crate::syntax::tree::{BindingId, ExprId};
use crate::syntax::walk::Part;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// Why a rule states an equation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// The enclosing construct needs a certain type there, as `if` needs a `Bool` condition.
    Context,
    /// The place is an argument of this call, with this index. `needed` is the type of the
    /// function so far, and `found` is `argument -> result`.
    Argument(ExprId, usize),
    /// The clauses of this binding must make the function that its signature, or its recursive
    /// calls, say it is.
    Shape(BindingId),
}

/// Two types that must be equal.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    /// The type that the surroundings need.
    pub needed: Type,
    /// The type that was inferred for the place.
    pub found: Type,
    /// The expression or pattern that has the type `found`.
    pub place: Part,
    /// Why the two must be equal.
    pub reason: Reason,
}

/// An equation that has no solution.
#[derive(Clone, Copy, Debug)]
pub struct Failure {
    /// The equation.
    pub equation: Equation,
    /// What went wrong inside it.
    pub clash: Clash,
}
