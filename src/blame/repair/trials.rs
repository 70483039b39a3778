//! Tries each proposed change with the real checker.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::change::Kind;
use super::draft::{Draft, MissingArgument};
use super::facts::{self, Usage};
use super::fillers::InScope;
use super::harm::{self, Calls};
use super::outcomes::Passed;
use super::patterns;
use super::phrase::{Phrase, Word, is_transparent};
use super::proposals::{Proposal, proposals};
use super::regroup::{Regrouped, regroup};
use crate::blame::search::kinds::Sort;
use crate::blame::search::probe::Probe;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::suspects::{Baseline, Suspect};
use crate::blame::trial::{Replacement, SizedGroup};
use crate::syntax::groups::is_declared;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::print::TypePrinter;
use crate::types::store::Type;

/// A phrase has at most this many parts.
const PHRASE_PARTS: usize = 100;
/// The search stops when this many repairs have passed.
const MOST_PASSED: usize = 300;

/// Every repair that passes: single changes at each suspect in turn, then pairs of changes.
pub fn search(checker: &mut Rechecker, baseline: &Baseline, suspects: &[Suspect]) -> Vec<Passed> {
    let mut search = Search::new(checker, baseline);
    let mut sites: Vec<Site> = Vec::new();
    for suspect in suspects.iter().filter(|suspect| suspect.is_whole()) {
        if search.is_over() {
            break;
        }
        for (draft, mut replacement) in patterns::drafts(search.checker, suspect) {
            if let Some(left) = search.passes(&mut replacement, draft.within, &mut Probe::default())
            {
                search.keep(draft, &mut replacement, left, suspect);
            }
        }
        if let Part::Expr(place) = suspect.part
            && !is_beside_unbound(search.checker, place)
            && let Some(site) = site_of(search.checker, &mut sites, place)
        {
            search.single_changes(site, place, suspect);
        }
    }
    for site in &sites {
        search.pairs_of_changes(site);
    }
    search.passed
}

/// A phrase that has suspects in it.
struct Site<'s> {
    phrase: Phrase,
    names: InScope,
    /// Common changes that did not help alone, each with the suspect that it was proposed for.
    unhelpful: Vec<(Proposal, &'s Suspect)>,
}

/// The site of the largest phrase round an expression. It is added to `sites` if it is new.
fn site_of<'v, 's>(
    checker: &mut Rechecker,
    sites: &'v mut Vec<Site<'s>>,
    place: ExprId,
) -> Option<&'v mut Site<'s>> {
    let tree = checker.tree();
    let around = checker.parents.ancestors(Part::Expr(place)).map_while(Part::as_expr);
    let chain = std::iter::once(place).chain(around.take_while(|&expr| is_transparent(tree, expr)));
    let is_small =
        |&expr: &ExprId| tree.descendants([Part::Expr(expr)]).nth(PHRASE_PARTS).is_none();
    let root = chain.take_while(is_small).last()?;
    let index = sites.iter().position(|site| site.phrase.root == root).unwrap_or(sites.len());
    if index == sites.len() {
        let phrase = Phrase::of(tree, root)?;
        let names = InScope::at(checker, Part::Expr(root))?;
        sites.push(Site { phrase, names, unhelpful: Vec::new() });
    }
    let site = &mut sites[index];
    (!site.phrase.range(checker.tree().exprs[place].span).is_empty()).then_some(site)
}

/// Whether an expression, or the call that it is part of, holds a name that is not in scope.
/// Such a name has any type, so almost any change there would check.
fn is_beside_unbound(checker: &Rechecker, place: ExprId) -> bool {
    let tree = checker.tree();
    let is_call = |part: &Part| {
        part.as_expr().is_some_and(|it| matches!(tree.exprs[it].kind, Expr::Apply(..)))
    };
    let is_unbound = |expr| {
        tree.outer_name(expr).is_some_and(|name| !checker.program.scope.values.contains_key(name))
    };
    let place = Part::Expr(place);
    let whole = checker.parents.of(place).filter(is_call).unwrap_or(place);
    tree.descendants([whole]).take(PHRASE_PARTS).filter_map(Part::as_expr).any(is_unbound)
}

/// What came of a proposal.
#[derive(PartialEq)]
enum Outcome {
    /// Its words make no expression or have been tried before, or the budget has run out.
    Skipped,
    Failed,
    Passed,
}

struct Search<'s, 'a> {
    checker: &'s mut Rechecker<'a>,
    baseline: &'s Baseline,
    /// The definitions outside the region whose types depend on it.
    users: Vec<SizedGroup<'a>>,
    /// Whether they have no failures of their own.
    are_users_sound: bool,
    usage: Usage,
    /// Hashes of the rows of words that have been tried, and of the trees that have passed.
    seen: FxHashSet<u64>,
    passed: Vec<Passed>,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(checker: &'s mut Rechecker<'a>, baseline: &'s Baseline) -> Search<'s, 'a> {
        let unsigned = checker.members().filter(|&member| !is_declared(checker.tree(), member));
        let mut users = checker.users_of(&unsigned.collect::<Vec<_>>());
        users.retain(|user| user.group.members != checker.failed_group().members);
        checker.program.start_trial();
        let are_users_sound = checker.program.check(&users, &mut ()).is_empty();
        Search {
            usage: Usage::of(checker),
            checker,
            baseline,
            users,
            are_users_sound,
            seen: FxHashSet::default(),
            passed: Vec::new(),
        }
    }

    fn is_over(&self) -> bool {
        self.checker.is_spent() || self.passed.len() >= MOST_PASSED
    }

    fn is_new(&mut self, what: impl Hash) -> bool {
        self.seen.insert(FxBuildHasher.hash_one(what))
    }

    fn single_changes<'p>(&mut self, site: &mut Site<'p>, place: ExprId, suspect: &'p Suspect) {
        let needs_pair =
            suspect.conflict.is_some_and(|it| it.place == suspect.part && it.needs == Sort::Pair);
        for proposal in proposals(self.checker, &site.phrase, &site.names, place) {
            let kind = proposal.changes[0].kind;
            // Any list at all checks as a tuple, so that means something only where one is needed.
            if kind == Kind::ListToTuple && !needs_pair {
                continue;
            }
            if self.try_out(site, &proposal, suspect) == Outcome::Failed && kind.is_tried_in_pairs()
            {
                site.unhelpful.push((proposal, suspect));
            }
        }
    }

    /// Tries two changes together, where neither helps alone.
    fn pairs_of_changes(&mut self, site: &Site) {
        for (index, (second, _)) in site.unhelpful.iter().enumerate() {
            for (first, suspect) in &site.unhelpful[..index] {
                if self.is_over() {
                    return;
                }
                if let Some(both) = first.together_with(second) {
                    self.try_out(site, &both, suspect);
                }
            }
        }
    }

    /// Tries a proposal. If it has a gap, each word that could fill the gap is tried too.
    fn try_out(&mut self, site: &Site, proposal: &Proposal, suspect: &Suspect) -> Outcome {
        let root = site.phrase.root;
        let words = site.phrase.spliced(&proposal.splices);
        let texts: Vec<_> = words.iter().map(|word| &word.text).collect();
        if !self.is_new((root, texts)) || !self.checker.program.budget.afford(words.len()) {
            return Outcome::Skipped;
        }
        let size = self.checker.tree().exprs.len();
        let mut outcome = Outcome::Skipped;
        let mut fillers = Vec::new();
        if let Some(made) = regroup(self.checker.program.tree, &words) {
            let mut replacement = replacement(self.checker.tree(), root, made.whole, &words);
            let gap = made.gap.map(|gap| Part::Expr(if gap == made.whole { root } else { gap }));
            let mut probe = Probe::on(gap.as_slice());
            outcome = Outcome::Failed;
            if let Some(left) = self.passes(&mut replacement, Part::Expr(root), &mut probe) {
                outcome = Outcome::Passed;
                let needed = gap.and_then(|gap| probe.type_of(gap));
                if let Some(draft) = self.draft(&site.phrase, proposal, made, needed) {
                    self.keep(draft, &mut replacement, left, suspect);
                }
                if let Some(needed) = needed {
                    let program = &mut self.checker.program;
                    fillers = site.names.fillers(program, &proposal.changes[0], needed);
                }
            }
        }
        self.checker.program.tree.exprs.truncate(size);
        for word in fillers {
            self.try_out(site, &proposal.filled_with(word), suspect);
        }
        outcome
    }

    /// The failures that a replacement leaves, if it removes the first and brings no new one.
    fn passes(
        &mut self,
        replacement: &mut Replacement,
        within: Part,
        probe: &mut Probe,
    ) -> Option<usize> {
        if self.is_over() {
            return None;
        }
        let failures = self.checker.with(replacement, |checker| checker.run(Some(within), probe));
        let was_finished = !self.checker.program.env.store.is_exhausted();
        (was_finished && self.baseline.is_mended_by(self.checker.tree(), &failures))
            .then_some(failures.len())
    }

    /// The draft of a proposal that has passed, unless it is senseless. Of those that have a gap,
    /// only a missing argument is worth a draft. `needed` is then the type of the gap.
    fn draft(
        &self,
        phrase: &Phrase,
        proposal: &Proposal,
        made: Regrouped,
        needed: Option<Type>,
    ) -> Option<Draft> {
        let tree = self.checker.tree();
        let missing = match made.gap {
            None => None,
            Some(_) if proposal.changes[0].kind != Kind::AddArgument => return None,
            Some(gap) => Some(self.missing_argument(made.whole, gap, needed?)?),
        };
        let calls = [phrase.root, made.whole].map(|expr| Calls::of(tree, phrase.root, expr));
        let [before, after] = &calls;
        if after.is_more_senseless_than(before) {
            return None;
        }
        let passes_parameter_on = missing.is_none() && after.passed_on > before.passed_on;
        let edits = phrase.edits(tree.source.text(), &proposal.splices);
        let faults = proposal.faults.iter().copied().map(Part::Expr).collect();
        Some(Draft {
            missing,
            is_harmful: harm::is_harmful(self.checker, proposal, passes_parameter_on),
            facts: facts::describe(tree, &self.usage, phrase, proposal, &calls),
            ..Draft::new(proposal.changes.clone(), Part::Expr(phrase.root), edits, faults)
        })
    }

    /// Which argument of which function the gap in an expression is.
    fn missing_argument(
        &self,
        whole: ExprId,
        gap: ExprId,
        needed: Type,
    ) -> Option<MissingArgument> {
        let program = &self.checker.program;
        let tree = self.checker.tree();
        tree.descendants([Part::Expr(whole)]).find_map(|part| {
            let Expr::Apply(function, arguments) = &tree.exprs[part.as_expr()?].kind else {
                return None;
            };
            let index = arguments.iter().position(|&argument| argument == gap)?;
            // `fst _ p` checks if the gap holds a function, but `fst` lacks no argument there.
            if let Some(&global) =
                tree.outer_name(*function).and_then(|it| program.scope.values.get(it))
                && arguments.len()
                    > program.env.store.arity(program.env.globals[global].scheme.body)
            {
                return None;
            }
            let mut printer = TypePrinter::new(program.unicode).within(60);
            let is_known = program.env.store.head(needed).is_some();
            let type_ = is_known.then(|| printer.type_(program.env, needed));
            Some(MissingArgument { function: tree.name_of(*function)?.clone(), index, type_ })
        })
    }

    /// Notes a draft that has just passed its trial, unless other words have made the same tree.
    fn keep(
        &mut self,
        mut draft: Draft,
        replacement: &mut Replacement,
        failures_left: usize,
        suspect: &Suspect,
    ) {
        let within = draft.within;
        let printed =
            self.checker.with(replacement, |checker| checker.tree().one_line(within, usize::MAX));
        let edits_outside = draft.shown.map(|_| &draft.edits);
        if !self.is_new((within, printed, edits_outside)) {
            return;
        }
        let failures_of_users = self.checker.program.check(&self.users, &mut ()).len();
        // It would only move the error into another definition.
        draft.is_harmful |= failures_left == 0 && self.are_users_sound && failures_of_users > 0;
        let passed = Passed::new(self.checker, draft, suspect, failures_left, failures_of_users);
        self.passed.push(passed);
    }
}

/// What puts the expression `made`, which has these words, in the place of `root`.
fn replacement(tree: &Tree, root: ExprId, made: ExprId, words: &[&Word]) -> Replacement {
    let expr = Replacement::Expr(root, tree.exprs[made].kind.clone());
    let mut new_words = words.iter().filter(|word| word.is_new());
    match new_words.find_map(|word| tree.binders[word.binder()?].binding) {
        // A definition that comes to use itself is checked as a recursive one.
        Some(own) if tree.bindings[own].span().contains(tree.exprs[root].span) => {
            let uses = [&tree.bindings[own].uses[..], &[own]].concat();
            Replacement::Several(vec![expr, Replacement::Uses(own, uses)])
        }
        _ => expr,
    }
}
