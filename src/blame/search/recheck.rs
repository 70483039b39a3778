//! Experiments: change one part of the tree, run the real checker again, and put the part back.

use rustc_hash::FxHashSet;

use super::roles::Parents;
use super::suspects::Suspect;
use crate::limits;
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::Variables;
use crate::types::environment::{Environment, Mark, Scope};
use crate::types::infer::{Context, Engine, Failure, Observer, Problem};
use crate::types::scheme::Scheme;
use crate::types::store::Allowance;

/// Earlier definitions are suspects too, up to this many parts in all.
const EARLIER_PARTS: usize = 1500;
/// Visits to type nodes that take about as long as checking one expression.
const VISITS_PER_PART: usize = 32;
/// Blame is not tried unless the budget allows this many runs.
const LEAST_RUNS: usize = 20;

/// What blame may still spend on one input, and what it has already changed.
pub struct Budget {
    work_left: usize,
    /// Top-level bindings that have had a slip cut out.
    mended: FxHashSet<BindingId>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget { work_left: limits::BLAME_WORK, mended: FxHashSet::default() }
    }
}

impl Budget {
    /// Spends some work. Says no, and spends nothing, if there is not enough.
    pub fn afford(&mut self, work: usize) -> bool {
        self.work_left.checked_sub(work).map(|left| self.work_left = left).is_some()
    }
}

/// A top-level group that failed to check, with all that checking it takes.
pub struct Input<'a> {
    /// The program. Blame leaves holes in it.
    pub tree: &'a mut Tree,
    /// The types.
    pub env: &'a mut Environment,
    /// The names from outside the tree.
    pub scope: &'a Scope,
    /// The schemes found so far.
    pub context: &'a mut Context,
    /// The groups checked so far, the failed one last.
    pub groups: &'a [Group],
    /// For each top-level binding checked so far and found sound, its place in `groups`.
    pub sound: &'a [Option<usize>],
    /// What the free variables of assumptions mean, if the tree is `Γ |- e`.
    pub assumed: Option<Variables>,
    /// What may be spent.
    pub budget: &'a mut Budget,
    /// Whether to write `∀ → ×`.
    pub unicode: bool,
}

/// How much of a part to take away.
#[derive(Clone, Copy, PartialEq)]
pub enum Cut {
    /// All of it.
    Whole,
    /// Only its type: what is inside is still checked.
    Result,
    /// Its own rule: its children are still checked, but not against one another.
    Rule,
}

/// What to put in the place of a part.
#[derive(Clone)]
pub enum Replacement {
    /// For an expression.
    Expr(ExprId, Expr),
    /// For a pattern.
    Pattern(PatternId, Pattern),
}

/// A case under experiment. When it is dropped, the types are as they were.
pub struct Rechecker<'a> {
    /// What failed.
    pub input: Input<'a>,
    /// The parent of every part in `region`.
    pub parents: Parents,
    /// The failed group, after the earlier ones that may be at fault, each with its number of parts.
    pub region: Vec<(&'a Group, usize)>,
    saved: Vec<(BinderId, Scheme)>,
    mark: Mark,
    allowance: Allowance,
}

impl<'a> Rechecker<'a> {
    /// Finds the region that could hold the slip.
    pub fn new(input: Input<'a>) -> Rechecker<'a> {
        let (tree, groups) = (&*input.tree, input.groups);
        let mut parents = Parents::default();
        let mut chosen = vec![(groups.len() - 1, parents.add(tree, &groups[groups.len() - 1].members))];
        let (mut next, mut earlier_parts) = (0, 0);
        while next < chosen.len() && input.budget.work_left >= LEAST_RUNS * chosen[0].1 {
            let used = groups[chosen[next].0].members.iter().flat_map(|&member| &tree.bindings[member].uses);
            // A definition with a signature has kept its promise, so the fault is its user's.
            for index in used.filter(|&&used| !is_declared(tree, used)).filter_map(|used| input.sound[used.index()]) {
                if earlier_parts < EARLIER_PARTS && chosen.iter().all(|(other, _)| *other != index) {
                    let roots = groups[index].members.iter().flat_map(|&member| tree.bindings[member].parts());
                    let size = tree.descendants(roots).take(EARLIER_PARTS).count();
                    earlier_parts += size;
                    if earlier_parts < EARLIER_PARTS {
                        chosen.push((index, parents.add(tree, &groups[index].members)));
                    }
                }
            }
            next += 1;
        }
        chosen.sort();
        let region: Vec<_> = chosen.into_iter().map(|(index, size)| (&groups[index], size)).collect();
        let binders =
            region.iter().flat_map(|(group, _)| &group.members).flat_map(|&member| tree.bindings[member].binders());
        let saved = binders.map(|&binder| (binder, input.context.get(binder))).collect();
        Rechecker { mark: input.env.mark(), allowance: input.env.store.allowance, input, parents, region, saved }
    }

    /// The program.
    pub fn tree(&self) -> &Tree {
        self.input.tree
    }

    /// Whether the budget allows a worthwhile number of runs.
    pub fn can_experiment(&self) -> bool {
        self.input.budget.work_left >= LEAST_RUNS * self.region[self.region.len() - 1].1
    }

    /// Whether the budget has run out.
    pub fn is_spent(&self) -> bool {
        self.input.budget.work_left == 0
    }

    /// The group that failed.
    pub fn failed_group(&self) -> &'a Group {
        self.region[self.region.len() - 1].0
    }

    /// Whether a part is in the group that failed.
    pub fn is_in_failed_group(&self, part: Part) -> bool {
        self.failed_group().members.contains(&self.parents.top_of(part))
    }

    fn reset(&mut self) {
        self.input.env.release(self.mark);
        self.input.env.store.allowance = self.allowance;
        self.saved.iter().for_each(|&(binder, scheme)| self.input.context.set(binder, scheme));
    }

    /// Checks whatever a change at `changed` can affect. The types that it makes last until the next run.
    pub fn run(&mut self, changed: Option<Part>, observer: &mut impl Observer) -> Vec<Failure> {
        self.reset();
        let Input { tree, env, scope, context, assumed, budget, .. } = &mut self.input;
        let changed = changed.map(|part| self.parents.top_of(part));
        let is_affected = |member: &BindingId| Some(*member) == changed || budget.mended.contains(member);
        let first = self.region.iter().position(|(group, _)| group.members.iter().any(is_affected));
        env.store.allow_for(tree);
        let visits_before = env.store.allowance.visits_left;
        let mut engine = Engine::new(tree, scope, env, context, observer);
        if let Some(free) = *assumed {
            engine.assume_context(free, None);
        }
        for (group, size) in &self.region[first.unwrap_or(self.region.len() - 1)..] {
            budget.work_left = budget.work_left.saturating_sub(*size);
            // A binding whose signature has been taken away may have become recursive.
            let needs_itself =
                |member: &BindingId| tree.bindings[*member].uses.contains(member) && !is_declared(tree, *member);
            engine.group(&group.members, group.is_recursive || group.members.iter().any(needs_itself));
        }
        let failure = |problem| if let Problem::Failure(failure) = problem { Some(failure) } else { None };
        let failures = engine.problems.into_iter().filter_map(failure).collect();
        // Large types make a run dear however few its expressions are.
        let visits =
            if env.store.is_exhausted() { usize::MAX } else { visits_before - env.store.allowance.visits_left };
        budget.work_left = budget.work_left.saturating_sub(visits / VISITS_PER_PART);
        failures
    }

    /// Adds an expression for a replacement to use, as if it stood where `place` does.
    pub fn add(&mut self, kind: Expr, place: ExprId) -> ExprId {
        let span = self.input.tree.exprs[place].span;
        self.input.tree.exprs.add(Node::new(kind, span))
    }

    /// Swaps a replacement with what is in its place. Doing it twice changes nothing.
    fn swap(&mut self, replacement: &mut Replacement) {
        match replacement {
            Replacement::Expr(place, kind) => std::mem::swap(&mut self.input.tree.exprs[*place].kind, kind),
            Replacement::Pattern(place, kind) => std::mem::swap(&mut self.input.tree.patterns[*place].kind, kind),
        }
    }

    /// Does something while a replacement is in place.
    pub fn with<T>(&mut self, mut replacement: Replacement, experiment: impl FnOnce(&mut Self) -> T) -> T {
        self.swap(&mut replacement);
        let result = experiment(self);
        self.swap(&mut replacement);
        result
    }

    /// What makes a cut, and the copy of the part that `Cut::Result` keeps inside it.
    /// `_ e` has any type, whatever `e` is, so no cut needs help from the checker.
    pub fn cut(&mut self, part: Part, cut: Cut) -> (Replacement, Part) {
        let tree = &mut *self.input.tree;
        match part {
            Part::Pattern(pattern) => {
                let copy = tree.patterns.add(tree.patterns[pattern].clone());
                let kept = match cut {
                    Cut::Result => vec![copy],
                    Cut::Rule => tree.patterns[pattern].kind.children().to_vec(),
                    Cut::Whole => {
                        let span = tree.patterns[pattern].span;
                        let variables = tree.binders_in(&[pattern]).into_iter().map(Pattern::Var);
                        variables.map(|variable| tree.patterns.add(Node::new(variable, span))).collect()
                    }
                };
                let own = match tree.patterns[pattern].kind {
                    Pattern::As(binder, _) if cut == Cut::Rule => {
                        Some(tree.patterns.add(Node::new(Pattern::Var(binder), tree.patterns[pattern].span)))
                    }
                    _ => None,
                };
                (
                    Replacement::Pattern(pattern, Pattern::Anything(kept.into_iter().chain(own).collect())),
                    Part::Pattern(copy),
                )
            }
            Part::Expr(expr) if cut == Cut::Whole => (Replacement::Expr(expr, Expr::Anything), part),
            Part::Expr(expr) => {
                let copy = tree.exprs.add(tree.exprs[expr].clone());
                let binds_nothing = !matches!(
                    tree.exprs[expr].kind,
                    Expr::Lambda(_)
                        | Expr::Recfun(_)
                        | Expr::Let(..)
                        | Expr::LetRec(..)
                        | Expr::Where(..)
                        | Expr::Case(..)
                        | Expr::Comprehension(..)
                );
                let kept = match cut {
                    Cut::Rule if binds_nothing => tree.children(part).into_iter().filter_map(Part::as_expr).collect(),
                    _ => vec![copy],
                };
                (Replacement::Expr(expr, Expr::Apply(self.add(Expr::Anything, expr), kept)), Part::Expr(copy))
            }
        }
    }

    /// Takes a reported slip out of the tree, keeping as much round it as it can.
    pub fn cut_for_good(&mut self, slip: &Suspect) {
        let (mut replacement, copy) = self.cut(slip.part, slip.least_cut);
        self.swap(&mut replacement);
        let top = self.parents.top_of(slip.part);
        self.parents.add_below(self.input.tree, slip.part, top);
        self.parents.mark_reported([slip.part, copy]);
        self.input.budget.mended.insert(top);
    }
}

impl Drop for Rechecker<'_> {
    fn drop(&mut self) {
        self.reset();
    }
}
