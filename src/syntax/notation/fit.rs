//! How well a language fits a question, judged by what is in scope.

use rustc_hash::FxHashSet;

use super::abstract_syntax;
use super::draft::{Draft, declares, parts};
use super::languages::{Grammar, LANGUAGES, MINHS};
use super::question::{Form, Notation, Request};
use super::type_names::{is_base_type, is_quoted};
use super::type_scopes::free_variables;
use super::words::is_among;
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Whether a word is a keyword of some language, but not of MinHS.
pub fn is_other_keyword(word: &str) -> bool {
    let is_keyword = || LANGUAGES.iter().any(|language| language.reserves(word));
    word.starts_with(char::is_alphabetic) && is_keyword() && !is_among(word, MINHS.keywords)
}

/// Whether a name is a keyword somewhere, so that a term in which it is unbound was misread.
pub fn is_foreign_keyword(name: &str) -> bool {
    is_symbolic(name)
        || abstract_syntax::is_keyword(name)
        || LANGUAGES.iter().any(|language| language.reserves(name))
}

impl Draft {
    /// The names that nothing defines, and where they are.
    pub(super) fn unbound(&self, request: Request) -> Vec<(Name, Span)> {
        let tree = &self.question.tree;
        let is_unknown = |name: &Name| !request.names.has_value(name) && !declares(tree, name);
        let mut unbound = Vec::new();
        for (name, expr, entry) in self.mentions(request) {
            if entry.is_none() && is_unknown(name) && self.selector(name).is_none() {
                unbound.push((name.clone(), tree.exprs[expr].span));
            }
        }
        for part in parts(tree) {
            if let Part::Pattern(pattern) = part
                && let Pattern::Constructor(name, _) = &tree.patterns[pattern].kind
                && is_unknown(name)
            {
                unbound.push((name.clone(), tree.span(part)));
            }
        }
        unbound
    }

    /// Whether another language's keyword was taken for the name of a function that is never
    /// called, as MinHS takes it in `fun f x = x` and `let rec f x = x`.
    pub(super) fn defines_keyword(&self) -> bool {
        let tree = &self.question.tree;
        tree.binders.iter().any(|(_, binder)| {
            let arity = binder.binding.map_or(0, |binding| tree.bindings[binding].arity());
            let declares = is_among(&binder.name, "fun val def var rec datatype exception");
            declares && !binder.is_used && arity > usize::from(binder.name == "fun")
        })
    }

    /// Counts the places that are valid in this language, but that nobody would write in it.
    pub(super) fn oddities(&self, request: Request, has_turnstile: bool) -> usize {
        let tree = &self.question.tree;
        let is_statement = has_turnstile || request.form == Form::Statement;
        // Plain MinHS keeps its meaning unless that is plainly absurd.
        let is_lecture = self.notation() != Notation::Minhs || self.starts_with_let();
        let is_odd = |&part: &Part| match part {
            Part::Pattern(pattern) => self.is_typed_parameter(pattern),
            Part::Expr(expr) => {
                (is_statement && self.is_absurd(expr)) || (is_lecture && self.is_foreign_call(expr))
            }
        };
        let is_schemes = self.has_bracketed_function && self.language.grammar != Grammar::Scheme;
        let variables = if is_lecture { self.values_in_types(is_statement) } else { 0 };
        parts(tree).filter(is_odd).count() + usize::from(is_schemes) + variables
    }

    /// Whether a pattern such as `(x : int)` was taken for a list whose tail is never used.
    fn is_typed_parameter(&self, pattern: PatternId) -> bool {
        let tree = &self.question.tree;
        let Pattern::Constructor(name, fields) = &tree.patterns[pattern].kind else { return false };
        let Some(&tail) = fields.last().filter(|_| name == ":" && self.language.cons == ":") else {
            return false;
        };
        tree.binders_in(&[tail]).first().map(|&it| &tree.binders[it]).is_some_and(|binder| {
            let is_greek = matches!(binder.name.parse(), Ok('α'..='ω'));
            !binder.is_used && (is_greek || is_base_type(&binder.name))
        })
    }

    /// Whether an expression of a statement calls what is no function, as MinHS's `(+ x 3)` does,
    /// or has a tail that is no list, as its `() : ()` does.
    fn is_absurd(&self, expr: ExprId) -> bool {
        let tree = &self.question.tree;
        let is_data = |expr: ExprId| match &tree.exprs[expr].kind {
            Expr::Literal(Literal::Int(_)) | Expr::Tuple(_) => true,
            Expr::Var(_, Some(binder)) => tree.binders[*binder].signature.is_some_and(
                |type_| matches!(&tree.types[type_].kind, TypeExpr::Apply(name, _) if name != "->"),
            ),
            _ => false,
        };
        match &tree.exprs[expr].kind {
            Expr::Apply(function, _) => is_data(*function),
            Expr::Binary(sign, [_, tail]) if tree.name_of(*sign).is_some_and(|it| it == ":") => {
                tree.name_of(*tail).is_none() && is_data(*tail)
            }
            _ => false,
        }
    }

    /// Whether a call is more likely to be another language's: Scheme's `(+ a b)` or `(and a b)`,
    /// ML's `n mod 2`, or MinHS's `flip mod 2`.
    fn is_foreign_call(&self, expr: ExprId) -> bool {
        let tree = &self.question.tree;
        let is = |expr, names| tree.outer_name(expr).is_some_and(|name| is_among(name, names));
        match &tree.exprs[expr].kind {
            Expr::RightSection(_, operand) | Expr::Negate(operand) => {
                let (whole, call) = (&tree.exprs[expr], &tree.exprs[*operand]);
                let is_prefix = tree.source.slice(whole.outer).starts_with('(');
                is_prefix && call.outer == call.span && matches!(call.kind, Expr::Apply(..))
            }
            Expr::Binary(operator, [left, _]) if !self.language.is_ml() => {
                is(*operator, "div mod") && tree.outer_name(*left).is_some()
            }
            Expr::Apply(function, arguments) if arguments.len() > 1 => {
                let has_operator =
                    arguments[..arguments.len() - 1].iter().any(|&it| is(it, "div mod"));
                is(*function, "and or")
                    || (has_operator
                        && tree.outer_name(*function).is_none()
                        && !self.language.is_ml())
            }
            _ => false,
        }
    }

    /// Counts the type variables that are more likely to be values, as in ML's `x :: xs` read as
    /// MinHS, and in MinHS's `1 : xs` read as ML.
    fn values_in_types(&self, is_statement: bool) -> usize {
        let tree = &self.question.tree;
        let mut given = if is_statement { self.question.outer_types() } else { Vec::new() };
        let mut stated = Vec::from_iter(self.question.type_.filter(|_| !is_statement));
        for part in parts(tree) {
            match part {
                Part::Pattern(id) if let Pattern::Annotated(_, it) = tree.patterns[id].kind => {
                    given.push(it)
                }
                Part::Expr(id) if let Expr::Annotated(_, it) = tree.exprs[id].kind => {
                    stated.push(it)
                }
                _ => {}
            }
        }
        let given = FxHashSet::from_iter(free_variables(tree, given));
        let values: FxHashSet<&Name> =
            tree.binders.iter().map(|(_, binder)| &binder.name).collect();
        let mut count = 0;
        for root in stated {
            let before = &tree.source.text()[..tree.types[root].outer.range().start];
            let has_one_colon = !before.trim_end().ends_with("::");
            for (part, is_bound) in tree.parts_of_type(root) {
                let (TypeExpr::Var(name) | TypeExpr::Apply(name, _)) = &tree.types[part].kind
                else {
                    continue;
                };
                let is_open = !is_bound && !given.contains(name) && !is_quoted(tree, part);
                let is_small =
                    name.starts_with(|c: char| c.is_ascii_lowercase()) && !is_base_type(name);
                count +=
                    usize::from(is_open && is_small && (has_one_colon || values.contains(name)));
            }
        }
        count
    }

    /// Counts what a language can read, but what suggests another: in ML a name that is not in its
    /// library, OCaml's `[a, b]`, which is a list of one pair, and `==` outside MinHS.
    pub(super) fn borrowings(&self, request: Request) -> usize {
        let tree = &self.question.tree;
        let is_bare_tuple = |&it: &ExprId| {
            matches!(tree.exprs[it].kind, Expr::Tuple(_))
                && tree.exprs[it].outer == tree.exprs[it].span
        };
        let is_borrowed = |&expr: &ExprId| match &tree.exprs[expr].kind {
            Expr::List(elements) => elements.len() == 1 && elements.iter().all(is_bare_tuple),
            _ => tree.outer_name(expr) == Some("==") && self.language.notation != Notation::Minhs,
        };
        let forms = parts(tree).filter_map(Part::as_expr).filter(is_borrowed);
        forms.count() + self.borrowed(request).len()
    }
}
