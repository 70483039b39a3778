//! The changes of words that are worth trying at a suspect: those for any expression, and for tuples and lists.
//! `calls.rs` and `operators.rs` have the rest.

use std::ops::Range;

use super::change::{Change, Kind};
use super::names::Names;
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
    /// How, in order.
    pub splices: Vec<Splice>,
    /// The parts that it finds fault with.
    pub faults: Vec<ExprId>,
}

/// Thinks up the changes to one expression of a phrase.
pub struct Proposer<'a> {
    pub(super) checker: &'a Rechecker<'a>,
    pub(super) tree: &'a Tree,
    pub(super) phrase: &'a Phrase,
    pub(super) place: ExprId,
    names: &'a Names,
    proposals: Vec<Proposal>,
}

/// Every change that could apply at a place.
pub fn proposals(
    checker: &Rechecker,
    phrase: &Phrase,
    names: &Names,
    place: ExprId,
) -> Vec<Proposal> {
    let tree = checker.tree();
    let mut proposer = Proposer { checker, tree, phrase, place, names, proposals: Vec::new() };
    match &tree.exprs[place].kind {
        Expr::Apply(function, arguments) if arguments.len() <= MOST_PARTS => {
            proposer.call(*function, arguments)
        }
        Expr::Binary(operator, operands) => proposer.operation(*operator, *operands),
        Expr::RightSection(operator, right) => proposer.prefix_operator(*operator, *right),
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

    /// Puts new words, given with spaces between, in the place of some.
    pub(super) fn put(&self, range: Range<usize>, text: &str) -> Option<Splice> {
        let words = text.split_whitespace().map(|word| self.names.word(&self.checker.input, word));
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

    /// Puts some words in the place of each comma between parts.
    pub(super) fn separate(&self, parts: &[ExprId], text: &str) -> Vec<Option<Splice>> {
        parts
            .windows(2)
            .map(|pair| self.put(self.outer(pair[0]).end..self.outer(pair[1]).start, text))
            .collect()
    }

    /// Puts some words before an expression and some after, in the place of `ends` words at each end.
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

    /// Proposes a change, unless it needs a word that is hidden.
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
        splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
        let old = match self.tree.exprs[self.place].kind {
            Expr::Apply(head, _) | Expr::Binary(head, _) => {
                self.tree.name_of(head).cloned().unwrap_or_default()
            }
            _ => self.phrase.words[self.inner(self.place).start].text.clone(),
        };
        let mut made_up =
            splices.iter().flat_map(|splice| &splice.words).filter(|word| word.span.is_none());
        let new = made_up
            .find(|word| word.meaning.is_some())
            .map(|word| word.text.clone())
            .unwrap_or_default();
        if splices.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start) {
            let faults = [&[self.place], faults].concat();
            self.proposals.push(Proposal {
                changes: vec![Change { kind, old, new }],
                splices,
                faults,
            });
        }
    }

    /// The brackets that the place needs if it becomes a call, or else an operation, and has none.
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
        let (inner, outer) = (self.inner(self.place), self.outer(self.place));
        let is_atom = self.tree.precedence(self.place) == ATOM;
        let is_word = is_atom && inner.len() == 1;
        let (open, close) = self.brackets(true);
        if is_word {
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

    /// Each round bracket of the place, a few words to either side.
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
