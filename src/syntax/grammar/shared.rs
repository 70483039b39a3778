//! The rules for types and patterns, which are built once and shared by the rules that use them.

use chumsky::prelude::*;

use super::rule::{BoxedRule, any_of};
use super::{pattern, types};
use crate::syntax::tree::{ExprId, PatternId, TypeExprId};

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
    /// What stands between a backslash and its arrow.
    pub lambda_parameters: BoxedRule<'t, Vec<PatternId>>,
    /// The type that another notation may give to a function's result, before its `=`.
    pub result_type: BoxedRule<'t, Option<TypeExprId>>,
    /// A form that only another notation has.
    pub other_form: fn(BoxedRule<'t, ExprId>, BoxedRule<'t, ExprId>) -> BoxedRule<'t, ExprId>,
}

impl<'t> Shared<'t> {
    /// The rules of MinHS.
    pub fn minhs() -> Self {
        Shared::with_types(types::scheme().boxed())
    }

    /// The same, with another rule for types.
    pub fn with_types(scheme: BoxedRule<'t, TypeExprId>) -> Self {
        let signature = types::with_context(scheme.clone());
        let pattern = pattern::pattern(scheme.clone()).boxed();
        let parameter = pattern::atom(pattern.clone(), scheme.clone()).boxed();
        let lambda_parameters = parameter.clone().repeated().at_least(1).collect().boxed();
        let other_form = |_, atom| any_of(|_| false).ignore_then(atom).boxed();
        let result_type = empty().to(None).boxed();
        Shared { scheme, signature, pattern, parameter, lambda_parameters, result_type, other_form }
    }
}
