//! Watching inference as it runs. With `()` as the observer, it is plain Algorithm W.

use super::equation::{Equation, Failure};
use crate::syntax::tree::{BinderId, BindingId, TypeExprId};
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};
use crate::types::unify::Clash;

/// A step of inference.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The rule for an expression or a pattern starts. `Observer::conclude` is its end.
    Enter(Part),
    /// The clauses of a binding are about to be checked.
    Define(BindingId),
    /// The clauses of the binding that `Define` announced have been checked, and have this type.
    Defined(Type),
    /// A `let` level starts. `Observer::catch_up` is its end.
    Deeper,
    /// A type variable that a whole question or binding shares comes into scope.
    Given(Type),
    /// A rule made an unknown.
    Fresh(Type),
    /// A variable enters the context with a monomorphic type.
    Assume(BinderId, Type),
    /// A variable enters the context with the scheme that is written for it.
    Declare(BinderId, Scheme),
    /// A scheme was instantiated to a type.
    Instantiate(Scheme, Type),
    /// A variable was given a scheme.
    Generalise(BinderId, Scheme),
    /// A written type was read as this scheme.
    Annotation(TypeExprId, Scheme),
    /// The current part has no type, though no equation failed. The text says why: "is a hole".
    Refused(&'static str),
}

/// Sees each step, and may take over the solving of equations.
#[allow(unused_variables)]
pub trait Observer {
    /// Sees a step.
    fn see(&mut self, env: &Environment, event: Event) {}

    /// Solves an equation, or puts it off until `catch_up`. Algorithm W solves it at once.
    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        env.store.unify(equation.needed, equation.found)
    }

    /// Solves what was put off, because something is about to be generalised.
    fn catch_up(&mut self, env: &mut Environment) -> Option<Failure> {
        None
    }

    /// Sees the type that a rule gave to a part, and returns it or one that will be equal to it.
    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: Level) -> Type {
        type_
    }

    /// Like `conclude`, for the clauses of a binding that has no signature and is not recursive.
    fn conclude_clauses(
        &mut self,
        env: &mut Environment,
        binding: BindingId,
        type_: Type,
        level: Level,
    ) -> Type {
        type_
    }

    /// Whether to generalise a binding. Blame may say no, so that the types at which a function is
    /// called reach its body.
    fn generalises(&self, binding: BindingId) -> bool {
        true
    }
}

impl Observer for () {}
