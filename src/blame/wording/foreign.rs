//! Names that are not in scope because they belong to another language.

use crate::diagnostic::Edit;
use crate::diagnostic::words::NO_DO;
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
        "return" => {
            "there is no `return`: a function's result is the expression after its `=`. For a `Maybe`, write `Just`"
        }
        "pure" => "there are no type classes: write `Just x` for a `Maybe`, and `[x]` for a list",
        "mapM_" | "forM_" | "when" | "unless" => {
            "MinHS has no side effects: use `map` or `if` to make a value, such as `unlines (map show xs)`, and call it `main`"
        }
        "mapM" | "forM" | "sequence" | "traverse" | "guard" => {
            "there are no monads: use a comprehension or `mapMaybe`, or take each `Maybe` apart with `case`"
        }
        "readMaybe" | "splitOn" | "chunksOf" | "zip4" | "zipWith4" | "fix" | "bool" | "Down" => {
            "Haskell's libraries have it, but the prelude does not; define it yourself"
        }
        "fmap" | "<$>" => {
            "there are no type classes, so each type has its own: `map f xs` for a list, and `maybe Nothing (Just . f) m` for a `Maybe`"
        }
        ">>=" | "=<<" | ">>" | "<*>" | ">=>" => {
            "there are no monads; for `m >>= f`, write `maybe Nothing f m` on a `Maybe`, and `concatMap f m` on a list"
        }
        "<>" => "write `++` to join two lists, or `/=` to compare two numbers",
        "iterate" | "repeat" | "cycle" => {
            "MinHS is strict, so there are no endless lists; try `replicate` or `[1 .. n]`"
        }
        "end" | "begin" => "if it is meant to mark a block, leave it out; only layout does that",
        "list" => "a list is written `[1, 2, 3]`",
        "maxBound" | "minBound" => {
            "`Int` has no bounds, and for a `data` type you must name the constructor"
        }
        "sqrt" | "pi" | "floor" | "ceiling" | "round" | "truncate" => {
            "MinHS has whole numbers only"
        }
        _ => return None,
    })
}

/// Advice on a word that starts a whole construct of another language.
pub fn construct(name: &str) -> Option<&'static str> {
    Some(match name {
        "lambda" | "fun" => "a function is written `\\x -> …`",
        "=>" => "write `>=` to compare, or `\\x -> …` for a function",
        "define" | "def" => "a definition is written `f x y = …`",
        "do" => NO_DO,
        "cond" => "write `if … then … else …`, or guards: `f x | x > 0 = … | otherwise = …`",
        "open" => "the prelude is always in scope; leave this line out",
        "List" | "Data" => "write a name without its module: `map`, not `List.map`",
        "#" => "a comment starts with `--`; the truth values are `True` and `False`",
        "<-" => {
            "`<-` stands only in a list comprehension, such as `[x + 1 | x <- xs]`; elsewhere, and in a guard, use `let` or `case`"
        }
        "//" => "write `/` or `div` to divide; a comment starts with `--`",
        "/*" => "a comment starts with `--`, or stands between `{-` and `-}`",
        "?" => "write `if … then … else …`",
        _ => return None,
    })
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
    let between =
        tree.source.text().get(annotated.end as usize..tree.types[type_].outer.start as usize)?;
    let start = annotated.end + between.rfind("::")? as u32;
    Some(Edit::replace(Span { start, end: start + 2 }, ":"))
}
