//! What the model may know of a repair from what it does to the words.
//! Names are compared with one another, but nothing depends on how a variable is spelled.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::phrase::{Class, Phrase, Word};
use super::proposals::Proposal;
use crate::blame::model::{Facts, Value};
use crate::blame::search::facts::binder_of;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::variable_kind;
use crate::syntax::token::tokens;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How the suspected definitions use their words.
pub struct Text {
    uses: FxHashMap<BinderId, usize>,
    /// How often each two words stand together, by hash.
    neighbours: FxHashMap<u64, usize>,
}

impl Text {
    /// Counts the words of the region.
    pub fn of(checker: &Rechecker) -> Text {
        let (tree, mut text) =
            (checker.tree(), Text { uses: FxHashMap::default(), neighbours: FxHashMap::default() });
        checker
            .parts()
            .filter_map(|part| binder_of(tree, part))
            .for_each(|it| *text.uses.entry(it).or_default() += 1);
        for code in checker.members().map(|member| tree.source.slice(tree.bindings[member].span()))
        {
            let words: Vec<&str> = tokens(code).map(|(_, span)| &code[span.range()]).collect();
            words.windows(2).for_each(|it| {
                *text.neighbours.entry(FxBuildHasher.hash_one((it[0], it[1]))).or_default() += 1
            });
        }
        text
    }

    fn count(&self, first: &Word, second: &Word) -> usize {
        self.neighbours
            .get(&FxBuildHasher.hash_one((first.text.as_str(), second.text.as_str())))
            .copied()
            .unwrap_or(0)
    }
}

/// What a word is. The words of the language and the prelude are told apart, but not the program's own.
fn word_kind(tree: &Tree, phrase: &Phrase, word: &Word) -> Value {
    match &word.meaning {
        Some(Expr::Var(_, Some(binder))) => {
            variable_kind(tree, Some(*binder), tree.exprs[phrase.root].span).into()
        }
        _ if word.class != Class::Operand => Value::Word(word.text.replace('=', "~").into()),
        Some(Expr::Var(..) | Expr::Constructor(_)) if word.span.is_some() => "library-name".into(),
        _ if word.span.is_none() && super::names::is_common(&word.text) => {
            Value::Word(word.text.clone())
        }
        Some(Expr::Literal(_) | Expr::List(_)) => "constant".into(),
        _ => "other".into(),
    }
}

/// What a proposal does to the words of a phrase, of which it makes the expression `made`.
pub fn of_words(
    checker: &Rechecker,
    text: &Text,
    phrase: &Phrase,
    proposal: &Proposal,
    made: ExprId,
) -> Facts {
    let (tree, words) = (checker.tree(), phrase.spliced(&proposal.splices));
    let put = || proposal.splices.iter().flat_map(|splice| &splice.words);
    let taken = proposal.splices.iter().flat_map(|splice| &phrase.words[splice.range.clone()]);
    let gone: Vec<&Word> = taken.filter(|word| put().all(|kept| kept.span != word.span)).collect();
    let come: Vec<&Word> = put().filter(|word| word.span.is_none()).collect();
    let meant = |words: &[&Word]| words.iter().filter(|word| word.class == Class::Operand).count();
    let uses =
        |word: &Word| word.binder().map(|binder| text.uses.get(&binder).copied().unwrap_or(0));
    let loses = |word: &&&Word| {
        uses(word) == Some(gone.iter().filter(|it| it.binder() == word.binder()).count())
    };
    let (before, after) =
        (calls(checker, phrase.root, phrase.root), calls(checker, phrase.root, made));
    let end = proposal.splices.last().map_or(0, |last| last.range.end);
    let span = |at: usize| phrase.words.get(at).and_then(|word| word.span);
    let is_tight =
        |at: usize| span(at).zip(span(at + 1)).is_some_and(|(word, next)| word.end == next.start);
    let mut facts: Facts = vec![
        ("words-added", come.len().into()),
        ("words-removed", gone.len().into()),
        ("operands-added", meant(&come).into()),
        ("operands-removed", meant(&gone).into()),
        ("phrase-words", phrase.words.len().min(30).into()),
        ("variables-left-unused", gone.iter().filter(loses).count().into()),
        ("parameters-passed-on", (after.in_place - before.in_place).into()),
        (
            "words-after",
            phrase.words[end..]
                .iter()
                .take_while(|it| matches!(it.class, Class::Operand | Class::Open))
                .count()
                .min(3)
                .into(),
        ),
        (
            "touches-next",
            proposal.splices.first().is_some_and(|first| is_tight(first.range.start)).into(),
        ),
        ("calls-with-other-count", (after.miscounted - before.miscounted).into()),
    ];
    // The pairs of words that the change makes, and whether the author writes them elsewhere.
    let is_new =
        |pair: &&[&Word]| pair.iter().any(|word| word.span.is_none() && word.meaning.is_some());
    facts.push((
        "familiar-pairs",
        words.windows(2).filter(is_new).filter(|it| text.count(it[0], it[1]) > 0).count().into(),
    ));
    let is_lost =
        |pair: &&[Word]| pair.iter().any(|word| gone.iter().any(|gone| gone.span == word.span));
    let repeated =
        phrase.words.windows(2).filter(is_lost).filter(|it| text.count(&it[0], &it[1]) > 1);
    facts.push(("familiar-pairs-lost", repeated.count().into()));
    let (old, new) =
        (gone.iter().find(|it| it.meaning.is_some()), come.iter().find(|it| it.meaning.is_some()));
    if let Some(old) = old {
        facts.push(("old-word", word_kind(tree, phrase, old)));
        facts.extend(uses(old).map(|uses| ("old-word-uses", uses.into())));
    }
    if let Some(new) = new {
        facts.push(("new-word", word_kind(tree, phrase, new)));
        facts.push((
            "new-word-in-phrase",
            (words.iter().filter(|word| word.text == new.text).count() - 1).into(),
        ));
        facts.extend(uses(new).map(|uses| ("new-word-uses", uses.into())));
        let place = tree.exprs[phrase.root].span;
        let is_nearer = |binder: &Binder, than: &Binder| {
            binder.scope.contains(place) && binder.scope.start > than.scope.start
        };
        if let Some(binder) = new.binder().map(|binder| &tree.binders[binder]) {
            let nearer = text.uses.keys().filter(|&&other| is_nearer(&tree.binders[other], binder));
            facts.push(("nearer-names", nearer.count().min(8).into()));
            let rival = old.and_then(|old| old.binder()).map(|old| &tree.binders[old]);
            facts.extend(rival.map(|old| ("bound-together", (old.scope == binder.scope).into())));
        }
    }
    facts
}

/// Counts over the calls of the program's own functions in an expression.
#[derive(Default)]
struct Calls {
    /// Arguments of a recursive call that mention what the parameter in their position binds.
    in_place: i32,
    /// Recursive calls that pass every parameter on unchanged.
    endless: i32,
    /// Calls with more or fewer arguments than the function has parameters.
    miscounted: i32,
    /// Operators with the same variable on both sides.
    twins: i32,
}

/// Whether making `made` of an expression adds a recursive call that could never end, or the likes of `x < x`.
pub fn is_senseless(checker: &Rechecker, place: ExprId, made: ExprId) -> bool {
    let (before, after) = (calls(checker, place, place), calls(checker, place, made));
    after.endless > before.endless || after.twins > before.twins
}

fn calls(checker: &Rechecker, place: ExprId, expr: ExprId) -> Calls {
    let (tree, mut counts) = (checker.tree(), Calls::default());
    for part in tree.descendants([Part::Expr(expr)]).filter_map(Part::as_expr) {
        if let Expr::Binary(_, operands) = tree.exprs[part].kind {
            let [left, right] = operands.map(|operand| binder_of(tree, Part::Expr(operand)));
            counts.twins += i32::from(left.is_some() && left == right);
        }
        let Expr::Apply(function, arguments) = &tree.exprs[part].kind else { continue };
        let Some(binding) =
            binder_of(tree, Part::Expr(*function)).and_then(|it| tree.binders[it].binding)
        else {
            continue;
        };
        let binding = &tree.bindings[binding];
        counts.miscounted += i32::from(binding.arity() > 0 && binding.arity() != arguments.len());
        let Some(clause) =
            binding.clauses.iter().find(|it| it.span.contains(tree.exprs[place].span))
        else {
            continue;
        };
        let pairs =
            || clause.patterns.iter().zip(arguments.iter().map(|&argument| Part::Expr(argument)));
        let mentions = |(&parameter, argument): (&PatternId, Part)| {
            let bound = tree.binders_in(&[parameter]);
            tree.descendants([argument])
                .filter_map(|it| binder_of(tree, it))
                .any(|it| bound.contains(&it))
        };
        let is_same = |(&parameter, argument): (&PatternId, Part)| matches!(tree.patterns[parameter].kind, Pattern::Var(binder) if binder_of(tree, argument) == Some(binder));
        counts.in_place += pairs().filter(|&pair| mentions(pair)).count() as i32;
        counts.endless += i32::from(
            binding.arity() > 0 && arguments.len() >= binding.arity() && pairs().all(is_same),
        );
    }
    counts
}
