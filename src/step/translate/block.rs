//! Translating blocks. Each becomes a chain of terms, its *links*, that each bind one variable or
//! one recursive group, in the order of evaluation.

use std::rc::Rc;

use super::Translator;
use crate::step::equations::arity;
use crate::step::kind::{LocalGroup, Spelling, TermKind};
use crate::step::reducer::Purpose;
use crate::step::term::Term;
use crate::syntax::groups;
use crate::syntax::tree::*;

impl Translator<'_, '_> {
    /// `let b1; b2 in body`
    pub(super) fn let_(
        &mut self,
        block: &[BindingId],
        body: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let body = body(self);
        let links = block.iter().enumerate();
        links.rfold(body, |body, (index, &binding)| {
            self.link(&[binding], false, index + 1 < block.len(), body)
        })
    }

    /// `letrec b1; b2 in body`, split by dependency.
    pub(super) fn letrec(&mut self, block: &[BindingId], body: ExprId) -> Term {
        let groups = groups::for_evaluation(self.tree, block);
        let body = self.expr(body);
        groups.iter().enumerate().rfold(body, |body, (index, group)| {
            self.link(&group.members, group.is_recursive, index + 1 < groups.len(), body)
        })
    }

    /// One link of a block, in front of `body`. It is a `Define` if its bindings keep their names,
    /// and otherwise a `Let`, whose value is substituted.
    fn link(
        &mut self,
        members: &[BindingId],
        is_recursive: bool,
        continues: bool,
        body: Term,
    ) -> Term {
        let tree = self.tree;
        let purpose = self.reducer.purpose;
        let first = &tree.bindings[members[0]];
        let is_function = |&binding: &BindingId| arity(tree, binding) > 0;
        let is_one_function = members.len() == 1 && is_function(&members[0]);
        let keeps_name = first.arity() > 0 || (purpose == Purpose::Calls && is_one_function);

        let value =
            if purpose == Purpose::Machine && is_one_function && (is_recursive || keeps_name) {
                self.anonymous(members[0], is_recursive)
            } else if is_recursive || keeps_name {
                let binders: Vec<_> =
                    members.iter().flat_map(|&it| tree.bindings[it].binders()).copied().collect();
                let group = LocalGroup {
                    variables: binders.iter().map(|&binder| self.variable(binder)).collect(),
                    is_recursive,
                    is_needed: members.iter().all(is_function)
                        && is_mentioned(&body, self.variable(binders[0]).id),
                    is_library: self.unit.is_library,
                    continues,
                };
                let mut parts: Vec<Term> =
                    binders.iter().map(|&binder| self.definition(binder)).collect();
                parts.push(body);
                return Term::new(TermKind::Define(Rc::new(group)), parts);
            } else {
                self.value_of(members[0])
            };
        let pattern = match first.target {
            Target::Pattern(pattern, _) => self.pattern(pattern),
            Target::Name(binder) | Target::Bare(binder) => {
                Term::leaf(TermKind::Bind(self.variable(binder)))
            }
        };
        Term::new(TermKind::Let { continues }, [value, pattern, body])
    }

    /// The term that a variable stands for when it is mentioned by name. For the `a` of
    /// `(a, b) = e`, that is `let (a, b) = e in a`.
    pub(super) fn definition(&mut self, binder: BinderId) -> Term {
        let binding = self.tree.binders[binder].binding.expect("a definition has a binding");
        match self.tree.bindings[binding].target {
            Target::Pattern(pattern, _) => {
                let value = self.value_of(binding);
                self.is_copy = true;
                let parts = [
                    value,
                    self.pattern(pattern),
                    Term::leaf(TermKind::Var(self.variable(binder))),
                ];
                self.is_copy = false;
                Term::new(TermKind::Let { continues: false }, parts)
            }
            _ if arity(self.tree, binding) > 0 => {
                Term::new(TermKind::Lambda(Spelling::Equations), self.clauses(binding))
            }
            _ => self.value_of(binding),
        }
    }

    /// The right-hand side of a binding that has no parameters.
    pub(super) fn value_of(&mut self, binding: BindingId) -> Term {
        let body = self.expr(self.tree.bindings[binding].clauses[0].body);
        if body.ends_in_guards() {
            self.reducer.or_else(&body, Term::error("no guard matches"))
        } else {
            body
        }
    }
}

/// Whether a term mentions a variable. A large term is assumed to.
fn is_mentioned(term: &Term, id: usize) -> bool {
    const LARGE: usize = 500;
    let is_it = matches!(&term.kind, TermKind::Var(variable) if variable.id == id);
    is_it || term.size > LARGE || term.parts.iter().any(|part| is_mentioned(part, id))
}
