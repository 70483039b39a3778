//! Cuts: ways to take a part out of the program, or some of what it demands.
//! `_ e` has any type, whatever `e` is, so no cut needs help from the checker.

use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How much of a part to take away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// All of it.
    Whole,
    /// Only its type: what is inside is still checked.
    Result,
    /// Its own rule: its children are still checked, but not against one another.
    Rule,
}

/// What to put in the place of a part.
#[derive(Clone)]
pub enum Replacement {
    /// For an expression.
    Expr(ExprId, Expr),
    /// For a pattern.
    Pattern(PatternId, Pattern),
    /// For the clauses of a binding.
    Clauses(BindingId, Vec<Clause>),
    /// For several parts that lie apart.
    Several(Vec<Replacement>),
}

impl Replacement {
    /// Changes places with what the tree has. Doing it twice changes nothing.
    pub fn swap(&mut self, tree: &mut Tree) {
        match self {
            Replacement::Expr(place, kind) => std::mem::swap(&mut tree.exprs[*place].kind, kind),
            Replacement::Pattern(place, kind) => {
                std::mem::swap(&mut tree.patterns[*place].kind, kind)
            }
            Replacement::Clauses(binding, clauses) => {
                std::mem::swap(&mut tree.bindings[*binding].clauses, clauses)
            }
            Replacement::Several(all) => {
                all.iter_mut().for_each(|replacement| replacement.swap(tree))
            }
        }
    }
}

/// What makes a cut, and the copy of the part that `Cut::Result` keeps inside it.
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
    kept.extend(
        variables
            .into_iter()
            .map(|binder| tree.patterns.add(Node::new(Pattern::Var(binder), span))),
    );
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

/// The function and arguments of a call, or of an operator with its left operand and perhaps its right.
pub fn as_call(tree: &Tree, expr: ExprId) -> Option<(ExprId, &[ExprId])> {
    match &tree.exprs[expr].kind {
        Expr::Apply(function, _) if matches!(tree.exprs[*function].kind, Expr::Anything) => None,
        Expr::Apply(function, arguments) => Some((*function, arguments)),
        Expr::Binary(operator, operands) => Some((*operator, operands)),
        Expr::LeftSection(operator, left) => Some((*operator, std::slice::from_ref(left))),
        _ => None,
    }
}
