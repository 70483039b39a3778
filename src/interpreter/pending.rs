//! What the prompt remembers between entries.

use rustc_hash::FxHashMap;

use crate::syntax::tree::Name;

/// What earlier entries have left for a later one to complete.
#[derive(Default)]
pub struct Pending {
    pub entries: usize,
    /// A comment that was entered alone, and may describe what comes next.
    pub comment: String,
    /// Signatures that wait for their definitions, each as a line of source.
    pub signatures: FxHashMap<Name, String>,
    /// The latest entry, if it defined one function that lacks a case: its name, its arity and its text.
    pub partial: Option<(Name, usize, String)>,
}

impl Pending {
    /// Ends the chance to add a clause to the latest function.
    pub(crate) fn forget_latest(&mut self) {
        self.partial = None;
    }
}
