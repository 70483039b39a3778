//! The changes that are worth trying at a pattern, or at the parameters of a function.

use super::change::{Change, Kind};
use super::draft::Draft;
use crate::blame::search::cuts::{as_call, binder_of};
use crate::blame::search::kinds::Sort;
use crate::blame::search::recheck::Rechecker;
use crate::blame::search::roles::Role;
use crate::blame::search::suspects::Suspect;
use crate::blame::trial::Replacement;
use crate::diagnostic::Edit;
use crate::source::Span;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The parameters of a function with more clauses than this are not rearranged.
const MOST_CLAUSES: usize = 8;
/// How many of the program's types are tried as the wrapping of a variable.
const MOST_WRAPPERS: usize = 8;

/// The changes to try for a suspect, each as text and as a tree.
pub fn drafts(checker: &mut Rechecker, suspect: &Suspect) -> Vec<(Draft, Replacement)> {
    let expr = match suspect.part {
        Part::Pattern(pattern) => return of_pattern(checker, pattern),
        Part::Expr(expr) => expr,
    };
    let tree = checker.tree();
    match tree.exprs[expr].kind {
        Expr::Lambda(ref clause) => of_lambda(checker, expr, clause.clone()),
        Expr::Var(_, Some(binder)) => match tree.binders[binder].binding {
            Some(binding) => of_function(checker, suspect.part, binding),
            None if suspect.conflict.is_some_and(|it| it.has == Sort::Other) => {
                of_wrapped_variable(checker, suspect.part, binder)
            }
            None => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Changes to the parameters of a lambda.
fn of_lambda(checker: &mut Rechecker, lambda: ExprId, clause: Clause) -> Vec<(Draft, Replacement)> {
    let part = Part::Expr(lambda);
    let draft = |Rearranged { kind, mut clauses, edits }| {
        let draft = Draft::new(vec![Change::plain(kind, part)], part, edits, vec![part]);
        (draft, Replacement::Expr(lambda, Expr::Lambda(clauses.remove(0))))
    };
    rearrangements(checker.program.tree, &[clause]).into_iter().map(draft).collect()
}

/// Changes to the parameters of the function that a suspect names.
fn of_function(
    checker: &mut Rechecker,
    suspect: Part,
    binding: BindingId,
) -> Vec<(Draft, Replacement)> {
    let tree = checker.tree();
    let clauses = tree.bindings[binding].clauses.clone();
    let body = Part::Expr(clauses[0].body);
    let Some(&last) = clauses[0].patterns.last() else { return Vec::new() };
    if !checker.parents.knows(body) || clauses.len() > MOST_CLAUSES {
        return Vec::new();
    }
    let head = clauses[0].span.to(tree.patterns[last].outer);
    let old = binder_of(tree, suspect).map(|it| tree.binders[it].name.clone()).unwrap_or_default();
    let is_call = |part: &Part| part.as_expr().is_some_and(|it| as_call(tree, it).is_some());
    let faults: Vec<Part> =
        [suspect].into_iter().chain(checker.parents.of(suspect).filter(is_call)).collect();
    let draft = |Rearranged { kind, clauses, edits }| {
        let change = Change { old: old.clone(), ..Change::plain(kind, suspect) };
        let draft = Draft::new(vec![change], body, edits, faults.clone());
        (Draft { shown: Some(head), ..draft }, Replacement::Clauses(binding, clauses))
    };
    rearrangements(checker.program.tree, &clauses).into_iter().map(draft).collect()
}

/// `size s = length s` to `size (Stack s) = length s`, for each type that only wraps another.
fn of_wrapped_variable(
    checker: &mut Rechecker,
    suspect: Part,
    binder: BinderId,
) -> Vec<(Draft, Replacement)> {
    let tree = checker.tree();
    let binds_it = |it| matches!(tree.patterns[it].kind, Pattern::Var(own) if own == binder);
    let place = checker.parts().find_map(|part| match part {
        Part::Pattern(pattern) if binds_it(pattern) => Some(pattern),
        _ => None,
    });
    let Some(place) = place else { return Vec::new() };
    let wrappers = tree.data.iter().filter_map(|data| match &data.constructors[..] {
        [(name, fields)] if fields.len() == 1 => Some(name.kind.clone()),
        _ => None,
    });
    let wrappers: Vec<Name> = wrappers.take(MOST_WRAPPERS).collect();

    let variable = tree.patterns[place].clone();
    let name = tree.binders[binder].name.clone();
    let field = checker.program.tree.patterns.add(variable.clone());
    let draft = |wrapper: Name| {
        let edits = vec![Edit::replace(variable.outer, format!("({wrapper} {name})"))];
        let change = Change {
            kind: Kind::MatchField,
            place: suspect,
            old: name.clone(),
            new: wrapper.clone(),
        };
        let draft = Draft::new(vec![change], Part::Pattern(place), edits, vec![suspect]);
        (draft, Replacement::Pattern(place, Pattern::Constructor(wrapper, vec![field])))
    };
    wrappers.into_iter().map(draft).collect()
}

/// The clauses of a function after one change to the parameters of them all.
struct Rearranged {
    kind: Kind,
    clauses: Vec<Clause>,
    edits: Vec<Edit>,
}

fn rearrangements(tree: &mut Tree, clauses: &[Clause]) -> Vec<Rearranged> {
    let arity = clauses[0].patterns.len();
    let mut changes: Vec<_> = (1..arity).map(|index| (Kind::SwapParameters, index)).collect();
    for index in 0..arity {
        changes.extend([(Kind::CurryParameters, index), (Kind::DropParameter, index)]);
    }
    changes.extend((arity > 1).then_some((Kind::TupleParameters, 0)));

    let rearranged = |(kind, index)| {
        let mut all = Rearranged { kind, clauses: Vec::new(), edits: Vec::new() };
        for clause in clauses {
            let old = &clause.patterns;
            let span = tree.patterns[old[0]].outer.to(tree.patterns[old[arity - 1]].outer);
            let (patterns, text) = parameters_after(tree, old, span, kind, index)?;
            all.clauses.push(Clause { patterns, ..clause.clone() });
            all.edits.push(Edit::replace(span, text).trimmed(tree.source.text()));
        }
        Some(all)
    };
    changes.into_iter().filter_map(rearranged).collect()
}

/// The parameters of one clause and their text, after a change to the one at `index`.
fn parameters_after(
    tree: &mut Tree,
    old: &[PatternId],
    span: Span,
    kind: Kind,
    index: usize,
) -> Option<(Vec<PatternId>, String)> {
    let is_unused = tree.binders_in(&[old[index]]).iter().all(|&it| !tree.binders[it].is_used);
    let mut patterns = old.to_vec();
    match (kind, &tree.patterns[old[index]].kind) {
        (Kind::SwapParameters, _) => patterns.swap(index - 1, index),
        (Kind::DropParameter, Pattern::Var(_) | Pattern::Wildcard)
            if old.len() > 1 && is_unused =>
        {
            patterns.remove(index);
        }
        (Kind::CurryParameters, Pattern::Tuple(parts)) if parts.len() > 1 => {
            patterns.splice(index..=index, parts.iter().copied());
        }
        (Kind::TupleParameters, _) => {
            let text = format!("({})", with_commas(tree, old));
            let tuple = tree.patterns.add(Node::new(Pattern::Tuple(patterns), span));
            return Some((vec![tuple], text));
        }
        _ => return None,
    }
    let texts: Vec<String> = patterns.iter().map(|&pattern| as_atom(tree, pattern)).collect();
    Some((patterns, texts.join(" ")))
}

/// The text of a pattern, in brackets if it needs them as a parameter or beside a `:`.
fn as_atom(tree: &Tree, pattern: PatternId) -> String {
    let Node { kind, span, outer } = &tree.patterns[pattern];
    let is_compound = matches!(kind, Pattern::Constructor(_, fields) if !fields.is_empty());
    if is_compound && span == outer {
        format!("({})", tree.source.slice(*span))
    } else {
        tree.source.slice(*outer).into()
    }
}

fn with_commas(tree: &Tree, patterns: &[PatternId]) -> String {
    let texts = patterns.iter().map(|&pattern| tree.source.slice(tree.patterns[pattern].outer));
    texts.collect::<Vec<_>>().join(", ")
}

/// Changes to a pattern. Each of the helpers at the top makes a new pattern and its text.
fn of_pattern(checker: &Rechecker, place: PatternId) -> Vec<(Draft, Replacement)> {
    let tree = checker.tree();
    let part = Part::Pattern(place);
    let kind_of = |pattern: PatternId| &tree.patterns[pattern].kind;
    let only = |pattern: PatternId| (kind_of(pattern).clone(), as_atom(tree, pattern));
    let literal = |literal: Literal| (Pattern::Literal(literal.clone()), literal.to_string());
    let list =
        |parts: &[_]| (Pattern::List(parts.to_vec()), format!("[{}]", with_commas(tree, parts)));
    let tuple =
        |parts: &[_]| (Pattern::Tuple(parts.to_vec()), format!("({})", with_commas(tree, parts)));
    let cons = |parts: &[PatternId]| {
        let text = format!("{} : {}", as_atom(tree, parts[0]), as_atom(tree, parts[1]));
        let stands_alone = matches!(checker.parents.role(part), Role::Alternative(_));
        let text = if stands_alone { text } else { format!("({text})") };
        (Pattern::Constructor(":".into(), parts.to_vec()), text)
    };
    let is_cons =
        |pattern| matches!(kind_of(pattern), Pattern::Constructor(name, _) if name == ":");

    let changes = match kind_of(place) {
        Pattern::List(parts) => match parts[..] {
            [] => vec![(Kind::Replace, literal(Literal::Int(0.into())))],
            [inner] if is_cons(inner) => vec![(Kind::ConsInList, only(inner))],
            [inner] => vec![(Kind::UnwrapList, only(inner))],
            [_, _] => vec![(Kind::ListToTuple, tuple(parts)), (Kind::JoinParts, cons(parts))],
            _ => vec![(Kind::ListToTuple, tuple(parts))],
        },
        Pattern::Tuple(parts) if let [first, second] = parts[..] => {
            let mut changes = vec![
                (Kind::JoinParts, cons(parts)),
                (Kind::TupleToList, list(parts)),
                (Kind::SwapParts, tuple(&[second, first])),
            ];
            for (kept, dropped) in [(first, second), (second, first)] {
                if matches!(kind_of(dropped), Pattern::Wildcard) {
                    changes.push((Kind::DropWildcard, only(kept)));
                }
            }
            changes
        }
        Pattern::Constructor(_, parts) if is_cons(place) => vec![(Kind::ConsToTuple, tuple(parts))],
        Pattern::Literal(Literal::Char(c)) => {
            vec![(Kind::Quotes, literal(Literal::Text(c.to_string().into())))]
        }
        Pattern::Literal(Literal::Text(text)) if let Ok(c) = text.parse() => {
            vec![(Kind::Quotes, literal(Literal::Char(c)))]
        }
        Pattern::Literal(Literal::Int(number)) if *number == 0.into() => {
            vec![(Kind::Replace, list(&[]))]
        }
        _ => Vec::new(),
    };
    let span = tree.patterns[place].outer;
    let draft = |(kind, (pattern, text)): (Kind, (Pattern, String))| {
        let old = tree.source.slice(span).into();
        let change = Change { kind, place: part, old, new: text.as_str().into() };
        let edits = vec![Edit::replace(span, text).trimmed(tree.source.text())];
        (Draft::new(vec![change], part, edits, vec![part]), Replacement::Pattern(place, pattern))
    };
    changes.into_iter().map(draft).collect()
}
