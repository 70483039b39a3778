//! What a question in a lecture's notation was taken for.

use super::type_names::Found;
use super::{Pairs, Question};
use crate::syntax::print::Printer;
use crate::syntax::tree::*;

/// The question in MinHS, and then what its names were taken for.
pub fn describe(question: &Question, found: &Found, assumed: &[BinderId]) -> String {
    let tree = &question.tree;
    let pairs = |pairs: &Pairs, sign| {
        let pair = |&(left, right): &_| {
            format!("{} {sign} {}", tree.type_text(left), tree.type_text(right))
        };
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
    let term = tree
        .top
        .iter()
        .map(|&binding| Printer::on_one_line(tree, &(), usize::MAX).definition(binding));
    let is_claim = question.type_.is_some() && !tree.top.is_empty();

    let mut words = vec![context.clone()];
    words.extend((is_claim || !context.is_empty()).then(|| "|-".into()));
    words.extend([term.collect::<Vec<_>>().join("; "), pairs(&question.equations, "~")]);
    words.extend(
        question
            .substitutions
            .iter()
            .map(|substitution| format!("[{}]", pairs(substitution, ":="))),
    );
    words.extend(is_claim.then(|| "::".into()));
    words.extend(question.type_.map(|type_| tree.type_text(type_)));

    let mut notes: Vec<String> = match &found.variables[..] {
        [] => vec![],
        [only] => vec![format!("{only} is a type variable")],
        all => vec![format!("{} are type variables", all.join(", "))],
    };
    notes.extend(found.synonyms.iter().map(|(ours, theirs)| format!("{theirs} is {ours}")));
    notes.extend(
        assumed
            .iter()
            .map(|&binder| format!("{} is assumed", standalone(&tree.binders[binder].name))),
    );
    notes.extend(
        (question.substitutions.len() > 1)
            .then(|| "the substitution on the left acts first".into()),
    );
    notes.extend(found.unsure_slash.iter().map(|[left, right]| {
        format!(
            "{left}/{right} is taken to replace {left}: to replace {right}, write {right} := {left}"
        )
    }));
    words.retain(|word| !word.is_empty());
    words.join(" ")
        + &if notes.is_empty() { String::new() } else { format!("\n({})", notes.join("; ")) }
}
