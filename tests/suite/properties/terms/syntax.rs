//! Terms and programs, and how they are written in MinHS.

use std::fmt;

use num_bigint::BigInt;

use super::types::{Data, Scheme, Type, spaced};

/// A pattern.
#[derive(Clone, Debug)]
pub enum Pattern {
    Var(String),
    Int(i64),
    Constructor(&'static str, Vec<Pattern>),
}

/// A pattern, a guard and a result.
pub type Alternative = (Pattern, Option<Term>, Term);

/// What follows the bar of a comprehension.
#[derive(Clone, Debug)]
pub enum Qualifier {
    Generator(Pattern, Term),
    Guard(Term),
    Let(String, Term),
}

/// `name parameters = body`, perhaps with a signature on the line before.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: String,
    pub signature: Option<Scheme>,
    pub parameters: Vec<String>,
    pub body: Term,
}

/// An expression.
#[derive(Clone, Debug)]
pub enum Term {
    Int(BigInt),
    Var(String),
    Constructor(&'static str),
    Apply(Box<Term>, Vec<Term>),
    Operator(&'static str, Box<[Term; 2]>),
    Lambda(Vec<String>, Box<Term>),
    Let(Box<Binding>, Box<Term>),
    /// Functions that may call one another, and the body.
    LetRec(Vec<Binding>, Box<Term>),
    If(Box<[Term; 3]>),
    Case(Box<Term>, Vec<Alternative>),
    /// The first element, the second if the step is not 1, and the limit.
    Range(i8, Option<i8>, i8),
    Comprehension(Box<Term>, Vec<Qualifier>),
    Annotated(Box<Term>, Type),
    /// The term, after making enough garbage that the collector runs.
    Churn(Box<Term>),
}

/// A file.
pub struct Program {
    pub types: Vec<Data>,
    pub functions: Vec<Binding>,
    /// A scheme that each function can be given, whether or not it has a signature.
    pub schemes: Vec<(String, Scheme)>,
    pub main: Term,
}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Var(name) => write!(out, "{name}"),
            Pattern::Int(number) => write!(out, "({number})"),
            Pattern::Constructor(name, fields) => write!(out, "({name}{})", spaced(fields)),
        }
    }
}

impl fmt::Display for Qualifier {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Qualifier::Generator(pattern, list) => write!(out, "{pattern} <- {list}"),
            Qualifier::Guard(condition) => write!(out, "{condition}"),
            Qualifier::Let(name, value) => write!(out, "let {name} = {value}"),
        }
    }
}

impl fmt::Display for Binding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Binding { name, signature, parameters, body } = self;
        if let Some(scheme) = signature {
            write!(out, "{name} :: {scheme}; ")?;
        }
        write!(out, "{name}{} = {body}", spaced(parameters))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Int(number) => write!(out, "({number})"),
            Term::Var(name) => write!(out, "{name}"),
            Term::Constructor(name) => write!(out, "{name}"),
            Term::Apply(function, arguments) => write!(out, "({function}{})", spaced(arguments)),
            Term::Operator(sign, operands) => {
                write!(out, "({} {sign} {})", operands[0], operands[1])
            }
            Term::Lambda(parameters, body) => write!(out, "(\\{} -> {body})", parameters.join(" ")),
            Term::Let(binding, body) => write!(out, "(let {binding} in {body})"),
            Term::LetRec(functions, body) => {
                write!(out, "(letrec ")?;
                for function in functions {
                    write!(out, "{function}; ")?;
                }
                write!(out, "in {body})")
            }
            Term::If(parts) => write!(out, "(if {} then {} else {})", parts[0], parts[1], parts[2]),
            Term::Case(subject, alternatives) => {
                write!(out, "(case {subject} of ")?;
                for (pattern, guard, result) in alternatives {
                    match guard {
                        Some(guard) => write!(out, "{pattern} | {guard} -> {result}; ")?,
                        None => write!(out, "{pattern} -> {result}; ")?,
                    }
                }
                write!(out, ")")
            }
            Term::Range(first, None, last) => write!(out, "[{first} .. {last}]"),
            Term::Range(first, Some(next), last) => write!(out, "[{first}, {next} .. {last}]"),
            Term::Comprehension(element, qualifiers) => {
                let qualifiers: Vec<String> = qualifiers.iter().map(ToString::to_string).collect();
                write!(out, "[{element} | {}]", qualifiers.join(", "))
            }
            Term::Annotated(inner, type_) => write!(out, "({inner} :: {type_})"),
            Term::Churn(inner) => {
                write!(out, "(let _ = length (show (7 ^ 40000)) + succ 0 in {inner})")
            }
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for data in &self.types {
            writeln!(out, "{data}")?;
        }
        for function in &self.functions {
            writeln!(out, "{function}")?;
        }
        writeln!(out, "main = {}", self.main)
    }
}
