//! Scope: links each variable to its binder, and notes which bindings of a block use which.

use rustc_hash::FxHashMap;

use super::tree::*;
use super::walk::Part;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::stack::deeper;

struct Resolver<'a> {
    tree: &'a Tree,
    /// The position in `bound` of each name that is in scope.
    scope: FxHashMap<&'a str, usize>,
    /// The variables round here, innermost last, each with the position of the one that it hides.
    bound: Vec<(BinderId, Option<usize>)>,
    /// For each recursive block, the member being resolved.
    inside: Vec<Option<BindingId>>,
    /// For each binding, its recursive block.
    block_of: Vec<Option<usize>>,
    found: Findings,
}

#[derive(Default)]
struct Findings {
    references: Vec<(ExprId, BinderId)>,
    uses: Vec<(BindingId, BindingId)>,
    scopes: Vec<(BinderId, Span)>,
    duplicates: Vec<Diagnostic>,
}

/// Resolves the whole tree, and reports names that are defined twice.
pub fn resolve(tree: &mut Tree) -> Vec<Diagnostic> {
    let mut resolver = Resolver {
        tree,
        scope: FxHashMap::default(),
        bound: Vec::new(),
        inside: Vec::new(),
        block_of: vec![None; tree.bindings.len()],
        found: Findings::default(),
    };
    let everywhere = Span::new(0..tree.source.text().len());
    resolver.bind_all(&tree.assumptions, everywhere, "is assumed twice");
    resolver.recursive_block(&tree.top, everywhere);
    let found = resolver.found;

    for (expr, binder) in found.references {
        if let Expr::Var(_, link) = &mut tree.exprs[expr].kind {
            *link = Some(binder);
        }
        tree.binders[binder].is_used = true;
    }
    found.uses.into_iter().for_each(|(user, used)| tree.bindings[user].uses.push(used));
    found.scopes.into_iter().for_each(|(binder, scope)| tree.binders[binder].scope = scope);
    found.duplicates
}

impl<'a> Resolver<'a> {
    /// Brings variables into scope that must all differ.
    fn bind_all(&mut self, binders: &[BinderId], scope: Span, complaint: &str) {
        let (tree, outer) = (self.tree, self.bound.len());
        for &id in binders {
            let Binder { name, span, .. } = &tree.binders[id];
            match self.scope.insert(name, self.bound.len()) {
                Some(first)
                    if first >= outer && tree.binders[self.bound[first].0].span != *span =>
                {
                    self.scope.insert(name, first);
                    self.duplicate(id, tree.binders[self.bound[first].0].span, complaint);
                }
                hidden => {
                    self.bound.push((id, hidden));
                    self.found.scopes.push((id, scope));
                }
            }
        }
    }

    fn duplicate(&mut self, second: BinderId, first: Span, complaint: &str) {
        let Binder { name, span, binding, .. } = &self.tree.binders[second];
        let error = Diagnostic::new(
            Code::Duplicate,
            &self.tree.source,
            *span,
            format!("{} {complaint}", quote(name)),
        );
        let advice = match binding.map(|binding| self.tree.bindings[binding].arity()) {
            Some(0) => Some("a name has one value; give this one another name"),
            Some(_) => {
                Some("the clauses of one function must stand together; otherwise, rename one")
            }
            None if self.tree.assumptions.contains(&second) => None,
            None => Some("to require equal values, use two names and compare them in a guard"),
        };
        self.found
            .duplicates
            .push(error.here("again here").label(first, "first here").maybe_advise(advice));
    }

    fn scoped(&mut self, body: impl FnOnce(&mut Self)) {
        let outer = self.bound.len();
        body(self);
        for (binder, hidden) in self.bound.drain(outer..).rev() {
            let name = self.tree.binders[binder].name.as_str();
            match hidden {
                Some(position) => self.scope.insert(name, position),
                None => self.scope.remove(name),
            };
        }
    }

    fn recursive_block(&mut self, block: &[BindingId], scope: Span) {
        let index = self.inside.len();
        self.inside.push(None);
        let named = block
            .iter()
            .map(|&id| &self.tree.bindings[id])
            .filter(|b| !matches!(b.target, Target::Bare(_)));
        self.bind_all(
            &named.flat_map(Binding::binders).copied().collect::<Vec<_>>(),
            scope,
            "is defined twice",
        );
        block.iter().for_each(|id| self.block_of[id.index()] = Some(index));
        for &id in block {
            self.inside[index] = Some(id);
            self.clauses(&self.tree.bindings[id].clauses);
        }
        self.inside[index] = None;
    }

    fn plain_block(&mut self, block: &[BindingId], whole: Span) {
        let tree = self.tree;
        for binding in block.iter().map(|&binding| &tree.bindings[binding]) {
            self.clauses(&binding.clauses);
            self.bind_all(
                binding.binders(),
                binding.span().after().to(whole),
                "is bound twice in one pattern",
            );
        }
    }

    fn comprehension(&mut self, element: ExprId, qualifiers: &[Qualifier], whole: Span) {
        let tree = self.tree;
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Generator(pattern, list) => {
                    self.expr(*list);
                    let scope = tree.exprs[*list].outer.after().to(whole);
                    self.bind_all(
                        &tree.binders_in(&[*pattern]),
                        scope,
                        "is bound twice in one pattern",
                    );
                }
                Qualifier::Guard(condition) => self.expr(*condition),
                Qualifier::Let(block) => self.plain_block(block, whole),
            }
        }
        self.expr(element);
    }

    fn clauses(&mut self, clauses: &[Clause]) {
        for clause in clauses {
            self.scoped(|this| {
                let scope = this.tree.exprs[clause.body].outer.to(clause.span);
                this.bind_all(
                    &this.tree.binders_in(&clause.patterns),
                    scope,
                    "is bound twice in one pattern",
                );
                this.expr(clause.body);
            });
        }
    }

    fn name(&mut self, expr: ExprId, name: &str) {
        let binder = self.scope.get(name).map(|&position| self.bound[position].0);
        let binding = binder.and_then(|binder| self.tree.binders[binder].binding);
        let block = binding.and_then(|binding| self.block_of[binding.index()]);
        if let (Some(used), Some(user)) = (binding, block.and_then(|block| self.inside[block])) {
            self.found.uses.push((user, used));
        }
        if let Some(binder) = binder {
            self.found.references.push((expr, binder));
        }
    }

    fn expr(&mut self, id: ExprId) {
        let tree = self.tree;
        let Node { kind, span, .. } = &tree.exprs[id];
        match kind {
            Expr::Var(name, _) => return self.name(id, name),
            Expr::Literal(_) | Expr::Constructor(_) => return,
            _ => {}
        }
        deeper(|| match kind {
            Expr::Lambda(clause) => self.clauses(std::slice::from_ref(clause)),
            Expr::Recfun(binding) => self.scoped(|this| this.recursive_block(&[*binding], *span)),
            Expr::Let(block, body) => self.scoped(|this| {
                this.plain_block(block, *span);
                this.expr(*body);
            }),
            Expr::LetRec(block, body) | Expr::Where(block, body) => self.scoped(|this| {
                this.recursive_block(block, *span);
                this.expr(*body);
            }),
            Expr::Comprehension(element, qualifiers) => {
                self.scoped(|this| this.comprehension(*element, qualifiers, *span))
            }
            Expr::Case(subject, alternatives) => {
                self.expr(*subject);
                self.clauses(alternatives);
            }
            _ => tree.for_each_child(Part::Expr(id), |child| {
                if let Part::Expr(child) = child {
                    self.expr(child);
                }
            }),
        });
    }
}
