//! Qualified names, such as `List.sort`, which MinHS does not have.
//!
//! `Just.f` is a composition, so the tokens alone do not show such a name. It is one if the file
//! imports the module, if the parser is stuck at its dot, or if no constructor has its first word.

use rustc_hash::FxHashMap;

use super::site::ErrorSite;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::{Source, Span};
use crate::syntax::directives::COVERED_MODULES;
use crate::syntax::foreign::synonym;
use crate::syntax::scan::{tokens_in, words};
use crate::syntax::token::{Lexeme, Token};
use crate::syntax::tree::{Name, standalone};

/// A module's name, a dot and a name, with no space among them.
struct Qualified {
    /// `Data.List`
    module: Span,
    /// `sort`
    name: Span,
}

impl Qualified {
    /// The qualified name that a part of a source starts with, if it starts with one.
    fn at_start_of(source: &Source, part: Span) -> Option<Qualified> {
        let mut tokens = tokens_in(source.text(), part);
        let (Token::Capital, mut module) = tokens.next()? else { return None };
        let mut found = None;
        while let Some((sign, dot)) = tokens.next().filter(|(_, it)| it.start == module.end) {
            if sign == Token::Operator && source.slice(dot).starts_with('.') {
                // The lexer takes the dot of `List.++` for a part of the operator.
                return Some(Qualified { module, name: Span { start: dot.start + 1, ..dot } });
            }
            match tokens.next().filter(|(_, it)| sign == Token::Dot && it.start == dot.end) {
                Some((Token::Name, name)) => return Some(Qualified { module, name }),
                Some((Token::Capital, name)) => {
                    found = Some(Qualified { module, name });
                    module = module.to(name);
                }
                _ => break,
            }
        }
        found
    }

    /// The error. `imported` is the module that the qualifier stands for, if the file imports one.
    fn error(&self, source: &Source, item: Span, imported: Option<&str>) -> Diagnostic {
        let whole = self.module.to(self.name);
        let error = Diagnostic::new(Code::Syntax, source, whole, "MinHS has no qualified names")
            .here(format!("{} names a module", quote(source.slice(self.module))));
        let module = imported.unwrap_or(source.slice(self.module));
        let is_kind_of = |kind: &str| {
            module.split('.').any(|part| part.ends_with(kind)) || source.slice(self.name) == kind
        };
        if is_kind_of("Map") {
            return error.advise("the prelude has no maps; use a list of pairs, with `lookup`");
        } else if is_kind_of("Set") {
            return error.advise("the prelude has no sets; use a list, with `elem` and `nub`");
        }

        let written = source.slice(self.name);
        let is_covered = COVERED_MODULES.iter().any(|it| {
            *it == module || (imported.is_none() && it.strip_prefix("Data.") == Some(module))
        });
        // OCaml's `List.rev` is `reverse`.
        let name = synonym(written).filter(|_| is_covered).unwrap_or(written);
        let is_own_name = words(source.slice(item)).next().is_some_and(|(_, first)| first == name);
        if is_own_name && module != "Main" {
            // Without its module, the name would make this definition call itself.
            return error.advise(format!("rename this {0}, and then write {0} alone", quote(name)));
        }
        let error = error.advise(match imported {
            _ if is_covered => {
                format!("write {} alone; the prelude is always in scope", quote(name))
            }
            Some(module) => {
                let import = quote(&format!("import {module}"));
                format!("write {} alone; a plain {import} puts it in scope", quote(name))
            }
            None => format!("write {} alone", quote(name)),
        });
        let text = if name == written { name.to_string() } else { standalone(name) };
        let fix = Fix::new(format!("write {} alone", quote(name)), [Edit::replace(whole, text)]);
        // In `f size = Main.size + size`, the name alone would be the parameter.
        let may_be_hidden = tokens_in(source.text(), item).skip(1).any(|(_, span)| {
            source.slice(span) == name && !source.text()[..span.range().start].ends_with('.')
        });
        error.offer(Fix { certain: module == "Main" && !may_be_hidden, ..fix })
    }
}

/// The error for a capitalised word that is no constructor, if it starts a qualified name. `item`
/// is the top-level item that it stands in.
pub fn qualified_name(source: &Source, item: Span, word: Span) -> Option<Diagnostic> {
    let rest = Span { start: word.start, end: item.end.max(word.end) };
    Some(Qualified::at_start_of(source, rest)?.error(source, item, None))
}

/// The error for the first name in an item that is qualified by a module which the file imports.
/// `qualifiers` gives the module for the last word of each qualifier.
pub fn imported_qualifier(
    source: &Source,
    item: &[Lexeme],
    qualifiers: &FxHashMap<Name, Name>,
) -> Option<Diagnostic> {
    if qualifiers.is_empty() {
        return None;
    }
    let whole = item.first()?.span.to(item.last()?.span);
    let mut done = 0;
    for pair in item.windows(2) {
        let start = pair[0].span.start;
        if start >= done
            && pair[0].token == Token::Capital
            && source.slice(pair[1].span).starts_with('.')
            && let Some(qualified) = Qualified::at_start_of(source, Span { start, ..whole })
        {
            let last_word = source.slice(qualified.module).rsplit('.').next()?;
            if let Some(module) = qualifiers.get(last_word) {
                return Some(qualified.error(source, whole, Some(module)));
            }
            done = qualified.name.end;
        }
    }
    None
}

/// The error for a qualified name where no composition can stand: in a type, or in a pattern.
pub fn in_type_or_pattern(site: &ErrorSite) -> Option<Diagnostic> {
    let at = site.stuck.at;
    // A faulty head is read again as an expression, so the parser gets as far as its `=`.
    let is_after_head = site.token(at) == Some(Token::Equals) && !site.follows(Token::Equals);
    let first = if is_after_head { 0 } else { at.checked_sub(1)? };
    (first..at)
        .filter(|&word| site.token(word + 1) == Some(Token::Dot))
        .find_map(|word| qualified_name(site.source, site.item_span(), site.item[word].span))
}
