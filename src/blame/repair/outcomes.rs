//! What the model may know of a repair from the types that it gives, and from the other repairs.

use super::change::Kind;
use super::draft::{Draft, Repair};
use crate::blame::model::{Facts, facts};
use crate::blame::search::cuts::binder_of;
use crate::blame::search::kinds::Sort;
use crate::blame::search::measures::TypeMeasures;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::syntax::groups::is_declared;
use crate::syntax::literal::Literal;
use crate::syntax::tree::{Expr, ExprId};
use crate::syntax::walk::Part;
use OutcomeFact::*;

facts! {
    /// The facts of a repair that come from checking it. `TypeMeasures` explains the counts.
    pub enum OutcomeFact {
        FirstChange: Kind,
        SecondChange: Kind,
        Changes,
        LeftByRepair,
        /// How many more failures it leaves than cutting out its suspect does.
        LeftBeyondCut,

        // The types of the failed group.
        LoneVariables,
        NestedLists,
        UnwrittenParameters,
        FreeResults,
        // The type of the innermost binding round the change.
        LocalLoneVariables,
        LocalUnwrittenParameters,

        // How many repairs there are: in all, and like this one in some way.
        Repairs,
        TenthsWithSameTypes,
        OfSameKind,
        InSamePhrase,
        /// Repairs that differ from this one only in the word that they put in.
        RivalWords,

        // How far it is from the best repair by each measure.
        MoreFailures,
        MoreFailuresOfUsers,
        MoreChanges,
        MoreSize,
        FewerVariables,
        MoreLoneVariables,
        MoreLists,
        MoreNestedLists,
        MoreArrows,
        MoreUnwrittenParameters,
    }
}

/// A repair that has passed its trial, and is still to be compared with the others.
pub struct Passed {
    repair: Repair,
    /// The types of the whole region.
    types: TypeMeasures,
    failures_of_users: usize,
}

impl Passed {
    /// Notes what the trial that a draft has just passed tells of it.
    pub fn new(
        checker: &Rechecker,
        mut draft: Draft,
        suspect: &Suspect,
        failures_left: usize,
        failures_of_users: usize,
    ) -> Passed {
        let program = &checker.program;
        let failed = TypeMeasures::of(program, checker.failed_group().members.iter().copied());
        let local =
            TypeMeasures::of(program, checker.parents.enclosing_bindings(draft.within).next());
        for (fact, change) in [FirstChange, SecondChange].into_iter().zip(&draft.changes) {
            draft.facts.push(fact.is(change.kind));
        }
        draft.facts.extend([
            Changes.is(draft.changes.len()),
            LeftByRepair.is(failures_left),
            LeftBeyondCut.is(failures_left as i32 - suspect.failures_left as i32),
            LoneVariables.is(failed.lone_variables),
            NestedLists.is(failed.nested_lists),
            UnwrittenParameters.is(failed.unwritten_parameters),
            FreeResults.is(failed.free_results),
            LocalLoneVariables.is(local.lone_variables),
            LocalUnwrittenParameters.is(local.unwritten_parameters),
        ]);
        draft.facts.extend(&suspect.facts);
        let chance = if failures_left == 0 { least_chance(checker, &draft, suspect) } else { 0.0 };
        let types = TypeMeasures::of(program, checker.members());
        Passed {
            repair: Repair { draft, failures_left, chance, is_likely: false },
            types,
            failures_of_users,
        }
    }
}

/// The least chance of a repair, whatever the model says. Some mistakes are too rare in the
/// examples for the model to learn, and yet their repairs seldom check by accident.
fn least_chance(checker: &Rechecker, draft: &Draft, suspect: &Suspect) -> f32 {
    const SURE: f32 = 0.95;
    const LIKELY: f32 = 0.8;
    const PROBABLE: f32 = 0.6;
    const PLAUSIBLE: f32 = 0.45;
    let [change] = &draft.changes[..] else { return 0.0 };
    let tree = checker.tree();
    let kind_of = |part: &Part| part.as_expr().map(|expr| &tree.exprs[expr].kind);
    let is_constant_of_other_type = |part: &Part| match kind_of(part) {
        Some(Expr::Literal(literal)) => !matches!(literal, Literal::Int(_)),
        kind => matches!(kind, Some(Expr::List(_) | Expr::Constructor(_))),
    };
    let applies_literal = |part: &Part| {
        matches!(kind_of(part), Some(Expr::Apply(function, _))
            if matches!(tree.exprs[*function].kind, Expr::Literal(_)))
    };
    let is_appended_variable = binder_of(tree, suspect.part).is_some()
        && matches!(checker.parents.role(suspect.part), Role::Operand(operator, _)
            if tree.name_of(operator).is_some_and(|name| name == "++"));
    let has_list_on = |side: usize| {
        matches!(kind_of(&change.place), Some(Expr::Binary(_, operands))
            if matches!(tree.exprs[operands[side]].kind, Expr::List(_)))
    };
    let library_call_of_two = match kind_of(&change.place) {
        Some(Expr::Apply(function, all)) if all.len() == 2 => {
            tree.outer_name(*function).map(|_| all)
        }
        _ => None,
    };
    // With no signature, a parameter takes whatever type it is given, so it fits by accident.
    let fits_anywhere = |&argument: &ExprId| {
        binder_of(tree, Part::Expr(argument)).is_some_and(|it| tree.binders[it].binding.is_none())
            && !is_declared(tree, checker.parents.top_of(suspect.part))
    };
    // Haskell reads ``a `gcd` b == 1`` with other brackets.
    let is_backquoted = change.place.as_expr().is_some_and(|it| tree.is_backquoted(it));
    let sorts = suspect.conflict.map(|conflict| (conflict.has, conflict.needs));

    match (change.kind, change.new.as_str(), sorts) {
        (Kind::BareOperator | Kind::WordOperator, ..) => SURE,
        // `xs == []` is right in Haskell, so it is not the constant that is wrong.
        (Kind::OtherOperator, "`eq`" | "`neq`", _) => {
            if draft.faults.iter().any(is_constant_of_other_type) { SURE } else { LIKELY }
        }
        // `[x] : xs`, and then `xs + [1]`.
        (Kind::OtherOperator, "++", _) if has_list_on(0) => SURE,
        (Kind::OtherOperator, "++", _) if has_list_on(1) && change.old == "+" => PROBABLE,
        (Kind::SwapArguments, ..) if let Some(arguments) = library_call_of_two => {
            if arguments.iter().any(fits_anywhere) { PROBABLE } else { LIKELY }
        }
        (Kind::BracketOperation, ..) if is_backquoted => PROBABLE,
        (Kind::RemoveBrackets, ..) if draft.faults.iter().any(applies_literal) => LIKELY,
        (Kind::Index | Kind::Infix | Kind::ConsInList | Kind::Compare, _, Some(_)) => LIKELY,
        (Kind::Backquotes, _, Some((Sort::Int | Sort::Char | Sort::String, Sort::Function))) => {
            LIKELY
        }
        (Kind::AddOperator, "*", Some((Sort::Int, Sort::Function))) if change.old.is_empty() => {
            PLAUSIBLE
        }
        (Kind::AddFunction, "show", Some((Sort::Int, Sort::String))) => PLAUSIBLE,
        (Kind::AddMap, _, Some((Sort::List | Sort::String, _))) => PLAUSIBLE,
        (Kind::AddFunction, "Just", Some((has, Sort::Other))) if has != Sort::Other => PROBABLE,
        (Kind::WrapInList, _, Some(_)) if is_appended_variable => PLAUSIBLE,
        _ => 0.0,
    }
}

/// Adds to each repair the facts of how it stands among the others.
pub fn compare(passed: Vec<Passed>) -> Vec<Repair> {
    type Measure = fn(&Passed) -> i32;
    let measures: [(OutcomeFact, Measure); 10] = [
        (MoreFailures, |it| it.repair.failures_left as i32),
        (MoreFailuresOfUsers, |it| it.failures_of_users as i32),
        (MoreChanges, |it| it.repair.draft.changes.len() as i32),
        (MoreSize, |it| it.types.size),
        (FewerVariables, |it| it.types.lone_variables - it.types.variables),
        (MoreLoneVariables, |it| it.types.lone_variables),
        (MoreLists, |it| it.types.lists),
        (MoreNestedLists, |it| it.types.nested_lists),
        (MoreArrows, |it| it.types.arrows),
        (MoreUnwrittenParameters, |it| it.types.unwritten_parameters),
    ];
    let least = measures.map(|(_, measure)| passed.iter().map(measure).min().unwrap_or(0));
    let standing = |ours: &Passed| {
        let mut facts = likenesses(ours, &passed);
        for ((fact, measure), least) in measures.iter().zip(least) {
            facts.push(fact.is(measure(ours) - least));
        }
        facts
    };
    let standings: Vec<Facts> = passed.iter().map(standing).collect();

    let mut repairs: Vec<Repair> = passed.into_iter().map(|it| it.repair).collect();
    for (repair, facts) in repairs.iter_mut().zip(standings) {
        repair.draft.facts.extend(facts);
    }
    repairs
}

/// How many of all the repairs are like one of them, in several ways.
fn likenesses(ours: &Passed, all: &[Passed]) -> Facts {
    let draft = &ours.repair.draft;
    let drafts = || all.iter().map(|other| &other.repair.draft);
    let of_same_kind = || drafts().filter(|other| other.changes[0].kind == draft.changes[0].kind);
    let with_same_types = all.iter().filter(|other| other.types.hash == ours.types.hash);
    vec![
        Repairs.is(all.len().min(60)),
        TenthsWithSameTypes.is(10 * with_same_types.count() / all.len()),
        OfSameKind.is(of_same_kind().count().min(12)),
        InSamePhrase.is(drafts().filter(|other| other.within == draft.within).count().min(30)),
        RivalWords.is(of_same_kind().filter(|other| other.faults == draft.faults).count().min(8)),
    ]
}
