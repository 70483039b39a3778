//! Judgements `Γ ⊢ e : τ`. Their types are read only when inference has ended, and every unknown is solved.

use rustc_hash::FxHashMap;

use super::core::Core;
use super::steps::{Step, Steps};
use super::{Derivations, Judgement, Recorded};
use crate::explain::Viewer;
use crate::explain::inference::text_of;
use crate::explain::unifier::Quiet;
use crate::stack::deeper;
use crate::syntax::print::Decorations;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::environment::LetRule;
use crate::types::infer::{Equation, Event, Observer};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, OUTERMOST, Type};
use crate::types::unify::Clash;

struct Recorder<'a> {
    tree: &'a Tree,
    steps: Steps<'a>,
    /// What each type that is written in the term came to.
    written: Vec<(TypeExprId, Scheme)>,
}

impl Observer for Recorder<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        self.steps.see(env, event);
        match event {
            Event::Annotation(written, scheme) => self.written.push((written, scheme)),
            Event::Generalise(binder, scheme) => {
                self.written.extend(self.tree.binders[binder].signature.map(|it| (it, scheme)))
            }
            _ => {}
        }
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        Quiet.solve(env, equation)
    }

    fn conclude(&mut self, _: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        self.steps.conclude(part, type_);
        type_
    }
}

/// The types in the term, with their unknowns solved, so that each line of the derivation is true on its own.
struct Solved(FxHashMap<TypeExprId, String>);

impl Decorations for Solved {
    fn annotation(&self, tree: &Tree, type_: TypeExprId) -> String {
        self.0.get(&type_).cloned().unwrap_or_else(|| tree.type_text(type_))
    }
}

struct Writer<'a> {
    core: &'a Core,
    steps: &'a Steps<'a>,
    env: &'a Environment,
    printer: TypePrinter,
    solved: Solved,
    derivations: Derivations,
}

/// The derivations of a well-typed question.
pub fn record(viewer: &mut Viewer, core: &Core, claim: Option<TypeExprId>) -> Option<Recorded> {
    let mut recorder = Recorder {
        tree: &core.tree,
        steps: Steps::new(&core.tree, viewer.scope),
        written: Vec::new(),
    };
    let (context, claimed) = viewer.observe_claim(&core.tree, claim, &mut recorder);
    let claimed = claimed.map(|claimed| viewer.env.store.generalise(claimed, OUTERMOST));
    let mut printer = viewer.printer();
    printer.numbered = false;
    let mut results = viewer.results(&core.shown, &context, &mut printer.clone());

    let mut writer = Writer {
        core,
        steps: &recorder.steps,
        env: viewer.env,
        printer,
        solved: Solved(FxHashMap::default()),
        derivations: Derivations::default(),
    };
    writer.name_variables(&recorder.written);
    for &(step, top) in &recorder.steps.roots {
        let mut root = writer.derivation(step, top);
        if let (Some(claim), Some(claimed)) = (claim, claimed) {
            root = writer.quantified_as_claimed(root, claim, claimed);
            results[0].1 = writer.derivations.judgements[root].type_.clone();
        }
        writer.derivations.roots.push(root);
    }
    Some((writer.derivations, results))
}

impl Writer<'_> {
    /// Gives the question's own variables their names, and those of the last line the first letters. Then writes
    /// the types in the term with them.
    fn name_variables(&mut self, written: &[(TypeExprId, Scheme)]) {
        let (env, roots) = (self.env, &self.steps.roots);
        let root_types = || roots.iter().filter_map(|&(step, _)| self.steps.all[step].type_);
        let assumed = roots
            .iter()
            .take(1)
            .flat_map(|&(step, top)| self.steps.context(step, top))
            .filter(|(_, it)| !it.is_polymorphic() || !is_closed(env, *it));
        let all = assumed
            .map(|(_, scheme)| scheme.body)
            .chain(root_types())
            .chain(written.iter().map(|(_, scheme)| scheme.body));
        all.for_each(|type_| self.printer.reserve(env, type_));
        root_types().for_each(|type_| _ = self.printer.type_(env, type_));

        let on_patterns: Vec<_> =
            self.core
                .tree
                .patterns
                .iter()
                .filter_map(|(_, it)| {
                    if let Pattern::Annotated(_, type_) = it.kind { Some(type_) } else { None }
                })
                .collect();
        for &(id, scheme) in written {
            let text = if on_patterns.contains(&id) {
                self.printer.type_(env, scheme.body)
            } else {
                // A signature would quantify a variable that is not its own, if nothing else in the line had it.
                let mut own = TypePrinter::new(self.printer.unicode);
                env.store
                    .types(scheme.quantified)
                    .iter()
                    .for_each(|&it| own.set_name(it, self.printer.variable(env, it)));
                own.scheme_with_blanks(env, scheme)
            };
            self.solved.0.insert(id, text);
        }
    }

    /// A scheme that a `let` has made keeps the letters of its derivation. Any other closed one starts from `a`.
    fn scheme(&mut self, scheme: Scheme) -> String {
        let is_known =
            self.env.store.types(scheme.quantified).iter().all(|&it| self.printer.has_named(it));
        if is_known || !is_closed(self.env, scheme) {
            return self.printer.scheme(self.env, scheme);
        }
        TypePrinter::new(self.printer.unicode).scheme(self.env, scheme)
    }

    /// Adds a step that keeps the expression and changes its type.
    fn retyped(&mut self, premise: usize, rule: &'static str, type_: String) -> usize {
        let judgement = Judgement {
            rule,
            type_,
            premises: vec![premise],
            ..self.derivations.judgements[premise].clone()
        };
        self.derivations.add(judgement)
    }

    /// Adds Gen, if the scheme quantifies anything, and nothing that the context mentions.
    fn generalised(
        &mut self,
        premise: usize,
        scheme: Scheme,
        context: &[(BinderId, Scheme)],
    ) -> usize {
        let store = &self.env.store;
        let is_free = |variable: &Type| {
            context.iter().any(|(_, other)| {
                !other.is_polymorphic() && store.variables(other.body).contains(variable)
            })
        };
        if !scheme.is_polymorphic() || store.types(scheme.quantified).iter().any(is_free) {
            return premise;
        }
        let type_ = self.printer.scheme(self.env, scheme);
        self.retyped(premise, "Gen", type_)
    }

    /// Adds Gen if the claim has a `forall`, with every variable that it lists.
    fn quantified_as_claimed(&mut self, root: usize, claim: TypeExprId, claimed: Scheme) -> usize {
        let TypeExpr::Forall(names, _) = &self.core.tree.types[claim].kind else { return root };
        let quantified = self.env.store.types(claimed.quantified);
        let name = |name: &Name| match quantified
            .iter()
            .find(|&&it| self.env.store.name(it) == Some(name))
        {
            Some(&variable) => self.printer.variable(self.env, variable),
            None => self.printer.first_free(name),
        };
        let names: Vec<Name> = names.iter().map(name).collect();
        let type_ = format!(
            "{}{}. {}",
            self.printer.forall(),
            names.join(" "),
            self.derivations.judgements[root].type_
        );
        self.retyped(root, "Gen", type_)
    }

    /// Adds the judgements for a step, and returns the last.
    fn derivation(&mut self, index: usize, top: BindingId) -> usize {
        if self.derivations.is_too_large() {
            return 0;
        }
        let Step { part, rule, premises, type_, instantiated, generalised, .. } =
            &self.steps.all[index];
        let mut premises: Vec<usize> =
            premises.iter().map(|&premise| deeper(|| self.derivation(premise, top))).collect();
        let (context, scheme) =
            (self.steps.context(index, top), instantiated.filter(|it| it.is_polymorphic()));
        let instance = type_.map_or(String::new(), |type_| self.printer.type_(self.env, type_));
        // What has a scheme is derived at that, and Inst follows.
        let type_ = match (scheme, premises.first_mut()) {
            (Some(scheme), Some(premise)) => {
                if *rule == "Sig" {
                    *premise = self.generalised(*premise, scheme, &context);
                }
                self.derivations.judgements[*premise].type_.clone()
            }
            (Some(scheme), None) => self.scheme(scheme),
            (None, _) => instance.clone(),
        };
        let is_quantified = type_.starts_with(self.printer.forall());
        let entry = |&(binder, scheme): &(BinderId, Scheme)| {
            (standalone(&self.core.tree.binders[binder].name), self.scheme(scheme))
        };
        let judgement = Judgement {
            rule,
            context: context.iter().map(entry).collect(),
            expression: text_of(&self.core.shown, &self.solved, *part),
            span: self.core.shown.span(*part),
            type_,
            premises,
            ..Judgement::default()
        };
        let mut last = self.derivations.add(judgement);
        if let Some(scheme) = scheme {
            last = if is_quantified { last } else { self.generalised(last, scheme, &context) };
            last = self.retyped(last, "Inst", instance);
        }
        let is_switched_off = self.env.let_rule == LetRule::Monomorphic
            && self.steps.roots.iter().any(|&(root, _)| root == index);
        generalised
            .filter(|_| !is_switched_off)
            .map_or(last, |scheme| self.generalised(last, scheme, &context))
    }
}

/// Whether a scheme quantifies all its variables.
fn is_closed(env: &Environment, scheme: Scheme) -> bool {
    let quantified = env.store.types(scheme.quantified);
    env.store.variables(scheme.body).iter().all(|variable| quantified.contains(variable))
}
