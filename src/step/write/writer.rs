//! Building the syntax tree of a term. The other files here each write some kinds of term.

use rustc_hash::FxHashMap;

use super::line::{too_deep, too_large};
use super::names::{Key, LineScope};
use crate::limits;
use crate::source::Span;
use crate::stack::deeper;
use crate::step::kind::{DefinitionId, TermKind};
use crate::step::reducer::{Reducer, Stop};
use crate::step::term::{Term, TermNode};
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The state of writing one line.
pub(super) struct TermWriter<'w, 'a> {
    pub reducer: &'w mut Reducer<'a>,
    /// The tree being built.
    pub tree: Tree,
    pub names: LineScope,
    /// The definitions that must go in front, in the order that they were met.
    pub needed: Vec<DefinitionId>,
    /// The binder of each of those.
    pub binders: FxHashMap<DefinitionId, BinderId>,
    /// Whether the line has a cyclic value so far.
    pub has_cycle: bool,
    /// The redex and the terms that enclose it, by address, each with its distance from the redex.
    pub path: FxHashMap<*const TermNode, usize>,
    /// The nearest of those that has been written, with its distance.
    pub marked: Option<(usize, ExprId)>,
    /// How many more parts may be written.
    pub room: usize,
    /// How many more levels of nesting may be written.
    levels: usize,
    /// Why the line cannot be written, if it cannot.
    pub stop: Option<Stop>,
}

impl<'w, 'a> TermWriter<'w, 'a> {
    /// A writer that may write `room` parts.
    pub fn new(reducer: &'w mut Reducer<'a>, room: usize) -> Self {
        let question = &reducer.outer.question.tree;
        TermWriter {
            tree: Tree { vocabulary: question.vocabulary.clone(), ..Tree::new(&question.source) },
            names: LineScope::default(),
            needed: Vec::new(),
            binders: FxHashMap::default(),
            has_cycle: false,
            path: FxHashMap::default(),
            marked: None,
            room,
            levels: reducer.most_levels(),
            stop: None,
            reducer,
        }
    }

    pub fn add(&mut self, kind: Expr) -> ExprId {
        self.tree.add(kind, Span::default())
    }

    /// A type whose text is known already. The printer copies it as it would a type variable.
    pub fn type_(&mut self, text: &str) -> TypeExprId {
        self.tree.types.add(Node::new(TypeExpr::Var(text.into()), Span::default()))
    }

    /// Writes one more part, nested `levels` further in, if the limits allow.
    pub fn within_limits<T>(
        &mut self,
        levels: usize,
        write: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.room == 0 || self.levels < levels {
            self.stop.get_or_insert_with(if self.room == 0 { too_large } else { too_deep });
            return None;
        }
        self.room -= 1;
        self.levels -= levels;
        let written = deeper(|| write(self));
        self.levels += levels;
        Some(written)
    }

    /// Runs `write`, and then takes the variables that it bound out of scope.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.names.depth();
        let written = write(self);
        self.names.unbind_to(depth);
        written
    }

    pub fn exprs(&mut self, terms: &[Term]) -> Vec<ExprId> {
        terms.iter().map(|term| self.expr(term)).collect()
    }

    /// Adds a term to the tree.
    pub fn expr(&mut self, term: &Term) -> ExprId {
        let kind = self.within_limits(1, |this| this.expr_kind(term)).unwrap_or(Expr::Hole);
        let expr = self.add(kind);
        if let Some(&distance) = self.path.get(&term.address())
            && self.marked.is_none_or(|(nearest, _)| distance < nearest)
        {
            self.marked = Some((distance, expr));
        }
        expr
    }

    /// The expression that a term is written as, with its parts added to the tree.
    pub fn expr_kind(&mut self, term: &Term) -> Expr {
        match (&term.kind, &term.parts[..]) {
            (TermKind::Int(number), _) if number.sign() == num_bigint::Sign::Minus => {
                Expr::Negate(self.expr(&Term::int(-number)))
            }
            (TermKind::Int(_), _) if term.size > limits::TERM_SIZE => {
                self.stop.get_or_insert_with(too_large);
                Expr::Hole
            }
            (TermKind::Int(number), _) => Expr::Literal(Literal::Int(number.clone())),
            (TermKind::Char(c), _) => Expr::Literal(Literal::Char(*c)),
            (TermKind::Var(variable), _) => self.variable(variable),
            (TermKind::Unbound(name), _) => self.outer(name),
            (TermKind::Defined(id, arity), _) => self.defined(*id, *arity),
            (TermKind::Primitive(primitive), _) => self.primitive(*primitive),
            (TermKind::Constructor(constructor), _) => {
                Expr::Constructor(self.constructor(constructor))
            }
            (TermKind::Data(constructor), _) => self.data(constructor, term),
            (TermKind::Operation(primitive), operands) => self.operation(*primitive, operands),
            (TermKind::Logical(operator), operands) => {
                self.call(&Term::leaf(TermKind::Primitive(*operator)), operands)
            }
            (TermKind::Negate, [operand]) => Expr::Negate(self.expr(operand)),
            (TermKind::Apply { is_infix }, [function, argument]) => {
                self.application(function, argument, *is_infix)
            }
            (TermKind::Section, [operator, operand]) => self.section(operator, operand),
            (TermKind::Lambda(_), [clause]) => Expr::Lambda(self.clause(clause)),
            (TermKind::Recfun(variable), clauses) => self.recfun(variable, clauses),
            (TermKind::Fix(variable), [body]) => {
                self.cyclic(Key::Variable(variable.id), &variable.name, body)
            }
            (TermKind::Cycle(id), [body]) => {
                let name = self.reducer.definitions[*id].name.clone();
                self.cyclic(Key::Definition(*id), &name, body)
            }
            (TermKind::Knot, [name]) => self.expr_kind(name),
            (TermKind::If, [condition, then, otherwise]) => {
                Expr::If(self.expr(condition), [self.expr(then), self.expr(otherwise)])
            }
            (TermKind::Case, [subject, clauses @ ..]) => {
                Expr::Case(self.expr(subject), self.clauses(clauses))
            }
            (TermKind::Guards, guards) => {
                Expr::Guards(self.exprs(guards).chunks(2).map(|it| (it[0], it[1])).collect())
            }
            (TermKind::Let { .. } | TermKind::Define(_), _) => self.block(term),
            (TermKind::Range(elements, _), bounds) => Expr::Range(self.exprs(bounds), *elements),
            (TermKind::Generator | TermKind::Filter, _) => self.comprehension(term),
            (TermKind::Annotated(type_), [inner]) => {
                Expr::Annotated(self.expr(inner), self.type_(type_))
            }
            _ => unreachable!("the rest are parts of other terms, or belong to the machines"),
        }
    }
}
