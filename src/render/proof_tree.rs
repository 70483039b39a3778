//! Drawing a derivation: as a proof tree, as an outline when that is too wide, and for bussproofs.

use serde_json::Value;

use super::page::Line;
use super::text::{guides, paint, width, wrap};
use super::{Style, latex};
use crate::stack::{deeper, is_nearly_full};

/// Columns between two premises.
const GAP: usize = 3;
/// About how many characters fit across a LaTeX page.
const PAGE_WIDTH: usize = 170;
/// Rules above one another on one LaTeX page.
const PAGE_HEIGHT: usize = 20;
/// bussproofs has a command for each number of premises, up to five.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// A judgement, and the derivations of its premises.
pub struct Proof {
    /// The rule that concludes it. A remark has none.
    pub rule: &'static str,
    /// `Γ |- e :: T`
    pub conclusion: Line,
    /// From left to right.
    pub premises: Vec<Proof>,
    /// The judgement as a JSON object.
    pub facts: Value,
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
        Proof { rule: "", conclusion, premises: Vec::new(), facts: Value::Null }
    }

    /// The derivation as JSON text. serde_json recurses on nested values, so only the judgements go through it.
    pub fn to_json(&self) -> String {
        let premises: Vec<_> = self
            .premises
            .iter()
            .filter(|premise| !premise.rule.is_empty())
            .map(|premise| deeper(|| premise.to_json()))
            .collect();
        format!(
            "{},\"premises\":[{}]}}",
            self.facts.to_string().strip_suffix('}').unwrap_or_default(),
            premises.join(",")
        )
    }

    /// The columns of the line under the premises.
    fn bar_width(&self) -> usize {
        let premises: usize = self.premises.iter().map(|premise| deeper(|| premise.width()) + GAP).sum();
        premises.saturating_sub(GAP).max(width(&self.conclusion))
    }

    fn width(&self) -> usize {
        self.bar_width() + if self.rule.is_empty() { 0 } else { 1 + self.rule.len() }
    }

    /// Puts this derivation's lines into `rows`, which count up from the bottom, with its left edge at `left`.
    /// Returns the columns that its conclusion takes.
    fn draw(&self, left: usize, row: usize, rows: &mut Vec<Vec<(usize, Line)>>) -> std::ops::Range<usize> {
        rows.resize(rows.len().max(row + 2), Vec::new());
        let (room, own) = (self.bar_width(), width(&self.conclusion));
        let above: usize = self.premises.iter().map(|premise| premise.width() + GAP).sum();
        let mut next = left + (room - above.saturating_sub(GAP)) / 2;
        let mut spans = Vec::new();
        for premise in &self.premises {
            spans.push(premise.draw(next, row + 2, rows));
            next += premise.width() + GAP;
        }
        let over = spans.first().zip(spans.last()).map_or(left..left + own, |(first, last)| first.start..last.end);
        let start = ((over.start + over.end).saturating_sub(own) / 2).clamp(left, left + room - own);
        rows[row].push((start, self.conclusion.clone()));
        if !self.rule.is_empty() {
            let bar = over.start.min(start)..over.end.max(start + own);
            rows[row + 1]
                .push((bar.start, Line::default().words("─".repeat(bar.len())).rule(format!(" {}", self.rule))));
        }
        start..start + own
    }

    fn outline(&self, depth: usize, style: &Style, out: &mut String) {
        let margin = Line::default().words(guides(depth));
        let line = Line::default()
            .rule(self.rule)
            .words(if self.rule.is_empty() { "from " } else { "  " })
            .then(self.conclusion.clone());
        for part in wrap(&line, style.width.saturating_sub(width(&margin) + 1).max(20)) {
            *out += (paint(&margin.clone().then(part), style.color, false).trim_end().to_string() + "\n").as_str();
        }
        self.premises.iter().for_each(|premise| deeper(|| premise.outline(depth + 1, style, out)));
    }

    /// Cuts off premises, leaving their names behind, until what is left fits in `room` and `height`. They join `figures`.
    fn trim(&mut self, room: usize, height: usize, figures: &mut Vec<Proof>) {
        let is_crowded = self.premises.len() > INFERENCES.len();
        let rooms = if height > 1 && !is_crowded { self.share(room, height - 1) } else { vec![0; self.premises.len()] };
        for (premise, room) in self.premises.iter_mut().zip(rooms).filter(|(premise, _)| !premise.rule.is_empty()) {
            if room > 0 {
                premise.trim(room, height - 1, figures);
            } else {
                figures.push(std::mem::replace(premise, Proof::remark(figure_name(figures.len()))));
            }
        }
        if is_crowded {
            let [first, last] = [0, self.premises.len() - 1].map(|index| self.premises[index].conclusion.clone());
            self.premises = vec![Proof::remark(first.words(" … ").then(last))];
        }
    }

    /// Shares `room` among the premises, narrowest first, so that few are left without.
    fn share(&self, room: usize, height: usize) -> Vec<usize> {
        let mut needs: Vec<_> = self.premises.iter().map(|premise| premise.width_to(height)).zip(0..).collect();
        needs.sort_unstable();
        let (mut rooms, mut spare) = (vec![0; needs.len()], room.saturating_sub(needs.len() * 2 * GAP));
        for (need, index) in needs {
            // One that no page holds whole may as well start here.
            let can_start = need > PAGE_WIDTH && spare >= self.premises[index].width_to(1).max(PAGE_WIDTH / 2);
            if need <= spare || can_start {
                rooms[index] = need.min(spare);
                spare -= rooms[index];
            }
        }
        rooms
    }

    /// Roughly its width when only `depth` rules above one another are kept.
    fn width_to(&self, depth: usize) -> usize {
        let premise = |premise: &Proof| if depth > 1 { premise.width_to(depth - 1) } else { 0 };
        self.premises.iter().map(|it| premise(it) + 2 * GAP).sum::<usize>().max(width(&self.conclusion) + GAP)
    }

    fn bussproofs(&self, out: &mut String) {
        let conclusion = latex::line(&self.conclusion);
        if self.rule.is_empty() {
            return *out += &format!("\\AxiomC{{{conclusion}}}\n");
        }
        self.premises.iter().for_each(|premise| premise.bussproofs(out));
        *out += if self.premises.is_empty() { "\\AxiomC{}\n" } else { "" };
        let inference = INFERENCES[self.premises.len().saturating_sub(1)];
        *out += &format!("\\RightLabel{{\\scriptsize\\textsc{{{}}}}}\n\\{inference}InfC{{{conclusion}}}\n", self.rule);
    }
}

fn figure_name(index: usize) -> Line {
    Line::default().type_(format!("D{index}"))
}

/// A derivation for the terminal, with notes under it.
pub fn text(proof: &Proof, notes: &[Line], style: &Style) -> String {
    let mut out = String::new();
    if proof.width() < style.width {
        let mut rows = Vec::new();
        proof.draw(0, 0, &mut rows);
        for pieces in rows.iter().rev().filter(|pieces| !pieces.is_empty()) {
            let line = pieces.iter().fold(Line::default(), |line, (start, piece)| {
                let gap = " ".repeat(start.saturating_sub(width(&line)));
                line.words(gap).then(piece.clone())
            });
            out += &(paint(&line, style.color, false) + "\n");
        }
    } else {
        proof.outline(0, style, &mut out);
    }
    out += if notes.is_empty() { "" } else { "\n" };
    notes
        .iter()
        .flat_map(|note| wrap(note, style.width.saturating_sub(1).max(20)))
        .fold(out, |out, line| out + paint(&line, style.color, false).trim_end() + "\n")
}

/// A derivation as a LaTeX document. One too large for a page is cut into named parts.
pub fn latex(proof: Proof, notes: &[Line]) -> String {
    let (mut figures, mut body, mut next) = (vec![proof], String::from("\\small\n"), 0);
    while let Some(slot) = figures.get_mut(next) {
        let mut figure = std::mem::replace(slot, Proof::remark(Line::default()));
        figure.trim(PAGE_WIDTH, PAGE_HEIGHT, &mut figures);
        body += &if next == 0 { String::new() } else { format!("{}:\\nopagebreak\n", latex::line(&figure_name(next))) };
        body += "\\begin{prooftree}\n";
        figure.bussproofs(&mut body);
        body += "\\end{prooftree}\n";
        next += 1;
    }
    body.extend(notes.iter().map(|note| format!("\\par\\raggedright {}\n", latex::line(note))));
    latex::document("bussproofs", &body)
}
