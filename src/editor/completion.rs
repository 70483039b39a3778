//! The names that can be written at a place, those of the right type first.
//!
//! The word being typed is replaced by a name that nothing defines. The checker lets such a name have any type, so the
//! type that it ends with is the one needed there.

use super::analysis::{Analysis, Typed};
use super::fit::{Fit, fit};
use super::names::Symbol;
use super::reading::Reading;
use super::{Class, Document, Kind, classes};
use crate::source::{Source, Span};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::scheme::Scheme;

const KEYWORDS: [&str; 10] = ["case", "else", "if", "in", "let", "letrec", "of", "recfun", "then", "where"];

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
        let (offset, text) = (self.clamp(Span { start: offset, end: offset }).start as usize, self.source.text());
        let is_letter = |c: char| (c.is_alphanumeric() && c != 'λ') || matches!(c, '_' | '\'');
        let start = text[..offset].trim_end_matches(is_letter).len();
        let end = text.len() - text[offset..].trim_start_matches(is_letter).len();
        let span = Span::new(start..offset);

        // Where nothing has been typed, a capital serves in an expression, a pattern and a type alike.
        let placeholder = if text[start..end].starts_with(|c: char| !c.is_uppercase()) { "q'q'" } else { "Q'q'" };
        let source = Source::new(self.source.name(), [&text[..start], placeholder, &text[end..]].concat());
        let place = Span::new(start..start + placeholder.len());
        let is_code = |(word, class): &(Span, Class)| {
            word.contains(place) && matches!(class, Class::Variable | Class::Constructor | Class::Operator)
        };
        if text[start..].starts_with(|c: char| c.is_ascii_digit() || c == '\'')
            || !classes(source.text()).iter().any(is_code)
        {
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
            Some((symbol @ Symbol::Type(_), _)) if self.reading.definition_of(symbol).is_none() => return self.types(),
            Some((_, Some(part @ Part::Pattern(_)))) => (self.constructors(), Some(part)),
            Some((_, None)) => return Vec::new(),
            None if self.tree.directives.iter().any(|it| it.span.contains(place)) => return Vec::new(),
            None if self.reading.written_types().iter().any(|&it| self.tree.types[it].outer.contains(place)) => {
                return self.types();
            }
            found => ([self.values(place), self.constructors()].concat(), found.and_then(|(_, part)| part)),
        };
        let needed = part.and_then(|part| match part {
            Part::Expr(expr) => self.seen_from_outside(expr),
            Part::Pattern(_) => self.type_of(part),
        });
        let mut printer = self.printer_at(place);
        let mut items = Vec::new();
        let is_backquoted = self.tree.source.text()[..place.start as usize].ends_with('`');
        let can_stand = |name: &Name| !(name.is_empty() || (is_backquoted && is_symbolic(name)));
        for (name, symbol, scheme) in symbols.into_iter().filter(|(name, ..)| can_stand(name)) {
            let (kind, type_) = match (&symbol, scheme) {
                (Symbol::Variable(binder), _) if !scheme.is_some_and(|it| self.is_closed(it)) => {
                    (self.kind(*binder), self.type_of_variable(*binder, &mut printer))
                }
                (_, scheme) => (self.kind_of(&symbol, scheme), scheme.map(|it| self.printer().scheme(self.env, it))),
            };
            let fit = needed.zip(scheme).map_or(Fit::Not, |(needed, scheme)| fit(&mut self.env.store, needed, scheme));
            // What can give any type, as `head` and `error` can, fits by accident.
            let is_vague = matches!(symbol, Symbol::Outer(_))
                && scheme.is_some_and(|it| {
                    let result = self.env.store.arrows(it.body).last().map_or(it.body, |(_, result)| result);
                    self.env.store.as_applied(result).is_none()
                });
            items.push((is_vague, Completion { name: standalone(&name), kind, type_, doc: self.doc(&symbol), fit }));
        }
        items.sort_by_key(|(is_vague, item)| (item.fit, *is_vague));
        let keywords = KEYWORDS.iter().filter(|_| !matches!(part, Some(Part::Pattern(_))));
        items.into_iter().map(|(_, item)| item).chain(keywords.map(|it| plain(it, Kind::Keyword, None))).collect()
    }

    fn kind_of(&self, symbol: &Symbol, scheme: Option<Scheme>) -> Kind {
        match symbol {
            Symbol::Constructor(_) => Kind::Constructor,
            _ if scheme.is_some_and(|it| self.env.store.as_function(it.body).is_some()) => Kind::Function,
            _ => Kind::Value,
        }
    }

    /// The variables in scope, innermost first, each with its scheme if that can be believed.
    fn values(&self, place: Span) -> Vec<(Name, Symbol, Option<Scheme>)> {
        let own = self.tree.visible_at(place).into_iter().map(|binder| {
            let scheme = self.analysis.record.schemes.get(&binder).copied().filter(|_| self.is_settled(binder));
            (self.tree.binders[binder].name.clone(), Symbol::Variable(binder), scheme)
        });
        let mut values: Vec<_> = own.collect();
        let mut outer: Vec<&Name> = self.analysis.scope.values.keys().collect();
        outer.retain(|&name| values.iter().all(|(own, ..)| own != name));
        outer.sort_by_key(|&name| (is_symbolic(name), name));
        let scheme = |name| self.global(name).map(|global| self.env.globals[global].scheme);
        values.extend(outer.into_iter().map(|name| (name.clone(), Symbol::Outer(name.clone()), scheme(name))));
        values
    }

    /// The constructors that are words, the text's own first.
    fn constructors(&self) -> Vec<(Name, Symbol, Option<Scheme>)> {
        let mut all: Vec<_> = self.analysis.scope.constructors.iter().filter(|(name, _)| !is_symbolic(name)).collect();
        all.sort_by_key(|&(name, &id)| (std::cmp::Reverse(self.env.constructors[id].data.index()), id.index(), name));
        let scheme = |name, id| (!self.tree.broken.contains(name)).then(|| self.env.constructors[id].scheme);
        all.into_iter().map(|(name, &id)| (name.clone(), Symbol::Constructor(name.clone()), scheme(name, id))).collect()
    }

    fn types(&self) -> Vec<Completion> {
        let string = Name::new("String");
        let mut names: Vec<&Name> = self.analysis.scope.types.keys().chain([&string]).collect();
        names.retain(|name| !is_symbolic(name));
        names.sort();
        names.dedup();
        names.into_iter().map(|name| plain(name, Kind::Type, self.doc(&Symbol::Type(name.clone())))).collect()
    }
}

fn plain(name: &str, kind: Kind, doc: Option<String>) -> Completion {
    Completion { name: name.into(), kind, type_: None, doc, fit: Fit::Not }
}
