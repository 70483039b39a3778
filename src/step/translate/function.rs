//! Translating functions.

use super::Translator;
use crate::step::equations::{Equations, arity, equations};
use crate::step::kind::{Spelling, TermKind};
use crate::step::lambda::{always_matches, curried};
use crate::step::reducer::Purpose;
use crate::step::term::Term;
use crate::syntax::tree::*;

impl Translator<'_, '_> {
    /// The clauses of a binding that is a function.
    pub(super) fn clauses(&mut self, binding: BindingId) -> Vec<Term> {
        let Equations { aliases, clauses } = equations(self.tree, binding);
        let binder = self.tree.bindings[binding].binders()[0];
        self.aliases.extend(aliases.into_iter().map(|alias| (alias, binder)));
        clauses.iter().map(|(patterns, body)| self.clause(patterns, *body)).collect()
    }

    /// A binding that is a function, as a `recfun` or a lambda, which can be substituted for its
    /// name.
    pub(super) fn anonymous(&mut self, binding: BindingId, is_recursive: bool) -> Term {
        let variable = self.variable(self.tree.bindings[binding].binders()[0]);
        let clauses = self.clauses(binding);
        match self.reducer.purpose {
            Purpose::Calls => Term::new(TermKind::Recfun(variable), clauses),
            // A function that can fail to match needs its name for the error.
            _ if is_recursive || !always_matches(&clauses) => {
                curried(TermKind::Recfun(variable), &clauses)
            }
            _ => curried(TermKind::Lambda(Spelling::Lambda), &clauses),
        }
    }

    pub(super) fn lambda(&mut self, clause: &Clause) -> Term {
        curried(TermKind::Lambda(Spelling::Lambda), &[self.clause(&clause.patterns, clause.body)])
    }

    /// `recfun f x = e`, or the recursive value `recfun x = e`.
    pub(super) fn recfun(&mut self, id: BindingId) -> Term {
        if arity(self.tree, id) > 0 {
            return self.anonymous(id, true);
        }
        let binder = self.tree.bindings[id].binders()[0];
        let body = self.tree.bindings[id].clauses[0].body;
        if !self.tree.binders[binder].is_used {
            return self.value_of(id);
        }

        let mut pending = self.fields(body);
        while let Some(field) = pending.pop() {
            if let Expr::Var(_, Some(mentioned)) = self.tree.exprs[field].kind
                && mentioned == binder
            {
                self.knots.insert(field);
            }
            pending.extend(self.fields(field));
        }
        Term::new(TermKind::Fix(self.variable(binder)), [self.value_of(id)])
    }

    /// The fields of an expression, if it is a constructor applied to all its fields.
    fn fields(&self, mut expr: ExprId) -> Vec<ExprId> {
        let mut fields = Vec::new();
        loop {
            let (function, arguments): (_, &[ExprId]) = match &self.tree.exprs[expr].kind {
                Expr::Apply(function, arguments) => (function, arguments),
                Expr::Binary(operator, operands) => (operator, operands),
                Expr::Constructor(name)
                    if self.constructor(name).is_some_and(|it| it.arity == fields.len()) =>
                {
                    return fields;
                }
                _ => return Vec::new(),
            };
            fields.extend(arguments);
            expr = *function;
        }
    }
}
