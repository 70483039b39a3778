//! The parser's state, and the nodes that it makes from single tokens and brackets.

use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::literal::{self, Literal};
use crate::syntax::scan::Depth;
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::*;

/// The state of the parser.
pub struct Builder<'t> {
    /// The tree so far.
    pub tree: Tree,
    /// Mistakes that did not stop the parser.
    pub diagnostics: Vec<Diagnostic>,
    /// The item that is being read.
    lexemes: &'t [Lexeme],
    /// The position after the last operator that a chain has tried to take.
    next_untried_operator: usize,
    /// The size of the tree before this item.
    before_item: Size,
    /// The size of the tree before the latest choice between two readings.
    before_choice: Size,
}

/// How much has been built, so that whatever is added later can be taken away again.
#[derive(Clone, Copy, Default)]
struct Size {
    exprs: usize,
    patterns: usize,
    types: usize,
    bindings: usize,
    binders: usize,
    diagnostics: usize,
}

impl<'t> Builder<'t> {
    /// Starts to build on a tree.
    pub fn new(tree: Tree) -> Builder<'t> {
        Builder {
            tree,
            diagnostics: Vec::new(),

            lexemes: &[],
            next_untried_operator: 0,
            before_item: Size::default(),
            before_choice: Size::default(),
        }
    }

    /// Gets ready to read an item.
    pub fn start(&mut self, lexemes: &'t [Lexeme]) {
        self.lexemes = lexemes;
        self.next_untried_operator = 0;
        self.before_item = self.size();
    }

    /// Forgets all that was built for an item that could not be read.
    pub fn abandon_item(&mut self) {
        self.shrink_to(self.before_item);
    }

    /// Notes how much has been built, before a reading that may fail.
    pub(super) fn mark(&mut self) {
        self.before_choice = self.size();
    }

    /// Forgets all that was built since the last mark.
    pub(super) fn go_back_to_mark(&mut self) {
        self.shrink_to(self.before_choice);
    }

    fn size(&self) -> Size {
        Size {
            exprs: self.tree.exprs.len(),
            patterns: self.tree.patterns.len(),
            types: self.tree.types.len(),
            bindings: self.tree.bindings.len(),
            binders: self.tree.binders.len(),
            diagnostics: self.diagnostics.len(),
        }
    }

    fn shrink_to(&mut self, size: Size) {
        self.tree.exprs.truncate(size.exprs);
        self.tree.patterns.truncate(size.patterns);
        self.tree.types.truncate(size.types);
        self.tree.bindings.truncate(size.bindings);
        self.tree.binders.truncate(size.binders);
        self.diagnostics.truncate(size.diagnostics);
    }

    /// The text of a range of tokens.
    #[inline]
    pub(super) fn span_of(&self, tokens: Range<usize>) -> Span {
        self.lexemes[tokens.start].span.to(self.lexemes[tokens.end - 1].span)
    }

    /// Whether no chain has yet tried the operator at a position. Notes that one has.
    pub(super) fn is_first_try_at(&mut self, operator: usize) -> bool {
        let is_first = operator >= self.next_untried_operator;
        self.next_untried_operator = self.next_untried_operator.max(operator + 1);
        is_first
    }

    /// Whether the item ends where its first block does, as a `let` with no `in` would.
    pub(super) fn ends_with_first_block(&self) -> bool {
        let mut depth = Depth::default();
        let block_end = self
            .lexemes
            .iter()
            .position(|lexeme| depth.pass(lexeme.token) == 0 && lexeme.token == Token::CloseBlock);
        block_end == Some(self.lexemes.len() - 1)
    }

    /// The name that a token spells: `div` for `` `div` ``, `a` for `'a`, and `*` for `×`.
    #[inline]
    pub(super) fn name_at(&self, span: Span) -> Name {
        match self.tree.source.slice(span) {
            "×" => Name::new("*"),
            text if matches!(text.as_bytes(), [b'\'' | b'`', ..]) => {
                Name::new(text[1..].trim_end_matches('`'))
            }
            text => Name::new(text),
        }
    }

    fn literal_at(&self, span: Span) -> Literal {
        literal::read(self.tree.source.slice(span))
            .expect("the lexer passes only literals that have a value")
    }

    /// An error in the text that is being read.
    pub fn error(&self, code: Code, span: Span, message: String) -> Diagnostic {
        Diagnostic::new(code, &self.tree.source, span, message)
    }

    /// Adds an expression.
    pub fn add(&mut self, kind: Expr, span: Span) -> ExprId {
        self.tree.add(kind, span)
    }

    /// Adds the expression that is one token.
    pub fn expr_leaf(&mut self, token: Token, span: Span) -> ExprId {
        let kind = match token {
            Token::Underscore => Expr::Hole,
            _ if token.is_literal() => Expr::Literal(self.literal_at(span)),
            _ => return self.named_expr(Node::new(self.name_at(span), span)),
        };
        self.add(kind, span)
    }

    /// Adds a variable, an operator or a constructor.
    #[inline]
    pub(super) fn named_expr(&mut self, Node { kind: name, span, .. }: Node<Name>) -> ExprId {
        let is_constructor =
            matches!(name.as_str(), ":" | ",") || name.starts_with(char::is_uppercase);
        self.add(if is_constructor { Expr::Constructor(name) } else { Expr::Var(name, None) }, span)
    }

    /// Adds the pattern that is one token, other than a variable.
    pub(super) fn pattern_leaf(&mut self, token: Token, span: Span) -> PatternId {
        let kind = match token {
            Token::Capital => Pattern::Constructor(self.name_at(span), vec![]),
            _ if token.is_literal() => Pattern::Literal(self.literal_at(span)),
            _ => Pattern::Wildcard,
        };
        self.tree.patterns.add(Node::new(kind, span))
    }

    /// The pattern `-1`, from the span of its digits.
    pub(super) fn negative_literal(&self, digits: Span) -> Pattern {
        match self.literal_at(digits) {
            Literal::Int(number) => Pattern::Literal(Literal::Int(-number)),
            other => Pattern::Literal(other),
        }
    }

    /// Records the round brackets at `span`. They are part of a tuple, a section or `(+)`, so they
    /// go in its `span`. Round anything else, or as a second pair, they go only in its `outer`.
    pub(super) fn bracketed(&mut self, inner: Option<ExprId>, span: Span) -> ExprId {
        let Some(inner) = inner else { return self.add(Expr::Tuple(vec![]), span) };
        let node = &self.tree.exprs[inner];
        // A node that has its own pair already does not start and end with its parts.
        let owns_brackets = match &node.kind {
            Expr::Var(name, _) | Expr::Constructor(name) => {
                is_symbolic(name) && node.span.end - node.span.start <= name.len() as u32 + 1
            }
            Expr::Tuple(parts) => parts
                .first()
                .is_some_and(|&first| self.tree.exprs[first].outer.start == node.span.start),
            Expr::LeftSection(operator, _) => self.tree.exprs[*operator].span.end == node.span.end,
            Expr::RightSection(operator, _) => {
                self.tree.exprs[*operator].span.start == node.span.start
            }
            _ => false,
        };
        let node = &mut self.tree.exprs[inner];
        node.outer = span;
        if owns_brackets {
            node.span = span;
        }
        inner
    }

    /// Types joined by one operator, grouped to the right.
    pub(super) fn type_chain(
        &mut self,
        operator: &str,
        first: TypeExprId,
        rest: &[TypeExprId],
    ) -> TypeExprId {
        let Some((&last, middle)) = rest.split_last() else { return first };
        let types = &mut self.tree.types;
        let mut right = last;
        for &left in middle.iter().rev().chain([&first]) {
            let span = types[left].outer.to(types[right].outer);
            right = types.add(Node::new(TypeExpr::Apply(operator.into(), vec![left, right]), span));
        }
        right
    }

    /// `()`, `(T)`, or `(T, U)`, which is `T * U`.
    pub(super) fn bracketed_type(&mut self, parts: Vec<TypeExprId>, span: Span) -> TypeExprId {
        let Some((&first, rest)) = parts.split_first() else {
            return self.tree.types.add(Node::new(TypeExpr::Apply("()".into(), parts), span));
        };
        let whole = self.type_chain("*", first, rest);
        self.tree.types[whole].outer = span;
        whole
    }
}
