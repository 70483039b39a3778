//! What the model may know of a repair from the types that the program then has, and from the other repairs.

use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHasher};

use super::change::Kind;
use super::{Draft, Repair};
use crate::blame::model::{Facts, Value};
use crate::blame::search::Sort;
use crate::blame::search::facts::binder_of;
use crate::blame::search::probe::Probe;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::syntax::groups::Group;
use crate::syntax::literal::Literal;
use crate::syntax::tree::{BindingId, Expr};
use crate::syntax::walk::Part;
use crate::types::head::{FUNCTION, LIST};
use crate::types::store::{Store, Type};

/// Measures of some types, by which the types that repairs give are compared.
#[derive(Clone, Copy, Default)]
struct Shape {
    hash: u64,
    size: i32,
    variables: i32,
    /// Variables that occur once, and so stand for something that is ignored or never made.
    lone_variables: i32,
    lists: i32,
    /// Lists of lists, other than of strings.
    nested_lists: i32,
    arrows: i32,
    /// Arguments that a definition takes beyond the parameters that it is written with.
    unwritten: i32,
    /// Definitions whose result is a variable that no parameter mentions.
    free_results: i32,
}

impl Shape {
    fn add(&mut self, store: &Store, type_: Type, parameters: usize) {
        let (mut pending, mut variables, mut hasher) =
            (vec![type_], Vec::<(Type, i32)>::new(), FxHasher::default());
        for _ in 0..100 {
            let Some(part) = pending.pop().map(|part| store.resolve(part)) else { break };
            self.size += 1;
            if let Some((head, parts)) = store.as_applied(part) {
                let is_list = |it| Sort::of(store, it) == Sort::List;
                self.lists += i32::from(head == LIST);
                self.nested_lists += i32::from(head == LIST && is_list(parts[0]));
                self.arrows += i32::from(head == FUNCTION);
                head.hash(&mut hasher);
                pending.extend(parts);
            } else {
                let index = variables
                    .iter()
                    .position(|(other, _)| *other == part)
                    .unwrap_or(variables.len());
                variables.extend((index == variables.len()).then_some((part, 0)));
                variables[index].1 += 1;
                (!index).hash(&mut hasher);
            }
        }
        let result = store.resolve(store.arrows(type_).last().map_or(type_, |(_, result)| result));
        self.hash = FxBuildHasher.hash_one((self.hash, hasher.finish()));
        self.variables += variables.len() as i32;
        self.lone_variables += variables.iter().filter(|(_, count)| *count == 1).count() as i32;
        self.unwritten += store.arity(type_) as i32 - parameters as i32;
        self.free_results += i32::from(variables.contains(&(result, 1)));
    }
}

/// A repair that has passed, and is still to be compared with the others.
pub struct Passed {
    repair: Repair,
    shape: Shape,
    failures_of_users: usize,
}

/// Adds what the run that a draft has just passed tells of it.
pub fn observe(
    checker: &mut Rechecker,
    mut draft: Draft,
    left: usize,
    suspect: &Suspect,
    users: &[(&Group, usize)],
) -> Passed {
    let failures_of_users = checker.input.check(users, &mut Probe::default()).len();
    let (tree, input) = (checker.tree(), &checker.input);
    let add = |shape: &mut Shape, binding: BindingId| {
        let binding = &tree.bindings[binding];
        binding.binders().iter().for_each(|&it| {
            shape.add(&input.env.store, input.context.get(it).body, binding.arity())
        });
    };
    let (mut shape, mut failed, mut local) = (Shape::default(), Shape::default(), Shape::default());
    checker.members().for_each(|member| add(&mut shape, member));
    checker.failed_group().members.iter().for_each(|&member| add(&mut failed, member));
    checker
        .parents
        .enclosing_bindings(draft.within)
        .take(1)
        .for_each(|binding| add(&mut local, binding));
    let mut changes = draft.changes.iter().map(|change| Value::of(change.kind));
    draft.facts.extend(["change", "second-change"].into_iter().zip(&mut changes));
    draft.facts.extend([
        ("changes", draft.changes.len().into()),
        ("left-by-repair", left.into()),
        ("left-beyond-cut", (left as i32 - suspect.failures_left as i32).into()),
        ("lone-variables", failed.lone_variables.into()),
        ("nested-lists", failed.nested_lists.into()),
        ("unwritten-parameters", failed.unwritten.into()),
        ("free-results", failed.free_results.into()),
        ("local-lone-variables", local.lone_variables.into()),
        ("local-unwritten-parameters", local.unwritten.into()),
    ]);
    draft.facts.extend(suspect.facts.iter().cloned());
    let chance = if left == 0 { least_chance(checker, &draft, suspect) } else { 0.0 };
    Passed { repair: Repair { draft, failures_left: left, chance }, shape, failures_of_users }
}

/// Some slips are too rare in the examples for the model to be sure of, but seldom check by accident.
fn least_chance(checker: &Rechecker, draft: &Draft, suspect: &Suspect) -> f32 {
    let ([change], tree) = (&draft.changes[..], checker.tree()) else { return 0.0 };
    let is_constant = |part: &Part| match part.as_expr().map(|expr| &tree.exprs[expr].kind) {
        Some(Expr::Literal(literal)) => !matches!(literal, Literal::Int(_)),
        kind => matches!(kind, Some(Expr::List(_) | Expr::Constructor(_))),
    };
    let applies_constant = |part: &Part| match part.as_expr().map(|expr| &tree.exprs[expr].kind) {
        Some(Expr::Apply(function, _)) => matches!(tree.exprs[*function].kind, Expr::Literal(_)),
        _ => false,
    };
    match change.kind {
        Kind::BareOperator | Kind::WordOperator => return 0.9,
        // `xs == []` is right in Haskell, so it is not the constant that is wrong.
        Kind::OtherOperator
            if matches!(change.old.as_str(), "==" | "/=")
                && draft.faults.iter().any(is_constant) =>
        {
            return 0.95;
        }
        Kind::RemoveBrackets if draft.faults.iter().any(applies_constant) => return 0.6,
        _ => {}
    }
    let Some(conflict) = suspect.conflict else { return 0.0 };
    let is_appended = matches!(checker.parents.role(suspect.part), Role::Operand(it, _) if checker.tree().name_of(it).is_some_and(|it| it == "++"));
    match (change.kind, change.new.as_str(), conflict.sorts) {
        (Kind::Index | Kind::Infix | Kind::ConsInList | Kind::Equalities, ..) => 0.6,
        (Kind::Backquotes, _, [Sort::Int | Sort::Char | Sort::String, Sort::Function]) => 0.6,
        (Kind::AddOperator, "*", [Sort::Int, Sort::Function]) if change.old.is_empty() => 0.25,
        (Kind::AddFunction, "show", [Sort::Int, Sort::String]) => 0.25,
        (Kind::WrapInList, ..)
            if is_appended && binder_of(checker.tree(), suspect.part).is_some() =>
        {
            0.25
        }
        _ => 0.0,
    }
}

/// Adds how each repair stands among the others.
pub fn compare(passed: Vec<Passed>) -> Vec<Repair> {
    type Measure = fn(&Passed) -> i32;
    let measures: [(&str, Measure); 10] = [
        ("more-failures", |it| it.repair.failures_left as i32),
        ("more-failures-of-users", |it| it.failures_of_users as i32),
        ("more-changes", |it| it.repair.draft.changes.len() as i32),
        ("more-size", |it| it.shape.size),
        ("fewer-variables", |it| it.shape.lone_variables - it.shape.variables),
        ("more-lone-variables", |it| it.shape.lone_variables),
        ("more-lists", |it| it.shape.lists),
        ("more-nested-lists", |it| it.shape.nested_lists),
        ("more-arrows", |it| it.shape.arrows),
        ("more-unwritten-parameters", |it| it.shape.unwritten),
    ];
    let least = measures.map(|(_, measure)| passed.iter().map(measure).min().unwrap_or(0));
    let compared = |ours: &Passed| -> Facts {
        let count = |is_alike: &dyn Fn(&Passed) -> bool| {
            passed.iter().filter(|other| is_alike(other)).count()
        };
        let (draft, same_types) =
            (&ours.repair.draft, count(&|other| other.shape.hash == ours.shape.hash));
        let is_same_kind =
            |other: &Passed| other.repair.draft.changes[0].kind == draft.changes[0].kind;
        let mut facts: Facts = vec![
            ("repairs", passed.len().min(60).into()),
            ("tenths-with-same-types", (10 * same_types / passed.len()).into()),
            ("of-same-kind", count(&is_same_kind).min(12).into()),
            (
                "in-same-phrase",
                count(&|other| other.repair.draft.within == draft.within).min(30).into(),
            ),
            (
                "rival-words",
                count(&|it| is_same_kind(it) && it.repair.draft.faults == draft.faults)
                    .min(8)
                    .into(),
            ),
        ];
        facts.extend(
            measures
                .iter()
                .zip(least)
                .map(|((name, measure), least)| (*name, (measure(ours) - least).into())),
        );
        facts
    };
    let facts: Vec<Facts> = passed.iter().map(compared).collect();
    let repair = |(Passed { mut repair, .. }, facts): (Passed, Facts)| {
        repair.draft.facts.extend(facts);
        repair
    };
    passed.into_iter().zip(facts).map(repair).collect()
}
