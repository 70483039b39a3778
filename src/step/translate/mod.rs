//! From a syntax tree to a term.

mod annotation;
mod block;
mod function;

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::kind::{ConstructorRef, Primitive, TermKind, Variable};
use super::lambda::section_as_lambda;
use super::reducer::{Purpose, Reducer};
use super::sources::SourceUnit;
use super::term::Term;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// Translates parts of one unit.
pub struct Translator<'t, 'a> {
    unit: &'a SourceUnit,
    tree: &'a Tree,
    reducer: &'t mut Reducer<'a>,
    /// The binders that are other names for a function: the `g` of `f = recfun g x = …`.
    aliases: FxHashMap<BinderId, BinderId>,
    /// The mentions that become a `TermKind::Knot`.
    knots: FxHashSet<ExprId>,
    /// Whether the pattern being translated is a copy, whose variables must differ from the
    /// original's.
    is_copy: bool,
    /// The type variables that any `forall` of the unit binds, once that has been asked.
    quantified: OnceCell<FxHashSet<&'a Name>>,
}

impl<'t, 'a> Translator<'t, 'a> {
    /// A translator for a unit.
    pub fn new(unit: &'a SourceUnit, reducer: &'t mut Reducer<'a>) -> Self {
        Translator {
            unit,
            tree: &unit.tree,
            reducer,
            aliases: FxHashMap::default(),
            knots: FxHashSet::default(),
            is_copy: false,
            quantified: OnceCell::new(),
        }
    }

    /// The unit's one expression.
    pub fn question(mut self) -> Term {
        self.value_of(self.tree.top[0])
    }

    /// The definition of a top-level variable, and its signature.
    pub fn global(mut self, binder: BinderId) -> (Term, Option<std::rc::Rc<str>>) {
        (self.definition(binder), self.signature(binder))
    }

    fn variable(&self, binder: BinderId) -> Variable {
        let id = 2 * binder.index() + usize::from(self.is_copy);
        Variable {
            id,
            name: self.tree.binders[binder].name.clone(),
            signature: self.signature(binder),
        }
    }

    fn node(&mut self, kind: TermKind, parts: &[ExprId]) -> Term {
        Term::new(kind, self.exprs(parts))
    }

    fn exprs(&mut self, exprs: &[ExprId]) -> Vec<Term> {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, id: ExprId) -> Term {
        // If the source is too large, any term will do: the run stops at the limit before using it.
        if self.reducer.spend(1).is_err() {
            return Term::nil();
        }
        deeper(|| match &self.tree.exprs[id].kind {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Var(name, binder) => self.mention(id, name, *binder),
            Expr::Constructor(name) => Term::leaf(match self.constructor(name) {
                Some(constructor) if constructor.arity == 0 => TermKind::Data(constructor),
                Some(constructor) => TermKind::Constructor(constructor),
                None => TermKind::Unbound(name.clone()),
            }),
            Expr::Hole | Expr::Anything => Term::leaf(TermKind::Unbound("_".into())),
            Expr::Apply(function, arguments) => {
                let function = self.expr(*function);
                self.exprs(arguments)
                    .into_iter()
                    .fold(function, |so_far, next| short_circuit(so_far.apply([next])))
            }
            Expr::Binary(operator, [left, right]) => {
                short_circuit(self.expr(*operator).between(self.expr(*left), self.expr(*right)))
            }
            Expr::LeftSection(operator, left) => self.expr(*operator).apply([self.expr(*left)]),
            Expr::RightSection(operator, right) => match self.reducer.purpose {
                Purpose::Machine => section_as_lambda(self.expr(*operator), self.expr(*right)),
                _ => self.node(TermKind::Section, &[*operator, *right]),
            },
            Expr::Negate(operand) => self.node(TermKind::Negate, &[*operand]),
            Expr::Lambda(clause) => self.lambda(clause),
            Expr::Recfun(binding) => self.recfun(*binding),
            Expr::Let(block, body) => self.let_(block, |this| this.expr(*body)),
            Expr::LetRec(block, body) | Expr::Where(block, body) => self.letrec(block, *body),
            Expr::If(condition, [then, otherwise]) => {
                self.node(TermKind::If, &[*condition, *then, *otherwise])
            }
            Expr::Case(subject, alternatives) => {
                let mut parts = vec![self.expr(*subject)];
                parts.extend(alternatives.iter().map(|it| self.clause(&it.patterns, it.body)));
                Term::new(TermKind::Case, parts)
            }
            Expr::Guards(guards) => self
                .node(TermKind::Guards, &Vec::from_iter(guards.iter().flat_map(|it| [it.0, it.1]))),
            Expr::Tuple(parts) => Term::tuple(self.exprs(parts)),
            Expr::List(elements) => Term::list(self.exprs(elements)),
            Expr::Range(bounds, elements) => {
                match self.reducer.library(elements.function(bounds.len())) {
                    Some(function) if let TermKind::Defined(id, _) = function.kind => {
                        self.node(TermKind::Range(*elements, id), bounds)
                    }
                    _ => unreachable!("the first part of the prelude defines ranges"),
                }
            }
            Expr::Comprehension(element, qualifiers) => self.comprehension(*element, qualifiers),
            Expr::Annotated(inner, type_) => annotated(self.expr(*inner), self.annotation(*type_)),
        })
    }

    fn literal(&mut self, literal: &Literal) -> Term {
        match literal {
            Literal::Int(number) => Term::int(number.clone()),
            Literal::Char(c) => Term::leaf(TermKind::Char(*c)),
            Literal::Text(text) => {
                self.reducer.spend(2 * text.len()).map_or(Term::nil(), |()| Term::string(text))
            }
        }
    }

    fn constructor(&self, name: &Name) -> Option<ConstructorRef> {
        self.unit.meanings.constructors.get(name).cloned()
    }

    /// The term for a variable or an operator.
    fn mention(&mut self, expr: ExprId, name: &Name, binder: Option<BinderId>) -> Term {
        let binder = binder.map(|binder| self.aliases.get(&binder).copied().unwrap_or(binder));
        let global = match binder {
            Some(binder) => self.unit.globals.get(&binder),
            None => self.unit.meanings.values.get(name),
        };
        let term = match (global, binder) {
            (Some(&global), _) => self.reducer.global(global),
            (None, Some(binder)) => {
                Term::leaf(TermKind::Var(Variable { signature: None, ..self.variable(binder) }))
            }
            (None, None) => Term::leaf(TermKind::Unbound(name.clone())),
        };
        match term.kind {
            TermKind::Primitive(Primitive::Show(_)) => Term::leaf(TermKind::Primitive(
                Primitive::Show(self.unit.shown.get(&expr).copied()),
            )),
            _ if self.knots.contains(&expr) => Term::new(TermKind::Knot, [term]),
            _ => term,
        }
    }

    fn comprehension(&mut self, element: ExprId, qualifiers: &[Qualifier]) -> Term {
        let Some((first, more)) = qualifiers.split_first() else {
            return Term::list(vec![self.expr(element)]);
        };
        let rest = |this: &mut Self| deeper(|| this.comprehension(element, more));
        match first {
            Qualifier::Generator(pattern, list) => Term::new(
                TermKind::Generator,
                [self.expr(*list), self.pattern(*pattern), rest(self)],
            ),
            Qualifier::Guard(condition) => {
                Term::new(TermKind::Filter, [self.expr(*condition), rest(self)])
            }
            Qualifier::Let(block) => self.let_(block, rest),
        }
    }

    fn clause(&mut self, patterns: &[PatternId], body: ExprId) -> Term {
        let mut parts = self.patterns(patterns);
        parts.push(self.expr(body));
        Term::new(TermKind::Clause, parts)
    }

    fn patterns(&mut self, patterns: &[PatternId]) -> Vec<Term> {
        patterns.iter().map(|&pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, id: PatternId) -> Term {
        deeper(|| match &self.tree.patterns[id].kind {
            Pattern::Wildcard | Pattern::Anything(_) => Term::leaf(TermKind::Wildcard),
            Pattern::Var(binder) => Term::leaf(TermKind::Bind(self.variable(*binder))),
            Pattern::As(binder, inner) => {
                Term::new(TermKind::Bind(self.variable(*binder)), [self.pattern(*inner)])
            }
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Constructor(name, fields) => {
                let kind =
                    self.constructor(name).map_or(TermKind::Unbound(name.clone()), TermKind::Data);
                Term::new(kind, self.patterns(fields))
            }
            Pattern::Tuple(parts) => Term::tuple(self.patterns(parts)),
            Pattern::List(elements) => Term::list(self.patterns(elements)),
            Pattern::Annotated(inner, type_) => {
                annotated(self.pattern(*inner), self.pattern_annotation(*type_))
            }
        })
    }
}

fn annotated(term: Term, type_: Option<String>) -> Term {
    match type_ {
        Some(type_) => Term::new(TermKind::Annotated(type_.into()), [term]),
        None => term,
    }
}

/// `&&` and `||` stop early only where they are written with both operands. As values they are
/// strict.
fn short_circuit(term: Term) -> Term {
    match term.kind {
        TermKind::Operation(operator @ (Primitive::And | Primitive::Or)) => {
            Term::new(TermKind::Logical(operator), term.parts.clone())
        }
        _ => term,
    }
}
