//! A clash of types, narrowed from the equation that failed to the part that it is about.

use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Equation, Failure, Reason};
use crate::types::store::{Shape, Type};
use crate::types::unify::Clash;

/// Two types that should have been one.
pub struct Conflict {
    /// The part that has the wrong type.
    pub place: Part,
    /// Its type.
    pub found: Type,
    /// The type needed there.
    pub needed: Type,
    /// Where inside them they differ.
    pub clash: Clash,
    /// What has the wrong type, if it is not simply the part.
    pub subject: Option<Subject>,
}

/// Something other than an expression that can have the wrong type.
#[derive(Clone, Copy)]
pub enum Subject {
    /// A binding, as its clauses define it.
    Clauses(BindingId),
    /// A function, when it has had this many arguments and the place is one more.
    Applied(ExprId, usize),
}

impl Conflict {
    /// The conflict where inference failed.
    pub fn of(env: &Environment, tree: &Tree, failure: &Failure) -> Conflict {
        let Equation { needed, found, place, reason } = failure.equation;
        let whole = Conflict { place, found, needed, clash: failure.clash, subject: None };
        let (call, index) = match reason {
            Reason::Context => return whole,
            Reason::Shape(binding) => return Conflict { subject: Some(Subject::Clauses(binding)), ..whole },
            Reason::Argument(call, index) => (call, index),
        };
        let store = &env.store;
        let (function, skipped) = match tree.exprs[call].kind {
            Expr::RightSection(operator, _) => (operator, 1),
            Expr::Apply(function, _) | Expr::Binary(function, _) | Expr::LeftSection(function, _) => (function, 0),
            _ => return whole,
        };
        let parameter = |type_| store.arrows(type_).nth(skipped);
        if let (Some((needed, _)), Some((found, _))) = (parameter(needed), parameter(found)) {
            return Conflict { needed, found, ..whole };
        }
        // It is the function that is wrong, so the two sides change places.
        let clash = match failure.clash {
            Clash::Different(left, right) => Clash::Different(right, left),
            other => other,
        };
        match index {
            0 => Conflict { place: Part::Expr(function), found: needed, needed: found, clash, subject: None },
            _ => Conflict {
                place,
                found: needed,
                needed: found,
                clash,
                subject: Some(Subject::Applied(function, index)),
            },
        }
    }

    /// The signature's variable that is involved, if one is.
    pub fn rigid(&self, env: &Environment) -> Option<Type> {
        match self.clash {
            Clash::Escape(variable) => Some(variable),
            Clash::Different(left, right) => {
                [left, right].into_iter().find(|&side| matches!(env.store.shape(side), Shape::Rigid(_)))
            }
            Clash::Infinite(..) => None,
        }
    }
}
