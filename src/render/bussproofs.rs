//! A derivation for LaTeX's bussproofs. A wide one is scaled to the page, and one too large for
//! that is cut into parts.

use super::latex;
use super::page::Line;
use super::proof::Proof;
use super::wrap::wrap;

/// Characters' worth of room that a premise takes besides its text, for the gap and the rule's
/// name.
const MARGIN: usize = 5;
/// About how many characters fit across a page at full size.
const PAGE_WIDTH: usize = 165;
/// How many fit when a tree is scaled to the smallest size that is still easy to read.
const SCALED_WIDTH: usize = 310;
/// A judgement longer than this takes several lines.
const LONGEST_LINE: usize = 110;
/// A remark longer than this takes several lines.
const LONGEST_REMARK: usize = 48;
/// Rules above one another on one page.
const PAGE_HEIGHT: usize = 22;
/// bussproofs has a command for each number of premises, up to five.
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

/// Sets the tree in box 0, smaller if it is wider or taller than the page.
const DISPLAY: &str = concat!(
    r"\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi",
    "\n",
    r"\ifdim\dimexpr\ht0+\dp0\relax>0.9\textheight",
    r"\sbox0{\resizebox*{!}{0.9\textheight}{\usebox0}}\fi",
    "\n",
    r"\noindent\makebox[\linewidth]{\usebox0}\par\bigskip",
    "\n",
);

/// Whether a derivation fits across a page at full size.
pub fn fits(proof: &Proof) -> bool {
    proof.width_to(PAGE_HEIGHT) <= PAGE_WIDTH
}

/// Every derivation, each followed by the parts that were cut from it.
pub fn figures(proofs: Vec<Proof>) -> String {
    let mut out = String::new();
    let mut parts = Vec::new();
    let mut shown = 0;
    for proof in proofs {
        let mut next = Some(proof);
        while let Some(mut figure) = next {
            figure.trim(SCALED_WIDTH, PAGE_HEIGHT, &mut parts);
            out += "\\sbox0{%\n";
            figure.write(&mut out);
            out.extend(["\\DisplayProof}\n", DISPLAY]);
            next = parts
                .get_mut(shown)
                .map(|part| std::mem::replace(part, Proof::remark(Line::default())));
            if next.is_some() {
                shown += 1;
                out += &format!("{}:\\par\\nopagebreak\n", latex::line(&part_name(shown)));
            }
        }
    }
    out
}

fn part_name(number: usize) -> Line {
    Line::default().type_(format!("D{number}"))
}

impl Proof {
    fn longest_line(&self) -> usize {
        if self.is_remark() { LONGEST_REMARK } else { LONGEST_LINE }
    }

    /// Roughly its width when only `depth` rules above one another are kept.
    fn width_to(&self, depth: usize) -> usize {
        let premise = |premise: &Proof| {
            if depth > 1 || premise.is_remark() {
                premise.width_to(depth.saturating_sub(1))
            } else {
                MARGIN
            }
        };
        let own = self.conclusion.width().min(self.longest_line());
        self.premises.iter().map(premise).sum::<usize>().max(own) + MARGIN
    }

    /// Moves premises to `parts` until what is left fits in `room` and `height`. Each leaves a name
    /// such as `D1` in its place.
    fn trim(&mut self, room: usize, height: usize, parts: &mut Vec<Proof>) {
        let rooms =
            if height > 1 { self.share(room, height - 1) } else { vec![0; self.premises.len()] };
        for (premise, room) in
            self.premises.iter_mut().zip(rooms).filter(|(premise, _)| !premise.is_remark())
        {
            if room > 0 {
                premise.trim(room, height - 1, parts);
            } else {
                parts.push(std::mem::replace(premise, Proof::remark(part_name(parts.len() + 1))));
            }
        }
        // A long run of names is one remark, which can take several lines.
        if self.premises.len() > 4 * INFERENCES.len() {
            self.premises.dedup_by(|next, run| {
                let joins = next.is_remark() && run.is_remark();
                if joins {
                    run.conclusion
                        .0
                        .extend(Line::default().words(", ").then(next.conclusion.clone()).0);
                }
                joins
            });
        }
    }

    /// Shares `room` among the premises, narrowest first, so that few are left without.
    fn share(&self, room: usize, height: usize) -> Vec<usize> {
        let mut needs: Vec<_> =
            self.premises.iter().map(|premise| premise.width_to(height)).zip(0..).collect();
        needs.sort();
        let mut rooms = vec![0; needs.len()];
        let mut spare = room.saturating_sub(MARGIN);
        for (need, index) in needs {
            // A premise that is too wide for any page will be cut anyway, so it can start here.
            let can_start = need > SCALED_WIDTH
                && spare >= self.premises[index].width_to(1).max(SCALED_WIDTH / 2);
            if need <= spare || can_start {
                rooms[index] = need.min(spare);
                spare -= rooms[index];
            }
        }
        rooms
    }

    fn write(&self, out: &mut String) {
        let conclusion = match &wrap(&self.conclusion, self.longest_line())[..] {
            [only] => latex::line(only),
            lines => format!(
                "\\begin{{tabular}}[b]{{@{{}}l@{{}}}}{}\\end{{tabular}}",
                lines.iter().map(latex::line).collect::<Vec<_>>().join("\\\\ ")
            ),
        };
        if self.is_remark() {
            *out += &format!("\\AxiomC{{{conclusion}}}\n");
            return;
        }
        let mut stacked = 0;
        for premise in &self.premises {
            // Past five, the premises so far become one, with no line under them.
            if stacked == INFERENCES.len() {
                *out += "\\noLine\\QuinaryInfC{}\n";
                stacked = 1;
            }
            premise.write(out);
            stacked += 1;
        }
        if stacked == 0 {
            *out += "\\AxiomC{}\n";
        }
        let inference = INFERENCES[stacked.saturating_sub(1)];
        *out += &format!(
            "\\RightLabel{{\\scriptsize\\textsc{{{}}}}}\n\\{inference}InfC{{{conclusion}}}\n",
            self.rule
        );
    }
}
