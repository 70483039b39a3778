//! Types in a signature that MinHS cannot write.

use super::site::ErrorSite;
use crate::diagnostic::{Diagnostic, Edit};
use crate::syntax::token::Token::{self, *};

/// The error, if the item is a signature and the parser stuck at or after such a type.
pub fn in_signature(site: &ErrorSite) -> Option<Diagnostic> {
    if site.token(1) != Some(HasType) || site.item.iter().any(|lexeme| lexeme.token == Equals) {
        return None;
    }
    let has_forall = site.follows(Forall);
    let end = site.item.len().min(site.stuck.at + 1);
    (2..end).find_map(|at| {
        let next = site.item.get(at + 1)?;
        let span = site.item[at].span.to(next.span);
        let is_applied = !has_forall && !site.token(at - 1).is_some_and(Token::can_end_item);
        Some(match (site.token(at)?, next.token) {
            (OpenSquare, CloseSquare) => {
                let message = "a list type needs the type of its elements";
                site.error_at(span, message, "write `[Int]` or `[a]`")
            }
            (Name | TypeVariable, Name) if is_applied && site.text(at + 1) == "list" => {
                let element = match site.text(at) {
                    "int" => "Int",
                    "bool" => "Bool",
                    "char" => "Char",
                    "string" => "String",
                    variable => variable,
                };
                let advice = format!("write `[{element}]`");
                site.error_at(span, "a list type is written in square brackets", &advice)
                    .certain_fix(advice, [Edit::replace(span, format!("[{element}]"))])
            }
            (Name, Name | Capital) if is_applied && !next.starts_line => {
                let advice = "name the type, as in `[a]` or `Maybe a`; or put `->` between";
                site.error_at(span, "a type variable cannot take an argument", advice)
            }
            _ => return None,
        })
    })
}
