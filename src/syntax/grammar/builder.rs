//! Turning what the grammar has read into nodes: leaves, chains of operators, and blocks of clauses.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::words::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::fixity::{Grouping, NEGATION, fixity};
use crate::syntax::literal::{self, Literal};
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::*;

/// The left of `=`.
pub enum Head {
    /// A name, its inline signature, and its parameters.
    Function(Node<Name>, Option<TypeExprId>, Vec<PatternId>),
    /// A pattern.
    Pattern(PatternId),
}

/// An item of a block or a file, before clauses and signatures are gathered into bindings.
pub enum Item {
    /// `f, g :: T`
    Signature(Vec<Node<Name>>, TypeExprId),
    /// One equation: its head, its body and its whole text.
    Clause(Head, ExprId, Span),
    /// A `data` declaration.
    Data(DataDeclaration),
    /// A bare expression.
    Bare(ExprId),
}

/// An operand, with the minus signs in front of it.
pub struct Operand {
    /// Where each sign is.
    pub minuses: Vec<Span>,
    /// The operand.
    pub expr: ExprId,
}

/// An operator that waits for its right operand to be complete.
enum Pending {
    Negate(Span),
    Infix(ExprId, ExprId),
}

/// The state of the parser.
pub struct Builder<'t> {
    /// The tree so far.
    pub tree: Tree,
    /// Mistakes that did not stop the parser.
    pub diagnostics: Vec<Diagnostic>,
    /// Types known to take no arguments.
    pub plain_types: FxHashSet<Name>,
    lexemes: &'t [Lexeme],
    next_untried_operator: usize,
}

impl<'t> Builder<'t> {
    /// Starts to build on a tree.
    pub fn new(tree: Tree) -> Builder<'t> {
        let plain_types = ["Int", "Bool", "Char", "String", "Ordering"].into_iter().map(Name::new).collect();
        Builder { tree, diagnostics: Vec::new(), plain_types, lexemes: &[], next_untried_operator: 0 }
    }

    /// Gets ready to read these tokens.
    pub fn start(&mut self, lexemes: &'t [Lexeme]) {
        (self.lexemes, self.next_untried_operator) = (lexemes, 0);
    }

    pub(super) fn span_of(&self, tokens: Range<usize>) -> Span {
        self.lexemes[tokens.start].span.to(self.lexemes[tokens.end - 1].span)
    }

    pub(super) fn is_first_try_at(&mut self, operator: usize) -> bool {
        let is_first = operator >= self.next_untried_operator;
        self.next_untried_operator = self.next_untried_operator.max(operator + 1);
        is_first
    }

    /// Whether this item is one block after `let`, with no `in` to follow.
    pub(super) fn has_unfinished_let(&self) -> bool {
        let mut depth = 0;
        let block_end = self.lexemes.iter().position(|lexeme| {
            depth += i32::from(lexeme.token == Token::OpenBlock) - i32::from(lexeme.token == Token::CloseBlock);
            depth == 0 && lexeme.token == Token::CloseBlock
        });
        block_end == Some(self.lexemes.len() - 1)
    }

    pub(super) fn name_at(&self, span: Span) -> Name {
        match self.tree.source.slice(span) {
            "×" => Name::new("*"),
            text => Name::new(text.trim_start_matches(['\'', '`']).trim_end_matches('`')),
        }
    }

    fn literal_at(&self, token: Token, span: Span) -> Literal {
        literal::read(token, self.tree.source.slice(span)).expect("the lexer passes only literals that have a value")
    }

    fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(code, &self.tree.source, span, message)
    }

    fn add(&mut self, kind: Expr, span: Span) -> ExprId {
        self.tree.exprs.add(Node::new(kind, span))
    }

    /// Adds a variable.
    pub fn binder(&mut self, name: Node<Name>) -> BinderId {
        let Node { kind: name, span, .. } = name;
        self.tree.binders.add(Binder {
            name,
            span,
            signature: None,
            binding: None,
            scope: Span::default(),
            is_used: false,
        })
    }

    pub(super) fn expr_leaf(&mut self, token: Token, span: Span) -> ExprId {
        let kind = match token {
            Token::Underscore => Expr::Hole,
            _ if token.is_literal() => Expr::Literal(self.literal_at(token, span)),
            _ => match self.name_at(span) {
                name if token == Token::Colon || name.starts_with(char::is_uppercase) => Expr::Constructor(name),
                name => Expr::Var(name, None),
            },
        };
        self.add(kind, span)
    }

    pub(super) fn pattern_leaf(&mut self, token: Token, span: Span) -> PatternId {
        let kind = match token {
            Token::Capital => Pattern::Constructor(self.name_at(span), vec![]),
            _ if token.is_literal() => Pattern::Literal(self.literal_at(token, span)),
            _ => Pattern::Wildcard,
        };
        self.tree.patterns.add(Node::new(kind, span))
    }

    pub(super) fn negative_literal(&self, digits: Span) -> Pattern {
        match self.literal_at(Token::Int, digits) {
            Literal::Int(number) => Pattern::Literal(Literal::Int(-number)),
            other => Pattern::Literal(other),
        }
    }

    /// Brackets are part of a tuple, a section or `(+)`, and only stand round anything else.
    pub(super) fn bracketed(&mut self, inner: Option<ExprId>, span: Span) -> ExprId {
        let Some(inner) = inner else { return self.add(Expr::Tuple(vec![]), span) };
        let node = &self.tree.exprs[inner];
        let owns_brackets = match &node.kind {
            Expr::Var(name, _) | Expr::Constructor(name) => {
                is_symbolic(name) && node.span.end - node.span.start <= name.len() as u32 + 1
            }
            Expr::Tuple(parts) => {
                parts.first().is_some_and(|&first| self.tree.exprs[first].outer.start == node.span.start)
            }
            Expr::LeftSection(operator, _) => self.tree.exprs[*operator].span.end == node.span.end,
            Expr::RightSection(operator, _) => self.tree.exprs[*operator].span.start == node.span.start,
            _ => false,
        };
        let node = &mut self.tree.exprs[inner];
        node.outer = span;
        if owns_brackets {
            node.span = span;
        }
        inner
    }

    pub(super) fn list(&mut self, mut elements: Vec<ExprId>, last: Option<ExprId>, span: Span) -> ExprId {
        if let (Some(last), [first]) = (last, &elements[..]) {
            return self.add(Expr::Range([*first, last]), span);
        }
        if last.is_some() {
            let error = self.error(Code::Syntax, span, "a range has one start and one end, and counts up by 1".into());
            self.diagnostics.push(error.advise("write `[1 .. 9]`; for another step, `map` or `filter` such a range"));
            elements.extend(last);
        }
        self.add(Expr::List(elements), span)
    }

    /// Types joined by one operator, grouped to the right.
    pub(super) fn type_chain(&mut self, operator: &str, operands: Vec<TypeExprId>) -> TypeExprId {
        let types = &mut self.tree.types;
        let joined = operands.into_iter().rev().reduce(|right, left| {
            let span = types[left].outer.to(types[right].outer);
            types.add(Node::new(TypeExpr::Apply(operator.into(), vec![left, right]), span))
        });
        joined.expect("a chain has an operand")
    }

    pub(super) fn bracketed_type(&mut self, parts: Vec<TypeExprId>, span: Span) -> TypeExprId {
        let whole = self.type_chain("*", parts);
        self.tree.types[whole].outer = span;
        whole
    }

    /// Groups `first op a op b …` by precedence, as a shunting yard does.
    pub(super) fn operators(&mut self, first: Operand, rest: Vec<(ExprId, Operand)>) -> ExprId {
        let mut pending: Vec<Pending> = first.minuses.into_iter().map(Pending::Negate).collect();
        let mut right = first.expr;
        for (operator, operand) in rest {
            let (precedence, grouping) = self.fixity_of(operator);
            while let Some(earlier) = pending.pop_if(|earlier| {
                let theirs = if let Pending::Infix(other, _) = earlier { self.fixity_of(*other).0 } else { NEGATION };
                theirs > precedence || (theirs == precedence && grouping != Grouping::Right)
            }) {
                right = match earlier {
                    Pending::Infix(other, _) if self.fixity_of(other) == (precedence, Grouping::Neither) => {
                        self.chained_comparison(other, operator)
                    }
                    _ => self.complete(earlier, right),
                };
            }
            pending.push(Pending::Infix(operator, right));
            pending.extend(operand.minuses.into_iter().map(Pending::Negate));
            right = operand.expr;
        }
        pending.into_iter().rev().fold(right, |right, earlier| self.complete(earlier, right))
    }

    fn fixity_of(&self, operator: ExprId) -> (u8, Grouping) {
        fixity(self.tree.name_of(operator).map_or("", |name| name))
    }

    fn complete(&mut self, pending: Pending, right: ExprId) -> ExprId {
        let (kind, start) = match pending {
            Pending::Negate(sign) => (Expr::Negate(right), sign),
            Pending::Infix(operator, left) => (Expr::Binary(operator, [left, right]), self.tree.exprs[left].outer),
        };
        self.add(kind, start.to(self.tree.exprs[right].outer))
    }

    fn chained_comparison(&mut self, first: ExprId, second: ExprId) -> ExprId {
        let (first, second) = (self.tree.exprs[first].span, self.tree.exprs[second].span);
        let error = self.error(Code::Syntax, second, "comparisons cannot be chained".into());
        let error = error.here("a second comparison").label(first, "the first");
        self.diagnostics.push(error.advise("join two comparisons with `&&`, as in `a < b && b < c`"));
        self.add(Expr::Anything, first)
    }

    fn add_binding(&mut self, target: Target, clause: Clause) -> BindingId {
        let id = self.tree.bindings.add(Binding { target, clauses: vec![clause], uses: vec![], uses_broken: false });
        for &binder in self.tree.bindings[id].binders() {
            self.tree.binders[binder].binding = Some(id);
        }
        id
    }

    pub(super) fn binding(&mut self, head: Head, body: ExprId, span: Span) -> BindingId {
        let (target, patterns) = match head {
            Head::Function(name, signature, parameters) => {
                let binder = self.binder(name);
                self.tree.binders[binder].signature = signature;
                (Target::Name(binder), parameters)
            }
            Head::Pattern(pattern) => (Target::Pattern(pattern, self.tree.binders_in(&[pattern])), vec![]),
        };
        self.add_binding(target, Clause { patterns, body, span })
    }

    /// Makes a bare expression into a binding of `it`.
    pub fn bare(&mut self, body: ExprId) -> BindingId {
        let span = self.tree.exprs[body].outer;
        let binder = self.binder(Node::new("it".into(), span));
        self.add_binding(Target::Bare(binder), Clause { patterns: vec![], body, span })
    }

    /// Adds a clause to the function just above, if it is one of its clauses.
    fn extends(&mut self, above: BindingId, head: &Head, body: ExprId, span: Span) -> bool {
        let binding = &self.tree.bindings[above];
        let (Target::Name(binder), Head::Function(name, None, patterns)) = (&binding.target, head) else {
            return false;
        };
        if self.tree.binders[*binder].name != name.kind || binding.arity() == 0 || patterns.is_empty() {
            return false;
        }
        if patterns.len() == binding.arity() {
            self.tree.bindings[above].clauses.push(Clause { patterns: patterns.clone(), body, span });
        } else {
            let message = format!("the clauses of {} have different numbers of parameters", quote(&name.kind));
            let error = self
                .error(Code::Arity, name.span, message)
                .here(format!("this one has {}", count(patterns.len(), "parameter")));
            self.diagnostics
                .push(error.label(self.tree.binders[*binder].span, format!("the first has {}", binding.arity())));
            self.tree.broken.insert(name.kind.clone());
        }
        true
    }

    /// Gathers the items of a local block into bindings.
    pub(super) fn block(&mut self, items: Vec<Item>, recursive: bool) -> Vec<BindingId> {
        let (bindings, unattached) = self.gather(items, recursive);
        unattached.into_iter().for_each(|(name, _)| self.lacks_definition(&name));
        bindings
    }

    /// Gathers adjacent clauses into functions and gives signatures to their binders. Also returns the
    /// signatures that found none. In a plain `let` a name may be bound again, and each has its own.
    pub fn gather(&mut self, items: Vec<Item>, recursive: bool) -> (Vec<BindingId>, Vec<(Node<Name>, TypeExprId)>) {
        let mut bindings: Vec<BindingId> = Vec::new();
        let mut signatures = Vec::new();
        let mut above = None;
        for item in items {
            match (item, above.take()) {
                (Item::Clause(head, body, span), Some(id)) if self.extends(id, &head, body, span) => above = Some(id),
                (Item::Clause(head, body, span), _) => {
                    above = Some(self.binding(head, body, span));
                    bindings.extend(above);
                }
                (Item::Signature(names, type_), _) => signatures.extend(names.into_iter().map(|name| (name, type_))),
                (Item::Data(declaration), _) => self.tree.data.push(declaration),
                (Item::Bare(body), _) => bindings.push(self.bare(body)),
            }
        }
        if !signatures.is_empty() {
            let mut defined: FxHashMap<Name, Vec<BinderId>> = FxHashMap::default();
            let named =
                bindings.iter().map(|&id| &self.tree.bindings[id]).filter(|b| !matches!(b.target, Target::Bare(_)));
            for &binder in named.flat_map(Binding::binders) {
                defined.entry(self.tree.binders[binder].name.clone()).or_default().push(binder);
            }
            signatures.retain(|(name, type_)| {
                let Some(binders) = defined.get(&name.kind) else { return true };
                let next = binders.partition_point(|&binder| !recursive && self.tree.binders[binder].span < name.span);
                self.attach(name, *type_, binders[next.min(binders.len() - 1)]);
                false
            });
        }
        (bindings, signatures)
    }

    fn attach(&mut self, name: &Node<Name>, signature: TypeExprId, binder: BinderId) {
        let first = *self.tree.binders[binder].signature.get_or_insert(signature);
        if first != signature {
            let error = self.error(Code::Duplicate, name.span, format!("{} has two signatures", quote(&name.kind)));
            self.diagnostics
                .push(error.here("one is here").label(self.tree.types[first].span, "and this is the other"));
        }
    }

    /// Reports a signature that has no definition.
    pub fn lacks_definition(&mut self, name: &Node<Name>) {
        if self.tree.broken.insert(name.kind.clone()) {
            let message = format!("{} has a signature but no definition", quote(&name.kind));
            let error = self.error(Code::Unbound, name.span, message).here("nothing in this block defines it");
            self.diagnostics.push(
                error.advise(format!("add a line that starts `{} … =`, or check the spelling", standalone(&name.kind))),
            );
        }
    }
}
