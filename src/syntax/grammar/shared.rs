//! The rules for types and patterns, which are built once and shared by the rules that use them.

use chumsky::prelude::*;

use super::rule::BoxedRule;
use super::{pattern, types};
use crate::syntax::tree::{PatternId, TypeExprId};

/// The rules that several others use.
pub struct Shared<'t> {
    /// A type, perhaps with `forall` in front.
    pub scheme: BoxedRule<'t, TypeExprId>,
    /// The same, perhaps with a context such as `Eq a =>`.
    pub signature: BoxedRule<'t, TypeExprId>,
    /// Any pattern.
    pub pattern: BoxedRule<'t, PatternId>,
    /// A pattern that needs no brackets as a parameter.
    pub parameter: BoxedRule<'t, PatternId>,
}

impl Shared<'_> {
    /// Builds the rules.
    pub fn new() -> Self {
        let scheme = types::scheme().boxed();
        let signature = types::with_context(scheme.clone());
        let pattern = pattern::pattern(scheme.clone()).boxed();
        let parameter = pattern::atom(pattern.clone(), scheme.clone()).boxed();
        Shared { scheme, signature, pattern, parameter }
    }
}
