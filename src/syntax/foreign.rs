//! The words and characters of other languages, and what to write in MinHS instead.
//!
//! Syntax errors, reports of unbound names and the readers of other notations share this table.

/// What another language's word is to MinHS.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Foreign {
    /// MinHS has much the same thing under this name. Its arguments may differ, as `foldl`'s do.
    Synonym(&'static str),
    /// A function or a value that MinHS lacks, with advice.
    Missing(&'static str),
    /// It starts a whole construct, so the names after it may be unbound too. With advice.
    Construct(&'static str),
    /// The same, but also a likely name for a variable, so it counts only beside a syntax error.
    Keyword(&'static str),
}

/// What a word means elsewhere, if students are known to bring it from another language.
pub fn lookup(word: &str) -> Option<Foreign> {
    use Foreign::*;
    Some(match word {
        "true" => Synonym("True"),
        "false" => Synonym("False"),
        "!=" | "=/=" | "~=" | "!==" => Synonym("/="),
        "===" | "=:=" => Synonym("=="),
        "=<" => Synonym("<="),
        "**" => Synonym("^"),
        "&" => Synonym("&&"),
        "!" => Synonym("not"),
        "Some" => Synonym("Just"),
        "None" => Synonym("Nothing"),
        "Unit" | "unit" => Synonym("()"),
        "empty" | "Empty" => Synonym("[]"),
        "hd" | "first" => Synonym("head"),
        "tl" | "rest" => Synonym("tail"),
        "len" | "size" => Synonym("length"),
        "rev" => Synonym("reverse"),
        "append" | "mappend" => Synonym("++"),
        "nth" => Synonym("!!"),
        "fold_left" | "foldl'" | "reduce" | "fold" => Synonym("foldl"),
        "fold_right" => Synonym("foldr"),
        "flatten" | "mconcat" => Synonym("concat"),
        "mem" | "member" => Synonym("elem"),
        "combine" => Synonym("zip"),
        "equal?" | "eq?" | "eqv?" => Synonym("eq"),
        "empty?" | "isEmpty" => Synonym("null"),
        "modulo" => Synonym("mod"),
        "failwith" | "raise" => Synonym("error"),
        "string_of_int" | "str" | "toString" => Synonym("show"),

        "print" | "putStrLn" | "putStr" | "printf" | "print_int" | "print_string" | "display" => {
            Missing(
                "MinHS has no side effects: running a program prints the value of `main`, \
                 and a `String` as plain text",
            )
        }
        "getLine" | "getChar" | "interact" | "readFile" | "readLn" => Missing(
            "a program's input is the argument of `main`: give `main` a `String` parameter, \
             and run it with `--input FILE`",
        ),
        "return" => Missing(
            "there is no `return`: a function's result is the expression after its `=`. \
             For a `Maybe`, write `Just`",
        ),
        "pure" => {
            Missing("there are no type classes: write `Just x` for a `Maybe`, and `[x]` for a list")
        }
        "mapM_" | "forM_" | "when" | "unless" => Missing(
            "MinHS has no side effects: use `map` or `if` to make a value, \
             such as `unlines (map show xs)`, and call it `main`",
        ),
        "mapM" | "forM" | "sequence" | "traverse" | "guard" => Missing(
            "there are no monads: use a comprehension or `mapMaybe`, \
             or take each `Maybe` apart with `case`",
        ),
        "readMaybe" | "splitOn" | "chunksOf" | "zip4" | "zipWith4" | "fix" | "bool" | "Down" => {
            Missing("Haskell's libraries have it, but the prelude does not; define it yourself")
        }
        "fmap" | "<$>" => Missing(
            "there are no type classes, so each type has its own: `map f xs` for a list, \
             and `maybe Nothing (Just . f) m` for a `Maybe`",
        ),
        ">>=" | "=<<" | ">>" | "<*>" | ">=>" => Missing(
            "there are no monads; for `m >>= f`, write `maybe Nothing f m` on a `Maybe`, \
             and `concatMap f m` on a list",
        ),
        "<>" => Missing("write `++` to join two lists, or `/=` to compare two numbers"),
        "iterate" | "repeat" | "cycle" => {
            Missing("MinHS is strict, so there are no endless lists; try `replicate` or `[1 .. n]`")
        }
        "end" | "begin" => {
            Missing("if it is meant to mark a block, leave it out; only layout does that")
        }
        "list" => Missing("a list is written `[1, 2, 3]`"),
        "maxBound" | "minBound" => {
            Missing("`Int` has no bounds, and for a `data` type you must name the constructor")
        }
        "sqrt" | "pi" | "floor" | "ceiling" | "round" | "truncate" => {
            Missing("MinHS has whole numbers only")
        }

        "lambda" | "fun" => Construct("a function is written `\\x -> …`"),
        "=>" => Construct("write `>=` to compare, or `\\x -> …` for a function"),
        "define" | "def" => Construct("a definition is written `f x y = …`"),
        "do" => Construct(
            "there are no monads, and so no `do`: name each step with `let`, \
             and take a `Maybe` apart with `case`. To print a value, make it `main`",
        ),
        "cond" => {
            Construct("write `if … then … else …`, or guards: `f x | x > 0 = … | otherwise = …`")
        }
        "open" => Construct("the prelude is always in scope; leave this line out"),
        "#" => Construct("a comment starts with `--`; the truth values are `True` and `False`"),
        "<-" => Construct(
            "`<-` stands only in a list comprehension, such as `[x + 1 | x <- xs]`; \
             elsewhere, and in a guard, use `let` or `case`",
        ),
        "//" => Construct("write `/` or `div` to divide; a comment starts with `--`"),
        "/*" => Construct("a comment starts with `--`, or stands between `{-` and `-}`"),
        "?" => Construct("write `if … then … else …`"),

        "function" => Keyword("write `\\x -> case x of …`, or define it by clauses"),
        "match" | "switch" => Keyword("write `case xs of [] -> …; x : rest -> …`"),
        "elif" | "elsif" | "elseif" => Keyword("write `else if`"),
        "for" => Keyword("a comprehension is written `[x + 1 | x <- xs]`"),
        _ => return None,
    })
}

/// MinHS's name for what another language calls `word`.
pub fn synonym(word: &str) -> Option<&'static str> {
    if let Foreign::Synonym(ours) = lookup(word)? { Some(ours) } else { None }
}

/// Advice on a function or a value that MinHS lacks.
pub fn advice(word: &str) -> Option<&'static str> {
    if let Foreign::Missing(advice) = lookup(word)? { Some(advice) } else { None }
}

/// Advice on a word that starts a whole construct of another language.
pub fn construct(word: &str) -> Option<&'static str> {
    if let Foreign::Construct(advice) = lookup(word)? { Some(advice) } else { None }
}

/// A character that slides and word processors put in the place of plain ones.
pub struct Typeset {
    /// What to call it: "an en dash".
    pub name: &'static str,
    /// The MinHS that it may stand for, likeliest first.
    pub plain: &'static [&'static str],
}

/// What a character stands for, if it is a typeset one.
pub fn typeset(character: char) -> Option<Typeset> {
    let (name, plain): (_, &[_]) = match character {
        '“' | '”' | '„' | '″' => ("a curly double quote", &["\""]),
        '‘' | '’' | '‚' => ("a curly single quote", &["'"]),
        '′' | '´' => ("a prime", &["'"]),
        '–' => ("an en dash", &["-"]),
        '—' => ("an em dash", &["--", "-"]),
        '−' => ("a typeset minus sign", &["-"]),
        '‐' | '‑' => ("a typeset hyphen", &["-"]),
        '…' => ("an ellipsis", &[".."]),
        '≤' => ("a typeset comparison", &["<="]),
        '≥' => ("a typeset comparison", &[">="]),
        '≠' => ("a typeset comparison", &["/="]),
        '≡' => ("a typeset comparison", &["=="]),
        '⇒' | '⟶' | '➔' => ("a typeset arrow", &["->"]),
        '←' | '⟵' => ("a typeset arrow", &["<-"]),
        '∷' => ("a typeset double colon", &["::"]),
        '∗' | '⋅' | '·' => ("a typeset multiplication sign", &["*"]),
        '÷' => ("a division sign", &["/"]),
        '∘' => ("a composition sign", &["."]),
        '∼' | '≐' => ("a typeset sign", &["~"]),
        '∧' => ("a logical and", &["&&"]),
        '∨' => ("a logical or", &["||"]),
        '¬' => ("a logical not", &["not"]),
        _ => return None,
    };
    Some(Typeset { name, plain })
}
