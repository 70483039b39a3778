//! Inferred signatures: showing them beside the definitions that have none, and writing them in.

use rustc_hash::FxHashSet;

use super::analysis::Typed;
use super::document::Document;
use crate::diagnostic::words::{quote, shorten};
use crate::diagnostic::{Edit, Fix};
use crate::source::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::*;
use crate::types::scheme::Scheme;

/// The most characters of a type in a hint.
const HINT_WIDTH: usize = 160;
/// The most hints for one span.
const MOST_HINTS: usize = 5000;

impl Document {
    /// The inferred signatures to show in a span, each with the offset to show it at.
    pub fn hints(&mut self, within: Span) -> Vec<(u32, String)> {
        let typed = self.typed();
        let bindings = typed.signable(typed.nesting.bindings.iter().copied());
        let hints_of = |binding| {
            let typed = &typed;
            typed.unsigned(binding).filter_map(move |binder| typed.hint(binding, binder, within))
        };
        let mut hints: Vec<_> = bindings.flat_map(hints_of).take(MOST_HINTS).collect();
        hints.sort_by_key(|(offset, _)| *offset);
        hints
    }

    /// Fixes that write in the signatures of the innermost and the outermost definition round a
    /// place, among those that lack one.
    pub fn signatures(&mut self, place: Span) -> Vec<Fix> {
        let place = self.clamp(place);
        let typed = self.typed();
        let place = typed.reading.start_of_code(place);

        let mut round = Vec::new();
        for binding in typed.signable(typed.nesting.bindings_round(place)) {
            // Of the variables of a pattern, the one under the cursor is preferred.
            let is_elsewhere =
                |&binder: &BinderId| !typed.tree.binders[binder].span.contains(place);
            if let Some(binder) = typed.unsigned(binding).min_by_key(is_elsewhere) {
                round.push((binding, binder));
            }
        }
        if round.len() > 2 {
            round.drain(1..round.len() - 1);
        }

        let candidates: Vec<Vec<Fix>> = round
            .into_iter()
            .map(|(binding, binder)| typed.ways_to_sign(binding, binder))
            .collect();
        let first_harmless = |ways: Vec<Fix>| ways.into_iter().find(|fix| self.is_harmless(fix));
        candidates.into_iter().filter_map(first_harmless).collect()
    }

    /// Whether a fix leaves every type as it was, and adds no diagnostic.
    fn is_harmless(&mut self, fix: &Fix) -> bool {
        let after = self.check(&self.source.with_text(fix.apply(self.source.text())));
        let Some(before) = &self.report else { return false };
        let types: FxHashSet<_> =
            after.definitions().iter().map(|it| (it.name(), it.type_())).collect();
        after.diagnostics().len() <= before.diagnostics().len()
            && before.definitions().iter().all(|it| types.contains(&(it.name(), it.type_())))
    }
}

impl Typed<'_> {
    /// Leaves out the bindings of `recfun`s, since a signature cannot be written above one.
    fn signable(
        &self,
        bindings: impl Iterator<Item = BindingId>,
    ) -> impl Iterator<Item = BindingId> {
        let mut recfuns = FxHashSet::default();
        for expr in self.nesting.parts.iter().filter_map(|part| part.as_expr()) {
            if let Expr::Recfun(binding) = self.tree.exprs[expr].kind {
                recfuns.insert(binding);
            }
        }
        bindings.filter(move |binding| !recfuns.contains(binding))
    }

    /// The variables of a binding that have no signature.
    fn unsigned(&self, binding: BindingId) -> impl Iterator<Item = BinderId> {
        let binding = &self.tree.bindings[binding];
        let binders = if binding.is_bare() { &[] } else { binding.binders() };
        binders.iter().copied().filter(|&binder| self.tree.binders[binder].signature.is_none())
    }

    /// The hint for one variable. A value's follows its name, where `x :: Int = 1` could be
    /// written. A function's goes at the end of its first line.
    fn hint(&self, binding: BindingId, binder: BinderId, within: Span) -> Option<(u32, String)> {
        let Binder { name, span, .. } = &self.tree.binders[binder];
        let follows_name = self.tree.bindings[binding].arity() == 0 && !is_symbolic(name);
        let offset =
            if follows_name { span.end } else { self.tree.source.line_at(span.start).1.end };
        if within.end < span.start || offset < within.start {
            return None;
        }
        let type_ = shorten(&self.show_if_certain(binder)?, HINT_WIDTH);
        let subject = if follows_name { String::new() } else { standalone(name) + " " };
        Some((offset, format!("{subject}:: {type_}")))
    }

    /// Fixes that may write in a signature, best first. Only checking can tell which is right: a
    /// program in the course's style needs a `;`, and a `forall` can capture the type variables of
    /// an annotation in the body.
    fn ways_to_sign(&self, binding: BindingId, binder: BinderId) -> Vec<Fix> {
        let source = &self.tree.source;
        let name = &self.tree.binders[binder].name;
        let start = self.tree.bindings[binding].span().start;

        let before = source.slice(Span { end: start, ..source.line_at(start).1 });
        let margin: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let mut separators = [format!("\n{margin}"), format!(";\n{margin}"), "; ".into()];
        if self.reading.lexemes.last().is_some_and(|last| last.token == Token::Semicolon) {
            separators.swap(0, 1);
        }

        let title = format!("add the signature of {}", quote(name));
        let types = self.ways_to_write_type(binder);
        let mut fixes = Vec::new();
        for separator in &separators {
            for type_ in &types {
                let signature = format!("{} :: {type_}{separator}", standalone(name));
                fixes.push(Fix::new(&title, [Edit::insert(start, signature)]));
            }
        }
        fixes
    }

    /// The ways to write a variable's type in a signature, from the most informative to the least.
    fn ways_to_write_type(&self, binder: BinderId) -> Vec<String> {
        if self.show_if_certain(binder).is_none() {
            return Vec::new();
        }
        let scheme = self.record.schemes[&binder];
        let store = &self.env.store;
        let mut free = store.variables(scheme.body);
        free.retain(|variable| !store.types(scheme.quantified).contains(variable));

        let mut with_names = self.printer_at(self.tree.binders[binder].span);
        with_names.hide_shadowed(self.env, self.scope);
        let mut with_blanks = with_names.clone();
        for &variable in &free {
            with_blanks.set_name(variable, "_".into());
        }

        let mut types = Vec::new();
        // A type variable of an outer definition can be named only if the user gave it a name.
        if free.iter().all(|&variable| store.name(variable).is_some()) {
            types.push(with_names.scheme(self.env, scheme));
        }
        types.push(with_blanks.scheme(self.env, scheme));
        types.push(with_blanks.scheme(self.env, Scheme::monomorphic(scheme.body)));
        types.dedup();
        types.retain(|type_| !type_.contains('…') && type_ != "_");
        types
    }
}
