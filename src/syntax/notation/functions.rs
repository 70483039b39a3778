//! The functions that lectures use without defining them.

use std::str::Split;

use super::Names;
use crate::source::Span;
use crate::syntax::tree::*;

/// Those that the prelude lacks, with their types in prefix form.
const FUNCTIONS: [(&str, &str); 2] = [("sqrt", "-> Int Int"), ("fix", "forall -> -> a a a")];
/// In ML it joins strings.
const CARET: (&str, &str) = ("^", "-> String -> String String");

/// Other names for functions of the prelude.
const SYNONYMS: [(&str, &str); 3] = [("hd", "head"), ("tl", "tail"), ("isZero", "iszero")];

/// Whether lectures use a function of this name that MinHS does not have.
pub fn is_known(name: &str) -> bool {
    name == "fix" || SYNONYMS.iter().any(|(theirs, _)| *theirs == name)
}

/// Gives the prelude's functions their own names, where the term binds neither that nor the other.
pub fn rename_synonyms(tree: &mut Tree, names: &dyn Names) {
    for (theirs, ours) in SYNONYMS {
        if !names.has_value(theirs) && tree.binders.iter().all(|(_, it)| it.name != theirs && it.name != ours) {
            let is_mention = |expr: &ExprId| tree.name_of(*expr).is_some_and(|name| name == theirs);
            for mention in tree.exprs.iter().map(|(expr, _)| expr).filter(is_mention).collect::<Vec<_>>() {
                tree.exprs[mention].kind = Expr::Var(ours.into(), None);
            }
        }
    }
}

/// Assumes each of `FUNCTIONS` that a term mentions and nothing defines. Returns the assumptions.
pub fn assume(tree: &mut Tree, names: &dyn Names, is_ml: bool) -> Vec<BinderId> {
    let before = tree.assumptions.len();
    let undefined = FUNCTIONS.into_iter().filter(|(name, _)| !names.has_value(name));
    for (name, type_) in undefined.chain(is_ml.then_some(CARET)) {
        let is_bound = tree.binders.iter().any(|(_, binder)| binder.name == name);
        let mention = tree.exprs.iter().find(|&(expr, _)| tree.name_of(expr).is_some_and(|it| it == name));
        if let Some(span) = mention.map(|(_, node)| node.span).filter(|_| !is_bound) {
            let signature = add_type(tree, &mut type_.split(' '), span);
            tree.assume(Node::new(name.into(), span), signature);
        }
    }
    tree.assumptions[before..].to_vec()
}

fn add_type(tree: &mut Tree, words: &mut Split<char>, span: Span) -> TypeExprId {
    let kind = match words.next().unwrap_or_default() {
        "forall" => TypeExpr::Forall(vec!["a".into()], add_type(tree, words, span)),
        "->" => TypeExpr::Apply("->".into(), vec![add_type(tree, words, span), add_type(tree, words, span)]),
        "a" => TypeExpr::Var("a".into()),
        name => TypeExpr::Apply(name.into(), vec![]),
    };
    tree.types.add(Node::new(kind, span))
}
