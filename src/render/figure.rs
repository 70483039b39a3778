//! Chooses how to draw derivations: as trees, as an outline, for bussproofs, or for the playground.

use serde::Serialize;

use super::page::Line;
use super::proof::Figure;
use super::rendered::Rendered;
use super::style::{Format, Style};
use super::{bussproofs, latex, proof_text, text};
use crate::limits;

/// Usually, a context, a substitution or a set of equations gets a name if it is longer than this.
const LONG: usize = 28;

/// Draws derivations with some lines under them.
///
/// `draft(n)` must write them with a name, such as `Γ1`, for each context, substitution or set of
/// equations that is longer than `n` characters. As few things are named as will fit.
pub fn draw(draft: impl Fn(usize) -> Figure, conclusion: &[Line], style: &Style) -> Rendered {
    let usual = draft(LONG).shortened(style.all);
    let is_small = usual.rules_used() < limits::TRACE_STEPS_SHOWN;
    if style.format == Format::Text {
        let as_trees = |longest| trees(&draft(longest), conclusion, style);
        let fitting = [usize::MAX, LONG, 0].into_iter().filter(|_| is_small).find_map(as_trees);
        let text = fitting.unwrap_or_else(|| outlines(&usual, is_small, conclusion, style));
        return Rendered::Text(text);
    }
    let is_too_wide = is_small && !usual.proofs.iter().all(bussproofs::fits);
    let figure = if is_too_wide { draft(0) } else { usual };
    if style.format == Format::Faces {
        return Rendered::data(Drawing::new(figure, conclusion));
    }
    let body = bussproofs::figures(figure.proofs)
        + &latex::lines(&figure.legend)
        + &latex::lines(conclusion);
    Rendered::Text(latex::document("bussproofs,color,graphicx", &body, style))
}

/// Every derivation as a tree, if they all fit the terminal.
fn trees(figure: &Figure, conclusion: &[Line], style: &Style) -> Option<String> {
    let trees = figure.proofs.iter().map(|proof| proof_text::tree(proof, style));
    Some(with_lines_under(trees.collect::<Option<_>>()?, &figure.legend, conclusion, style))
}

/// Every derivation as an outline. With `may_be_trees`, one that fits is a tree instead.
fn outlines(figure: &Figure, may_be_trees: bool, conclusion: &[Line], style: &Style) -> String {
    let draw = |proof| {
        let tree = if may_be_trees { proof_text::tree(proof, style) } else { None };
        tree.unwrap_or_else(|| proof_text::outline(proof, style))
    };
    with_lines_under(figure.proofs.iter().map(draw).collect(), &figure.legend, conclusion, style)
}

fn with_lines_under(
    mut paragraphs: Vec<String>,
    legend: &[Line],
    conclusion: &[Line],
    style: &Style,
) -> String {
    for lines in [legend, conclusion] {
        if !lines.is_empty() {
            paragraphs.push(text::results(lines, style));
        }
    }
    paragraphs.join("\n")
}

/// A figure for the playground: `Derivation` in `web/page/protocol.ts`.
#[derive(Serialize)]
struct Drawing {
    /// Each comes after the one that it is a premise of.
    judgements: Vec<DrawnJudgement>,
    legend: Vec<Line>,
    conclusion: Vec<Line>,
}

#[derive(Serialize)]
struct DrawnJudgement {
    parent: Option<usize>,
    /// This is empty for a side condition.
    rule: &'static str,
    conclusion: Line,
}

impl Drawing {
    fn new(figure: Figure, conclusion: &[Line]) -> Drawing {
        let mut pending: Vec<_> = figure.proofs.iter().rev().map(|root| (None, root)).collect();
        let mut judgements = Vec::new();
        while let Some((parent, proof)) = pending.pop() {
            let index = Some(judgements.len());
            pending.extend(proof.premises.iter().rev().map(|premise| (index, premise)));
            let conclusion = proof.conclusion.clone();
            judgements.push(DrawnJudgement { parent, rule: proof.rule, conclusion });
        }
        Drawing { judgements, legend: figure.legend, conclusion: conclusion.to_vec() }
    }
}
