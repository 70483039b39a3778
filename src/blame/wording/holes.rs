//! Holes: the type that is needed, and the names in scope that have it.

use crate::blame::trial::Program;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::groups::is_declared;
use crate::syntax::tree::{BinderId, ExprId, Name, standalone};
use crate::types::fit::Fit;
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::Type;

/// How many fitting names are listed.
const FITS_SHOWN: usize = 6;
/// The longest type that is written.
const LONGEST_TYPE: usize = 120;

/// Names that exist only so that Haskell programs run. It would not help to hear that they fit.
const UNHELPFUL: [&str; 5] = ["fromIntegral", "toInteger", "fromInteger", "seq", "$!"];

/// The report for a hole in the group with the index `group`.
pub fn report(program: &mut Program, group: usize, hole: ExprId, needed: Type) -> Diagnostic {
    let span = program.tree.exprs[hole].span;
    let new_printer = || TypePrinter::new(program.unicode).within(LONGEST_TYPE);
    let mut printer = new_printer();
    printer.reserve(program.env, needed);
    let text = printer.type_(program.env, needed);
    let message = format!("this hole needs a value of type `{text}`");
    let report = Diagnostic::new(Code::Hole, &program.tree.source, span, message)
        .here(format!("`{text}` is needed here"));
    if !program.budget.afford(program.tree.binders.len() + 4 * program.scope.values.len()) {
        return report;
    }

    let mut names = own_names(program, group, span);
    // Anything at all fits a bare unknown, so then only the program's own names are worth listing.
    let is_unconstrained = program.env.store.is_unknown(needed);
    if !is_unconstrained {
        names.extend(outer_names(program, span));
    }
    let store = &mut program.env.store;
    names.retain(|(_, scheme)| {
        // A name of no particular type, such as `undefined`, fits everywhere.
        let is_vague = store.head(scheme.body).is_none()
            && (scheme.is_polymorphic() || store.is_unknown(scheme.body))
            && store.resolve(scheme.body) != store.resolve(needed);
        !is_vague && store.fit(needed, *scheme) == Fit::Exactly
    });

    let mut lines = Vec::new();
    for (name, scheme) in names.iter().take(FITS_SHOWN) {
        // The variables of a parameter's type are the hole's too, and must have the same letters.
        let printer = if scheme.is_polymorphic() { &mut new_printer() } else { &mut printer };
        lines.push(format!("`{} :: {}`", standalone(name), printer.scheme(program.env, *scheme)));
    }
    if names.len() > FITS_SHOWN {
        lines.push(format!("and {} more", names.len() - FITS_SHOWN));
    }
    report.advise(match (lines.is_empty(), is_unconstrained) {
        (true, true) => "nothing constrains it, so a value of any type would do".into(),
        (true, false) => "no single name in scope has this type".into(),
        (false, _) => format!("these names in scope fit:\n{}", lines.join("\n")),
    })
}

/// The program's variables that are in scope at a hole, and whose types do not depend on it.
fn own_names(program: &Program, group: usize, hole: Span) -> Vec<(Name, Scheme)> {
    let Program { tree, sound, inferred, .. } = program;
    let is_settled = |&binder: &BinderId| match tree.binders[binder].binding {
        None => true,
        Some(binding) if tree.bindings[binding].span().contains(hole) => false,
        // A later top-level definition may use the one that has the hole.
        Some(binding) => is_declared(tree, binding) || sound[binding.index()] < Some(group),
    };
    let binders = tree.visible_at(hole).into_iter().filter(is_settled);
    binders.map(|binder| (tree.binders[binder].name.clone(), inferred.get(binder))).collect()
}

/// The constructors, and the variables from outside the program that it does not hide at a hole.
fn outer_names(program: &Program, hole: Span) -> Vec<(Name, Scheme)> {
    let Program { tree, env, scope, .. } = program;
    let values = scope.values.iter().map(|(name, &global)| (name, env.globals[global].scheme));
    let constructors = scope.constructors.iter().map(|(name, &id)| (name, &env.constructors[id]));
    // A constructor with several spellings is listed once.
    let constructors = constructors.filter(|(name, it)| **name == it.name);
    let own = tree.visible_at(hole);
    let mut names: Vec<(Name, Scheme)> = values
        .chain(constructors.map(|(name, it)| (name, it.scheme)))
        .filter(|(name, _)| !UNHELPFUL.contains(&name.as_str()) && !name.starts_with("generic"))
        .filter(|(name, _)| own.iter().all(|&binder| tree.binders[binder].name != **name))
        .map(|(name, scheme)| (name.clone(), scheme))
        .collect();
    // The less polymorphic a name is, the less it is an accident that it fits.
    names.sort_by_cached_key(|(name, scheme)| (scheme.quantified.positions().len(), name.clone()));
    names
}
