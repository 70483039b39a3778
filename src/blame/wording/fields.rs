//! A constructor with the wrong number of fields. The mistake is in the pattern, in the brackets
//! round it, or in the declaration.

use rustc_hash::FxHashMap;

use crate::blame::trial::Program;
use crate::diagnostic::words::{count, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// How many uses must agree with one another before they outvote the declaration.
const QUORUM: usize = 3;

/// The report for a pattern whose constructor has `declared` fields.
pub fn report(program: &mut Program, pattern: PatternId, declared: usize) -> Diagnostic {
    let tree = &*program.tree;
    let Use { name, fields: given, .. } =
        Use::at(tree, Part::Pattern(pattern)).expect("only a constructor has fields");
    let has = count(declared, "field");
    let message = format!("{} has {has}, but this pattern gives it {given}", quote(name));
    let report = Diagnostic::new(Code::Arity, &tree.source, tree.patterns[pattern].span, message);
    if given == 0
        && program.budget.afford(tree.bindings.len())
        && let Some(whole) = with_next_parameters(tree, pattern, declared)
    {
        let advice = "a constructor with its fields is one parameter, and needs brackets";
        return report.advise(format!("{advice}: `({whole})`"));
    }
    let example = format!("({name}{})", " _".repeat(declared));
    let advice = format!("write one pattern for each field, as in `{example}`");
    report.maybe_advise((declared > 0).then_some(advice))
}

/// The text of a parameter and of the `more` that follow it.
fn with_next_parameters(tree: &Tree, pattern: PatternId, more: usize) -> Option<&str> {
    let span = tree.patterns[pattern].span;
    let around = tree.bindings.iter().filter(|(_, binding)| binding.span().contains(span));
    let last = around.flat_map(|(_, binding)| &binding.clauses).find_map(|clause| {
        let position = clause.patterns.iter().position(|&parameter| parameter == pattern)?;
        clause.patterns.get(position + more)
    })?;
    Some(tree.source.slice(Span { end: tree.patterns[*last].outer.end, ..span }))
}

/// The report on a constructor's declaration, if some bindings use it with another number of
/// fields, and all the program's uses agree with them. The constructor then counts as broken.
pub fn outvoted_declaration(program: &mut Program, bindings: &[BindingId]) -> Option<Diagnostic> {
    let Program { tree, env, scope, budget, .. } = program;
    let disputed = uses_in(tree, bindings).into_iter().filter_map(|(name, uses)| {
        let declared = env.constructors[*scope.constructors.get(name)?].fields.len();
        // One field in place of several is more likely a tuple, and none a want of brackets.
        let is_odd = uses[0].fields != declared && uses[0].fields >= declared.min(2);
        (is_odd && !scope.is_broken(tree, name)).then_some((name, declared))
    });
    let (name, declared) = disputed.min()?;
    if !budget.afford((tree.exprs.len() + tree.patterns.len() + tree.types.len()) / 4) {
        return None;
    }
    let mut constructors = tree.data.iter().flat_map(|data| &data.constructors);
    let (declaration, _) = constructors.find(|(it, _)| it.kind == *name)?;
    let uses = uses_in(tree, &tree.top).remove(name)?;
    let given = uses[0].fields;
    let is_matched = uses.iter().any(|it| it.part.as_expr().is_none());
    if uses.len() < QUORUM || !is_matched || uses.iter().any(|it| it.fields != given) {
        return None;
    }

    let has = count(declared, "field");
    let message = format!("{} is declared with {has}, but every use gives it {given}", quote(name));
    let label = format!("one of {} uses with {}", uses.len(), count(given, "field"));
    let report = Diagnostic::new(Code::Arity, &tree.source, declaration.span, message)
        .here("declared here")
        .label(tree.span(uses[0].part), label)
        .advise("after the constructor's name, write one type for each field");
    let name = name.clone();
    tree.broken.insert(name);
    Some(report)
}

/// A place where a constructor is matched or applied.
struct Use<'a> {
    name: &'a Name,
    part: Part,
    /// How many fields it is given there.
    fields: usize,
}

impl Use<'_> {
    fn at(tree: &Tree, part: Part) -> Option<Use<'_>> {
        let (name, fields) = match part {
            Part::Pattern(pattern) => match &tree.patterns[pattern].kind {
                Pattern::Constructor(name, fields) => (name, fields.len()),
                _ => return None,
            },
            Part::Expr(expr) => match &tree.exprs[expr].kind {
                Expr::Apply(function, arguments) => {
                    let name = tree.name_of(*function)?;
                    (name.starts_with(char::is_uppercase).then_some(name)?, arguments.len())
                }
                _ => return None,
            },
        };
        Some(Use { name, part, fields })
    }
}

/// The uses of each constructor in some bindings.
fn uses_in<'a>(tree: &'a Tree, bindings: &[BindingId]) -> FxHashMap<&'a Name, Vec<Use<'a>>> {
    let mut uses: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let roots = bindings.iter().flat_map(|&binding| tree.bindings[binding].parts());
    for found in tree.descendants(roots).filter_map(|part| Use::at(tree, part)) {
        uses.entry(found.name).or_default().push(found);
    }
    uses
}
