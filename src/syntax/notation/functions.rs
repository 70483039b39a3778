//! The functions that lectures use without defining them.

use super::{Form, Request};
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The type of such a function.
enum Written {
    Base(&'static str),
    Variable,
    Arrow(&'static Written, &'static Written),
    Forall(&'static Written),
}
use Written::*;

const TEST: Written = Arrow(&Base("Int"), &Base("Bool"));
const JOIN: Written = Arrow(&Base("String"), &Arrow(&Base("String"), &Base("String")));

/// Those that are assumed if nothing defines them.
const FUNCTIONS: [(&str, Written); 5] = [
    ("sqrt", Arrow(&Base("Int"), &Base("Int"))),
    ("fix", Forall(&Arrow(&Arrow(&Variable, &Variable), &Variable))),
    ("iszero", TEST),
    ("isZero", TEST),
    ("zero?", TEST),
];

/// Other names for functions of the prelude.
const SYNONYMS: [(&str, &str); 3] = [("hd", "head"), ("tl", "tail"), ("isZero", "iszero")];

/// Whether a name that nothing defines shows that a term is a lecture's. Haskell has `sqrt` too.
pub fn is_known(name: &str) -> bool {
    name != "sqrt"
        && (FUNCTIONS.iter().any(|it| it.0 == name) || SYNONYMS.iter().any(|it| it.0 == name))
}

/// Gives a meaning to each that a term mentions. Returns those that had to be assumed.
pub fn provide(
    tree: &mut Tree,
    Request { names, form, .. }: Request,
    is_ml: bool,
) -> Vec<BinderId> {
    let before = tree.assumptions.len();
    for (theirs, ours) in SYNONYMS
        .into_iter()
        .filter(|(theirs, ours)| !names.has_value(theirs) && names.has_value(ours))
    {
        rename(tree, theirs, ours);
    }
    for (name, type_) in FUNCTIONS.iter().filter(|(name, _)| !names.has_value(name)) {
        assume(tree, name, type_);
    }
    // ML's `^` joins strings. What is to be evaluated needs a value for it, and anything else its exact type.
    match form {
        _ if !is_ml || raises_a_number(tree) => {}
        Form::Expression => rename(tree, "^", "++"),
        _ => assume(tree, "^", &JOIN),
    }
    tree.assumptions[before..].to_vec()
}

fn raises_a_number(tree: &Tree) -> bool {
    let is_number =
        |operand: &ExprId| matches!(tree.exprs[*operand].kind, Expr::Literal(Literal::Int(_)));
    tree.exprs.iter().any(|(_, node)| match &node.kind {
        Expr::Binary(sign, operands) => {
            tree.name_of(*sign).is_some_and(|it| it == "^") && operands.iter().any(is_number)
        }
        _ => false,
    })
}

/// The mentions of a name, unless the term binds it.
fn mentions(tree: &Tree, name: &str) -> Vec<ExprId> {
    let is_free = tree.binders.iter().all(|(_, binder)| binder.name != name);
    tree.exprs
        .iter()
        .map(|(expr, _)| expr)
        .filter(|&it| is_free && tree.name_of(it).is_some_and(|it| it == name))
        .collect()
}

fn rename(tree: &mut Tree, theirs: &str, ours: &str) {
    if tree.binders.iter().all(|(_, binder)| binder.name != ours) {
        for mention in mentions(tree, theirs) {
            tree.exprs[mention].kind = Expr::Var(ours.into(), None);
        }
    }
}

fn assume(tree: &mut Tree, name: &str, type_: &Written) {
    if let Some(&first) = mentions(tree, name).first() {
        let span = tree.exprs[first].span;
        let signature = add_type(tree, type_, span);
        tree.assume(Node::new(name.into(), span), signature);
    }
}

fn add_type(tree: &mut Tree, type_: &Written, span: Span) -> TypeExprId {
    let kind = match type_ {
        Base(name) => TypeExpr::Apply((*name).into(), vec![]),
        Variable => TypeExpr::Var("a".into()),
        Arrow(from, to) => {
            TypeExpr::Apply("->".into(), vec![add_type(tree, from, span), add_type(tree, to, span)])
        }
        Forall(body) => TypeExpr::Forall(vec!["a".into()], add_type(tree, body, span)),
    };
    tree.types.add(Node::new(kind, span))
}
