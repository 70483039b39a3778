//! The type of what is under the pointer, or selected.

use rustc_hash::FxHashMap;

use super::Document;
use super::analysis::Typed;
use super::names::{Occurrence, Symbol};
use crate::diagnostic::printable;
use crate::diagnostic::words::shorten;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::print::TypePrinter;
use crate::types::store::{Store, Type};

/// The most characters of an expression that are quoted.
const SUBJECT_WIDTH: usize = 48;
const UNSURE: &str =
    "An error in this definition, or in one that it uses, leaves this type provisional.";
const RECURSIVE: &str =
    "This use is recursive, so it comes before generalisation and instantiates nothing.";
const UNKNOWN: &str = "An error leaves its type unknown.";

/// What there is to say of a name, an expression or a pattern.
#[derive(Clone, Debug, Default)]
pub struct Hover {
    /// What it is about.
    pub span: Span,
    /// Lines of MinHS: `subject :: type`, and for a polymorphic name a second with the type of this use.
    pub code: Vec<String>,
    /// Sentences about those, with code in backquotes.
    pub notes: Vec<String>,
    /// The doc comment.
    pub doc: Option<String>,
}

impl Document {
    /// Describes what is at an empty span, or else the smallest thing that holds a selection.
    pub fn hover(&mut self, place: Span) -> Option<Hover> {
        let place = self.clamp(place);
        let mut typed = self.typed();
        let reading = typed.reading;
        let place = typed.words_of(place)?;
        let name = reading.occurrences.iter().find(|it| place.contains(it.span));
        match name.filter(|_| reading.tokens_in(place).len() == 1) {
            Some(name) => typed.name(name),
            None => typed.selection(place),
        }
    }
}

impl Typed<'_> {
    /// The tokens that a selection touches. A cursor has the one that it is on, or else the one that it is just after.
    fn words_of(&self, place: Span) -> Option<Span> {
        let lexemes = &self.reading.lexemes;
        let touched = &lexemes[..self.reading.tokens_before(place.end.max(place.start + 1))];
        match &touched[touched.partition_point(|lexeme| lexeme.span.end <= place.start)..] {
            [] => touched.last().map(|last| last.span).filter(|span| span.end == place.start),
            words => Some(words[0].span.to(words[words.len() - 1].span)),
        }
    }

    fn name(&mut self, Occurrence { span, symbol, part, .. }: &Occurrence) -> Option<Hover> {
        let mut hover = Hover { span: *span, doc: self.doc(symbol), ..Hover::default() };
        let (scheme, mut printer) = (self.scheme(symbol), self.printer_at(*span));
        let (name, type_, mut is_sure) = match symbol {
            Symbol::Type(name) => return self.type_name(name, hover),
            Symbol::Outer(name) | Symbol::Constructor(name) => {
                (name, scheme.map(|scheme| self.printer().scheme(self.env, scheme)), true)
            }
            &Symbol::Variable(binder) => {
                let is_sure = !printer.numbered || self.settled_type(binder).is_some();
                (
                    &self.tree.binders[binder].name,
                    self.type_of_variable(binder, &mut printer),
                    is_sure,
                )
            }
        };
        hover.code.extend(type_.map(|type_| format!("{} :: {type_}", standalone(name))));
        if let Some((instance, note)) =
            part.and_then(|part| self.use_of(symbol, part, &mut printer))
        {
            hover.code.push(format!("{} :: {instance}  -- here", standalone(name)));
            hover.notes.push(note);
            is_sure &= !printer.numbered;
        }
        Some(self.with_doubts(hover, *part, is_sure, &mut printer))
    }

    /// The type of one use of a polymorphic name, and a sentence on how it comes from the scheme.
    fn use_of(
        &mut self,
        symbol: &Symbol,
        part: Part,
        printer: &mut TypePrinter,
    ) -> Option<(String, String)> {
        let record = &self.analysis.record;
        let scheme = self
            .scheme(symbol)
            .filter(|it| it.is_polymorphic() && !record.needed.contains_key(&part))?;
        let instance = self.instance(part)?;
        let own = if let Symbol::Variable(binder) = *symbol { Some(binder) } else { None };
        let mut general = if own.is_some_and(|it| !self.is_top_level(it)) {
            printer.clone()
        } else {
            self.printer()
        };
        general.name_quantified(self.env, scheme);
        printer.reserve(self.env, instance);
        let type_ = printer.type_(self.env, instance);
        if own.is_some() && !record.instantiated.contains(&part) {
            return Some((type_, RECURSIVE.into()));
        }
        let images = matching(&self.env.store, scheme.body, instance);
        let entry = |variable: &Type| {
            let image = printer.type_(self.env, *images.get(variable)?);
            Some((general.variable(self.env, *variable), image))
        };
        let pairs: Vec<_> =
            self.env.store.types(scheme.quantified).iter().filter_map(entry).collect();
        let has_namesake = pairs.iter().any(|(variable, image)| variable == image);
        let entries: Vec<_> =
            pairs.iter().map(|(variable, image)| format!("`{variable} := {image}`")).collect();
        let aside = if has_namesake {
            " A letter on the right belongs to the definition round it."
        } else {
            ""
        };
        Some((type_, format!("This use has {}.{aside}", entries.join(", "))))
    }

    fn type_name(&self, name: &Name, mut hover: Hover) -> Option<Hover> {
        let declared = self.tree.data.iter().find(|data| data.name.kind == *name);
        hover.code.push(match (declared, self.analysis.scope.types.get(name)) {
            (Some(data), _) => self.quoted(data.span, usize::MAX),
            _ if self.tree.broken.contains(name) => return None,
            (None, Some(&data)) => self.env.declaration(data, self.printer()),
            (None, None) => return None,
        });
        Some(hover)
    }

    fn selection(&mut self, place: Span) -> Option<Hover> {
        let part = self.reading.part_round(place)?;
        let (span, type_) = match self.partial_application(part, place) {
            Some((span, type_)) => (span, Some(type_)),
            None => (self.tree.span(part), self.type_of(part)),
        };
        let (mut hover, mut printer) = (Hover { span, ..Hover::default() }, self.printer_at(span));
        let name = self.reading.occurrences.iter().find(|it| it.part == Some(part));
        if let Some(name) = name.filter(|_| self.tree.children(part).is_empty()) {
            return self.name(name);
        }
        let type_ = type_.and_then(|type_| self.known(type_, &mut printer));
        hover
            .code
            .extend(type_.map(|type_| format!("{} :: {type_}", self.quoted(span, SUBJECT_WIDTH))));
        let is_literal = matches!(self.reading.tokens_in(span), [only] if only.token.is_literal());
        Some(self.with_doubts(hover, Some(part), !printer.numbered || is_literal, &mut printer))
    }

    /// Adds the type that the surroundings of a faulty part need, and says if an error may have affected the types.
    fn with_doubts(
        &self,
        mut hover: Hover,
        part: Option<Part>,
        is_sure: bool,
        printer: &mut TypePrinter,
    ) -> Hover {
        let record = &self.analysis.record;
        let needed =
            part.filter(|&part| self.tree.span(part).contains(hover.span)).and_then(|part| {
                let is_unknown = hover.code.is_empty() && part.as_expr().is_some();
                record
                    .needed
                    .get(&part)
                    .copied()
                    .unwrap_or(record.types.get(&part).copied().filter(|_| is_unknown))
            });
        hover.notes.extend(
            needed
                .and_then(|it| self.known(it, printer))
                .map(|it| format!("`{it}` is needed here.")),
        );
        if hover.code.is_empty() && hover.notes.is_empty() {
            hover.notes.push(UNKNOWN.into());
        } else if !is_sure && !hover.code.is_empty() {
            hover.notes.push(UNSURE.into());
        }
        hover
    }

    /// Some of the text, on one line and without its comments.
    fn quoted(&self, span: Span, width: usize) -> String {
        let (mut text, mut end) = (String::new(), span.start);
        for lexeme in self.reading.tokens_in(span).iter().take(width) {
            text += if lexeme.span.start > end { " " } else { "" };
            text += self.tree.source.slice(lexeme.span);
            end = lexeme.span.end;
        }
        printable(&shorten(&text, width))
    }
}

/// What stands in an instance where each part of a general type does.
fn matching(store: &Store, general: Type, instance: Type) -> FxHashMap<Type, Type> {
    let (mut images, mut pending) = (FxHashMap::default(), vec![(general, instance)]);
    while let Some((general, instance)) = pending.pop() {
        if images.insert(store.resolve(general), instance).is_none()
            && let Some(((_, ours), (_, theirs))) =
                store.as_applied(general).zip(store.as_applied(instance))
        {
            pending.extend(ours.iter().copied().zip(theirs.iter().copied()));
        }
    }
    images
}
