//! Writes patterns.

use super::{ATOM, Printer};
use crate::syntax::fixity::{APPLICATION, NEGATION};
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The precedence of `p : q`, the only operator that patterns are written with.
const CONS: u8 = 1;

impl Printer<'_> {
    pub(super) fn pattern(&mut self, id: PatternId, precedence: u8) {
        let kind = &self.tree.patterns[id].kind;
        let own = match kind {
            Pattern::Constructor(name, parts) if name == ":" && parts.len() == 2 => CONS,
            Pattern::Constructor(_, fields) if !fields.is_empty() => APPLICATION,
            Pattern::Literal(Literal::Int(number)) if number.sign() == num_bigint::Sign::Minus => {
                NEGATION
            }
            _ => ATOM,
        };
        self.bracketed_if(own < precedence, |this| match kind {
            Pattern::Wildcard | Pattern::Anything(_) => this.put("_"),
            Pattern::Var(binder) => this.binder(*binder),
            Pattern::Literal(literal) => this.put(&literal.to_string()),
            Pattern::Constructor(name, parts) if name == ":" && parts.len() == 2 => {
                this.between("", " : ", |this| this.pattern(parts[0], CONS + 1));
                this.pattern(parts[1], CONS);
            }
            Pattern::Constructor(name, fields) => {
                this.put(&standalone(name));
                this.joined(fields, "", |this, field| {
                    this.between(" ", "", |this| this.pattern(field, ATOM))
                });
            }
            Pattern::Tuple(parts) => this
                .between("(", ")", |this| this.joined(parts, ", ", |this, p| this.pattern(p, 0))),
            Pattern::List(parts) => this
                .between("[", "]", |this| this.joined(parts, ", ", |this, p| this.pattern(p, 0))),
            Pattern::As(binder, inner) => {
                this.binder(*binder);
                this.between("@", "", |this| this.pattern(*inner, ATOM));
            }
            Pattern::Annotated(inner, type_) => {
                this.between("(", "", |this| this.pattern(*inner, 0));
                this.put(&format!(" :: {})", this.decorations.annotation(this.tree, *type_)));
            }
        });
    }
}
