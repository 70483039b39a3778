//! Names that are not in scope because they belong to another language, or to a line that was meant as something else.

use super::names::{name_at, span_of_name, top_level_at, with_fix};
use crate::diagnostic::words::{NO_DO, quote};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Words from other languages, and the MinHS name for each.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["true"], "True"),
    (&["false"], "False"),
    (&["!=", "=/=", "~=", "!=="], "/="),
    (&["===", "=:="], "=="),
    (&["=<"], "<="),
    (&["**"], "^"),
    (&["&"], "&&"),
    (&["!"], "not"),
    (&["Some"], "Just"),
    (&["None"], "Nothing"),
    (&["Unit", "unit"], "()"),
    (&["empty", "Empty"], "[]"),
    (&["hd", "first"], "head"),
    (&["tl", "rest"], "tail"),
    (&["len", "size"], "length"),
    (&["rev"], "reverse"),
    (&["append", "mappend"], "++"),
    (&["nth"], "!!"),
    (&["fold_left", "foldl'", "reduce", "fold"], "foldl"),
    (&["fold_right"], "foldr"),
    (&["flatten", "mconcat"], "concat"),
    (&["mem", "member"], "elem"),
    (&["combine"], "zip"),
    (&["equal?", "eq?", "eqv?"], "eq"),
    (&["empty?", "isEmpty"], "null"),
    (&["modulo"], "mod"),
    (&["failwith", "raise"], "error"),
    (&["string_of_int", "str", "toString"], "show"),
];

/// The MinHS for another language's name.
pub fn synonym(name: &str) -> Option<&'static str> {
    SYNONYMS.iter().find(|(words, _)| words.contains(&name)).map(|(_, ours)| *ours)
}

/// Advice on a name of another language that MinHS has no one word for.
pub fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "print" | "putStrLn" | "putStr" | "printf" | "print_int" | "print_string" | "display" => {
            "MinHS has no side effects: running a program prints the value of `main`, and a `String` as plain text"
        }
        "getLine" | "getChar" | "interact" | "readFile" | "readLn" => {
            "MinHS has no input; put the text in the program, or give it to a function as an argument"
        }
        "return" | "pure" => "there is no `return`: a function's result is the expression after its `=`",
        "fmap" | "<$>" => {
            "there are no type classes, so each type has its own: `map f xs` for a list, and `maybe Nothing (Just . f) m` for a `Maybe`"
        }
        ">>=" | "=<<" | ">>" | "<*>" | ">=>" | "mapM" | "mapM_" | "sequence" | "traverse" => {
            "there are no monads; for `m >>= f`, write `maybe Nothing f m` on a `Maybe`, and `concatMap f m` on a list"
        }
        "<>" => "write `++` to join two lists, or `/=` to compare two numbers",
        "iterate" | "repeat" | "cycle" => {
            "MinHS is strict, so there are no endless lists; try `replicate` or `[1 .. n]`"
        }
        "list" => "a list is written `[1, 2, 3]`",
        "maxBound" | "minBound" => "`Int` has no bounds: it is as large as it needs to be",
        "sqrt" | "pi" | "floor" | "ceiling" | "round" | "truncate" => "MinHS has whole numbers only",
        _ => return None,
    })
}

/// Advice on a word that starts a whole construct of another language.
fn construct(name: &str) -> Option<&'static str> {
    Some(match name {
        "lambda" | "fun" | "=>" => "a function is written `\\x -> …`",
        "define" | "def" => "a definition is written `f x y = …`",
        "do" => NO_DO,
        "cond" => "write `if … then … else …`, or guards: `f x | x > 0 = … | otherwise = …`",
        "open" => "the prelude is always in scope; leave this line out",
        "List" | "Data" => "write a name without its module: `map`, not `List.map`",
        "#" => "a comment starts with `--`; the truth values are `True` and `False`",
        "<-" => "`<-` stands only in a list comprehension, such as `[x + 1 | x <- xs]`; elsewhere use `let` or `case`",
        "//" | "/*" => "a comment starts with `--`, or stands between `{-` and `-}`",
        "?" => "write `if … then … else …`",
        _ => return None,
    })
}

/// If an unbound name shows that the code round it is not MinHS: the report, and the name that it meant to define.
pub fn line(tree: &Tree, place: Part) -> Option<(Diagnostic, Option<Name>)> {
    let (name, span) = (name_at(tree, place), span_of_name(tree, place));
    let report = || {
        Diagnostic::new(Code::Unbound, &tree.source, span, format!("{} is not in scope", quote(name)))
            .here("not defined here")
    };
    if let Some(comma) = (name == "<-").then(|| comma_before_generator(tree, span)).flatten() {
        let report = Diagnostic::new(Code::Syntax, &tree.source, span, "generators are separated by commas");
        let report = report.here("this starts another").advise("write `[(x, y) | x <- xs, y <- ys]`");
        return Some((with_fix(tree, report, "add a comma", vec![comma]), None));
    }
    if let Some(advice) = construct(name) {
        return Some((report().advise(advice), None));
    }
    let top = top_level_at(tree, span)?;
    let is_one_of_several = tree.source.text().trim().len() > top.span().range().len();
    (matches!(top.target, Target::Bare(_)) && is_one_of_several).then_some(())?;
    if let Some(report) = signature(tree, top) {
        return Some((report, None));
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
    let report =
        report().label(sign, "this defines nothing").advise("to define it, write `=`, with a space on each side");
    Some((with_fix(tree, report, "write `=`", vec![Edit::replace(sign, equals)]), Some(name.into())))
}

/// The comma that `x <- xs y <- ys` lacks, where the second arrow was read as an operator.
fn comma_before_generator(tree: &Tree, arrow: Span) -> Option<Edit> {
    let inside = tree.descendants(top_level_at(tree, arrow)?.parts()).filter_map(Part::as_expr);
    let comprehensions =
        inside.filter_map(|it| if let Expr::Comprehension(_, all) = &tree.exprs[it].kind { Some(all) } else { None });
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
            let is_free = |&parameter: &ExprId| matches!(tree.exprs[parameter].kind, Expr::Var(_, None));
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

/// OCaml's pattern `(x :: xs)`, which MinHS reads as `x` with the type `xs`: the advice, and the edit.
pub fn double_colon(tree: &Tree, name: &str, used_at: Span) -> Option<(String, Edit)> {
    tree.patterns.iter().rev().filter(|(_, pattern)| pattern.span < used_at).find_map(|(_, pattern)| {
        match pattern.kind {
            Pattern::Annotated(head, type_) if matches!(&tree.types[type_].kind, TypeExpr::Var(it) if it == name) => {
                let head_text = tree.one_line(Part::Pattern(head), 40);
                let advice = format!("`::` gives a type; to take a list apart, write `({head_text} : {name})`");
                let is_near =
                    tree.binders_in(&[head]).first().is_none_or(|&it| tree.binders[it].scope.contains(used_at));
                is_near.then_some((advice, single_colon(tree, tree.patterns[head].outer, type_)?))
            }
            _ => None,
        }
    })
}

/// Makes `:` of the `::` between something and its type.
pub fn single_colon(tree: &Tree, annotated: Span, type_: TypeExprId) -> Option<Edit> {
    let between = tree.source.text().get(annotated.end as usize..tree.types[type_].outer.start as usize)?;
    let start = annotated.end + between.rfind("::")? as u32;
    Some(Edit::replace(Span { start, end: start + 2 }, ":"))
}
