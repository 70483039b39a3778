//! A *cut* takes a part out of the program, or only some of what the part demands.
//!
//! The tree has an expression of any type, written `_` here. So `_` cuts out all of `f x`.
//! `_ (f x)` still checks the call, but hides its type. `_ f x` checks `f` and `x` on their own.

use crate::blame::model::words;
use crate::blame::trial::Replacement;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

words! {
    /// How much of a part to take away.
    pub enum Cut {
        /// All of it.
        Whole,
        /// Only its type: what is inside is still checked.
        Result,
        /// Its own typing rule: its children are still checked, but not against one another.
        Rule,
    }
}

/// The replacement that makes a cut, and the copy of the part that `Cut::Result` keeps inside it.
pub fn cut(tree: &mut Tree, part: Part, cut: Cut) -> (Replacement, Part) {
    match part {
        Part::Pattern(pattern) => cut_pattern(tree, pattern, cut),
        Part::Expr(expr) if cut == Cut::Whole => (Replacement::Expr(expr, Expr::Anything), part),
        Part::Expr(expr) => {
            let copy = tree.exprs.add(tree.exprs[expr].clone());
            let kept = match cut {
                Cut::Rule if binds_nothing(&tree.exprs[expr].kind) => {
                    tree.children(part).into_iter().filter_map(Part::as_expr).collect()
                }
                _ => vec![copy],
            };
            let anything = tree.exprs.add(Node::new(Expr::Anything, tree.exprs[expr].span));
            (Replacement::Expr(expr, Expr::Apply(anything, kept)), Part::Expr(copy))
        }
    }
}

fn cut_pattern(tree: &mut Tree, pattern: PatternId, cut: Cut) -> (Replacement, Part) {
    let Node { kind, span, .. } = tree.patterns[pattern].clone();
    let copy = tree.patterns.add(tree.patterns[pattern].clone());
    let (mut kept, variables) = match (cut, &kind) {
        (Cut::Result, _) => (vec![copy], Vec::new()),
        (Cut::Rule, Pattern::As(binder, inner)) => (vec![*inner], vec![*binder]),
        (Cut::Rule, _) => (kind.children().to_vec(), Vec::new()),
        (Cut::Whole, _) => (Vec::new(), tree.binders_in(&[pattern])),
    };
    // The pattern's variables must stay bound, whatever else goes.
    for binder in variables {
        kept.push(tree.patterns.add(Node::new(Pattern::Var(binder), span)));
    }
    (Replacement::Pattern(pattern, Pattern::Anything(kept)), Part::Pattern(copy))
}

/// Whether the children of an expression can be checked without it.
fn binds_nothing(kind: &Expr) -> bool {
    use Expr::*;
    matches!(
        kind,
        Apply(..) | Binary(..) | LeftSection(..) | RightSection(..) | Negate(_) | Annotated(..)
    ) || matches!(kind, If(..) | Guards(_) | Tuple(_) | List(_) | Range(..))
}

/// The binder of a part that is a variable of the program's own.
pub fn binder_of(tree: &Tree, part: Part) -> Option<BinderId> {
    if let Expr::Var(_, binder) = tree.exprs[part.as_expr()?].kind { binder } else { None }
}

/// The function and the arguments of `f a b`, `a + b` or `(a +)`.
pub fn as_call(tree: &Tree, expr: ExprId) -> Option<(ExprId, &[ExprId])> {
    match &tree.exprs[expr].kind {
        Expr::Apply(function, _) if matches!(tree.exprs[*function].kind, Expr::Anything) => None,
        Expr::Apply(function, arguments) => Some((*function, arguments)),
        Expr::Binary(operator, operands) => Some((*operator, operands)),
        Expr::LeftSection(operator, left) => Some((*operator, std::slice::from_ref(left))),
        _ => None,
    }
}
