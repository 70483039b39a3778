//! A signature can be the mistake too. The signature, the body and the callers each have a vote.
//!
//! ```text
//! twice :: Int -> Int       the signature says `Int`,
//! twice s = s ++ s          but the body needs a list,
//! main = twice "ab"         and so does the caller: the signature is blamed, once
//! ```
//!
//! When the callers do not settle it, a model decides.

use rustc_hash::FxHashSet;

use super::model::{Facts, facts, words};
use super::repair::draft::Repair;
use super::search::conflict::Conflict;
use super::search::cuts::binder_of;
use super::search::kinds::{PartKind, RoleKind, Sort};
use super::search::measures::TypeMeasures;
use super::search::recheck::Rechecker;
use super::search::roles::Role;
use super::search::suspects::Suspect;
use super::trial::{Program, Replacement, SizedGroup};
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::groups::{Group, is_declared};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::infer::{Failure, Reason};
use crate::types::print::TypePrinter;
use SignatureFact::*;

/// The longest type that is written into a message or a fix.
const LONGEST_TYPE: usize = 200;
/// The most parameters of a signature that are tried one at a time.
const MOST_PARAMETERS: usize = 8;

/// Type names as other languages spell them. MinHS reads these as variables.
const LOWER_CASE_TYPES: [(&str, &str); 5] =
    [("int", "Int"), ("bool", "Bool"), ("char", "Char"), ("string", "String"), ("unit", "()")];

facts! {
    /// The facts of a disputed signature.
    pub enum SignatureFact {
        /// The least of the signature that must change.
        Changed: Extent,
        Callers,
        VotesAgainst,
        BodyFailures,
        Clauses,
        FailingClauses,
        IsRecursive,
        UnusedParameters,
        /// The arrows of the signature, less the parameters of the definition.
        SurplusArrows,

        // The first failure.
        IsOfParameterCount,
        IsTooGeneral,
        FailureKind: PartKind,
        FailurePlace: RoleKind,
        Has: Sort,
        Needs: Sort,

        // The type that the definition has without the signature. See `TypeMeasures`.
        LoneVariables,
        NestedLists,
        UnwrittenParameters,
        FreeResults,

        // The ways to mend the code instead.
        /// The size of the smallest suspect that removes every failure, and has no branches.
        SmallestCure,
        Cures,
        CompleteRepairs,
    }
}

words! {
    /// A part of a signature.
    pub enum Extent { Result, Parameter, Whole, }
}

/// A signature without which its definition checks, and the first failure goes.
pub struct Dispute {
    /// The definition.
    pub binding: BindingId,
    /// Its name.
    pub binder: BinderId,
    /// Its signature.
    pub written: TypeExprId,
    /// Whether the body meets the signature. It is then a caller that needs a more general one.
    pub body_agrees: bool,
    /// How many uses would fail without the signature.
    pub uses_for: usize,
    /// The uses that fail only because of the signature.
    pub uses_against: Vec<Span>,
    /// The place of the first failure and the type found there, unless the clash is in the number
    /// of parameters.
    pub noticed: Option<(Span, String)>,
    /// The signature's variable that the first failure needs to be a particular type, if any.
    pub rigid_variable: Option<Name>,
    /// The definition's type without the signature.
    pub inferred: String,
    /// The least change that makes the signature fit, if one can be written.
    pub rewrite: Option<Rewrite>,
    /// Whether the inferred type has variables.
    is_polymorphic: bool,
    facts: Facts,
}

/// A change to a signature.
pub struct Rewrite {
    /// The change.
    pub edit: Edit,
    /// The whole type after it.
    pub text: String,
}

impl Dispute {
    /// Whether the votes blame the signature. A tie is no verdict.
    pub fn is_outvoted(&self) -> bool {
        self.uses_against.len() > self.uses_for + usize::from(self.body_agrees)
    }

    /// Whether the votes clear the signature.
    pub fn is_upheld(&self) -> bool {
        self.uses_for > self.uses_against.len()
    }

    /// Whether changing the signature is unlikely to hide a mistake in the body: the body meets it
    /// already, or it lacks a parameter, or it is only that an `a` should be a type such as `Int`.
    pub fn hides_nothing(&self) -> bool {
        self.body_agrees
            || self.noticed.is_none()
            || (self.rigid_variable.is_some() && !self.is_polymorphic)
    }

    /// The "variable" and the type that it was meant as, if the dispute is about one like `int`.
    pub fn misspelt_type(&self) -> Option<(&'static str, &'static str)> {
        let variable = self.rigid_variable.as_ref()?;
        LOWER_CASE_TYPES.into_iter().find(|(lower, _)| variable == lower)
    }

    /// What the model may know of it, given the suspects and the repairs in the code.
    pub fn facts(&self, tree: &Tree, suspects: &[Suspect], repairs: &[Repair]) -> Facts {
        // Cutting out a whole `case` or `if` mends anything, so that says nothing.
        let cures = suspects.iter().filter(|it| it.failures_left == 0 && !it.has_branches(tree));
        let sizes: Vec<usize> =
            cures.map(|it| tree.descendants([it.part]).take(20).count()).collect();
        let complete = repairs.iter().filter(|it| it.failures_left == 0 && !it.draft.is_harmful);
        let mut facts = self.facts.clone();
        facts.extend(sizes.iter().min().map(|&size| SmallestCure.is(size)));
        facts.extend([Cures.is(sizes.len().min(20)), CompleteRepairs.is(complete.count().min(8))]);
        facts
    }
}

/// The dispute over a signature that the first failure involves, if there is one.
pub fn dispute(checker: &mut Rechecker) -> Option<Dispute> {
    let first = *checker.failures().first()?;
    signatures_at(checker, &first).into_iter().find_map(|binding| hear(checker, binding))
}

/// The definitions whose signatures could cause a failure: the nearest round it, the outermost,
/// and the function that is called there. Trying more would cost several runs each.
fn signatures_at(checker: &Rechecker, failure: &Failure) -> Vec<BindingId> {
    let tree = checker.tree();
    let place = failure.equation.place;
    let is_signed = |&binding: &BindingId| {
        matches!(tree.bindings[binding].target, Target::Name(binder)
            if tree.binders[binder].signature.is_some())
    };
    let around = checker.parents.enclosing_bindings(place).chain([checker.parents.top_of(place)]);
    let mut around = around.filter(is_signed);
    let mut signed: Vec<BindingId> = around.next().into_iter().chain(around.last()).collect();
    signed.dedup();

    if let Role::Argument(function, ..) | Role::Operand(function, _) = checker.parents.role(place)
        && let Some(binder) = binder_of(tree, Part::Expr(function))
        && let Some(callee) = tree.binders[binder].binding
        && is_declared(tree, callee)
        && checker.program.sound[callee.index()].is_some()
    {
        signed.push(callee);
    }
    signed
}

/// A definition, with the groups that must be checked to hear it and its callers.
struct Hearing<'a> {
    binding: BindingId,
    binder: BinderId,
    written: TypeExprId,
    groups: Vec<SizedGroup<'a>>,
}

/// Where a trial failed.
#[derive(Default)]
struct Failures {
    in_body: Vec<Span>,
    in_callers: FxHashSet<Span>,
}

impl Hearing<'_> {
    /// Checks the definition and its callers with a change to the signature.
    fn trial(&self, checker: &mut Rechecker, mut change: Replacement) -> Failures {
        let found = checker.with(&mut change, |checker| {
            checker.program.start_trial();
            checker.program.check(&self.groups, &mut ())
        });
        let tree = checker.tree();
        let mut failures = Failures::default();
        for span in found.iter().map(|failure| tree.span(failure.equation.place)) {
            if tree.bindings[self.binding].span().contains(span) {
                failures.in_body.push(span);
            } else {
                failures.in_callers.insert(span);
            }
        }
        failures
    }

    fn trial_without_signature(&self, checker: &mut Rechecker) -> Failures {
        self.trial(checker, Replacement::Signature(self.binder, None))
    }
}

/// Checks a definition and its callers with the signature and without it, and counts the votes.
fn hear(checker: &mut Rechecker, binding: BindingId) -> Option<Dispute> {
    let Program { tree, groups, sound, .. } = &checker.program;
    let binder = tree.bindings[binding].binders()[0];
    let written = tree.binders[binder].signature?;
    let own_group = &groups[sound[binding.index()].unwrap_or(checker.failed)];
    let mut groups = vec![SizedGroup::within(tree, own_group, usize::MAX)];
    if own_group.members.contains(&binding) {
        let users = checker.users_of(&[binding]);
        groups.extend(users.into_iter().filter(|user| user.group.members != own_group.members));
    }
    let hearing = Hearing { binding, binder, written, groups };

    let without = hearing.trial_without_signature(checker);
    if !without.in_body.is_empty() || checker.is_spent() {
        return None;
    }
    let program = &checker.program;
    let inferred = TypePrinter::new(program.unicode)
        .within(LONGEST_TYPE)
        .scheme(program.env, program.context.get(binder));
    let measures = TypeMeasures::of(program, [binding]);

    let with = hearing.trial(checker, Replacement::Several(Vec::new()));
    let mut uses_against = Vec::from_iter(with.in_callers.difference(&without.in_callers).copied());
    uses_against.sort();
    let (extent, rewrite) = least_rewrite(checker, &hearing, without.in_callers.len());

    let first = *checker.failures().first()?;
    let place = first.equation.place;
    if with.in_body.is_empty() && !uses_against.contains(&checker.tree().span(place)) {
        return None;
    }
    let conflict = Conflict::of(checker.program.env, checker.program.tree, &first);
    let Program { tree, env, unicode, .. } = &checker.program;
    let rigid = conflict.rigid(env).and_then(|it| env.store.name(env.store.resolve(it)));
    let is_of_parameter_count = first.equation.reason == Reason::Shape(binding);
    let found = TypePrinter::new(*unicode).within(LONGEST_TYPE).type_(env, conflict.found);

    let definition = &tree.bindings[binding];
    let is_failing = |clause: &&Clause| with.in_body.iter().any(|&it| clause.span.contains(it));
    let parameters = definition.clauses.iter().flat_map(|it| tree.binders_in(&it.patterns));
    let facts = vec![
        Changed.is(extent),
        Callers.is((hearing.groups.len() - 1).min(3)),
        VotesAgainst.is(uses_against.len()),
        BodyFailures.is(with.in_body.len().min(8)),
        Clauses.is(definition.clauses.len().min(8)),
        FailingClauses.is(definition.clauses.iter().take(8).filter(is_failing).count()),
        IsRecursive.is(definition.uses.contains(&binding)),
        UnusedParameters.is(parameters.filter(|&it| !tree.binders[it].is_used).take(4).count()),
        SurplusArrows.is(components(tree, written).len() as i32 - 1 - definition.arity() as i32),
        IsOfParameterCount.is(is_of_parameter_count),
        IsTooGeneral.is(rigid.is_some()),
        FailureKind.is(PartKind::of(tree, place)),
        FailurePlace.is(RoleKind::of(tree, &checker.parents, place)),
        Has.is(Sort::of(&env.store, conflict.found)),
        Needs.is(Sort::of(&env.store, conflict.needed)),
        LoneVariables.is(measures.lone_variables),
        NestedLists.is(measures.nested_lists),
        UnwrittenParameters.is(measures.unwritten_parameters),
        FreeResults.is(measures.free_results),
    ];
    Some(Dispute {
        binding,
        binder,
        written,
        body_agrees: with.in_body.is_empty(),
        uses_for: without.in_callers.difference(&with.in_callers).count(),
        uses_against,
        noticed: (!is_of_parameter_count).then(|| (tree.span(place), found)),
        rigid_variable: rigid.cloned(),
        inferred,
        rewrite,
        is_polymorphic: measures.variables > 0,
        facts,
    })
}

/// The parameters of a written type, and then its result.
fn components(tree: &Tree, mut written: TypeExprId) -> Vec<TypeExprId> {
    let mut components = Vec::new();
    while let TypeExpr::Apply(name, sides) = &tree.types[written].kind
        && name == "->"
        && components.len() < MOST_PARAMETERS
    {
        components.push(sides[0]);
        written = sides[1];
    }
    components.push(written);
    components
}

/// The least change that makes a signature fit. Its result, and then each parameter, is tried as
/// a `_` for inference to fill in, so that the rest stays as the author wrote it.
fn least_rewrite(
    checker: &mut Rechecker,
    hearing: &Hearing,
    failures_of_callers: usize,
) -> (Extent, Option<Rewrite>) {
    let components = components(checker.tree(), hearing.written);
    let last = components.len() - 1;
    for (index, &component) in components.iter().enumerate().rev().filter(|_| last > 0) {
        let failures = hearing.trial(checker, Replacement::Type(component, TypeExpr::Wildcard));
        if failures.in_body.is_empty() && failures.in_callers.len() <= failures_of_callers {
            let extent = if index == last { Extent::Result } else { Extent::Parameter };
            return (extent, rewrite(&checker.program, hearing, component, index, extent));
        }
    }
    hearing.trial_without_signature(checker);
    (Extent::Whole, rewrite(&checker.program, hearing, hearing.written, 0, Extent::Whole))
}

/// Writes what the present trial has inferred for one component of a signature, which comes after
/// `index` arrows. There is no rewrite if that type cannot be written there.
fn rewrite(
    program: &Program,
    hearing: &Hearing,
    component: TypeExprId,
    index: usize,
    extent: Extent,
) -> Option<Rewrite> {
    let Program { tree, env, scope, context, .. } = program;
    let scheme = context.get(hearing.binder);
    let is_closed = env.store.variables(scheme.body).len() == scheme.quantified.positions().len();
    // `a, b :: Int` is the signature of two names.
    let signatures = tree.binders.iter().filter(|(_, it)| it.signature == Some(hearing.written));
    // Inside a `forall`, or under one, a letter may mean a variable that another signature has.
    let may_capture = scheme.is_polymorphic()
        && tree.types.iter().any(|(_, node)| matches!(node.kind, TypeExpr::Forall(..)));
    if !is_closed || signatures.count() > 1 || may_capture {
        return None;
    }

    let mut printer = TypePrinter::new(false).within(LONGEST_TYPE);
    printer.hide_shadowed(env, scope);
    printer.reserve(env, scheme.body);
    let mut arrows = env.store.arrows(scheme.body);
    let type_ = match extent {
        Extent::Whole => scheme.body,
        Extent::Parameter => arrows.nth(index)?.0,
        Extent::Result => arrows.nth(index - 1)?.1,
    };
    let mut text = printer.type_(env, type_);
    if extent == Extent::Parameter && env.store.arity(type_) > 0 {
        text = format!("({text})");
    }
    let whole = tree.types[hearing.written].span;
    let span = if extent == Extent::Whole { whole } else { tree.types[component].outer };
    let before = tree.source.text().get(whole.start as usize..span.start as usize)?;
    let after = tree.source.text().get(span.end as usize..whole.end as usize)?;
    let rewrite =
        Rewrite { text: format!("{before}{text}{after}"), edit: Edit::replace(span, text) };
    (!rewrite.edit.text.contains(['…', '_'])).then_some(rewrite)
}

/// The type of the failed definition, if all that it lacks is a signature. That is so when it calls
/// itself at another type, which inference cannot discover.
///
/// This is Mycroft's iteration: the recursive calls are first given every type, and then the type
/// that the last round found, until that stops changing.
pub fn lacking(checker: &mut Rechecker) -> Option<(BinderId, String)> {
    const MOST_ROUNDS: usize = 4;
    let [binding] = checker.failed_group().members[..] else { return None };
    let tree = checker.tree();
    let Target::Name(binder) = tree.bindings[binding].target else { return None };
    if tree.binders[binder].signature.is_some() || !checker.failed_group().is_recursive {
        return None;
    }
    let alone = Group { members: vec![binding], is_recursive: false };
    let groups = [SizedGroup::within(tree, &alone, usize::MAX)];
    checker.with(&mut Replacement::Uses(binding, Vec::new()), |checker| {
        let program = &mut checker.program;
        program.start_trial();
        let mut last = String::new();
        for _ in 0..MOST_ROUNDS {
            if !program.check(&groups, &mut ()).is_empty() || program.budget.is_spent() {
                return None;
            }
            let type_ = program.context.get(binder).body;
            let text = TypePrinter::new(false).within(LONGEST_TYPE).type_(program.env, type_);
            if text == last && !text.contains('…') {
                return Some((binder, text));
            }
            last = text;
        }
        None
    })
}
