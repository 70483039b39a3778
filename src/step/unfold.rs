//! Getting the term of the question or of a definition. A top-level definition is translated only
//! when a run first needs it.

use super::kind::DefinitionId;
use super::reducer::{DefinedAt, NamedTerm, OrStop, Reducer, Stop};
use super::term::Term;
use super::translate::Translator;

impl Reducer<'_> {
    /// Starts a run, and returns the term of the question.
    pub fn start(&mut self) -> OrStop<Term> {
        self.reset();
        let term = Translator::new(self.outer.question, self).question();
        self.spend(0).map(|()| term)
    }

    /// The term that a definition stands for.
    pub fn unfold(&mut self, id: DefinitionId) -> OrStop<Term> {
        if let NamedTerm { term: None, origin: DefinedAt::Global(global), .. } =
            self.definitions[id]
        {
            let (unit, binder) = self.outer.sources.home(global);
            let (term, signature) = Translator::new(unit, self).global(binder);
            self.definitions[id].term = Some(term);
            self.definitions[id].signature = signature;
            self.spend(0)?;
        }
        self.definitions[id].term.clone().ok_or(Stop::Stuck)
    }

    /// Starts to compute the value of a definition, and returns its term. A value that needs itself
    /// is an error.
    pub fn start_value(&mut self, id: DefinitionId) -> OrStop<Term> {
        let definition = &mut self.definitions[id];
        if std::mem::replace(&mut definition.is_started, true) {
            return Err(Stop::Error(format!(
                "the value of `{}` depends on itself",
                definition.name
            )));
        }
        self.unfold(id)
    }
}
