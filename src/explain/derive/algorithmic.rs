//! The judgements `S Γ ⊢ e : τ` of Algorithm W, and `Γ ⊢ e : τ | C` of inference by constraints.
//! They show each type as it stood at that step, so their text is taken straight from the run.

use super::core::Core;
use super::judgement::{Derivations, Judgement, Premises, Size, Unification, Work};
use super::shape::{self, Ending, Item};
use crate::explain::run::{Action, Run, Step};
use crate::explain::settings::Rules;
use crate::explain::viewer::Viewer;
use crate::explain::written::{Typing, WrittenEquation};
use crate::render::page::{Face, Line};
use crate::stack::deeper;
use crate::syntax::tree::{BindingId, Tree, standalone};
use crate::types::store::OUTERMOST;

/// The derivations for a run, unless inference failed in the middle of one.
pub fn derivations(viewer: &mut Viewer, core: &Core, run: &Run) -> Option<Derivations> {
    let rules = viewer.settings.rules;
    let mut writer = Writer { tree: &core.tree, run, rules, size: Size::default() };
    let (Premises(ref mut roots), work) = writer.premises_and_work(None, core.tree.top[0])?;

    let mut context = run.checked.context.extended(&core.tree);
    if let Some(claimed) = run.checked.claimed {
        let binder = core.tree.bindings[core.tree.top[0]].binders()[0];
        context.set(binder, viewer.env.store.generalise(claimed, OUTERMOST));
    }
    Some(Derivations {
        roots: std::mem::take(roots),
        notes: work.remarks.into_iter().map(|(_, remark)| remark).collect(),
        results: viewer.results(&core.shown, &context, &mut run.printer.clone()),
        size: writer.size,
    })
}

struct Writer<'r> {
    tree: &'r Tree,
    run: &'r Run<'r>,
    rules: Rules,
    size: Size,
}

impl Writer<'_> {
    /// The judgement for a step in the derivation for the top-level binding `top`.
    fn judgement(&mut self, step: &Step, top: BindingId) -> Option<Judgement> {
        let Ending { context, type_, substitution } = shape::ending(step)?;
        let (premises, mut work) = deeper(|| self.premises_and_work(Some(step), top))?;
        if !work.fresh.is_empty() {
            work.remarks
                .insert(0, (0, Line::default().type_(work.fresh.join(", ")).words(" fresh")));
        }
        if self.rules == Rules::W {
            work.substitution = Some(substitution.clone());
        } else {
            work.equations.get_or_insert_default();
        }

        // A derivation that is too large is refused, so there is no need to fill in the rest.
        let assumptions = if self.size.is_too_large() { &[] } else { &context.assumptions[..] };
        let relevant = assumptions.iter().filter(|it| shape::is_relevant(self.tree, top, it.0));
        let judgement = Judgement {
            rule: step.rule,
            context: relevant.map(|(_, typing)| typing.clone()).collect(),
            expression: step.text.clone(),
            type_: type_.text.clone(),
            span: step.span,
            work,
            premises,
        };
        self.size.count(&judgement);
        Some(judgement)
    }

    /// What stands above the line for a step. With no step: the derivations, and their notes.
    fn premises_and_work(
        &mut self,
        line: Option<&Step>,
        top: BindingId,
    ) -> Option<(Premises, Work)> {
        let words = |text: &str| Line::default().words(text);
        let mut premises = Premises::default();
        let mut work = Work::default();
        let mut stated: Option<&WrittenEquation> = None;
        for item in shape::items(self.run, line) {
            let action = match item {
                Item::Premise(step, binding) => {
                    let top = binding.filter(|_| line.is_none()).unwrap_or(top);
                    premises.0.push(self.judgement(step, top)?);
                    continue;
                }
                Item::Action(action) => action,
            };
            let remark = match action {
                Action::Fresh(unknown) => {
                    work.fresh.push(unknown.text.clone());
                    continue;
                }
                Action::Instantiate(it) => {
                    work.fresh.extend(it.fresh.iter().map(ToString::to_string));
                    work.instantiated.push(it.scheme_text.clone());
                    words("instantiate ").type_(&it.scheme_text)
                }
                Action::Generalise(it) if !it.is_trivial && line.is_some() => {
                    let name = standalone(&self.tree.binders[it.binder].name);
                    let typing = Typing { name, type_: it.after.clone() };
                    work.generalised.push(typing.clone());
                    words("generalise ").then(typing.line())
                }
                Action::State(it) if self.rules == Rules::W => {
                    stated = Some(&it.written);
                    continue;
                }
                Action::State(it) if line.is_some() => {
                    work.equations.get_or_insert_default().push(it.written.clone());
                    continue;
                }
                Action::State(it) => words("and also ").then(it.written.line(Face::Type)),
                Action::Solve(it) if let Some(equation) = stated.take() => {
                    let unifier = it.unifier.clone();
                    work.unifications.push(Unification { equation: equation.clone(), unifier });
                    equation.line(Face::Type).words("  gives ").then(it.unifier.line())
                }
                Action::Solve(it) => {
                    work.solutions.push(it.unifier.clone());
                    words("solving gives ").then(it.unifier.line())
                }
                Action::Fail(it) => {
                    words("✗ the equations have no solution: ").then(it.reason.clone())
                }
                Action::Refuse(_) => return None,
                _ => continue,
            };
            work.remarks.push((premises.0.len(), remark));
        }
        Some((premises, work))
    }
}
