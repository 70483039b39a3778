//! `derive`: the derivation that a run of the checker stands for, by one of three sets of rules.
//!
//! 1. `core.rs` rewrites the term with the textbook's forms alone, so that each step of the checker
//!    is the use of one rule.
//! 2. `run::record` runs the checker on that, and gives a tree of steps.
//! 3. `declarative.rs` or `algorithmic.rs` turns each step into a judgement. `shape.rs` says which
//!    steps get a line of their own.
//! 4. `figure.rs` writes the judgements as lines to draw.

mod algorithmic;
mod core;
mod declarative;
mod figure;
mod judgement;
mod shape;

use serde::{Serialize, Serializer};

use self::core::Core;
use self::judgement::Derivations;
pub use self::judgement::Judgement;
use super::results::{TermJson, has_definitions, verdict_on_term};
use super::run::{self, Detail, Method, Setup};
use super::settings::Rules;
use super::signs::Signs;
use super::viewer::{Outcome, Verdict, Viewer, past_limit};
use super::written::Typing;
use crate::diagnostic::Diagnostic;
use crate::limits::{self, with_commas};
use crate::render::{self, Format, Rendered};
use crate::syntax::notation::Question;
use crate::syntax::tree::Tree;

#[derive(Serialize)]
struct Json {
    #[serde(flatten)]
    term: TermJson,
    #[serde(flatten, serialize_with = "last_and_all")]
    roots: Vec<Judgement>,
}

/// Writes the last derivation as `derivation`, and if there are several, all as `derivations`.
fn last_and_all<S: Serializer>(roots: &[Judgement], serializer: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Fields<'a> {
        derivation: Option<&'a Judgement>,
        #[serde(skip_serializing_if = "Option::is_none")]
        derivations: Option<&'a [Judgement]>,
    }
    let derivations = Some(roots).filter(|all| all.len() > 1);
    Fields { derivation: roots.last(), derivations }.serialize(serializer)
}

/// The derivations of a question, if it has any. `diagnostics` are the checker's.
///
/// An ill-typed term has none, except by constraints, where its equations then have no solution.
pub fn show(
    viewer: &mut Viewer,
    question: &Question,
    diagnostics: &[Diagnostic],
) -> Outcome<Option<Rendered>> {
    let rules = viewer.settings.rules;
    let is_typed = verdict_on_term(diagnostics) == Verdict::WellTyped;
    if !is_typed && rules != Rules::Constraints {
        return Ok(None);
    }
    let Some(mut derivations) = derivations(viewer, question)? else { return Ok(None) };
    if !is_typed {
        derivations.results.clear();
    }
    if viewer.style.format == Format::Json {
        let term = TermJson::new(&question.tree, &derivations.results, diagnostics);
        return Ok(Some(Rendered::data(Json { term, roots: derivations.roots })));
    }

    // The last line of a declarative derivation of an expression is its result already.
    let mut conclusion = derivations.notes;
    if rules != Rules::Declarative || has_definitions(&question.tree) {
        conclusion.extend(derivations.results.iter().map(Typing::line));
    }
    let signs = Signs::of(question, viewer.style);
    for line in &mut conclusion {
        signs.respell(line);
    }
    let draft = |longest| figure::draft(&derivations.roots, longest, viewer.unicode, signs);
    Ok(Some(render::figure::draw(draft, &conclusion, viewer.style)))
}

impl Viewer<'_> {
    /// The derivation of a well-typed expression, by the rules that the settings choose.
    pub fn derivation(&mut self, question: &Question) -> Outcome<Option<Judgement>> {
        Ok(derivations(self, question)?.and_then(|mut all| all.roots.pop()))
    }
}

/// The judgements for a question, unless inference fails in the middle of a derivation.
fn derivations(viewer: &mut Viewer, question: &Question) -> Outcome<Option<Derivations>> {
    let rules = viewer.settings.rules;
    let too_large = || too_large(&question.tree);
    let core = Core::of(&question.tree, viewer.env, viewer.scope).ok_or_else(too_large)?;

    let detail = Detail {
        contexts: rules != Rules::Declarative,
        substitution_of_steps: rules == Rules::W,
        ..Detail::default()
    };
    let setup = Setup {
        claim: question.type_,
        shown: &core.shown,
        method: if rules == Rules::Constraints { Method::Constraints } else { Method::AlgorithmW },
        ..Setup::new(&core.tree, detail)
    };
    let run = run::record(viewer, setup);
    if run.is_cut {
        return Err(too_large());
    }

    let derivations = match rules {
        Rules::Declarative => Some(declarative::derivations(viewer, &core, &run, question.type_)),
        Rules::W | Rules::Constraints => algorithmic::derivations(viewer, &core, &run),
    };
    if derivations.as_ref().is_some_and(|it| it.size.is_too_large()) {
        return Err(too_large());
    }
    Ok(derivations)
}

fn too_large(tree: &Tree) -> Vec<Diagnostic> {
    let message = format!(
        "this derivation is too large: the limit is {} steps, or {} MB",
        with_commas(limits::DERIVATION_STEPS),
        limits::TRACE_BYTES >> 20
    );
    vec![past_limit(&tree.source, message).advise("derive a part of it")]
}
