//! The views, and what their flags ask for.

use crate::syntax::notation::Notation;
use crate::types::environment::LetRule;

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
    /// The capitalised names that are base types, though they look like variables: `N` and `S`.
    pub constants: Vec<String>,
    /// Whether `let` generalises.
    pub let_rule: LetRule,
    /// The rules that `derive` uses.
    pub rules: Rules,
    /// Whether `explain` shows the substitution so far.
    pub shows_substitution: bool,
    /// Whether `explain` shows the context whenever it changes.
    pub shows_context: bool,
    /// A unifier for `unify` to check, or a statement for `judge` to compare with.
    pub second_text: Option<String>,
    /// What the flags of `step` ask for.
    pub stepping: crate::step::Settings,
}

impl Settings {
    /// Whether the answer for `unify` to check is that there is no unifier.
    pub fn denies_unifier(&self) -> bool {
        let denials = ["no unifier", "none", "fail", "fails"];
        self.second_text
            .as_ref()
            .is_some_and(|text| denials.contains(&text.trim().to_lowercase().as_str()))
    }
}
