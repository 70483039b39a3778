//! The names of the typing rules, as `docs/rules.md` has them.

use serde::Serialize;

use crate::syntax::tree::{Expr, Tree};
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::Introduction;

/// A typing rule. `Def` is one binding, and `Pat` a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[allow(missing_docs, reason = "docs/rules.md states each rule")]
pub enum Rule {
    Var,
    Con,
    Lit,
    Unit,
    Inst,
    Gen,
    App,
    Lam,
    Recfun,
    Let,
    Letrec,
    If,
    Pair,
    Inl,
    Inr,
    Case,
    Pat,
    Guards,
    List,
    Range,
    Comp,
    Neg,
    Section,
    Sig,
    Def,
    Hole,
}

impl Rule {
    /// The rule for an expression or a pattern.
    pub fn of(part: Part, tree: &Tree, env: &Environment, scope: &Scope) -> Rule {
        let Part::Expr(expr) = part else { return Rule::Pat };
        match &tree.exprs[expr].kind {
            Expr::Literal(_) => Rule::Lit,
            Expr::Var(..) => Rule::Var,
            Expr::Constructor(_) => Rule::Con,
            Expr::Hole | Expr::Anything => Rule::Hole,
            Expr::Apply(..) | Expr::Binary(..) | Expr::LeftSection(..) => {
                match Introduction::at(expr, tree, env, scope) {
                    Some(Introduction::Pair) => Rule::Pair,
                    Some(Introduction::Inl) => Rule::Inl,
                    Some(Introduction::Inr) => Rule::Inr,
                    None => Rule::App,
                }
            }
            Expr::RightSection(..) => Rule::Section,
            Expr::Negate(_) => Rule::Neg,
            Expr::Lambda(_) => Rule::Lam,
            Expr::Recfun(_) => Rule::Recfun,
            Expr::Let(..) => Rule::Let,
            Expr::LetRec(..) | Expr::Where(..) => Rule::Letrec,
            Expr::If(..) => Rule::If,
            Expr::Case(..) => Rule::Case,
            Expr::Guards(_) => Rule::Guards,
            Expr::Tuple(parts) if parts.is_empty() => Rule::Unit,
            Expr::Tuple(_) => Rule::Pair,
            Expr::List(_) => Rule::List,
            Expr::Range(..) => Rule::Range,
            Expr::Comprehension(..) => Rule::Comp,
            Expr::Annotated(..) => Rule::Sig,
        }
    }

    /// The name that is printed beside it.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Var => "Var",
            Rule::Con => "Con",
            Rule::Lit => "Lit",
            Rule::Unit => "Unit",
            Rule::Inst => "Inst",
            Rule::Gen => "Gen",
            Rule::App => "App",
            Rule::Lam => "Lam",
            Rule::Recfun => "Recfun",
            Rule::Let => "Let",
            Rule::Letrec => "Letrec",
            Rule::If => "If",
            Rule::Pair => "Pair",
            Rule::Inl => "Inl",
            Rule::Inr => "Inr",
            Rule::Case => "Case",
            Rule::Pat => "Pat",
            Rule::Guards => "Guards",
            Rule::List => "List",
            Rule::Range => "Range",
            Rule::Comp => "Comp",
            Rule::Neg => "Neg",
            Rule::Section => "Section",
            Rule::Sig => "Sig",
            Rule::Def => "Def",
            Rule::Hole => "Hole",
        }
    }
}
