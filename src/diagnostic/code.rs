//! The kinds of diagnostic.

/// The kind of a diagnostic. `docs/diagnostics.md` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    /// The text is not MinHS.
    Syntax,
    /// A name is not in scope.
    Unbound,
    /// A name is defined twice.
    Duplicate,
    /// A wrong count of arguments, fields or type parameters.
    Arity,
    /// Two types clash.
    Mismatch,
    /// The occurs check failed.
    InfiniteType,
    /// A clash with, or the escape of, a signature's variable.
    TooGeneral,
    /// The program has a hole.
    Hole,
    /// One of the limits was reached.
    Limit,
    /// Evaluation failed.
    Runtime,
    /// A line on a sheet of exercises does not follow.
    Wrong,
    /// An answer on a sheet has a blank, lacks a premise, or stops early.
    Incomplete,
    /// A line on a sheet cannot be read.
    Unreadable,
    /// A warning: some value matches no pattern.
    MissingCase,
    /// A warning: a pattern can never match.
    Unreachable,
    /// A warning: the file is not Unicode.
    Encoding,
    /// A warning: the text is MinHS by accident, and was surely meant as another language.
    OtherLanguage,
    /// A warning: Haskell would read the text differently.
    UnlikeHaskell,
}

impl Code {
    /// The code as users see it.
    pub fn name(self) -> &'static str {
        match self {
            Code::Syntax => "syntax",
            Code::Unbound => "unbound",
            Code::Duplicate => "duplicate",
            Code::Arity => "arity",
            Code::Mismatch => "mismatch",
            Code::InfiniteType => "infinite-type",
            Code::TooGeneral => "too-general",
            Code::Hole => "hole",
            Code::Limit => "limit",
            Code::Runtime => "runtime",
            Code::Wrong => "wrong",
            Code::Incomplete => "incomplete",
            Code::Unreadable => "unreadable",
            Code::MissingCase => "missing-case",
            Code::Unreachable => "unreachable",
            Code::Encoding => "encoding",
            Code::OtherLanguage => "other-language",
            Code::UnlikeHaskell => "unlike-haskell",
        }
    }

    /// Whether a diagnostic of this kind is an error, rather than a warning.
    pub fn is_error(self) -> bool {
        !matches!(
            self,
            Code::MissingCase
                | Code::Unreachable
                | Code::Encoding
                | Code::OtherLanguage
                | Code::UnlikeHaskell
        )
    }
}
