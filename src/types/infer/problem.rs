//! What inference can find wrong. `blame` turns these into reports.

use super::equation::Failure;
use crate::diagnostic::Diagnostic;
use crate::syntax::tree::{ExprId, PatternId};
use crate::syntax::walk::Part;
use crate::types::store::Type;

/// Something that makes a program ill typed.
#[derive(Clone, Debug)]
pub enum Problem {
    /// Unification failed.
    Failure(Failure),
    /// A variable or a constructor is not in scope.
    Unbound(Part),
    /// A pattern does not have the number of fields that its constructor declares.
    Fields(PatternId, usize),
    /// A hole, and the type needed there.
    Hole(ExprId, Type),
    /// An error in a written type, such as an undeclared name. Its report is already made.
    Plain(Diagnostic),
}

impl Problem {
    /// The diagnostic, if the problem already is one.
    pub fn into_plain(self) -> Option<Diagnostic> {
        if let Problem::Plain(diagnostic) = self { Some(diagnostic) } else { None }
    }
}
