//! Finds the names that a `let` uses before it has bound them, as `b` in `let a = b; b = 1 in a`.

use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::tree::{BinderId, Binding, BindingId, Expr, ExprId, Qualifier, Tree};
use crate::syntax::walk::Part;

/// Each use of an outer name inside a `let` that goes on to bind that name, with that later binder.
pub fn find(tree: &Tree) -> Vec<(ExprId, BinderId)> {
    let mut search = Search {
        tree,
        not_yet_bound: FxHashMap::default(),
        is_searched: vec![false; tree.bindings.len()],
        found: Vec::new(),
    };
    // The parser adds an expression after its parts, so going backwards meets outer blocks first.
    for (_, node) in tree.exprs.iter().rev() {
        for block in node.kind.plain_blocks() {
            search.block(block);
        }
    }
    search.found
}

struct Search<'a> {
    tree: &'a Tree,
    /// For each name, the binders that the enclosing blocks have still to come, innermost last.
    /// Each has the span of its block.
    not_yet_bound: FxHashMap<&'a str, Vec<(BinderId, Span)>>,
    /// By binding, so that a block inside another is searched only once.
    is_searched: Vec<bool>,
    found: Vec<(ExprId, BinderId)>,
}

impl Search<'_> {
    fn block(&mut self, block: &[BindingId]) {
        let Some(first) = block.first() else { return };
        if std::mem::replace(&mut self.is_searched[first.index()], true) {
            return;
        }
        let tree = self.tree;
        let bindings = || block.iter().map(|&binding| &tree.bindings[binding]);
        let span = bindings().map(Binding::span).reduce(Span::to).unwrap_or_default();
        for &binder in bindings().flat_map(Binding::binders).rev() {
            self.not_yet_bound.entry(&tree.binders[binder].name).or_default().push((binder, span));
        }
        for binding in bindings() {
            for clause in &binding.clauses {
                self.expr(clause.body);
            }
            for &binder in binding.binders() {
                self.not_yet_bound.entry(&tree.binders[binder].name).or_default().pop();
            }
        }
    }

    fn expr(&mut self, expr: ExprId) {
        let tree = self.tree;
        deeper(|| match &tree.exprs[expr].kind {
            Expr::Var(name, binder) => self.variable(expr, name, *binder),
            Expr::Let(block, body) => {
                self.block(block);
                self.expr(*body);
            }
            Expr::Comprehension(element, qualifiers) => {
                for qualifier in qualifiers {
                    match qualifier {
                        Qualifier::Let(block) => self.block(block),
                        Qualifier::Generator(_, inner) | Qualifier::Guard(inner) => {
                            self.expr(*inner)
                        }
                    }
                }
                self.expr(*element);
            }
            _ => tree.for_each_child(Part::Expr(expr), |child| {
                if let Part::Expr(child) = child {
                    self.expr(child);
                }
            }),
        });
    }

    fn variable(&mut self, expr: ExprId, name: &str, binder: Option<BinderId>) {
        if let Some(&(later, block)) = self.not_yet_bound.get(name).and_then(|all| all.last())
            && binder.is_none_or(|binder| !block.contains(self.tree.binders[binder].span))
        {
            self.found.push((expr, later));
        }
    }
}
