//! Lowering expressions and conditions.

use super::call::{Argument, Callee};
use super::{Location, Lowerer, Position, SlotContents};
use crate::eval::builtin::{Builtin, Operation};
use crate::eval::frame::Slot;
use crate::eval::program::{Shortcut, TopLevel};
use crate::eval::value::{Tag, Value};
use crate::eval::walker::assign::let_;
use crate::eval::walker::branch::{compare, if_same, no_match};
use crate::eval::walker::leaf::Constant;
use crate::eval::walker::subtree::{Subtree, constant};
use crate::eval::walker::{data, recursive};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The code of a literal, with the slots below `free` in use.
pub fn literal(literal: &Literal, free: Slot) -> Subtree {
    match literal {
        Literal::Int(number) => match i64::try_from(number).ok().and_then(Value::small) {
            Some(small) => constant(small),
            None => data::big(number.clone(), free),
        },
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
            Expr::Constructor(name) if let (tag, 0) = self.constructor(name) => {
                Some(Value::bare(tag))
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

    /// Lowers any expression.
    pub(super) fn expr(&mut self, expr: ExprId, at: Position) -> Subtree {
        match self.constant(expr) {
            Some(value) => constant(value),
            None => deeper(|| self.compound(expr, at)),
        }
    }

    fn compound(&mut self, expr: ExprId, at: Position) -> Subtree {
        let Node { kind, span, .. } = &self.tree.exprs[expr];
        let arguments =
            |exprs: &[ExprId]| exprs.iter().map(|&expr| Argument::Expr(expr)).collect::<Vec<_>>();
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
                        let zero = Argument::Ready(constant(Value::index(0)));
                        let subtract = Callee::Builtin(Builtin::Arithmetic(Operation::Subtract));
                        self.call(subtract, &[zero, Argument::Expr(*operand)], *span, at)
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
                self.branch(&Argument::Expr(*condition), branches, at)
            }
            Expr::Case(subject, alternatives) => self.case(*subject, alternatives, *span, at),
            Expr::Tuple(parts) => self.nest(Tag::PAIR, &arguments(parts), at),
            Expr::List(elements) => {
                let parts =
                    [arguments(elements), vec![Argument::Ready(constant(Value::NIL))]].concat();
                self.nest(Tag::CONS, &parts, at)
            }
            Expr::Range(bounds, elements) => {
                self.library_call(elements.function(bounds.len()), &arguments(bounds), *span, at)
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

    /// A tuple or a list, as cells nested to the right.
    fn nest(&mut self, tag: Tag, parts: &[Argument], at: Position) -> Subtree {
        self.with_operands(parts, at, |this, parts, at| {
            data::nest(tag, this.arguments(parts, at), at.free)
        })
    }

    /// Where a name's value is.
    pub(super) fn location_of(&self, name: &Name, binder: Option<BinderId>) -> Location {
        match binder {
            Some(binder) => self.location(binder),
            None => {
                Location::Static(self.program.definitions[self.unit.scope.values[name].index()])
            }
        }
    }

    fn variable(
        &mut self,
        expr: ExprId,
        name: &Name,
        binder: Option<BinderId>,
        at: Position,
    ) -> Subtree {
        let span = self.tree.exprs[expr].span;
        let (whole, field) = match (self.location_of(name, binder), binder) {
            (Location::Static(TopLevel::Constant(value)), _) => return constant(value),
            (Location::Static(TopLevel::Builtin(builtin, _)), _)
                if self.show_types.contains_key(&expr) =>
            {
                let callee = Callee::Builtin(self.specialised(builtin, expr));
                return constant(Value::bare(self.wrapper(name, callee, builtin.arity())));
            }
            (Location::Static(TopLevel::Function(tag, _) | TopLevel::Builtin(_, tag)), _) => {
                return constant(Value::bare(tag));
            }
            (Location::Static(TopLevel::Computed { index, code, field }), _) => {
                (recursive::global(index, code, at.free, self.site(span)), field)
            }
            (Location::Frame { contents: SlotContents::Thunk(field), .. }, Some(binder)) => {
                (self.force(binder, span, at), field)
            }
            (Location::Frame { .. }, _) => {
                return self.slot_contents(binder.expect("only a binder has a slot"));
            }
        };
        match field {
            Some(field) => self.with_operand(whole, at, |whole| data::project(whole, field)),
            None => whole,
        }
    }

    /// The value of the thunk in a variable's slot.
    pub(super) fn force(&mut self, binder: BinderId, span: Span, at: Position) -> Subtree {
        let (thunk, site) = (self.slot_contents(binder), self.site(span));
        let_(at.free, thunk, recursive::force(at.free, site))
    }

    /// Chooses between two branches on a condition, without making a `Bool` if that can be avoided.
    pub(super) fn branch(
        &mut self,
        condition: &Argument,
        [then, otherwise]: [Subtree; 2],
        at: Position,
    ) -> Subtree {
        if let Argument::Expr(expr) = *condition
            && let Expr::Apply(..) | Expr::Binary(..) = self.tree.exprs[expr].kind
        {
            match self.spine(expr) {
                (
                    Callee::Builtin(
                        builtin @ (Builtin::Comparison(..) | Builtin::And | Builtin::Or),
                    ),
                    arguments,
                ) => {
                    return deeper(|| self.test(builtin, &arguments, [then, otherwise], at));
                }
                (Callee::Known(function, ..), arguments)
                    if let Some(Shortcut::Tests(value, holds)) =
                        self.program.info(function).shortcut =>
                {
                    let ways = if holds { [then, otherwise] } else { [otherwise, then] };
                    return match value {
                        Value::TRUE => deeper(|| self.branch(&arguments[0], ways, at)),
                        _ => {
                            let subject = self.argument(&arguments[0], at.inner());
                            self.with_operand(subject, at, |subject| if_same(subject, value, ways))
                        }
                    };
                }
                _ => {}
            }
        }
        match self.argument(condition, at.inner()) {
            Subtree::Constant(Constant(Value::TRUE)) => then,
            subject => self.with_operand(subject, at, |subject| {
                if_same(subject, Value::TRUE, [then, otherwise])
            }),
        }
    }

    /// Chooses between two branches on a comparison, `&&` or `||`.
    pub(super) fn test(
        &mut self,
        builtin: Builtin,
        arguments: &[Argument],
        [then, otherwise]: [Subtree; 2],
        at: Position,
    ) -> Subtree {
        match builtin {
            Builtin::Comparison(ordering, holds) => {
                let branches = if holds { [then, otherwise] } else { [otherwise, then] };
                self.with_operands(arguments, at, |this, operands, at| {
                    compare(ordering, this.operands(operands, at), branches)
                })
            }
            Builtin::Or => {
                let right = self.branch(&arguments[1], [then.clone(), otherwise], at);
                self.branch(&arguments[0], [then, right], at)
            }
            _ => {
                let right = self.branch(&arguments[1], [then, otherwise.clone()], at);
                self.branch(&arguments[0], [right, otherwise], at)
            }
        }
    }
}
