//! The grammar of one top-level item, and of an expression that stands alone.

use chumsky::prelude::*;
use chumsky::primitive::select;

use super::binding::{binding, bindings, with_where};
use super::blocks::{Item, Scoping};
use super::declaration::type_declaration;
use super::expr::expr;
use super::rule::{BoxedRule, Context, Rule, any_of, block, either};
use super::shared::Shared;
use crate::syntax::token::Token;
use crate::syntax::tree::ExprId;

/// One item of a file. A `let` with no `in` is accepted, as in GHCi, and makes an item of each of
/// its definitions.
pub fn top_level_item<'t>() -> BoxedRule<'t, Vec<Item>> {
    let shared = &Shared::new();
    let expr = expr(shared);
    let binding = binding(expr.clone(), shared);
    let let_without_in = select(|token, context: &mut Context<'t, '_>| {
        let is_let = matches!(token, Token::Let | Token::LetRec);
        (is_let && context.state().ends_with_first_block()).then_some(())
    });
    let several = let_without_in.ignore_then(block(binding.clone()));

    // Like any rule that seldom applies, a declaration is tried only after a look at its keyword.
    let declaration = any_of(|token| matches!(token, Token::Data | Token::Type))
        .rewind()
        .ignore_then(type_declaration(shared).map(Box::new).map(Item::Data));
    let bare = bare_expression(expr, binding.clone()).map(Item::Bare).boxed();
    let single = declaration.or(either(binding, bare));
    several.or(single.map(|item| vec![item])).boxed()
}

/// An expression that stands alone, as after `:type`.
pub fn lone_expression<'t>() -> BoxedRule<'t, ExprId> {
    let shared = &Shared::new();
    let expr = expr(shared);
    bare_expression(expr.clone(), binding(expr, shared)).boxed()
}

fn bare_expression<'t>(
    expr: impl Rule<'t, ExprId>,
    binding: impl Rule<'t, Item>,
) -> impl Rule<'t, ExprId> {
    with_where(expr, bindings(binding, Scoping::Recursive))
}
