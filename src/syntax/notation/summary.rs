//! What a question in a lecture's notation was taken for, and what it takes for granted.

use super::type_names::Found;
use super::{Names, Pairs, Question};
use crate::syntax::print::Printer;
use crate::syntax::tree::*;

/// Functions that lectures use without defining them, each from its parameter's type to its result's.
const FUNCTIONS: [(&str, [&str; 2]); 4] =
    [("sqrt", ["Int", "Int"]), ("iszero", ["Int", "Bool"]), ("isZero", ["Int", "Bool"]), ("zero?", ["Int", "Bool"])];

/// Assumes each such function that a term mentions and nothing defines. Returns the assumptions.
pub fn assume_textbook_functions(tree: &mut Tree, names: &dyn Names) -> Vec<BinderId> {
    let before = tree.assumptions.len();
    for (name, sides) in FUNCTIONS {
        let is_defined = names.has_value(name) || tree.binders.iter().any(|(_, binder)| binder.name == name);
        let mention = tree.exprs.iter().find(|&(expr, _)| tree.name_of(expr).is_some_and(|it| it == name));
        if let Some(span) = mention.map(|(_, node)| node.span).filter(|_| !is_defined) {
            let sides = sides.map(|side| tree.types.add(Node::new(TypeExpr::Apply(side.into(), vec![]), span)));
            let signature = tree.types.add(Node::new(TypeExpr::Apply("->".into(), sides.into()), span));
            tree.assume(Node::new(name.into(), span), signature);
        }
    }
    tree.assumptions[before..].to_vec()
}

/// The question in MinHS, and then what its names were taken for.
pub fn describe(question: &Question, found: &Found, assumed: &[BinderId]) -> String {
    let tree = &question.tree;
    let pairs = |pairs: &Pairs, sign| {
        let pair = |&(left, right): &_| format!("{} {sign} {}", tree.type_text(left), tree.type_text(right));
        pairs.iter().map(pair).collect::<Vec<_>>().join(", ")
    };
    let entry = |&binder: &BinderId| {
        Some(format!(
            "{} :: {}",
            standalone(&tree.binders[binder].name),
            tree.type_text(tree.binders[binder].signature?)
        ))
    };
    let context = tree.assumptions.iter().filter_map(entry).collect::<Vec<_>>().join(", ");
    let term = tree.top.iter().map(|&binding| Printer::on_one_line(tree, &(), usize::MAX).definition(binding));
    let is_claim = question.type_.is_some() && !tree.top.is_empty();

    let mut words = vec![context.clone()];
    words.extend((is_claim || !context.is_empty()).then(|| "|-".into()));
    words.extend([term.collect::<Vec<_>>().join("; "), pairs(&question.equations, "~")]);
    words.extend(question.substitutions.iter().map(|substitution| format!("[{}]", pairs(substitution, ":="))));
    words.extend(is_claim.then(|| "::".into()));
    words.extend(question.type_.map(|type_| tree.type_text(type_)));

    let mut notes: Vec<String> = match &found.variables[..] {
        [] => vec![],
        [only] => vec![format!("{only} is a type variable")],
        all => vec![format!("{} are type variables", all.join(", "))],
    };
    notes.extend(found.synonyms.iter().map(|(ours, theirs)| format!("{theirs} is {ours}")));
    notes.extend(assumed.iter().map(|&binder| format!("{} is assumed", tree.binders[binder].name)));
    notes.extend((question.substitutions.len() > 1).then(|| "the substitution on the left acts first".into()));
    words.retain(|word| !word.is_empty());
    words.join(" ") + &if notes.is_empty() { String::new() } else { format!("\n({})", notes.join("; ")) }
}
