//! Choosing among many clauses in one step, by the constructor in one column of their patterns.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{At, Lowerer};
use crate::eval::frame::Slot;
use crate::eval::value::Tag;
use crate::eval::walker::Code;
use crate::eval::walker::branch::switch;
use crate::syntax::tree::*;

/// Fewer constructors than this are quicker tried in turn.
const FEWEST: usize = 4;

/// The patterns and body of a clause.
pub type Row<'r> = (&'r [PatternId], ExprId);

impl Lowerer<'_> {
    fn tag_in(&self, (patterns, _): &Row, column: usize) -> Option<Tag> {
        let Pattern::Constructor(name, _) = &self.tree.patterns[patterns[column]].kind else {
            return None;
        };
        Some(self.constructor(name).0)
    }

    /// Goes to the first row that matches the values in `subjects`, or else to `otherwise`.
    pub(super) fn choose(
        &mut self,
        rows: &[Row],
        subjects: Range<Slot>,
        otherwise: Code,
        at: At,
    ) -> Code {
        let constructors_in =
            |&column: &usize| rows.iter().filter_map(|row| self.tag_in(row, column)).count();
        let Some(column) =
            (0..subjects.len()).rev().filter(|_| rows.len() >= FEWEST).max_by_key(constructors_in)
        else {
            return self.in_turn(rows, subjects, otherwise, at);
        };
        // Within a run of rows that all have a constructor there, only those with the same one can overlap.
        let is_run = |ours: &Row, next: &Row| {
            self.tag_in(ours, column).and(self.tag_in(next, column)).is_some()
        };
        rows.chunk_by(is_run).collect::<Vec<_>>().into_iter().rfold(otherwise, |otherwise, run| {
            let mut by_tag: BTreeMap<usize, Vec<Row>> = BTreeMap::new();
            for (row, tag) in run.iter().filter_map(|row| Some((row, self.tag_in(row, column)?))) {
                by_tag.entry(tag.index()).or_default().push(*row);
            }
            let tags = by_tag
                .keys()
                .next()
                .zip(by_tag.keys().last())
                .map_or(0..0, |(&first, &last)| first..last + 1);
            if by_tag.len() < FEWEST || tags.len() > 8 * by_tag.len() {
                return self.in_turn(run, subjects.clone(), otherwise, at);
            }
            let way = |tag| {
                self.in_turn(
                    &by_tag.remove(&tag).unwrap_or_default(),
                    subjects.clone(),
                    otherwise.clone(),
                    at,
                )
            };
            switch(
                subjects.start + column as Slot,
                Tag::new(tags.start),
                tags.map(way).collect(),
                otherwise,
            )
        })
    }
}
