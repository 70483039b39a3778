//! The constructs that several notations have, each as the MinHS that means the same.

use rustc_hash::FxHashSet;

use super::rule::Builder;
use super::words::Word;
use crate::source::Span;
use crate::syntax::precedence::Link;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Some bindings that are made together. A bare expression is a block of one.
#[derive(Clone)]
pub struct Block {
    /// The bindings.
    pub bindings: Vec<BindingId>,
    /// Whether they are in scope in themselves.
    pub is_recursive: bool,
}

impl Builder {
    /// Adds a name. What it means is decided when the whole term has been read.
    pub fn variable(&mut self, name: &str, span: Span) -> ExprId {
        let kind = match name {
            "::" | ":" => Expr::Constructor(":".into()),
            _ => Expr::Var(name.into(), None),
        };
        self.tree.add(kind, span)
    }

    /// Adds a call of a function with this name.
    pub fn call(&mut self, name: Node<Name>, argument: ExprId, span: Span) -> ExprId {
        let function = self.variable(&name.kind, name.span);
        self.tree.add(Expr::Apply(function, vec![argument]), span)
    }

    /// Adds `a + b` or `-a`.
    pub fn operation(&mut self, link: Link<ExprId, &Word>, right: ExprId) -> ExprId {
        let end = self.tree.exprs[right].outer;
        let is_real = self.tree.name_of(right).is_some_and(|it| it.starts_with(char::is_numeric));
        match link {
            Link::Infix(left, sign) => {
                let operator = self.variable(&sign.text, sign.span);
                let span = self.tree.exprs[left].outer.to(end);
                self.tree.add(Expr::Binary(operator, [left, right]), span)
            }
            Link::Prefix(sign) if sign.is("!") => self.call(sign.name(), right, sign.span.to(end)),
            Link::Prefix(sign) if sign.is("-.") || is_real => {
                self.call(Node::new("~-.".into(), sign.span), right, sign.span.to(end))
            }
            Link::Prefix(sign) => self.tree.add(Expr::Negate(right), sign.span.to(end)),
        }
    }

    /// Adds a tuple, unless there is just one part.
    pub fn tuple(&mut self, parts: Vec<ExprId>, span: Span) -> ExprId {
        if let [only] = parts[..] { only } else { self.tree.add(Expr::Tuple(parts), span) }
    }

    /// Adds a pattern for a tuple, unless there is just one part.
    pub fn tuple_pattern(&mut self, parts: Vec<PatternId>, span: Span) -> PatternId {
        if let [only] = parts[..] { only } else { self.pattern(Pattern::Tuple(parts), span) }
    }

    /// Gives an expression a type, if there is one to give.
    pub fn annotated(&mut self, expr: ExprId, type_: Option<TypeExprId>) -> ExprId {
        let Some(type_) = type_ else { return expr };
        let (inner, written) = (self.tree.exprs[expr].outer, self.tree.types[type_].outer);
        self.tree.add(Expr::Annotated(expr, type_), inner.to(written.max(inner)))
    }

    /// Gives a pattern a type, if there is one to give. A blank gives none.
    pub fn annotated_pattern(&mut self, inner: PatternId, type_: Option<TypeExprId>) -> PatternId {
        let is_given = |&it: &TypeExprId| !matches!(self.tree.types[it].kind, TypeExpr::Wildcard);
        let Some(type_) = type_.filter(is_given) else { return inner };
        let span = self.tree.patterns[inner].outer.to(self.tree.types[type_].outer);
        self.pattern(Pattern::Annotated(inner, type_), span)
    }

    /// Adds a function.
    pub fn lambda(&mut self, patterns: Vec<PatternId>, body: ExprId, span: Span) -> ExprId {
        self.tree.add(Expr::Lambda(Clause { patterns, body, span }), span)
    }

    /// Adds `\(x, y) -> x + y`, which is an operator that takes a pair.
    pub fn on_pair(&mut self, operator: &str, span: Span) -> ExprId {
        let parts = ["x", "y"].map(|name| self.tree.variable_pattern(Node::new(name.into(), span)));
        let pair = self.tuple_pattern(parts.into(), span);
        let [x, y, operator] = ["x", "y", operator].map(|name| self.variable(name, span));
        let body = self.tree.add(Expr::Binary(operator, [x, y]), span);
        self.lambda(vec![pair], body, span)
    }

    /// Adds `name patterns = body`.
    pub fn function(&mut self, name: Node<Name>, clause: Clause) -> BindingId {
        let target = Target::Name(self.tree.binder(name));
        self.tree.binding(target, clause)
    }

    /// Adds `a; b`, whose value is that of its last expression.
    pub fn sequence(&mut self, mut exprs: Vec<ExprId>, span: Span) -> ExprId {
        let Some(last) = exprs.pop() else { return self.tuple(exprs, span) };
        let blocks = exprs.into_iter().map(|expr| self.discard(expr)).collect();
        self.nest(blocks, last, span)
    }

    /// The block `_ = expr`.
    pub fn discard(&mut self, expr: ExprId) -> Block {
        let span = self.tree.exprs[expr].outer;
        let pattern = self.pattern(Pattern::Wildcard, span);
        Block { bindings: vec![self.tree.destructure(pattern, expr, span)], is_recursive: false }
    }

    /// The block that is a bare expression.
    pub fn bare(&mut self, expr: ExprId) -> Block {
        Block { bindings: vec![self.tree.bare(expr)], is_recursive: false }
    }

    /// Adds a `let` or a `letrec` for each block, with the body inside them all.
    pub fn nest(&mut self, blocks: Vec<Block>, mut body: ExprId, whole: Span) -> ExprId {
        for (index, Block { bindings, is_recursive }) in blocks.into_iter().enumerate().rev() {
            let Some(&first) = bindings.first() else { continue };
            let span = if index == 0 { whole } else { self.tree.bindings[first].span().to(whole) };
            let kind = if is_recursive { Expr::LetRec } else { Expr::Let };
            body = self.tree.add(kind(bindings, body), span);
        }
        body
    }

    /// The block for bindings that do not see one another, as in `let x = 1 and y = x`. In a MinHS
    /// `let` each sees those before it, so if that matters they become `(x, y) = (1, x)`.
    pub fn parallel(&mut self, bindings: Vec<BindingId>) -> Block {
        let tree = &self.tree;
        let mut earlier = FxHashSet::default();
        let sees_earlier = bindings.iter().any(|&id| {
            let binding = &tree.bindings[id];
            let mut names = tree.descendants(binding.parts()).filter_map(Part::as_expr);
            let sees = !earlier.is_empty()
                && names.any(|expr| tree.name_of(expr).is_some_and(|it| earlier.contains(it)));
            earlier.extend(binding.binders().iter().map(|&binder| &tree.binders[binder].name));
            sees
        });
        if !sees_earlier {
            return Block { bindings, is_recursive: false };
        }

        let span = tree.bindings[bindings[0]]
            .span()
            .to(tree.bindings[bindings[bindings.len() - 1]].span());
        let (mut patterns, mut values) = (Vec::new(), Vec::new());
        for id in bindings {
            let Binding { target, mut clauses, .. } = self.tree.bindings[id].clone();
            patterns.push(match target {
                Target::Pattern(pattern, _) => pattern,
                Target::Name(binder) | Target::Bare(binder) => {
                    self.pattern(Pattern::Var(binder), self.tree.binders[binder].span)
                }
            });
            let Clause { patterns, body, span } = clauses.swap_remove(0);
            values.push(if patterns.is_empty() { body } else { self.lambda(patterns, body, span) });
        }
        let pattern = self.tuple_pattern(patterns, span);
        let value = self.tuple(values, span);
        Block { bindings: vec![self.tree.destructure(pattern, value, span)], is_recursive: false }
    }
}
