//! The type of what is under the pointer, or selected.

use rustc_hash::FxHashMap;

use super::analysis::Typed;
use super::document::Document;
use super::mentions::{Mention, Symbol};
use crate::diagnostic::printable;
use crate::diagnostic::words::shorten;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::print::TypePrinter;
use crate::types::store::{Store, Type};

/// The most characters of an expression that are quoted.
const SUBJECT_WIDTH: usize = 48;
const PROVISIONAL: &str =
    "An error in this definition, or in one that it uses, leaves this type provisional.";
const RECURSIVE: &str =
    "This use is recursive, so it comes before generalisation and instantiates nothing.";
const UNKNOWN: &str = "An error leaves its type unknown.";
const SAME_LETTER: &str = " A letter on the right belongs to the definition round it.";

/// What there is to say of a name, an expression or a pattern.
#[derive(Clone, Debug, Default)]
pub struct Hover {
    /// What it is about.
    pub span: Span,
    /// Lines of MinHS: `subject :: type`, and for a polymorphic name, the type of this use.
    pub code: Vec<String>,
    /// Sentences about those lines, with code in backquotes.
    pub notes: Vec<String>,
    /// The doc comment.
    pub doc: Option<String>,
}

impl Document {
    /// Describes the token at a cursor, or the smallest part that holds a selection.
    pub fn hover(&mut self, place: Span) -> Option<Hover> {
        let place = self.clamp(place);
        let mut typed = self.typed();
        let place = typed.whole_tokens(place)?;
        let is_one_token = typed.reading.tokens_in(place).len() == 1;
        match typed.mentions.all.iter().find(|mention| place.contains(mention.span)) {
            Some(mention) if is_one_token => typed.name(mention),
            _ => typed.selection(place),
        }
    }
}

impl Typed<'_> {
    /// Widens a selection to the tokens that it touches. A cursor gets the token that it is on, or
    /// else the one that it is just after.
    fn whole_tokens(&self, place: Span) -> Option<Span> {
        let end = self.reading.tokens_before(place.end.max(place.start + 1));
        let started = &self.reading.lexemes[..end];
        let last = started.last()?.span;
        match started.get(started.partition_point(|lexeme| lexeme.span.end <= place.start)) {
            Some(first) => Some(first.span.to(last)),
            None => (last.end == place.start).then_some(last),
        }
    }

    fn name(&mut self, Mention { span, symbol, part, .. }: &Mention) -> Option<Hover> {
        let mut hover = Hover { span: *span, doc: self.doc(symbol), ..Hover::default() };
        let mut printer = self.printer_at(*span);
        let is_trusted_here = self.is_trusted_at(*span);

        let mut is_certain = true;
        let (name, type_) = match symbol {
            Symbol::Type(name) => {
                hover.code.push(self.declaration(name)?);
                return Some(hover);
            }
            Symbol::Outer(name) | Symbol::Constructor(name) => {
                (name, self.scheme(symbol).map(|scheme| self.printer().scheme(self.env, scheme)))
            }
            &Symbol::Variable(binder) => {
                is_certain = is_trusted_here || self.show_if_certain(binder).is_some();
                (&self.tree.binders[binder].name, self.show_variable(binder, &mut printer))
            }
        };

        let name = standalone(name);
        if let Some(type_) = type_ {
            hover.code.push(format!("{name} :: {type_}"));
        }
        if let Some(part) = *part
            && let Some((instance, note)) = self.instantiation(symbol, part, &mut printer)
        {
            hover.code.push(format!("{name} :: {instance}  -- here"));
            hover.notes.push(note);
            is_certain &= is_trusted_here;
        }
        Some(self.with_doubts(hover, *part, is_certain, &mut printer))
    }

    /// The type of one use of a polymorphic name, and a sentence on how it comes from the scheme.
    fn instantiation(
        &mut self,
        symbol: &Symbol,
        part: Part,
        printer: &mut TypePrinter,
    ) -> Option<(String, String)> {
        let scheme = self.scheme(symbol)?;
        if !scheme.is_polymorphic() || self.record.needed.contains_key(&part) {
            return None;
        }
        let instance = self.instance(part)?;

        // The scheme's variables get the names that they have on the first line of the hover.
        let mut scheme_printer = match *symbol {
            Symbol::Variable(binder) if !self.is_top_level(binder) => printer.clone(),
            _ => self.printer(),
        };
        scheme_printer.name_quantified(self.env, scheme);
        printer.reserve(self.env, instance);
        let type_ = printer.type_(self.env, instance);
        if matches!(symbol, Symbol::Variable(_)) && !self.record.instantiated.contains(&part) {
            return Some((type_, RECURSIVE.into()));
        }

        let images = matching(&self.env.store, scheme.body, instance);
        let mut entries = Vec::new();
        let mut aside = "";
        for variable in self.env.store.types(scheme.quantified) {
            let Some(&image) = images.get(variable) else { continue };
            let image = printer.type_(self.env, image);
            let variable = scheme_printer.variable(self.env, *variable);
            if variable == image {
                aside = SAME_LETTER;
            }
            entries.push(format!("`{variable} := {image}`"));
        }
        Some((type_, format!("This use has {}.{aside}", entries.join(", "))))
    }

    /// The declaration of a type: as it is written, if it is in this text.
    fn declaration(&self, name: &Name) -> Option<String> {
        if let Some(data) = self.tree.data.iter().find(|data| data.name.kind == *name) {
            return Some(self.one_line(data.span, usize::MAX));
        }
        let data = self.scope.types.get(name).filter(|_| !self.tree.broken.contains(name))?;
        Some(self.env.declaration(*data, self.printer()))
    }

    fn selection(&mut self, place: Span) -> Option<Hover> {
        let part = self.reading.part_round(place)?;
        if self.tree.children(part).is_empty()
            && let Some(mention) = self.mentions.all.iter().find(|it| it.part == Some(part))
        {
            return self.name(mention);
        }

        let (span, type_) = match self.partial_application(part, place) {
            Some((span, type_)) => (span, Some(type_)),
            None => (self.tree.span(part), self.type_of(part)),
        };
        let mut hover = Hover { span, ..Hover::default() };
        let mut printer = self.printer_at(span);
        if let Some(type_) = type_.and_then(|type_| self.show_type(type_, &mut printer)) {
            hover.code.push(format!("{} :: {type_}", self.one_line(span, SUBJECT_WIDTH)));
        }
        let is_literal = matches!(self.reading.tokens_in(span), [only] if only.token.is_literal());
        let is_certain = is_literal || self.is_trusted_at(span);
        Some(self.with_doubts(hover, Some(part), is_certain, &mut printer))
    }

    /// Adds the type that is needed in place of a faulty part, and says if the types are in doubt.
    fn with_doubts(
        &self,
        mut hover: Hover,
        part: Option<Part>,
        is_certain: bool,
        printer: &mut TypePrinter,
    ) -> Hover {
        let has_type = !hover.code.is_empty();
        if let Some(part) = part.filter(|&part| self.tree.span(part).contains(hover.span)) {
            // An unbound name has no type of its own, so the one recorded is the one needed.
            let is_unbound = !has_type && part.as_expr().is_some();
            if (is_unbound || self.record.needed.contains_key(&part))
                && let Some(needed) = self.record.seen_from_outside(part)
                && let Some(needed) = self.show_type(needed, printer)
            {
                hover.notes.push(format!("`{needed}` is needed here."));
            }
        }

        if has_type && !is_certain {
            hover.notes.push(PROVISIONAL.into());
        } else if !has_type && hover.notes.is_empty() {
            hover.notes.push(UNKNOWN.into());
        }
        hover
    }

    /// Some of the text, on one line and without its comments.
    fn one_line(&self, span: Span, width: usize) -> String {
        let mut text = String::new();
        let mut end = span.start;
        for lexeme in self.reading.tokens_in(span).iter().take(width) {
            if lexeme.span.start > end {
                text.push(' ');
            }
            text += self.tree.source.slice(lexeme.span);
            end = lexeme.span.end;
        }
        printable(&shorten(&text, width))
    }
}

/// Maps each part of a general type to the part of an instance that stands in its place.
fn matching(store: &Store, general: Type, instance: Type) -> FxHashMap<Type, Type> {
    let mut images = FxHashMap::default();
    let mut pending = vec![(general, instance)];
    while let Some((general, instance)) = pending.pop() {
        if images.insert(store.resolve(general), instance).is_none()
            && let Some((_, general_arguments)) = store.as_applied(general)
            && let Some((_, arguments)) = store.as_applied(instance)
        {
            pending.extend(general_arguments.iter().copied().zip(arguments.iter().copied()));
        }
    }
    images
}
