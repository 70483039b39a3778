//! Lowering expressions and conditions.

use super::call::{Callee, Term};
use super::{At, Holds, Home, Lowerer};
use crate::eval::frame::Slot;
use crate::eval::number::Operation;
use crate::eval::primitive::Builtin;
use crate::eval::program::{Definition, Shortcut};
use crate::eval::value::{Tag, Value};
use crate::eval::walker::branch::{compare, if_same, no_match};
use crate::eval::walker::leaf::{Constant, constant};
use crate::eval::walker::{Code, data, let_, recursive};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The code of a literal, with the slots below `free` in use.
pub fn literal(literal: &Literal, free: Slot) -> Code {
    match literal {
        Literal::Int(number) => i64::try_from(number)
            .ok()
            .and_then(Value::small)
            .map_or_else(|| data::big(number.clone(), free), constant),
        Literal::Char(c) => constant(Value::char(*c)),
        Literal::Text(text) => data::text(text.clone(), free),
    }
}

impl Lowerer<'_> {
    /// The value of an expression, if it is a literal or a constructor with no fields.
    pub(super) fn constant(&self, expr: ExprId) -> Option<Value> {
        match &self.tree.exprs[expr].kind {
            Expr::Literal(Literal::Int(number)) => {
                i64::try_from(number).ok().and_then(Value::small)
            }
            Expr::Literal(Literal::Char(c)) => Some(Value::char(*c)),
            Expr::List(elements) if elements.is_empty() => Some(Value::NIL),
            Expr::Tuple(parts) if parts.is_empty() => Some(Value::UNIT),
            Expr::Constructor(name) => Some(self.constructor(name))
                .filter(|(_, size)| *size == 0)
                .map(|(tag, _)| Value::bare(tag)),
            Expr::Var(..) if self.knots.contains(&expr) => Some(Value::UNSET),
            _ => None,
        }
    }

    /// The tag of a constructor, and how many fields it has.
    pub(super) fn constructor(&self, name: &Name) -> (Tag, usize) {
        let tag = self.program.constructors[self.unit.scope.constructors[name].index()];
        (tag, self.program.sizes[tag.index()] as usize)
    }

    pub(super) fn expr(&mut self, expr: ExprId, at: At) -> Code {
        match self.constant(expr) {
            Some(value) => constant(value),
            None => deeper(|| self.compound(expr, at)),
        }
    }

    fn compound(&mut self, expr: ExprId, at: At) -> Code {
        let Node { kind, span, .. } = &self.tree.exprs[expr];
        let terms =
            |exprs: &[ExprId]| exprs.iter().map(|&expr| Term::Expr(expr)).collect::<Vec<_>>();
        match kind {
            Expr::Literal(value) => literal(value, at.free),
            Expr::Var(name, binder) => self.variable(expr, name, *binder, at),
            Expr::Constructor(name) => {
                let (tag, size) = self.constructor(name);
                constant(Value::bare(self.wrapper(name, Callee::Constructor(tag), size)))
            }
            Expr::Apply(..) | Expr::Binary(..) | Expr::LeftSection(..) => {
                let (callee, arguments) = self.spine(expr);
                self.call(callee, &arguments, *span, at)
            }
            Expr::RightSection(operator, right) => self.right_section(*operator, *right, *span, at),
            Expr::Negate(operand) => {
                match self.constant(*operand).and_then(|value| Value::small(-value.number())) {
                    Some(negated) => constant(negated),
                    None => {
                        let operands =
                            [Term::Ready(constant(Value::index(0))), Term::Expr(*operand)];
                        self.call(
                            Callee::Builtin(Builtin::Arithmetic(Operation::Subtract)),
                            &operands,
                            *span,
                            at,
                        )
                    }
                }
            }
            Expr::Lambda(_) | Expr::Recfun(_) => self.anonymous_function(expr, at),
            Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) | Expr::Guards(_) => {
                let site = self.site(*span);
                self.body(expr, no_match(0..0, site), at)
            }
            Expr::If(condition, branches) => {
                let branches = branches.map(|branch| self.expr(branch, at));
                self.branch(&Term::Expr(*condition), branches, at)
            }
            Expr::Case(subject, alternatives) => self.case(*subject, alternatives, *span, at),
            Expr::Tuple(parts) => data::nest(Tag::PAIR, self.row(&terms(parts), at), at.free),
            Expr::List(elements) => {
                let parts = [terms(elements), vec![Term::Ready(constant(Value::NIL))]].concat();
                data::nest(Tag::CONS, self.row(&parts, at), at.free)
            }
            Expr::Range(bounds, elements) => {
                self.library_call(elements.function(bounds.len()), &terms(bounds), *span, at)
            }
            Expr::Comprehension(element, qualifiers) => {
                self.comprehension(*element, qualifiers, at)
            }
            Expr::Annotated(inner, _) => self.expr(*inner, at),
            Expr::Hole | Expr::Anything => {
                unreachable!("a program with a hole or a syntax error is never run")
            }
        }
    }

    /// Where a name's value is.
    pub(super) fn home_of(&self, name: &Name, binder: Option<BinderId>) -> Home {
        match binder {
            Some(binder) => self.home(binder),
            None => Home::Static(self.program.definitions[self.unit.scope.values[name].index()]),
        }
    }

    fn variable(&mut self, expr: ExprId, name: &Name, binder: Option<BinderId>, at: At) -> Code {
        let span = self.tree.exprs[expr].span;
        let (whole, field) = match (self.home_of(name, binder), binder) {
            (Home::Static(Definition::Constant(value)), _) => return constant(value),
            (Home::Static(Definition::Builtin(builtin, _)), _)
                if self.shown.contains_key(&expr) =>
            {
                let callee = Callee::Builtin(self.specialised(builtin, expr));
                return constant(Value::bare(self.wrapper(name, callee, builtin.arity())));
            }
            (Home::Static(Definition::Function(tag, _) | Definition::Builtin(_, tag)), _) => {
                return constant(Value::bare(tag));
            }
            (Home::Static(Definition::Computed { index, code, field }), _) => {
                (recursive::global(index, code, at.free, self.site(span)), field)
            }
            (Home::Frame { holds: Holds::Thunk(field), .. }, Some(binder)) => {
                (self.force(binder, span, at), field)
            }
            (Home::Frame { .. }, _) => {
                return self.slot_contents(binder.expect("only a binder has a slot"));
            }
        };
        match field {
            Some(field) => data::project(whole, field),
            None => whole,
        }
    }

    /// The value of the thunk in a variable's slot.
    pub(super) fn force(&mut self, binder: BinderId, span: Span, at: At) -> Code {
        let (thunk, site) = (self.slot_contents(binder), self.site(span));
        let_(at.free, thunk, recursive::force(at.free, site))
    }

    /// Goes one of two ways on a condition, without making a `Bool` if it can help it.
    pub(super) fn branch(
        &mut self,
        condition: &Term,
        [then, otherwise]: [Code; 2],
        at: At,
    ) -> Code {
        if let Term::Expr(expr) = *condition
            && let Expr::Apply(..) | Expr::Binary(..) = self.tree.exprs[expr].kind
        {
            match self.spine(expr) {
                (
                    Callee::Builtin(builtin @ (Builtin::Comparison(..) | Builtin::ShortCircuit(_))),
                    arguments,
                ) => {
                    return deeper(|| self.test(builtin, &arguments, [then, otherwise], at));
                }
                (Callee::Known(function, ..), arguments)
                    if let Some(Shortcut::Tests(value, holds)) =
                        self.program.shape(function).shortcut =>
                {
                    let ways = if holds { [then, otherwise] } else { [otherwise, then] };
                    return match value {
                        Value::TRUE => deeper(|| self.branch(&arguments[0], ways, at)),
                        _ => if_same(self.term(&arguments[0], at.inner()), value, ways),
                    };
                }
                _ => {}
            }
        }
        match self.term(condition, at.inner()) {
            Code::Constant(Constant(Value::TRUE)) => then,
            subject => if_same(subject, Value::TRUE, [then, otherwise]),
        }
    }

    /// Goes one of two ways on a comparison, `&&` or `||`.
    pub(super) fn test(
        &mut self,
        builtin: Builtin,
        arguments: &[Term],
        [then, otherwise]: [Code; 2],
        at: At,
    ) -> Code {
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
                self.branch(
                    &arguments[0],
                    if decisive { [decided, undecided] } else { [undecided, decided] },
                    at,
                )
            }
        }
    }
}
