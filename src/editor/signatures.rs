//! Inferred signatures: shown beside the definitions that have none, and written in.

use rustc_hash::FxHashSet;

use super::Document;
use super::analysis::Typed;
use crate::diagnostic::words::{quote, shorten};
use crate::diagnostic::{Edit, Fix};
use crate::interpreter::Report;
use crate::source::{Source, Span};
use crate::syntax::tree::*;
use crate::types::scheme::Scheme;

/// The most characters of a type in a hint.
const HINT_WIDTH: usize = 160;
/// The most hints for one span.
const MOST_HINTS: usize = 5000;

impl Document {
    /// The inferred signatures to show in a span, each with its offset. That of a value follows its name, as it may be
    /// written; that of a function ends its first line.
    pub fn hints(&mut self, within: Span) -> Vec<(u32, String)> {
        let typed = self.typed();
        let hint = |(binding, binder): (BindingId, BinderId)| {
            let (Binder { name, span, .. }, is_value) =
                (&typed.tree.binders[binder], typed.tree.bindings[binding].arity() == 0);
            let follows_name = is_value && !is_symbolic(name);
            let offset = if follows_name { span.end } else { typed.end_of_line(*span) };
            let type_ = (span.start <= within.end && within.start <= offset)
                .then(|| typed.settled_type(binder))??;
            let type_ = shorten(&type_, HINT_WIDTH);
            Some((
                offset,
                if follows_name {
                    format!(":: {type_}")
                } else {
                    format!("{} :: {type_}", standalone(name))
                },
            ))
        };
        let recfuns = typed.recfuns();
        let bindings = typed.reading.bindings.iter().copied().filter(|id| !recfuns.contains(id));
        let unsigned = bindings.flat_map(|id| typed.unsigned(id).map(move |binder| (id, binder)));
        let mut hints: Vec<_> = unsigned.filter_map(hint).take(MOST_HINTS).collect();
        hints.sort_by_key(|(offset, _)| *offset);
        hints
    }

    /// The ways to write in the signature of a definition round a place: the innermost one, and the outermost.
    pub fn signatures(&mut self, place: Span) -> Vec<Fix> {
        let place = self.clamp(place);
        let typed = self.typed();
        let (recfuns, place) = (typed.recfuns(), typed.start_of_code(place));
        let round = typed.reading.bindings_round(place).filter(|id| !recfuns.contains(id));
        let chosen = |id| {
            Some((
                id,
                typed
                    .unsigned(id)
                    .min_by_key(|&it| !typed.tree.binders[it].span.contains(place))?,
            ))
        };
        let mut round: Vec<_> = round.filter_map(chosen).collect();
        if round.len() > 2 {
            round.drain(1..round.len() - 1);
        }
        let attempts: Vec<Vec<Fix>> =
            round.into_iter().map(|(binding, it)| typed.ways_to_sign(binding, it)).collect();
        attempts
            .into_iter()
            .filter_map(|ways| ways.into_iter().find(|fix| self.is_harmless(fix)))
            .collect()
    }

    /// Whether an edit leaves every type as it was, and adds no error.
    fn is_harmless(&mut self, fix: &Fix) -> bool {
        let after =
            self.interpreter.check(&Source::new(self.source.name(), fix.apply(self.source.text())));
        let keeps_types = |before: &Report| {
            let types: FxHashSet<_> =
                after.definitions().iter().map(|it| (it.name(), it.type_())).collect();
            before.definitions().iter().all(|it| types.contains(&(it.name(), it.type_())))
        };
        after.diagnostics().len() <= self.diagnostics().len()
            && self.report.as_ref().is_some_and(keeps_types)
    }
}

impl Typed<'_> {
    /// The bindings of `recfun`s, which have no line for a signature.
    fn recfuns(&self) -> FxHashSet<BindingId> {
        let recfun = |expr| {
            if let Expr::Recfun(binding) = self.tree.exprs[expr].kind {
                Some(binding)
            } else {
                None
            }
        };
        self.reading.parts.iter().filter_map(|part| recfun(part.as_expr()?)).collect()
    }

    /// The variables of a binding that have no signature.
    fn unsigned(&self, binding: BindingId) -> impl Iterator<Item = BinderId> {
        let binding = &self.tree.bindings[binding];
        binding
            .binders()
            .iter()
            .copied()
            .filter(|&it| !binding.is_bare() && self.tree.binders[it].signature.is_none())
    }

    fn end_of_line(&self, word: Span) -> u32 {
        self.tree.source.line_at(word.start).1.end
    }

    /// The start of a selection, or the first word after it if that is on the same line.
    pub fn start_of_code(&self, place: Span) -> Span {
        let line = self.reading.tokens_in(self.tree.source.line_at(place.start).1);
        let start = match line {
            [] => place.start,
            _ => place.start.clamp(line[0].span.start, line[line.len() - 1].span.end),
        };
        Span { start, end: start }
    }

    /// Edits that may write in a signature, best first. Only the checker can tell whether one does: a course program
    /// needs a `;`, and a `forall` can capture the variables of an annotation.
    fn ways_to_sign(&self, binding: BindingId, binder: BinderId) -> Vec<Fix> {
        let (Binder { name, span, .. }, source) = (&self.tree.binders[binder], &self.tree.source);
        let Some(&scheme) = self
            .analysis
            .record
            .schemes
            .get(&binder)
            .filter(|_| self.settled_type(binder).is_some())
        else {
            return Vec::new();
        };
        let mut printer = self.printer_at(*span);
        printer.hide_shadowed(self.env, &self.analysis.scope);
        // A variable of the definitions round this one can be named only if a `forall` was written for it.
        let quantified = self.env.store.types(scheme.quantified);
        let free =
            self.env.store.variables(scheme.body).into_iter().filter(|it| !quantified.contains(it));
        let mut blanks = printer.clone();
        free.for_each(|variable| blanks.set_name(variable, "_".into()));
        let is_scoped = self
            .env
            .store
            .variables(scheme.body)
            .iter()
            .all(|&it| quantified.contains(&it) || self.env.store.name(it).is_some());
        let mut types = Vec::from_iter(is_scoped.then(|| printer.scheme(self.env, scheme)));
        types.extend([
            blanks.scheme(self.env, scheme),
            blanks.scheme(self.env, Scheme::monomorphic(scheme.body)),
        ]);
        types.dedup();
        types.retain(|type_| !type_.contains('…') && type_ != "_");

        let start = self.tree.bindings[binding].span().start;
        let before = source.slice(Span { end: start, ..source.line_at(start).1 });
        let margin: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let is_course =
            self.reading.lexemes.last().is_some_and(|last| source.slice(last.span) == ";");
        let mut ends = [format!("\n{margin}"), format!(";\n{margin}"), "; ".into()];
        ends.swap(0, usize::from(is_course));
        let fix = |type_: &String, end: &String| {
            let title = format!("add the signature of {}", quote(name));
            Fix::new(title, [Edit::insert(start, format!("{} :: {type_}{end}", standalone(name)))])
        };
        ends.iter().flat_map(|end| types.iter().map(move |type_| fix(type_, end))).collect()
    }
}
