//! Inference shown. Each view watches the real checker run, and none has typing rules of its own.

mod constraints;
mod contexts;
mod derive;
mod elaborate;
mod equations;
#[cfg(feature = "playground")]
mod frames;
mod inference;
mod judge;
mod marking;
mod renaming;
mod solver;
mod trace;
mod unifier;
mod versus;

pub use elaborate::{Annotations, elaborate};
use serde_json::{Value, json};

use crate::diagnostic::{Diagnostic, to_json};
use crate::limits;
use crate::render::page::{Line, Page};
use crate::render::{Format, Style};
use crate::syntax::notation::Notation;
use crate::types::environment::LetRule;
use crate::types::environment::{Environment, Scope};
use crate::types::print::TypePrinter;

/// A way to look at inference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// Only its result.
    Type,
    /// Algorithm W, step by step.
    Explain,
    /// Equations first, then their solution.
    Constraints,
    /// The finished derivation.
    Derive,
    /// Unification, step by step.
    Unify,
    /// Substitutions applied to a type, or composed.
    Subst,
    /// Whether a typing statement is true.
    Judge,
    /// Not inference but evaluation, which `step` shows.
    Step,
}

/// The rules that a derivation uses.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Rules {
    /// Γ ⊢ e : τ, with Inst and Gen as steps of their own.
    #[default]
    Declarative,
    /// S Γ ⊢ e : τ, as Algorithm W finds it.
    W,
    /// Γ ⊢ e : τ | C, with the equations that each step needs.
    Constraints,
}

/// What the flags of a view ask for.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The notation of the question, unless that is to be found out.
    pub notation: Option<Notation>,
    /// Whether `let` does not generalise.
    pub let_rule: LetRule,
    /// For `derive`.
    pub rules: Rules,
    /// Whether `explain` shows the substitution so far.
    pub shows_substitution: bool,
    /// Whether `explain` shows the context whenever it changes.
    pub shows_context: bool,
    /// A unifier for `unify` to mark, or a statement for `judge` to compare with.
    pub second_text: Option<String>,
    /// For `step`.
    pub stepping: crate::step::Settings,
}

impl Settings {
    /// Whether the answer for `unify` to mark is that there is no unifier.
    pub fn denies_unifier(&self) -> bool {
        let denials = ["no unifier", "none", "fail", "fails"];
        self.second_text
            .as_ref()
            .is_some_and(|text| denials.contains(&text.trim().to_lowercase().as_str()))
    }
}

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

/// What a view prints, and whether the term has a type, the equations a unifier, or the statement holds.
pub type Shown = Result<(String, bool), Vec<Diagnostic>>;

/// What is printed when the text cannot even be read: nothing, except that JSON always gets its object.
pub fn refusal(view: View, diagnostics: &[Diagnostic], style: &Style) -> String {
    let mut facts = match view {
        View::Unify => json!({"mgu": null}),
        View::Step => json!({"steps": [], "value": null}),
        _ => json!({"type": null}),
    };
    facts["diagnostics"] = to_json(diagnostics);
    if style.format == Format::Json { format!("{facts}\n") } else { String::new() }
}

impl Viewer<'_> {
    /// A printer that writes unknowns as `?1`. It gives up only on a type too long for any step to be kept.
    fn printer(&self) -> TypePrinter {
        let mut printer = TypePrinter::new(self.unicode).within(limits::STEP_BYTES);
        printer.numbered = true;
        printer
    }

    /// Sentences, in the chosen format. In JSON they join `facts`.
    fn verdict(&self, text: String, mut facts: Value) -> String {
        if self.style.format == Format::Text {
            return text;
        }
        facts["verdict"] = text.trim_end().into();
        let sentence = |line: &str| {
            line.split('`').enumerate().fold(Line::default(), |line, (index, piece)| {
                if index % 2 == 0 { line.words(piece) } else { line.code(piece) }
            })
        };
        Page { tables: Vec::new(), conclusion: text.lines().map(sentence).collect() }
            .render(self.style, facts)
    }
}
