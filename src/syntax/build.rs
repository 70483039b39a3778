//! Adding to a tree, for the parsers and for whatever rewrites one.

use super::tree::*;
use crate::source::Span;

impl Tree {
    /// Adds an expression.
    #[inline]
    pub fn add(&mut self, kind: Expr, span: Span) -> ExprId {
        self.exprs.add(Node::new(kind, span))
    }

    /// Adds a variable.
    pub fn binder(&mut self, Node { kind: name, span, .. }: Node<Name>) -> BinderId {
        self.binders.add(Binder {
            name,
            span,
            signature: None,
            binding: None,
            scope: Span::default(),
            is_used: false,
        })
    }

    /// Adds a variable, and the pattern that binds it.
    pub fn variable_pattern(&mut self, name: Node<Name>) -> PatternId {
        let span = name.span;
        let binder = self.binder(name);
        self.patterns.add(Node::new(Pattern::Var(binder), span))
    }

    /// Adds a binding that has one clause so far.
    pub fn binding(&mut self, target: Target, clause: Clause) -> BindingId {
        let id = self.bindings.add(Binding { target, clauses: vec![clause], uses: vec![] });
        for &binder in self.bindings[id].binders() {
            self.binders[binder].binding = Some(id);
        }
        id
    }

    /// Adds `name = body`.
    pub fn define(&mut self, name: Node<Name>, body: ExprId, span: Span) -> BindingId {
        let target = Target::Name(self.binder(name));
        self.binding(target, Clause { patterns: vec![], body, span })
    }

    /// Adds `pattern = body`.
    pub fn destructure(&mut self, pattern: PatternId, body: ExprId, span: Span) -> BindingId {
        self.binding(
            Target::Pattern(pattern, self.binders_in(&[pattern])),
            Clause { patterns: vec![], body, span },
        )
    }

    /// Makes a bare expression into a binding of `it`.
    pub fn bare(&mut self, body: ExprId) -> BindingId {
        let span = self.exprs[body].outer;
        let target = Target::Bare(self.binder(Node::new("it".into(), span)));
        self.binding(target, Clause { patterns: vec![], body, span })
    }

    /// Adds a variable that has a signature and no definition.
    pub fn assume(&mut self, name: Node<Name>, signature: TypeExprId) {
        let binder = self.binder(name);
        self.binders[binder].signature = Some(signature);
        self.assumptions.push(binder);
    }
}
