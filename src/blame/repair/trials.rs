//! Trying each proposal with the real checker.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::change::{Change, Kind};
use super::facts::{self, Text};
use super::names::{self, Names};
use super::outcomes::{self, Passed};
use super::phrase::{Phrase, Word, is_transparent};
use super::proposals::{Proposal, proposals};
use super::regroup::regroup;
use super::{Draft, equality, patterns};
use crate::blame::search::Sort;
use crate::blame::search::cuts::Replacement;
use crate::blame::search::probe::{Probe, clash_between};
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::suspects::{Baseline, Suspect};
use crate::syntax::groups::Group;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::store::{GENERIC, Type};

/// A phrase has at most this many parts.
const PHRASE_PARTS: usize = 100;
/// The search stops when this many repairs have passed.
const MOST_PASSED: usize = 300;

struct Search<'s, 'a> {
    checker: &'s mut Rechecker<'a>,
    baseline: &'s Baseline,
    users: Vec<(&'a Group, usize)>,
    text: Text,
    /// Hashes of the rows of words that have been tried, and of the trees that have passed.
    seen: FxHashSet<u64>,
    passed: Vec<Passed>,
}

/// A phrase with suspects in it.
struct Site<'s> {
    phrase: Phrase,
    names: Names,
    /// Common changes that did not help alone, each with the suspect that it was proposed for.
    failed: Vec<(Proposal, &'s Suspect)>,
}

/// Every repair that passes: single changes at each suspect, and then pairs of changes within a phrase.
pub fn search(checker: &mut Rechecker, baseline: &Baseline, suspects: &[Suspect]) -> Vec<Passed> {
    let (users, text) = (checker.users(), Text::of(checker));
    let mut search =
        Search { checker, baseline, users, text, seen: FxHashSet::default(), passed: Vec::new() };
    let mut sites: Vec<Site> = Vec::new();
    for suspect in suspects.iter().filter(|suspect| suspect.beside.is_empty()) {
        if search.is_over() {
            break;
        }
        for mut draft in patterns::drafts(search.checker, suspect.part) {
            if let Some(left) =
                search.passes(&mut draft.replacement, draft.within, &mut Probe::default())
            {
                search.keep(draft, left, suspect);
            }
        }
        let Some(place) =
            suspect.part.as_expr().filter(|&it| !is_beside_unbound(search.checker, it))
        else {
            continue;
        };
        let Some(site) = site_of(search.checker, &mut sites, place) else { continue };
        search.equalities(site, place, suspect);
        for proposal in proposals(search.checker, &site.phrase, &site.names, place) {
            // Any list at all checks as a tuple, so that says something only where a tuple is needed.
            let needs_pair = suspect
                .conflict
                .is_some_and(|it| it.place == suspect.part && it.sorts[1] == Sort::Pair);
            if proposal.changes[0].kind == Kind::ListToTuple && !needs_pair {
                continue;
            }
            if search.propose(site, &proposal, suspect) == Some(false) && pairs_well(&proposal) {
                site.failed.push((proposal, suspect));
            }
        }
    }
    sites.iter().for_each(|site| search.pairs(site));
    search.passed
}

/// Whether an expression holds a name that is not in scope, or is given to one or with one. Such a name has any
/// type, so almost any change there would check.
fn is_beside_unbound(checker: &Rechecker, place: ExprId) -> bool {
    let (tree, place) = (checker.tree(), Part::Expr(place));
    let is_call = |part: &Part| {
        part.as_expr().is_some_and(|it| matches!(tree.exprs[it].kind, Expr::Apply(..)))
    };
    let is_unbound = |expr| {
        tree.outer_name(expr).is_some_and(|name| !checker.input.scope.values.contains_key(name))
    };
    let whole = checker.parents.of(place).filter(is_call).unwrap_or(place);
    tree.descendants([whole]).take(PHRASE_PARTS).filter_map(Part::as_expr).any(is_unbound)
}

/// The largest phrase round an expression.
fn site_of<'v, 's>(
    checker: &mut Rechecker,
    sites: &'v mut Vec<Site<'s>>,
    place: ExprId,
) -> Option<&'v mut Site<'s>> {
    let tree = checker.tree();
    let around = checker.parents.ancestors(Part::Expr(place)).map_while(Part::as_expr);
    let chain = std::iter::once(place).chain(around.take_while(|&expr| is_transparent(tree, expr)));
    let root = chain
        .take_while(|&expr| tree.descendants([Part::Expr(expr)]).nth(PHRASE_PARTS).is_none())
        .last()?;
    let index = sites.iter().position(|site| site.phrase.root == root).unwrap_or(sites.len());
    if index == sites.len() {
        let phrase = Phrase::of(tree, root)?;
        sites.push(Site {
            phrase,
            names: Names::at(checker, Part::Expr(root))?,
            failed: Vec::new(),
        });
    }
    let site = &mut sites[index];
    (!site.phrase.range(checker.tree().exprs[place].span).is_empty()).then_some(site)
}

/// Whether a change is common enough to be tried together with another.
fn pairs_well(proposal: &Proposal) -> bool {
    use Kind::*;
    let kind = proposal.changes[0].kind;
    matches!(
        kind,
        BracketCall | BracketOperation | SpreadTuple | MakeTuple | RemoveBrackets | SwapArguments
    ) || matches!(
        kind,
        OtherOperator | AppendElement | WrapInList | UnwrapList | JoinParts | Quotes
    )
}

impl Search<'_, '_> {
    fn is_over(&self) -> bool {
        self.checker.is_spent() || self.passed.len() >= MOST_PASSED
    }

    fn is_new(&mut self, what: impl std::hash::Hash) -> bool {
        self.seen.insert(FxBuildHasher.hash_one(what))
    }

    /// The failures that a replacement leaves, if it removes the first and brings no new one.
    fn passes(
        &mut self,
        replacement: &mut Replacement,
        within: Part,
        probe: &mut Probe,
    ) -> Option<usize> {
        (!self.is_over()).then_some(())?;
        let failures = self.checker.with(replacement, |checker| checker.run(Some(within), probe));
        let is_whole = !self.checker.input.env.store.is_exhausted();
        (is_whole && self.baseline.is_mended_by(self.checker.tree(), &failures))
            .then_some(failures.len())
    }

    /// Notes a repair that has just passed, unless other words have made the same tree.
    fn keep(&mut self, mut draft: Draft, failures_left: usize, suspect: &Suspect) {
        let within = draft.within;
        let tree = self
            .checker
            .with(&mut draft.replacement, |checker| checker.tree().one_line(within, usize::MAX));
        let beyond =
            matches!(draft.replacement, Replacement::Clauses(..) | Replacement::Several(_))
                .then_some(&draft.edits);
        if self.is_new((within, tree, beyond)) {
            self.passed.push(outcomes::observe(
                self.checker,
                draft,
                failures_left,
                suspect,
                &self.users,
            ));
        }
    }

    /// Tries a proposal, with each word that could fill its gap. Says whether it passed, if it was tried at all.
    fn propose(&mut self, site: &Site, proposal: &Proposal, suspect: &Suspect) -> Option<bool> {
        let (root, words) = (site.phrase.root, site.phrase.spliced(&proposal.splices));
        let is_new = self.is_new((root, words.iter().map(|word| &word.text).collect::<Vec<_>>()));
        (is_new && self.checker.input.budget.afford(words.len())).then_some(())?;
        let tree = &mut *self.checker.input.tree;
        let size = tree.exprs.len();
        let Some((expr, gap)) = regroup(tree, &words) else {
            tree.exprs.truncate(size);
            return None;
        };
        let mut replacement = Replacement::Expr(root, tree.exprs[expr].kind.clone());
        let gap = gap.map(|gap| Part::Expr(if gap == expr { root } else { gap }));
        let mut probe = Probe::on(gap.as_slice());
        // A definition that comes to use itself is checked as a recursive one.
        let own = words
            .iter()
            .filter(|word| word.span.is_none())
            .find_map(|word| tree.binders[word.binder()?].binding);
        let own =
            own.filter(|&binding| tree.bindings[binding].span().contains(tree.exprs[root].span));
        own.inspect(|&own| tree.bindings[own].uses.push(own));
        let left = self.passes(&mut replacement, Part::Expr(root), &mut probe);
        own.inspect(|&own| _ = self.checker.input.tree.bindings[own].uses.pop());
        if let (Some(left), None) = (left, gap) {
            let draft = Draft {
                changes: proposal.changes.clone(),
                edits: site.phrase.edits(self.checker.tree().source.text(), &proposal.splices),
                faults: proposal.faults.iter().copied().map(Part::Expr).collect(),
                within: Part::Expr(root),
                replacement,
                facts: facts::of_words(self.checker, &self.text, &site.phrase, proposal, expr),
            };
            if !facts::is_senseless(self.checker, root, expr) {
                self.keep(draft, left, suspect);
            }
            return Some(true);
        }
        self.checker.input.tree.exprs.truncate(size);
        if let Some(needed) = left.and(gap).and_then(|gap| probe.type_of(gap)) {
            for word in self.fillers(site, &proposal.changes[0], needed) {
                self.propose(site, &filled(proposal, word), suspect);
            }
        }
        Some(left.is_some())
    }

    /// The words that might fill a gap of some type.
    fn fillers(&mut self, site: &Site, change: &Change, needed: Type) -> Vec<Word> {
        let input = &mut self.checker.input;
        let sort = Sort::of(&input.env.store, needed);
        let fits = |constant: &&str| match *constant {
            "0" | "1" => matches!(sort, Sort::Int | Sort::Variable),
            "[]" => matches!(sort, Sort::List | Sort::Variable),
            "\"\"" => sort == Sort::String,
            _ => true,
        };
        let mut common: Vec<&str> = match change.kind {
            Kind::AddFunction => names::CONVERSIONS.to_vec(),
            Kind::Replace if change.old.starts_with(char::is_alphabetic) => Vec::new(),
            _ => names::CONSTANTS.to_vec(),
        };
        common.extend(names::confused_with(&change.old).filter(|_| change.kind == Kind::Replace));
        let own = site.names.usable.iter().map(|&binder| names::variable(input.tree, binder));
        let mut words: Vec<Word> = own
            .chain(common.into_iter().filter(fits).filter_map(|text| site.names.word(input, text)))
            .collect();
        words.retain(|word| {
            let is_own = |binding| {
                input.tree.bindings[binding]
                    .span()
                    .contains(input.tree.exprs[site.phrase.root].span)
            };
            // The type of a definition depends on what fills the gap in it.
            let is_open = word
                .binder()
                .and_then(|binder| input.tree.binders[binder].binding)
                .is_some_and(is_own);
            let Some(scheme) = names::scheme_of(input, word).filter(|_| !is_open) else {
                return true;
            };
            let instance = input.env.store.instantiate(scheme, GENERIC - 1);
            clash_between(&mut input.env.store, needed, instance).is_none()
        });
        words
    }

    /// `eq` and `neq` for as many of a definition's `==` and `/=` as need them.
    fn equalities(&mut self, site: &Site, place: ExprId, suspect: &Suspect) {
        let mut comparisons = equality::comparisons(self.checker, &site.names, place);
        let within = Part::Expr(site.phrase.root);
        let mut passes = |comparisons: &[_]| {
            self.passes(&mut equality::replacement(comparisons), within, &mut Probe::default())
        };
        let Some(left) = (comparisons.len() > 1).then(|| passes(&comparisons)).flatten() else {
            return;
        };
        for index in (1..comparisons.len()).rev() {
            let spared = comparisons.remove(index);
            if passes(&comparisons) != Some(left) {
                comparisons.insert(index, spared);
            }
        }
        if comparisons.len() > 1 && passes(&comparisons) == Some(left) {
            self.keep(equality::draft(self.checker, &comparisons, within), left, suspect);
        }
    }

    /// Two changes together, where neither helps alone.
    fn pairs(&mut self, site: &Site) {
        for (index, (second, _)) in site.failed.iter().enumerate() {
            for (first, suspect) in &site.failed[..index] {
                if self.is_over() {
                    return;
                }
                if let Some(both) = together(first, second) {
                    self.propose(site, &both, suspect);
                }
            }
        }
    }
}

fn filled(proposal: &Proposal, word: Word) -> Proposal {
    let mut filled = proposal.clone();
    filled.changes[0].new = word.text.clone();
    let words = filled.splices.iter_mut().flat_map(|splice| &mut splice.words);
    words.filter(|it| it.is_gap()).for_each(|gap| *gap = word.clone());
    filled
}

fn together(first: &Proposal, second: &Proposal) -> Option<Proposal> {
    let mut splices = [&first.splices[..], &second.splices].concat();
    splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
    splices.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start).then(|| Proposal {
        changes: [&first.changes[..], &second.changes].concat(),
        splices,
        faults: [&first.faults[..], &second.faults].concat(),
    })
}
