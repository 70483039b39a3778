//! The typing rule for bindings: assume, infer, generalise.

use super::engine::Engine;
use super::equation::Reason;
use super::observer::Event;
use super::signature::Signature;
use crate::syntax::groups::{self, Group, is_declared};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::LetRule;
use crate::types::store::{OUTERMOST, Type};

/// What is known of a binding's type before its body is looked at.
enum Expectation {
    /// It has no signature, and is not recursive.
    Nothing,
    /// The unknown that its recursive calls use, or the type of the pattern that it binds.
    Type(Type),
    /// It has a signature.
    Signature(Signature),
}

/// The groups in which the top level of a tree is checked, each after those that it uses.
pub fn top_level_groups(tree: &Tree, rule: LetRule) -> Vec<Group> {
    let groups = groups::for_checking(tree, &tree.top);
    if rule == LetRule::Generalising || groups.len() <= 1 {
        return groups;
    }
    // Each definition has one type for all its uses, just as if they all used one another.
    let members = groups.into_iter().flat_map(|group| group.members).collect();
    vec![Group { members, is_recursive: true }]
}

impl Engine<'_> {
    /// Checks the bindings of a `letrec` or a `where`. They are split into groups that use one
    /// another, so that `id` can be generalised before its neighbour `(id 1, id True)` uses it.
    pub(super) fn recursive_block(&mut self, block: &[BindingId]) {
        self.declare(block);
        for group in groups::for_checking(self.tree, block) {
            self.group(&group.members, group.is_recursive);
        }
    }

    /// Puts each binding that has a full signature in the context, before any body is checked.
    /// Such a function can call itself at another type, which inference alone cannot allow.
    pub fn declare(&mut self, block: &[BindingId]) {
        for &binding in block.iter().filter(|&&binding| is_declared(self.tree, binding)) {
            self.declare_binder(self.tree.bindings[binding].binders()[0]);
        }
    }

    /// ```text
    ///  each Γ, x1 : α1, …, xn : αn ⊢ eᵢ : Tᵢ     each αᵢ ~ Tᵢ     α1 … αn fresh
    /// ──────────────────────────────────────────────────────────────────────────
    ///         Γ ⊢ x1 = e1; …; xn = en, binding each xᵢ : generalise(Γ, Tᵢ)
    /// ```
    ///
    /// If the group is not recursive, its variables are not in scope in its own bodies.
    pub fn group(&mut self, members: &[BindingId], is_recursive: bool) {
        if !self.generalises(members[0]) {
            for (binder, type_) in self.monomorphic_group(members, is_recursive) {
                self.assume(binder, type_);
            }
            return;
        }
        let types = self.deeper_level(|this| this.monomorphic_group(members, is_recursive));
        for (binder, type_) in types {
            self.generalise(binder, type_);
        }
        for &member in members {
            if let Target::Pattern(pattern, binders) = &self.tree.bindings[member].target {
                for &binder in binders {
                    self.narrow_to_signature(binder, *pattern);
                }
            }
        }
    }

    /// Whether a binding is generalised. It is, unless an observer or `--monomorphic` says not.
    fn generalises(&self, binding: BindingId) -> bool {
        let is_switched_off = self.env.let_rule == LetRule::Monomorphic
            && self.level > OUTERMOST
            && !is_declared(self.tree, binding);
        !is_switched_off && self.observer.generalises(binding)
    }

    /// The type of each variable of a group, while all of them are still monomorphic.
    fn monomorphic_group(
        &mut self,
        members: &[BindingId],
        is_recursive: bool,
    ) -> Vec<(BinderId, Type)> {
        let outer_variables = self.type_variables.len();
        for &member in members {
            self.introduce_scoped_variables(member);
        }
        let expectations: Vec<_> =
            members.iter().map(|&member| self.expect(member, is_recursive)).collect();
        let mut types = Vec::with_capacity(members.len());
        for (&member, expectation) in members.iter().zip(expectations) {
            let binding = &self.tree.bindings[member];
            self.tell(Event::Define(member));
            let type_ = match expectation {
                Expectation::Nothing => {
                    let type_ = self.function(&binding.clauses);
                    self.observer.conclude_clauses(self.env, member, type_, self.level)
                }
                Expectation::Type(type_) => self.known_function(member, type_),
                Expectation::Signature(signature) => {
                    self.under_signature(&signature, |this| {
                        this.known_function(member, signature.type_)
                    });
                    signature.type_
                }
            };
            self.tell(Event::Defined(type_));
            match &binding.target {
                Target::Name(binder) | Target::Bare(binder) => types.push((*binder, type_)),
                Target::Pattern(_, binders) => {
                    for &binder in binders {
                        types.push((binder, self.context.get(binder).body));
                    }
                }
            }
        }
        self.type_variables.truncate(outer_variables);
        types
    }

    /// Works out what a binding's type is expected to be. If its group is recursive, this also puts
    /// its variables in the context for the bodies to use.
    fn expect(&mut self, member: BindingId, is_recursive: bool) -> Expectation {
        let binder = match self.tree.bindings[member].target {
            Target::Pattern(pattern, _) => return Expectation::Type(self.pattern(pattern)),
            Target::Name(binder) | Target::Bare(binder) => binder,
        };
        match self.tree.binders[binder].signature {
            Some(written) => {
                let signature = self.signature(written);
                if is_recursive && !is_declared(self.tree, member) {
                    self.assume(binder, signature.type_);
                }
                Expectation::Signature(signature)
            }
            None if is_recursive => {
                let type_ = self.fresh();
                self.assume(binder, type_);
                Expectation::Type(type_)
            }
            None => Expectation::Nothing,
        }
    }

    /// In `x :: Int; (x, y) = e`, the signature must be an instance of what was inferred for `x`.
    fn narrow_to_signature(&mut self, binder: BinderId, pattern: PatternId) {
        let Some(written) = self.tree.binders[binder].signature else { return };
        let scheme = self.against_signature(written, |this, claimed| {
            let found = this.instantiate(this.context.get(binder));
            this.require(claimed, found, Part::Pattern(pattern), Reason::Context);
        });
        self.context.set(binder, scheme);
        self.tell(Event::Declare(binder, scheme));
    }
}
