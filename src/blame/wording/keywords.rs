//! Scala's `def f(x) = …` and `val a = …`, and ML's `fun f x = …`. They are valid MinHS by
//! accident: each defines a function that is called by its first word.

use crate::diagnostic::words::{quote, shorten};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// A warning for each such definition, unless the program uses the word as a function.
pub fn definitions(tree: &Tree) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (_, binding) in tree.bindings.iter() {
        let Target::Name(binder) = binding.target else { continue };
        let Binder { name, is_used, .. } = &tree.binders[binder];
        if matches!(name.as_str(), "def" | "val" | "fun") && !is_used {
            warnings.extend(binding.clauses.iter().filter_map(|it| warning(tree, name, it)));
        }
    }
    warnings
}

/// The warning for a clause of `keyword`, if its first parameter is the name that was meant.
fn warning(tree: &Tree, keyword: &str, clause: &Clause) -> Option<Diagnostic> {
    let (&first, parameters) = clause.patterns.split_first()?;
    let Pattern::Var(meant) = tree.patterns[first].kind else { return None };
    let Binder { name, span: name_span, is_used, .. } = &tree.binders[meant];
    // `fun` is a likely name for a function, as in `fun x y = x + y`. So its first parameter must
    // look like the name of a function itself: longer than a letter, and either unused or called.
    let looks_like_function =
        || !parameters.is_empty() && name.len() > 1 && (!is_used || is_called(tree, meant, clause));
    let span = Span { end: clause.span.start + keyword.len() as u32, ..clause.span };
    let starts_with_keyword = tree.source.text().get(span.range()) == Some(keyword);
    if !starts_with_keyword || (keyword == "fun" && !looks_like_function()) {
        return None;
    }

    let mut head = name.to_string();
    for &parameter in parameters {
        // Scala's `f(x)` becomes `f x`.
        let node = &tree.patterns[parameter];
        head += " ";
        head +=
            tree.source.slice(if tree.always_matches(parameter) { node.span } else { node.outer });
    }
    let written = span.to(parameters.last().map_or(*name_span, |&last| tree.patterns[last].outer));
    let name = quote(name);
    let message =
        format!("this defines a function called `{keyword}`, with {name} as its parameter");
    let warning = Diagnostic::new(Code::OtherLanguage, &tree.source, span, message)
        .here("not a keyword of MinHS")
        .advise(format!("to define {name}, write `{} = …`", shorten(&head, 60)));
    // `fun` and `val` could be the author's own names, and `def f(x)` is surely not.
    let fix = Fix::new(format!("leave out `{keyword}`"), [Edit::replace(written, head)]);
    Some(warning.offer(Fix { certain: keyword == "def", ..fix }))
}

/// Whether a clause applies a variable to arguments.
fn is_called(tree: &Tree, variable: BinderId, clause: &Clause) -> bool {
    tree.descendants(clause.parts()).filter_map(Part::as_expr).any(|expr| {
        let Expr::Apply(function, _) = tree.exprs[expr].kind else { return false };
        matches!(tree.exprs[function].kind, Expr::Var(_, binder) if binder == Some(variable))
    })
}
