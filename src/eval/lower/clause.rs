//! Lowering patterns, guards and blocks: everything that binds variables on the way to a result.

use std::cmp::Ordering;
use std::ops::Range;

use super::call::Argument;
use super::expr::literal;
use super::{Lowerer, Position, SlotContents};
use crate::eval::frame::Slot;
use crate::eval::value::{Tag, Value};
use crate::eval::walker::branch::{compare, match_, no_match};
use crate::eval::walker::leaf::Local;
use crate::eval::walker::operands::Operands;
use crate::eval::walker::subtree::{Subtree, constant, local};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::groups;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The patterns and body of a clause.
pub type ClauseRow<'r> = (&'r [PatternId], ExprId);

/// A test or a binding that is waiting for the code that comes after it. Prefixes are listed in
/// order and then wrapped round the result from the inside out, so lowering a long block or pattern
/// needs no recursion.
pub type Prefix = Box<dyn FnOnce(Subtree) -> Subtree>;

/// The code that runs `prefixes` in order, and then `last`.
pub fn wrap(prefixes: Vec<Prefix>, last: Subtree) -> Subtree {
    prefixes.into_iter().rfold(last, |rest, step| step(rest))
}

/// A match under construction.
pub struct Matching<'s> {
    /// The tests so far.
    pub prefixes: &'s mut Vec<Prefix>,
    /// The position after those tests.
    pub at: Position,
    /// The code to run if a test fails.
    pub otherwise: &'s Subtree,
}

impl Matching<'_> {
    /// Tests for a constructor, and returns the slot of its first field.
    fn constructor(&mut self, subject: Slot, tag: Tag, size: usize) -> Slot {
        let at = self.at.free;
        let otherwise = self.otherwise.clone();
        self.prefixes
            .push(Box::new(move |then| match_(subject, tag, size as u32, at, [then, otherwise])));
        self.at = self.at.above(size);
        at
    }

    /// Tests for a number or a character.
    fn equal(&mut self, subject: Slot, value: Subtree) {
        let operands = Operands { left: local(subject), right: value, spare: self.at.free };
        let otherwise = self.otherwise.clone();
        self.prefixes
            .push(Box::new(move |then| compare(Ordering::Equal, operands, [then, otherwise])));
    }
}

impl Lowerer<'_> {
    /// Adds the tests for a pattern, and gives its variables the slots where their values will be.
    pub(super) fn pattern(
        &mut self,
        pattern: PatternId,
        mut subject: Slot,
        matching: &mut Matching,
    ) {
        deeper(|| match &self.tree.patterns[pattern].kind {
            Pattern::Wildcard | Pattern::Anything(_) => {}
            Pattern::Var(binder) => self.set_slot(*binder, subject, SlotContents::Value),
            Pattern::As(binder, inner) => {
                self.set_slot(*binder, subject, SlotContents::Value);
                self.pattern(*inner, subject, matching);
            }
            Pattern::Annotated(inner, _) => self.pattern(*inner, subject, matching),
            Pattern::Constructor(name, fields) => {
                let first = matching.constructor(subject, self.constructor(name).0, fields.len());
                for (slot, &field) in (first..).zip(fields) {
                    self.pattern(field, slot, matching);
                }
            }
            Pattern::Tuple(parts) => {
                let Some((&last, firsts)) = parts.split_last() else { return };
                let rest = self.match_nested_cells(Tag::PAIR, firsts, subject, matching);
                self.pattern(last, rest, matching);
            }
            Pattern::List(elements) => {
                let rest = self.match_nested_cells(Tag::CONS, elements, subject, matching);
                matching.constructor(rest, Value::NIL.tag(), 0);
            }
            Pattern::Literal(Literal::Text(text)) => {
                for c in text.chars() {
                    let first = matching.constructor(subject, Tag::CONS, 2);
                    matching.equal(first, constant(Value::char(c)));
                    subject = first + 1;
                }
                matching.constructor(subject, Value::NIL.tag(), 0);
            }
            Pattern::Literal(value) => {
                matching.equal(subject, literal(value, matching.at.free + 1))
            }
        });
    }

    /// Matches a tuple or a list as cells nested to the right, `(a, (b, rest))`, with a pattern for
    /// the first field of each. Returns the slot of `rest`.
    fn match_nested_cells(
        &mut self,
        tag: Tag,
        firsts: &[PatternId],
        subject: Slot,
        matching: &mut Matching,
    ) -> Slot {
        firsts.iter().fold(subject, |rest, &first| {
            let slot = matching.constructor(rest, tag, 2);
            self.pattern(first, slot, matching);
            slot + 1
        })
    }

    /// Goes to the first row of patterns that matches the values in `subjects`, and fails if none
    /// does.
    pub(super) fn first_match<'r>(
        &mut self,
        rows: impl Iterator<Item = ClauseRow<'r>>,
        subjects: Range<Slot>,
        span: Span,
        at: Position,
    ) -> Subtree {
        let nothing = no_match(subjects.clone(), self.site(span));
        self.choose(&rows.collect::<Vec<_>>(), subjects, nothing, at)
    }

    /// Tries each row in turn, and then goes to `otherwise`.
    pub(super) fn in_turn(
        &mut self,
        rows: &[ClauseRow],
        subjects: Range<Slot>,
        otherwise: Subtree,
        at: Position,
    ) -> Subtree {
        rows.iter().rfold(otherwise, |otherwise, &(patterns, body)| {
            let mut prefixes = Vec::new();
            let mut matching = Matching { prefixes: &mut prefixes, at, otherwise: &otherwise };
            for (subject, &pattern) in subjects.clone().zip(patterns) {
                self.pattern(pattern, subject, &mut matching);
            }
            let at = matching.at;
            wrap(prefixes, self.body(body, otherwise, at))
        })
    }

    pub(super) fn case(
        &mut self,
        subject: ExprId,
        alternatives: &[Clause],
        span: Span,
        at: Position,
    ) -> Subtree {
        let span = span.to(self.tree.exprs[subject].outer);
        let rows =
            alternatives.iter().map(|alternative| (&alternative.patterns[..], alternative.body));
        let subject = self.expr(subject, at.inner());
        self.in_slot(subject, at, |this, slot, at| this.first_match(rows, slot..slot + 1, span, at))
    }

    /// The body of a clause, which goes to `otherwise` if it has guards and they all fail.
    pub(super) fn body(&mut self, body: ExprId, otherwise: Subtree, mut at: Position) -> Subtree {
        let mut prefixes = Vec::new();
        let inner = match &self.tree.exprs[body].kind {
            Expr::Guards(guards) => {
                return guards.iter().rfold(otherwise, |otherwise, &(condition, result)| {
                    let then = self.expr(result, at);
                    self.branch(&Argument::Expr(condition), [then, otherwise], at)
                });
            }
            Expr::Let(block, inner) => {
                for &binding in block {
                    at = self.plain_binding(binding, &mut prefixes, at);
                }
                inner
            }
            Expr::LetRec(block, inner) | Expr::Where(block, inner) => {
                for group in groups::for_evaluation(self.tree, block) {
                    at = match group.is_recursive {
                        true => self.recursive_group(&group.members, &mut prefixes, at),
                        false => self.plain_binding(group.members[0], &mut prefixes, at),
                    };
                }
                inner
            }
            _ => return self.expr(body, at),
        };
        wrap(prefixes, deeper(|| self.body(*inner, otherwise, at)))
    }

    /// Adds the code for a binding that is not recursive, and returns the position after it.
    pub(super) fn plain_binding(
        &mut self,
        id: BindingId,
        prefixes: &mut Vec<Prefix>,
        at: Position,
    ) -> Position {
        let binding = &self.tree.bindings[id];
        if self.arity(id) > 0 {
            return self.local_function(id, prefixes, at);
        }
        let (slot, at) = match self.expr(binding.clauses[0].body, at.inner()) {
            Subtree::Local(Local(slot)) => (slot, at),
            value => {
                let span = self.tree.exprs[binding.clauses[0].body].span;
                let site = (!self.unit.is_library).then(|| self.site(span));
                prefixes.push(self.assign(at.free, value, site));
                (at.free, at.above(1))
            }
        };
        let Target::Pattern(pattern, _) = binding.target else {
            self.set_slot(binding.binders()[0], slot, SlotContents::Value);
            return at;
        };
        self.destructure(pattern, slot, prefixes, at)
    }

    /// Adds the code that matches a pattern binding's value.
    pub(super) fn destructure(
        &mut self,
        pattern: PatternId,
        slot: Slot,
        prefixes: &mut Vec<Prefix>,
        at: Position,
    ) -> Position {
        let otherwise = &no_match(slot..slot + 1, self.site(self.tree.patterns[pattern].span));
        let mut matching = Matching { prefixes, at, otherwise };
        self.pattern(pattern, slot, &mut matching);
        matching.at
    }
}
