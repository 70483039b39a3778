//! What the prompt remembers between entries.

use rustc_hash::FxHashMap;

use crate::syntax::tree::Name;

/// What earlier entries have left for a later one to complete.
#[derive(Default)]
pub struct Pending {
    /// How many entries there have been. Diagnostics call the third `<input 3>`.
    pub entries: usize,
    /// A comment that was entered alone, and may describe what comes next.
    pub comment: String,
    /// Signatures that wait for their definitions, each as a line of source.
    pub signatures: FxHashMap<Name, String>,
    /// The function of the latest entry, if it lacks a case that the next entry could add.
    pub partial: Option<Function>,
}

/// An entry that defines one function and nothing else.
#[derive(Clone)]
pub struct Function {
    /// The function's name.
    pub name: Name,
    /// How many parameters each clause has.
    pub arity: usize,
    /// The text of the entry.
    pub text: String,
}

impl Pending {
    /// Ends the chance to add a clause to the latest function.
    pub(crate) fn forget_latest(&mut self) {
        self.partial = None;
    }
}
