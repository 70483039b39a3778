//! Recognising functions that are too simple to be worth calling, such as `head`, `fst`, `null` and
//! `not`. They are recognised by their clauses and not by name, so the user's own count too.

use super::Lowerer;
use crate::eval::program::Shortcut;
use crate::eval::value::{Tag, Value};
use crate::syntax::tree::*;

impl Lowerer<'_> {
    /// The shortcut for a function with these clauses, if it only tests or selects from its one
    /// argument.
    pub(super) fn shortcut(&self, rows: &[(Vec<PatternId>, ExprId)]) -> Option<Shortcut> {
        let (patterns, result) = &rows[0];
        let [pattern] = &patterns[..] else { return None };
        let (tag, fields) = match &self.tree.patterns[*pattern].kind {
            Pattern::Constructor(name, fields) => (self.constructor(name).0, &fields[..]),
            Pattern::Tuple(fields) if fields.len() == 2 => (Tag::PAIR, &fields[..]),
            Pattern::List(elements) if elements.is_empty() => (Value::NIL.tag(), &[][..]),
            _ => return None,
        };
        match (&self.tree.exprs[*result].kind, rows) {
            // `head (x : _) = x`
            (Expr::Var(_, Some(binder)), _)
                if fields.iter().all(|&field| self.tree.always_matches(field)) =>
            {
                let is_result = |&field: &PatternId| {
                    let pattern = &self.tree.patterns[field].kind;
                    matches!(pattern, Pattern::Var(own) if own == binder)
                };
                let index = fields.iter().position(is_result)?;
                Some(Shortcut::Selects(tag, index as u32))
            }
            // `null [] = True; null _ = False`
            (_, [_, (rest, other)]) if fields.is_empty() && self.tree.always_matches(rest[0]) => {
                match (self.constant(*result)?, self.constant(*other)?) {
                    (Value::TRUE, Value::FALSE) => Some(Shortcut::Tests(Value::bare(tag), true)),
                    (Value::FALSE, Value::TRUE) => Some(Shortcut::Tests(Value::bare(tag), false)),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}
