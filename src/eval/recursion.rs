//! A log of the calls that are made near a limit, from which a report names the functions that
//! recurse.

use rustc_hash::FxHashMap;

use super::frame::CallSite;
use super::program::Program;
use super::value::Tag;
use crate::syntax::tree::Name;

/// The most tail calls that are recorded after one call.
const LONGEST_CHAIN: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LoggedCall {
    function: Tag,
    site: CallSite,
    is_tail: bool,
}

/// The calls that have not returned, outermost first, each followed by the tail calls that it has
/// led to.
#[derive(Default)]
pub struct CallLog(Vec<LoggedCall>);

/// A sequence of calls that repeats, such as `f` calling `g` calling `f`.
pub struct Cycle {
    /// The user's functions in the cycle, in order, starting with the one that contains `site`.
    pub functions: Vec<Name>,
    /// A call in the cycle that is not a tail call, and so takes stack.
    pub site: CallSite,
}

impl CallLog {
    /// The length of the log, to give to `release` or `record` later.
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    /// Forgets the calls since `mark`, which have returned.
    pub fn release(&mut self, mark: usize) {
        self.0.truncate(mark);
    }

    /// Records a call, which is a tail call if there has been another since `mark`. A loop is
    /// recorded once.
    pub fn record(&mut self, mark: usize, function: Tag, site: CallSite) {
        let chain = self.0.get(mark..).unwrap_or_default();
        match chain.iter().position(|call| call.function == function) {
            Some(earlier) => self.0.truncate(mark + earlier + 1),
            None if chain.len() < LONGEST_CHAIN => {
                self.0.push(LoggedCall { function, site, is_tail: !chain.is_empty() })
            }
            None => {}
        }
    }

    /// The cycle that the log goes round: the calls between two occurrences of the commonest one.
    pub fn cycle(&self, program: &Program) -> Option<Cycle> {
        let mut turns: FxHashMap<LoggedCall, Vec<usize>> = FxHashMap::default();
        for (index, call) in self.0.iter().enumerate().filter(|(_, call)| !call.is_tail) {
            turns.entry(*call).or_default().push(index);
        }
        let commonest = turns.into_values().max_by_key(|turns| (turns.len(), turns[0]))?;
        let [.., start, end] = commonest[..] else { return None };
        let mut round = self.0[start..end].to_vec();

        // The choice must not depend on where in the round the limit happened to be reached.
        let rank = |call: &LoggedCall| {
            let place = program.place(call.site);
            (call.is_tail, place.span, place.function.clone(), call.function.index())
        };
        let chosen = (0..round.len()).min_by_key(|&index| rank(&round[index]))?;
        round.rotate_left(chosen);

        let tags =
            round.iter().map(|call| program.info(call.function)).filter(|info| !info.is_library);
        let mut functions: Vec<Name> = tags.map(|info| info.name.clone()).collect();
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
