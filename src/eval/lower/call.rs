//! Lowering applications. Most are of a known function to all its arguments, and those are the quick ones.

use super::{At, Holds, Home, Lowerer};
use crate::eval::frame::Slot;
use crate::eval::primitive::{Builtin, Primitive};
use crate::eval::program::{Definition, Shortcut};
use crate::eval::value::{Tag, Value};
use crate::eval::walker::apply::{Application, apply};
use crate::eval::walker::leaf::{Field, Local, Select, constant, local};
use crate::eval::walker::{Assignments, Code, Operands, arithmetic, call, data, in_slots};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How many arguments, or parts of one, are worth a close look.
const FEW: usize = 32;

/// An argument: an expression of the user's, or one that lowering made up.
#[derive(Clone)]
pub enum Term {
    /// Still to be lowered.
    Expr(ExprId),
    /// A variable or a constant.
    Ready(Code),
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
    /// A function of this arity, given fewer arguments.
    Partial(ExprId, usize),
    /// Anything else.
    Unknown(ExprId),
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
        let (callee, arity) = match &self.tree.exprs[function].kind {
            Expr::Constructor(name) => {
                (Callee::Constructor(self.constructor(name).0), self.constructor(name).1)
            }
            Expr::Var(name, binder) => match self.home_of(name, *binder) {
                Home::Static(Definition::Builtin(builtin, _)) if builtin.arity() >= count => {
                    (Callee::Builtin(self.specialised(builtin, function)), builtin.arity())
                }
                Home::Static(Definition::Function(tag, arity)) => {
                    (Callee::Known(tag, arity, None), arity)
                }
                Home::Frame { holds: Holds::Closure(tag, arity), .. } => {
                    (Callee::Known(tag, arity, *binder), arity)
                }
                _ => return Callee::Unknown(function),
            },
            _ => return Callee::Unknown(function),
        };
        match arity {
            _ if arity <= count => callee,
            ..FEW if count > 0 => Callee::Partial(function, arity),
            _ => Callee::Unknown(function),
        }
    }

    /// `show` with the type that it has at one mention.
    pub(super) fn specialised(&self, builtin: Builtin, mention: ExprId) -> Builtin {
        match builtin {
            Builtin::Other(Primitive::Show(_)) => {
                Builtin::Other(Primitive::Show(self.shown.get(&mention).copied()))
            }
            other => other,
        }
    }

    pub(super) fn term(&mut self, term: &Term, at: At) -> Code {
        match term {
            Term::Expr(expr) => self.expr(*expr, at),
            Term::Ready(code) => code.clone(),
        }
    }

    pub(super) fn operands(&mut self, terms: &[Term], at: At) -> Operands<Code, Code> {
        Operands {
            left: self.term(&terms[0], at.inner()),
            right: self.term(&terms[1], at.inner().above(1)),
            spare: at.free,
        }
    }

    /// Terms whose values will go in the free slots, in order.
    pub(super) fn row(&mut self, terms: &[Term], at: At) -> Vec<Code> {
        terms
            .iter()
            .enumerate()
            .map(|(index, term)| self.term(term, at.inner().above(index)))
            .collect()
    }

    fn assignments(&mut self, terms: &[Term], at: At) -> Assignments {
        in_slots(self.row(terms, at), at.free).0
    }

    pub(super) fn call(&mut self, callee: Callee, arguments: &[Term], span: Span, at: At) -> Code {
        match callee {
            Callee::Builtin(builtin) => self.builtin(builtin, arguments, span, at),
            Callee::Constructor(tag) => match arguments {
                [first @ .., Term::Expr(last)] if at.is_tail && self.ends_in_call(*last) => {
                    data::extend(tag, self.row(first, at), at.free, self.expr(*last, at))
                }
                _ => data::construct(tag, self.row(arguments, at), at.free),
            },
            Callee::Known(tag, arity, closure) if arity < arguments.len() => {
                let first = self.call(
                    Callee::Known(tag, arity, closure),
                    &arguments[..arity],
                    span,
                    at.inner(),
                );
                self.apply(first, &arguments[arity..], span, at)
            }
            Callee::Known(tag, _, closure) => {
                let closure = closure.map(|binder| Term::Ready(self.slot_contents(binder)));
                self.noting(self.eager_arguments(tag, arguments), |this| {
                    this.known_call(tag, &[arguments, closure.as_slice()].concat(), span, at)
                })
            }
            Callee::Partial(function, arity) => self.partial(function, arity, arguments, at),
            Callee::Unknown(function) => {
                let function = self.expr(function, at.inner());
                self.apply(function, arguments, span, at)
            }
        }
    }

    /// Calls a function whose arity is not known until it is run.
    fn apply(&mut self, function: Code, arguments: &[Term], span: Span, at: At) -> Code {
        let target = if at.is_tail { 0 } else { at.free };
        let application = Application { at: at.free, target, site: self.site(span) };
        apply(function, self.row(arguments, at.above(1)), application)
    }

    fn known_call(&mut self, function: Tag, arguments: &[Term], span: Span, at: At) -> Code {
        if let Some(Shortcut::Selects(Tag::PAIR, index)) = self.program.shape(function).shortcut {
            return data::project(self.term(&arguments[0], at.inner()), index);
        }
        let site = self.site(span);
        if at.is_tail {
            let ready =
                |term: &Term| if let Term::Ready(code) = term { Some(code.clone()) } else { None };
            let ready: Option<Vec<Code>> = arguments.iter().map(ready).collect();
            let shuffled =
                ready.and_then(|ready| call::tail_call_on_variables(function, &ready, site));
            return shuffled.unwrap_or_else(|| {
                call::tail_call(function, self.moves(arguments, at.inner()), site)
            });
        }
        let arguments = self.assignments(arguments, at.above(1));
        let selected = match (&arguments[0].1, self.program.shape(function).shortcut) {
            (Code::Local(Local(slot)), Some(Shortcut::Selects(tag, index))) => {
                Some((Field(*slot, index), tag))
            }
            _ => None,
        };
        let full = call::call(function, arguments, at.free, site);
        match selected {
            Some((field, tag)) => Code::Select(Select(field, tag, full.shared())),
            None => full,
        }
    }

    /// Assignments that leave the arguments of a tail call at the bottom of this frame. Each goes
    /// straight to its slot, unless a later argument still needs what is there.
    fn moves(&mut self, arguments: &[Term], mut at: At) -> Assignments {
        let (mut moves, mut delayed, first_free) = (Vec::new(), Vec::new(), at.free);
        for (slot, argument) in (1..).zip(arguments) {
            let later = &arguments[slot as usize..];
            match self.term(argument, at) {
                Code::Local(Local(from)) if from == slot => {}
                code if slot < first_free
                    && later.len() < FEW
                    && !later.iter().any(|term| self.may_read(term, slot)) =>
                {
                    moves.push((slot, code))
                }
                code => {
                    moves.push((at.free, code));
                    delayed.push((slot, local(at.free)));
                    at = at.above(1);
                }
            }
        }
        moves.extend(delayed);
        moves
    }

    /// Whether evaluating a term could read a slot. It says yes rather than look through a large one.
    fn may_read(&self, term: &Term, slot: Slot) -> bool {
        let expr = match term {
            Term::Expr(expr) => *expr,
            Term::Ready(Code::Local(Local(read)) | Code::Field(Field(read, _))) => {
                return *read == slot;
            }
            Term::Ready(code) => return !matches!(code, Code::Constant(_)),
        };
        let reads = |part| match part {
            Part::Expr(expr) if let Expr::Var(_, Some(binder)) = self.tree.exprs[expr].kind => {
                match self.homes[binder.index()] {
                    Some(Home::Frame { depth, slot: own, .. }) if depth == self.frames.len() => {
                        own == slot
                    }
                    Some(Home::Frame { .. }) => {
                        self.frames.last().is_some_and(|function| function.closure == slot)
                    }
                    _ => false,
                }
            }
            _ => false,
        };
        self.tree
            .descendants([Part::Expr(expr)])
            .enumerate()
            .any(|(seen, part)| seen > FEW || reads(part))
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[Term], span: Span, at: At) -> Code {
        match builtin {
            Builtin::Arithmetic(operation) => {
                arithmetic::arithmetic(operation, self.operands(arguments, at), self.site(span))
            }
            Builtin::Comparison(..) => {
                self.test(builtin, arguments, [Value::TRUE, Value::FALSE].map(constant), at)
            }
            // The right operand is in tail position.
            Builtin::ShortCircuit(decisive) => {
                let rest = self.term(&arguments[1], at);
                self.branch(
                    &arguments[0],
                    if decisive {
                        [constant(Value::TRUE), rest]
                    } else {
                        [rest, constant(Value::FALSE)]
                    },
                    at,
                )
            }
            Builtin::Other(primitive) => arithmetic::primitive(
                primitive,
                self.assignments(arguments, at),
                at.free,
                self.site(span),
            ),
        }
    }

    /// Whether an expression is a call, perhaps as the last field of a few constructors.
    fn ends_in_call(&self, mut expr: ExprId) -> bool {
        for _ in 0..4 {
            match self.spine(expr) {
                (Callee::Known(function, ..), _) => {
                    return self.program.shape(function).shortcut.is_none();
                }
                (Callee::Unknown(_), arguments) => return !arguments.is_empty(),
                (Callee::Constructor(_), fields) if let Some(&Term::Expr(last)) = fields.last() => {
                    expr = last
                }
                _ => break,
            }
        }
        false
    }
}
