//! Showing inference for one definition of a text, whatever is wrong with the others.

use rustc_hash::FxHashSet;

use super::analysis::Typed;
use super::document::Document;
use super::mentions::Symbol;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, draw_all};
use crate::explain::{Settings, View, Viewer};
use crate::interpreter::{Answer, Query};
use crate::render::Style;
use crate::source::Span;
use crate::syntax::groups;
use crate::syntax::notation::Question;
use crate::syntax::tree::*;
use crate::types::environment::{Origin, Scope};

impl Document {
    /// What to call the top-level definition at a place: "`twice`", or "this expression".
    pub fn explainable(&mut self, place: Span) -> Option<String> {
        let place = self.clamp(place);
        let typed = self.typed();
        let binding = &typed.tree.bindings[typed.top_level_at(place)?];
        Some(match binding.target {
            Target::Name(binder) => quote(&typed.tree.binders[binder].name),
            Target::Pattern(..) => "this definition".into(),
            Target::Bare(_) => "this expression".into(),
        })
    }

    /// The text of `explain` for the top-level definition at a place, followed by its errors.
    /// If inference cannot be shown, the text says why.
    pub fn explain(&mut self, place: Span) -> String {
        let query = Query {
            view: View::Explain,
            settings: Settings::default(),
            style: Style::PLAIN,
            echo: None,
        };
        match self.view(place, &query) {
            Ok(answer) => answer.output.to_string() + &draw_all(&answer.diagnostics, false, None),
            Err(why) => why + "\n",
        }
    }

    /// A view of the top-level definition at a place, and of those that are mutually recursive with
    /// it. Its spans are offsets into the document. The error is a sentence on why there is none.
    pub fn view(&mut self, place: Span, query: &Query) -> Result<Answer, String> {
        // The other definitions become globals, which are never freed, so this works on a copy.
        let mut copy = Document::new(self.interpreter.options().clone(), self.source.clone());
        let mut typed = copy.typed();
        let binding = typed.top_level_at(self.clamp(place));
        let mut groups = groups::for_checking(typed.tree, &typed.tree.top).into_iter();
        let group = groups.find(|group| binding.is_some_and(|it| group.members.contains(&it)));
        typed.view(group.ok_or("There is no definition here.")?.members, query, self.diagnostics())
    }
}

impl Typed<'_> {
    /// The top-level binding whose clauses or signature hold the start of a place.
    fn top_level_at(&self, place: Span) -> Option<BindingId> {
        let place = self.reading.start_of_code(place);
        let has_it_in_signature = |binding: &BindingId| {
            self.signatures_of(*binding).any(|signature| signature.contains(place))
        };
        self.nesting
            .top_round(place)
            .or_else(|| self.tree.top.iter().copied().find(has_it_in_signature))
    }

    fn signatures_of(&self, binding: BindingId) -> impl Iterator<Item = Span> {
        let binders = self.tree.bindings[binding].binders();
        binders.iter().filter_map(|&binder| self.reading.signature_of(binder))
    }

    fn view(
        &mut self,
        members: Vec<BindingId>,
        query: &Query,
        diagnostics: &[Diagnostic],
    ) -> Result<Answer, String> {
        let own = |&member: &BindingId| {
            self.signatures_of(member).chain([self.tree.bindings[member].span()])
        };
        let spans: Vec<Span> = members.iter().flat_map(own).collect();
        let is_inside =
            |place: Span| spans.iter().any(|span| (span.start..=span.end).contains(&place.start));
        let is_about = |it: &&Diagnostic| {
            is_inside(it.span) || it.labels.iter().any(|(span, _)| is_inside(*span))
        };

        let is_sound = members.iter().all(|&member| self.doubts.trusts_inside(member));
        let errors: Vec<Diagnostic> = diagnostics
            .iter()
            .filter(|it| it.is_error() && !is_sound)
            .filter(is_about)
            .cloned()
            .collect();
        if self.reading.mends.iter().chain(&self.reading.errors).any(|&fault| is_inside(fault)) {
            return Err("Inference cannot start until this definition can be read.".into());
        }
        if errors.iter().any(|it| it.code == Code::Limit) {
            return Ok(Answer { diagnostics: errors, ..Answer::default() });
        }
        let (tree, scope) = self.extract(members)?;
        if !is_sound && errors.is_empty() {
            let why = "Inference cannot be shown until the errors that this definition depends on \
                are mended.";
            return Err(why.into());
        }

        let Query { view, settings, style, .. } = query;
        let mut viewer =
            Viewer { env: self.env, scope: &scope, unicode: self.unicode, settings, style };
        Ok(match viewer.show_inference(*view, &Question::new(tree), &errors) {
            Ok(shown) => Answer::new(shown, errors),
            Err(diagnostics) => Answer { diagnostics, ..Answer::default() },
        })
    }

    /// A tree of only some top-level bindings, and a scope in which the others that they use have
    /// become globals. It fails if an error leaves the type of one of those unknown.
    fn extract(&mut self, members: Vec<BindingId>) -> Result<(Tree, Scope), String> {
        let mut tree = self.tree.clone();
        let mut scope = self.scope.clone();
        let mut made_global = FxHashSet::default();

        let roots = members.iter().flat_map(|&member| self.tree.bindings[member].parts());
        for expr in self.tree.descendants(roots).filter_map(|part| part.as_expr()) {
            let Expr::Var(name, link) = &mut tree.exprs[expr].kind else { continue };
            let is_left_out = |binder: &mut BinderId| {
                self.is_top_level(*binder)
                    && self.tree.binders[*binder].binding.is_none_or(|it| !members.contains(&it))
            };
            // A variable that is linked to no binder is looked up in the scope.
            let Some(binder) = link.take_if(is_left_out) else { continue };
            if !made_global.insert(binder) {
                continue;
            }
            let Some(scheme) = self.scheme(&Symbol::Variable(binder)) else {
                return Err(format!(
                    "Inference cannot start, since an error leaves the type of {} unknown.",
                    quote(name)
                ));
            };
            let origin =
                Origin { source: tree.source.clone(), span: Span::default(), signature: None };
            scope.values.insert(name.clone(), self.env.add_global(name.clone(), scheme, origin));
            tree.broken.remove(name);
        }

        for &member in &members {
            tree.bindings[member].uses.retain(|used| members.contains(used));
        }
        tree.top = members;
        tree.assumptions.clear();
        Ok((tree, scope))
    }
}
