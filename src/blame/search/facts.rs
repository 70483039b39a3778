//! What the model may know of a suspect. Nothing here depends on how a variable is spelled.

use rustc_hash::FxHashMap;

use super::cuts::{Cut, as_call, binder_of};
use super::kinds::{PartKind, RoleKind, Sort};
use super::recheck::Rechecker;
use super::roles::Role;
use super::suspects::{Baseline, Suspect};
use crate::blame::model::{Facts, facts, words};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::unify::Clash;
use SuspectFact::*;

/// Parts are counted no further than this.
const LARGE: usize = 40;

facts! {
    /// The facts of a suspect. A *leaf* is a suspect with no suspect directly inside it.
    /// A suspect is *whole* if it is one of the whole program, and not only of a slice.
    pub enum SuspectFact {
        // What it is, and what stands round it and inside it.
        Kind: PartKind,
        Place: RoleKind,
        Size,
        IsOneLine,
        ParentKind: PartKind,
        ParentPlace: RoleKind,
        ParentSize,
        FirstArgumentKind: PartKind,
        LastArgumentKind: PartKind,
        /// For a call: its arguments, less the parameters of its function.
        SurplusArguments,
        /// The same for the call that the suspect is the function or an argument of.
        SurplusArgumentsOfCall,
        /// For a variable: how often it is used.
        Uses,
        /// How many of those uses are not suspects.
        InnocentUses,

        // What cutting it out does.
        FailuresLeft,
        FailuresRemoved,
        /// How many fewer failures it leaves than the best leaf does.
        BeatsLeaves,
        LeastCut: Cut,

        // The first failure.
        FailureIs: Whereabouts,
        FailureIsInfinite,
        FailureKind: PartKind,
        FailurePlace: RoleKind,

        // Its conflict, if it has one.
        /// Whether the suspect itself has the wrong type, rather than an argument of it.
        ConflictIsOwn,
        ConflictIsInArgument,
        Has: Sort,
        Needs: Sort,
        InnerHas: Sort,
        InnerNeeds: Sort,
        DiffersOnlyInside,
        SurplusArrows,

        // The other suspects.
        SuspectChildren,
        SuspectSiblings,
        /// How many of the suspects round it are well typed inside.
        SoundAncestors,
        LaterSuspects,
        Leaves,
        LeavesInBinding,
        ParentCut: Cut,
        ParentRemovesMore,
        /// How far up the nearest whole suspect is.
        DepthInWholeSuspect,

        // The nearest whole suspect round it.
        AroundKind: PartKind,
        AroundPlace: RoleKind,
        AroundCut: Cut,
        AroundHas: Sort,
        AroundNeeds: Sort,
        AroundWholeChildren,

        // The definition that it is in.
        IsInFailedGroup,
        HasSignature,
        Nesting,
        Parameters,
        UnusedParameters,
        FailureIsInBinding,
    }
}

words! {
    /// Where inference failed, as seen from a suspect.
    pub enum Whereabouts { Here, AtChild, Inside, Around, AtSibling, Later, Earlier, }
}

/// The facts of each suspect. The suspects must be in the order of the text.
pub fn describe(checker: &Rechecker, baseline: &Baseline, suspects: &[Suspect]) -> Vec<Facts> {
    let survey = Survey::new(checker, baseline, suspects);
    let facts = |(index, suspect): (usize, &Suspect)| {
        let mut facts = survey.shape(suspect.part);
        facts.extend(survey.experiments(suspect));
        facts.extend(survey.rivals(index, suspect));
        facts.extend(survey.definition(suspect.part));
        facts
    };
    suspects.iter().enumerate().map(facts).collect()
}

/// How a variable is used in the region.
#[derive(Clone, Copy, Default)]
struct UseCounts {
    all: usize,
    innocent: usize,
}

/// Counts over all the suspects, which the facts of each one draw on.
struct Survey<'a> {
    checker: &'a Rechecker<'a>,
    tree: &'a Tree,
    baseline: &'a Baseline,
    suspects: &'a [Suspect],
    by_part: FxHashMap<Part, &'a Suspect>,
    /// How many children of each part are suspects.
    children: FxHashMap<Option<Part>, usize>,
    uses: FxHashMap<BinderId, UseCounts>,
    /// How many leaves each binding holds.
    leaves: FxHashMap<Option<BindingId>, usize>,
    /// The fewest failures that cutting out a leaf leaves.
    fewest_left: usize,
}

impl<'a> Survey<'a> {
    fn new(checker: &'a Rechecker, baseline: &'a Baseline, suspects: &'a [Suspect]) -> Survey<'a> {
        let tree = checker.tree();
        let parents = &checker.parents;
        let by_part: FxHashMap<_, _> = suspects.iter().map(|it| (it.part, it)).collect();

        let mut children = FxHashMap::default();
        for suspect in suspects {
            *children.entry(parents.of(suspect.part)).or_default() += 1;
        }
        let mut uses: FxHashMap<_, UseCounts> = FxHashMap::default();
        for part in checker.parts() {
            if let Some(binder) = binder_of(tree, part) {
                let counts = uses.entry(binder).or_default();
                counts.all += 1;
                counts.innocent += usize::from(!by_part.contains_key(&part));
            }
        }
        let mut leaves = FxHashMap::default();
        let mut fewest_left = baseline.count;
        for leaf in suspects.iter().filter(|suspect| !children.contains_key(&Some(suspect.part))) {
            *leaves.entry(parents.enclosing_bindings(leaf.part).next()).or_default() += 1;
            fewest_left = fewest_left.min(leaf.failures_left);
        }
        Survey { checker, tree, baseline, suspects, by_part, children, uses, leaves, fewest_left }
    }

    fn kind(&self, part: Part) -> PartKind {
        PartKind::of(self.tree, part)
    }

    fn place(&self, part: Part) -> RoleKind {
        RoleKind::of(self.tree, &self.checker.parents, part)
    }

    fn size(&self, part: Part) -> usize {
        self.tree.descendants([part]).take(LARGE).count()
    }

    /// What a suspect is, and what stands round it and inside it.
    fn shape(&self, part: Part) -> Facts {
        let tree = self.tree;
        let span = tree.span(part);
        let mut facts = vec![
            Kind.is(self.kind(part)),
            Place.is(self.place(part)),
            Size.is(self.size(part)),
            IsOneLine.is(span.end <= tree.source.line_at(span.start).1.end),
        ];
        if let Some(parent) = self.checker.parents.of(part) {
            facts.push(ParentKind.is(self.kind(parent)));
            facts.push(ParentPlace.is(self.place(parent)));
            facts.push(ParentSize.is(self.size(parent)));
        }
        if let Some((function, arguments)) = part.as_expr().and_then(|expr| as_call(tree, expr)) {
            facts.push(FirstArgumentKind.is(self.kind(Part::Expr(arguments[0]))));
            facts.push(LastArgumentKind.is(self.kind(Part::Expr(arguments[arguments.len() - 1]))));
            facts.extend(self.surplus(function, arguments.len()).map(|it| SurplusArguments.is(it)));
        }
        let surplus = match (self.checker.parents.role(part), part) {
            (Role::Argument(function, _, given), _)
            | (Role::Function(given), Part::Expr(function)) => self.surplus(function, given),
            _ => None,
        };
        facts.extend(surplus.map(|surplus| SurplusArgumentsOfCall.is(surplus)));
        if let Some(uses) = binder_of(tree, part).and_then(|binder| self.uses.get(&binder)) {
            facts.extend([Uses.is(uses.all), InnocentUses.is(uses.innocent)]);
        }
        facts
    }

    /// How many more arguments a function is given than its definition has parameters.
    /// For a function from outside the program, the arrows of its type are counted.
    fn surplus(&self, function: ExprId, given: usize) -> Option<i32> {
        let tree = self.tree;
        let env = &self.checker.program.env;
        let scope = self.checker.program.scope;
        let takes = match &tree.exprs[function].kind {
            Expr::Var(_, Some(binder)) => tree.bindings[tree.binders[*binder].binding?].arity(),
            Expr::Var(name, None) => {
                env.store.arity(env.globals[*scope.values.get(name)?].scheme.body)
            }
            Expr::Constructor(name) => {
                env.constructors[*scope.constructors.get(name)?].fields.len()
            }
            _ => return None,
        };
        Some(given as i32 - takes as i32)
    }

    /// What cutting a suspect out does, and where it lies from the place where inference failed.
    fn experiments(&self, suspect: &Suspect) -> Facts {
        let failed = self.baseline.first.equation.place;
        let left = suspect.failures_left as i32;
        let mut facts = vec![
            FailuresLeft.is(left),
            FailuresRemoved.is(self.baseline.count as i32 - left),
            BeatsLeaves.is(self.fewest_left as i32 - left),
            LeastCut.is(suspect.least_cut),
            FailureIs.is(self.whereabouts(suspect.part)),
            FailureIsInfinite.is(matches!(self.baseline.first.clash, Clash::Infinite(..))),
            FailureKind.is(self.kind(failed)),
            FailurePlace.is(self.place(failed)),
        ];
        if let Some(conflict) = suspect.conflict {
            facts.extend([
                ConflictIsOwn.is(conflict.place == suspect.part),
                ConflictIsInArgument.is(conflict.place != suspect.part),
                Has.is(conflict.has),
                Needs.is(conflict.needs),
                DiffersOnlyInside.is(conflict.differs_only_inside),
                SurplusArrows.is(conflict.surplus_arrows),
            ]);
            if let Some([has, needs]) = conflict.inner_sorts {
                facts.extend([InnerHas.is(has), InnerNeeds.is(needs)]);
            }
        }
        facts
    }

    fn whereabouts(&self, part: Part) -> Whereabouts {
        let parents = &self.checker.parents;
        let failed = self.baseline.first.equation.place;
        let (ours, theirs) = (self.tree.span(part), self.tree.span(failed));
        match () {
            _ if part == failed => Whereabouts::Here,
            _ if parents.of(failed) == Some(part) => Whereabouts::AtChild,
            _ if ours.contains(theirs) => Whereabouts::Inside,
            _ if theirs.contains(ours) => Whereabouts::Around,
            _ if parents.of(failed) == parents.of(part) => Whereabouts::AtSibling,
            _ if theirs.start > ours.start => Whereabouts::Later,
            _ => Whereabouts::Earlier,
        }
    }

    /// How a suspect stands among the others.
    fn rivals(&self, index: usize, suspect: &Suspect) -> Facts {
        let parents = &self.checker.parents;
        let part = suspect.part;
        let suspect_children = |part| self.children.get(&part).copied().unwrap_or(0);
        let is_sound_inside =
            |part: &Part| self.by_part.get(part).is_some_and(|it| it.least_cut == Cut::Result);
        let binding = parents.enclosing_bindings(part).next();
        let mut facts = vec![
            SuspectChildren.is(suspect_children(Some(part))),
            SuspectSiblings.is(suspect_children(parents.of(part)) - 1),
            SoundAncestors.is(parents
                .ancestors(part)
                .take(LARGE)
                .take_while(is_sound_inside)
                .count()),
            LaterSuspects.is((self.suspects.len() - 1 - index).min(LARGE)),
            Leaves.is(self.leaves.values().sum::<usize>().min(LARGE)),
            LeavesInBinding.is(self.leaves.get(&binding).copied().unwrap_or(0).min(LARGE)),
        ];
        if let Some(parent) = parents.of(part).and_then(|parent| self.by_part.get(&parent)) {
            facts.push(ParentCut.is(parent.least_cut));
            facts.push(ParentRemovesMore.is(suspect.failures_left > parent.failures_left));
        }

        let is_whole = |part: &Part| self.by_part.get(part).is_some_and(|it| it.is_whole());
        let mut upwards = std::iter::once(part).chain(parents.ancestors(part)).take(LARGE);
        facts.extend(upwards.position(|it| is_whole(&it)).map(|it| DepthInWholeSuspect.is(it)));
        if let Some(around) = parents.ancestors(part).find(is_whole).map(|it| self.by_part[&it]) {
            let whole_children = self.tree.children(around.part).into_iter().filter(is_whole);
            facts.extend([
                AroundKind.is(self.kind(around.part)),
                AroundPlace.is(self.place(around.part)),
                AroundCut.is(around.least_cut),
                AroundWholeChildren.is(whole_children.count()),
            ]);
            if let Some(conflict) = around.conflict {
                facts.extend([AroundHas.is(conflict.has), AroundNeeds.is(conflict.needs)]);
            }
        }
        facts
    }

    /// The definition that a suspect is in.
    fn definition(&self, part: Part) -> Facts {
        let tree = self.tree;
        let parents = &self.checker.parents;
        let top = &tree.bindings[parents.top_of(part)];
        let mut facts = vec![
            IsInFailedGroup.is(self.checker.is_in_failed_group(part)),
            HasSignature.is(top.binders().iter().any(|&it| tree.binders[it].signature.is_some())),
            Nesting.is(parents.enclosing_bindings(part).take(3).count()),
        ];
        if let Some(binding) = parents.enclosing_bindings(part).next() {
            let binding = &tree.bindings[binding];
            let failed = tree.span(self.baseline.first.equation.place);
            let clause = binding.clauses.iter().find(|it| it.span.contains(tree.span(part)));
            let parameters = clause.map_or(Vec::new(), |clause| tree.binders_in(&clause.patterns));
            let unused = parameters.iter().filter(|&&binder| !tree.binders[binder].is_used);
            facts.extend([
                Parameters.is(binding.arity().min(3)),
                UnusedParameters.is(unused.count()),
                FailureIsInBinding.is(binding.span().contains(failed)),
            ]);
        }
        facts
    }
}
