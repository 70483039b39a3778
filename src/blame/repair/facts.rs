//! What the model may know of a repair from what it does to the words of a phrase.
//! Names are compared with one another, but nothing depends on how a variable is spelled.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::harm::Calls;
use super::phrase::{Class, Phrase, Word};
use super::proposals::Proposal;
use crate::blame::model::{Facts, facts, words};
use crate::blame::search::cuts::binder_of;
use crate::blame::search::kinds::PartKind;
use crate::blame::search::recheck::Rechecker;
use crate::syntax::scan;
use crate::syntax::tree::*;
use WordFact::*;

facts! {
    /// The facts of a repair that come from its words.
    pub enum WordFact {
        WordsAdded,
        WordsRemoved,
        OperandsAdded,
        OperandsRemoved,
        PhraseWords,
        /// How many operands directly follow the change.
        OperandsAfter,
        /// Whether the first word that changes has no space after it, as the `-` of `f -1`.
        TouchesNext,
        VariablesLeftUnused,
        /// The change in `Calls::passed_on`.
        ParametersPassedOn,
        /// The change in `Calls::miscounted`.
        MiscountedCalls,
        /// New pairs of neighbouring words that the author also writes elsewhere.
        FamiliarPairs,
        /// Pairs that the change breaks, although the author also writes them elsewhere.
        FamiliarPairsLost,

        // The first name, constant or operator that it takes out.
        OldWord: WordKind,
        OldVariable: PartKind,
        OldWordUses,

        // The first that it puts in.
        NewWord: WordKind,
        NewVariable: PartKind,
        NewWordUses,
        NewWordInPhrase,
        /// How many variables in scope are bound nearer than the new one.
        NearerNames,
        /// Whether the old and the new variable have one scope, as two parameters do.
        BoundTogether,
    }
}

words! {
    /// What a word is. The commonest words of the language are told apart.
    pub enum WordKind {
        Cons, Append, Plus, Minus, Times, Compose, OtherOperator,
        Zero, Nil, EmptyText, Constant,
        Show, Just, Concat, Constructor, LibraryName,
        Variable, Gap, Other,
    }
}

impl WordKind {
    fn of(word: &Word) -> WordKind {
        use WordKind::*;
        match (word.text.as_str(), &word.meaning) {
            (_, Some(Expr::Var(_, Some(_)))) => Variable,
            (":", _) => Cons,
            ("++", _) => Append,
            ("+", _) => Plus,
            ("-", _) => Minus,
            ("*", _) => Times,
            (".", _) => Compose,
            _ if word.class == Class::Operator => OtherOperator,
            ("0", _) => Zero,
            ("[]", _) => Nil,
            ("\"\"", _) => EmptyText,
            ("show", _) => Show,
            ("Just", _) => Just,
            ("concat", _) => Concat,
            (_, Some(Expr::Literal(_))) => Constant,
            (_, Some(Expr::Constructor(_))) => Constructor,
            (_, Some(Expr::Var(..))) => LibraryName,
            _ if word.is_gap() => Gap,
            _ => Other,
        }
    }
}

/// How the definitions of the region use their words.
pub struct Usage {
    uses: FxHashMap<BinderId, usize>,
    /// How often each two words stand together, by their hash.
    neighbours: FxHashMap<u64, usize>,
}

impl Usage {
    /// Counts the words of the region.
    pub fn of(checker: &Rechecker) -> Usage {
        let tree = checker.tree();
        let mut usage = Usage { uses: FxHashMap::default(), neighbours: FxHashMap::default() };
        for binder in checker.parts().filter_map(|part| binder_of(tree, part)) {
            *usage.uses.entry(binder).or_default() += 1;
        }
        for member in checker.members() {
            let code = tree.source.slice(tree.bindings[member].span());
            let words: Vec<&str> = scan::words(code).map(|(_, word)| word).collect();
            for pair in words.windows(2) {
                let hash = FxBuildHasher.hash_one((pair[0], pair[1]));
                *usage.neighbours.entry(hash).or_default() += 1;
            }
        }
        usage
    }

    fn of_pair(&self, first: &Word, second: &Word) -> usize {
        let hash = FxBuildHasher.hash_one((first.text.as_str(), second.text.as_str()));
        self.neighbours.get(&hash).copied().unwrap_or(0)
    }

    /// How often a word is used, if it is a variable of the program.
    fn of_word(&self, word: &Word) -> Option<usize> {
        word.binder().map(|binder| self.uses.get(&binder).copied().unwrap_or(0))
    }
}

/// The facts of a proposal. `calls` are the counts for its phrase before the change, and after it.
pub fn describe(
    tree: &Tree,
    usage: &Usage,
    phrase: &Phrase,
    proposal: &Proposal,
    [before, after]: &[Calls; 2],
) -> Facts {
    let splices = &proposal.splices;
    let words = phrase.spliced(splices);
    let put_in = || splices.iter().flat_map(|splice| &splice.words);
    let taken_out = splices.iter().flat_map(|splice| &phrase.words[splice.range.clone()]);
    // A word that is only moved is neither removed nor added.
    let removed: Vec<&Word> =
        taken_out.filter(|word| put_in().all(|kept| kept.span != word.span)).collect();
    let added: Vec<&Word> = put_in().filter(|word| word.is_new()).collect();

    let operands = |words: &[&Word]| words.iter().filter(|it| it.class == Class::Operand).count();
    let left_unused = removed.iter().filter(|word| {
        let times_removed = removed.iter().filter(|other| other.binder() == word.binder()).count();
        usage.of_word(word) == Some(times_removed)
    });
    let rest = &phrase.words[splices.last().map_or(0, |last| last.range.end)..];
    let operands_after =
        rest.iter().take_while(|word| matches!(word.class, Class::Operand | Class::Open));
    let familiar = words.windows(2).filter(|pair| {
        pair.iter().any(|word| word.is_new() && word.meaning.is_some())
            && usage.of_pair(pair[0], pair[1]) > 0
    });
    let familiar_lost = phrase.words.windows(2).filter(|pair| {
        pair.iter().any(|word| removed.iter().any(|gone| gone.span == word.span))
            && usage.of_pair(&pair[0], &pair[1]) > 1
    });
    let mut facts = vec![
        WordsAdded.is(added.len()),
        WordsRemoved.is(removed.len()),
        OperandsAdded.is(operands(&added)),
        OperandsRemoved.is(operands(&removed)),
        PhraseWords.is(phrase.words.len().min(30)),
        OperandsAfter.is(operands_after.count().min(3)),
        TouchesNext.is(splices.first().is_some_and(|it| phrase.touches_next(it.range.start))),
        VariablesLeftUnused.is(left_unused.count()),
        ParametersPassedOn.is(after.passed_on - before.passed_on),
        MiscountedCalls.is(after.miscounted - before.miscounted),
        FamiliarPairs.is(familiar.count()),
        FamiliarPairsLost.is(familiar_lost.count()),
    ];

    let place = tree.exprs[phrase.root].span;
    let kind_of = |binder| PartKind::of_variable(tree, Some(binder), place);
    let old = removed.iter().find(|word| word.meaning.is_some());
    if let Some(old) = old {
        facts.push(OldWord.is(WordKind::of(old)));
        facts.extend(old.binder().map(|binder| OldVariable.is(kind_of(binder))));
        facts.extend(usage.of_word(old).map(|uses| OldWordUses.is(uses)));
    }
    let Some(new) = added.iter().find(|word| word.meaning.is_some()) else { return facts };
    facts.push(NewWord.is(WordKind::of(new)));
    facts.push(NewWordInPhrase.is(words.iter().filter(|word| word.text == new.text).count() - 1));
    facts.extend(usage.of_word(new).map(|uses| NewWordUses.is(uses)));
    if let Some(binder) = new.binder() {
        let scope = tree.binders[binder].scope;
        let scopes = usage.uses.keys().map(|&other| tree.binders[other].scope);
        let nearer = scopes.filter(|other| other.contains(place) && other.start > scope.start);
        facts.extend([NewVariable.is(kind_of(binder)), NearerNames.is(nearer.count().min(8))]);
        let old_binder = old.and_then(|old| old.binder());
        facts.extend(old_binder.map(|old| BoundTogether.is(tree.binders[old].scope == scope)));
    }
    facts
}
