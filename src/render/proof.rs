//! A derivation as it is to be drawn, and the choice of how: a tree, an outline, bussproofs or JSON.

use serde_json::Value;

use super::page::{Line, omission};
use super::{Format, Style, bussproofs, latex, proof_text, text};
use crate::limits;
use crate::stack::{deeper, is_nearly_full};

/// A context, a substitution or a set of equations that is longer than this gets a name in an outline.
const LONG: usize = 28;

/// A judgement, and the derivations of its premises.
pub struct Proof {
    /// The rule that concludes it. A remark has none.
    pub rule: &'static str,
    /// `Γ |- e :: T`
    pub conclusion: Line,
    /// From left to right.
    pub premises: Vec<Proof>,
}

/// Derivations, and what the names in them stand for.
pub struct Sheet {
    /// One for each definition or expression.
    pub proofs: Vec<Proof>,
    /// A line for each name.
    pub legend: Vec<Line>,
}

impl Drop for Proof {
    fn drop(&mut self) {
        if is_nearly_full() {
            deeper(|| self.premises.clear());
        }
    }
}

impl Proof {
    /// A premise that needs no rule.
    pub fn remark(conclusion: Line) -> Proof {
        Proof { rule: "", conclusion, premises: Vec::new() }
    }

    /// How many rules it uses.
    pub(super) fn steps(&self) -> usize {
        usize::from(!self.rule.is_empty())
            + self.premises.iter().map(|premise| deeper(|| premise.steps())).sum::<usize>()
    }

    /// Leaves out whatever comes after so many steps.
    fn shorten(&mut self, steps_left: &mut usize) {
        *steps_left = steps_left.saturating_sub(usize::from(!self.rule.is_empty()));
        for index in 0..self.premises.len() {
            if *steps_left == 0 {
                self.premises.splice(index.., [Proof::remark(Line::default().words("…"))]);
                return;
            }
            self.premises[index].shorten(steps_left);
        }
    }
}

impl Sheet {
    fn steps(&self) -> usize {
        self.proofs.iter().map(Proof::steps).sum()
    }

    fn shortened(mut self, style: &Style) -> Sheet {
        let (steps, mut steps_left) = (self.steps(), limits::TRACE_STEPS_SHOWN);
        if !style.all && steps > steps_left {
            self.proofs.retain_mut(|proof| {
                (steps_left > 0).then(|| proof.shorten(&mut steps_left)).is_some()
            });
            self.legend.push(omission(steps - self.steps()));
        }
        self
    }
}

/// Draws derivations with some lines under them, as text or LaTeX. `draft` writes them with a name for each
/// context, substitution or set of equations that is longer than it is told, and as few are named as will fit.
pub fn draw(draft: impl Fn(usize) -> Sheet, conclusion: &[Line], style: &Style) -> String {
    let usual = draft(LONG).shortened(style);
    let is_small = usual.steps() < limits::TRACE_STEPS_SHOWN;
    let mut drafts = [usize::MAX, LONG, 0].into_iter().filter(|_| is_small).map(draft);
    if style.format != Format::Text {
        let last = drafts.by_ref().skip(1).reduce(|first, second| {
            if first.proofs.iter().all(bussproofs::fits) { first } else { second }
        });
        let Sheet { proofs, legend } = last.unwrap_or(usual);
        #[cfg(feature = "playground")]
        if style.format == Format::Faces {
            return super::faces::sheet(&Sheet { proofs, legend }, conclusion);
        }
        let body = bussproofs::figures(proofs) + &latex::lines(&legend) + &latex::lines(conclusion);
        return latex::document("bussproofs,color,graphicx", &body, style);
    }
    let as_trees = |sheet: Sheet| {
        Some((
            sheet
                .proofs
                .iter()
                .map(|proof| proof_text::tree(proof, style))
                .collect::<Option<Vec<_>>>()?,
            sheet.legend,
        ))
    };
    let as_it_fits = |proof| {
        is_small
            .then(|| proof_text::tree(proof, style))
            .flatten()
            .unwrap_or_else(|| proof_text::outline(proof, style))
    };
    let (mut parts, legend) = drafts
        .find_map(as_trees)
        .unwrap_or_else(|| (usual.proofs.iter().map(as_it_fits).collect(), usual.legend.clone()));
    parts.extend(
        [&legend[..], conclusion]
            .into_iter()
            .filter(|lines| !lines.is_empty())
            .map(|lines| text::results(lines, style)),
    );
    parts.join("\n")
}

/// A tree of objects as JSON text, with the children of each as its `premises`. serde_json recurses on nested
/// values, and a derivation can be deep, so only the objects go through it.
pub fn json_tree<'a>(root: usize, node: &dyn Fn(usize) -> (Value, &'a [usize]), out: &mut String) {
    let (facts, premises) = node(root);
    out.extend([facts.to_string().strip_suffix('}').unwrap_or_default(), ",\"premises\":["]);
    for (index, &premise) in premises.iter().enumerate() {
        out.push_str(if index > 0 { "," } else { "" });
        deeper(|| json_tree(premise, node, out));
    }
    out.push_str("]}");
}
