//! `==` and `<` take only `Int`. Whoever takes them for Haskell's does so all through a program,
//! and that is one mistake: the program lacks `import Compare`.

use rustc_hash::FxHashMap;

use super::FailedGroup;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::scan;
use crate::syntax::token::lex;
use crate::syntax::tree::{Directive, Expr, ExprId, Tree, standalone};
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::head::{FUNCTION, INT, LIST, PAIR};
use crate::types::infer::Observer;
use crate::types::print::TypePrinter;
use crate::types::store::{Level, Shape, Type};

/// The names that `import Compare` makes take any type.
pub const NAMES: [&str; 10] =
    ["==", "/=", "<", "<=", ">", ">=", "min", "max", "minimum", "maximum"];

/// The uses of those names, unless the program defines them itself.
fn uses(tree: &Tree) -> impl Iterator<Item = ExprId> {
    let is_comparison = |&id: &ExprId| tree.outer_name(id).is_some_and(|it| NAMES.contains(&it));
    tree.exprs.iter().map(|(id, _)| id).filter(is_comparison)
}

/// Whether a program has any comparisons.
pub fn are_in(tree: &Tree) -> bool {
    uses(tree).next().is_some()
}

/// Where inference found clashes of types, in order.
pub fn clashes(tree: &Tree, failed: &[FailedGroup]) -> Vec<Span> {
    let failures = failed.iter().flat_map(FailedGroup::failures);
    let mut places: Vec<Span> = failures.map(|it| tree.span(it.equation.place)).collect();
    places.sort();
    places.dedup();
    places
}

/// The first of the clashes from `before` the import that is gone `after` it. A clash that has only
/// moved within its definition is not gone.
pub fn first_mended(tree: &Tree, before: &[Span], after: &[Span]) -> Option<Span> {
    let definition = |span: &Span| tree.top_level_at(*span).map(|it| it.span().start);
    let mut fewer: FxHashMap<_, isize> = FxHashMap::default();
    for (clashes, sign) in [(before, 1), (after, -1)] {
        for clash in clashes {
            *fewer.entry(definition(clash)).or_default() += sign;
        }
    }
    before.iter().copied().find(|it| after.binary_search(it).is_err() && fewer[&definition(it)] > 0)
}

/// The uses of those names in a program. As the observer of a check that has `Compare` in scope,
/// it notes the type of each.
pub struct Comparisons(FxHashMap<ExprId, Option<Type>>);

impl Observer for Comparisons {
    fn conclude(&mut self, _: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if let Some(seen) = part.as_expr().and_then(|expr| self.0.get_mut(&expr)) {
            *seen = Some(type_);
        }
        type_
    }
}

impl Comparisons {
    /// Finds the uses.
    pub fn of(tree: &Tree) -> Comparisons {
        Comparisons(uses(tree).map(|id| (id, None)).collect())
    }

    /// The report that asks for the import, which mends the clash at `mended`, and must leave out
    /// the `hidden` names. There is none if the import would only hide a mistake.
    pub fn report(
        &self,
        tree: &Tree,
        env: &Environment,
        mended: Span,
        hidden: &[&str],
        unicode: bool,
    ) -> Option<Diagnostic> {
        let store = &env.store;
        let compared = |(&id, type_): (&ExprId, &Option<Type>)| {
            let (operand, _) = store.as_function((*type_)?)?;
            match store.as_applied(operand) {
                Some((LIST, &[element])) if tree.outer_name(id)?.ends_with("imum") => {
                    Some((id, element))
                }
                _ => Some((id, operand)),
            }
        };
        let mut uses: Vec<(ExprId, Type)> = self.0.iter().filter_map(compared).collect();
        uses.retain(|&(_, type_)| store.head(type_) != Some(INT));
        if uses.iter().any(|&(id, type_)| hides_mistake(tree, env, id, type_)) {
            return None;
        }
        // The plainest use to show is at a known type, and near the clash.
        let (culprit, type_) = uses.into_iter().min_by_key(|&(id, type_)| {
            let span = tree.exprs[id].span;
            (store.is_unknown(type_), span.start.abs_diff(mended.start), span)
        })?;

        let name = tree.outer_name(culprit)?;
        let text = TypePrinter::new(unicode).within(60).type_(env, type_);
        let (code, need) = match store.shape(type_) {
            Shape::Apply(..) => (Code::Mismatch, format!("here it is used on `{text}`")),
            Shape::Rigid(_) => {
                (Code::TooGeneral, format!("by the signature it must work for every type `{text}`"))
            }
            _ => (Code::Mismatch, "this program needs it at other types".into()),
        };
        let message = format!("{} compares only `Int`, but {need}", quote(name));
        let other_way = match name {
            "==" => "; or write `eq`, which always does",
            "/=" => "; or write `neq`, which always does",
            _ => "",
        };
        let report = Diagnostic::new(code, &tree.source, tree.exprs[culprit].span, message)
            .here("this takes only `Int`")
            .label(mended, "the clash shows here")
            .advise(format!("with `import Compare`, it works at any type{other_way}"));
        Some(report.certain_fix("add `import Compare`", [import(tree, hidden)]))
    }
}

/// Whether a use compares functions, which fails, or is `max [1, 2]` or `max (1, 2)`.
fn hides_mistake(tree: &Tree, env: &Environment, name: ExprId, compared: Type) -> bool {
    let is_given_one_argument = || {
        let mut kinds = tree.exprs.iter().map(|(_, node)| &node.kind);
        kinds.any(
            |it| matches!(it, Expr::Apply(function, all) if *function == name && all.len() == 1),
        )
    };
    match env.store.head(compared) {
        Some(FUNCTION) => true,
        Some(LIST | PAIR) => {
            matches!(tree.outer_name(name), Some("min" | "max")) && is_given_one_argument()
        }
        _ => false,
    }
}

/// The edit that adds the import: below the `module` line, or else at the top.
fn import(tree: &Tree, hidden: &[&str]) -> Edit {
    let text = tree.source.text();
    let header = tree.directives.iter().find(|it| matches!(it.kind, Directive::Module(_)));
    let after = header.map(|it| it.span.range().end).or(text.starts_with("#!").then_some(0));
    let is_quoted = scan::is_quoted(text);
    let mut line_ends = text.match_indices('\n').map(|(at, _)| at).filter(|&at| !is_quoted(at));
    let start = after.and_then(|after| line_ends.find(|&at| at >= after)).map_or(0, |at| at + 1);

    let indent = " ".repeat(lex(&text[start..]).first().map_or(0, |first| first.column as usize));
    let hidden: Vec<String> = hidden.iter().map(|name| standalone(name)).collect();
    let hiding =
        if hidden.is_empty() { String::new() } else { format!(" hiding ({})", hidden.join(", ")) };
    let newline = if text.contains("\r\n") { "\r\n" } else { "\n" };
    Edit::insert(start as u32, format!("{indent}import Compare{hiding}{newline}"))
}
