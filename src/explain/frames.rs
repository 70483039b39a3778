//! Algorithm W as frames for the playground to step through. Each frame says in a sentence what
//! happens, and gives the new text of every type that this changes. The types here are `Inference`
//! and `Frame` in `web/page/protocol.ts`.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::rule::Rule;
use super::run::{
    self, Action, Context, Detail, Entry, Generalisation, Holder, Origin, Run, Setup, Step, StepId,
};
use super::viewer::{Outcome, Verdict, Viewer, past_limit};
use super::written::Typing;
use crate::limits::{self, with_commas};
use crate::render::Rendered;
use crate::render::page::{Face, Line};
use crate::source::Span;
use crate::syntax::tree::{BinderId, Tree, standalone};
use crate::types::environment::LetRule;

#[derive(Default, Serialize)]
struct Inference {
    /// Each use of a rule, in the order that they start.
    steps: Vec<DrawnStep>,
    frames: Vec<Frame>,
    conclusion: Vec<Line>,
}

#[derive(Serialize)]
struct DrawnStep {
    parent: Option<usize>,
    rule: Rule,
    expression: String,
    span: Span,
}

#[derive(Default, Serialize)]
struct Frame {
    /// The step in hand.
    step: Option<usize>,
    says: Line,
    /// The context, if it is not as it was in the frame before.
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<Vec<Typing>>,
    /// The types that are new or have changed.
    #[serde(skip_serializing_if = "Option::is_none")]
    types: Option<Vec<(Key, String)>>,
    /// The part that an equation is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<Span>,
    /// In a frame that fails: the types that clash, and where each came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    origins: Option<Vec<Origin>>,
}

/// Where on the page a type is shown: beside a step, or beside a solved unknown.
#[derive(Serialize)]
#[serde(untagged)]
enum Key {
    Step(usize),
    Unknown(String),
}

/// The frames of inferring a term, up to the first that fails.
pub fn show(viewer: &mut Viewer, tree: &Tree, verdict: Verdict) -> Outcome<Rendered> {
    let detail = Detail { contexts: true, history: true, ..Detail::default() };
    let mut run = run::record(viewer, Setup::new(tree, detail));
    let mut film = Film {
        tree,
        let_rule: viewer.env.let_rule,
        inference: Inference::default(),
        numbers: FxHashMap::default(),
        open: Vec::new(),
        fresh: Vec::new(),
        stated: Line::default(),
        shown_context: None,
    };
    for (step, entry) in run.walk() {
        film.show(&run, step, entry);
    }
    let mut inference = film.inference;
    if run.is_cut || run.bytes > limits::FRAME_BYTES || inference.frames.len() > limits::FRAMES {
        let message = format!(
            "this is too much to step through: the limit is {} steps, or {} MB",
            with_commas(limits::FRAMES),
            limits::FRAME_BYTES >> 20
        );
        return Err(vec![past_limit(&tree.source, message).advise("watch a part of it")]);
    }
    if verdict == Verdict::WellTyped {
        let results = viewer.results(tree, &run.checked.context, &mut run.printer);
        inference.conclusion = results.iter().map(Typing::line).collect();
    }
    Ok(Rendered::data(inference))
}

/// The frames so far.
struct Film<'a> {
    tree: &'a Tree,
    let_rule: LetRule,
    inference: Inference,
    /// The position in `inference.steps` of each step that is drawn.
    numbers: FxHashMap<StepId, usize>,
    /// The positions of the steps that have not ended.
    open: Vec<usize>,
    /// The unknowns made since the last frame, which the next frame mentions.
    fresh: Vec<String>,
    /// The equation that is being solved.
    stated: Line,
    shown_context: Option<Vec<Typing>>,
}

fn words(text: &str) -> Line {
    Line::default().words(text)
}

fn saying(says: Line) -> Frame {
    Frame { says, ..Frame::default() }
}

impl Film<'_> {
    fn show(&mut self, run: &Run, step: Option<&Step>, Entry { action, context }: &Entry) {
        let frame = match action {
            Action::Infer(inner) if !run.steps[*inner].is_trivial => {
                self.start(*inner, &run.steps[*inner]);
                let Some(plan) = plan(run.steps[*inner].rule) else { return };
                saying(words(plan))
            }
            Action::Fresh(unknown) => return self.fresh.push(unknown.text.clone()),
            Action::Assume(binder, type_) => {
                saying(words("Assume ").then(self.typing(*binder, &type_.text)))
            }
            Action::Declare(binder, scheme) => {
                saying(words("Assume ").then(self.typing(*binder, scheme)))
            }
            Action::Instantiate(it) => {
                let scheme = words("Instantiate ").type_(&it.scheme_text);
                saying(scheme.words(" with fresh unknowns: ").add(Face::Changed, &it.instance.text))
            }
            Action::Generalise(it) if !it.is_trivial => saying(self.generalisation(it)),
            Action::State(statement) => {
                self.stated = statement.written.line(Face::Type);
                let place = Some(self.tree.span(statement.equation.place));
                Frame { place, ..saying(words("Unify ").then(self.stated.clone())) }
            }
            Action::Solve(solution) => {
                let says = if solution.unifier.is_empty() {
                    words("The two sides are the same already.")
                } else {
                    words("The unifier is ").then(solution.unifier.line())
                };
                let types = solution.changes.iter().map(|(it, text)| (self.key(it), text.clone()));
                Frame { types: Some(types.collect()), ..saying(says) }
            }
            Action::Fail(failure) => {
                let equation = words("Nothing unifies ").then(self.stated.clone());
                let says = equation.words(": ").then(failure.reason.clone());
                Frame { origins: Some(failure.origins.clone()), ..saying(says) }
            }
            Action::Refuse(reason) => {
                Frame { origins: Some(Vec::new()), ..saying(words(&format!("It {reason}."))) }
            }
            Action::Conclude(type_, _) if let Some(step) = step.filter(|step| !step.is_trivial) => {
                return self.end(step, &type_.text, context);
            }
            _ => return,
        };
        self.add(frame, context);
    }

    /// Adds a frame to the current step.
    fn add(&mut self, mut frame: Frame, context: &Context) {
        // `show` refuses this many, and copying each context would be slow.
        if self.inference.frames.len() > limits::FRAMES {
            return;
        }
        frame.step = self.open.last().copied();
        let typings = Some(context.typings());
        if typings != self.shown_context {
            frame.context = typings.clone();
            self.shown_context = typings;
        }
        if !self.fresh.is_empty() {
            frame.says = frame.says.words(" (").type_(self.fresh.join(", ")).words(" fresh)");
            self.fresh.clear();
        }
        self.inference.frames.push(frame);
    }

    fn start(&mut self, id: StepId, step: &Step) {
        let number = self.inference.steps.len();
        self.inference.steps.push(DrawnStep {
            parent: self.open.last().copied(),
            rule: step.rule,
            expression: step.text.clone(),
            span: step.span,
        });
        self.numbers.insert(id, number);
        self.open.push(number);
    }

    fn end(&mut self, step: &Step, type_: &str, context: &Context) {
        let opening = if plan(step.rule).is_none() { "Its type is " } else { "So its type is " };
        let types = self.open.last().map(|&number| vec![(Key::Step(number), type_.into())]);
        self.add(Frame { types, ..saying(words(opening).type_(type_)) }, context);
        self.open.pop();
    }

    fn key(&self, holder: &Holder) -> Key {
        match holder {
            Holder::Step(step) => Key::Step(self.numbers[step]),
            Holder::Unknown(name) => Key::Unknown(name.to_string()),
        }
    }

    fn typing(&self, binder: BinderId, type_: &str) -> Line {
        Line::typing(standalone(&self.tree.binders[binder].name), type_)
    }

    fn generalisation(&self, it: &Generalisation) -> Line {
        let typing = self.typing(it.binder, &it.after);
        if self.let_rule == LetRule::Monomorphic {
            return words("With generalisation off, assume ").then(typing);
        }
        let sentence = words("Generalise: ").then(typing);
        if it.kept.is_empty() {
            return sentence;
        }
        sentence.words(", leaving ").type_(it.kept.join(", ")).words(", which the context needs")
    }
}

/// What a rule is about to do. A rule with no parts to infer needs no such frame.
fn plan(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::Var | Rule::Con | Rule::Lit | Rule::Unit | Rule::Hole => return None,
        Rule::App => "Infer the function and each argument. The function must take that argument.",
        Rule::Lam => "Give each parameter a type, then infer the body.",
        Rule::Recfun => "Give the parameter and the function itself a type, then infer the body.",
        Rule::Let => "Infer each binding, then infer the body with it in the context.",
        Rule::Letrec => "Infer the bindings, which may use one another, then the body.",
        Rule::Def => "Infer this definition.",
        Rule::If => "The condition must be a Bool, and the branches must have one type.",
        Rule::Case => {
            "Each pattern must have the subject's type, and the results must have one type."
        }
        Rule::Guards => "Each condition must be a Bool, and the results must have one type.",
        Rule::Pat => "Find the type of the values that this pattern can match.",
        Rule::List => "The elements must have one type.",
        Rule::Sig => "The expression must have the type that is written for it.",
        _ => "Infer its parts, from left to right.",
    })
}
