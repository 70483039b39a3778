//! The changes that are worth trying at a pattern, or at the parameters of a function.

use super::Draft;
use super::change::{Change, Kind};
use crate::blame::search::cuts::{Replacement, as_call};
use crate::blame::search::facts::binder_of;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The changes to a suspect that is a pattern or a lambda, or to the parameters of the function that it names.
pub fn drafts(checker: &mut Rechecker, suspect: Part) -> Vec<Draft> {
    let expr = match suspect {
        Part::Pattern(pattern) => return of_pattern(checker, pattern),
        Part::Expr(expr) => expr,
    };
    if let Expr::Lambda(clause) = checker.tree().exprs[expr].kind.clone() {
        let draft = |(kind, mut clauses, edits): Rewritten| {
            let replacement = Replacement::Expr(expr, Expr::Lambda(clauses.remove(0)));
            Draft::plain(Change::plain(kind), replacement, suspect, edits, vec![suspect])
        };
        return of_parameters(checker.input.tree, &[clause]).into_iter().map(draft).collect();
    }
    let tree = checker.tree();
    let Some(binder) = binder_of(tree, suspect).map(|binder| &tree.binders[binder]) else {
        return Vec::new();
    };
    let Some(binding) = binder.binding else { return Vec::new() };
    let (old, clauses) = (binder.name.clone(), tree.bindings[binding].clauses.clone());
    let body = Part::Expr(clauses[0].body);
    if !checker.parents.knows(body) || clauses.len() > 8 {
        return Vec::new();
    }
    let call = checker
        .parents
        .of(suspect)
        .filter(|it| it.as_expr().is_some_and(|it| as_call(tree, it).is_some()));
    let faults: Vec<Part> = [suspect].into_iter().chain(call).collect();
    let draft = |(kind, clauses, edits): Rewritten| {
        let change = Change { old: old.clone(), ..Change::plain(kind) };
        Draft::plain(change, Replacement::Clauses(binding, clauses), body, edits, faults.clone())
    };
    of_parameters(checker.input.tree, &clauses).into_iter().map(draft).collect()
}

type Rewritten = (Kind, Vec<Clause>, Vec<Edit>);

/// The text of a pattern as a parameter or a part of a `:`.
fn as_atom(tree: &Tree, pattern: PatternId) -> String {
    let Node { kind, span, outer } = &tree.patterns[pattern];
    let is_compound = matches!(kind, Pattern::Constructor(_, fields) if !fields.is_empty());
    if is_compound && span == outer {
        format!("({})", tree.source.slice(*span))
    } else {
        tree.source.slice(*outer).into()
    }
}

fn listed(tree: &Tree, patterns: &[PatternId]) -> String {
    patterns
        .iter()
        .map(|&it| tree.source.slice(tree.patterns[it].outer))
        .collect::<Vec<_>>()
        .join(", ")
}

fn is_unused(tree: &Tree, pattern: PatternId) -> bool {
    tree.binders_in(&[pattern]).iter().all(|&binder| !tree.binders[binder].is_used)
}

/// The same change to the parameters of every clause.
fn of_parameters(tree: &mut Tree, clauses: &[Clause]) -> Vec<Rewritten> {
    let arity = clauses[0].patterns.len();
    let swaps = (1..arity).map(|index| (Kind::SwapParameters, index));
    let others =
        (0..arity).flat_map(|index| [(Kind::CurryParameters, index), (Kind::DropParameter, index)]);
    let rewritten = |(kind, index)| {
        let each = clauses.iter().map(|clause| {
            let old = &clause.patterns;
            let span = tree.patterns[old[0]].outer.to(tree.patterns[old[arity - 1]].outer);
            let (patterns, text) = rearranged(tree, old, span, kind, index)?;
            Some((
                Clause { patterns, ..clause.clone() },
                Edit::replace(span, text).trimmed(tree.source.text()),
            ))
        });
        let (clauses, edits) = each.collect::<Option<_>>()?;
        Some((kind, clauses, edits))
    };
    swaps
        .chain(others)
        .chain((arity > 1).then_some((Kind::TupleParameters, 0)))
        .filter_map(rewritten)
        .collect()
}

fn rearranged(
    tree: &mut Tree,
    old: &[PatternId],
    span: Span,
    kind: Kind,
    index: usize,
) -> Option<(Vec<PatternId>, String)> {
    let mut patterns = old.to_vec();
    match (kind, &tree.patterns[old[index]].kind) {
        (Kind::SwapParameters, _) => patterns.swap(index - 1, index),
        (Kind::DropParameter, _) if old.len() > 1 && is_unused(tree, old[index]) => {
            _ = patterns.remove(index)
        }
        (Kind::CurryParameters, Pattern::Tuple(parts)) if parts.len() > 1 => {
            patterns.splice(index..=index, parts.iter().copied());
        }
        (Kind::TupleParameters, _) => {
            let text = format!("({})", listed(tree, old));
            return Some((
                vec![tree.patterns.add(Node::new(Pattern::Tuple(patterns), span))],
                text,
            ));
        }
        _ => return None,
    }
    let text = patterns.iter().map(|&pattern| as_atom(tree, pattern)).collect::<Vec<_>>().join(" ");
    Some((patterns, text))
}

fn of_pattern(checker: &Rechecker, place: PatternId) -> Vec<Draft> {
    let (tree, part) = (checker.tree(), Part::Pattern(place));
    let stands_alone = matches!(checker.parents.role(part), Role::Alternative(_));
    let bracketed = |text: String| if stands_alone { text } else { format!("({text})") };
    let inner = |pattern: PatternId| (tree.patterns[pattern].kind.clone(), as_atom(tree, pattern));
    let tuple = |parts: &[PatternId]| {
        (Pattern::Tuple(parts.to_vec()), format!("({})", listed(tree, parts)))
    };
    let cons = |parts: &[PatternId]| {
        let text = format!("{} : {}", as_atom(tree, parts[0]), as_atom(tree, parts[1]));
        (Pattern::Constructor(":".into(), parts.to_vec()), bracketed(text))
    };
    let literal = |literal: Literal| (Pattern::Literal(literal.clone()), literal.to_string());
    let changes = match &tree.patterns[place].kind {
        Pattern::List(parts) => match parts[..] {
            [] => vec![(Kind::Replace, literal(Literal::Int(0.into())))],
            [only] if matches!(&tree.patterns[only].kind, Pattern::Constructor(name, _) if name == ":") =>
            {
                vec![(Kind::ConsInList, inner(only))]
            }
            [only] => vec![(Kind::UnwrapList, inner(only))],
            [_, _] => vec![(Kind::ListToTuple, tuple(parts)), (Kind::JoinParts, cons(parts))],
            _ => vec![(Kind::ListToTuple, tuple(parts))],
        },
        Pattern::Tuple(parts) if let [first, second] = parts[..] => {
            let list = (Pattern::List(parts.clone()), format!("[{}]", listed(tree, parts)));
            let halves = [(first, second), (second, first)]
                .into_iter()
                .filter(|&(_, other)| matches!(tree.patterns[other].kind, Pattern::Wildcard));
            [
                (Kind::JoinParts, cons(parts)),
                (Kind::TupleToList, list),
                (Kind::SwapParts, tuple(&[second, first])),
            ]
            .into_iter()
            .chain(halves.map(|(kept, _)| (Kind::DropPart, inner(kept))))
            .collect()
        }
        Pattern::Constructor(name, parts) if name == ":" => {
            vec![
                (Kind::ConsToTuple, tuple(parts)),
                (Kind::SwapOperands, cons(&[parts[1], parts[0]])),
            ]
        }
        Pattern::Literal(Literal::Char(c)) => {
            vec![(Kind::Quotes, literal(Literal::Text(c.to_string().into())))]
        }
        Pattern::Literal(Literal::Text(text)) if let Ok(c) = text.parse() => {
            vec![(Kind::Quotes, literal(Literal::Char(c)))]
        }
        Pattern::Literal(Literal::Int(_)) => {
            vec![(Kind::Replace, (Pattern::List(Vec::new()), "[]".into()))]
        }
        _ => Vec::new(),
    };
    let span = tree.patterns[place].outer;
    let draft = |(kind, (pattern, text)): (Kind, (Pattern, String))| {
        let change =
            Change { kind, old: tree.source.slice(span).into(), new: text.as_str().into() };
        let edits = vec![Edit::replace(span, text).trimmed(tree.source.text())];
        Draft::plain(change, Replacement::Pattern(place, pattern), part, edits, vec![part])
    };
    changes.into_iter().map(draft).collect()
}
