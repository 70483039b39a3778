//! Watching inference as it runs. With `()` as the observer, it is plain Algorithm W.

use super::Failure;
use crate::syntax::tree::{BinderId, BindingId, ExprId, TypeExprId};
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::scheme::Scheme;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// Why a rule states an equation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    /// The place must have the type that the construct round it needs.
    Context,
    /// The place is an argument of this call, with this index. `needed` is the type of the
    /// function so far, and `found` is `argument -> result`.
    Argument(ExprId, usize),
    /// The clauses of this binding must have the shape that its signature or its own uses give it.
    Shape(BindingId),
}

/// Two types that must be equal.
#[derive(Clone, Copy, Debug)]
pub struct Equation {
    /// What the surroundings call for.
    pub needed: Type,
    /// What is there.
    pub found: Type,
    /// Where.
    pub place: Part,
    /// Why.
    pub reason: Reason,
}

/// A step of inference.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The rule for an expression or a pattern starts. `Observer::conclude` is its end.
    Enter(Part),
    /// The clauses of a binding are about to be checked.
    Define(BindingId),
    /// They have been, and have this type.
    Defined(BindingId, Type),
    /// A `let` level starts. `Observer::catch_up` is its end.
    Deeper,
    /// A type variable that the whole question shares comes into scope.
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
    /// A part has no type, for a reason other than an equation: this one.
    Refused(Part, &'static str),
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
    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: u32) -> Type {
        type_
    }

    /// The same for the type of a binding's clauses, when nothing was known of it before.
    fn conclude_clauses(
        &mut self,
        env: &mut Environment,
        binding: BindingId,
        type_: Type,
        level: u32,
    ) -> Type {
        type_
    }

    /// Whether to generalise a binding. Blame says no in order to see what its uses need of its body.
    fn generalises(&self, binding: BindingId) -> bool {
        true
    }
}

impl Observer for () {}
