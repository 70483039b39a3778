//! The names that can be written at a place, those of the right type first.
//!
//! The word being typed is replaced by a name that nothing defines. The checker lets such a name have any type, so the
//! type that it ends with is the one needed there.

use super::analysis::{Analysis, Typed};
use super::names::Symbol;
use super::reading::Reading;
use super::{Document, Kind};
use crate::source::{Source, Span};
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
    /// What to write: an operator is in brackets.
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
    /// The start of a word that has been typed, which a completion replaces.
    pub span: Span,
    /// Best first, whatever has been typed: the editor filters them.
    pub items: Vec<Completion>,
}

impl Document {
    /// The names in scope at an offset: values in an expression, constructors in a pattern, and types in a type.
    pub fn completions(&mut self, offset: u32) -> Completions {
        let (offset, text) =
            (self.clamp(Span { start: offset, end: offset }).start as usize, self.source.text());
        let is_letter = |c: char| (c.is_alphanumeric() && c != 'λ') || matches!(c, '_' | '\'');
        let start = text[..offset].trim_end_matches(is_letter).len();
        let end = text.len() - text[offset..].trim_start_matches(is_letter).len();
        let span = Span::new(start..offset);

        // Where nothing has been typed, a capital serves in an expression, a pattern and a type alike.
        let placeholder =
            if text[start..end].starts_with(|c: char| !c.is_uppercase()) { "q'q'" } else { "Q'q'" };
        let source =
            Source::new(self.source.name(), [&text[..start], placeholder, &text[end..]].concat());
        let place = Span::new(start..start + placeholder.len());
        let token =
            tokens(source.text()).find(|(_, word)| word.contains(place)).map(|(token, _)| token);
        let is_name = matches!(token, Some(Token::Name | Token::Capital | Token::Backquoted));
        if !is_name || text[start..].starts_with(|c: char| c.is_ascii_digit() || c == '\'') {
            return Completions { span, items: Vec::new() };
        }
        let mark = self.interpreter.env().mark();
        let analysis = Analysis::new(&mut self.interpreter, Reading::new(&source), &[]);
        let items = Typed::new(&analysis, &mut self.interpreter).completions(place);
        self.interpreter.env().release(mark);
        Completions { span, items }
    }
}

impl Typed<'_> {
    fn completions(&mut self, place: Span) -> Vec<Completion> {
        let occurrence = self.reading.occurrences.iter().find(|it| it.span == place);
        let (symbols, part) = match occurrence.map(|it| (&it.symbol, it.part)) {
            Some((symbol @ Symbol::Type(_), _)) if self.reading.definition_of(symbol).is_none() => {
                return self.types();
            }
            Some((_, Some(part @ Part::Pattern(_)))) => (self.constructors(), Some(part)),
            Some((_, None)) => return Vec::new(),
            None if self.tree.directives.iter().any(|it| it.span.contains(place)) => {
                return Vec::new();
            }
            None if self
                .reading
                .written_types()
                .iter()
                .any(|&it| self.tree.types[it].outer.contains(place)) =>
            {
                return self.types();
            }
            found => (
                [self.values(place), self.constructors()].concat(),
                found.and_then(|(_, part)| part),
            ),
        };
        let needed = part.and_then(|part| match part {
            Part::Expr(expr) => self.seen_from_outside(expr),
            Part::Pattern(_) => self.type_of(part),
        });
        let is_backquoted = self.tree.source.text()[..place.start as usize].ends_with('`');
        let can_stand = |name: &Name| !(name.is_empty() || (is_backquoted && is_symbolic(name)));
        let mut printer = self.printer_at(place);
        let symbols = symbols.into_iter().filter(|(name, _)| can_stand(name));
        let mut items: Vec<_> = symbols
            .map(|(name, it)| (self.completion(&name, &it, needed, &mut printer), it))
            .collect();
        items.sort_by_cached_key(|(item, symbol)| (item.fit, self.is_vague(symbol)));
        let keywords = KEYWORDS.iter().filter(|_| !matches!(part, Some(Part::Pattern(_))));
        items
            .into_iter()
            .map(|(item, _)| item)
            .chain(keywords.map(|it| plain(it, Kind::Keyword, None)))
            .collect()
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
                self.type_of_variable(binder, printer)
            }
            _ => scheme.map(|scheme| self.printer().scheme(self.env, scheme)),
        };
        let kind = match *symbol {
            Symbol::Variable(binder) => self.kind(binder),
            Symbol::Constructor(_) => Kind::Constructor,
            _ if scheme.is_some_and(|it| self.env.store.as_function(it.body).is_some()) => {
                Kind::Function
            }
            _ => Kind::Value,
        };
        let fit = needed
            .zip(scheme)
            .map_or(Fit::Not, |(needed, scheme)| self.env.store.fit(needed, scheme));
        Completion { name: standalone(name), kind, type_, doc: self.doc(symbol), fit }
    }

    /// Whether a name of the prelude can give any type, as `head` and `error` can, so that it fits by accident.
    fn is_vague(&self, symbol: &Symbol) -> bool {
        let store = &self.env.store;
        let result = |type_| store.arrows(type_).last().map_or(type_, |(_, result)| result);
        matches!(symbol, Symbol::Outer(_))
            && self.scheme(symbol).is_some_and(|it| store.head(result(it.body)).is_none())
    }

    /// The variables in scope, innermost first.
    fn values(&self, place: Span) -> Vec<(Name, Symbol)> {
        let own = self
            .tree
            .visible_at(place)
            .into_iter()
            .map(|it| (self.tree.binders[it].name.clone(), Symbol::Variable(it)));
        let own: Vec<_> = own.collect();
        let mut outer: Vec<&Name> = self.analysis.scope.values.keys().collect();
        outer.retain(|&name| own.iter().all(|(own, _)| own != name));
        outer.sort_by_key(|&name| (is_symbolic(name), name));
        own.into_iter()
            .chain(outer.into_iter().map(|name| (name.clone(), Symbol::Outer(name.clone()))))
            .collect()
    }

    /// The constructors that are words, the text's own first.
    fn constructors(&self) -> Vec<(Name, Symbol)> {
        let mut all: Vec<_> = self
            .analysis
            .scope
            .constructors
            .iter()
            .filter(|(name, _)| !is_symbolic(name))
            .collect();
        all.sort_by_key(|&(name, &id)| {
            (std::cmp::Reverse(self.env.constructors[id].data.index()), id.index(), name)
        });
        all.into_iter().map(|(name, _)| (name.clone(), Symbol::Constructor(name.clone()))).collect()
    }

    fn types(&self) -> Vec<Completion> {
        let mut names: Vec<&Name> = self.analysis.scope.types.keys().collect();
        names.retain(|name| !is_symbolic(name));
        names.sort();
        names
            .into_iter()
            .map(|name| plain(name, Kind::Type, self.doc(&Symbol::Type(name.clone()))))
            .collect()
    }
}

fn plain(name: &str, kind: Kind, doc: Option<String>) -> Completion {
    Completion { name: name.into(), kind, type_: None, doc, fit: Fit::Not }
}
