//! Derivations as they are to be drawn.

use super::page::{Line, omission};
use crate::limits;
use crate::stack::{deeper, is_nearly_full};

/// A judgement, and the derivations of its premises.
pub struct Proof {
    /// The name of the rule that concludes it. This is empty for a remark.
    pub rule: &'static str,
    /// `Γ |- e :: T`
    pub conclusion: Line,
    /// From left to right.
    pub premises: Vec<Proof>,
}

/// Derivations, and what the abbreviations in them stand for.
pub struct Figure {
    /// One for each definition or expression.
    pub proofs: Vec<Proof>,
    /// A line for each abbreviation, such as `Γ1 = x :: Int`.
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
    /// A premise that needs no rule, such as a side condition.
    pub fn remark(conclusion: Line) -> Proof {
        Proof { rule: "", conclusion, premises: Vec::new() }
    }

    /// Whether it was made by [`Proof::remark`].
    pub(super) fn is_remark(&self) -> bool {
        self.rule.is_empty()
    }

    fn rules_used(&self) -> usize {
        let above = self.premises.iter().map(|premise| deeper(|| premise.rules_used()));
        usize::from(!self.is_remark()) + above.sum::<usize>()
    }

    /// Puts `…` in place of whatever comes after `rules_left` more rules.
    fn shorten(&mut self, rules_left: &mut usize) {
        *rules_left = rules_left.saturating_sub(usize::from(!self.is_remark()));
        for index in 0..self.premises.len() {
            if *rules_left == 0 {
                self.premises.splice(index.., [Proof::remark(Line::default().words("…"))]);
                return;
            }
            self.premises[index].shorten(rules_left);
        }
    }
}

impl Figure {
    /// How many rules its derivations use in all.
    pub(super) fn rules_used(&self) -> usize {
        self.proofs.iter().map(Proof::rules_used).sum()
    }

    /// Leaves out the end of a very long figure, unless `all` is wanted.
    pub(super) fn shortened(mut self, all: bool) -> Figure {
        let total = self.rules_used();
        let mut rules_left = limits::TRACE_STEPS_SHOWN;
        if all || total <= rules_left {
            return self;
        }
        for mut proof in std::mem::take(&mut self.proofs) {
            if rules_left > 0 {
                proof.shorten(&mut rules_left);
                self.proofs.push(proof);
            }
        }
        self.legend.push(omission(total - self.rules_used()));
        self
    }
}
