//! Code that was meant as something else, and reads as MinHS by accident. Every other complaint would only follow from that.

use super::foreign::construct;
use super::names::{SMALL_LETTER, name_at, not_in_scope, span_of_name, top_level_at, with_fix};
use crate::blame::search::recheck::Input;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::token::tokens;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// If an unbound name shows that the code round it is not MinHS: the report, and the name that it meant to define.
pub fn with_unbound(input: &Input, place: Part) -> Option<(Diagnostic, Option<Name>)> {
    let tree = &*input.tree;
    let (name, span) = (name_at(tree, place), span_of_name(tree, place));
    let report = || not_in_scope(tree, place);
    if let Some(comma) = (name == "<-").then(|| comma_before_generator(tree, span)).flatten() {
        let report =
            Diagnostic::new(Code::Syntax, &tree.source, span, "generators are separated by commas");
        let report =
            report.here("this starts another").advise("write `[(x, y) | x <- xs, y <- ys]`");
        return Some((with_fix(tree, report, "add a comma", vec![comma]), None));
    }
    if let Some(advice) = construct(name) {
        return Some((report().advise(advice), None));
    }
    if let Some(edit) = missing_lambda(input, name, span) {
        let report = report().advise(format!(
            "a function is needed here; to give it a parameter, write `(\\{name} -> …)`"
        ));
        return Some((with_fix(tree, report, format!("add `\\{name} ->`"), vec![edit]), None));
    }
    let top = top_level_at(tree, span)?;
    let is_head = match (&top.target, &tree.exprs[top.clauses[0].body].kind) {
        (Target::Pattern(pattern, _), _) => place == Part::Pattern(*pattern),
        (Target::Bare(_), Expr::Annotated(inner, _)) => {
            place == Part::Expr(*inner) && tree.top.len() > 1
        }
        _ => false,
    };
    if is_head && name.starts_with(char::is_uppercase) {
        return Some((report().advise(SMALL_LETTER), Some(name.into())));
    }
    let is_one_of_several = tree.source.text().trim().len() > top.span().range().len();
    (matches!(top.target, Target::Bare(_)) && is_one_of_several).then_some(())?;
    if let Some(report) = signature(tree, top) {
        return Some((report, None));
    }
    if is_clause_head(tree, top) {
        return Some((
            report().advise("if this line is a clause, it needs `=` and a result"),
            None,
        ));
    }
    // `f x == x + 1` is an expression, but not if nothing defines `f`.
    let Expr::Binary(sign, _) = tree.exprs[top.clauses[0].body].kind else { return None };
    let equals = match tree.name_of(sign)?.as_str() {
        _ if top.span().start != span.start => return None,
        "==" | ":=" => "=",
        "=-" => "= -",
        _ => return None,
    };
    let sign = tree.exprs[sign].span;
    let report = report()
        .label(sign, "this defines nothing")
        .advise("to define it, write `=`, with a space on each side");
    Some((
        with_fix(tree, report, "write `=`", vec![Edit::replace(sign, equals)]),
        Some(name.into()),
    ))
}

/// The comma that `x <- xs y <- ys` lacks, where the second arrow was read as an operator.
fn comma_before_generator(tree: &Tree, arrow: Span) -> Option<Edit> {
    let inside = tree.descendants(top_level_at(tree, arrow)?.parts()).filter_map(Part::as_expr);
    let comprehensions = inside.filter_map(|it| {
        if let Expr::Comprehension(_, all) = &tree.exprs[it].kind { Some(all) } else { None }
    });
    comprehensions.flatten().find_map(|qualifier| {
        let Qualifier::Generator(_, list) = qualifier else { return None };
        let Expr::Binary(operator, [left, _]) = tree.exprs[*list].kind else { return None };
        let Expr::Apply(function, arguments) = &tree.exprs[left].kind else { return None };
        let last = arguments.iter().rev().nth(1).unwrap_or(function);
        (tree.exprs[operator].span == arrow).then(|| Edit::insert(tree.exprs[*last].outer.end, ","))
    })
}

/// A bare expression that was meant as the signature of the definition under it: `f x :: T`, or `n : Int`.
fn signature(tree: &Tree, bare: &Binding) -> Option<Diagnostic> {
    let is_defined = |head: ExprId| matches!(tree.exprs[head].kind, Expr::Var(_, Some(_)));
    let error = |span, message: &str| Diagnostic::new(Code::Syntax, &tree.source, span, message);
    match &tree.exprs[bare.clauses[0].body].kind {
        Expr::Annotated(inner, _) => {
            let Expr::Apply(head, parameters) = &tree.exprs[*inner].kind else { return None };
            let is_free = |&parameter: &ExprId| tree.outer_name(parameter).is_some();
            (is_defined(*head) && parameters.iter().all(is_free)).then_some(())?;
            let span = tree.exprs[parameters[0]].outer.to(tree.exprs[*inner].span);
            let report = error(span, "a signature has only the name before its `::`")
                .here("parameters belong to the definition");
            let report = report.advise(format!("write `{} :: …`", tree.name_of(*head)?));
            let gone = Span { start: tree.exprs[*head].outer.end, ..span };
            Some(with_fix(tree, report, "leave out the parameters", vec![Edit::delete(gone)]))
        }
        Expr::Binary(sign, [head, type_]) if tree.name_of(*sign)? == ":" && is_defined(*head) => {
            let is_type = tree
                .source
                .slice(tree.exprs[*type_].outer)
                .trim_start_matches(['[', '('])
                .starts_with(char::is_uppercase);
            let span = Some(tree.exprs[*sign].span).filter(|_| is_type)?;
            let report = error(span, "a signature has two colons").here("one colon builds a list");
            let report = report.advise(format!("write `{} :: …`", tree.name_of(*head)?));
            Some(with_fix(tree, report, "write `::`", vec![Edit::replace(span, "::")]))
        }
        _ => None,
    }
}

/// Whether a bare expression looks like a clause of the function above it, without its `=`.
fn is_clause_head(tree: &Tree, bare: &Binding) -> bool {
    let Expr::Apply(head, parameters) = &tree.exprs[bare.clauses[0].body].kind else {
        return false;
    };
    let above =
        top_level_at(tree, Span { start: bare.span().start.saturating_sub(1), ..bare.span() });
    let is_its_name = |above: &Binding| {
        above.arity() == parameters.len()
            && tree.name_of(*head) == Some(&tree.binders[above.binders()[0]].name)
    };
    let could_be_pattern = |expr: ExprId| match &tree.exprs[expr].kind {
        Expr::Var(name, binder) => binder.is_none() && !is_symbolic(name),
        Expr::Apply(function, _) => matches!(tree.exprs[*function].kind, Expr::Constructor(_)),
        kind => matches!(
            kind,
            Expr::Literal(_)
                | Expr::Constructor(_)
                | Expr::Hole
                | Expr::Binary(..)
                | Expr::Tuple(_)
                | Expr::List(_)
        ),
    };
    above.is_some_and(is_its_name)
        && tree
            .descendants(parameters.iter().map(|&it| Part::Expr(it)))
            .filter_map(Part::as_expr)
            .all(could_be_pattern)
}

/// `filter (x > 0)`: the edit that makes a lambda of an argument, if the unbound letter in it stands for the parameter.
fn missing_lambda(Input { tree, env, scope, .. }: &Input, name: &str, span: Span) -> Option<Edit> {
    let top =
        top_level_at(tree, span).filter(|top| name.len() == 1 && top.span().contains(span))?;
    let parts = tree.descendants(top.parts());
    let mut calls =
        parts.filter_map(Part::as_expr).filter_map(|call| match &tree.exprs[call].kind {
            Expr::Apply(function, arguments) => {
                Some((scope.values.get(tree.outer_name(*function)?)?, &tree.exprs[arguments[0]]))
            }
            _ => None,
        });
    let (&function, argument) = calls.find(|(_, argument)| argument.span.contains(span))?;
    let (parameter, _) = env.store.as_function(env.globals[function].scheme.body)?;
    const NUMERIC: [&str; 14] =
        ["+", "-", "*", "/", "%", "^", "==", "/=", "<", "<=", ">", ">=", "div", "mod"];
    let is_value =
        |operator| tree.name_of(operator).is_some_and(|it| NUMERIC.contains(&it.as_str()));
    let is_operation = matches!(argument.kind, Expr::Binary(operator, _) if is_value(operator));
    let text = |start: u32, end: u32| tree.source.slice(Span { start, end });
    let round =
        [text(top.span().start, argument.span.start), text(argument.span.end, top.span().end)];
    let is_elsewhere =
        round.iter().any(|text| tokens(text).any(|(_, word)| &text[word.range()] == name));
    let is_other_unbound =
        |expr| tree.outer_name(expr).is_some_and(|it| it != name && !scope.values.contains_key(it));
    let is_alone = !tree.descendants(top.parts()).filter_map(Part::as_expr).any(is_other_unbound);
    (is_operation && env.store.arity(parameter) == 1 && !is_elsewhere && is_alone)
        .then(|| Edit::insert(argument.span.start, format!("\\{name} -> ")))
}

/// A definition that is indented under its signature, so that its name is read as a parameter of an inline one.
pub fn under_signature(tree: &Tree, binding: &Binding) -> Option<Diagnostic> {
    let (own, &first) =
        (&tree.binders[*binding.binders().first()?], binding.clauses[0].patterns.first()?);
    let (span, signature) = (tree.patterns[first].span, tree.types[own.signature?].outer);
    let margin = Span { end: span.start, ..tree.source.line_at(span.start).1 };
    let is_inline = binding.clauses[0].span.contains(signature);
    (is_inline && tree.source.slice(span) == own.name && margin.start >= signature.end)
        .then_some(())?;
    let column =
        tree.source.slice(Span { end: own.span.start, ..tree.source.line_at(own.span.start).1 });
    let message =
        "this line was read as part of the signature above, because it is indented further";
    let report = Diagnostic::new(Code::Syntax, &tree.source, span, message)
        .here("this was taken for a parameter");
    let edit = Edit::replace(margin, " ".repeat(column.chars().count()));
    Some(with_fix(tree, report.advise("line it up with its signature"), "line it up", vec![edit]))
}
