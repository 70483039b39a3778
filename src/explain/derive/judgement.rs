//! A derivation as a tree of judgements. This is also the JSON of `derive`.

use serde::{Serialize, Serializer};

use crate::explain::budget::Budget;
use crate::explain::rule::Rule;
use crate::explain::written::{Typing, WrittenEquation, WrittenSubstitution};
use crate::limits;
use crate::render::page::Line;
use crate::source::Span;
use crate::stack::deeper;

/// The derivations of a question: one for each definition or expression.
pub struct Derivations {
    /// The last line of each.
    pub roots: Vec<Judgement>,
    /// What belongs to no rule, to be said under them.
    pub notes: Vec<Line>,
    /// Each definition or expression with its type.
    pub results: Vec<Typing>,
    /// How large they are.
    pub size: Size,
}

/// A line of a derivation, with the derivations of its premises.
#[derive(Serialize)]
pub struct Judgement {
    /// The rule that concludes it.
    pub rule: Rule,
    /// Γ, oldest first.
    pub context: Vec<Typing>,
    /// The expression or the pattern.
    pub expression: String,
    /// Its type or its scheme.
    #[serde(rename = "type")]
    pub type_: String,
    /// Where the expression is.
    pub span: Span,
    /// What an algorithm does at this line. The declarative rules leave it empty.
    #[serde(flatten)]
    pub work: Work,
    /// From left to right.
    pub premises: Premises,
}

/// What Algorithm W, or inference by constraints, does at one line.
#[derive(Default, Serialize)]
pub struct Work {
    /// The unknowns that it makes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fresh: Vec<String>,
    /// The schemes that it instantiates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub instantiated: Vec<String>,
    /// The variables that it generalises.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub generalised: Vec<Typing>,
    /// By W: the equations that it solves.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unifications: Vec<Unification>,
    /// By W: the substitution that it returns.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub substitution: Option<WrittenSubstitution>,
    /// By constraints: the equations that it adds to those of its premises.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equations: Option<Vec<WrittenEquation>>,
    /// By constraints: the unifier of each binding's equations.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub solutions: Vec<WrittenSubstitution>,
    /// The side conditions to draw, each with the number of premises that come before it.
    #[serde(skip)]
    pub remarks: Vec<(usize, Line)>,
}

/// An equation and its most general unifier.
#[derive(Serialize)]
pub struct Unification {
    /// The equation.
    #[serde(flatten)]
    pub equation: WrittenEquation,
    /// The unifier.
    pub unifier: WrittenSubstitution,
}

/// The premises of a judgement. A derivation can be thousands of lines deep, so writing and
/// dropping them must be able to grow the stack.
#[derive(Default)]
pub struct Premises(pub Vec<Judgement>);

impl Serialize for Premises {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        deeper(|| self.0.serialize(serializer))
    }
}

impl Drop for Premises {
    fn drop(&mut self) {
        deeper(|| self.0.clear());
    }
}

/// How large the judgements made so far are. Each repeats its context and its expression.
#[derive(Default)]
pub struct Size {
    lines: usize,
    text: Budget,
}

impl Size {
    /// Counts a judgement, apart from its premises.
    pub fn count(&mut self, judgement: &Judgement) {
        let context: usize = judgement.context.iter().map(Typing::bytes).sum();
        self.lines += 1;
        self.text.admits(context + judgement.expression.len() + judgement.type_.len());
    }

    /// Whether the derivation is past the limit, so that there is no point in going on.
    pub fn is_too_large(&self) -> bool {
        self.lines > limits::DERIVATION_STEPS || self.text.is_spent()
    }
}
