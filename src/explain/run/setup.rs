//! What to run the checker on, how it is to solve equations, and how much to record.

use crate::syntax::print::Decorations;
use crate::syntax::tree::{Tree, TypeExprId};

/// When equations are solved. The typing rules only state them, so one checker serves all three.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Algorithm W: each equation is solved as soon as it is stated.
    AlgorithmW,
    /// The equations of a binding are collected, and solved just before it is generalised.
    Constraints,
    /// The method of an exercise sheet: every sub-expression gets a type variable and an equation
    /// of its own. Before each generalisation, all equations so far are solved one rule at a time.
    Worksheet,
}

/// What to record besides the steps. Each of these can take far more room than the steps do.
#[derive(Clone, Copy, Default)]
pub struct Detail {
    /// The context at every moment.
    pub contexts: bool,
    /// The whole substitution after each unification.
    pub substitution_so_far: bool,
    /// The substitution that each step returns.
    pub substitution_of_steps: bool,
    /// Which earlier types each unification changes, and where two types that clash came from.
    pub history: bool,
}

/// A run that is to be recorded.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    /// What is checked.
    pub tree: &'a Tree,
    /// The type that a statement claims for its expression.
    pub claim: Option<TypeExprId>,
    /// A tree with the same ids, from which the text of each step is taken.
    pub shown: &'a Tree,
    /// Changes to that text, such as new names for variables.
    pub decorations: &'a dyn Decorations,
    /// Whether unknowns are `Tf`, `Tx` and `T1`, as in lectures on Scheme, rather than `?1`.
    pub has_lecture_names: bool,
    /// When equations are solved.
    pub method: Method,
    /// What to record besides the steps.
    pub detail: Detail,
}

impl<'a> Setup<'a> {
    /// Algorithm W on a term as it was written.
    pub fn new(tree: &'a Tree, detail: Detail) -> Setup<'a> {
        Setup {
            tree,
            claim: None,
            shown: tree,
            decorations: &(),
            has_lecture_names: false,
            method: Method::AlgorithmW,
            detail,
        }
    }
}
