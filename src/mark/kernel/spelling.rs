//! Writes types as the sheet does, so that a message says `int list` to a student of ML.

use rustc_hash::FxHashMap;

use super::types::{Scheme, Type};
use crate::diagnostic::words::quote;
use crate::stack::deeper;
use crate::syntax::print::Tightness;
use crate::syntax::tree::{Name, standalone};

/// How a sheet writes types.
#[derive(Clone, Default)]
pub struct Spelling {
    /// What it calls each variable and base type that it has mentioned.
    pub names: FxHashMap<Name, String>,
    /// Whether its question is plain MinHS.
    pub is_minhs: bool,
    /// Whether it writes `'a list`.
    pub is_ml: bool,
    /// Whether it writes `→`.
    pub is_unicode: bool,
    /// Whether it writes `x : T` rather than `x :: T`.
    pub has_one_colon: bool,
}

impl Spelling {
    /// A type. What is not known is written `…`.
    pub fn type_(&self, type_: &Type) -> String {
        self.at(type_, Tightness::Function)
    }

    /// A scheme.
    pub fn scheme(&self, Scheme { bound, body }: &Scheme) -> String {
        if bound.is_empty() {
            return self.type_(body);
        }
        let names: Vec<String> = bound.iter().map(|name| self.variable(name)).collect();
        let forall = if self.is_unicode { "∀" } else { "forall " };
        format!("{forall}{}. {}", names.join(" "), self.type_(body))
    }

    /// A type in backquotes.
    pub fn quoted(&self, type_: &Type) -> String {
        quote(&self.type_(type_))
    }

    /// The sign between a term and its type, with its spaces.
    pub fn colon(&self) -> &'static str {
        if self.has_one_colon { " : " } else { " :: " }
    }

    /// `x : T`
    pub fn assumption(&self, name: &str, scheme: &Scheme) -> String {
        format!("{}{}{}", standalone(name), self.colon(), self.scheme(scheme))
    }

    /// A variable. One that the kernel has made is written as the one that it was made for.
    pub fn variable(&self, name: &str) -> String {
        let name = name.split(' ').next().unwrap_or(name);
        match self.names.get(name) {
            Some(own) => own.clone(),
            None if self.is_ml && name.starts_with(char::is_lowercase) => format!("'{name}"),
            None => name.into(),
        }
    }

    fn constructor(&self, name: &str) -> String {
        let in_ml = match name {
            "Int" | "Bool" | "Char" | "String" => name.to_lowercase(),
            "()" => "unit".into(),
            "[]" => "list".into(),
            "Maybe" => "option".into(),
            _ => name.into(),
        };
        self.names.get(name).cloned().unwrap_or(if self.is_ml { in_ml } else { name.into() })
    }

    /// A type, in brackets if it holds together less tightly than is `needed`.
    fn at(&self, type_: &Type, needed: Tightness) -> String {
        use Tightness::{Applied, Atom, Function, SumOrProduct};
        let (name, arguments) = match type_ {
            Type::Variable(name) => return self.variable(name),
            Type::Blank | Type::Unknown(_) => return "…".into(),
            Type::Applied(name, arguments) => (name.as_str(), &arguments[..]),
        };
        let at = |part, needed| deeper(|| self.at(part, needed));
        let (tightness, text) = match (name, arguments) {
            (_, []) => (Atom, self.constructor(name)),
            ("->", [parameter, result]) => {
                let arrow = if self.is_unicode { "→" } else { "->" };
                (
                    Function,
                    format!("{} {arrow} {}", at(parameter, SumOrProduct), at(result, Function)),
                )
            }
            ("*" | "+", [left, right]) => {
                (SumOrProduct, format!("{} {name} {}", at(left, Applied), at(right, Applied)))
            }
            ("[]", [element]) if *element == Type::base("Char") => {
                (Atom, self.constructor("String"))
            }
            ("[]" | "Maybe", [only]) if self.is_ml => {
                (Applied, format!("{} {}", at(only, Applied), self.constructor(name)))
            }
            // Some lectures write `[A -> B]` for a function, so a list of them needs more brackets.
            ("[]", [element]) => (
                Atom,
                format!("[{}]", at(element, if self.is_minhs { Function } else { SumOrProduct })),
            ),
            _ => {
                let arguments: Vec<String> = arguments.iter().map(|it| at(it, Atom)).collect();
                (Applied, format!("{name} {}", arguments.join(" ")))
            }
        };
        if tightness < needed { format!("({text})") } else { text }
    }
}
