//! Functions that need not be called. One such as `head`, `fst`, `null` or `not` is recognised by
//! its shape, whoever wrote it, and its one test is done where it is used.

use super::Lowerer;
use crate::eval::program::Shortcut;
use crate::eval::value::{Tag, Value};
use crate::syntax::tree::*;

impl Lowerer<'_> {
    /// What the clauses of a function amount to, if that is only a test of its one argument.
    pub(super) fn shortcut(&self, rows: &[(Vec<PatternId>, ExprId)]) -> Option<Shortcut> {
        let ([pattern], result) = (&rows[0].0[..], rows[0].1) else { return None };
        let (tag, fields) = match &self.tree.patterns[*pattern].kind {
            Pattern::Constructor(name, fields) => (self.constructor(name).0, &fields[..]),
            Pattern::Tuple(fields) if fields.len() == 2 => (Tag::PAIR, &fields[..]),
            Pattern::List(elements) if elements.is_empty() => (Value::NIL.tag(), &[][..]),
            _ => return None,
        };
        match (&self.tree.exprs[result].kind, rows) {
            (Expr::Var(_, Some(binder)), _)
                if fields.iter().all(|&field| self.tree.always_matches(field)) =>
            {
                let index = fields
                    .iter()
                    .position(|&field| matches!(self.tree.patterns[field].kind, Pattern::Var(own) if own == *binder))?;
                Some(Shortcut::Selects(tag, index as u32))
            }
            (_, [_, (rest, other)]) if fields.is_empty() && self.tree.always_matches(rest[0]) => {
                match (self.constant(result)?, self.constant(*other)?) {
                    (Value::TRUE, Value::FALSE) => Some(Shortcut::Tests(Value::bare(tag), true)),
                    (Value::FALSE, Value::TRUE) => Some(Shortcut::Tests(Value::bare(tag), false)),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
