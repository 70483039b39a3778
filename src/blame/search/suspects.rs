//! Finds the parts whose removal removes the first failure, and experiments further on each.

use rustc_hash::FxHashSet;

use super::conflict::{Conflict, Inquiry};
use super::cuts::{self, Cut};
use super::kinds::Sort;
use super::probe::Probe;
use super::recheck::Rechecker;
use super::roles::Role;
use crate::blame::model::Facts;
use crate::source::Span;
use crate::syntax::tree::{Expr, Tree};
use crate::syntax::walk::Part;
use crate::types::infer::Failure;
use crate::types::store::Store;
use crate::types::unify::Clash;

/// A part that could be the mistake.
pub struct Suspect {
    /// The part.
    pub part: Part,
    /// How many failures are left without it.
    pub failures_left: usize,
    /// The least that must be taken from it to leave so few.
    pub least_cut: Cut,
    /// The clash that a report on it would describe. Without one it cannot be blamed.
    pub conflict: Option<Outline>,
    /// If it is a suspect only of a slice: the parts that are cut out to make that slice.
    pub slice_cuts: Vec<Part>,
    /// What is known of it.
    pub facts: Facts,
    /// How likely it is to be the mistake.
    pub chance: f32,
}

/// What is kept of a conflict once its types are gone.
#[derive(Clone, Copy)]
pub struct Outline {
    /// The part with the wrong type.
    pub place: Part,
    /// What sort of type that part has.
    pub has: Sort,
    /// What sort of type is needed there.
    pub needs: Sort,
    /// The same two at the spot where the types differ, unless the occurs check failed.
    pub inner_sorts: Option<[Sort; 2]>,
    /// Whether the two types have one outermost constructor, as `[Int]` and `[Bool]` do.
    pub differs_only_inside: bool,
    /// How many more arguments its type takes than the needed type does.
    pub surplus_arrows: i32,
}

impl Outline {
    fn of(store: &Store, Conflict { place, found, needed, clash, .. }: Conflict) -> Outline {
        let inner =
            if let Clash::Different(needed, found) = clash { Some([found, needed]) } else { None };
        Outline {
            place,
            has: Sort::of(store, found),
            needs: Sort::of(store, needed),
            inner_sorts: inner.map(|types| types.map(|type_| Sort::of(store, type_))),
            differs_only_inside: store.head(found).is_some()
                && store.head(found) == store.head(needed),
            surplus_arrows: store.arity(found) as i32 - store.arity(needed) as i32,
        }
    }
}

impl Suspect {
    /// Whether it is a suspect of the whole program, and not only of a slice.
    pub fn is_whole(&self) -> bool {
        self.slice_cuts.is_empty()
    }

    /// Whether it has an `if`, a `case` or guards inside, and so may hold several results.
    pub fn has_branches(&self, tree: &Tree) -> bool {
        let mut inside = tree.descendants([self.part]).filter_map(Part::as_expr);
        inside.any(|expr| {
            matches!(tree.exprs[expr].kind, Expr::If(..) | Expr::Case(..) | Expr::Guards(_))
        })
    }
}

/// The failures before any experiment.
pub struct Baseline {
    /// The first of them.
    pub first: Failure,
    /// How many there are.
    pub count: usize,
    later_places: FxHashSet<Span>,
}

impl Baseline {
    /// The failures of the program as it stands, if it has any.
    pub fn of(checker: &mut Rechecker) -> Option<Baseline> {
        let failures = checker.failures();
        let (&first, later) = failures.split_first()?;
        let later_places =
            later.iter().map(|failure| checker.tree().span(failure.equation.place)).collect();
        Some(Baseline { first, count: failures.len(), later_places })
    }

    /// Whether these failures are fewer, and lack the first.
    fn is_improved_by(&self, failures: &[Failure]) -> bool {
        failures.len() < self.count
            && failures.iter().all(|failure| failure.equation.place != self.first.equation.place)
    }

    /// Whether these failures are fewer, and are all among the later ones. They are compared by
    /// their spans, because a repair makes new nodes even for the text that it keeps.
    pub fn is_mended_by(&self, tree: &Tree, failures: &[Failure]) -> bool {
        self.is_improved_by(failures)
            && failures
                .iter()
                .all(|failure| self.later_places.contains(&tree.span(failure.equation.place)))
    }
}

/// The suspects of the first failure, parents first. `None` if the budget ran out.
pub fn find(checker: &mut Rechecker, baseline: &Baseline) -> Option<Vec<Suspect>> {
    let found = search(checker, baseline)?;
    found.into_iter().map(|(part, left)| examine(checker, baseline, part, left)).collect()
}

/// Whether cutting a part could change anything. An operator is cut with its operation.
pub(super) fn can_be_cut(checker: &Rechecker, part: Part) -> bool {
    match part {
        Part::Pattern(pattern) => !checker.tree().always_matches(pattern),
        Part::Expr(expr) => {
            !matches!(checker.tree().exprs[expr].kind, Expr::Anything | Expr::Hole)
                && checker.parents.role(part) != Role::Operator
        }
    }
}

/// Nothing is blamed twice. Nor is a whole `where` or a whole set of guards, only their parts.
pub(super) fn can_be_blamed(checker: &Rechecker, part: Part) -> bool {
    let is_block =
        |expr| matches!(checker.tree().exprs[expr].kind, Expr::Guards(_) | Expr::Where(..));
    !checker.parents.is_reported(part) && !part.as_expr().is_some_and(is_block)
}

/// The failures that a cut leaves, if it improves on the baseline.
pub(super) fn try_cut(
    checker: &mut Rechecker,
    baseline: &Baseline,
    part: Part,
    cut: Cut,
) -> Option<usize> {
    let (mut replacement, _) = cuts::cut(checker.program.tree, part, cut);
    let failures =
        checker.with(&mut replacement, |checker| checker.run(Some(part), &mut Probe::default()));
    baseline.is_improved_by(&failures).then_some(failures.len())
}

/// Each suspect with the number of failures that it leaves, parents first. A part is tried only if
/// the one round it is a suspect, since taking away less can never help more.
fn search(checker: &mut Rechecker, baseline: &Baseline) -> Option<Vec<(Part, usize)>> {
    let mut pending = checker.roots();
    pending.reverse();
    let mut found = Vec::new();
    while let Some(part) = pending.pop() {
        if checker.is_spent() {
            return None;
        }
        if can_be_cut(checker, part)
            && let Some(left) = try_cut(checker, baseline, part, Cut::Whole)
        {
            found.extend(can_be_blamed(checker, part).then_some((part, left)));
            pending.extend(checker.tree().children(part).into_iter().rev());
        }
    }
    Some(found)
}

/// Finds the least cut that leaves as few failures as the whole cut does, and then the conflict.
pub(super) fn examine(
    checker: &mut Rechecker,
    baseline: &Baseline,
    part: Part,
    failures_left: usize,
) -> Option<Suspect> {
    let suffices = |&cut: &Cut| {
        try_cut(checker, baseline, part, cut).is_some_and(|left| left <= failures_left)
    };
    let least_cut = [Cut::Result, Cut::Rule].into_iter().find(suffices).unwrap_or(Cut::Whole);
    let inquiry = Inquiry { part, least_cut, failures: baseline.count, traces: false };
    let conflict =
        inquiry.run(checker).map(|(conflict, _)| Outline::of(&checker.program.env.store, conflict));
    (!checker.is_spent()).then(|| Suspect {
        part,
        failures_left,
        least_cut,
        conflict,
        slice_cuts: Vec::new(),
        facts: Vec::new(),
        chance: 0.0,
    })
}
