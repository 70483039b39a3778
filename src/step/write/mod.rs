//! From a term back to a syntax tree, and so to text that reads back with the same meaning.

mod abstract_syntax;
mod application;
mod block;
mod data;
mod mention;
mod names;

use std::cell::Cell;
use std::ops::Range;

pub use abstract_syntax::AbstractSyntax;
use names::Names;
use rustc_hash::FxHashMap;

use super::form::{DefinitionId, Form};
use super::program::{OrStop, Program, Stop};
use super::term::{Node as TermNode, Term};
use crate::limits::{self, with_commas};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The most characters of a term that is only mentioned.
const BRIEF: usize = 200;

/// A line.
pub struct Written {
    /// Its text.
    pub text: String,
    /// The bytes of its next redex, if that is marked.
    pub redex: Option<Range<usize>>,
}

/// Why a line is not written.
pub fn too_large() -> Stop {
    let most = with_commas(limits::TERM_SIZE);
    Stop::Limit(format!("the expression grew too large to show: the limit is {most} parts"))
}

/// A whole line, after the definitions that it needs and the prompt does not have. `path` is the redex, and then
/// each term round it. The first of those that is written as an expression of its own is marked.
pub fn line(term: &Term, path: &[Term], program: &mut Program) -> OrStop<Written> {
    let mut writer = Writer::new(program, limits::TERM_SIZE);
    writer.path.extend(path.iter().enumerate().map(|(distance, term)| (term.address(), distance)));
    let body = writer.expr(term);
    let whole = writer.with_definitions(body);
    let Writer { mut tree, names, marked, stop, program, .. } = writer;
    stop.map_or(Ok(()), Err)?;
    names.settle(&mut tree, |name| program.outer.scope.values.contains_key(name));
    let mark = Mark { expr: marked.map(|(_, expr)| expr), found: Cell::new(None) };
    let text = Printer::on_one_line(&tree, &mark, limits::STEP_BYTES).part(Part::Expr(whole), 0);
    if text.len() > limits::STEP_BYTES / 2 {
        Err(too_large())
    } else {
        Ok(Written { text, redex: mark.found.take() })
    }
}

/// A term on its own, cut short if it is long.
pub fn brief(term: &Term, program: &mut Program) -> String {
    cut_to(BRIEF, term, program)
}

/// A term on its own, in at most so many characters.
pub fn cut_to(width: usize, term: &Term, program: &mut Program) -> String {
    let mut writer = Writer::new(program, 2 * width);
    let expr = writer.expr(term);
    writer.names.settle(&mut writer.tree, |_| false);
    writer.tree.one_line(Part::Expr(expr), width)
}

/// Finds where an expression is written.
struct Mark {
    expr: Option<ExprId>,
    found: Cell<Option<Range<usize>>>,
}

impl Decorations for Mark {
    fn place(&self, expr: ExprId, bytes: Range<usize>) {
        if Some(expr) == self.expr {
            self.found.set(Some(bytes));
        }
    }
}

struct Writer<'w, 'a> {
    program: &'w mut Program<'a>,
    tree: Tree,
    names: Names,
    /// The definitions that must go in front, in the order that they were met.
    needed: Vec<DefinitionId>,
    binders: FxHashMap<DefinitionId, BinderId>,
    /// Whether the line has a cyclic value so far.
    has_cycle: bool,
    /// How far from the redex each term round it is, and the nearest that has been written.
    path: FxHashMap<*const TermNode, usize>,
    marked: Option<(usize, ExprId)>,
    /// How many more parts may be written, and how many more levels.
    room: usize,
    levels: usize,
    /// Why the line would not be true.
    stop: Option<Stop>,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(program: &'w mut Program<'a>, room: usize) -> Self {
        let question = &program.outer.question.tree;
        let tree = Tree { fixities: question.fixities.clone(), ..Tree::new(&question.source) };
        let (levels, (names, needed, binders, path, marked, stop)) =
            (program.most_levels(), Default::default());
        Writer {
            program,
            tree,
            names,
            needed,
            binders,
            has_cycle: false,
            path,
            marked,
            room,
            levels,
            stop,
        }
    }

    fn add(&mut self, kind: Expr) -> ExprId {
        self.tree.add(kind, Span::default())
    }

    /// A type that has been written already.
    fn type_(&mut self, text: &str) -> TypeExprId {
        self.tree.types.add(Node::new(TypeExpr::Var(text.into()), Span::default()))
    }

    /// Writes one more part, so many levels further in, if there is room.
    fn within_limits<T>(&mut self, levels: usize, write: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.room == 0 || self.levels < levels {
            self.stop.get_or_insert_with(if self.room == 0 { too_large } else { too_deep });
            return None;
        }
        (self.room, self.levels) = (self.room - 1, self.levels - levels);
        let written = deeper(|| write(self));
        self.levels += levels;
        Some(written)
    }

    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.names.depth();
        let written = write(self);
        self.names.unbind_to(depth);
        written
    }

    fn exprs(&mut self, terms: &[Term]) -> Vec<ExprId> {
        terms.iter().map(|term| self.expr(term)).collect()
    }

    fn expr(&mut self, term: &Term) -> ExprId {
        let kind = self.within_limits(1, |this| this.kind(term)).unwrap_or(Expr::Hole);
        let expr = self.add(kind);
        if let Some(&distance) = self.path.get(&term.address())
            && self.marked.is_none_or(|(nearest, _)| distance < nearest)
        {
            self.marked = Some((distance, expr));
        }
        expr
    }

    fn kind(&mut self, term: &Term) -> Expr {
        match (&term.form, &term.parts[..]) {
            (Form::Int(number), _) if number.sign() == num_bigint::Sign::Minus => {
                Expr::Negate(self.expr(&Term::int(-number)))
            }
            (Form::Int(_), _) if term.size > limits::TERM_SIZE => {
                self.stop.get_or_insert_with(too_large);
                Expr::Hole
            }
            (Form::Int(number), _) => Expr::Literal(Literal::Int(number.clone())),
            (Form::Char(c), _) => Expr::Literal(Literal::Char(*c)),
            (Form::Var(variable), _) => self.variable(variable),
            (Form::Unbound(name), _) => self.outer(name),
            (Form::Defined(id, arity), _) => self.defined(*id, *arity),
            (Form::Primitive(primitive), _) => self.primitive(*primitive),
            (Form::Constructor(constructor), _) => Expr::Constructor(self.constructor(constructor)),
            (Form::Data(constructor), _) => self.data(constructor, term),
            (Form::Operation(primitive), operands) => self.operation(*primitive, operands),
            (Form::Logical(operator), operands) => {
                self.call(&Term::leaf(Form::Primitive(*operator)), operands)
            }
            (Form::Negate, [operand]) => Expr::Negate(self.expr(operand)),
            (Form::Apply { is_infix }, [function, argument]) => {
                self.application(function, argument, *is_infix)
            }
            (Form::Section, [operator, operand]) => self.section(operator, operand),
            (Form::Lambda(_), [clause]) => Expr::Lambda(self.clause(clause)),
            (Form::Recfun(variable), clauses) => self.recfun(variable, clauses),
            (Form::Fix(variable), [body]) => {
                self.cyclic(names::Key::Variable(variable.id), &variable.name, body)
            }
            (Form::Cycle(id), [body]) => self.cyclic(
                names::Key::Definition(*id),
                &self.program.definitions[*id].name.clone(),
                body,
            ),
            (Form::Knot, [name]) => self.kind(name),
            (Form::If, [condition, then, otherwise]) => {
                Expr::If(self.expr(condition), [self.expr(then), self.expr(otherwise)])
            }
            (Form::Case, [subject, clauses @ ..]) => {
                Expr::Case(self.expr(subject), self.clauses(clauses))
            }
            (Form::Guards, guards) => {
                Expr::Guards(self.exprs(guards).chunks(2).map(|it| (it[0], it[1])).collect())
            }
            (Form::Let { .. } | Form::Define(_), _) => self.block(term),
            (Form::Range(elements, _), bounds) => Expr::Range(self.exprs(bounds), *elements),
            (Form::Generator | Form::Filter, _) => self.comprehension(term),
            (Form::Annotated(type_), [inner]) => {
                Expr::Annotated(self.expr(inner), self.type_(type_))
            }
            _ => unreachable!("the rest are parts of other forms, or belong to the machines"),
        }
    }
}

fn too_deep() -> Stop {
    Stop::Limit("the expression grew too deep to show: it reached the limit on levels".into())
}
