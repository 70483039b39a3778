//! Writes a tree back as MinHS: on one line for messages and traces, or laid out as a program.

mod lists;
mod types;

pub use types::Tightness;

use super::fixity::{APPLICATION, Grouping, NEGATION};
use super::literal::Literal;
use super::tree::*;
use super::walk::Part;
use crate::diagnostic::words::shorten;
use crate::stack::deeper;

/// The precedence of what needs no brackets anywhere.
pub const ATOM: u8 = APPLICATION + 1;
/// Indentation stops growing here, and the rest goes on one line.
const DEEPEST_INDENT: usize = 60;

/// What a printer adds to the tree, or changes.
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

    /// Sees the bytes at which an expression was written, without its brackets.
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
    /// The length at which to give up.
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
            Expr::Lambda(_) | Expr::Recfun(_) | Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) => 0,
            Expr::If(..) | Expr::Case(..) | Expr::Guards(_) | Expr::Annotated(..) => 0,
            _ => ATOM,
        }
    }
}

impl<'a> Printer<'a> {
    /// A printer that stays on one line and stops after `width` characters.
    pub fn on_one_line(tree: &'a Tree, decorations: &'a dyn Decorations, width: usize) -> Printer<'a> {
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
            Expr::Apply(function, arguments) if count < arguments.len() => self.call(*function, &arguments[..count]),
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

    fn indented(&mut self, by: usize, write: impl FnOnce(&mut Self)) {
        let outer = self.indent;
        self.indent = outer.map(|indent| indent + by).filter(|&indent| indent < DEEPEST_INDENT);
        write(self);
        self.indent = outer;
    }

    fn joined<T: Copy>(&mut self, items: &[T], separator: &str, mut write: impl FnMut(&mut Self, T)) {
        for (index, &item) in items.iter().enumerate() {
            if self.is_full() {
                return;
            }
            self.put(if index > 0 { separator } else { "" });
            write(self, item);
        }
    }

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

    fn operator(&mut self, operator: ExprId) {
        let name = self.name(operator);
        self.put(&if is_symbolic(&name) { name.to_string() } else { format!("`{name}`") });
    }

    /// An operand. One as tight as its operator goes without brackets only if both group toward its side.
    fn operand(&mut self, operand: ExprId, operator: ExprId, side: Grouping) {
        let (precedence, grouping) = self.tree.fixity(operator);
        let chains = grouping == side
            && matches!(self.tree.exprs[operand].kind, Expr::Binary(inner, _) if self.tree.fixity(inner).1 == side);
        self.expr(operand, precedence + u8::from(!chains));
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

    /// What follows `=` or `->`: on the same line, or on the next if it is tall.
    fn result(&mut self, sign: &str, expr: ExprId) {
        self.put(sign);
        self.indented(2, |this| {
            if this.is_tall(expr) {
                this.new_line(" ")
            } else {
                this.put(" ")
            }
            this.expr(expr, 0);
        });
    }

    fn expr(&mut self, id: ExprId, precedence: u8) {
        // On one line, a type may follow, and `\x -> x :: T` is easily misread.
        let is_annotated = self.indent.is_none() && matches!(self.tree.exprs[id].kind, Expr::Annotated(..));
        self.bracketed_if(self.tree.precedence(id) < precedence || is_annotated, |this| {
            let start = this.out.len();
            this.bare_expr(id);
            this.decorations.place(id, start..this.out.len());
        });
    }

    fn bare_expr(&mut self, id: ExprId) {
        let tree = self.tree;
        match &tree.exprs[id].kind {
            Expr::Literal(literal) => self.put(&literal.to_string()),
            Expr::Var(..) | Expr::Constructor(_) | Expr::Hole | Expr::Anything => self.put(&standalone(&self.name(id))),
            Expr::Apply(function, arguments) => self.call(*function, arguments),
            Expr::Binary(operator, [left, right]) => {
                self.operand(*left, *operator, Grouping::Left);
                self.between(" ", " ", |this| this.operator(*operator));
                self.operand(*right, *operator, Grouping::Right);
            }
            Expr::LeftSection(operator, left) => self.between("(", ")", |this| {
                this.expr(*left, tree.fixity(*operator).0 + 1);
                this.between(" ", "", |this| this.operator(*operator));
            }),
            Expr::RightSection(operator, right) => self.between("(", ")", |this| {
                this.between("", " ", |this| this.operator(*operator));
                this.expr(*right, tree.fixity(*operator).0 + 1);
            }),
            Expr::Negate(inner) => self.between("-", "", |this| this.expr(*inner, NEGATION + 1)),
            Expr::Lambda(clause) => {
                self.between("\\", "", |this| this.joined(&clause.patterns, " ", Self::lambda_parameter));
                self.result(" ->", clause.body);
            }
            Expr::Recfun(binding) => self.recfun(&tree.bindings[*binding]),
            Expr::Let(block, body) => self.let_("let", block, *body),
            Expr::LetRec(block, body) => self.let_("letrec", block, *body),
            // These two belong to a clause. On their own, they are written as expressions that mean the same.
            Expr::Where(block, body) => self.let_("letrec", block, *body),
            Expr::Guards(guards) => {
                self.between("case () of _", "", |this| this.indented(2, |this| this.guards(guards, " ->")))
            }
            Expr::If(condition, branches) => self.if_(id, *condition, *branches),
            Expr::Case(subject, alternatives) => self.case(*subject, alternatives),
            Expr::Tuple(parts) => self.between("(", ")", |this| this.joined(parts, ", ", |this, e| this.expr(e, 0))),
            Expr::List(parts) => self.between("[", "]", |this| this.joined(parts, ", ", |this, e| this.expr(e, 0))),
            Expr::Range(bounds, _) => self.between("[", "]", |this| this.range(bounds)),
            Expr::Comprehension(element, qualifiers) => {
                self.between("[", "]", |this| this.comprehension(*element, qualifiers))
            }
            Expr::Annotated(inner, type_) => {
                self.expr(*inner, 1);
                self.put(&format!(" :: {}", self.decorations.annotation(tree, *type_)));
            }
        }
    }

    /// Whether a `;` or a `|` after this expression would be taken by a `case` at its end.
    fn ends_in_case(&self, mut expr: ExprId) -> bool {
        loop {
            expr = match &self.tree.exprs[expr].kind {
                Expr::Case(..) | Expr::Guards(_) => return self.indent.is_none(),
                Expr::Lambda(clause) => clause.body,
                Expr::Recfun(binding) => self.tree.bindings[*binding].clauses[0].body,
                Expr::Let(_, last) | Expr::LetRec(_, last) | Expr::Where(_, last) | Expr::If(_, [_, last]) => *last,
                _ => return false,
            }
        }
    }

    fn if_(&mut self, id: ExprId, condition: ExprId, [then, otherwise]: [ExprId; 2]) {
        let is_tall = self.is_tall(id);
        self.between("if ", "", |this| this.indented(2, |this| this.expr(condition, 0)));
        for (keyword, branch) in [("then", then), ("else", otherwise)] {
            if is_tall {
                self.new_line(" ")
            } else {
                self.put(" ")
            }
            match self.tree.exprs[branch].kind {
                Expr::If(..) if keyword == "else" => self.between("else ", "", |this| this.expr(branch, 0)),
                _ => self.result(keyword, branch),
            }
        }
    }

    fn case(&mut self, subject: ExprId, alternatives: &[Clause]) {
        self.between("case ", " of", |this| this.indented(4, |this| this.expr(subject, 0)));
        self.indented(2, |this| {
            let is_nested =
                alternatives.iter().any(|alternative| this.indent.is_none() && this.has_block(alternative.body));
            let (open, close) = if is_nested { (" {", " }") } else { ("", "") };
            this.between(open, close, |this| {
                for (index, alternative) in alternatives.iter().enumerate().take(this.room) {
                    this.new_line(if index == 0 { " " } else { "; " });
                    this.pattern(alternative.patterns[0], 0);
                    this.right_hand_side(alternative.body, " ->", index + 1 < alternatives.len());
                }
            });
        });
    }

    fn has_block(&self, body: ExprId) -> bool {
        matches!(self.tree.exprs[body].kind, Expr::Where(..))
    }

    /// The body of a clause. `is_followed` says that a `;` comes next, which no `case` at its end may take.
    fn right_hand_side(&mut self, body: ExprId, sign: &str, is_followed: bool) {
        match &self.tree.exprs[body].kind {
            Expr::Guards(guards) => self.indented(2, |this| this.guards(guards, sign)),
            Expr::Where(block, inner) => {
                self.right_hand_side(*inner, sign, true);
                self.where_(block);
            }
            _ => self.closed_result(sign, body, is_followed),
        }
    }

    fn closed_result(&mut self, sign: &str, body: ExprId, is_followed: bool) {
        let nears_one_line = self.indent.is_some_and(|indent| indent + 12 >= DEEPEST_INDENT);
        if is_followed && (self.ends_in_case(body) || nears_one_line) {
            self.between(sign, "", |this| this.between(" (", ")", |this| this.indented(2, |this| this.expr(body, 0))));
        } else {
            self.result(sign, body);
        }
    }

    fn guards(&mut self, guards: &[(ExprId, ExprId)], sign: &str) {
        self.joined(guards, "", |this, (condition, result)| {
            this.new_line(" ");
            this.between("| ", "", |this| this.expr(condition, 1));
            this.closed_result(sign, result, true);
        });
    }

    fn block(&mut self, block: &[BindingId]) {
        for (index, &binding) in block.iter().enumerate() {
            if self.is_full() {
                return;
            } else if index > 0 {
                self.new_line("; ");
            }
            self.binding(binding);
        }
    }

    fn where_(&mut self, block: &[BindingId]) {
        self.indented(2, |this| {
            this.new_line(" ");
            this.put("where");
            this.indented(2, |this| {
                this.new_line(" { ");
                this.block(block);
                this.put(if this.indent.is_none() { " }" } else { "" });
            });
        });
    }

    fn let_(&mut self, keyword: &str, block: &[BindingId], body: ExprId) {
        // The bindings line up after the keyword only if it starts a line.
        let starts_line = self.out.trim_end_matches(' ').chars().next_back().is_none_or(|c| c == '\n');
        self.put(keyword);
        self.indented(if starts_line { keyword.len() + 1 } else { 2 }, |this| {
            if starts_line {
                this.put(" ")
            } else {
                this.new_line(" ")
            }
            this.block(block);
        });
        self.new_line(" ");
        self.put("in");
        if self.is_tall(body) {
            self.new_line(" ")
        } else {
            self.put(" ")
        }
        self.expr(body, 0);
    }

    fn recfun(&mut self, binding: &Binding) {
        let (binder, clause) = (binding.binders()[0], &binding.clauses[0]);
        self.between("recfun ", "", |this| this.binder(binder));
        if let Some(signature) = self.decorations.signature(self.tree, binder) {
            self.put(&format!(" :: ({signature})"));
        }
        self.parameters(clause);
        self.result(" =", clause.body);
    }

    fn lambda_parameter(&mut self, pattern: PatternId) {
        match self.decorations.parameter_type(pattern) {
            Some(type_) => self.between("(", &format!(" :: {type_})"), |this| this.pattern(pattern, 0)),
            None => self.pattern(pattern, ATOM),
        }
    }

    fn parameters(&mut self, clause: &Clause) {
        self.joined(&clause.patterns, "", |this, pattern| this.between(" ", "", |this| this.pattern(pattern, ATOM)));
    }

    fn binding(&mut self, id: BindingId) {
        let binding = &self.tree.bindings[id];
        if let Target::Bare(_) = binding.target {
            let body = binding.clauses[0].body;
            return self.indented(2, |this| match &this.tree.exprs[body].kind {
                Expr::Where(block, inner) => {
                    this.expr(*inner, u8::from(this.ends_in_case(*inner)));
                    this.where_(block);
                }
                _ => this.expr(body, u8::from(this.indent.is_some())),
            });
        }
        for &binder in binding.binders() {
            if let Some(signature) = self.decorations.signature(self.tree, binder) {
                self.binder(binder);
                self.put(&format!(" :: {signature}"));
                self.new_line("; ");
            }
        }
        for (index, clause) in binding.clauses.iter().enumerate().take(self.room) {
            if index > 0 {
                self.new_line("; ");
            }
            match binding.target {
                Target::Pattern(pattern, _) => self.pattern(pattern, 0),
                _ => self.binder(binding.binders()[0]),
            }
            self.parameters(clause);
            deeper(|| self.right_hand_side(clause.body, " =", false));
        }
    }

    fn pattern(&mut self, id: PatternId, precedence: u8) {
        let kind = &self.tree.patterns[id].kind;
        let own = match kind {
            Pattern::Constructor(name, parts) if name == ":" && parts.len() == 2 => 1,
            Pattern::Constructor(_, fields) if !fields.is_empty() => APPLICATION,
            Pattern::Literal(Literal::Int(number)) if number.sign() == num_bigint::Sign::Minus => NEGATION,
            _ => ATOM,
        };
        self.bracketed_if(own < precedence, |this| match kind {
            Pattern::Wildcard | Pattern::Anything(_) => this.put("_"),
            Pattern::Var(binder) => this.binder(*binder),
            Pattern::Literal(literal) => this.put(&literal.to_string()),
            Pattern::Constructor(name, parts) if name == ":" && parts.len() == 2 => {
                this.between("", " : ", |this| this.pattern(parts[0], 2));
                this.pattern(parts[1], 1);
            }
            Pattern::Constructor(name, fields) => {
                this.put(&standalone(name));
                this.joined(fields, "", |this, field| this.between(" ", "", |this| this.pattern(field, ATOM)));
            }
            Pattern::Tuple(parts) => {
                this.between("(", ")", |this| this.joined(parts, ", ", |this, p| this.pattern(p, 0)))
            }
            Pattern::List(parts) => {
                this.between("[", "]", |this| this.joined(parts, ", ", |this, p| this.pattern(p, 0)))
            }
            Pattern::As(binder, inner) => {
                this.binder(*binder);
                this.between("@", "", |this| this.pattern(*inner, ATOM));
            }
            Pattern::Annotated(inner, type_) => {
                this.between("(", "", |this| this.pattern(*inner, 0));
                this.put(&format!(" :: {})", this.decorations.annotation(this.tree, *type_)));
            }
        });
    }
}
