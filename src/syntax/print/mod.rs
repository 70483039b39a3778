//! Writes a tree back as MinHS: on one line for messages and traces, or laid out as a program.
//!
//! Each place demands a precedence, and a part that holds together less tightly gets brackets.

mod blocks;
mod lists;
mod patterns;
mod types;

pub use types::Tightness;

use super::fixity::{APPLICATION, Grouping, NEGATION};
use super::precedence::needs_no_brackets;
use super::tree::*;
use super::walk::Part;
use crate::diagnostic::words::shorten;
use crate::stack::deeper;

/// The precedence of what needs no brackets anywhere.
pub const ATOM: u8 = APPLICATION + 1;
/// The precedence that brackets only the open-ended forms, such as lambdas, and `e :: T`.
const OPERAND: u8 = 1;
/// Indentation stops growing here, and the rest goes on one line.
const DEEPEST_INDENT: usize = 60;

/// Lets a caller change the names and types that are written, and see where each part lands.
pub trait Decorations {
    /// The name to write for a variable.
    fn name(&self, tree: &Tree, binder: BinderId) -> Name {
        tree.binders[binder].name.clone()
    }

    /// The signature to write for a variable.
    fn signature(&self, tree: &Tree, binder: BinderId) -> Option<String> {
        tree.binders[binder].signature.map(|signature| self.annotation(tree, signature))
    }

    /// The text to write for a type in the tree.
    fn annotation(&self, tree: &Tree, type_: TypeExprId) -> String {
        tree.type_text(type_)
    }

    /// A type to write on a parameter that has none.
    fn parameter_type(&self, _: PatternId) -> Option<&str> {
        None
    }

    /// Is told which bytes of the output an expression takes, without its brackets.
    fn place(&self, _: ExprId, _: std::ops::Range<usize>) {}
}

impl Decorations for () {}

/// Writes syntax into a string.
pub struct Printer<'a> {
    tree: &'a Tree,
    decorations: &'a dyn Decorations,
    out: String,
    /// The indentation of the current item, or `None` to stay on one line.
    indent: Option<usize>,
    /// How many characters are wanted. Writing stops some time after there are more.
    room: usize,
}

impl Tree {
    /// An expression or a pattern on one line, cut to `width` characters.
    pub fn one_line(&self, part: Part, width: usize) -> String {
        Printer::on_one_line(self, &(), width).part(part, 0)
    }

    /// How tightly an expression holds together: it needs brackets wherever more is demanded.
    pub fn precedence(&self, expr: ExprId) -> u8 {
        match &self.exprs[expr].kind {
            Expr::Apply(..) => APPLICATION,
            Expr::Binary(operator, _) => self.fixity(*operator).0,
            Expr::Negate(_) => NEGATION,
            Expr::Lambda(_)
            | Expr::Recfun(_)
            | Expr::Let(..)
            | Expr::LetRec(..)
            | Expr::Where(..) => 0,
            Expr::If(..) | Expr::Case(..) | Expr::Guards(_) | Expr::Annotated(..) => 0,
            _ => ATOM,
        }
    }
}

impl<'a> Printer<'a> {
    /// A printer that stays on one line and stops after `width` characters.
    pub fn on_one_line(
        tree: &'a Tree,
        decorations: &'a dyn Decorations,
        width: usize,
    ) -> Printer<'a> {
        Printer { tree, decorations, out: String::new(), indent: None, room: width }
    }

    /// A printer that lays blocks out over lines.
    pub fn with_layout(tree: &'a Tree, decorations: &'a dyn Decorations) -> Printer<'a> {
        Printer { tree, decorations, out: String::new(), indent: Some(0), room: usize::MAX }
    }

    /// The text of a part, in brackets if it binds less tightly than `precedence`.
    pub fn part(mut self, part: Part, precedence: u8) -> String {
        match part {
            Part::Expr(expr) => self.expr(expr, precedence),
            Part::Pattern(pattern) => self.pattern(pattern, precedence),
        }
        shorten(&self.out, self.room)
    }

    /// The text of a binding, with its signatures.
    pub fn definition(mut self, binding: BindingId) -> String {
        self.binding(binding);
        shorten(&self.out, self.room)
    }

    /// The text of a call with only its first `count` arguments, if it has more.
    pub fn partial_call(mut self, call: ExprId, count: usize) -> Option<String> {
        match &self.tree.exprs[call].kind {
            Expr::Apply(function, arguments) if count < arguments.len() => {
                self.call(*function, &arguments[..count])
            }
            Expr::Binary(operator, [left, _]) if count == 1 => self.call(*operator, &[*left]),
            _ => return None,
        }
        Some(shorten(&self.out, self.room))
    }

    fn call(&mut self, function: ExprId, arguments: &[ExprId]) {
        self.expr(function, APPLICATION);
        self.put(" ");
        self.joined(arguments, " ", |this, argument| this.expr(argument, ATOM));
    }

    /// Whether the output is surely longer than is wanted. A character has at most four bytes.
    fn is_full(&self) -> bool {
        self.out.len() / 4 > self.room
    }

    fn put(&mut self, text: &str) {
        self.out.push_str(text);
    }

    /// Starts a new line, or writes `otherwise` when on one line.
    fn new_line(&mut self, otherwise: &str) {
        match self.indent {
            Some(indent) => self.put(&format!("\n{:indent$}", "")),
            None => self.put(otherwise),
        }
    }

    /// Starts a new line if `needs_line`, and otherwise writes a space.
    fn space_or_line(&mut self, needs_line: bool) {
        if needs_line { self.new_line(" ") } else { self.put(" ") }
    }

    /// Writes something with its lines further in.
    fn indented(&mut self, by: usize, write: impl FnOnce(&mut Self)) {
        let outer = self.indent;
        self.indent = outer.map(|indent| indent + by).filter(|&indent| indent < DEEPEST_INDENT);
        write(self);
        self.indent = outer;
    }

    fn joined<T: Copy>(
        &mut self,
        items: &[T],
        separator: &str,
        mut write: impl FnMut(&mut Self, T),
    ) {
        for (index, &item) in items.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.put(if index > 0 { separator } else { "" });
            write(self, item);
        }
    }

    /// Writes something between two pieces of text.
    fn between(&mut self, open: &str, close: &str, write: impl FnOnce(&mut Self)) {
        self.put(open);
        write(self);
        self.put(close);
    }

    fn bracketed_if(&mut self, needed: bool, write: impl FnOnce(&mut Self)) {
        if !self.is_full() {
            let (open, close) = if needed { ("(", ")") } else { ("", "") };
            deeper(|| self.between(open, close, write));
        }
    }

    fn name(&self, expr: ExprId) -> Name {
        match &self.tree.exprs[expr].kind {
            Expr::Var(_, Some(binder)) => self.decorations.name(self.tree, *binder),
            _ => self.tree.name_of(expr).cloned().unwrap_or_else(|| "_".into()),
        }
    }

    fn binder(&mut self, binder: BinderId) {
        self.put(&standalone(&self.decorations.name(self.tree, binder)));
    }

    /// An operator as it stands between its operands: `+`, or `` `div` ``.
    fn infix_name(&self, operator: ExprId) -> String {
        let name = self.name(operator);
        if is_symbolic(&name) { name.to_string() } else { format!("`{name}`") }
    }

    /// Writes the operand on one side of an operator.
    fn operand(&mut self, operand: ExprId, operator: ExprId, side: Grouping) {
        let outer = self.tree.fixity(operator);
        let (precedence, _) = outer;
        let demanded = match self.tree.exprs[operand].kind {
            Expr::Binary(inner, _) if needs_no_brackets(self.tree.fixity(inner), outer, side) => 0,
            _ => precedence + 1,
        };
        self.expr(operand, demanded);
    }

    /// Whether an expression is written over several lines.
    fn is_tall(&self, expr: ExprId) -> bool {
        self.indent.is_some()
            && match &self.tree.exprs[expr].kind {
                Expr::Let(..) | Expr::LetRec(..) | Expr::Case(..) => true,
                Expr::If(..) => self.tree.source.slice(self.tree.exprs[expr].span).contains('\n'),
                _ => false,
            }
    }

    /// Writes `=` or `->` and its expression, which starts on the next line if it takes several.
    fn result(&mut self, sign: &str, expr: ExprId) {
        self.put(sign);
        self.indented(2, |this| {
            this.space_or_line(this.is_tall(expr));
            this.expr(expr, 0);
        });
    }

    fn expr(&mut self, id: ExprId, precedence: u8) {
        // On one line, a type may follow, and `\x -> x :: T` is easily misread.
        let is_annotated =
            self.indent.is_none() && matches!(self.tree.exprs[id].kind, Expr::Annotated(..));
        self.bracketed_if(self.tree.precedence(id) < precedence || is_annotated, |this| {
            let start = this.out.len();
            this.bare_expr(id);
            this.decorations.place(id, start..this.out.len());
        });
    }

    /// Writes an expression with no brackets round it.
    fn bare_expr(&mut self, id: ExprId) {
        let tree = self.tree;
        match &tree.exprs[id].kind {
            Expr::Literal(literal) => self.put(&literal.to_string()),
            Expr::Var(..) | Expr::Constructor(_) | Expr::Hole | Expr::Anything => {
                self.put(&standalone(&self.name(id)))
            }
            Expr::Apply(function, arguments) => self.call(*function, arguments),
            Expr::Binary(operator, [left, right]) => {
                self.operand(*left, *operator, Grouping::Left);
                self.put(&format!(" {} ", self.infix_name(*operator)));
                self.operand(*right, *operator, Grouping::Right);
            }
            Expr::LeftSection(operator, left) => self.between("(", ")", |this| {
                this.expr(*left, tree.fixity(*operator).0 + 1);
                this.put(&format!(" {}", this.infix_name(*operator)));
            }),
            Expr::RightSection(operator, right) => self.between("(", ")", |this| {
                this.put(&format!("{} ", this.infix_name(*operator)));
                this.expr(*right, tree.fixity(*operator).0 + 1);
            }),
            Expr::Negate(inner) => self.between("-", "", |this| this.expr(*inner, NEGATION + 1)),
            Expr::Lambda(clause) => {
                self.between("\\", "", |this| {
                    this.joined(&clause.patterns, " ", Self::lambda_parameter)
                });
                self.result(" ->", clause.body);
            }
            Expr::Recfun(binding) => self.recfun(&tree.bindings[*binding]),
            Expr::Let(block, body) => self.let_("let", block, *body),
            Expr::LetRec(block, body) => self.let_("letrec", block, *body),
            // These two belong to a clause. Alone, each is written as an equivalent expression.
            Expr::Where(block, body) => self.let_("letrec", block, *body),
            Expr::Guards(guards) => self.between("case () of _", "", |this| {
                this.indented(2, |this| this.guards(guards, " ->"))
            }),
            Expr::If(condition, branches) => self.if_(id, *condition, *branches),
            Expr::Case(subject, alternatives) => self.case(*subject, alternatives),
            Expr::Tuple(parts) => {
                self.between("(", ")", |this| this.joined(parts, ", ", |this, e| this.expr(e, 0)))
            }
            Expr::List(parts) => {
                self.between("[", "]", |this| this.joined(parts, ", ", |this, e| this.expr(e, 0)))
            }
            Expr::Range(bounds, _) => self.between("[", "]", |this| this.range(bounds)),
            Expr::Comprehension(element, qualifiers) => {
                self.between("[", "]", |this| this.comprehension(*element, qualifiers))
            }
            Expr::Annotated(inner, type_) => {
                self.expr(*inner, OPERAND);
                self.put(&format!(" :: {}", self.decorations.annotation(tree, *type_)));
            }
        }
    }
}
