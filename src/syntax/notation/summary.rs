//! What a question in a lecture's notation was taken for.

use super::question::{Notation, Pairs, Question};
use crate::syntax::print::Printer;
use crate::syntax::tree::*;

/// The question in MinHS, and then some notes on it in brackets.
pub fn describe(question: &Question, mut notes: Vec<String>) -> String {
    let tree = &question.tree;
    let pairs = |pairs: &Pairs, sign: &str| {
        let pair = |&(left, right): &_| [left, right].map(|side| tree.type_text(side)).join(sign);
        pairs.iter().map(pair).collect::<Vec<_>>().join(", ")
    };
    let name = |&binder: &BinderId| standalone(&tree.binders[binder].name);
    let entry = |binder: &BinderId| {
        Some(format!("{} :: {}", name(binder), tree.type_text(tree.binders[*binder].signature?)))
    };
    let definition = |&binding: &_| Printer::on_one_line(tree, &(), usize::MAX).definition(binding);
    let is_claim = question.type_.is_some() && !tree.top.is_empty();

    let mut parts = vec![tree.assumptions.iter().filter_map(entry).collect::<Vec<_>>().join(", ")];
    parts.extend((is_claim || !tree.assumptions.is_empty()).then(|| "|-".into()));
    parts.push(tree.top.iter().map(definition).collect::<Vec<_>>().join("; "));
    parts.push(pairs(&question.equations, " ~ "));
    parts.extend(question.substitutions.iter().map(|it| format!("[{}]", pairs(it, " := "))));
    parts.extend(is_claim.then(|| "::".into()));
    parts.extend(question.type_.map(|type_| tree.type_text(type_)));
    parts.retain(|part| !part.is_empty());

    if matches!(question.notation, Notation::Sml | Notation::Ocaml | Notation::Scala) {
        notes.insert(0, question.notation.title().into());
    }
    notes.extend(question.library.iter().map(|binder| format!("{} is assumed", name(binder))));
    if question.substitutions.len() > 1 {
        notes.push("the substitution on the left acts first".into());
    }
    let text = parts.join(" ");
    if notes.is_empty() { text } else { format!("{text}\n({})", notes.join("; ")) }
}
