//! `derive`: the derivation that a run of the checker stands for, by one of three sets of rules.
//!
//! The term is first written with the textbook's forms alone (`core.rs`), so that each step of the checker
//! (`steps.rs`) is one rule. The steps then become judgements, and those a figure.

mod algorithmic;
mod core;
mod declarative;
mod figure;
mod steps;

use serde_json::{Value, json};

use self::core::Core;
use super::inference::{facts, result_lines};
use super::{Rules, Viewer};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::render::page::Line;
use crate::render::{Format, proof};
use crate::source::Span;
use crate::syntax::notation::Question;
use crate::syntax::tree::{Tree, TypeExprId};
use crate::types::NewVariable;
use crate::types::infer::{Context, Engine, Observer};
use crate::types::store::Type;

/// A line of a derivation.
#[derive(Clone, Default)]
struct Judgement {
    rule: &'static str,
    /// Each name with its type.
    context: Vec<(String, String)>,
    expression: String,
    span: Span,
    type_: String,
    premises: Vec<usize>,
    /// By Algorithm W: the substitution that the step returns.
    substitution: Option<Line>,
    /// By constraints: the equations that the step adds to those of its premises.
    equations: Vec<Line>,
    /// Its side conditions, each with the number of premises that come before it.
    remarks: Vec<(usize, Line)>,
    /// The last three, for JSON.
    facts: serde_json::Map<String, Value>,
}

/// The derivations of a question.
#[derive(Default)]
struct Derivations {
    judgements: Vec<Judgement>,
    /// The last line of each.
    roots: Vec<usize>,
    /// What to say under them.
    notes: Vec<Line>,
    /// How much text they hold.
    bytes: usize,
}

impl Derivations {
    fn add(&mut self, judgement: Judgement) -> usize {
        let context = judgement.context.iter().map(|(name, type_)| name.len() + type_.len());
        let work = judgement
            .substitution
            .iter()
            .chain(&judgement.equations)
            .chain(judgement.remarks.iter().map(|it| &it.1))
            .map(Line::width);
        let bytes =
            judgement.expression.len() + judgement.type_.len() + context.chain(work).sum::<usize>();
        // A step this long may have had a type cut short.
        self.bytes += if bytes < limits::STEP_BYTES { bytes } else { limits::TRACE_BYTES + 1 };
        self.judgements.push(judgement);
        self.judgements.len() - 1
    }

    fn is_too_large(&self) -> bool {
        self.judgements.len() > limits::DERIVATION_STEPS || self.bytes > limits::TRACE_BYTES
    }

    /// The object for one judgement, without its premises.
    fn facts(&self, index: usize) -> Value {
        let Judgement { rule, context, expression, span, type_, facts, .. } =
            &self.judgements[index];
        let context: Value =
            context.iter().map(|(name, type_)| json!({"name": name, "type": type_})).collect();
        let mut all = json!({"rule": rule, "context": context, "expression": expression, "type": type_, "span": span.to_json()});
        all.as_object_mut().into_iter().for_each(|all| all.extend(facts.clone()));
        all
    }

    /// `facts`, with the last derivation, and with all of them if there are several.
    fn to_json(&self, facts: Value) -> String {
        let tree = |&root: &usize| {
            let mut out = String::new();
            proof::json_tree(
                root,
                &|index| (self.facts(index), &self.judgements[index].premises),
                &mut out,
            );
            out
        };
        let trees: Vec<String> = self.roots.iter().map(tree).collect();
        let several = if trees.len() > 1 {
            format!(",\"derivations\":[{}]", trees.join(","))
        } else {
            String::new()
        };
        let last = trees.last().map_or("null", String::as_str);
        format!(
            "{},\"derivation\":{last}{several}}}\n",
            facts.to_string().strip_suffix('}').unwrap_or_default()
        )
    }
}

fn too_large(tree: &Tree) -> Vec<Diagnostic> {
    let (steps, megabytes) = (with_commas(limits::DERIVATION_STEPS), limits::TRACE_BYTES >> 20);
    let message =
        format!("this derivation is too large: the limit is {steps} steps, or {megabytes} MB");
    vec![
        Diagnostic::new(Code::Limit, &tree.source, Span::new(0..tree.source.text().len()), message)
            .advise("derive a part of it"),
    ]
}

/// Derivations, and each expression or name with its type.
type Recorded = (Derivations, Vec<(String, String)>);

impl Viewer<'_> {
    /// The derivations of a question, if it has any by the chosen rules, and whether it is well typed.
    pub(super) fn derive(
        &mut self,
        question: &Question,
        diagnostics: &[Diagnostic],
    ) -> Result<Option<(String, bool)>, Vec<Diagnostic>> {
        let (rules, is_typed) =
            (self.settings.rules, !diagnostics.iter().any(Diagnostic::is_error));
        if !is_typed && rules != Rules::Constraints {
            return Ok(None);
        }
        let core = Core::of(&question.tree, self.env, self.scope)
            .ok_or_else(|| too_large(&question.tree))?;
        let record =
            if rules == Rules::Declarative { declarative::record } else { algorithmic::record };
        let Some((derivations, results)) = record(self, &core, question.type_) else {
            return Ok(None);
        };
        if derivations.is_too_large() {
            return Err(too_large(&question.tree));
        }
        let results = if is_typed { results } else { Vec::new() };
        if self.style.format == Format::Json {
            return Ok(Some((
                derivations.to_json(facts(&question.tree, &results, diagnostics)),
                is_typed,
            )));
        }
        // The last line of a declarative derivation of an expression is its own result.
        let is_evident = rules == Rules::Declarative
            && question.tree.top.iter().all(|&it| question.tree.bindings[it].is_bare());
        let conclusion = [
            derivations.notes.clone(),
            if is_evident { Vec::new() } else { result_lines(&results) },
        ]
        .concat();
        let draft = |longest| figure::draft(&derivations, rules, longest, self.unicode);
        Ok(Some((proof::draw(draft, &conclusion, self.style), is_typed)))
    }

    /// Runs the checker on a question while an observer watches. With a claim, the expression is inferred at that
    /// very type, which is returned.
    fn observe_claim(
        &mut self,
        tree: &Tree,
        claim: Option<TypeExprId>,
        observer: &mut dyn Observer,
    ) -> (Context, Option<Type>) {
        if claim.is_none() {
            return (self.observe(tree, observer), None);
        }
        self.env.store.allow_for(tree);
        let mut context = Context::new(tree, self.env);
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, observer);
        let claimed = engine.assume_context(NewVariable::Rigid, claim);
        claimed
            .into_iter()
            .for_each(|claimed| engine.derive(tree.bindings[tree.top[0]].clauses[0].body, claimed));
        (context, claimed)
    }
}
