//! Constructors with the wrong number of fields: a slip in the pattern, in its brackets, or in the declaration.

use rustc_hash::FxHashMap;

use crate::blame::search::recheck::Input;
use crate::diagnostic::words::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How many uses must agree with one another before they outvote the declaration.
const QUORUM: usize = 3;

/// The report for a pattern whose constructor has `declared` fields.
pub fn report(input: &mut Input, pattern: PatternId, declared: usize) -> Diagnostic {
    let (name, given) =
        use_at(input.tree, Part::Pattern(pattern)).expect("only a constructor has fields");
    let message = format!(
        "{} has {}, but this pattern gives it {given}",
        quote(name),
        count(declared, "field")
    );
    let report = Diagnostic::new(
        Code::Arity,
        &input.tree.source,
        input.tree.patterns[pattern].span,
        message,
    );
    let may_lack_brackets = given == 0 && input.budget.afford(input.tree.bindings.len());
    match may_lack_brackets.then(|| with_next_parameters(input.tree, pattern, declared)).flatten() {
        Some(whole) => report.advise(format!(
            "a constructor with its fields is one parameter, and needs brackets: `({whole})`"
        )),
        None if declared == 0 => report,
        None => report.advise(format!(
            "write one pattern for each field, as in `({name}{})`",
            " _".repeat(declared)
        )),
    }
}

/// The text of a parameter and the `more` that follow it.
fn with_next_parameters(tree: &Tree, pattern: PatternId, more: usize) -> Option<&str> {
    let span = tree.patterns[pattern].span;
    let around = tree.bindings.iter().filter(|(_, binding)| binding.span().contains(span));
    let last = around.flat_map(|(_, binding)| &binding.clauses).find_map(|clause| {
        clause
            .patterns
            .get(clause.patterns.iter().position(|&parameter| parameter == pattern)? + more)
    })?;
    Some(tree.source.slice(Span { end: tree.patterns[*last].outer.end, ..span }))
}

/// If the failed group uses a constructor in a way that all its uses agree on, but its declaration does not:
/// the report on the declaration. The constructor then counts as broken.
pub fn outvoted_declaration(input: &mut Input) -> Option<Diagnostic> {
    let tree = &*input.tree;
    let failed = uses_in(tree, &input.groups[input.failed].members);
    let odd = failed.iter().filter(|(name, _)| !input.scope.is_broken(tree, name)).filter_map(
        |(&name, uses)| {
            let (fields, given) = (
                input.env.constructors[*input.scope.constructors.get(name)?].fields.len(),
                uses[0].1,
            );
            // One field in place of several is more likely a tuple, and none a want of brackets.
            (given != fields && given >= fields.min(2)).then_some((name, fields))
        },
    );
    let (name, fields) = odd.min()?;
    if !input.budget.afford((tree.exprs.len() + tree.patterns.len() + tree.types.len()) / 4) {
        return None;
    }
    let (name, _) = tree
        .data
        .iter()
        .flat_map(|data| &data.constructors)
        .find(|(declared, _)| declared.kind == *name)?;
    let uses = uses_in(tree, &tree.top).remove(&name.kind)?;
    let is_matched = uses.iter().any(|(part, _)| part.as_expr().is_none());
    if uses.len() < QUORUM || !is_matched || uses.iter().any(|(_, given)| *given != uses[0].1) {
        return None;
    }
    let (first, given) = uses[0];
    let message = format!(
        "{} is declared with {}, but every use gives it {given}",
        quote(&name.kind),
        count(fields, "field")
    );
    let report = Diagnostic::new(Code::Arity, &tree.source, name.span, message)
        .here("declared here")
        .label(
            tree.span(first),
            format!("one of {} uses with {}", uses.len(), count(given, "field")),
        )
        .advise("after the constructor's name, write one type for each field");
    let name = name.kind.clone();
    input.tree.broken.insert(name);
    Some(report)
}

/// For each constructor, where some bindings use it and with how many fields.
fn uses_in<'a>(tree: &'a Tree, bindings: &[BindingId]) -> FxHashMap<&'a Name, Vec<(Part, usize)>> {
    let mut uses: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for part in
        tree.descendants(bindings.iter().flat_map(|&binding| tree.bindings[binding].parts()))
    {
        if let Some((name, given)) = use_at(tree, part) {
            uses.entry(name).or_default().push((part, given));
        }
    }
    uses
}

/// The constructor that a part matches or applies, and how many fields it gives it.
fn use_at(tree: &Tree, part: Part) -> Option<(&Name, usize)> {
    match part {
        Part::Pattern(pattern)
            if let Pattern::Constructor(name, fields) = &tree.patterns[pattern].kind =>
        {
            Some((name, fields.len()))
        }
        Part::Expr(expr) if let Expr::Apply(function, arguments) = &tree.exprs[expr].kind => {
            Some((
                tree.name_of(*function).filter(|name| name.starts_with(char::is_uppercase))?,
                arguments.len(),
            ))
        }
        _ => None,
    }
}
