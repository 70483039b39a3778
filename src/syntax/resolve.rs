//! Name resolution: links each variable to its binder, and notes which bindings of a block use
//! which. After this no phase has to keep track of scopes.

use rustc_hash::FxHashMap;

use super::tree::*;
use super::walk::Part;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::stack::deeper;

/// Resolves the whole tree, and reports names that are defined twice.
pub fn resolve(tree: &mut Tree) -> Vec<Diagnostic> {
    let mut resolver = Resolver {
        tree,
        positions: FxHashMap::default(),
        in_scope: Vec::new(),
        current_members: Vec::new(),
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
    for (user, used) in found.uses {
        tree.bindings[user].uses.push(used);
    }
    for (binder, scope) in found.scopes {
        tree.binders[binder].scope = scope;
    }
    found.duplicates
}

/// What is to be written into the tree, once the walk no longer borrows it.
#[derive(Default)]
struct Findings {
    /// Each variable that the tree binds, with its binder.
    references: Vec<(ExprId, BinderId)>,
    /// Each binding of a recursive block, with a member of that block that it mentions.
    uses: Vec<(BindingId, BindingId)>,
    /// Each binder, with the text in which it is in scope.
    scopes: Vec<(BinderId, Span)>,
    duplicates: Vec<Diagnostic>,
}

/// A variable whose scope the walk is in.
struct InScope {
    binder: BinderId,
    /// The position of the outer variable of the same name, to be restored when this scope ends.
    shadowed: Option<usize>,
}

struct Resolver<'a> {
    tree: &'a Tree,
    /// A stack, innermost last.
    in_scope: Vec<InScope>,
    /// For each name, the position in `in_scope` of the variable that it refers to.
    positions: FxHashMap<&'a str, usize>,
    /// For each recursive block met so far, the member that the walk is inside, if any.
    current_members: Vec<Option<BindingId>>,
    /// For each binding of a recursive block, that block's position in `current_members`.
    block_of: Vec<Option<usize>>,
    found: Findings,
}

impl Resolver<'_> {
    fn expr(&mut self, id: ExprId) {
        let tree = self.tree;
        let Node { kind, span, .. } = &tree.exprs[id];
        // Most expressions are leaves, which need no check of the stack.
        match kind {
            Expr::Var(name, _) => return self.variable(id, name),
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

    /// Links a use of a name to its binder. A name that the tree does not bind is left alone.
    fn variable(&mut self, expr: ExprId, name: &str) {
        let Some(&position) = self.positions.get(name) else { return };
        let binder = self.in_scope[position].binder;
        self.found.references.push((expr, binder));
        if let Some(used) = self.tree.binders[binder].binding
            && let Some(block) = self.block_of[used.index()]
            && let Some(user) = self.current_members[block]
        {
            self.found.uses.push((user, used));
        }
    }

    fn clauses(&mut self, clauses: &[Clause]) {
        for clause in clauses {
            self.scoped(|this| {
                let scope = this.tree.exprs[clause.body].outer.to(clause.span);
                this.bind_pattern_variables(&this.tree.binders_in(&clause.patterns), scope);
                this.expr(clause.body);
            });
        }
    }

    /// The top level, a `letrec` or a `where`: every binding is in scope in all of them.
    fn recursive_block(&mut self, block: &[BindingId], scope: Span) {
        let named = block.iter().map(|&id| &self.tree.bindings[id]).filter(|it| !it.is_bare());
        let binders: Vec<_> = named.flat_map(Binding::binders).copied().collect();
        self.bind_all(&binders, scope, "is defined twice");

        let position = self.current_members.len();
        self.current_members.push(None);
        for member in block {
            self.block_of[member.index()] = Some(position);
        }
        for &member in block {
            self.current_members[position] = Some(member);
            self.clauses(&self.tree.bindings[member].clauses);
        }
        self.current_members[position] = None;
    }

    /// A `let`: each binding is in scope from its own end to the end of `whole`.
    fn plain_block(&mut self, block: &[BindingId], whole: Span) {
        let tree = self.tree;
        for binding in block.iter().map(|&binding| &tree.bindings[binding]) {
            self.clauses(&binding.clauses);
            self.bind_pattern_variables(binding.binders(), binding.span().after().to(whole));
        }
    }

    fn comprehension(&mut self, element: ExprId, qualifiers: &[Qualifier], whole: Span) {
        let tree = self.tree;
        for qualifier in qualifiers {
            match qualifier {
                Qualifier::Generator(pattern, list) => {
                    self.expr(*list);
                    let scope = tree.exprs[*list].outer.after().to(whole);
                    self.bind_pattern_variables(&tree.binders_in(&[*pattern]), scope);
                }
                Qualifier::Guard(condition) => self.expr(*condition),
                Qualifier::Let(block) => self.plain_block(block, whole),
            }
        }
        self.expr(element);
    }

    /// Runs `body`, and then ends the scope of each variable that it bound.
    fn scoped(&mut self, body: impl FnOnce(&mut Self)) {
        let outer = self.in_scope.len();
        body(self);
        for InScope { binder, shadowed } in self.in_scope.drain(outer..).rev() {
            let name = self.tree.binders[binder].name.as_str();
            match shadowed {
                Some(position) => self.positions.insert(name, position),
                None => self.positions.remove(name),
            };
        }
    }

    fn bind_pattern_variables(&mut self, binders: &[BinderId], scope: Span) {
        self.bind_all(binders, scope, "is bound twice in one pattern");
    }

    /// Brings some variables into scope. If two have one name, the first is kept, and the second
    /// is reported with `complaint`.
    fn bind_all(&mut self, binders: &[BinderId], scope: Span, complaint: &str) {
        let tree = self.tree;
        let outer = self.in_scope.len();
        for &binder in binders {
            let Binder { name, span, .. } = &tree.binders[binder];
            let shadowed = self.positions.insert(name, self.in_scope.len());
            if let Some(first) = shadowed.filter(|&position| position >= outer)
                && let first_span = tree.binders[self.in_scope[first].binder].span
                && first_span != *span
            {
                self.positions.insert(name, first);
                self.report_duplicate(binder, first_span, complaint);
            } else {
                self.in_scope.push(InScope { binder, shadowed });
                self.found.scopes.push((binder, scope));
            }
        }
    }

    fn report_duplicate(&mut self, second: BinderId, first: Span, complaint: &str) {
        let Binder { name, span, binding, .. } = &self.tree.binders[second];
        let advice = match binding.map(|binding| self.tree.bindings[binding].arity()) {
            Some(0) => Some("a name has one value; give this one another name"),
            Some(_) => {
                Some("the clauses of one function must stand together; otherwise, rename one")
            }
            None if self.tree.assumptions.contains(&second) => None,
            None => Some("to require equal values, use two names and compare them in a guard"),
        };
        let message = format!("{} {complaint}", quote(name));
        let error = Diagnostic::new(Code::Duplicate, &self.tree.source, *span, message);
        let error = error.here("again here").label(first, "first here").maybe_advise(advice);
        self.found.duplicates.push(error);
    }
}
