//! The trial checker: change the tree, run the real checker on some definitions again, and undo it.
//!
//! Blame uses it to find and mend a mistake, and `unlike` to try Haskell's reading of a program.

use std::mem::swap;

use crate::limits;
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::*;
use crate::types::NewVariable;
use crate::types::budget::Allowance;
use crate::types::environment::{Environment, Mark, Scope};
use crate::types::infer::{Context, Engine, Failure, Observer, Problem};
use crate::types::scheme::Scheme;

/// Visits to type nodes that take about as long as checking one expression.
const VISITS_PER_PART: usize = 32;

/// A program on which inference has run, from its first definition to its last.
pub struct Inferred<'a> {
    /// Its tree.
    pub tree: &'a mut Tree,
    /// Its types.
    pub env: &'a mut Environment,
    /// What the names that the tree does not bind mean.
    pub scope: &'a Scope,
    /// The scheme of each variable. An ill-typed definition with no signature has every type.
    pub context: &'a Context,
    /// Its top-level groups, in the order that they were checked.
    pub groups: &'a [Group],
    /// For each top-level binding that is well typed, the index of its group.
    pub sound: &'a [Option<usize>],
    /// What the free variables of assumptions mean, if the tree is `Γ |- e`.
    pub assumed: Option<NewVariable>,
    /// Whether messages write `∀ → ×`.
    pub unicode: bool,
}

/// A program that can be checked again and again. When it is dropped, the types are as they were.
/// The fields that it shares with [`Inferred`] are described there.
#[allow(missing_docs, reason = "see `Inferred`")]
pub struct Program<'a> {
    pub tree: &'a mut Tree,
    pub env: &'a mut Environment,
    pub scope: &'a Scope,
    pub groups: &'a [Group],
    pub sound: &'a [Option<usize>],
    pub unicode: bool,
    assumed: Option<NewVariable>,
    /// The schemes that the real run found.
    pub inferred: &'a Context,
    /// The schemes of the present trial.
    pub context: Context,
    /// What may still be spent.
    pub budget: Budget,
    /// The top-level schemes that the present trial has replaced, oldest first.
    replaced: Vec<(BinderId, Scheme)>,
    mark: Mark,
    allowance: Allowance,
}

/// A top-level group, with the number of its expressions and patterns: the cost of checking it.
#[derive(Clone, Copy)]
pub struct SizedGroup<'a> {
    /// The group.
    pub group: &'a Group,
    /// Its number of parts.
    pub size: usize,
}

impl<'a> SizedGroup<'a> {
    /// Measures a group, counting no further than `most`.
    pub fn within(tree: &Tree, group: &'a Group, most: usize) -> SizedGroup<'a> {
        let roots = group.members.iter().flat_map(|&member| tree.bindings[member].parts());
        SizedGroup { group, size: tree.descendants(roots).take(most).count() }
    }
}

/// The work that may still be done on one input, counted in expressions that are checked again.
pub struct Budget {
    /// What is left for the present task.
    pub work_left: usize,
    /// What is left for tasks that a report could do without, such as looking for repairs. They
    /// have their own share so that they cannot starve the search for a later mistake.
    pub spare_work_left: usize,
}

impl Budget {
    /// Spends some work. If there is not enough, it says no and spends nothing.
    pub fn afford(&mut self, work: usize) -> bool {
        let Some(left) = self.work_left.checked_sub(work) else { return false };
        self.work_left = left;
        true
    }

    /// Whether the work has run out.
    pub fn is_spent(&self) -> bool {
        self.work_left == 0
    }
}

impl<'a> Program<'a> {
    /// Gets a program ready for trials.
    pub fn new(inferred: Inferred<'a>) -> Program<'a> {
        let Inferred { tree, env, scope, context, groups, sound, assumed, unicode } = inferred;
        // If inference was cut short, every trial would be too.
        let share = usize::from(!env.store.is_exhausted());
        Program {
            inferred: context,
            context: context.extended(tree),
            budget: Budget {
                work_left: share * limits::BLAME_WORK,
                spare_work_left: share * limits::SPARE_BLAME_WORK,
            },
            replaced: Vec::new(),
            mark: env.mark(),
            allowance: env.store.allowance,
            tree,
            env,
            scope,
            groups,
            sound,
            assumed,
            unicode,
        }
    }

    /// Forgets the types of the last trial, and starts another.
    pub fn start_trial(&mut self) {
        self.env.release(self.mark);
        self.env.store.allow_for(self.tree);
        while let Some((binder, scheme)) = self.replaced.pop() {
            self.context.set(binder, scheme);
        }
    }

    /// Lets a top-level variable have every type in all later trials.
    pub fn forget(&mut self, binder: BinderId) {
        self.start_trial();
        self.context.forget(binder);
    }

    /// Checks some groups as part of the present trial, and charges the budget for it.
    pub fn check(&mut self, groups: &[SizedGroup], observer: &mut dyn Observer) -> Vec<Failure> {
        let Program { tree, env, scope, context, assumed, budget, replaced, .. } = self;
        let members = groups.iter().flat_map(|it| &it.group.members);
        let binders = members.flat_map(|&member| tree.bindings[member].binders());
        replaced.extend(binders.map(|&binder| (binder, context.get(binder))));

        let visits_before = env.store.allowance.visits_left;
        let mut engine = Engine::new(tree, scope, env, context, observer);
        if let Some(free) = *assumed {
            engine.assume_context(free, None);
        }
        for SizedGroup { group, size } in groups {
            budget.work_left = budget.work_left.saturating_sub(*size);
            // A binding may have become recursive, by losing its signature or by a repair.
            let needs_itself = |member: &BindingId| {
                tree.bindings[*member].uses.contains(member) && !is_declared(tree, *member)
            };
            let is_recursive = group.is_recursive || group.members.iter().any(needs_itself);
            engine.group(&group.members, is_recursive);
        }
        let failures = engine.problems.into_iter().filter_map(|problem| match problem {
            Problem::Failure(failure) => Some(failure),
            _ => None,
        });
        let failures = failures.collect();

        // Large types make a run slow, however few its expressions are.
        let visits = if env.store.is_exhausted() {
            usize::MAX
        } else {
            visits_before - env.store.allowance.visits_left
        };
        budget.work_left = budget.work_left.saturating_sub(visits / VISITS_PER_PART);
        failures
    }
}

impl Drop for Program<'_> {
    fn drop(&mut self) {
        self.env.release(self.mark);
        self.env.store.allowance = self.allowance;
    }
}

/// Something to put into the tree for a trial.
#[derive(Clone)]
pub enum Replacement {
    /// Another expression.
    Expr(ExprId, Expr),
    /// Another pattern.
    Pattern(PatternId, Pattern),
    /// Another written type.
    Type(TypeExprId, TypeExpr),
    /// Another signature for a variable, or none.
    Signature(BinderId, Option<TypeExprId>),
    /// Other clauses for a binding.
    Clauses(BindingId, Vec<Clause>),
    /// Another list of the bindings that a binding uses.
    Uses(BindingId, Vec<BindingId>),
    /// Several replacements, of different things.
    Several(Vec<Replacement>),
}

impl Replacement {
    /// Changes places with what the tree has, so doing it a second time undoes it.
    pub fn swap(&mut self, tree: &mut Tree) {
        match self {
            Replacement::Expr(place, kind) => swap(&mut tree.exprs[*place].kind, kind),
            Replacement::Pattern(place, kind) => swap(&mut tree.patterns[*place].kind, kind),
            Replacement::Type(place, kind) => swap(&mut tree.types[*place].kind, kind),
            Replacement::Signature(binder, new) => swap(&mut tree.binders[*binder].signature, new),
            Replacement::Clauses(binding, new) => swap(&mut tree.bindings[*binding].clauses, new),
            Replacement::Uses(binding, new) => swap(&mut tree.bindings[*binding].uses, new),
            Replacement::Several(all) => {
                for replacement in all {
                    replacement.swap(tree);
                }
            }
        }
    }
}
