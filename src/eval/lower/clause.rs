//! Lowering patterns, guards and blocks: everything that binds variables on the way to a result.

use std::cmp::Ordering;
use std::ops::Range;

use super::call::Term;
use super::expr::literal;
use super::switch::Row;
use super::{At, Holds, Lowerer};
use crate::eval::frame::Slot;
use crate::eval::value::{Tag, Value};
use crate::eval::walker::branch::{compare, match_, no_match};
use crate::eval::walker::leaf::{Local, constant, local};
use crate::eval::walker::{Code, Operands, let_};
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::groups;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// Code that lacks only what comes after it. Steps are listed in order, and then wrapped round
/// the result from the inside out, so a long block or pattern needs no recursion.
pub type Step = Box<dyn FnOnce(Code) -> Code>;

/// Runs `steps`, then `last`.
pub fn wrap(steps: Vec<Step>, last: Code) -> Code {
    steps.into_iter().rfold(last, |rest, step| step(rest))
}

/// A match under construction.
pub struct Matching<'s> {
    /// The tests so far.
    pub steps: &'s mut Vec<Step>,
    /// The place after them.
    pub at: At,
    /// Where to go when one fails.
    pub otherwise: &'s Code,
}

impl Matching<'_> {
    /// Tests for a constructor, and returns the slot of its first field.
    fn constructor(&mut self, subject: Slot, tag: Tag, size: usize) -> Slot {
        let (at, otherwise) = (self.at.free, self.otherwise.clone());
        self.steps
            .push(Box::new(move |then| match_(subject, tag, size as u32, at, [then, otherwise])));
        self.at = self.at.above(size);
        at
    }

    fn equal(&mut self, subject: Slot, value: Code) {
        let operands = Operands { left: local(subject), right: value, spare: self.at.free };
        let otherwise = self.otherwise.clone();
        self.steps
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
            Pattern::Var(binder) => self.settle_in(*binder, subject, Holds::Value),
            Pattern::As(binder, inner) => {
                self.settle_in(*binder, subject, Holds::Value);
                self.pattern(*inner, subject, matching);
            }
            Pattern::Annotated(inner, _) => self.pattern(*inner, subject, matching),
            Pattern::Constructor(name, fields) => {
                let first = matching.constructor(subject, self.constructor(name).0, fields.len());
                (first..)
                    .zip(fields)
                    .for_each(|(slot, &field)| self.pattern(field, slot, matching));
            }
            Pattern::Tuple(parts) => {
                let Some((&last, firsts)) = parts.split_last() else { return };
                let rest = self.nested(Tag::PAIR, firsts, subject, matching);
                self.pattern(last, rest, matching);
            }
            Pattern::List(elements) => {
                let rest = self.nested(Tag::CONS, elements, subject, matching);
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

    /// Matches the first fields of cells nested to the right, and returns the slot of what is left.
    fn nested(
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

    /// Goes to the first row of patterns that matches the values in `subjects`, and fails if none does.
    pub(super) fn first_match<'r>(
        &mut self,
        rows: impl Iterator<Item = Row<'r>>,
        subjects: Range<Slot>,
        span: Span,
        at: At,
    ) -> Code {
        let nothing = no_match(subjects.clone(), self.site(span));
        self.choose(&rows.collect::<Vec<_>>(), subjects, nothing, at)
    }

    /// Tries each row in turn, and then goes to `otherwise`.
    pub(super) fn in_turn(
        &mut self,
        rows: &[Row],
        subjects: Range<Slot>,
        otherwise: Code,
        at: At,
    ) -> Code {
        rows.iter().rfold(otherwise, |otherwise, &(patterns, body)| {
            let mut steps = Vec::new();
            let mut matching = Matching { steps: &mut steps, at, otherwise: &otherwise };
            subjects
                .clone()
                .zip(patterns)
                .for_each(|(subject, &pattern)| self.pattern(pattern, subject, &mut matching));
            let at = matching.at;
            wrap(steps, self.body(body, otherwise, at))
        })
    }

    pub(super) fn case(
        &mut self,
        subject: ExprId,
        alternatives: &[Clause],
        span: Span,
        at: At,
    ) -> Code {
        let span = span.to(self.tree.exprs[subject].outer);
        let rows =
            alternatives.iter().map(|alternative| (&alternative.patterns[..], alternative.body));
        let subject = self.expr(subject, at.inner());
        self.in_slot(subject, at, |this, slot, at| this.first_match(rows, slot..slot + 1, span, at))
    }

    /// The body of a clause, which goes to `otherwise` if it has guards and they all fail.
    pub(super) fn body(&mut self, body: ExprId, otherwise: Code, mut at: At) -> Code {
        let mut steps = Vec::new();
        let inner = match &self.tree.exprs[body].kind {
            Expr::Guards(guards) => {
                return guards.iter().rfold(otherwise, |otherwise, &(condition, result)| {
                    let then = self.expr(result, at);
                    self.branch(&Term::Expr(condition), [then, otherwise], at)
                });
            }
            Expr::Let(block, inner) => {
                self.noting(self.eager_bindings(block, *inner), |this| {
                    block
                        .iter()
                        .for_each(|&binding| at = this.plain_binding(binding, &mut steps, at));
                });
                inner
            }
            Expr::LetRec(block, inner) | Expr::Where(block, inner) => {
                self.noting(self.eager_bindings(block, *inner), |this| {
                    for group in groups::for_evaluation(this.tree, block) {
                        at = match group.is_recursive {
                            true => this.recursive_group(&group.members, &mut steps, at),
                            false => this.plain_binding(group.members[0], &mut steps, at),
                        };
                    }
                });
                inner
            }
            _ => return self.expr(body, at),
        };
        wrap(steps, deeper(|| self.body(*inner, otherwise, at)))
    }

    /// Adds the steps for a binding that does not use itself.
    pub(super) fn plain_binding(&mut self, id: BindingId, steps: &mut Vec<Step>, at: At) -> At {
        let binding = &self.tree.bindings[id];
        if self.arity(id) > 0 {
            return self.local_function(id, steps, at);
        }
        let (slot, at) = match self.expr(binding.clauses[0].body, at.inner()) {
            Code::Local(Local(slot)) => (slot, at),
            value => {
                steps.push(Box::new(move |rest| let_(at.free, value, rest)));
                (at.free, at.above(1))
            }
        };
        let Target::Pattern(pattern, _) = binding.target else {
            self.settle_in(binding.binders()[0], slot, Holds::Value);
            return at;
        };
        self.destructure(pattern, slot, steps, at)
    }

    /// Adds the steps that match a pattern binding's value.
    pub(super) fn destructure(
        &mut self,
        pattern: PatternId,
        slot: Slot,
        steps: &mut Vec<Step>,
        at: At,
    ) -> At {
        let otherwise = &no_match(slot..slot + 1, self.site(self.tree.patterns[pattern].span));
        let mut matching = Matching { steps, at, otherwise };
        self.pattern(pattern, slot, &mut matching);
        matching.at
    }
}
