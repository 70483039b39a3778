//! What is wrong with a text, found without blame, and how a fix changes that.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::source::Span;

/// One problem, at the place where the parser or the checker noticed it.
#[derive(Clone, Copy)]
struct Fault {
    code: Code,
    span: Span,
}

/// The result of reading and checking one text.
pub struct Findings {
    faults: Vec<Fault>,
    /// Where each top-level definition starts, in order.
    definitions: Vec<u32>,
    /// How many names have a definition or a declaration that could not be understood.
    broken_names: usize,
}

/// What the gate makes of a fix.
#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// It removes a problem and brings none.
    Sound,
    /// It lets a definition be read, which then has a clash of types away from the edit.
    /// That is probably a second mistake, but the fix cannot be certain.
    Doubtful,
    /// It removes nothing, or it brings a new problem.
    Refused,
}

impl Findings {
    /// The findings for a text with these diagnostics.
    pub fn new(diagnostics: &[Diagnostic], definitions: Vec<u32>, broken_names: usize) -> Findings {
        let faults = diagnostics.iter().map(|it| Fault { code: it.code, span: it.span }).collect();
        Findings { faults, definitions, broken_names }
    }

    /// How many problems the text has.
    pub fn count(&self) -> usize {
        self.faults.len()
    }

    /// Whether the text has an error.
    pub fn has_errors(&self) -> bool {
        self.faults.iter().any(|fault| fault.code.is_error())
    }

    /// Which top-level definition a byte is in or after.
    fn definition_at(&self, offset: u32) -> usize {
        self.definitions.partition_point(|&start| start <= offset)
    }

    /// Compares the findings for a fixed text with those from `before` the fix.
    ///
    /// An edit can move the place where a problem is noticed, so problems are not matched one by
    /// one. They are counted, for each kind of problem in each definition.
    pub fn verdict(&self, before: &Findings, fix: &Fix) -> Verdict {
        let mut counts: FxHashMap<(usize, Code), [usize; 2]> = FxHashMap::default();
        for fault in &before.faults {
            let definition = self.definition_at(fix.moved(fault.span.start));
            counts.entry((definition, fault.code)).or_default()[0] += 1;
        }
        for fault in &self.faults {
            counts.entry((self.definition_at(fault.span.start), fault.code)).or_default()[1] += 1;
        }
        let removed: Vec<Code> =
            counts.iter().filter(|(_, [old, new])| new < old).map(|(key, _)| key.1).collect();
        if removed.is_empty() {
            return Verdict::Refused;
        }

        let edited = fix.new_spans();
        // What could not be read was not checked, so its problems are not the work of the fix.
        let was_unread = removed.contains(&Code::Syntax) || self.broken_names < before.broken_names;
        let mut verdict = Verdict::Sound;
        for fault in &self.faults {
            let definition = self.definition_at(fault.span.start);
            let [old, new] = counts[&(definition, fault.code)];
            if new <= old {
                continue;
            }
            let is_in_edited = edited.iter().any(|it| self.definition_at(it.start) == definition);
            let is_at_edit =
                edited.iter().any(|it| it.start < fault.span.end && fault.span.start < it.end);
            let was_there_already = match fault.code {
                Code::Syntax | Code::Limit => false,
                // Warnings are looked for only in a program that has no errors.
                Code::MissingCase => before.has_errors(),
                Code::Unreachable => was_unread || (before.has_errors() && !is_in_edited),
                Code::UnlikeHaskell => before.has_errors() && !is_at_edit,
                // Several clashes in another definition are probably one mistake, as before.
                Code::Mismatch if old > 0 && !is_in_edited => true,
                _ => was_unread && !is_at_edit,
            };
            if !was_there_already {
                return Verdict::Refused;
            }
            if fault.code == Code::Mismatch && is_in_edited {
                verdict = Verdict::Doubtful;
            }
        }
        verdict
    }
}
