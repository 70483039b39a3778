//! The names that courses give to the typing rules. Each is a key: in lower case, with no `T-`.

use super::terms::{Form, Term};
use crate::syntax::literal::Literal;

const VARIABLE: &str = "var variable id ident identifier";
const CONSTRUCTOR: &str = "con constructor";
const CONSTANT: &str = "const constant";
const LITERAL: &str = "lit literal";
const NUMBER: &str = "int num number nat";
const TRUTH: &str = "bool boolean";
const OPERATION: &str = "op binop prim primop";
/// App, for which the function needs a premise.
pub const APPLICATION: &str = "app apply application";
const LAMBDA: &str = "lam lambda abs abstraction fun fn";
const RECFUN: &str = "recfun fix rec";
const LET: &str = "let letpoly";
const LETREC: &str = "letrec rec";
const IF: &str = "if cond ite";
const CASE: &str = "case match";
const PAIR: &str = "pair tuple";
const NEGATION: &str = "neg negate";
const ANNOTATION: &str = "sig ann annot annotation ascribe";
/// Inst.
pub const INSTANTIATION: &str = "inst instantiate instantiation spec alle";
/// Gen.
pub const GENERALISATION: &str = "gen generalise generalize generalisation generalization alli";
const PATTERN: &str = "pat pattern";
const OTHERS: &str = "unit list nil true false char string guards range comp section";

/// The rules that are each for one operator or constructor.
const OF_OPERATORS: [(&str, &str); 12] = [
    ("+", "plus add"),
    ("-", "minus sub"),
    ("*", "times mult mul"),
    ("<", "lt less"),
    (">", "gt greater"),
    ("== eq", "eq equal"),
    ("&&", "and"),
    ("||", "or"),
    ("Cons", "cons"),
    ("Pair", PAIR),
    ("Inl", "inl"),
    ("Inr", "inr"),
];

/// Whether a key is among some names, which have spaces between them.
pub fn is_among(key: &str, names: &str) -> bool {
    names.split(' ').any(|name| name == key)
}

/// Whether minhs knows a typing rule by this name.
pub fn is_typing_rule(key: &str) -> bool {
    let general = [
        VARIABLE,
        CONSTRUCTOR,
        CONSTANT,
        LITERAL,
        NUMBER,
        TRUTH,
        OPERATION,
        APPLICATION,
        LAMBDA,
        RECFUN,
        LET,
        LETREC,
        IF,
        CASE,
        NEGATION,
        ANNOTATION,
        INSTANTIATION,
        GENERALISATION,
        PATTERN,
        OTHERS,
    ];
    general.into_iter().chain(OF_OPERATORS.map(|(_, names)| names)).any(|it| is_among(key, it))
}

/// Whether a name is that of the rule for patterns.
pub fn is_pattern_rule(key: &str) -> bool {
    is_among(key, PATTERN)
}

/// The rule for a term.
pub struct RuleFor {
    /// Its name in `docs/rules.md`.
    pub title: &'static str,
    /// The kind of term that it is for, in words.
    pub subject: String,
    /// All that it may be called.
    names: Vec<&'static str>,
}

impl RuleFor {
    /// The rule for a term's outermost form.
    pub fn term(term: &Term) -> RuleFor {
        let (title, subject, names): (_, _, &[&'static str]) = match &term.form {
            Form::Literal(Literal::Int(_)) => ("Lit", "a number", &[LITERAL, CONSTANT, NUMBER]),
            Form::Literal(Literal::Char(_)) => ("Lit", "a character", &[LITERAL, CONSTANT, "char"]),
            Form::Literal(Literal::Text(_)) => ("Lit", "a string", &[LITERAL, CONSTANT, "string"]),
            Form::Variable { outside: None, .. } => ("Var", "a variable", &[VARIABLE]),
            Form::Variable { .. } => ("Var", "a variable", &[VARIABLE, CONSTANT, OPERATION]),
            Form::Constructor(name, _) => return RuleFor::constructor(name),
            Form::Unit => ("Unit", "the unit value", &["unit", LITERAL, CONSTANT, CONSTRUCTOR]),
            Form::Apply => return RuleFor::application(term.head()),
            Form::Section => ("Section", "a section", &["section", OPERATION]),
            Form::Negate if term.parts[0].is_implied => {
                ("Neg", "a negative number", &[NEGATION, LITERAL, CONSTANT, NUMBER])
            }
            Form::Negate => ("Neg", "a negation", &[NEGATION, OPERATION]),
            Form::Lambda if term.alternative.is_some() => ("Lam", "a function", &[LAMBDA, CASE]),
            Form::Lambda => ("Lam", "a lambda", &[LAMBDA]),
            Form::Recfun => ("Recfun", "a recursive function", &[RECFUN, "fun"]),
            Form::Let => ("Let", "a `let`", &[LET]),
            Form::Letrec if term.alternative.iter().any(|it| matches!(it.form, Form::Let)) => {
                ("Letrec", "a block of definitions", &[LETREC, LET])
            }
            Form::Letrec => ("Letrec", "a recursive `let`", &[LETREC]),
            Form::If => ("If", "an `if`", &[IF]),
            Form::Case => ("Case", "a choice by patterns", &[CASE]),
            Form::Guards => ("Guards", "a choice by guards", &["guards", CASE]),
            Form::Pair => ("Pair", "a pair", &[PAIR]),
            Form::List if term.parts.is_empty() => {
                ("List", "the empty list", &["list nil", CONSTANT, CONSTRUCTOR])
            }
            Form::List => ("List", "a list", &["list"]),
            Form::Range(_) => ("Range", "a range", &["range"]),
            Form::Annotated(_) => ("Sig", "a term with a type written on it", &[ANNOTATION]),
            Form::Comprehension | Form::Generator | Form::Filter | Form::Element => {
                ("Comp", "a comprehension", &["comp"])
            }
            Form::Hole | Form::Binder { .. } | Form::As => ("Pat", "a pattern", &[PATTERN]),
        };
        RuleFor { title, subject: subject.into(), names: names.into() }
    }

    fn constructor(name: &str) -> RuleFor {
        let mut names = vec![CONSTRUCTOR, CONSTANT, VARIABLE];
        match name {
            "True" => names.extend([LITERAL, TRUTH, "true"]),
            "False" => names.extend([LITERAL, TRUTH, "false"]),
            "Nil" => names.push("list nil"),
            _ => {}
        }
        RuleFor { title: "Con", subject: "a constructor".into(), names }
    }

    fn application(head: &Term) -> RuleFor {
        let mut rule =
            RuleFor { title: "App", subject: "an application".into(), names: vec![APPLICATION] };
        let name = match &head.form {
            Form::Constructor(name, _) => {
                rule.names.extend([CONSTRUCTOR, OPERATION]);
                name
            }
            Form::Variable { name, outside, .. } if head.is_implied || outside.is_some() => {
                rule.names.push(OPERATION);
                name
            }
            _ => return rule,
        };
        // ML's `+` may be known as `Int.+`.
        let name = name.strip_prefix("Int.").unwrap_or(name);
        let own = OF_OPERATORS.iter().find(|(operators, _)| is_among(name, operators));
        rule.names.extend(own.map(|(_, names)| *names));
        rule.names.extend((name == "fix").then_some(RECFUN));
        if head.is_implied {
            rule.title = "Op";
            rule.subject = format!("a use of {}", head.quoted());
        }
        rule
    }

    /// Whether it may be called by a name.
    pub fn is_called(&self, key: &str) -> bool {
        self.names.iter().any(|names| is_among(key, names))
    }
}
