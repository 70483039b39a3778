//! What every view works with, and what it gives back.

use serde::Serialize;

use super::settings::{Settings, View};
use crate::diagnostic::{Code, Diagnostic, to_json};
use crate::limits::{self, with_commas};
use crate::render::page::{Line, Page};
use crate::render::{Format, Rendered, Style};
use crate::source::{Source, Span};
use crate::syntax::tree::{Tree, TypeExprId};
use crate::types::NewVariable;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine, Observer, top_level_groups};
use crate::types::print::TypePrinter;
use crate::types::store::Type;

/// What every view works with.
pub struct Viewer<'a> {
    /// The types.
    pub env: &'a mut Environment,
    /// The names in scope, with those of the types that the question declares.
    pub scope: &'a Scope,
    /// Whether to write `∀ → ×` and Greek unknowns.
    pub unicode: bool,
    /// What to show.
    pub settings: &'a Settings,
    /// How to present it.
    pub style: &'a Style,
}

/// A finished view.
pub struct Shown {
    /// What it prints.
    pub output: Rendered,
    /// What it found.
    pub verdict: Verdict,
}

/// What a view found out about its question.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// The term has a type.
    WellTyped,
    /// The term has no type.
    IllTyped,
    /// The equations have a unifier.
    Unifiable,
    /// The equations have no unifier.
    NotUnifiable,
    /// The statement is true.
    Holds,
    /// The statement is false.
    DoesNotHold,
    /// The user's answer is a most general unifier, or rightly says that there is none.
    Correct,
    /// The user's answer is not that.
    Incorrect,
    /// The question asked for a result, such as a substitution or a value, and got one.
    Computed,
    /// The term was stepped, but it is ill typed, or did not reach a value.
    Failed,
}

impl Verdict {
    /// Whether a command that finds this exits with success.
    pub fn is_success(self) -> bool {
        use Verdict::*;
        matches!(self, WellTyped | Unifiable | Holds | Correct | Computed)
    }
}

/// A view, or the errors that prevent one.
pub type Outcome<T = Shown> = Result<T, Vec<Diagnostic>>;

/// What is left when the checker has finished with a question.
pub struct Checked {
    /// The scheme of each variable.
    pub context: Context,
    /// The type that the question claims for its expression, if it is a statement.
    pub claimed: Option<Type>,
}

/// The JSON of a question that cannot be read: the view's main field is empty. `()` is `null`.
#[derive(Serialize)]
#[serde(untagged)]
enum NoResult {
    Type { r#type: () },
    Unifier { mgu: () },
    Evaluation { steps: [(); 0], value: () },
}

#[derive(Serialize)]
struct Refusal {
    #[serde(flatten)]
    result: NoResult,
    diagnostics: serde_json::Value,
}

/// What is printed when a question is refused: nothing, except that JSON always gets its object.
pub fn refusal(view: View, diagnostics: &[Diagnostic], style: &Style) -> Rendered {
    if style.format != Format::Json {
        return Rendered::default();
    }
    let result = match view {
        View::Unify => NoResult::Unifier { mgu: () },
        View::Step => NoResult::Evaluation { steps: [], value: () },
        _ => NoResult::Type { r#type: () },
    };
    Rendered::data(Refusal { result, diagnostics: to_json(diagnostics) })
}

/// An error that says that a whole question is past a limit.
pub fn past_limit(source: &Source, message: String) -> Diagnostic {
    Diagnostic::new(Code::Limit, source, Span::new(0..source.text().len()), message)
}

/// The JSON of a view that answers in sentences.
#[derive(Serialize)]
struct Sentences<T> {
    #[serde(flatten)]
    details: T,
    verdict: String,
}

impl Viewer<'_> {
    /// A printer that writes unknowns as `?1`. It cuts only a type that is too long to be recorded.
    pub(super) fn printer(&self) -> TypePrinter {
        let mut printer = TypePrinter::new(self.unicode).within(limits::STEP_BYTES);
        printer.numbered = true;
        printer
    }

    /// Runs the checker on a question while an observer watches. With a claim, the expression is
    /// inferred at that very type, rather than at its most general one.
    pub(super) fn check(
        &mut self,
        tree: &Tree,
        claim: Option<TypeExprId>,
        observer: &mut dyn Observer,
    ) -> Checked {
        self.env.store.allow_for(tree);
        let let_rule = self.env.let_rule;
        let mut context = Context::new(tree, self.env);
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, observer);
        let free = if claim.is_some() { NewVariable::Rigid } else { NewVariable::NamedUnknown };
        let claimed = engine.assume_context(free, claim);
        if let Some(claimed) = claimed {
            engine.derive(tree.bindings[tree.top[0]].clauses[0].body, claimed);
        } else {
            engine.declare(&tree.top);
            for group in top_level_groups(tree, let_rule) {
                engine.group(&group.members, group.is_recursive);
            }
        }
        Checked { context, claimed }
    }

    /// Refuses types that are together too large to print.
    pub(super) fn within_limit(&mut self, source: &Source, types: &[Type]) -> Outcome<()> {
        let all = self.env.store.tuple(types);
        if self.env.store.size(all) <= limits::TYPE_SIZE && !self.env.store.is_exhausted() {
            return Ok(());
        }
        let limit = with_commas(limits::TYPE_SIZE);
        let message = format!("the answer is too large: the limit on a type is {limit} parts");
        Err(vec![past_limit(source, message)])
    }

    /// An answer in sentences, one to a line, with code in backquotes. In JSON they are the field
    /// `verdict`, beside the fields of `details`.
    pub(super) fn say(&self, text: String, details: impl Serialize + 'static) -> Rendered {
        if self.style.format == Format::Text {
            return Rendered::Text(text + "\n");
        }
        let page = Page { tables: Vec::new(), conclusion: text.lines().map(with_code).collect() };
        page.present(self.style, Sentences { details, verdict: text })
    }
}

/// A sentence in which what stood in backquotes is code.
fn with_code(sentence: &str) -> Line {
    let mut line = Line::default();
    for (index, piece) in sentence.split('`').enumerate() {
        line = if index % 2 == 0 { line.words(piece) } else { line.code(piece) };
    }
    line
}
