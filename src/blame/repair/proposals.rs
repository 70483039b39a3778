//! Thinks up the changes that are worth trying at a suspect. This file has those for any
//! expression, and for literals, tuples and lists. `calls.rs` and `operators.rs` have the rest.

use std::ops::Range;

use super::change::{Change, Kind};
use super::fillers::InScope;
use super::phrase::{Class, Phrase, Splice, Word};
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::syntax::literal::Literal;
use crate::syntax::print::ATOM;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Calls, tuples and lists with more parts than this are not rearranged.
pub const MOST_PARTS: usize = 7;

/// A change to try. It may have a gap, for a name to fill.
#[derive(Clone)]
pub struct Proposal {
    /// What it does.
    pub changes: Vec<Change>,
    /// What it does to the words, in order.
    pub splices: Vec<Splice>,
    /// The parts that were wrong, if it is right.
    pub faults: Vec<ExprId>,
}

impl Proposal {
    /// The same proposal with a word in its gap.
    pub fn filled_with(&self, word: Word) -> Proposal {
        let mut filled = self.clone();
        filled.changes[0].new = word.text.clone();
        let words = filled.splices.iter_mut().flat_map(|splice| &mut splice.words);
        for gap in words.filter(|it| it.is_gap()) {
            *gap = word.clone();
        }
        filled
    }

    /// Two proposals as one, unless they change the same words.
    pub fn together_with(&self, other: &Proposal) -> Option<Proposal> {
        Some(Proposal {
            splices: in_order([&self.splices[..], &other.splices].concat())?,
            changes: [&self.changes[..], &other.changes].concat(),
            faults: [&self.faults[..], &other.faults].concat(),
        })
    }
}

/// Some splices in order, unless two overlap.
fn in_order(mut splices: Vec<Splice>) -> Option<Vec<Splice>> {
    splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
    splices.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start).then_some(splices)
}

/// Thinks up the changes to one expression of a phrase.
pub struct Proposer<'a> {
    pub(super) checker: &'a Rechecker<'a>,
    pub(super) tree: &'a Tree,
    pub(super) phrase: &'a Phrase,
    pub(super) place: ExprId,
    names: &'a InScope,
    proposals: Vec<Proposal>,
}

/// Every change that could apply at a place.
pub fn proposals(
    checker: &Rechecker,
    phrase: &Phrase,
    names: &InScope,
    place: ExprId,
) -> Vec<Proposal> {
    let tree = checker.tree();
    let mut proposer = Proposer { checker, tree, phrase, place, names, proposals: Vec::new() };
    match &tree.exprs[place].kind {
        Expr::Apply(function, arguments) if arguments.len() <= MOST_PARTS => {
            proposer.call(*function, arguments)
        }
        Expr::Binary(operator, operands) => proposer.operation(*operator, *operands),
        Expr::LeftSection(operator, left) => proposer.other_operators(*operator, &[*left]),
        Expr::RightSection(operator, right) => {
            proposer.other_operators(*operator, &[*right]);
            proposer.prefix_operator(*operator, *right)
        }
        Expr::Literal(literal) => proposer.literal(literal),
        Expr::Tuple(parts) if (2..=MOST_PARTS).contains(&parts.len()) => proposer.tuple(parts),
        Expr::List(elements) if (1..=MOST_PARTS).contains(&elements.len()) => {
            proposer.list(elements)
        }
        _ => {}
    }
    proposer.any();
    proposer.proposals
}

/// The place before a word.
pub fn at(position: usize) -> Range<usize> {
    position..position
}

/// The place of a word.
pub fn on(position: usize) -> Range<usize> {
    position..position + 1
}

impl Proposer<'_> {
    /// The words of an expression, with any brackets round it.
    pub(super) fn outer(&self, expr: ExprId) -> Range<usize> {
        self.phrase.range(self.tree.exprs[expr].outer)
    }

    /// The same without the brackets.
    pub(super) fn inner(&self, expr: ExprId) -> Range<usize> {
        self.phrase.range(self.tree.exprs[expr].span)
    }

    /// Puts new words in the place of some. `text` has them with spaces between, and `_` for a gap.
    /// There is no splice if the program hides one of them.
    pub(super) fn put(&self, range: Range<usize>, text: &str) -> Option<Splice> {
        let words =
            text.split_whitespace().map(|word| self.names.word(&self.checker.program, word));
        Some(Splice { range, words: words.collect::<Option<_>>()? })
    }

    /// Puts words from elsewhere in the phrase in the place of some.
    pub(super) fn bring(&self, range: Range<usize>, from: Range<usize>) -> Option<Splice> {
        Some(Splice { range, words: self.phrase.words.get(from)?.to_vec() })
    }

    /// Makes two expressions change places.
    pub(super) fn swap(&self, first: ExprId, second: ExprId) -> [Option<Splice>; 2] {
        [
            self.bring(self.outer(first), self.outer(second)),
            self.bring(self.outer(second), self.outer(first)),
        ]
    }

    /// Puts some words between each two parts, in the place of any comma there.
    pub(super) fn separate(&self, parts: &[ExprId], text: &str) -> Vec<Option<Splice>> {
        parts
            .windows(2)
            .map(|pair| self.put(self.outer(pair[0]).end..self.outer(pair[1]).start, text))
            .collect()
    }

    /// Puts `open` before a range of words and `close` after it. They replace the first and the
    /// last `ends` words of the range, which is how brackets are changed or removed.
    pub(super) fn surround(
        &self,
        range: Range<usize>,
        ends: usize,
        open: &str,
        close: &str,
    ) -> Vec<Option<Splice>> {
        vec![
            self.put(range.start..range.start + ends, open),
            self.put(range.end - ends..range.end, close),
        ]
    }

    /// Proposes a change, unless one of its splices could not be made.
    pub(super) fn offer(
        &mut self,
        kind: Kind,
        faults: &[ExprId],
        splices: impl IntoIterator<Item = Option<Splice>>,
    ) {
        let Some(mut splices) = splices.into_iter().collect::<Option<Vec<Splice>>>() else {
            return;
        };
        splices.retain(|splice| !(splice.range.is_empty() && splice.words.is_empty()));
        let Some(splices) = in_order(splices) else { return };
        let old = match self.tree.exprs[self.place].kind {
            ref kind if let Some(head) = kind.function() => {
                self.tree.name_of(head).cloned().unwrap_or_default()
            }
            _ => self.phrase.words[self.inner(self.place).start].text.clone(),
        };
        let mut words = splices.iter().flat_map(|splice| &splice.words);
        let new = words.find(|word| word.is_new() && word.meaning.is_some());
        let new = new.map(|word| word.text.clone()).unwrap_or_default();
        let changes = vec![Change { kind, place: Part::Expr(self.place), old, new }];
        let faults = [&[self.place], faults].concat();
        self.proposals.push(Proposal { changes, splices, faults });
    }

    /// The brackets to add if the place becomes a call, or with `!is_call` an operation.
    pub(super) fn brackets(&self, is_call: bool) -> (&'static str, &'static str) {
        let needs_them = match self.checker.parents.role(Part::Expr(self.place)) {
            _ if self.outer(self.place) != self.inner(self.place) => false,
            Role::Argument(..) => true,
            Role::Function(_) | Role::Operand(..) | Role::Number => !is_call,
            _ => false,
        };
        if needs_them { ("(", ")") } else { ("", "") }
    }

    /// What can be done to any expression.
    fn any(&mut self) {
        let inner = self.inner(self.place);
        let outer = self.outer(self.place);
        let is_atom = self.tree.precedence(self.place) == ATOM;
        let is_word = is_atom && inner.len() == 1;
        let (open, close) = self.brackets(true);
        // A comprehension or a range is one word too, but no one mistypes that for a name.
        if is_word && self.tree.children(Part::Expr(self.place)).is_empty() {
            self.offer(Kind::Replace, &[], [self.put(inner.clone(), "_")]);
        }
        if matches!(self.checker.parents.role(Part::Expr(self.place)), Role::Function(_)) {
            return;
        }
        if !is_atom && inner.len() == 1 {
            return;
        }
        self.offer(
            Kind::WrapInList,
            &[],
            self.surround(outer.clone(), usize::from(outer != inner), "[", "]"),
        );
        if is_word && self.tree.name_of(self.place).is_some() {
            self.offer(
                Kind::AddArgument,
                &[],
                self.surround(inner.clone(), 0, open, &format!("_ {close}")),
            );
        }
        let (before, after) = if is_atom { ("", "") } else { ("(", ")") };
        let applied = self.surround(
            inner.clone(),
            0,
            &format!("{open} _ {before}"),
            &format!("{after} {close}"),
        );
        self.offer(Kind::AddFunction, &[], applied);
        self.move_brackets();
    }

    /// Moves each round bracket of the place by a few words, to either side.
    fn move_brackets(&mut self) {
        const REACH: usize = 7;
        let outer = self.outer(self.place);
        if outer == self.inner(self.place)
            && !matches!(self.tree.exprs[self.place].kind, Expr::Tuple(_))
        {
            return;
        }
        let parent = self.checker.parents.of(Part::Expr(self.place)).and_then(Part::as_expr);
        for bracket in [outer.start, outer.end - 1] {
            for to in bracket.saturating_sub(REACH)..=self.phrase.words.len().min(bracket + REACH) {
                let splices =
                    [self.put(on(bracket), ""), self.put(at(to), &self.phrase.words[bracket].text)];
                self.offer(Kind::MoveBracket, parent.as_slice(), splices);
            }
        }
    }

    fn literal(&mut self, literal: &Literal) {
        let (character, number) = match literal {
            Literal::Text(text) => (text.parse().ok().map(Literal::Char), text.parse::<u64>().ok()),
            Literal::Char(c) => {
                (Some(Literal::Text(c.to_string().into())), c.to_digit(10).map(u64::from))
            }
            Literal::Int(_) => return,
        };
        for other in character.into_iter().chain(number.map(|number| Literal::Int(number.into()))) {
            let word = Word::new(Class::Operand, other.to_string(), Expr::Literal(other));
            self.offer(
                Kind::Quotes,
                &[],
                [Some(Splice { range: self.inner(self.place), words: vec![word] })],
            );
        }
    }

    fn tuple(&mut self, parts: &[ExprId]) {
        let whole = self.inner(self.place);
        self.offer(Kind::TupleToList, &[], self.surround(whole.clone(), 1, "[", "]"));
        self.offer(Kind::DropOperator, parts, self.separate(parts, ""));
        if let [first, second] = *parts {
            self.offer(Kind::SwapParts, parts, self.swap(first, second));
            self.offer(Kind::JoinParts, parts, self.separate(parts, ":"));
            for (kept, dropped) in [(first, second), (second, first)] {
                let is_atom = self.tree.precedence(kept) == ATOM;
                let ends = usize::from(!is_atom && !self.brackets(false).0.is_empty());
                let (kept, whole) = (self.outer(kept), whole.start + ends..whole.end - ends);
                let splices =
                    [self.put(whole.start..kept.start, ""), self.put(kept.end..whole.end, "")];
                self.offer(Kind::DropPart, &[dropped], splices);
            }
        }
    }

    fn list(&mut self, elements: &[ExprId]) {
        let whole = self.inner(self.place);
        let (open, close) = self.brackets(false);
        if let [only] = *elements {
            let (open, close) = match self.tree.exprs[only].kind {
                _ if self.tree.precedence(only) == ATOM => ("", ""),
                ref kind => self.brackets(matches!(kind, Expr::Apply(..))),
            };
            self.offer(Kind::UnwrapList, elements, self.surround(whole.clone(), 1, open, close));
            return self.offer(Kind::DropPart, elements, [self.put(whole, "[]")]);
        }
        self.offer(Kind::ListToTuple, &[], self.surround(whole.clone(), 1, "(", ")"));
        // What goes before the first element, between two, and after the last.
        let joins = [
            (open, ":", ""),
            (open, "++", ""),
            (open, "++ [", "]"),
            (&format!("{open} ["), "] ++", ""),
        ];
        for (before, between, after) in &joins[..if elements.len() == 2 { joins.len() } else { 2 }]
        {
            let ends = self.surround(whole.clone(), 1, before, &format!("{after} {close}"));
            self.offer(
                Kind::JoinParts,
                elements,
                [ends, self.separate(elements, between)].concat(),
            );
        }
    }
}
