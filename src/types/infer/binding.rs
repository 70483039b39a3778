//! The typing rule for bindings: assume, infer, generalise.

use super::signature::Signature;
use super::{Engine, Event, Reason};
use crate::syntax::groups::{self, Group, is_declared};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::LetRule;
use crate::types::store::{OUTERMOST, Type};

/// What is known of a binding before its body is looked at.
enum Expectation {
    Nothing,
    Type(Type),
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
    /// Checks a `letrec` or a `where`: split by dependency, each group generalised before the next uses it.
    pub(super) fn recursive_block(&mut self, block: &[BindingId]) {
        self.declare(block);
        for group in groups::for_checking(self.tree, block) {
            self.group(&group.members, group.is_recursive);
        }
    }

    /// Gives each binding that has a full signature its scheme now. That is what permits polymorphic recursion.
    pub fn declare(&mut self, block: &[BindingId]) {
        for &binding in block.iter().filter(|&&binding| is_declared(self.tree, binding)) {
            self.declare_binder(self.tree.bindings[binding].binders()[0]);
        }
    }

    /// Infers bindings that may use one another, then generalises them together.
    pub fn group(&mut self, members: &[BindingId], is_recursive: bool) {
        let is_switched_off = self.env.let_rule == LetRule::Monomorphic
            && self.level > OUTERMOST
            && !is_declared(self.tree, members[0]);
        if is_switched_off || !self.observer.generalises(members[0]) {
            return self
                .monomorphic_group(members, is_recursive)
                .into_iter()
                .for_each(|(binder, type_)| self.assume(binder, type_));
        }
        for (binder, type_) in
            self.deeper_level(|this| this.monomorphic_group(members, is_recursive))
        {
            self.generalise(binder, type_);
        }
        for &member in members {
            if let Target::Pattern(pattern, binders) = &self.tree.bindings[member].target {
                binders.iter().for_each(|&binder| self.narrow_to_signature(binder, *pattern));
            }
        }
    }

    /// The type of each variable of a group, while all of them are still monomorphic.
    fn monomorphic_group(
        &mut self,
        members: &[BindingId],
        is_recursive: bool,
    ) -> Vec<(BinderId, Type)> {
        let outer_variables = self.type_variables.len();
        let expectations: Vec<_> =
            members.iter().map(|&member| self.expect(member, is_recursive)).collect();
        let mut types = Vec::with_capacity(members.len());
        for (&member, expectation) in members.iter().zip(expectations) {
            let binding = &self.tree.bindings[member];
            self.tell(Event::Define(member));
            let type_ = match expectation {
                Expectation::Nothing => {
                    let type_ = self.function(&binding.clauses, None);
                    self.observer.conclude_clauses(self.env, member, type_, self.level)
                }
                Expectation::Type(type_) => self.function(&binding.clauses, Some((member, type_))),
                Expectation::Signature(signature) => {
                    self.under(&signature, |this| {
                        this.function(&binding.clauses, Some((member, signature.type_)))
                    });
                    signature.type_
                }
            };
            self.tell(Event::Defined(member, type_));
            match &binding.target {
                Target::Name(binder) | Target::Bare(binder) => types.push((*binder, type_)),
                Target::Pattern(_, binders) => types
                    .extend(binders.iter().map(|&binder| (binder, self.context.get(binder).body))),
            }
        }
        self.type_variables.truncate(outer_variables);
        types
    }

    /// Puts a binding's variables in the context, if its group will need them.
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

    /// A variable of a pattern binding may have a signature, which must be an instance of its inferred scheme.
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
