//! The calls that are under way near a limit, and the cycle that they go round.

use rustc_hash::FxHashMap;

use super::frame::Site;
use super::program::Program;
use super::value::Tag;
use crate::syntax::tree::Name;

/// The most tail calls that are recorded after one call.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    function: Tag,
    site: Site,
    is_tail: bool,
}

/// The calls that have not returned, outermost first, each followed by the tail calls that it has led to.
#[derive(Default)]
pub struct Calls(Vec<Call>);

/// A round of calls that repeats.
pub struct Cycle {
    /// The user's functions in it, in order, from the one that holds `site`.
    pub functions: Vec<Name>,
    /// A call in it that is no tail call.
    pub site: Site,
}

impl Calls {
    /// How many there are, to go back to.
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// Forgets those since `mark`, which have returned.
    pub fn release(&mut self, mark: usize) {
        self.0.truncate(mark);
    }

    /// Records a call, which is a tail call if there has been another since `mark`. A loop is recorded once.
    pub fn record(&mut self, mark: usize, function: Tag, site: Site) {
        let chain = self.0.get(mark..).unwrap_or_default();
        match chain.iter().position(|call| call.function == function) {
            Some(earlier) => self.0.truncate(mark + earlier + 1),
            None if chain.len() < LONGEST_CHAIN => {
                self.0.push(Call { function, site, is_tail: !chain.is_empty() })
            }
            None => {}
        }
    }

    /// The round from the commonest call to its next turn.
    pub fn cycle(&self, program: &Program) -> Option<Cycle> {
        let mut turns: FxHashMap<Call, Vec<usize>> = FxHashMap::default();
        for (index, call) in self.0.iter().enumerate().filter(|(_, call)| !call.is_tail) {
            turns.entry(*call).or_default().push(index);
        }
        let commonest = turns.into_values().max_by_key(|turns| (turns.len(), turns[0]))?;
        let [.., start, end] = commonest[..] else { return None };
        let mut round = self.0[start..end].to_vec();
        // The choice must not depend on where in the round the limit happened to be reached.
        let rank = |call: &Call| {
            let place = program.place(call.site);
            (
                call.is_tail,
                place.eager.is_none(),
                place.span,
                place.function.clone(),
                call.function.index(),
            )
        };
        let chosen = (0..round.len()).min_by_key(|&index| rank(&round[index]))?;
        round.rotate_left(chosen);
        let shapes =
            round.iter().map(|call| program.shape(call.function)).filter(|shape| !shape.is_library);
        let mut functions: Vec<Name> = shapes.map(|shape| shape.name.clone()).collect();
        let caller = &program.place(round[0].site).function;
        let first = functions.iter().rposition(|name| name == caller).unwrap_or(0);
        functions.rotate_left(first);
        // A lambda has the name of the function that it is in.
        functions.dedup();
        if functions.len() > 1 && functions.first() == functions.last() {
            functions.pop();
        }
        Some(Cycle { functions, site: round[0].site })
    }
}
