//! The problems that need no search, because the mistake is just where inference noticed it.

use rustc_hash::FxHashMap;

use super::{double_colon, fields, holes, misread, names};
use crate::blame::trial::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::{BindingId, Tree};
use crate::syntax::walk::Part;
use crate::types::infer::{Failure, Problem, Reason};

/// How many unbound names are looked at for signs that the code round them was misread.
const MOST_NAMES: usize = 20;

/// Reports those of a group's problems that are not clashes of types, and returns the clashes.
/// A problem that only follows from another is left out.
pub fn reports(
    program: &mut Program,
    group: usize,
    mut problems: Vec<Problem>,
) -> (Vec<Diagnostic>, Vec<Failure>) {
    let is_broken =
        |place| program.scope.is_broken(program.tree, names::name_at(program.tree, place));
    problems.retain(|problem| match *problem {
        Problem::Unbound(place) => !is_broken(place),
        Problem::Fields(pattern, _) => !is_broken(Part::Pattern(pattern)),
        _ => true,
    });
    if let Some(report) = sole_cause(program, group, &problems) {
        return (vec![report], Vec::new());
    }

    // The clauses that are left of a broken definition need not fit one another. Nor need the
    // parameters fit a signature that has a type with the wrong number of arguments.
    let is_partial = is_partly_unread(program.tree, &program.groups[group].members);
    let is_misdeclared =
        problems.iter().any(|it| matches!(it, Problem::Plain(error) if error.code == Code::Arity));
    // `(x :: xs)` matches the whole list, so the clashes in its definition say nothing new.
    let tree = &*program.tree;
    let definition_with_double_colon = |place| {
        let report = names::not_in_scope(tree, place);
        double_colon::in_pattern(tree, names::name_at(tree, place), &report)?;
        Some(tree.top_level_at(report.span)?.span())
    };
    let misread: Vec<Span> = unbound(&problems).filter_map(definition_with_double_colon).collect();
    let is_misread = |place| misread.iter().any(|it| it.contains(tree.span(place)));
    problems.retain(|problem| match problem {
        Problem::Failure(_) | Problem::Fields(..) if is_partial => false,
        Problem::Failure(failure) if is_misread(failure.equation.place) => false,
        Problem::Failure(failure) if is_misdeclared => {
            !matches!(failure.equation.reason, Reason::Shape(_))
        }
        _ => true,
    });
    each_problem(program, group, problems)
}

/// Whether some clause of these bindings has a syntax error.
pub fn is_partly_unread(tree: &Tree, bindings: &[BindingId]) -> bool {
    let mut binders = bindings.iter().flat_map(|&binding| tree.bindings[binding].binders());
    !tree.broken.is_empty()
        && binders.any(|&binder| tree.broken.contains(&tree.binders[binder].name))
}

/// The places of the first few names that are not in scope.
fn unbound(problems: &[Problem]) -> impl Iterator<Item = Part> {
    let places = problems.iter().filter_map(|problem| match problem {
        Problem::Unbound(place) => Some(*place),
        _ => None,
    });
    places.take(MOST_NAMES)
}

/// The report on a mistake that all the problems of a group would follow from, if there is one.
fn sole_cause(program: &mut Program, group: usize, problems: &[Problem]) -> Option<Diagnostic> {
    let misreadings = unbound(problems).filter_map(|it| misread::at_unbound(program, it));
    if let Some(misreading) = misreadings.min_by_key(|it| it.report.span) {
        program.tree.broken.extend(misreading.meant_to_define);
        return Some(misreading.report);
    }
    let tree = &*program.tree;
    let members = &program.groups[group].members;
    let indented =
        members.iter().find_map(|&it| misread::under_signature(tree, &tree.bindings[it]));
    indented.or_else(|| fields::outvoted_declaration(program, members))
}

fn each_problem(
    program: &mut Program,
    group: usize,
    problems: Vec<Problem>,
) -> (Vec<Diagnostic>, Vec<Failure>) {
    let mut reports: Vec<Diagnostic> = Vec::new();
    let mut failures = Vec::new();
    // All the uses of one unknown name share a report. This has its index.
    let mut unknown: FxHashMap<&str, usize> = FxHashMap::default();
    let source = program.tree.source.clone();
    for problem in problems {
        match problem {
            Problem::Failure(failure) => failures.push(failure),
            Problem::Fields(pattern, count) => {
                reports.push(fields::report(program, pattern, count))
            }
            Problem::Hole(hole, needed) => {
                reports.push(holes::report(program, group, hole, needed))
            }
            Problem::Plain(report) if report.code != Code::Unbound => reports.push(report),
            Problem::Plain(report) => {
                let first = *unknown.entry(source.slice(report.span)).or_insert(reports.len());
                match reports.get_mut(first) {
                    Some(earlier) => names::add_mention(earlier, report),
                    None => reports.push(report),
                }
            }
            Problem::Unbound(place) => {
                let span = names::span_of_name(program.tree, place);
                let first = *unknown.entry(source.slice(span)).or_insert(reports.len());
                match reports.get_mut(first) {
                    Some(earlier) => names::add_use(program, earlier, span),
                    None => reports.push(names::report(program, place)),
                }
            }
        }
    }
    (reports, failures)
}
