//! Code that was meant as something else, and reads as MinHS by accident: `n : Int` for a
//! signature, say. It gets one report, since every other complaint would only follow from that.

use super::names::{SMALL_LETTER, name_at, not_in_scope, span_of_name};
use crate::blame::trial::Program;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::scan::tokens_in;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::syntax::{behind_unbound, foreign};

/// Code that was meant as something else.
pub struct Misreading {
    /// The report on it.
    pub report: Diagnostic,
    /// The name that it was meant to define. Uses of that name are then no further errors.
    pub meant_to_define: Option<Name>,
}

/// The misreading that an unbound name is a sign of, if it is one.
pub fn at_unbound(program: &Program, place: Part) -> Option<Misreading> {
    let tree = &*program.tree;
    let name = name_at(tree, place);
    let span = span_of_name(tree, place);
    let top = tree.top_level_at(span)?;
    let advise = |advice: &str| not_in_scope(tree, place).advise(advice);

    let report = behind_unbound(&tree.source, top.span(), span)
        .or_else(|| (name == "<-").then(|| generators_without_comma(tree, top, span)).flatten())
        .or_else(|| foreign::construct(name).map(advise))
        .or_else(|| missing_lambda(program, top, place));
    if let Some(report) = report {
        return Some(Misreading { report, meant_to_define: None });
    }
    if name.starts_with(char::is_uppercase) && is_being_defined(tree, top, place) {
        return Some(Misreading {
            report: advise(SMALL_LETTER),
            meant_to_define: Some(name.into()),
        });
    }

    // The rest are lines of a program that were read as bare expressions.
    if !top.is_bare() || tree.source.text().trim().len() <= top.span().range().len() {
        return None;
    }
    let report = signature(tree, top).or_else(|| {
        is_clause_head(tree, top)
            .then(|| advise("if this line is a clause, it needs `=` and a result"))
    });
    match report {
        Some(report) => Some(Misreading { report, meant_to_define: None }),
        None => definition_with_wrong_sign(tree, top, place),
    }
}

/// Whether a name is all the left side of `Total = 1`, or of `Total :: Int`.
fn is_being_defined(tree: &Tree, top: &Binding, place: Part) -> bool {
    match (&top.target, &tree.exprs[top.clauses[0].body].kind) {
        (Target::Pattern(pattern, _), _) => place == Part::Pattern(*pattern),
        (Target::Bare(_), Expr::Annotated(inner, _)) => {
            place == Part::Expr(*inner) && tree.top.len() > 1
        }
        _ => false,
    }
}

/// `f x == x + 1`, where nothing defines `f`.
fn definition_with_wrong_sign(tree: &Tree, bare: &Binding, place: Part) -> Option<Misreading> {
    let Expr::Binary(sign, _) = tree.exprs[bare.clauses[0].body].kind else { return None };
    let equals = match tree.name_of(sign)?.as_str() {
        _ if bare.span().start != span_of_name(tree, place).start => return None,
        "==" | ":=" => "=",
        "=-" => "= -",
        _ => return None,
    };
    let sign = tree.exprs[sign].span;
    let report = not_in_scope(tree, place)
        .label(sign, "this defines nothing")
        .advise("to define it, write `=`, with a space on each side")
        .fix("write `=`", [Edit::replace(sign, equals)]);
    Some(Misreading { report, meant_to_define: Some(name_at(tree, place).into()) })
}

/// `[x | x <- xs y <- ys]`, where the second arrow was read as an operator.
fn generators_without_comma(tree: &Tree, top: &Binding, arrow: Span) -> Option<Diagnostic> {
    let inside = tree.descendants(top.parts()).filter_map(Part::as_expr);
    let mut qualifiers = inside.flat_map(|expr| match &tree.exprs[expr].kind {
        Expr::Comprehension(_, qualifiers) => &qualifiers[..],
        _ => &[],
    });
    let end_of_list = qualifiers.find_map(|qualifier| {
        let Qualifier::Generator(_, list) = qualifier else { return None };
        let Expr::Binary(operator, [left, _]) = tree.exprs[*list].kind else { return None };
        let Expr::Apply(function, arguments) = &tree.exprs[left].kind else { return None };
        let last = arguments.iter().rev().nth(1).unwrap_or(function);
        (tree.exprs[operator].span == arrow).then(|| tree.exprs[*last].outer.end)
    })?;
    let message = "generators are separated by commas";
    let report = Diagnostic::new(Code::Syntax, &tree.source, arrow, message)
        .here("this starts another")
        .advise("write `[(x, y) | x <- xs, y <- ys]`");
    Some(report.certain_fix("add a comma", [Edit::insert(end_of_list, ",")]))
}

/// `f x :: T` or `n : Int`, meant as the signature of a name that is defined.
fn signature(tree: &Tree, bare: &Binding) -> Option<Diagnostic> {
    let is_defined = |head: ExprId| matches!(tree.exprs[head].kind, Expr::Var(_, Some(_)));
    let error = |span, message: &str, label: &str, head: ExprId| {
        let report = Diagnostic::new(Code::Syntax, &tree.source, span, message).here(label);
        Some(report.advise(format!("write `{} :: …`", tree.name_of(head)?)))
    };
    match &tree.exprs[bare.clauses[0].body].kind {
        Expr::Annotated(inner, _) => {
            let Expr::Apply(head, parameters) = &tree.exprs[*inner].kind else { return None };
            if !is_defined(*head) || parameters.iter().any(|&it| tree.outer_name(it).is_none()) {
                return None;
            }
            let span = tree.exprs[parameters[0]].outer.to(tree.exprs[*inner].span);
            let message = "a signature has only the name before its `::`";
            let report = error(span, message, "parameters belong to the definition", *head)?;
            let gone = Span { start: tree.exprs[*head].outer.end, ..span };
            Some(report.certain_fix("leave out the parameters", [Edit::delete(gone)]))
        }
        Expr::Binary(sign, [head, type_]) if tree.name_of(*sign)? == ":" && is_defined(*head) => {
            let text = tree.source.slice(tree.exprs[*type_].outer);
            if !text.trim_start_matches(['[', '(']).starts_with(char::is_uppercase) {
                return None;
            }
            let span = tree.exprs[*sign].span;
            let report =
                error(span, "a signature has two colons", "one colon builds a list", *head)?;
            Some(report.certain_fix("write `::`", [Edit::replace(span, "::")]))
        }
        _ => None,
    }
}

/// Whether a bare expression looks like a clause of the function above it, without its `=`.
fn is_clause_head(tree: &Tree, bare: &Binding) -> bool {
    let Expr::Apply(head, parameters) = &tree.exprs[bare.clauses[0].body].kind else {
        return false;
    };
    let just_before = Span { start: bare.span().start.saturating_sub(1), ..bare.span() };
    let continues = |above: &Binding| {
        above.arity() == parameters.len()
            && tree.name_of(*head) == Some(&tree.binders[above.binders()[0]].name)
    };
    let could_be_pattern = |expr: ExprId| match &tree.exprs[expr].kind {
        Expr::Var(name, binder) => binder.is_none() && !is_symbolic(name),
        Expr::Apply(function, _) => matches!(tree.exprs[*function].kind, Expr::Constructor(_)),
        Expr::Literal(_) | Expr::Constructor(_) | Expr::Hole => true,
        Expr::Binary(..) | Expr::Tuple(_) | Expr::List(_) => true,
        _ => false,
    };
    let inside = tree.descendants(parameters.iter().map(|&it| Part::Expr(it)));
    tree.top_level_at(just_before).is_some_and(continues)
        && inside.filter_map(Part::as_expr).all(could_be_pattern)
}

/// `filter (x > 0)`, where an unbound letter stands for the parameter of a lambda.
fn missing_lambda(program: &Program, top: &Binding, place: Part) -> Option<Diagnostic> {
    const NUMERIC: [&str; 14] =
        ["+", "-", "*", "/", "%", "^", "==", "/=", "<", "<=", ">", ">=", "div", "mod"];
    let Program { tree, env, scope, .. } = program;
    let name = name_at(tree, place);
    let span = span_of_name(tree, place);
    if name.len() > 1 || !top.span().contains(span) {
        return None;
    }

    // The letter must be in an operation that a library function takes for a function.
    let exprs = || tree.descendants(top.parts()).filter_map(Part::as_expr);
    let (&function, argument) = exprs().find_map(|call| {
        let Expr::Apply(function, arguments) = &tree.exprs[call].kind else { return None };
        let first = Some(&tree.exprs[arguments[0]]).filter(|it| it.span.contains(span))?;
        Some((scope.values.get(tree.outer_name(*function)?)?, first))
    })?;
    let (parameter, _) = env.store.as_function(env.globals[function].scheme.body)?;
    let Expr::Binary(operator, _) = argument.kind else { return None };
    if !NUMERIC.contains(&tree.name_of(operator)?.as_str()) || env.store.arity(parameter) != 1 {
        return None;
    }

    // It must be the only unbound name of the definition, and be nowhere else in it.
    let mut words = tokens_in(tree.source.text(), top.span()).map(|(_, word)| word);
    let is_elsewhere = words.any(|it| tree.source.slice(it) == name && !argument.span.contains(it));
    let mut outer_names = exprs().filter_map(|expr| tree.outer_name(expr));
    if is_elsewhere || outer_names.any(|it| it != name && !scope.values.contains_key(it)) {
        return None;
    }
    let advice =
        format!("a function is needed here; to give it a parameter, write `(\\{name} -> …)`");
    let edit = Edit::insert(argument.span.start, format!("\\{name} -> "));
    Some(not_in_scope(tree, place).advise(advice).fix(format!("add `\\{name} ->`"), [edit]))
}

/// A definition that is indented under its signature. The two lines are then read as one
/// definition with an inline signature, whose first parameter is the name on the second line.
pub fn under_signature(tree: &Tree, binding: &Binding) -> Option<Diagnostic> {
    let own = &tree.binders[*binding.binders().first()?];
    let signature = tree.types[own.signature?].outer;
    let first = tree.patterns[*binding.clauses[0].patterns.first()?].span;
    let margin_before = |span: Span| Span { end: span.start, ..tree.source.line_at(span.start).1 };
    let margin = margin_before(first);
    let is_inline = binding.clauses[0].span.contains(signature);
    if !is_inline || tree.source.slice(first) != own.name || margin.start < signature.end {
        return None;
    }
    let message =
        "this line was read as part of the signature above, because it is indented further";
    let column = tree.source.slice(margin_before(own.span)).chars().count();
    let report = Diagnostic::new(Code::Syntax, &tree.source, first, message)
        .here("this was taken for a parameter")
        .advise("line it up with its signature");
    Some(report.certain_fix("line it up", [Edit::replace(margin, " ".repeat(column))]))
}
