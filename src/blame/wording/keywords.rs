//! Scala's `def f(x) = …` and `val a = …`, and ML's `fun f x = …`, which are MinHS too: they define their first word.

use crate::diagnostic::words::{quote, shorten};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// A warning for each such definition, unless the program uses the word as a function.
pub fn definitions(tree: &Tree) -> Vec<Diagnostic> {
    let is_keyword =
        |binder: &Binder| matches!(binder.name.as_str(), "def" | "val" | "fun") && !binder.is_used;
    let bindings =
        tree.binders.iter().filter(|(_, binder)| is_keyword(binder)).filter_map(|(id, binder)| {
            let binding = &tree.bindings[binder.binding?];
            matches!(binding.target, Target::Name(target) if target == id)
                .then_some((binder, binding))
        });
    let clauses = bindings
        .flat_map(|(binder, binding)| binding.clauses.iter().map(move |clause| (binder, clause)));
    clauses.filter_map(|(keyword, clause)| warning(tree, &keyword.name, clause)).collect()
}

fn warning(tree: &Tree, keyword: &str, clause: &Clause) -> Option<Diagnostic> {
    let (&first, parameters) = clause.patterns.split_first()?;
    let Pattern::Var(meant) = tree.patterns[first].kind else { return None };
    let Binder { name, span: name_span, is_used, .. } = &tree.binders[meant];
    // `fun` is a likely name for a function, so its first parameter must look like the name of one: unused, or only called.
    let uses = || tree.descendants(clause.parts()).filter_map(Part::as_expr);
    let is_meant = |expr: ExprId| matches!(tree.exprs[expr].kind, Expr::Var(_, binder) if binder == Some(meant));
    let is_called = || {
        uses()
            .any(|it| matches!(tree.exprs[it].kind, Expr::Apply(function, _) if is_meant(function)))
    };
    if keyword == "fun" && (parameters.is_empty() || name.len() < 2 || (*is_used && !is_called())) {
        return None;
    }
    let span = Span { end: clause.span.start + keyword.len() as u32, ..clause.span };
    let spelling = |&parameter: &PatternId| {
        let node = &tree.patterns[parameter];
        format!(
            " {}",
            tree.source.slice(if tree.always_matches(parameter) { node.span } else { node.outer })
        )
    };
    let head = format!("{name}{}", parameters.iter().map(spelling).collect::<String>());
    let written = span.to(parameters.last().map_or(*name_span, |&last| tree.patterns[last].outer));
    let message = format!(
        "this defines a function called `{keyword}`, with {} as its parameter",
        quote(name)
    );
    tree.source.text().get(span.range()).is_some_and(|text| text == keyword).then(|| {
        Diagnostic::new(Code::OtherLanguage, &tree.source, span, message)
            .here("not a keyword of MinHS")
            .advise(format!("to define {}, write `{} = …`", quote(name), shorten(&head, 60)))
            .fix(format!("leave out `{keyword}`"), [Edit::replace(written, head)])
    })
}
