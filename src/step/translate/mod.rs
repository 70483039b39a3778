//! From a syntax tree to a term.

mod annotation;
mod block;
mod function;

use rustc_hash::{FxHashMap, FxHashSet};

pub use function::{arity, made_up_lambda, section_as_lambda};

use super::form::{Constructor, Form, Primitive, Variable};
use super::program::Program;
use super::sources::Unit;
use super::term::Term;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// What a term is for. That decides which functions are definitions, and which are values to substitute.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// A function that is written with equations keeps its name.
    Steps,
    /// So does any that a `let` names.
    Calls,
    /// As in the course, a local function is a `Recfun` or a `Lam`.
    Machine,
}

/// Translates parts of one unit.
pub struct Translator<'t, 'a> {
    unit: &'a Unit,
    tree: &'a Tree,
    program: &'t mut Program<'a>,
    /// The binders that are other names for a function: the `g` of `f = recfun g x = …`.
    aliases: FxHashMap<BinderId, BinderId>,
    /// The mentions of a value that only its own constructors stand round.
    knots: FxHashSet<ExprId>,
    /// Whether the pattern being translated is a copy, whose variables are not those of the original.
    is_copy: bool,
}

impl<'t, 'a> Translator<'t, 'a> {
    /// A translator for a unit.
    pub fn new(unit: &'a Unit, program: &'t mut Program<'a>) -> Self {
        let (aliases, knots) = Default::default();
        Translator { unit, tree: &unit.tree, program, aliases, knots, is_copy: false }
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

    fn node(&mut self, form: Form, parts: &[ExprId]) -> Term {
        Term::new(form, self.exprs(parts))
    }

    fn exprs(&mut self, exprs: &[ExprId]) -> Vec<Term> {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }

    fn expr(&mut self, id: ExprId) -> Term {
        // A source can be too large to make a term of. The run then stops before it uses this one.
        if self.program.spend(1).is_err() {
            return Term::nil();
        }
        deeper(|| match &self.tree.exprs[id].kind {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Var(name, binder) => self.mention(id, name, *binder),
            Expr::Constructor(name) => Term::leaf(match self.constructor(name) {
                Some(constructor) if constructor.arity == 0 => Form::Data(constructor),
                Some(constructor) => Form::Constructor(constructor),
                None => Form::Unbound(name.clone()),
            }),
            Expr::Hole | Expr::Anything => Term::leaf(Form::Unbound("_".into())),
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
            Expr::RightSection(operator, right) => match self.program.purpose {
                Purpose::Machine => section_as_lambda(self.expr(*operator), self.expr(*right)),
                _ => self.node(Form::Section, &[*operator, *right]),
            },
            Expr::Negate(operand) => self.node(Form::Negate, &[*operand]),
            Expr::Lambda(clause) => self.lambda(clause),
            Expr::Recfun(binding) => self.recfun(*binding),
            Expr::Let(block, body) => self.let_(block, |this| this.expr(*body)),
            Expr::LetRec(block, body) | Expr::Where(block, body) => self.letrec(block, *body),
            Expr::If(condition, [then, otherwise]) => {
                self.node(Form::If, &[*condition, *then, *otherwise])
            }
            Expr::Case(subject, alternatives) => {
                let mut parts = vec![self.expr(*subject)];
                parts.extend(alternatives.iter().map(|it| self.clause(&it.patterns, it.body)));
                Term::new(Form::Case, parts)
            }
            Expr::Guards(guards) => {
                self.node(Form::Guards, &Vec::from_iter(guards.iter().flat_map(|it| [it.0, it.1])))
            }
            Expr::Tuple(parts) => Term::tuple(self.exprs(parts)),
            Expr::List(elements) => Term::list(self.exprs(elements)),
            Expr::Range(bounds, elements) => {
                match self.program.library(elements.function(bounds.len())) {
                    Some(function) if let Form::Defined(id, _) = function.form => {
                        self.node(Form::Range(*elements, id), bounds)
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
            Literal::Char(c) => Term::leaf(Form::Char(*c)),
            Literal::Text(text) => {
                self.program.spend(2 * text.len()).map_or(Term::nil(), |()| Term::string(text))
            }
        }
    }

    fn constructor(&self, name: &Name) -> Option<Constructor> {
        self.unit.meanings.constructors.get(name).cloned()
    }

    fn mention(&mut self, expr: ExprId, name: &Name, binder: Option<BinderId>) -> Term {
        let binder = binder.map(|binder| self.aliases.get(&binder).copied().unwrap_or(binder));
        let global = binder
            .map_or_else(|| self.unit.meanings.values.get(name), |it| self.unit.globals.get(&it));
        let term = match (global, binder) {
            (Some(&global), _) => self.program.global(global),
            (None, Some(binder)) => {
                Term::leaf(Form::Var(Variable { signature: None, ..self.variable(binder) }))
            }
            (None, None) => Term::leaf(Form::Unbound(name.clone())),
        };
        match term.form {
            Form::Primitive(Primitive::Show(_)) => {
                Term::leaf(Form::Primitive(Primitive::Show(self.unit.shown.get(&expr).copied())))
            }
            _ if self.knots.contains(&expr) => Term::new(Form::Knot, [term]),
            _ => term,
        }
    }

    fn comprehension(&mut self, element: ExprId, qualifiers: &[Qualifier]) -> Term {
        let Some((first, more)) = qualifiers.split_first() else {
            return Term::list(vec![self.expr(element)]);
        };
        let rest = |this: &mut Self| deeper(|| this.comprehension(element, more));
        match first {
            Qualifier::Generator(pattern, list) => {
                Term::new(Form::Generator, [self.expr(*list), self.pattern(*pattern), rest(self)])
            }
            Qualifier::Guard(condition) => {
                Term::new(Form::Filter, [self.expr(*condition), rest(self)])
            }
            Qualifier::Let(block) => self.let_(block, rest),
        }
    }

    fn clause(&mut self, patterns: &[PatternId], body: ExprId) -> Term {
        let mut parts = self.patterns(patterns);
        parts.push(self.expr(body));
        Term::new(Form::Clause, parts)
    }

    fn patterns(&mut self, patterns: &[PatternId]) -> Vec<Term> {
        patterns.iter().map(|&pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, id: PatternId) -> Term {
        deeper(|| match &self.tree.patterns[id].kind {
            Pattern::Wildcard | Pattern::Anything(_) => Term::leaf(Form::Wildcard),
            Pattern::Var(binder) => Term::leaf(Form::Bind(self.variable(*binder))),
            Pattern::As(binder, inner) => {
                Term::new(Form::Bind(self.variable(*binder)), [self.pattern(*inner)])
            }
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Constructor(name, fields) => {
                let form = self.constructor(name).map_or(Form::Unbound(name.clone()), Form::Data);
                Term::new(form, self.patterns(fields))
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
    type_.into_iter().fold(term, |term, type_| Term::new(Form::Annotated(type_.into()), [term]))
}

/// `&&` and `||` stop early only where they are written with both operands. As values they are strict.
fn short_circuit(term: Term) -> Term {
    match term.form {
        Form::Operation(operator @ (Primitive::And | Primitive::Or)) => {
            Term::new(Form::Logical(operator), term.parts.clone())
        }
        _ => term,
    }
}
