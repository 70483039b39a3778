//! All that experiments find out about one failure, and the choice of what to blame for it.

use super::models::Models;
use super::repair::draft::Repair;
use super::repair::{self, Offer};
use super::search;
use super::search::recheck::Rechecker;
use super::search::suspects::{Baseline, Suspect};
use super::signatures::{self, Dispute};
use crate::syntax::groups::is_declared;

/// How much of a repair's chance is added to that of each part that it finds fault with.
const WEIGHT_OF_REPAIR: f32 = 0.5;
/// The share of the best chance that a suspect needs in order to win by explaining more failures.
const NEARLY: f32 = 0.5;

// The chances at which a signature is blamed. They are high because the model is fitted on more
// wrong signatures than people write.
const BLAMES_SIGNATURE: f32 = 0.8;
const BEATS_A_REPAIR: f32 = 0.9;
/// The chance that a signature is wrong at which no repair of the code is certain.
const LEAVES_DOUBT: f32 = 0.2;

/// The possible causes of the first failure of a group.
pub struct Investigation {
    /// The failure.
    pub baseline: Baseline,
    /// The expressions and patterns that could be the mistake, likeliest first.
    pub suspects: Vec<Suspect>,
    /// The small changes that remove the failure, likeliest first.
    pub repairs: Vec<Repair>,
    /// The signature that could be the mistake.
    pub dispute: Option<Dispute>,
    /// How likely it is that the signature is.
    pub signature_chance: f32,
}

impl Investigation {
    /// Investigates the first failure. `None` if there is none, or the budget runs out.
    /// Signatures can be heard only while no earlier mistake has been cut out of the group.
    pub fn of(checker: &mut Rechecker, models: &Models, is_uncut: bool) -> Option<Investigation> {
        let dispute = if is_uncut { signatures::dispute(checker) } else { None };
        let baseline = Baseline::of(checker)?;
        let mut suspects = search::rank(checker, &baseline, &models.places)?;
        if dispute.is_some() {
            // The other definitions agree with this one's body. It is its signature that they
            // disagree with, and that is no fault of theirs.
            suspects.retain(|suspect| checker.is_in_failed_group(suspect.part));
        }
        let repairs = repair::find(checker, &baseline, &suspects, &models.repairs);
        let signature_chance = match &dispute {
            Some(dispute) if dispute.is_outvoted() || dispute.misspelt_type().is_some() => 1.0,
            Some(dispute) if !dispute.is_upheld() => {
                models.signatures.chance(&dispute.facts(checker.tree(), &suspects, &repairs))
            }
            _ => 0.0,
        };
        let mut investigation =
            Investigation { baseline, suspects, repairs, dispute, signature_chance };
        investigation.put_blamed_first(checker);
        Some(investigation)
    }

    /// The dispute, if the signature is likelier to be the mistake than anything in the code.
    pub fn signature_to_blame(&self) -> Option<&Dispute> {
        let least = if self.offer().best().is_some() { BEATS_A_REPAIR } else { BLAMES_SIGNATURE };
        let is_likeliest = self.signature_chance >= least;
        let is_alone = self.suspects.is_empty() && self.signature_chance > 0.0;
        self.dispute.as_ref().filter(|_| is_likeliest || is_alone)
    }

    /// The repairs to offer. None is certain while the signature may be the mistake instead.
    pub fn offer(&self) -> Offer<'_> {
        let offer = Offer::of(&self.repairs);
        Offer { is_certain: offer.is_certain && self.signature_chance < LEAVES_DOUBT, ..offer }
    }

    /// The repair that best shows what the mistake is. It need not be fit to offer.
    pub fn leading_repair(&self) -> Option<&Repair> {
        leading(&self.repairs)
    }

    /// Ranks the suspects again in the light of the repairs, and puts the one to blame first.
    fn put_blamed_first(&mut self, checker: &Rechecker) {
        let Investigation { suspects, repairs, .. } = self;
        for suspect in suspects.iter_mut() {
            let likeliest = repairs.iter().find(|it| it.draft.faults.contains(&suspect.part));
            suspect.chance += likeliest.map_or(0.0, |repair| WEIGHT_OF_REPAIR * repair.chance);
        }
        suspects.sort_by(|ours, theirs| theirs.chance.total_cmp(&ours.chance));

        // The one to blame has a conflict to describe, and is what the leading repair is about.
        let tree = checker.tree();
        let leading = leading(repairs);
        let site = leading.and_then(|repair| repair.draft.sites(checker).next());
        let is_repaired = |suspect: &Suspect| {
            leading.is_some_and(|repair| repair.draft.faults.contains(&suspect.part))
                || site.is_some_and(|site| tree.span(site).contains(tree.span(suspect.part)))
        };
        // Under `len :: [a] -> Int`, the pattern `x : xs` fits. What clashes is a use of `x`.
        let fits_signature = |it: &Suspect| {
            it.part.as_expr().is_none()
                && it.conflict.is_some_and(|conflict| conflict.differs_only_inside)
                && is_declared(tree, checker.parents.top_of(it.part))
        };
        let drawbacks = |it: &Suspect| {
            let is_of_slice = leading.is_some() && !it.is_whole();
            (it.conflict.is_none(), !is_repaired(it), is_of_slice, fits_signature(it))
        };
        let Some(blamed) = (0..suspects.len()).min_by_key(|&at| drawbacks(&suspects[at])) else {
            return;
        };
        suspects[..=blamed].rotate_right(1);

        // One mistake that explains several failures is likelier than a mistake for each.
        let first = &suspects[0];
        let explains_more = |it: &Suspect| {
            it.conflict.is_some_and(|conflict| conflict.place == it.part)
                && it.failures_left < first.failures_left
                && it.chance > first.chance * NEARLY
        };
        if leading.is_none()
            && first.is_whole()
            && let Some(better) = suspects.iter().position(explains_more)
        {
            suspects[..=better].rotate_right(1);
        }
    }
}

fn leading(repairs: &[Repair]) -> Option<&Repair> {
    Offer::of(repairs).best().or(repairs.first().filter(|best| best.is_likely))
}
