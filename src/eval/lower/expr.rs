//! Lowering expressions and conditions.

use std::cmp::Ordering;

use super::call::{Callee, Term};
use super::{At, Holds, Home, Lowerer};
use crate::eval::code::{Branch, Code, Link, Operand, Operands, Row};
use crate::eval::number::Operation;
use crate::eval::primitive::Builtin;
use crate::eval::program::Definition;
use crate::eval::value::{Tag, Value};
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The code of a value with no fields.
pub fn constant(value: Value) -> Link {
    Code::Constant(value).into()
}

/// The code of a literal.
pub fn literal(literal: &Literal) -> Link {
    match literal {
        Literal::Int(number) => match i64::try_from(number).ok().and_then(Value::small) {
            Some(value) => constant(value),
            None => Code::Big(number.clone().into()).into(),
        },
        Literal::Char(c) => constant(Value::char(*c)),
        Literal::Text(text) => Code::Text(text.clone()).into(),
    }
}

/// A value with these fields, which were lowered for the slots from `at`.
pub fn construct(tag: Tag, fields: Vec<Operand>, at: At) -> Link {
    match <[Operand; 2]>::try_from(fields) {
        Ok([left, right]) => Code::Construct2(tag, Operands { left, right, spare: at.free }).into(),
        Err(fields) if fields.is_empty() => constant(Value::bare(tag)),
        Err(fields) => Code::Construct(tag, Row { at: at.free, operands: fields.into() }).into(),
    }
}

/// Goes one way if the operands are in this order, and the other if not.
pub fn compare(ordering: Ordering, operands: Operands, [then, otherwise]: [Link; 2]) -> Link {
    if let (Ordering::Equal, Operand::Constant(value)) = (ordering, &operands.right) {
        return Code::IfSame { subject: operands.left, value: *value, then, otherwise }.into();
    }
    let branch = Branch { operands, then, otherwise };
    let code = match ordering {
        Ordering::Less => Code::IfLess(branch),
        Ordering::Equal => Code::IfEqual(branch),
        Ordering::Greater => Code::IfGreater(branch),
    };
    code.into()
}

impl Lowerer<'_> {
    /// The value of an expression, if it is a literal or a constructor with no fields.
    pub(super) fn constant(&self, expr: ExprId) -> Option<Value> {
        match &self.tree.exprs[expr].kind {
            Expr::Literal(Literal::Int(number)) => i64::try_from(number).ok().and_then(Value::small),
            Expr::Literal(Literal::Char(c)) => Some(Value::char(*c)),
            Expr::List(elements) if elements.is_empty() => Some(Value::NIL),
            Expr::Tuple(parts) if parts.is_empty() => Some(Value::UNIT),
            Expr::Constructor(name) => {
                Some(self.constructor(name)).filter(|(_, size)| *size == 0).map(|(tag, _)| Value::bare(tag))
            }
            Expr::Var(..) if self.knots.contains(&expr) => Some(Value::UNSET),
            _ => None,
        }
    }

    /// The tag of a constructor, and how many fields it has.
    pub(super) fn constructor(&self, name: &Name) -> (Tag, usize) {
        let tag = self.program.constructors[self.unit.scope.constructors[name].index()];
        (tag, self.program.sizes[tag.index()] as usize)
    }

    pub(super) fn expr(&mut self, expr: ExprId, at: At) -> Link {
        self.charge(1);
        self.program.deepest = self.program.deepest.max(at.nesting);
        match self.constant(expr) {
            Some(value) => constant(value),
            None => deeper(|| self.compound(expr, at)),
        }
    }

    fn compound(&mut self, expr: ExprId, at: At) -> Link {
        let Node { kind, span, .. } = &self.tree.exprs[expr];
        let terms = |exprs: &[ExprId]| exprs.iter().map(|&expr| Term::Expr(expr)).collect::<Vec<_>>();
        match kind {
            Expr::Literal(value) => literal(value),
            Expr::Var(name, binder) => self.variable(expr, name, *binder, at),
            Expr::Constructor(name) => {
                let (tag, size) = self.constructor(name);
                constant(Value::bare(self.constructor_as_function(name, tag, size)))
            }
            Expr::Apply(..) | Expr::Binary(..) | Expr::LeftSection(..) => {
                let (callee, arguments) = self.spine(expr);
                self.call(callee, &arguments, *span, at)
            }
            Expr::RightSection(operator, right) => self.right_section(*operator, *right, *span, at),
            Expr::Negate(operand) => match self.constant(*operand).and_then(|value| Value::small(-value.number())) {
                Some(negated) => constant(negated),
                None => {
                    let operands = [Term::Ready(Operand::Constant(Value::index(0))), Term::Expr(*operand)];
                    self.call(Callee::Builtin(Builtin::Arithmetic(Operation::Subtract)), &operands, *span, at)
                }
            },
            Expr::Lambda(_) | Expr::Recfun(_) => self.anonymous_function(expr, at),
            Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) | Expr::Guards(_) => {
                let site = self.site(*span);
                self.body(expr, &Code::NoMatch(0..0, site).into(), at)
            }
            Expr::If(condition, branches) => {
                let branches = branches.map(|branch| self.expr(branch, at));
                self.branch(&Term::Expr(*condition), branches, at)
            }
            Expr::Case(subject, alternatives) => self.case(*subject, alternatives, *span, at),
            Expr::Tuple(parts) => self.nest(Tag::PAIR, &terms(parts), at),
            Expr::List(elements) => {
                self.nest(Tag::CONS, &[terms(elements), vec![Term::Ready(Operand::Constant(Value::NIL))]].concat(), at)
            }
            Expr::Range(ends) => {
                let range = self.program.range.expect("the first part of the prelude defines ranges");
                self.call(Callee::Known(range, 2, None), &terms(ends), *span, at)
            }
            Expr::Annotated(inner, _) => self.expr(*inner, at),
            Expr::Hole | Expr::Anything => unreachable!("a program with a hole or a syntax error is never run"),
        }
    }

    fn nest(&mut self, tag: Tag, parts: &[Term], at: At) -> Link {
        if parts.len() == 2 {
            Code::Construct2(tag, self.operands(parts, at))
        } else {
            Code::Nest(tag, self.row(parts, at))
        }
        .into()
    }

    /// Where a name's value is.
    pub(super) fn home_of(&self, name: &Name, binder: Option<BinderId>) -> Home {
        match binder {
            Some(binder) => self.home(binder),
            None => Home::Static(self.program.definitions[self.unit.scope.values[name].index()]),
        }
    }

    fn variable(&mut self, expr: ExprId, name: &Name, binder: Option<BinderId>, at: At) -> Link {
        let span = self.tree.exprs[expr].span;
        let (whole, field) = match (self.home_of(name, binder), binder) {
            (Home::Static(Definition::Constant(value)), _) => return constant(value),
            (Home::Static(Definition::Builtin(builtin, _)), _) if self.unit.shown.contains_key(&expr) => {
                return constant(Value::bare(self.builtin_as_function(name, self.specialised(builtin, expr))));
            }
            (Home::Static(Definition::Function(tag, _) | Definition::Builtin(_, tag)), _) => {
                return constant(Value::bare(tag));
            }
            (Home::Static(Definition::Computed { index, code, field }), _) => {
                (Code::Global { index, code, at: at.free, site: self.site(span) }.into(), field)
            }
            (Home::Frame { holds: Holds::Thunk(field), .. }, Some(binder)) => (self.force(binder, span, at), field),
            (Home::Frame { .. }, _) => return self.slot_contents(binder.expect("only a binder has a slot")),
        };
        match field {
            Some(field) => self.in_slot(whole, at, |_, slot, _| Code::Field(slot, field).into()),
            None => whole,
        }
    }

    /// The value of the thunk in a variable's slot.
    pub(super) fn force(&mut self, binder: BinderId, span: crate::source::Span, at: At) -> Link {
        let (thunk, site) = (self.slot_contents(binder), self.site(span));
        Code::Let(at.free, thunk.into(), Code::Force(at.free, site).into()).into()
    }

    /// Goes one of two ways on a condition, without making a `Bool` if it can help it.
    pub(super) fn branch(&mut self, condition: &Term, [then, otherwise]: [Link; 2], at: At) -> Link {
        if let Term::Expr(expr) = *condition
            && let Expr::Apply(..) | Expr::Binary(..) = self.tree.exprs[expr].kind
        {
            match self.spine(expr) {
                (Callee::Builtin(builtin @ (Builtin::Comparison(..) | Builtin::ShortCircuit(_))), arguments) => {
                    return deeper(|| self.test(builtin, &arguments, [then, otherwise], at));
                }
                (Callee::Known(function, ..), ref arguments)
                    if let ([argument], Some((value, holds))) = (&arguments[..], self.tested_by(function)) =>
                {
                    let [then, otherwise] = if holds { [then, otherwise] } else { [otherwise, then] };
                    return match value {
                        Value::TRUE => deeper(|| self.branch(argument, [then, otherwise], at)),
                        _ => Code::IfSame { subject: self.operand(argument, at), value, then, otherwise }.into(),
                    };
                }
                _ => {}
            }
        }
        match self.operand(condition, at) {
            Operand::Constant(value) => {
                if value == Value::TRUE {
                    then
                } else {
                    otherwise
                }
            }
            subject => Code::IfSame { subject, value: Value::TRUE, then, otherwise }.into(),
        }
    }

    /// Goes one of two ways on a comparison, `&&` or `||`.
    pub(super) fn test(&mut self, builtin: Builtin, arguments: &[Term], [then, otherwise]: [Link; 2], at: At) -> Link {
        match builtin {
            Builtin::Comparison(ordering, holds) => compare(
                ordering,
                self.operands(arguments, at),
                if holds { [then, otherwise] } else { [otherwise, then] },
            ),
            _ => {
                let decisive = builtin == Builtin::ShortCircuit(true);
                let decided = if decisive { then.clone() } else { otherwise.clone() };
                let undecided = self.branch(&arguments[1], [then, otherwise], at);
                self.branch(&arguments[0], if decisive { [decided, undecided] } else { [undecided, decided] }, at)
            }
        }
    }
}
