//! Names that are not in scope: misspellings, other languages' words, and `let` for `letrec`.

use crate::blame::search::recheck::Input;
use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// Words from other languages, and the MinHS name for each.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["true"], "True"),
    (&["false"], "False"),
    (&["!=", "<>", "=/=", "~=", "!=="], "/="),
    (&["===", "=:="], "=="),
    (&["=<"], "<="),
    (&["**"], "^"),
    (&["&"], "&&"),
    (&["!"], "not"),
    (&["Left"], "Inl"),
    (&["Right"], "Inr"),
    (&["Some"], "Just"),
    (&["None"], "Nothing"),
    (&["Unit", "unit"], "()"),
    (&["empty", "Empty"], "[]"),
    (&["hd", "first"], "head"),
    (&["tl", "rest"], "tail"),
    (&["len", "size"], "length"),
    (&["rev"], "reverse"),
    (&["append"], "++"),
    (&["nth"], "!!"),
    (&["fold_left", "foldl'", "reduce", "fold"], "foldl"),
    (&["fold_right"], "foldr"),
    (&["fmap", "<$>"], "map"),
    (&["flatten"], "concat"),
    (&["mem", "member"], "elem"),
    (&["combine"], "zip"),
    (&["equal?", "eq?", "eqv?"], "eq"),
    (&["empty?", "isEmpty"], "null"),
    (&["modulo"], "mod"),
    (&["failwith", "raise"], "error"),
    (&["string_of_int", "str", "toString"], "show"),
];

/// Advice on a word that starts a whole construct of another language.
fn foreign_form(name: &str) -> Option<&'static str> {
    Some(match name {
        "lambda" | "fun" | "=>" => "a function is written `\\x -> …`",
        "define" | "def" => "a definition is written `f x y = …`",
        "do" => "there are no side effects, and so no `do`: `main` is a value, and running prints it",
        "cond" => "write `if … then … else …`, or guards: `f x | x > 0 = … | otherwise = …`",
        "open" => "there are no modules, and the prelude is always in scope; leave this line out",
        "List" | "Data" => "there are no modules: write `map`, not `List.map`",
        "#" => "a comment starts with `--`; the truth values are `True` and `False`",
        "<-" => "there are no pattern guards or comprehensions; use `case`, `map` or `filter`",
        "//" | "/*" => "a comment starts with `--`, or stands between `{-` and `-}`",
        "?" => "write `if … then … else …`",
        _ => return None,
    })
}

/// If an unbound name shows that the code round it is not MinHS: the report, and the name that it meant to define.
pub fn foreign_line(tree: &Tree, place: Part) -> Option<(Diagnostic, Option<Name>)> {
    let (name, span) = (name_at(tree, place), span_of_name(tree, place));
    let report = || {
        Diagnostic::new(Code::Unbound, &tree.source, span, format!("{} is not in scope", quote(name)))
            .here("not defined here")
    };
    if let Some(advice) = foreign_form(name) {
        return Some((report().advise(advice), None));
    }
    // `f x == x + 1` is an expression, but not if nothing defines `f`.
    let top = &tree.bindings
        [tree.top[tree.top.binary_search_by_key(&span.start, |&it| tree.bindings[it].span().start).ok()?]];
    let (Target::Bare(_), Expr::Binary(sign, _)) = (&top.target, &tree.exprs[top.clauses[0].body].kind) else {
        return None;
    };
    let is_head = matches!(tree.name_of(*sign)?.as_str(), "==" | ":=" | "=-")
        && tree.source.text().len() > top.span().range().len();
    is_head.then(|| {
        (
            report()
                .label(tree.exprs[*sign].span, "this defines nothing")
                .advise("to define it, write `=`, with a space on each side"),
            Some(name.into()),
        )
    })
}

/// The name of an unbound variable or constructor.
pub fn name_at(tree: &Tree, place: Part) -> &str {
    place
        .as_expr()
        .and_then(|expr| tree.name_of(expr))
        .map_or(tree.source.slice(span_of_name(tree, place)), Name::as_str)
}

fn foreign(name: &str) -> Option<String> {
    let advice = match name {
        "print" | "putStrLn" | "putStr" | "printf" | "print_int" | "print_string" | "display" => {
            "MinHS has no side effects: running a program prints the value of `main`, and a `String` as plain text"
        }
        "return" | "pure" => "there is no `return`: a function's result is the expression after its `=`",
        "undefined" => "write `error \"not written yet\"`, or `_` to see the type that is needed",
        "iterate" | "repeat" | "cycle" => {
            "MinHS is strict, so there are no endless lists; try `replicate` or `[1 .. n]`"
        }
        "splitAt" | "subtract" | "foldl1" | "foldr1" | "scanl" | "scanr" | "zip3" | "zipWith3" | "until" | "lcm"
        | "signum" | "divMod" | "notElem" | "break" | "partition" | "intercalate" | "catMaybes" | "mapMaybe" => {
            "the prelude is smaller than Haskell's, so define it yourself; `:browse` in the REPL lists what there is"
        }
        "list" => "a list is written `[1, 2, 3]`",
        "fromIntegral" | "toInteger" => "there is only one type of number, so leave this out",
        _ if name.len() > 1 && name.ends_with('-') && is_symbolic(name) => {
            return Some(format!("put a space before the minus sign: `{} -`", &name[..name.len() - 1]));
        }
        _ => {
            return SYNONYMS
                .iter()
                .find(|(words, _)| words.contains(&name))
                .map(|(_, ours)| format!("in MinHS, write `{ours}`"));
        }
    };
    Some(advice.into())
}

/// The name itself, without any fields that follow it in a pattern.
pub fn span_of_name(tree: &Tree, place: Part) -> Span {
    let span = tree.span(place);
    match place {
        Part::Pattern(pattern) if let Pattern::Constructor(name, _) = &tree.patterns[pattern].kind => {
            Span { end: span.start + name.len() as u32, ..span }
        }
        _ => span,
    }
}

/// The report for a variable or a constructor that is not in scope.
pub fn report(input: &mut Input, place: Part) -> Diagnostic {
    let (tree, scope) = (&*input.tree, input.scope);
    let span = span_of_name(tree, place);
    let name = name_at(tree, place);
    let is_constructor = name.starts_with(char::is_uppercase);
    let message = format!("{}{} is not in scope", if is_constructor { "the constructor " } else { "" }, quote(name));
    let report = Diagnostic::new(Code::Unbound, &tree.source, span, message).here("not defined here");
    if !input.budget.afford((tree.binders.len() + tree.patterns.len() + tree.exprs.len() / 8 + scope.values.len()) / 4)
    {
        return report;
    }
    let namesakes = || tree.binders.iter().map(|(_, binder)| binder).filter(|binder| binder.name == name);
    let is_own = |binder: &&Binder| {
        binder
            .binding
            .is_some_and(|binding| tree.bindings[binding].span().contains(span) && binder.scope != Span::default())
    };
    if let Some(own) = namesakes().find(is_own) {
        let advice = "a `let` is not recursive, so a binding cannot see itself; write `letrec` in place of `let`";
        return report.label(own.span, "this definition starts to count only after its own body").advise(advice);
    }
    if let Some(advice) = double_colon(tree, name, span).or_else(|| foreign(name)) {
        return report.advise(advice);
    }
    let top =
        tree.top.iter().map(|&binding| tree.bindings[binding].span()).find(|top| top.contains(span)).unwrap_or(span);
    let nearby = namesakes()
        .filter(|binder| top.contains(binder.span) && binder.scope != Span::default())
        .min_by_key(|binder| binder.span.start.abs_diff(span.start));
    if let Some(nearby) = nearby {
        let holds_it = |block: &[BindingId]| nearby.binding.is_some_and(|binding| block.contains(&binding));
        let advice = tree.exprs.iter().find_map(|(_, node)| match &node.kind {
            Expr::Let(block, _) if node.span.contains(span) && holds_it(block) => {
                Some("each binding of a `let` sees only the earlier ones; move it up, or write `letrec`")
            }
            Expr::Where(block, _) if holds_it(block) => Some("a `where` belongs to the one clause that it follows"),
            _ => None,
        });
        return report
            .label(nearby.span, format!("this {} is in scope only elsewhere", quote(name)))
            .maybe_advise(advice);
    }
    let is_defined_here = |(_, binding): (_, &Binding)| matches!(binding.target, Target::Pattern(pattern, _) if place == Part::Pattern(pattern));
    if tree.bindings.iter().any(is_defined_here) {
        return report.advise(
            "a capital letter starts a constructor; the name of a function or a value starts with a small one",
        );
    }
    if is_constructor && scope.types.contains_key(name) {
        return report.advise(format!("{} is a type, not a constructor of one", quote(name)));
    }
    let locals = tree.visible_at(span).into_iter().map(|binder| tree.binders[binder].name.as_str());
    let mut outer: Vec<&str> = scope.values.keys().chain(scope.constructors.keys()).map(Name::as_str).collect();
    outer.sort_unstable();
    let fits = |candidate: &&str| matches!(place, Part::Expr(_)) || candidate.starts_with(char::is_uppercase);
    let near = nearest(name, locals.chain(outer).chain(["then", "else", "where", "recfun", "letrec"]).filter(fits));
    let Some(near) = near else { return report };
    let title = format!("write {} for {}", quote(near), quote(name));
    report.advise(format!("did you mean {}?", quote(near))).fix(title, [Edit::replace(span, near)])
}

/// OCaml's pattern `(x :: xs)`, which MinHS reads as `x` with the type `xs`.
fn double_colon(tree: &Tree, name: &str, used_at: Span) -> Option<String> {
    tree.patterns.iter().rev().filter(|(_, pattern)| pattern.span < used_at).find_map(|(_, pattern)| match pattern.kind {
        Pattern::Annotated(head, type_) if matches!(&tree.types[type_].kind, TypeExpr::Var(variable) if variable == name) => {
            Some(format!("`::` gives a type; to take a list apart, write `({} : {name})`", tree.one_line(Part::Pattern(head), 40)))
        }
        _ => None,
    })
}
