//! Choosing among many clauses in one step, by the constructor in one column of their patterns.

use std::collections::BTreeMap;
use std::ops::Range;

use super::clause::ClauseRow;
use super::{Lowerer, Position};
use crate::eval::frame::Slot;
use crate::eval::value::Tag;
use crate::eval::walker::branch::switch;
use crate::eval::walker::subtree::Subtree;
use crate::syntax::tree::*;

/// With fewer constructors than this, it is quicker to try the clauses in turn.
const FEWEST: usize = 4;

impl Lowerer<'_> {
    /// The constructor that a row's pattern has in this column, if it has one.
    fn tag_in(&self, (patterns, _): &ClauseRow, column: usize) -> Option<Tag> {
        let Pattern::Constructor(name, _) = &self.tree.patterns[patterns[column]].kind else {
            return None;
        };
        Some(self.constructor(name).0)
    }

    /// Goes to the first row that matches the values in `subjects`, or else to `otherwise`.
    pub(super) fn choose(
        &mut self,
        rows: &[ClauseRow],
        subjects: Range<Slot>,
        otherwise: Subtree,
        at: Position,
    ) -> Subtree {
        let constructors_in =
            |&column: &usize| rows.iter().filter_map(|row| self.tag_in(row, column)).count();
        let best_column = (0..subjects.len()).rev().max_by_key(constructors_in);
        let Some(column) = best_column.filter(|_| rows.len() >= FEWEST) else {
            return self.in_turn(rows, subjects, otherwise, at);
        };
        let both_have_tags = |row: &ClauseRow, next: &ClauseRow| {
            self.tag_in(row, column).is_some() && self.tag_in(next, column).is_some()
        };
        let runs: Vec<&[ClauseRow]> = rows.chunk_by(both_have_tags).collect();
        runs.into_iter().rfold(otherwise, |otherwise, run| {
            self.switch_on(column, run, subjects.clone(), otherwise, at)
        })
    }

    /// Like `choose`, for one row or for rows that all have a constructor in `column`. Rows with
    /// different constructors cannot both match, so one jump on the tag skips the others.
    fn switch_on(
        &mut self,
        column: usize,
        rows: &[ClauseRow],
        subjects: Range<Slot>,
        otherwise: Subtree,
        at: Position,
    ) -> Subtree {
        let mut by_tag: BTreeMap<usize, Vec<ClauseRow>> = BTreeMap::new();
        for row in rows {
            if let Some(tag) = self.tag_in(row, column) {
                by_tag.entry(tag.index()).or_default().push(*row);
            }
        }
        let tags = match (by_tag.keys().next(), by_tag.keys().last()) {
            (Some(&first), Some(&last)) => first..last + 1,
            _ => 0..0,
        };
        let is_sparse = tags.len() > 8 * by_tag.len();
        if by_tag.len() < FEWEST || is_sparse {
            return self.in_turn(rows, subjects, otherwise, at);
        }

        let mut ways = Vec::new();
        for tag in tags.clone() {
            let rows = by_tag.remove(&tag).unwrap_or_default();
            ways.push(self.in_turn(&rows, subjects.clone(), otherwise.clone(), at));
        }
        switch(subjects.start + column as Slot, Tag::new(tags.start), ways, otherwise)
    }
}
