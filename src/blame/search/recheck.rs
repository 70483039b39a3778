//! Experiments on one ill-typed group of definitions, together with those that it relies on.

use rustc_hash::FxHashSet;

use super::cuts::{self, Cut};
use super::probe::Probe;
use super::roles::Parents;
use crate::blame::trial::{Program, Replacement, SizedGroup};
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::infer::Failure;

/// Earlier definitions are suspects too, up to this many parts in all.
const EARLIER_PARTS: usize = 1500;
/// The users of a definition are checked too, up to this many parts in all.
const USER_PARTS: usize = 600;
/// Blame is not tried unless the budget allows this many runs.
const LEAST_RUNS: usize = 20;

/// Checks the *region* of a failed group again and again. The region is where the mistake could
/// be: that group, and the well-typed definitions with no signature that it relies on.
pub struct Rechecker<'a> {
    /// The whole program.
    pub program: Program<'a>,
    /// The index of the group that failed.
    pub failed: usize,
    /// The parent and the role of every part of the region.
    pub parents: Parents,
    /// The groups of the region, in the order of checking. The failed one is last.
    region: Vec<SizedGroup<'a>>,
    /// The top-level bindings whose types may differ from those of the real run, because a
    /// reported mistake has been cut out of them.
    changed: FxHashSet<BindingId>,
    /// The top-level bindings that have parts cut out for the moment.
    sliced: Vec<BindingId>,
}

impl<'a> Rechecker<'a> {
    /// A rechecker with no region yet.
    pub fn new(program: Program<'a>) -> Rechecker<'a> {
        Rechecker {
            program,
            failed: 0,
            parents: Parents::default(),
            region: Vec::new(),
            changed: FxHashSet::default(),
            sliced: Vec::new(),
        }
    }

    /// Turns to a failed group, and finds its region.
    pub fn turn_to(&mut self, failed: usize) {
        let Program { tree, groups, sound, budget, .. } = &self.program;
        let mut parents = Parents::default();
        let own_size = parents.add(tree, &groups[failed].members);
        let mut chosen = vec![(failed, own_size)];
        let mut earlier_parts = 0;
        let mut next = 0;
        while next < chosen.len() && budget.work_left >= LEAST_RUNS * own_size {
            let members = &groups[chosen[next].0].members;
            let used = members.iter().flat_map(|&member| &tree.bindings[member].uses);
            // A definition that meets its signature has kept its promise, so it is no suspect.
            let unsigned = used.filter(|&&used| !is_declared(tree, used));
            for index in unsigned.filter_map(|used| sound[used.index()]) {
                if earlier_parts < EARLIER_PARTS && chosen.iter().all(|it| it.0 != index) {
                    earlier_parts += SizedGroup::within(tree, &groups[index], EARLIER_PARTS).size;
                    if earlier_parts < EARLIER_PARTS {
                        chosen.push((index, parents.add(tree, &groups[index].members)));
                    }
                }
            }
            next += 1;
        }
        chosen.sort();
        let groups = *groups;
        let sized = |(index, size)| SizedGroup { group: &groups[index], size };
        self.region = chosen.into_iter().map(sized).collect();
        self.parents = parents;
        self.failed = failed;
    }

    /// The program's tree.
    pub fn tree(&self) -> &Tree {
        self.program.tree
    }

    /// The top-level bindings of the region.
    pub fn members(&self) -> impl Iterator<Item = BindingId> {
        self.region.iter().flat_map(|it| &it.group.members).copied()
    }

    /// The outermost parts of those bindings.
    pub fn roots(&self) -> Vec<Part> {
        self.members().flat_map(|member| self.tree().bindings[member].parts()).collect()
    }

    /// Every part of the region.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.tree().descendants(self.roots())
    }

    /// Whether the budget allows a worthwhile number of runs.
    pub fn can_experiment(&self) -> bool {
        self.can_afford_runs(LEAST_RUNS)
    }

    /// Whether the budget allows this many runs of the failed group.
    pub fn can_afford_runs(&self, runs: usize) -> bool {
        self.program.budget.work_left >= runs * self.region.last().map_or(0, |it| it.size)
    }

    /// Whether the budget has run out.
    pub fn is_spent(&self) -> bool {
        self.program.budget.is_spent()
    }

    /// The group that failed.
    pub fn failed_group(&self) -> &'a Group {
        &self.program.groups[self.failed]
    }

    /// Whether a part of the region is in the group that failed.
    pub fn is_in_failed_group(&self, part: Part) -> bool {
        self.failed_group().members.contains(&self.parents.top_of(part))
    }

    /// Starts a trial, and checks whatever a change at `changed` can affect.
    /// The types that it makes last until the next trial.
    pub fn run(&mut self, changed: Option<Part>, probe: &mut Probe) -> Vec<Failure> {
        let changed = changed.map(|part| self.parents.top_of(part));
        let is_affected = |member: &BindingId| {
            probe.traces()
                || Some(*member) == changed
                || self.changed.contains(member)
                || self.sliced.contains(member)
        };
        let first = self.region.iter().position(|it| it.group.members.iter().any(is_affected));
        self.program.start_trial();
        self.program.check(&self.region[first.unwrap_or(self.region.len() - 1)..], probe)
    }

    /// The failures of the region as it stands.
    pub fn failures(&mut self) -> Vec<Failure> {
        self.run(None, &mut Probe::default())
    }

    /// The other groups that use some top-level bindings, directly or through definitions that
    /// have no signature. They are in the order of checking, and are as many as are cheap to check.
    pub fn users_of(&mut self, bindings: &[BindingId]) -> Vec<SizedGroup<'a>> {
        if !self.program.budget.afford(self.program.groups.len() / 4) {
            return Vec::new();
        }
        let tree = self.tree();
        let mut reached: FxHashSet<BindingId> = bindings.iter().copied().collect();
        let mut users = Vec::new();
        let mut parts = 0;
        for group in self.program.groups {
            let mut used = group.members.iter().flat_map(|&member| &tree.bindings[member].uses);
            if reached.contains(&group.members[0]) || !used.any(|it| reached.contains(it)) {
                continue;
            }
            let user = SizedGroup::within(tree, group, USER_PARTS);
            parts += user.size;
            if parts >= USER_PARTS {
                break;
            }
            users.push(user);
            reached.extend(group.members.iter().filter(|&&member| !is_declared(tree, member)));
        }
        users
    }

    /// Does something that a report could do without, on a percentage of the spare work.
    pub fn on_spare_work<T>(&mut self, percent: usize, search: impl FnOnce(&mut Self) -> T) -> T {
        let share = self.program.budget.spare_work_left * percent / 100;
        let main_work = std::mem::replace(&mut self.program.budget.work_left, share);
        let found = search(self);
        let unspent = std::mem::replace(&mut self.program.budget.work_left, main_work);
        self.program.budget.spare_work_left -= share - unspent;
        found
    }

    /// Does something while a replacement is in the tree.
    pub fn with<T>(
        &mut self,
        replacement: &mut Replacement,
        experiment: impl FnOnce(&mut Self) -> T,
    ) -> T {
        replacement.swap(self.program.tree);
        let result = experiment(self);
        replacement.swap(self.program.tree);
        result
    }

    /// Does something while some parts are cut out whole.
    pub fn without<T>(&mut self, parts: &[Part], experiment: impl FnOnce(&mut Self) -> T) -> T {
        let mut cuts: Vec<_> =
            parts.iter().map(|&part| cuts::cut(self.program.tree, part, Cut::Whole).0).collect();
        let already_sliced = self.sliced.len();
        self.sliced.extend(parts.iter().map(|&part| self.parents.top_of(part)));
        for cut in &mut cuts {
            cut.swap(self.program.tree);
        }
        let result = experiment(self);
        for cut in cuts.iter_mut().rev() {
            cut.swap(self.program.tree);
        }
        self.sliced.truncate(already_sliced);
        result
    }

    /// Takes a reported mistake out of the tree.
    pub fn cut_for_good(&mut self, mistake: Part, cut: Cut) {
        let (mut replacement, copy) = cuts::cut(self.program.tree, mistake, cut);
        replacement.swap(self.program.tree);
        let top = self.parents.top_of(mistake);
        self.parents.add_below(self.program.tree, mistake, top);
        self.parents.mark_reported([mistake, copy]);
        self.changed.insert(top);
    }
}
