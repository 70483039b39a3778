//! The judgements `Γ ⊢ e : τ`. They show the final types, so these are written only now, when the
//! run has ended and its unknowns are solved. Inst and Gen get lines of their own.

use rustc_hash::FxHashMap;

use super::core::Core;
use super::judgement::{Derivations, Judgement, Premises, Size, Work};
use super::shape::{self, Item};
use crate::explain::rule::Rule;
use crate::explain::run::{Action, ContextId, Run, Step, Subject};
use crate::explain::viewer::Viewer;
use crate::explain::written::Typing;
use crate::limits;
use crate::stack::deeper;
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::*;
use crate::types::environment::{Environment, LetRule};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{OUTERMOST, Type};

/// The derivations for the run of a well-typed question. `claim` is the type that it states.
pub fn derivations(
    viewer: &mut Viewer,
    core: &Core,
    run: &Run,
    claim: Option<TypeExprId>,
) -> Derivations {
    let claimed = run.checked.claimed.map(|it| viewer.env.store.generalise(it, OUTERMOST));
    let mut printer = viewer.printer();
    printer.numbered = false;
    let mut results = viewer.results(&core.shown, &run.checked.context, &mut printer.clone());

    let mut writer = Writer {
        core,
        run,
        env: viewer.env,
        printer,
        annotations: SolvedAnnotations::default(),
        top: core.tree.top[0],
        size: Size::default(),
    };
    let annotations = annotations(&core.tree, run);
    writer.name_variables(&annotations);
    writer.write_annotations(&annotations);
    let mut roots = writer.premises(None);
    if let Some((claim, claimed)) = claim.zip(claimed)
        && let Some(root) = roots.pop()
    {
        let root = writer.quantified_as_claimed(root, claim, claimed);
        results[0].type_ = root.type_.clone();
        roots.push(root);
    }
    Derivations { roots, notes: Vec::new(), results, size: writer.size }
}

/// The scheme that each annotation and signature in the term came to.
fn annotations(tree: &Tree, run: &Run) -> Vec<(TypeExprId, Scheme)> {
    let annotation = |action: &Action| match action {
        Action::Annotate(written, scheme, _) => Some((*written, *scheme)),
        Action::Generalise(it) => Some((tree.binders[it.binder].signature?, it.scheme)),
        _ => None,
    };
    run.walk().filter_map(|(_, entry)| annotation(&entry.action)).collect()
}

/// The text of each annotation with its unknowns solved, so that each line is true on its own.
#[derive(Default)]
struct SolvedAnnotations(FxHashMap<TypeExprId, String>);

impl Decorations for SolvedAnnotations {
    fn annotation(&self, tree: &Tree, type_: TypeExprId) -> String {
        self.0.get(&type_).cloned().unwrap_or_else(|| tree.type_text(type_))
    }
}

type Assumptions = Vec<(BinderId, Scheme)>;

struct Writer<'r> {
    core: &'r Core,
    run: &'r Run<'r>,
    env: &'r Environment,
    printer: TypePrinter,
    annotations: SolvedAnnotations,
    /// The top-level binding whose derivation is being written.
    top: BindingId,
    size: Size,
}

impl Writer<'_> {
    /// The derivations of the premises of a step. With no step, those of the whole question.
    fn premises(&mut self, line: Option<&Step>) -> Vec<Judgement> {
        let items = shape::items(self.run, line);
        let is_generalising = line.is_some() || self.env.let_rule == LetRule::Generalising;
        let schemes =
            if is_generalising { self.generalised_bindings(&items) } else { FxHashMap::default() };
        let mut premises = Vec::new();
        for item in items {
            let Item::Premise(step, binding) = item else { continue };
            if line.is_none() {
                self.top = binding.unwrap_or(self.top);
            }
            let scheme = binding.and_then(|binding| schemes.get(&binding).copied());
            premises.extend(deeper(|| self.derivation(step, scheme)));
        }
        premises
    }

    /// The scheme of each name that is generalised among some items, by its binding.
    fn generalised_bindings(&self, items: &[Item]) -> FxHashMap<BindingId, Scheme> {
        let tree = &self.core.tree;
        let generalised = |item: &Item| {
            let Item::Action(Action::Generalise(it)) = item else { return None };
            let binding = tree.binders[it.binder].binding?;
            matches!(tree.bindings[binding].target, Target::Name(_)).then_some((binding, it.scheme))
        };
        items.iter().filter_map(generalised).collect()
    }

    /// The derivation for a step, ending in Gen if it is the value of a name with a scheme.
    fn derivation(&mut self, step: &Step, generalised: Option<Scheme>) -> Option<Judgement> {
        let ending = shape::ending(step).filter(|_| !self.size.is_too_large())?;
        let Subject::Part(part) = step.subject else { return None };
        let mut premises = self.premises(Some(step));
        let context = self.context(ending.context.id);
        let instance = self.printer.type_(self.env, ending.type_.type_);

        // A name, or an expression with a signature, is derived at its scheme, and Inst follows.
        let instantiated = instantiated_scheme(step);
        if let Some(scheme) = instantiated
            && let Some(premise) = premises.pop_if(|_| step.rule == Rule::Sig)
        {
            premises.push(self.generalise(premise, scheme, &context));
        }
        let type_ = match (instantiated, premises.first()) {
            (Some(_), Some(premise)) => premise.type_.clone(),
            (Some(scheme), None) => self.scheme(scheme),
            (None, _) => instance.clone(),
        };

        let printer = Printer::on_one_line(&self.core.shown, &self.annotations, limits::STEP_BYTES);
        let expression = printer.part(part, 0);
        let typing = |&(binder, scheme): &(BinderId, Scheme)| Typing {
            name: standalone(&self.core.tree.binders[binder].name),
            type_: self.scheme(scheme),
        };
        let mut last = Judgement {
            rule: step.rule,
            context: context.iter().map(typing).collect(),
            expression,
            type_,
            span: step.span,
            work: Work::default(),
            premises: Premises(premises),
        };
        self.size.count(&last);

        if let Some(scheme) = instantiated {
            if !last.type_.starts_with(self.printer.forall()) {
                last = self.generalise(last, scheme, &context);
            }
            last = self.retype(last, Rule::Inst, instance);
        }
        if let Some(scheme) = generalised {
            last = self.generalise(last, scheme, &context);
        }
        Some(last)
    }

    fn context(&self, id: ContextId) -> Assumptions {
        let mut context = self.run.contexts.at(id);
        context.retain(|&(binder, _)| shape::is_relevant(&self.core.tree, self.top, binder));
        context
    }

    /// Adds a line that keeps the context and the expression of its premise, and changes the type.
    fn retype(&mut self, premise: Judgement, rule: Rule, type_: String) -> Judgement {
        let judgement = Judgement {
            rule,
            context: premise.context.clone(),
            expression: premise.expression.clone(),
            type_,
            span: premise.span,
            work: Work::default(),
            premises: Premises(vec![premise]),
        };
        self.size.count(&judgement);
        judgement
    }

    /// Adds Gen, if the scheme quantifies something, and nothing that the context mentions.
    fn generalise(
        &mut self,
        premise: Judgement,
        scheme: Scheme,
        context: &Assumptions,
    ) -> Judgement {
        let store = &self.env.store;
        let is_in_context = |variable: &Type| {
            let mut monomorphic = context.iter().filter(|(_, other)| !other.is_polymorphic());
            monomorphic.any(|(_, other)| store.variables(other.body).contains(variable))
        };
        if !scheme.is_polymorphic() || store.types(scheme.quantified).iter().any(is_in_context) {
            return premise;
        }
        let type_ = self.printer.scheme(self.env, scheme);
        self.retype(premise, Rule::Gen, type_)
    }

    /// Adds Gen if the claim has a `forall`, with every variable that it lists.
    fn quantified_as_claimed(
        &mut self,
        root: Judgement,
        claim: TypeExprId,
        claimed: Scheme,
    ) -> Judgement {
        let TypeExpr::Forall(names, _) = &self.core.tree.types[claim].kind else { return root };
        let store = &self.env.store;
        let printed = |name: &Name| match store
            .types(claimed.quantified)
            .iter()
            .find(|&&it| store.name(it) == Some(name))
        {
            Some(&variable) => self.printer.variable(self.env, variable),
            None => self.printer.first_free(name),
        };
        let names: Vec<Name> = names.iter().map(printed).collect();
        let type_ = format!("{}{}. {}", self.printer.forall(), names.join(" "), root.type_);
        self.retype(root, Rule::Gen, type_)
    }

    /// A scheme that a `let` has made keeps the letters of its derivation. Any other scheme with no
    /// free variable, such as one from the prelude, starts again from `a`.
    fn scheme(&mut self, scheme: Scheme) -> String {
        let quantified = self.env.store.types(scheme.quantified);
        if quantified.iter().all(|&it| self.printer.has_named(it)) || !is_closed(self.env, scheme) {
            return self.printer.scheme(self.env, scheme);
        }
        TypePrinter::new(self.printer.unicode).scheme(self.env, scheme)
    }

    /// Lets the question's own type variables keep their names, and gives the first letters that
    /// are left to the variables of each derivation's last line.
    fn name_variables(&mut self, annotations: &[(TypeExprId, Scheme)]) {
        let mut assumed = None;
        let mut root_types = Vec::new();
        for item in shape::items(self.run, None) {
            if let Item::Premise(step, binding) = item
                && let Some(ending) = shape::ending(step)
            {
                self.top = binding.unwrap_or(self.top);
                assumed.get_or_insert_with(|| self.context(ending.context.id));
                root_types.push(ending.type_.type_);
            }
        }
        for (_, scheme) in assumed.unwrap_or_default() {
            if !is_closed(self.env, scheme) {
                self.printer.reserve(self.env, scheme.body);
            }
        }
        for &type_ in root_types.iter().chain(annotations.iter().map(|(_, it)| &it.body)) {
            self.printer.reserve(self.env, type_);
        }
        for type_ in root_types {
            self.printer.type_(self.env, type_);
        }
    }

    fn write_annotations(&mut self, annotations: &[(TypeExprId, Scheme)]) {
        let on_pattern = |(_, node): (_, &Node<Pattern>)| match node.kind {
            Pattern::Annotated(_, type_) => Some(type_),
            _ => None,
        };
        let on_patterns: Vec<_> = self.core.tree.patterns.iter().filter_map(on_pattern).collect();
        for &(id, scheme) in annotations {
            let text = if on_patterns.contains(&id) {
                self.printer.type_(self.env, scheme.body)
            } else {
                // Any variable in a signature is read as quantified, so the others must be `_`.
                let mut own = TypePrinter::new(self.printer.unicode);
                for &variable in self.env.store.types(scheme.quantified) {
                    own.set_name(variable, self.printer.variable(self.env, variable));
                }
                own.scheme_with_blanks(self.env, scheme)
            };
            self.annotations.0.insert(id, text);
        }
    }
}

/// The polymorphic scheme that the type of an expression is an instance of, if there is one.
fn instantiated_scheme(step: &Step) -> Option<Scheme> {
    let instantiated = |action: &Action| match action {
        Action::Instantiate(it) if step.rule != Rule::Pat => Some(it.scheme),
        _ => None,
    };
    step.entries.iter().find_map(|entry| instantiated(&entry.action))
}

/// Whether a scheme quantifies all its variables.
fn is_closed(env: &Environment, scheme: Scheme) -> bool {
    let quantified = env.store.types(scheme.quantified);
    env.store.variables(scheme.body).iter().all(|variable| quantified.contains(variable))
}
