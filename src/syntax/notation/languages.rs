//! The languages that a term may be in, and everything in which they differ.
//!
//! Standard ML, OCaml and the lambda calculus share one grammar. A form belongs to a language if
//! its keyword does. Lists of words are written as one string, with spaces between the words.

use super::question::Notation;
use super::words::{Comment, Gap, Kind, Word, is_among};
use crate::syntax::fixity::Grouping::{Left, Neither, Right};
use crate::syntax::fixity::{Fixity, Grouping};

/// The grammar that reads a language's terms.
#[derive(Clone, Copy, PartialEq)]
pub enum Grammar {
    /// The parser of MinHS itself.
    Minhs,
    /// The grammar in `ml.rs`.
    Ml,
    /// The same, with each letter a variable of its own, as in `λxy.yx`.
    Letters,
    /// The grammar in `scheme.rs`.
    Scheme,
    /// The grammar in `scala.rs`.
    Scala,
}

/// One way to read a term.
pub struct Language {
    /// The notation that it belongs to.
    pub notation: Notation,
    /// Its grammar.
    pub grammar: Grammar,
    /// Its kinds of comment.
    pub comments: &'static [Comment],
    /// The words and signs that cannot be variables or operators.
    pub keywords: &'static str,
    /// Its infix operators, from the loosest to the tightest. `+…` is any that starts with `+`.
    pub operators: &'static [(&'static str, Grouping)],
    /// The signs that negate what follows them.
    pub minus: &'static str,
    /// The sign that puts an element in front of a list.
    pub cons: &'static str,
    /// The sign that gives a type.
    pub has_type: &'static str,
    /// Whether `e : T` needs brackets round it. If so, `(fun x -> x : T)` gives the whole a type.
    pub brackets_annotations: bool,
    /// The signs that may stand between a pattern and its result.
    pub arrows: &'static str,
    /// The signs that may stand between the elements of a list.
    pub list_separators: &'static str,
    /// Whether `a, b` is a tuple and `a; b` a sequence, with no brackets round them.
    pub has_bare_tuples: bool,
    /// Whether the parser of MinHS is to read `λx:T. e`. The other grammars decide for themselves.
    pub has_typed_parameters: bool,
    /// Its standard names, in the format that `library.rs` describes.
    pub library: &'static str,
    /// The words that start something which minhs does not read, and what that is.
    pub refused: &'static [(&'static str, &'static str)],
}

/// MinHS, in which only the names and the types may be a lecture's.
pub static MINHS: Language = Language {
    notation: Notation::Minhs,
    grammar: Grammar::Minhs,
    keywords: "λ let letrec in if then else case of recfun letfun where data type import module",
    refused: &[],
    ..LAMBDA_WITH_COLON
};

/// MinHS with the types of parameters written as in `λx:Int. [1 .. x]`.
pub static TYPED_MINHS: Language =
    Language { notation: Notation::Textbook, has_typed_parameters: true, ..MINHS };

/// Standard ML.
pub static SML: Language = Language {
    notation: Notation::Sml,
    grammar: Grammar::Ml,
    comments: &[("(*", "*)")],
    keywords: "fn fun val rec and let in end if then else case of as op raise",
    operators: &[
        ("orelse", Right),
        ("andalso", Right),
        ("o", Left),
        ("= <> < > <= >=", Left),
        (":: @", Right),
        ("+ - ^", Left),
        ("* / div mod", Left),
    ],
    minus: "",
    cons: "::",
    has_type: ":",
    brackets_annotations: false,
    arrows: "=>",
    list_separators: ",",
    has_bare_tuples: false,
    has_typed_parameters: false,
    library: include_str!("libraries/sml.txt"),
    refused: &[
        ("datatype abstype type", "declarations of types"),
        ("exception handle", "declared or handled exceptions"),
        ("{ #", "records"),
        ("ref ! := while before", "references and loops"),
        ("structure signature functor open local", "modules"),
        ("infix infixr nonfix", "declarations of fixity"),
    ],
};

/// OCaml.
pub static OCAML: Language = Language {
    notation: Notation::Ocaml,
    keywords: "fun function let rec and in if then else match with when as begin end | -> |-",
    operators: &[
        ("|| or", Right),
        ("&& &", Right),
        ("=… <… >… |… &… $… !=", Left),
        ("@… ^…", Right),
        ("::", Right),
        ("+… -…", Left),
        ("*… /… %… mod land lor lxor", Left),
        ("**… lsl lsr asr", Right),
    ],
    minus: "- -.",
    brackets_annotations: true,
    arrows: "->",
    list_separators: ";",
    has_bare_tuples: true,
    library: include_str!("libraries/ocaml.txt"),
    refused: &[
        ("type", "declarations of types"),
        ("exception try assert", "declared or handled exceptions"),
        ("{ .", "records and arrays"),
        ("ref ! := <- while for lazy", "references and loops"),
        ("module open include class object", "modules and objects"),
        ("~", "labelled arguments"),
        ("..", "ranges of characters"),
    ],
    ..SML
};

/// The lambda calculus and abstract syntax, with whichever of ML's forms a lecture mixes in.
pub static LAMBDA: Language = Language {
    notation: Notation::Textbook,
    grammar: Grammar::Ml,
    comments: &[("--", "\n"), ("{-", "-}")],
    keywords: "λ \\ lambda fn fun function val rec let letrec recfun letfun in end \
               if then else case of match with where data",
    operators: &[
        ("|| orelse", Right),
        ("&& andalso", Right),
        ("= == /= <> < > <= >=", Neither),
        (":: @ ++", Right),
        ("+ -", Left),
        ("* / % div mod", Left),
        ("^ ∘", Right),
    ],
    minus: "-",
    cons: "::",
    has_type: ":",
    brackets_annotations: true,
    arrows: "-> =>",
    list_separators: ", ;",
    has_bare_tuples: false,
    has_typed_parameters: false,
    library: "",
    refused: &[("Λ…", "abstraction over types")],
};

/// The lambda calculus with the signs of MinHS, as in `λx:Int. x : []`.
pub static LAMBDA_WITH_COLON: Language = Language {
    operators: &[
        ("$", Right),
        ("||", Right),
        ("&&", Right),
        ("== /= < > <= >=", Neither),
        (": ++", Right),
        ("+ -", Left),
        ("* / %", Left),
        ("^", Right),
        (". !!", Right),
    ],
    cons: ":",
    has_type: "::",
    brackets_annotations: false,
    ..LAMBDA
};

/// The pure lambda calculus, with no spaces between its variables.
pub static LETTERS: Language = Language { grammar: Grammar::Letters, ..LAMBDA };

/// Scheme.
pub static SCHEME: Language = Language {
    notation: Notation::Scheme,
    grammar: Grammar::Scheme,
    comments: &[(";;", "\n")],
    keywords: "lambda define cond begin",
    operators: &[],
    cons: "",
    library: include_str!("libraries/scheme.txt"),
    refused: &[],
    ..LAMBDA
};

/// Scala.
pub static SCALA: Language = Language {
    notation: Notation::Scala,
    grammar: Grammar::Scala,
    comments: &[("//", "\n"), ("/*", "*/")],
    keywords: "def val object if else",
    operators: &[
        ("||", Left),
        ("&&", Left),
        ("== !=", Left),
        ("< > <= >=", Neither),
        (":: :::", Right),
        ("+ - ++", Left),
        ("* / %", Left),
    ],
    minus: "- !",
    library: include_str!("libraries/scala.txt"),
    refused: &[
        ("var =", "variables that change"),
        ("while for do", "loops"),
        ("class trait new extends", "classes"),
        ("match case", "patterns"),
        ("Double Float Long BigInt", "numbers other than `Int`"),
        ("return throw try", "jumps and exceptions"),
    ],
    ..LAMBDA
};

/// Every language. Of two that fit a question equally well, the earlier is taken.
pub static LANGUAGES: [&Language; 9] =
    [&MINHS, &SML, &OCAML, &LAMBDA, &LAMBDA_WITH_COLON, &TYPED_MINHS, &LETTERS, &SCHEME, &SCALA];

impl Language {
    /// Whether this is Standard ML or OCaml, whose compilers minhs must agree with.
    pub fn is_ml(&self) -> bool {
        matches!(self.notation, Notation::Sml | Notation::Ocaml)
    }

    /// Whether a word is a keyword, or starts something that is refused.
    pub fn reserves(&self, text: &str) -> bool {
        is_among(text, self.keywords) || self.refusal(text).is_some()
    }

    /// What a word starts, if minhs does not read that.
    pub fn refusal(&self, text: &str) -> Option<&'static str> {
        let is_listed = |words| is_among(text, words) || starts_as(text, words);
        self.refused.iter().find(|(words, _)| is_listed(words)).map(|(_, what)| *what)
    }

    /// Whether a word can be a variable or a constructor.
    pub fn is_name(&self, word: &Word) -> bool {
        word.kind == Kind::Name && !self.reserves(&word.text) && self.fixity(word).is_none()
    }

    /// How tightly a word binds, if it is an infix operator.
    pub fn fixity(&self, word: &Word) -> Option<Fixity> {
        // The dot of `p.1` or `List.map` is not composition.
        if word.is(".") && word.gap == Gap::None {
            return None;
        }
        let exact = self.operators.iter().position(|(names, _)| word.is(names));
        let level = exact.or_else(|| {
            let starts = |(names, _): &(&str, _)| starts_as(&word.text, names);
            self.operators.iter().rposition(starts).filter(|_| !self.reserves(&word.text))
        })?;
        Some((level as u8, self.operators[level].1))
    }
}

/// Whether a text starts as one of the choices that end in `…` does.
fn starts_as(text: &str, choices: &str) -> bool {
    let mut starts = choices.split(' ').filter_map(|choice| choice.strip_suffix('…'));
    starts.any(|start| text.starts_with(start))
}
