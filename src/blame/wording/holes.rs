//! Holes: the type that is needed, and the names in scope that have it.

use crate::blame::search::recheck::Input;
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::tree::{ExprId, Name, standalone};
use crate::types::fit::Fit;
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::Type;

/// How many fitting names are listed.
const FITS_SHOWN: usize = 6;

/// Names that Haskell needs and that do nothing here, so that it would not help to hear that they fit.
const SAY_NOTHING: [&str; 5] = ["fromIntegral", "toInteger", "fromInteger", "seq", "$!"];

/// The report for a hole.
pub fn report(input: &mut Input, hole: ExprId, needed: Type) -> Diagnostic {
    let (span, unicode) = (input.tree.exprs[hole].span, input.unicode);
    let mut printer = TypePrinter::new(input.unicode).within(120);
    printer.reserve(input.env, needed);
    let text = printer.type_(input.env, needed);
    let report = Diagnostic::new(
        Code::Hole,
        &input.tree.source,
        span,
        format!("this hole needs a value of type `{text}`"),
    );
    let report = report.here(format!("`{text}` is needed here"));
    if !input.budget.afford(input.tree.binders.len() + 4 * input.scope.values.len()) {
        return report;
    }
    let Input { tree, env, scope, context, .. } = input;
    let is_inside = |binder: &_| {
        tree.binders[*binder]
            .binding
            .is_some_and(|binding| tree.bindings[binding].span().contains(span))
    };
    let locals = tree.visible_at(span).into_iter().filter(|binder| !is_inside(binder));
    let mut names: Vec<(Name, Scheme)> =
        locals.map(|binder| (tree.binders[binder].name.clone(), context.get(binder))).collect();
    // Anything at all fits a bare unknown, so only the program's own names are worth listing.
    if !env.store.is_unknown(needed) {
        let globals =
            scope.values.iter().map(|(name, &global)| (name.clone(), env.globals[global].scheme));
        let constructors = scope
            .constructors
            .iter()
            .map(|(name, &id)| (name, &env.constructors[id]))
            .filter(|(name, it)| **name == it.name);
        let mut outer: Vec<_> =
            globals.chain(constructors.map(|(name, it)| (name.clone(), it.scheme))).collect();
        outer.retain(|(name, _)| {
            !SAY_NOTHING.contains(&name.as_str()) && !name.starts_with("generic")
        });
        outer.retain(|(name, _)| names.iter().all(|(local, _)| local != name));
        // The less polymorphic a name is, the less it is an accident that it fits.
        outer.sort_by_cached_key(|(name, scheme)| {
            (scheme.quantified.positions().len(), name.clone())
        });
        names.extend(outer);
    }
    names.retain(|(_, scheme)| {
        // A name of no particular type fits everywhere, which says nothing.
        let is_vague = env.store.is_unknown(scheme.body)
            && env.store.resolve(scheme.body) != env.store.resolve(needed);
        !is_vague && env.store.fit(needed, *scheme) == Fit::Exactly
    });
    let more = names.len().saturating_sub(FITS_SHOWN);
    let fits = names.iter().take(FITS_SHOWN).map(|(name, scheme)| {
        let printer = if scheme.is_polymorphic() {
            &mut TypePrinter::new(unicode).within(120)
        } else {
            &mut printer
        };
        format!("`{} :: {}`", standalone(name), printer.scheme(env, *scheme))
    });
    let lines: Vec<String> = fits.chain((more > 0).then(|| format!("and {more} more"))).collect();
    match lines.is_empty() {
        true if env.store.is_unknown(needed) => {
            report.advise("nothing constrains it, so a value of any type would do")
        }
        true => report.advise("no single name in scope has this type"),
        false => report.advise(format!("these names in scope fit:\n{}", lines.join("\n"))),
    }
}
