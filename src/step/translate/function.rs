//! Translating functions.

use super::{Purpose, Translator};
use crate::step::form::{Form, Spelling, Variable};
use crate::step::term::Term;
use crate::syntax::tree::*;

/// A binding seen as equations. `f = recfun g x = \y -> e` is `f x y = e`, where `g` is another name for `f`.
struct Equations {
    aliases: Vec<BinderId>,
    clauses: Vec<(Vec<PatternId>, ExprId)>,
}

fn equations(tree: &Tree, id: BindingId) -> Equations {
    let binding = &tree.bindings[id];
    let mut clauses: Vec<_> =
        binding.clauses.iter().map(|clause| (clause.patterns.clone(), clause.body)).collect();
    let (mut aliases, (patterns, body)) = (Vec::new(), &mut clauses[0]);
    let mut may_take_more = patterns.is_empty() && !matches!(binding.target, Target::Pattern(..));
    while may_take_more {
        let clause = match &tree.exprs[*body].kind {
            Expr::Lambda(clause) => clause,
            Expr::Recfun(inner) if tree.bindings[*inner].arity() > 0 => {
                let binder = tree.bindings[*inner].binders()[0];
                if !patterns.is_empty() && tree.binders[binder].is_used {
                    break;
                }
                aliases.push(binder);
                &tree.bindings[*inner].clauses[0]
            }
            _ => break,
        };
        patterns.extend(&clause.patterns);
        (*body, may_take_more) =
            (clause.body, clause.patterns.iter().all(|&it| tree.always_matches(it)));
    }
    Equations { aliases, clauses }
}

/// How many parameters a binding has, counting those of a function that is its whole body.
pub fn arity(tree: &Tree, binding: BindingId) -> usize {
    equations(tree, binding).clauses[0].0.len()
}

/// A lambda whose parameters have these names, and whose body is made from mentions of them.
pub fn made_up_lambda<const N: usize>(
    names: [&str; N],
    body: impl FnOnce([Term; N]) -> Term,
) -> Term {
    let variables: [Variable; N] =
        std::array::from_fn(|index| Variable::made_up(index, names[index]));
    let mut parts = Vec::from(variables.clone().map(|variable| Term::leaf(Form::Bind(variable))));
    parts.push(body(variables.map(|variable| Term::leaf(Form::Var(variable)))));
    curried(Form::Lambda(Spelling::Lambda), &[Term::new(Form::Clause, parts)])
}

/// `(op b)` as `(\y x -> op x y) b`.
pub fn section_as_lambda(operator: Term, operand: Term) -> Term {
    made_up_lambda(["y", "x"], |[y, x]| operator.between(x, y)).apply([operand])
}

/// Whether some clauses are one, that matches whatever it is given.
fn always_matches(clauses: &[Term]) -> bool {
    let is_variable = |pattern| {
        let mut inner =
            std::iter::successors(Some(pattern), |pattern: &&Term| pattern.parts.first());
        inner.all(|it| matches!(it.form, Form::Wildcard | Form::Bind(_) | Form::Annotated(_)))
    };
    matches!(clauses, [clause] if clause.before_body().iter().all(is_variable) && !clause.body().ends_in_guards())
}

/// A function that takes one argument at a time, unless a pattern could fail before the last has come.
fn curried(form: Form, clauses: &[Term]) -> Term {
    if !always_matches(clauses) {
        return Term::new(form, clauses);
    }
    let function = |form, pattern: &Term, body| {
        Term::new(form, [Term::new(Form::Clause, [pattern.clone(), body])])
    };
    let (patterns, body) = (clauses[0].before_body(), clauses[0].body().clone());
    let body = patterns[1..]
        .iter()
        .rfold(body, |body, it| function(Form::Lambda(Spelling::Parameter), it, body));
    function(form, &patterns[0], body)
}

impl Translator<'_, '_> {
    /// The clauses of a binding that is a function.
    pub(super) fn clauses(&mut self, binding: BindingId) -> Vec<Term> {
        let Equations { aliases, clauses } = equations(self.tree, binding);
        let binder = self.tree.bindings[binding].binders()[0];
        self.aliases.extend(aliases.into_iter().map(|alias| (alias, binder)));
        clauses.iter().map(|(patterns, body)| self.clause(patterns, *body)).collect()
    }

    /// A binding that is a function, as a term that needs no name from outside.
    pub(super) fn anonymous(&mut self, binding: BindingId, is_recursive: bool) -> Term {
        let variable = self.variable(self.tree.bindings[binding].binders()[0]);
        let clauses = self.clauses(binding);
        match self.program.purpose {
            Purpose::Calls => Term::new(Form::Recfun(variable), clauses),
            // A function that can fail to match needs its name for the error.
            _ if is_recursive || !always_matches(&clauses) => {
                curried(Form::Recfun(variable), &clauses)
            }
            _ => curried(Form::Lambda(Spelling::Lambda), &clauses),
        }
    }

    pub(super) fn lambda(&mut self, clause: &Clause) -> Term {
        curried(Form::Lambda(Spelling::Lambda), &[self.clause(&clause.patterns, clause.body)])
    }

    pub(super) fn recfun(&mut self, id: BindingId) -> Term {
        if arity(self.tree, id) > 0 {
            return self.anonymous(id, true);
        }
        let (binder, body) =
            (self.tree.bindings[id].binders()[0], self.tree.bindings[id].clauses[0].body);
        if !self.tree.binders[binder].is_used {
            return self.value_of(id);
        }
        let mut pending = self.fields(body);
        while let Some(field) = pending.pop() {
            if matches!(self.tree.exprs[field].kind, Expr::Var(_, Some(mentioned)) if mentioned == binder)
            {
                self.knots.insert(field);
            }
            pending.extend(self.fields(field));
        }
        Term::new(Form::Fix(self.variable(binder)), [self.value_of(id)])
    }

    /// The fields of an expression that is a constructor with all of them.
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
