//! Questions: the short texts that commands take, in MinHS or as a lecture prints them.
//!
//! Every notation is read into the one tree, so no view knows which it was given. MinHS is tried first, and
//! keeps its meaning unless `evidence.rs` finds words in it that only a lecture would write.

mod abstract_syntax;
mod datum;
mod evidence;
mod functions;
mod grammar;
mod keywords;
mod letters;
mod reader;
mod scheme;
mod signs;
mod summary;
mod type_names;
mod unread;
mod words;

pub use evidence::is_foreign_keyword;
use reader::Reader;
use words::Words;

use super::parse::{Failure, lex_within_limit};
use super::tree::Vocabulary;
use super::tree::{Tree, TypeExprId};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// A way of writing terms and types.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Notation {
    /// MinHS and nothing else.
    Minhs,
    /// Lambda calculus, ML and abstract syntax, with types such as `X -> int list`.
    Textbook,
    /// Scheme, with types such as `[Number * T1 -> T2]`.
    Scheme,
    /// Standard ML.
    Sml,
    /// OCaml.
    Ocaml,
    /// The Scala of a lecture on inference.
    Scala,
}

/// Which of two signs a question chose, so that an answer can be typeset to match.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Signs {
    /// Whether it writes `λ` rather than a backslash.
    pub lambda: bool,
    /// Whether it writes `:` rather than `::` before a type.
    pub colon: bool,
}

/// What a command expects to be given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// `e`, perhaps with `Γ |-` in front.
    Expression,
    /// The same, or definitions.
    Term,
    /// The same, or a statement.
    TermOrStatement,
    /// `Γ |- e :: T`
    Statement,
    /// `T1 ~ T2, T3 ~ T4`
    Equations,
    /// `[a := T1] [b := T2]`, perhaps with a type.
    Substitutions,
}

/// What is in scope round a question. A name that is has no meaning in any other notation.
pub trait Names {
    /// Whether a variable or a constructor has this name.
    fn has_value(&self, name: &str) -> bool;
    /// Whether a type has this name.
    fn has_type(&self, name: &str) -> bool;
    /// Whether the function with this name takes several arguments one after another, rather than as a tuple.
    fn is_curried(&self, name: &str) -> bool;
    /// The fixities and types that have been declared.
    fn vocabulary(&self) -> Vocabulary;
}

/// Pairs of types: the sides of equations, or variables with their replacements.
pub type Pairs = Vec<(TypeExprId, TypeExprId)>;

/// A question that has been read.
#[derive(Clone)]
pub struct Question {
    /// The assumptions, and the expression or the definitions.
    pub tree: Tree,
    /// The type that is claimed for the expression, or that the substitutions are applied to.
    pub type_: Option<TypeExprId>,
    /// The equations.
    pub equations: Pairs,
    /// The substitutions, in the order that they act.
    pub substitutions: Vec<Pairs>,
    /// The notation that it was read in.
    pub notation: Notation,
    /// The signs that it is written with.
    pub signs: Signs,
    /// The MinHS that it was taken for, if it is not plain MinHS.
    pub reading: Option<String>,
    /// Whether it writes `[A -> B]` for a function, and so may any text that goes with it.
    brackets_functions: bool,
}

impl Question {
    /// A term or definitions in MinHS that have been read already.
    pub fn new(tree: Tree) -> Question {
        let (equations, substitutions, notation) = (Vec::new(), Vec::new(), Notation::Minhs);
        Question {
            tree,
            type_: None,
            equations,
            substitutions,
            notation,
            signs: Signs::default(),
            reading: None,
            brackets_functions: false,
        }
    }
}

/// How to read a question.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// What to expect.
    pub form: Form,
    /// The notation, unless that is to be found out.
    pub notation: Option<Notation>,
    /// What is in scope.
    pub names: &'a dyn Names,
    /// A question that this text goes with, such as the equations that it answers.
    pub beside: Option<&'a Question>,
}

/// Reads a question.
pub fn read_question(source: &Source, request: Request) -> Result<Question, Vec<Diagnostic>> {
    let as_given = read_text(source, request);
    let typed = letters::as_typed(source.text());
    let is_settled = |question: &Question| !evidence::is_typeset(question, request);
    if typed == source.text()
        || request.notation == Some(Notation::Minhs)
        || as_given.as_ref().is_ok_and(is_settled)
    {
        return as_given;
    }
    let mut question = read_text(&Source::new(source.name(), typed), request)?;
    question.reading.get_or_insert_with(|| question.tree.source.text().trim().into());
    Ok(question)
}

fn read_text(source: &Source, request: Request) -> Result<Question, Vec<Diagnostic>> {
    let lexemes = lex_within_limit(source).map_err(|error| vec![*error])?;
    let read = |notation| Reader::new(source, &lexemes, notation, request).read();
    let question = match request.notation {
        Some(notation) => read(notation),
        None => detect(read, &Words::new(source, &lexemes, request.names), request),
    };
    question.map_err(|failure| failure.diagnostics)
}

/// The first reading that makes sense of a text, or the failure of the one that got furthest.
fn detect(
    read: impl Fn(Notation) -> Result<Question, Failure>,
    words: &Words,
    request: Request,
) -> Result<Question, Failure> {
    let plain_failure = match read(Notation::Minhs) {
        Ok(question) if !evidence::is_foreign(&question, words, request) => return Ok(question),
        plain => plain.err(),
    };
    let scheme_failure = match evidence::is_scheme(words).then(|| read(Notation::Scheme)) {
        Some(Ok(question)) => return Ok(question),
        attempt => attempt.and_then(Result::err),
    };
    match read(Notation::Textbook) {
        Ok(question) if evidence::may_be_scheme(&question) => {
            Ok(read(Notation::Scheme).unwrap_or(question))
        }
        // `(lambda (x))` is a call in any notation but the one that it was meant in.
        Ok(question) => scheme_failure
            .filter(|_| evidence::has_keyword(&question, request))
            .map_or(Ok(question), Err),
        Err(failure) => Err(scheme_failure
            .or(plain_failure.filter(|plain| plain.reached >= failure.reached))
            .unwrap_or(failure)),
    }
}

/// Reads a MinHS expression, perhaps with `Γ |-` in front. It becomes the tree's only top-level binding.
pub fn parse_question(source: &Source, vocabulary: &Vocabulary) -> Result<Tree, Vec<Diagnostic>> {
    struct Nothing<'a>(&'a Vocabulary);
    impl Names for Nothing<'_> {
        fn vocabulary(&self) -> Vocabulary {
            self.0.clone()
        }
        fn has_value(&self, _: &str) -> bool {
            false
        }
        fn has_type(&self, _: &str) -> bool {
            true
        }
        fn is_curried(&self, _: &str) -> bool {
            true
        }
    }
    let request = Request {
        form: Form::Expression,
        notation: Some(Notation::Minhs),
        names: &Nothing(vocabulary),
        beside: None,
    };
    read_question(source, request).map(|question| question.tree)
}
