//! Experiments: change one part of the tree, run the real checker again, and put the part back.

use rustc_hash::FxHashSet;

use super::cuts::{self, Cut, Replacement};
use super::probe::Probe;
use super::roles::Parents;
use crate::limits;
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::NewVariable;
use crate::types::budget::Allowance;
use crate::types::environment::{Environment, Mark, Scope};
use crate::types::infer::{Context, Engine, Failure, Problem};
use crate::types::scheme::Scheme;

/// Earlier definitions are suspects too, up to this many parts in all.
const EARLIER_PARTS: usize = 1500;
/// Other definitions that use the suspected ones are checked too, up to this many parts in all.
const USER_PARTS: usize = 300;
/// Visits to type nodes that take about as long as checking one expression.
const VISITS_PER_PART: usize = 32;
/// Blame is not tried unless the budget allows this many runs.
const LEAST_RUNS: usize = 20;

/// What blame may still spend on one input, and what it has already changed.
pub struct Budget {
    work_left: usize,
    /// Slices and repairs have their own allowance, so that they cannot starve the search for a later slip.
    spare_work_left: usize,
    /// Top-level bindings that have had a slip cut out.
    mended: FxHashSet<BindingId>,
    /// What those cuts replaced, oldest first.
    originals: Vec<Replacement>,
}

impl Default for Budget {
    fn default() -> Budget {
        let (work_left, spare_work_left) = (limits::BLAME_WORK, limits::SPARE_BLAME_WORK);
        Budget { work_left, spare_work_left, mended: FxHashSet::default(), originals: Vec::new() }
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
    /// Every top-level group, in the order of checking.
    pub groups: &'a [Group],
    /// The place in `groups` of the one that failed.
    pub failed: usize,
    /// For each top-level binding checked so far and found sound, its place in `groups`.
    pub sound: &'a [Option<usize>],
    /// What the free variables of assumptions mean, if the tree is `Γ |- e`.
    pub assumed: Option<NewVariable>,
    /// What may be spent.
    pub budget: &'a mut Budget,
    /// Whether to write `∀ → ×`.
    pub unicode: bool,
}

/// Checks a failed group again and again. When it is dropped, the types are as they were.
pub struct Rechecker<'a> {
    /// What failed.
    pub input: Input<'a>,
    /// The parent of every part in `region`.
    pub parents: Parents,
    /// The failed group, after the earlier ones that may be at fault, each with its number of parts.
    pub region: Vec<(&'a Group, usize)>,
    /// The top-level bindings that have parts cut out for the moment.
    sliced: Vec<BindingId>,
    saved: Vec<(BinderId, Scheme)>,
    mark: Mark,
    allowance: Allowance,
}

/// How many parts a group has, up to a bound.
fn size_within(tree: &Tree, group: &Group, most: usize) -> usize {
    tree.descendants(group.members.iter().flat_map(|&member| tree.bindings[member].parts()))
        .take(most)
        .count()
}

impl<'a> Rechecker<'a> {
    /// Finds the region that could hold the slip.
    pub fn new(input: Input<'a>) -> Rechecker<'a> {
        let (tree, groups) = (&*input.tree, input.groups);
        let mut parents = Parents::default();
        let mut chosen = vec![(input.failed, parents.add(tree, &groups[input.failed].members))];
        let (mut next, mut earlier_parts) = (0, 0);
        while next < chosen.len() && input.budget.work_left >= LEAST_RUNS * chosen[0].1 {
            let used = groups[chosen[next].0]
                .members
                .iter()
                .flat_map(|&member| &tree.bindings[member].uses);
            // A definition with a signature has kept its promise, so the fault is its user's.
            for index in used
                .filter(|&&used| !is_declared(tree, used))
                .filter_map(|used| input.sound[used.index()])
            {
                if earlier_parts < EARLIER_PARTS && chosen.iter().all(|(other, _)| *other != index)
                {
                    earlier_parts += size_within(tree, &groups[index], EARLIER_PARTS);
                    if earlier_parts < EARLIER_PARTS {
                        chosen.push((index, parents.add(tree, &groups[index].members)));
                    }
                }
            }
            next += 1;
        }
        chosen.sort();
        let region: Vec<_> =
            chosen.into_iter().map(|(index, size)| (&groups[index], size)).collect();
        let (mark, allowance) = (input.env.mark(), input.env.store.allowance);
        let mut checker = Rechecker {
            mark,
            allowance,
            input,
            parents,
            region: region.clone(),
            sliced: Vec::new(),
            saved: Vec::new(),
        };
        checker.save(&region);
        checker
    }

    fn save(&mut self, groups: &[(&Group, usize)]) {
        let members = groups.iter().flat_map(|(group, _)| &group.members);
        let binders = members.flat_map(|&member| self.input.tree.bindings[member].binders());
        self.saved.extend(binders.map(|&binder| (binder, self.input.context.get(binder))));
    }

    /// The program.
    pub fn tree(&self) -> &Tree {
        self.input.tree
    }

    /// The top-level bindings that could hold the slip.
    pub fn members(&self) -> impl Iterator<Item = BindingId> {
        self.region.iter().flat_map(|(group, _)| &group.members).copied()
    }

    /// Every part of them.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.tree()
            .descendants(self.members().flat_map(|member| self.tree().bindings[member].parts()))
    }

    /// Whether the budget allows a worthwhile number of runs.
    pub fn can_experiment(&self) -> bool {
        self.can_afford_runs(LEAST_RUNS)
    }

    /// Whether the budget allows this many runs of the failed group.
    pub fn can_afford_runs(&self, runs: usize) -> bool {
        self.input.budget.work_left >= runs * self.region[self.region.len() - 1].1
    }

    /// Whether the budget has run out.
    pub fn is_spent(&self) -> bool {
        self.input.budget.work_left == 0
    }

    /// The group that failed.
    pub fn failed_group(&self) -> &'a Group {
        &self.input.groups[self.input.failed]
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
    pub fn run(&mut self, changed: Option<Part>, probe: &mut Probe) -> Vec<Failure> {
        self.reset();
        let changed = changed.map(|part| self.parents.top_of(part));
        let mended = &self.input.budget.mended;
        let is_affected = |member: &BindingId| {
            probe.traces()
                || Some(*member) == changed
                || mended.contains(member)
                || self.sliced.contains(member)
        };
        let first = self.region.iter().position(|(group, _)| group.members.iter().any(is_affected));
        self.input.env.store.allow_for(self.input.tree);
        self.input.check(&self.region[first.unwrap_or(self.region.len() - 1)..], probe)
    }

    /// The failures of the program as it stands.
    pub fn failures(&mut self) -> Vec<Failure> {
        self.run(None, &mut Probe::default())
    }

    /// The groups outside the region whose types depend on it, for [`Input::check`] to check after a run.
    pub fn users(&mut self) -> Vec<(&'a Group, usize)> {
        if !self.input.budget.afford(self.input.groups.len() / 4) {
            return Vec::new();
        }
        let (tree, input) = (self.tree(), &self.input);
        let region: FxHashSet<BindingId> = self.members().collect();
        let is_user = |member: &BindingId| {
            let mut used = tree.bindings[*member].uses.iter();
            !region.contains(member)
                && used.any(|used| region.contains(used) && !is_declared(tree, *used))
        };
        let is_usable = |index: usize, group: &Group| {
            index > input.failed || input.sound[group.members[0].index()].is_some()
        };
        let groups =
            input.groups.iter().enumerate().filter(|(index, group)| is_usable(*index, group));
        let users = groups.filter(|(_, group)| group.members.iter().any(is_user));
        let mut parts = 0;
        let users: Vec<_> = users
            .map(|(_, group)| (group, size_within(tree, group, USER_PARTS)))
            .take_while(|(_, size)| {
                parts += size;
                parts < USER_PARTS
            })
            .collect();
        self.save(&users);
        users
    }

    /// Does something that blame could do without, on a percentage of what is left for such things.
    pub fn on_spare_work<T>(&mut self, percent: usize, search: impl FnOnce(&mut Self) -> T) -> T {
        let share = self.input.budget.spare_work_left * percent / 100;
        let work_left = std::mem::replace(&mut self.input.budget.work_left, share);
        let found = search(self);
        self.input.budget.spare_work_left -=
            share - std::mem::replace(&mut self.input.budget.work_left, work_left);
        found
    }

    /// Does something while a replacement is in place.
    pub fn with<T>(
        &mut self,
        replacement: &mut Replacement,
        experiment: impl FnOnce(&mut Self) -> T,
    ) -> T {
        replacement.swap(self.input.tree);
        let result = experiment(self);
        replacement.swap(self.input.tree);
        result
    }

    /// Does something while some parts are cut out whole.
    pub fn without<T>(&mut self, parts: &[Part], experiment: impl FnOnce(&mut Self) -> T) -> T {
        let mut cuts: Vec<_> =
            parts.iter().map(|&part| cuts::cut(self.input.tree, part, Cut::Whole).0).collect();
        let sliced = self.sliced.len();
        self.sliced.extend(parts.iter().map(|&part| self.parents.top_of(part)));
        cuts.iter_mut().for_each(|cut| cut.swap(self.input.tree));
        let result = experiment(self);
        cuts.iter_mut().rev().for_each(|cut| cut.swap(self.input.tree));
        self.sliced.truncate(sliced);
        result
    }

    /// Looks at the tree with every reported slip back in its place.
    pub fn uncut<T>(&mut self, look: impl FnOnce(&Tree) -> T) -> T {
        let Input { tree, budget, .. } = &mut self.input;
        budget.originals.iter_mut().rev().for_each(|original| original.swap(tree));
        let seen = look(tree);
        budget.originals.iter_mut().for_each(|original| original.swap(tree));
        seen
    }

    /// Takes a reported slip out of the tree.
    pub fn cut_for_good(&mut self, slip: Part, cut: Cut) {
        let (mut replacement, copy) = cuts::cut(self.input.tree, slip, cut);
        replacement.swap(self.input.tree);
        let top = self.parents.top_of(slip);
        self.parents.add_below(self.input.tree, slip, top);
        self.parents.mark_reported([slip, copy]);
        self.input.budget.mended.insert(top);
        self.input.budget.originals.push(replacement);
    }
}

impl Input<'_> {
    /// Checks some groups, each given with its number of parts, and charges the budget for it.
    pub fn check(&mut self, groups: &[(&Group, usize)], probe: &mut Probe) -> Vec<Failure> {
        let Input { tree, env, scope, context, assumed, budget, .. } = self;
        let visits_before = env.store.allowance.visits_left;
        let mut engine = Engine::new(tree, scope, env, context, probe);
        if let Some(free) = *assumed {
            engine.assume_context(free, None);
        }
        for (group, size) in groups {
            budget.work_left = budget.work_left.saturating_sub(*size);
            // A binding may have become recursive, by losing its signature or by a repair.
            let needs_itself = |member: &BindingId| {
                tree.bindings[*member].uses.contains(member) && !is_declared(tree, *member)
            };
            engine.group(
                &group.members,
                group.is_recursive || group.members.iter().any(needs_itself),
            );
        }
        let failure =
            |problem| if let Problem::Failure(failure) = problem { Some(failure) } else { None };
        let failures = engine.problems.into_iter().filter_map(failure).collect();
        // Large types make a run dear however few its expressions are.
        let visits = if env.store.is_exhausted() {
            usize::MAX
        } else {
            visits_before - env.store.allowance.visits_left
        };
        budget.work_left = budget.work_left.saturating_sub(visits / VISITS_PER_PART);
        failures
    }
}

impl Drop for Rechecker<'_> {
    fn drop(&mut self) {
        self.reset();
    }
}
