//! A derivation for the terminal: a proof tree, or an outline when that is too wide.

use std::ops::Range;

use super::grid::guides;
use super::page::Line;
use super::proof::Proof;
use super::style::Style;
use super::text::paint;
use super::wrap::wrap;
use crate::stack::deeper;

/// Columns between two premises.
const GAP: usize = 3;

/// A drawn derivation: its rows from the bottom up, each with its pieces and the column where each
/// starts.
#[derive(Default)]
struct Picture(Vec<Vec<(usize, Line)>>);

/// The columns from the first piece of a row to the end of its last.
fn extent(row: &[(usize, Line)]) -> Range<usize> {
    row.first().zip(row.last()).map_or(0..0, |(first, (start, last))| first.0..start + last.width())
}

impl Picture {
    fn of(proof: &Proof) -> Picture {
        if proof.is_remark() {
            return Picture(vec![vec![(0, proof.conclusion.clone())]]);
        }
        let mut picture =
            proof.premises.iter().map(Picture::of).fold(Picture::default(), Picture::beside);
        let width = proof.conclusion.width();
        let premises = picture.0.first().map_or(0..0, |row| extent(row));

        // The conclusion is centred under the premises. They move right if it would otherwise start
        // left of the margin.
        let shift = width.saturating_sub(premises.start + premises.end) / 2;
        picture.shift(shift);
        let start = (premises.start + premises.end).saturating_sub(width) / 2;
        let bar = if proof.premises.is_empty() {
            0..width
        } else {
            start.min(premises.start + shift)..(start + width).max(premises.end + shift)
        };
        let rule = Line::default().words("─".repeat(bar.len())).rule(format!(" {}", proof.rule));
        picture.0.splice(..0, [vec![(start, proof.conclusion.clone())], vec![(bar.start, rule)]]);
        picture
    }

    fn shift(&mut self, by: usize) {
        for (start, _) in self.0.iter_mut().flatten() {
            *start += by;
        }
    }

    /// This picture with another on its right, as close as their rows allow.
    fn beside(mut self, mut right: Picture) -> Picture {
        let clearance =
            self.0.iter().zip(&right.0).map(|(ours, theirs)| {
                (extent(ours).end + GAP).saturating_sub(extent(theirs).start)
            });
        right.shift(clearance.max().unwrap_or(0));
        self.0.resize(self.0.len().max(right.0.len()), Vec::new());
        for (ours, theirs) in self.0.iter_mut().zip(right.0) {
            ours.extend(theirs);
        }
        self
    }
}

/// A derivation as a tree, if it fits.
pub fn tree(proof: &Proof, style: &Style) -> Option<String> {
    let Picture(rows) = Picture::of(proof);
    let draw = |pieces: &Vec<(usize, Line)>| {
        let line = pieces.iter().fold(Line::default(), |line, (start, piece)| {
            let gap = " ".repeat(start.saturating_sub(line.width()));
            line.words(gap).then(piece.clone())
        });
        paint(&line, style.color, false) + "\n"
    };
    rows.iter()
        .all(|row| extent(row).end <= style.room())
        .then(|| rows.iter().rev().map(draw).collect())
}

/// A derivation with each premise under its conclusion, and further in.
pub fn outline(proof: &Proof, style: &Style) -> String {
    fn write(proof: &Proof, depth: usize, style: &Style, out: &mut String) {
        let margin = guides(depth, style.room());
        let label = if proof.is_remark() {
            Line::default()
        } else {
            Line::default().rule(proof.rule).words(" ")
        };
        let hang = guides(depth + usize::from(!proof.premises.is_empty()), style.room());
        let room = style.room().saturating_sub(hang.width() + label.width());
        for (index, part) in wrap(&proof.conclusion, room).into_iter().enumerate() {
            let start = if index == 0 {
                margin.clone().then(label.clone())
            } else {
                hang.clone().words(" ".repeat(label.width().saturating_sub(2)))
            };
            out.extend([paint(&start.then(part), style.color, false).trim_end(), "\n"]);
        }
        for premise in &proof.premises {
            deeper(|| write(premise, depth + 1, style, out));
        }
    }
    let mut out = String::new();
    write(proof, 0, style, &mut out);
    out
}
