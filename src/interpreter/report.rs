//! What the interpreter hands back.

use std::fmt;

use serde::Serialize;

use crate::diagnostic::{Code, Diagnostic, draw_all};
use crate::source::Source;
use crate::syntax::tree::{Name, standalone};

/// A top-level name and its type. Its `Display` form is `name :: type`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub(super) name: Name,
    pub(super) type_: String,
}

impl Definition {
    /// The name. That of an operator has no brackets.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The principal type, or the one in its signature.
    pub fn type_(&self) -> &str {
        &self.type_
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} :: {}", standalone(&self.name), self.type_)
    }
}

/// The result of checking a source.
#[derive(Clone, Debug)]
pub struct Report {
    pub(super) source: Source,
    pub(super) definitions: Vec<Definition>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Whether there is no error. There may be warnings.
    pub fn is_ok(&self) -> bool {
        !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The well-typed definitions, in order. One whose type rests on an ill-typed one is left out.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// The errors and warnings. Those in imported files come first, each with its own source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The line that `minhs check --json` prints.
    pub fn to_json(&self) -> String {
        #[derive(Serialize)]
        struct Json<'a> {
            file: &'a str,
            definitions: Vec<JsonDefinition<'a>>,
            diagnostics: &'a [Diagnostic],
        }
        #[derive(Serialize)]
        struct JsonDefinition<'a> {
            name: &'a str,
            r#type: &'a str,
        }
        let definitions = self.definitions.iter();
        let definitions =
            definitions.map(|it| JsonDefinition { name: &it.name, r#type: &it.type_ });
        let json = Json {
            file: self.source.name(),
            definitions: definitions.collect(),
            diagnostics: &self.diagnostics,
        };
        serde_json::to_string(&json).expect("every key is a string")
    }
}

/// Why there is no type or no value. Its `Display` form is the drawn diagnostics.
#[derive(Clone, Debug)]
pub struct Error(pub(super) Vec<Diagnostic>);

impl Error {
    /// At least one error, and perhaps warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&draw_all(&self.0, false, None))
    }
}

impl std::error::Error for Error {}

/// Merges the diagnostics of parsing and of checking, in the order of the text. Those of checking
/// are not sorted again: they are in the order of where each was noticed, not where it is blamed.
pub(super) fn merged(mut read: Vec<Diagnostic>, mut checked: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A case may look missing only because its clause could not be read.
    if read.iter().any(Diagnostic::is_error) {
        checked.retain(|it| it.is_error() || it.code == Code::UnlikeHaskell);
    }
    read.sort_by_key(|diagnostic| diagnostic.span.start);
    read.reverse();
    let mut all = Vec::with_capacity(read.len() + checked.len());
    for next in checked {
        while let Some(earlier) = read.pop_if(|earlier| earlier.span.start <= next.span.start) {
            all.push(earlier);
        }
        all.push(next);
    }
    all.extend(read.into_iter().rev());
    all
}

/// Fails if any of the diagnostics is an error. Otherwise returns them, as warnings.
pub(super) fn refuse_errors(diagnostics: Vec<Diagnostic>) -> Result<Vec<Diagnostic>, Error> {
    if diagnostics.iter().any(Diagnostic::is_error) {
        Err(Error(diagnostics))
    } else {
        Ok(diagnostics)
    }
}
