//! The names that can be written at a place, with those of the right type first.
//!
//! The word being typed is replaced by a placeholder that nothing defines. The checker lets such a
//! name have any type, so the type that it ends with is the one needed there.

use std::cmp::Reverse;

use super::analysis::{Analysis, Typed};
use super::document::Document;
use super::mentions::Symbol;
use super::outline::Kind;
use super::reading::Reading;
use crate::source::Span;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::fit::Fit;
use crate::types::print::TypePrinter;
use crate::types::store::Type;

const KEYWORDS: [&str; 10] =
    ["case", "else", "if", "in", "let", "letrec", "of", "recfun", "then", "where"];

/// A name that is in scope.
#[derive(Clone, Debug)]
pub struct Completion {
    /// What to write. An operator is in brackets.
    pub name: String,
    /// What it stands for.
    pub kind: Kind,
    /// Its type, as far as that is known.
    pub type_: Option<String>,
    /// Its doc comment.
    pub doc: Option<String>,
    /// How well it suits the place.
    pub fit: Fit,
}

/// What can be written at a place.
#[derive(Clone, Debug, Default)]
pub struct Completions {
    /// The part of a word that has been typed, which a completion replaces.
    pub span: Span,
    /// All the choices, best first. The editor filters them by what has been typed.
    pub items: Vec<Completion>,
}

/// The kind of place that the cursor is at.
enum Position {
    /// An expression, and its part of the tree unless a syntax error has lost it.
    Expression(Option<ExprId>),
    Pattern(Part),
    Type,
    /// A place where a new name is chosen, so that no existing one helps.
    Other,
}

impl Document {
    /// The values in scope in an expression, the constructors in a pattern, or the types in a type.
    pub fn completions(&mut self, offset: u32) -> Completions {
        let text = self.source.text();
        let offset = text.floor_char_boundary(offset as usize);
        let is_letter = |c: char| (c.is_alphanumeric() && c != 'λ') || matches!(c, '_' | '\'');
        let start = text[..offset].trim_end_matches(is_letter).len();
        let end = text.len() - text[offset..].trim_start_matches(is_letter).len();
        let span = Span::new(start..offset);

        // With nothing typed, a capital is used: it parses in expressions, patterns and types.
        let is_lowercase = text[start..end].starts_with(|c: char| !c.is_uppercase());
        let placeholder = if is_lowercase { "q'q'" } else { "Q'q'" };
        let source = self.source.with_text([&text[..start], placeholder, &text[end..]].concat());
        let place = Span::new(start..start + placeholder.len());

        // Nothing is offered inside a comment, a string, a character or a number.
        let token = tokens(source.text()).find(|(_, span)| span.contains(place));
        let is_name = matches!(token, Some((Token::Name | Token::Capital | Token::Backquoted, _)));
        if !is_name || text[start..].starts_with(|c: char| c.is_ascii_digit() || c == '\'') {
            return Completions { span, items: Vec::new() };
        }

        let mark = self.interpreter.env().mark();
        let reading = Reading::new(&source, &self.outer);
        let analysis = Analysis::new(&mut self.interpreter, reading, &self.outer, &[]);
        let items = Typed::new(&analysis, &mut self.interpreter).completions(place);
        self.interpreter.env().release(mark);
        Completions { span, items }
    }
}

impl Typed<'_> {
    fn completions(&mut self, placeholder: Span) -> Vec<Completion> {
        match self.position(placeholder) {
            Position::Expression(expr) => {
                let needed = expr.and_then(|expr| self.seen_from_outside(expr));
                let names = [self.values(placeholder), self.constructors()].concat();
                let mut items = self.ranked(names, needed, placeholder);
                items.extend(KEYWORDS.map(|keyword| untyped(keyword, Kind::Keyword, None)));
                items
            }
            Position::Pattern(part) => {
                let needed = self.type_of(part);
                self.ranked(self.constructors(), needed, placeholder)
            }
            Position::Type => self.types(),
            Position::Other => Vec::new(),
        }
    }

    fn position(&self, placeholder: Span) -> Position {
        let tree = self.tree;
        if let Some(mention) = self.mentions.all.iter().find(|it| it.span == placeholder) {
            let is_defined_here = self.mentions.definition_of(&mention.symbol).is_some();
            return match (&mention.symbol, mention.part) {
                (Symbol::Type(_), _) if !is_defined_here => Position::Type,
                (_, Some(Part::Expr(expr))) => Position::Expression(Some(expr)),
                (_, Some(pattern)) => Position::Pattern(pattern),
                (_, None) => Position::Other,
            };
        }
        let holds_it = |type_: &TypeExprId| tree.types[*type_].outer.contains(placeholder);
        if tree.directives.iter().any(|directive| directive.span.contains(placeholder)) {
            Position::Other
        } else if self.reading.written_types().iter().any(holds_it) {
            Position::Type
        } else {
            Position::Expression(None)
        }
    }

    /// Describes some names, and sorts them by how well they fit the type that is needed.
    fn ranked(
        &mut self,
        names: Vec<(Name, Symbol)>,
        needed: Option<Type>,
        place: Span,
    ) -> Vec<Completion> {
        let is_backquoted = self.tree.source.text()[..place.start as usize].ends_with('`');
        let mut printer = self.printer_at(place);
        let mut items = Vec::new();
        for (name, symbol) in names {
            if name.is_empty() || (is_backquoted && is_symbolic(&name)) {
                continue;
            }
            let item = self.completion(&name, &symbol, needed, &mut printer);
            items.push(((item.fit, self.fits_anywhere(&symbol)), item));
        }
        items.sort_by_key(|(rank, _)| *rank);
        items.into_iter().map(|(_, item)| item).collect()
    }

    fn completion(
        &mut self,
        name: &Name,
        symbol: &Symbol,
        needed: Option<Type>,
        printer: &mut TypePrinter,
    ) -> Completion {
        let scheme = self.scheme(symbol);
        let type_ = match *symbol {
            Symbol::Variable(binder) if !scheme.is_some_and(|it| self.is_closed(it)) => {
                self.show_variable(binder, printer)
            }
            _ => scheme.map(|scheme| self.printer().scheme(self.env, scheme)),
        };
        let kind = match *symbol {
            Symbol::Variable(binder) => self.kind(self.record.schemes.get(&binder).copied()),
            Symbol::Constructor(_) => Kind::Constructor,
            _ => self.kind(scheme),
        };
        let fit = match (needed, scheme) {
            (Some(needed), Some(scheme)) => self.env.store.fit(needed, scheme),
            _ => Fit::Not,
        };
        Completion { name: standalone(name), kind, type_, doc: self.doc(symbol), fit }
    }

    /// Whether an outer name can return any type, as `head` and `error` can. That it fits a place
    /// then says little, so it is listed after the others.
    fn fits_anywhere(&self, symbol: &Symbol) -> bool {
        let store = &self.env.store;
        let result = |type_| store.arrows(type_).last().map_or(type_, |(_, result)| result);
        matches!(symbol, Symbol::Outer(_))
            && self.scheme(symbol).is_some_and(|it| store.head(result(it.body)).is_none())
    }

    /// The variables in scope, innermost first.
    fn values(&self, place: Span) -> Vec<(Name, Symbol)> {
        let mut values = Vec::new();
        for binder in self.tree.visible_at(place) {
            values.push((self.tree.binders[binder].name.clone(), Symbol::Variable(binder)));
        }
        let mut outer: Vec<&Name> = self.scope.values.keys().collect();
        outer.retain(|&name| values.iter().all(|(own, _)| own != name));
        outer.sort_by_key(|&name| (is_symbolic(name), name));
        values.extend(outer.into_iter().map(|name| (name.clone(), Symbol::Outer(name.clone()))));
        values
    }

    /// The constructors that are not operators, with those of the latest type first.
    fn constructors(&self) -> Vec<(Name, Symbol)> {
        let mut all = Vec::from_iter(&self.scope.constructors);
        all.retain(|(name, _)| !is_symbolic(name));
        all.sort_by_key(|&(name, &id)| {
            (Reverse(self.env.constructors[id].data.index()), id.index(), name)
        });
        all.into_iter().map(|(name, _)| (name.clone(), Symbol::Constructor(name.clone()))).collect()
    }

    fn types(&mut self) -> Vec<Completion> {
        let mut names: Vec<&Name> = self.scope.types.keys().collect();
        names.retain(|name| !is_symbolic(name));
        names.sort();
        let item = |name: &Name| untyped(name, Kind::Type, self.doc(&Symbol::Type(name.clone())));
        names.into_iter().map(item).collect()
    }
}

/// The completion for a keyword or a type.
fn untyped(name: &str, kind: Kind, doc: Option<String>) -> Completion {
    Completion { name: name.into(), kind, type_: None, doc, fit: Fit::Not }
}
