//! A run of inference as a tree. There is a [`Step`] for each use of a typing rule, and a step is a
//! list of [`Action`]s, some of which are further steps. For `\x -> not x` it is:
//!
//! ```text
//! Lam  \x -> not x
//!     Pat  x          Fresh ?1, Assume x : ?1, Conclude ?1
//!     App  not x
//!         Var  not    Conclude Bool -> Bool
//!         Var  x      Conclude ?1
//!         Fresh ?2, State Bool -> Bool ~ ?1 -> ?2, Solve [?1 := Bool, ?2 := Bool], Conclude Bool
//!     Conclude Bool -> Bool
//! ```

use std::rc::Rc;

use serde::Serialize;

use super::contexts::{ContextId, Contexts};
use crate::arena::{Arena, Id};
use crate::explain::rule::Rule;
use crate::explain::solver::SolverStep;
use crate::explain::viewer::Checked;
use crate::explain::written::{Typing, WrittenEquation, WrittenSubstitution};
use crate::render::page::Line;
use crate::source::Span;
use crate::syntax::tree::{BinderId, BindingId, ExprId, Name, TypeExprId};
use crate::syntax::walk::Part;
use crate::types::infer::Equation;
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::Type;

/// A step of a [`Run`].
pub type StepId = Id<Step>;

/// What the checker did, up to its first failure.
pub struct Run<'a> {
    /// Every step, in the order that they started.
    pub steps: Arena<Step>,
    /// What was done outside any step: chiefly, a step for each top-level definition.
    pub top: Vec<Entry>,
    /// Whether recording stopped at its limit. The checker itself always runs to the end.
    pub is_cut: bool,
    /// How much text was recorded.
    pub bytes: usize,
    /// Every context that there has been, for a view that writes them with their final types.
    pub contexts: Contexts<'a>,
    /// The unknowns that were solved, in order.
    pub solved: Vec<Type>,
    /// The unknowns that have a name from the question, such as `t` in `x :: t |- not x`.
    pub named: Vec<Type>,
    /// The printer that wrote the steps, which knows what each variable is called in them.
    pub printer: TypePrinter,
    /// What the checker found.
    pub checked: Checked,
}

/// The use of one typing rule.
pub struct Step {
    /// What the rule is used on.
    pub subject: Subject,
    /// The rule.
    pub rule: Rule,
    /// The text of the subject.
    pub text: String,
    /// Where the subject is.
    pub span: Span,
    /// Whether it is too slight to show as a step: a pattern that is only a variable, or the
    /// nameless definition that holds a bare expression. Its actions count as its parent's.
    pub is_trivial: bool,
    /// The context when it started.
    pub context: Context,
    /// What it did, in order. The last is [`Action::Conclude`], unless the run stopped first.
    pub entries: Vec<Entry>,
}

/// What a step is about.
#[derive(Clone, Copy)]
pub enum Subject {
    /// An expression or a pattern.
    Part(Part),
    /// The clauses of a binding.
    Definition(BindingId),
    /// On a worksheet: a call with only this many of its arguments, as `f a` is of `f a b`.
    PartialCall(ExprId, usize),
}

/// An action, and the context just after it.
pub struct Entry {
    /// What was done.
    pub action: Action,
    /// The context.
    pub context: Context,
}

/// Γ at one moment.
#[derive(Clone, Default)]
pub struct Context {
    /// Which of the run's contexts it is.
    pub id: ContextId,
    /// Its assumptions as they stood, oldest first. This is empty without `Detail::contexts`.
    pub assumptions: Rc<[(BinderId, Typing)]>,
}

/// One thing that a rule does.
pub enum Action {
    /// Starts a step for one of its parts.
    Infer(StepId),
    /// Brings in a type variable that the whole question shares.
    Given(WrittenType),
    /// Reads a type that is written in the term, with the body of the scheme that it means.
    Annotate(TypeExprId, Scheme, WrittenType),
    /// Makes an unknown.
    Fresh(WrittenType),
    /// Adds a variable to the context with a monomorphic type.
    Assume(BinderId, WrittenType),
    /// Adds a variable to the context with the scheme that is written for it.
    Declare(BinderId, String),
    /// Uses a polymorphic scheme.
    Instantiate(Instantiation),
    /// Gives a variable its scheme.
    Generalise(Box<Generalisation>),
    /// On a worksheet: makes this variable stand for the type of the step's subject.
    Represent(WrittenType),
    /// States that two types must be equal.
    State(Box<Statement>),
    /// Solves the equation just stated, or by constraints all those of a binding.
    Solve(Solution),
    /// On a worksheet: solves the equations so far, one rule at a time.
    SolveByRules(Vec<SolverStep>),
    /// Finds that an equation has no solution. The run ends here.
    Fail(Failure),
    /// Finds that the subject has no type for another reason, such as "is a hole". The run ends.
    Refuse(&'static str),
    /// Ends the step with its type. With `Detail::substitution_of_steps`, the substitution is what
    /// was solved during the step.
    Conclude(WrittenType, WrittenSubstitution),
}

/// A type as it stood when it was recorded.
pub struct WrittenType {
    /// The type itself, which may since have been solved further.
    pub type_: Type,
    /// Its text.
    pub text: String,
    /// The variables in that text, with their names.
    pub variables: Vec<(Type, Name)>,
    /// Whether it was just an unknown.
    pub is_unknown: bool,
}

/// A scheme, and the type that one use of it gets.
pub struct Instantiation {
    /// The scheme.
    pub scheme: Scheme,
    /// The text of the scheme.
    pub scheme_text: String,
    /// The type.
    pub instance: WrittenType,
    /// The unknowns that took the place of the quantified variables.
    pub fresh: Vec<Name>,
}

/// A variable's type, and the scheme that it becomes.
pub struct Generalisation {
    /// The variable.
    pub binder: BinderId,
    /// The scheme.
    pub scheme: Scheme,
    /// The text of the type.
    pub before: String,
    /// The text of the scheme.
    pub after: String,
    /// The variables of the type that are not quantified.
    pub kept: Vec<Name>,
    /// An assumption that mentions the first of those, which is why it is kept.
    pub mentioned_by: Option<Typing>,
    /// Whether no rule asks for it. The type of a bare expression is generalised only to print it.
    pub is_trivial: bool,
}

/// An equation, as it stood when it was stated.
pub struct Statement {
    /// The equation, with its place and its reason.
    pub equation: Equation,
    /// Its text.
    pub written: WrittenEquation,
    /// The variables in that text, with their names.
    pub variables: Vec<(Type, Name)>,
}

/// What solving some equations gave.
pub struct Solution {
    /// Their most general unifier.
    pub unifier: WrittenSubstitution,
    /// With `Detail::substitution_so_far`, and unless the unifier is empty: the whole substitution.
    pub so_far: Option<WrittenSubstitution>,
    /// With `Detail::history`: the new text of each type that has changed.
    pub changes: Vec<(Holder, String)>,
}

/// Something whose type a later unification can change.
#[derive(Clone)]
pub enum Holder {
    /// A step that has ended.
    Step(StepId),
    /// The solved unknown with this name.
    Unknown(Name),
}

/// Why an equation has no solution.
pub struct Failure {
    /// The reason, in words.
    pub reason: Line,
    /// With `Detail::history`: the two types that clash.
    pub origins: Vec<Origin>,
}

/// A type, and the place in the term that it came from.
#[derive(Clone, Serialize)]
pub struct Origin {
    /// The place.
    pub span: Span,
    /// The type.
    #[serde(rename = "type")]
    pub type_: String,
}

impl Run<'_> {
    /// Every entry in the order that it happened, each with the step that it belongs to.
    pub fn walk(&self) -> impl Iterator<Item = (Option<&Step>, &Entry)> {
        let mut open = vec![(None, self.top.iter())];
        std::iter::from_fn(move || {
            loop {
                let (step, entries) = open.last_mut()?;
                let step = *step;
                let Some(entry) = entries.next() else {
                    open.pop();
                    continue;
                };
                if let Action::Infer(inner) = entry.action {
                    open.push((Some(&self.steps[inner]), self.steps[inner].entries.iter()));
                }
                return Some((step, entry));
            }
        })
    }
}

impl Context {
    /// Its assumptions, without their binders.
    pub fn typings(&self) -> Vec<Typing> {
        self.assumptions.iter().map(|(_, typing)| typing.clone()).collect()
    }
}

impl Action {
    /// The length of the text that it holds, apart from steps, which are counted as they are made.
    pub(super) fn bytes(&self) -> usize {
        match self {
            Action::Infer(_) | Action::SolveByRules(_) | Action::Refuse(_) => 0,
            Action::Given(type_)
            | Action::Annotate(.., type_)
            | Action::Fresh(type_)
            | Action::Assume(_, type_)
            | Action::Represent(type_) => type_.text.len(),
            Action::Declare(_, scheme) => scheme.len(),
            Action::Instantiate(it) => it.scheme_text.len() + it.instance.text.len(),
            Action::Generalise(it) => it.before.len() + it.after.len(),
            Action::State(it) => it.written.bytes(),
            Action::Solve(Solution { unifier, so_far, changes }) => {
                let changes = changes.iter().map(|(_, text)| text.len()).sum::<usize>();
                unifier.bytes() + so_far.as_ref().map_or(0, WrittenSubstitution::bytes) + changes
            }
            Action::Fail(it) => it.reason.width(),
            Action::Conclude(type_, substitution) => type_.text.len() + substitution.bytes(),
        }
    }
}
