//! Finding the parts whose removal removes the first failure, and what else experiments say of each.

use rustc_hash::{FxHashMap, FxHashSet};

use super::recheck::{Cut, Rechecker, Replacement};
use super::roles::Role;
use super::{features, score};
use crate::blame::repair::{self, Repair};
use crate::syntax::tree::{Expr, Tree};
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Failure, Observer};
use crate::types::store::{Level, Type};

/// A part that could be the slip.
pub struct Suspect {
    /// The part.
    pub part: Part,
    /// How many failures are left without it.
    pub failures_left: usize,
    /// The least that must be taken away for that.
    pub least_cut: Cut,
    /// What sort of type it has, and what sort its place needs.
    pub sorts: [&'static str; 2],
    /// How many more arguments its type takes than the needed type does.
    pub surplus_arrows: isize,
    /// The likeliest change to it that checks.
    pub repair: Option<Repair>,
    /// The names of its features.
    pub features: Vec<String>,
}

impl Suspect {
    /// Whether it has a choice somewhere inside, and so may hold several results.
    pub fn has_branches(&self, tree: &Tree) -> bool {
        let mut inside = tree.descendants([self.part]).filter_map(Part::as_expr);
        inside.any(|expr| matches!(tree.exprs[expr].kind, Expr::If(..) | Expr::Case(..) | Expr::Guards(_)))
    }
}

/// The failures before any experiment.
pub struct Baseline {
    /// The first of them.
    pub first: Failure,
    count: usize,
    places: FxHashSet<Part>,
}

impl Baseline {
    /// Whether these failures are fewer, and lack the first.
    fn is_improved_by(&self, failures: &[Failure]) -> bool {
        failures.len() < self.count
            && failures.iter().all(|failure| failure.equation.place != self.first.equation.place)
    }

    /// Whether these failures also are all old ones.
    pub fn is_mended_by(&self, failures: &[Failure]) -> bool {
        self.is_improved_by(failures) && failures.iter().all(|failure| self.places.contains(&failure.equation.place))
    }
}

/// Records the types of a few parts.
#[derive(Default)]
pub struct Watch(pub FxHashMap<Part, Option<Type>>);

impl Watch {
    /// A watch on these parts.
    pub fn on(parts: &[Part]) -> Watch {
        Watch(parts.iter().map(|&part| (part, None)).collect())
    }

    /// The type of a watched part, if inference reached it.
    pub fn type_of(&self, part: Part) -> Option<Type> {
        *self.0.get(&part)?
    }
}

impl Observer for Watch {
    fn conclude(&mut self, _: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        self.0.entry(part).and_modify(|seen| *seen = Some(type_));
        type_
    }
}

/// The suspects of the first failure, likeliest first. `None` if there is none, or the budget ran out.
pub fn rank(checker: &mut Rechecker) -> Option<Vec<Suspect>> {
    let failures = checker.run(None, &mut ());
    let places = failures.iter().map(|failure| failure.equation.place).collect();
    let baseline = Baseline { first: *failures.first()?, count: failures.len(), places };
    let found = search(checker, &baseline)?;
    let mut suspects: Vec<Suspect> =
        found.into_iter().map(|(part, left)| examine(checker, &baseline, part, left)).collect();
    if checker.is_spent() || suspects.is_empty() {
        return None;
    }
    // What there is budget left for goes to the smallest parts first.
    for suspect in suspects.iter_mut().rev() {
        suspect.repair = repair::find(checker, &baseline, suspect);
    }
    let described = features::describe(checker, &baseline, &suspects);
    let mut scored: Vec<_> = suspects
        .into_iter()
        .zip(described)
        .map(|(suspect, features)| (score::of(&features), Suspect { features, ..suspect }))
        .collect();
    scored.sort_by(|(ours, _), (theirs, _)| theirs.total_cmp(ours));
    Some(scored.into_iter().map(|(_, suspect)| suspect).collect())
}

/// Each suspect with the failures that it leaves, parents first. A part is tried only if the one round
/// it is a suspect, since taking away less can never help more.
fn search(checker: &mut Rechecker, baseline: &Baseline) -> Option<Vec<(Part, usize)>> {
    let members = checker.region.iter().flat_map(|(group, _)| &group.members);
    let mut pending: Vec<Part> = members.flat_map(|&member| checker.tree().bindings[member].parts()).collect();
    pending.reverse();
    let mut found = Vec::new();
    while let Some(part) = pending.pop() {
        if checker.is_spent() {
            return None;
        }
        let (can_be_cut, can_be_blamed) = match part {
            Part::Pattern(pattern) => (!checker.tree().always_matches(pattern), true),
            Part::Expr(expr) => match checker.tree().exprs[expr].kind {
                Expr::Anything | Expr::Hole => (false, false),
                // An operator is blamed as the whole operation, and guards as their parts.
                Expr::Guards(_) | Expr::Where(..) => (true, false),
                _ => (checker.parents.role(part) != Role::Operator, true),
            },
        };
        if can_be_cut {
            let (whole, _) = checker.cut(part, Cut::Whole);
            let failures = checker.with(whole, |checker| checker.run(Some(part), &mut ()));
            if baseline.is_improved_by(&failures) {
                found.extend((can_be_blamed && !checker.parents.is_reported(part)).then_some((part, failures.len())));
                pending.extend(checker.tree().children(part).into_iter().rev());
            }
        }
    }
    Some(found)
}

fn examine(checker: &mut Rechecker, baseline: &Baseline, part: Part, failures_left: usize) -> Suspect {
    let mut suspect = Suspect {
        part,

        failures_left,
        least_cut: Cut::Whole,
        sorts: ["unknown"; 2],
        surplus_arrows: 0,
        repair: None,
        features: Vec::new(),
    };
    if checker.is_spent() {
        return suspect;
    }
    let suffices = |checker: &mut Rechecker, cut: Replacement, watch: &mut Watch| {
        let failures = checker.with(cut, |checker| checker.run(Some(part), watch));
        baseline.is_improved_by(&failures) && failures.len() <= failures_left
    };
    let (cut, inside) = checker.cut(part, Cut::Result);
    let mut watch = Watch::on(&[inside, part]);
    let is_sound_inside = suffices(checker, cut, &mut watch);
    if let (Some(has), Some(needed)) = (watch.type_of(inside), watch.type_of(part)) {
        let store = &checker.input.env.store;
        suspect.sorts = [has, needed].map(|type_| features::sort(store, type_));
        suspect.surplus_arrows = store.arity(has) as isize - store.arity(needed) as isize;
    }
    if is_sound_inside {
        suspect.least_cut = Cut::Result;
    } else {
        let (cut, _) = checker.cut(part, Cut::Rule);
        if suffices(checker, cut, &mut Watch::default()) {
            suspect.least_cut = Cut::Rule;
        }
    }
    suspect
}
