//! Writing applications. An operator is written between its operands, even if the source passed it
//! as a value.

use super::writer::TermWriter;
use crate::step::kind::{Primitive, TermKind};
use crate::step::lambda::{made_up_lambda, section_as_lambda};
use crate::step::term::Term;
use crate::syntax::tree::{Expr, Name, is_symbolic};

impl TermWriter<'_, '_> {
    /// The name of a term that is written as nothing but a name.
    fn name_of(&self, term: &Term) -> Option<Name> {
        match &term.kind {
            TermKind::Var(variable) => Some(variable.name.clone()),
            TermKind::Unbound(name) => Some(name.clone()),
            TermKind::Defined(id, arity) if self.is_one_name(*id, *arity) => {
                Some(self.reducer.definitions[*id].name.clone())
            }
            TermKind::Primitive(primitive) if primitive.arity() == 2 => {
                Some(primitive.name().into())
            }
            TermKind::Constructor(constructor) if constructor.name != "," => {
                Some(constructor.name.clone())
            }
            _ => None,
        }
    }

    fn is_operator(&self, term: &Term) -> bool {
        self.name_of(term).is_some_and(|name| is_symbolic(&name))
    }

    /// A function with all its arguments.
    pub(super) fn call(&mut self, function: &Term, arguments: &[Term]) -> Expr {
        match arguments {
            [left, right] if self.is_operator(function) => self.binary(function, left, right),
            _ => Expr::Apply(self.expr(function), self.exprs(arguments)),
        }
    }

    fn binary(&mut self, operator: &Term, left: &Term, right: &Term) -> Expr {
        Expr::Binary(self.expr(operator), [self.expr(left), self.expr(right)])
    }

    pub(super) fn operation(&mut self, primitive: Primitive, operands: &[Term]) -> Expr {
        // This `&&` was passed as a value, so it evaluates both operands. Written as `a && b` it
        // would not, so it is written as a lambda.
        if matches!(primitive, Primitive::And | Primitive::Or) && !operands[1].is_value {
            let strict = made_up_lambda(["a", "b"], |operands| {
                Term::new(TermKind::Logical(primitive), operands)
            });
            return self.call(&strict, operands);
        }
        self.call(&Term::leaf(TermKind::Primitive(primitive)), operands)
    }

    pub(super) fn application(&mut self, function: &Term, argument: &Term, is_infix: bool) -> Expr {
        match (&function.kind, &function.parts[..]) {
            (TermKind::Apply { .. }, [operator, left])
                if self.is_operator(operator) || (is_infix && self.name_of(operator).is_some()) =>
            {
                self.binary(operator, left, argument)
            }
            _ if self.is_operator(function) => {
                Expr::LeftSection(self.expr(function), self.expr(argument))
            }
            _ => Expr::Apply(self.expr(function), vec![self.expr(argument)]),
        }
    }

    /// `(op e)`. It is written as a lambda if `op` is not a name, or is `-`, since `(- 1)` is a
    /// number.
    pub(super) fn section(&mut self, operator: &Term, operand: &Term) -> Expr {
        match self.name_of(operator) {
            Some(name) if name != "-" => {
                Expr::RightSection(self.expr(operator), self.expr(operand))
            }
            _ if operand.is_value => self.expr_kind(&made_up_lambda(["x"], |[x]| {
                operator.clone().between(x, operand.clone())
            })),
            _ => self.expr_kind(&section_as_lambda(operator.clone(), operand.clone())),
        }
    }
}
