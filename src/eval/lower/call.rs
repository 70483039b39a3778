//! Lowering applications. Most are of a known function to all its arguments, and those are the quick ones.

use super::expr::{constant, construct};
use super::{At, Holds, Home, Lowerer};
use crate::eval::code::{Code, Link, Operand, Operands, Row, Slot};
use crate::eval::number::Operation;
use crate::eval::primitive::{Builtin, Primitive};
use crate::eval::program::Definition;
use crate::eval::value::{Tag, Value};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How many arguments are worth a close look.
const FEW: usize = 16;

/// An argument: an expression of the user's, or one that lowering made up.
#[derive(Clone)]
pub enum Term {
    /// Still to be lowered.
    Expr(ExprId),
    /// Needs no slots of its own.
    Ready(Operand),
}

/// What is being applied.
#[derive(Clone)]
pub enum Callee {
    /// A built-in function, given exactly its arguments.
    Builtin(Builtin),
    /// A constructor, given all its fields.
    Constructor(Tag),
    /// A function of known arity, given at least that many, and the variable that holds its closure.
    Known(Tag, usize, Option<BinderId>),
    /// Anything else.
    Unknown(Term),
}

impl Lowerer<'_> {
    /// The function and all the arguments of an application, however it is bracketed.
    pub(super) fn spine(&self, mut expr: ExprId) -> (Callee, Vec<Term>) {
        let mut arguments = Vec::new();
        loop {
            let (function, own): (_, &[ExprId]) = match &self.tree.exprs[expr].kind {
                Expr::Apply(function, own) => (function, own),
                Expr::Binary(operator, own) => (operator, own),
                Expr::LeftSection(operator, left) => (operator, std::slice::from_ref(left)),
                _ => break,
            };
            arguments.extend(own.iter().rev().map(|&argument| Term::Expr(argument)));
            expr = *function;
        }
        arguments.reverse();
        (self.callee(expr, arguments.len()), arguments)
    }

    pub(super) fn callee(&self, function: ExprId, count: usize) -> Callee {
        let known = match &self.tree.exprs[function].kind {
            Expr::Constructor(name) => {
                Some(self.constructor(name)).filter(|(_, size)| *size == count).map(|(tag, _)| Callee::Constructor(tag))
            }
            Expr::Var(name, binder) => match self.home_of(name, *binder) {
                Home::Static(Definition::Builtin(builtin, _)) if builtin.arity() == count => {
                    Some(Callee::Builtin(self.specialised(builtin, function)))
                }
                Home::Static(Definition::Function(tag, arity)) if arity <= count => {
                    Some(Callee::Known(tag, arity, None))
                }
                Home::Frame { holds: Holds::Closure(tag, arity), .. } if arity <= count => {
                    Some(Callee::Known(tag, arity, *binder))
                }
                _ => None,
            },
            _ => None,
        };
        known.unwrap_or(Callee::Unknown(Term::Expr(function)))
    }

    /// `show` with the type that it has at one mention.
    pub(super) fn specialised(&self, builtin: Builtin, mention: ExprId) -> Builtin {
        match builtin {
            Builtin::Other(Primitive::Show(_)) => {
                Builtin::Other(Primitive::Show(self.unit.shown.get(&mention).copied()))
            }
            other => other,
        }
    }

    fn term(&mut self, term: &Term, at: At) -> Link {
        match term {
            Term::Expr(expr) => self.expr(*expr, at),
            Term::Ready(operand) => operand.clone().into(),
        }
    }

    pub(super) fn operand(&mut self, term: &Term, at: At) -> Operand {
        let code = self.term(term, at.inner());
        self.as_operand(code)
    }

    pub(super) fn operands(&mut self, terms: &[Term], at: At) -> Operands {
        Operands { left: self.operand(&terms[0], at), right: self.operand(&terms[1], at.above(1)), spare: at.free }
    }

    pub(super) fn row(&mut self, terms: &[Term], at: At) -> Row {
        Row {
            at: at.free,
            operands: terms.iter().enumerate().map(|(index, term)| self.operand(term, at.above(index))).collect(),
        }
    }

    pub(super) fn call(&mut self, callee: Callee, arguments: &[Term], span: Span, at: At) -> Link {
        match callee {
            Callee::Builtin(builtin) => self.builtin(builtin, arguments, span, at),
            Callee::Constructor(tag) => self.constructor_call(tag, arguments, at),
            Callee::Known(tag, arity, closure) if arity < arguments.len() => {
                let first = self.call(Callee::Known(tag, arity, closure), &arguments[..arity], span, at.inner());
                self.call(Callee::Unknown(Term::Ready(first.into())), &arguments[arity..], span, at)
            }
            Callee::Known(tag, _, closure) => {
                let closure = closure.map(|binder| Term::Ready(self.slot_contents(binder).into()));
                let (arguments, site) = ([arguments, closure.as_slice()].concat(), self.site(span));
                match at.is_tail {
                    true => Code::TailCall(tag, self.moves(&arguments, at), site).into(),
                    false => Code::Call(tag, self.row(&arguments, at.above(1)), site).into(),
                }
            }
            Callee::Unknown(function) => {
                let row = self.row(&[&[function], arguments].concat(), at);
                Code::Apply { row, is_tail: at.is_tail, site: self.site(span) }.into()
            }
        }
    }

    /// Assignments that leave the arguments of a tail call at the bottom of this frame. Each goes
    /// straight to its slot, unless a later argument still needs what is there.
    fn moves(&mut self, arguments: &[Term], mut at: At) -> Box<[(Slot, Operand)]> {
        let (mut moves, mut delayed, first_free) = (Vec::new(), Vec::new(), at.free);
        for ((slot, argument), later) in (1..).zip(arguments).zip(1..) {
            let later = &arguments[later..];
            match self.operand(argument, at) {
                Operand::Local(from) if from == slot => {}
                operand
                    if slot < first_free
                        && later.len() < FEW
                        && later.iter().all(|term| !self.may_read(term, slot)) =>
                {
                    moves.push((slot, operand));
                }
                operand => {
                    moves.push((at.free, operand));
                    delayed.push((slot, Operand::Local(at.free)));
                    at = at.above(1);
                }
            }
        }
        moves.into_iter().chain(delayed).collect()
    }

    /// Whether evaluating a term could read a slot. It says yes rather than look through a large one.
    fn may_read(&self, term: &Term, slot: Slot) -> bool {
        let expr = match term {
            Term::Expr(expr) => *expr,
            Term::Ready(Operand::Local(read) | Operand::Captured(read, _)) => return *read == slot,
            Term::Ready(_) => return true,
        };
        let reads = |part| match part {
            Part::Expr(expr) if let Expr::Var(_, Some(binder)) = self.tree.exprs[expr].kind => {
                match self.homes[binder.index()] {
                    Some(Home::Frame { depth, slot: own, .. }) if depth == self.frames.len() => own == slot,
                    Some(Home::Frame { .. }) => self.frames.last().is_some_and(|function| function.closure == slot),
                    _ => false,
                }
            }
            _ => false,
        };
        self.tree.descendants([Part::Expr(expr)]).enumerate().any(|(seen, part)| seen > 2 * FEW || reads(part))
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Term], span: Span, at: At) -> Link {
        match builtin {
            Builtin::Arithmetic(operation) => {
                let node = match operation {
                    Operation::Add => Code::Add,
                    Operation::Subtract => Code::Subtract,
                    Operation::Multiply => Code::Multiply,
                    Operation::Quotient => Code::Quotient,
                    Operation::Remainder => Code::Remainder,
                };
                node(self.operands(arguments, at), self.site(span)).into()
            }
            Builtin::Comparison(..) => self.test(builtin, arguments, [Value::TRUE, Value::FALSE].map(constant), at),
            // The right operand is in tail position.
            Builtin::ShortCircuit(decisive) => {
                let rest = self.term(&arguments[1], at);
                let ways = if decisive { [constant(Value::TRUE), rest] } else { [rest, constant(Value::FALSE)] };
                self.branch(&arguments[0], ways, at)
            }
            Builtin::Other(primitive) => Code::Primitive(primitive, self.row(arguments, at), self.site(span)).into(),
        }
    }

    fn constructor_call(&mut self, tag: Tag, fields: &[Term], at: At) -> Link {
        match fields {
            [first @ .., Term::Expr(last)] if at.is_tail && self.ends_in_call(*last) => {
                let row = self.row(first, at);
                Code::Extend(tag, row, self.expr(*last, at)).into()
            }
            _ => construct(tag, self.row(fields, at).operands.into(), at),
        }
    }

    /// Whether an expression is a call, perhaps as the last field of a few constructors.
    fn ends_in_call(&self, mut expr: ExprId) -> bool {
        for _ in 0..4 {
            match (&self.tree.exprs[expr].kind, self.spine(expr)) {
                (Expr::Apply(..) | Expr::Binary(..), (Callee::Known(..) | Callee::Unknown(_), _)) => return true,
                (_, (Callee::Constructor(_), fields)) if let Some(&Term::Expr(last)) = fields.last() => expr = last,
                _ => break,
            }
        }
        false
    }
}
