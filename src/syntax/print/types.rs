//! Writes a written type back as MinHS, whatever notation it was read from.

use crate::stack::deeper;
use crate::syntax::tree::{Tree, TypeExpr, TypeExprId};

/// How tightly a type holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Tightness {
    /// `a -> b`
    Function,
    /// `a * b`, `a + b`
    SumOrProduct,
    /// `Maybe a`
    Applied,
    /// `a`, `[a]`
    Atom,
}

impl Tree {
    /// The text of a type.
    pub fn type_text(&self, type_: TypeExprId) -> String {
        let mut out = String::new();
        self.write_type(type_, Tightness::Function, &mut out);
        out
    }

    /// Writes a type, in brackets if it holds together less tightly than is `needed`.
    fn write_type(&self, type_: TypeExprId, needed: Tightness, out: &mut String) {
        let needs_brackets = self.tightness(type_) < needed;
        if needs_brackets {
            out.push('(');
        }
        deeper(|| self.write_bare_type(type_, out));
        if needs_brackets {
            out.push(')');
        }
    }

    fn tightness(&self, type_: TypeExprId) -> Tightness {
        match &self.types[type_].kind {
            TypeExpr::Wildcard | TypeExpr::Var(_) => Tightness::Atom,
            TypeExpr::Forall(..) => Tightness::Function,
            TypeExpr::Apply(name, arguments) => match (name.as_str(), arguments.len()) {
                (_, 0) | ("[]", 1) => Tightness::Atom,
                ("->", 2) => Tightness::Function,
                ("*" | "+", 2) => Tightness::SumOrProduct,
                _ => Tightness::Applied,
            },
        }
    }

    fn write_bare_type(&self, type_: TypeExprId, out: &mut String) {
        use Tightness::*;
        let mut part = |before: &str, part, needed| {
            out.push_str(before);
            self.write_type(part, needed, out);
        };
        match &self.types[type_].kind {
            TypeExpr::Wildcard => out.push('_'),
            TypeExpr::Var(name) => out.push_str(name),
            TypeExpr::Forall(names, body) => {
                part(&format!("forall {}. ", names.join(" ")), *body, Function)
            }
            TypeExpr::Apply(name, arguments) => match (name.as_str(), &arguments[..]) {
                (name, []) => out.push_str(self.spelling(name)),
                ("[]", &[element]) => {
                    part("[", element, Function);
                    out.push(']');
                }
                ("->", &[from, to]) => {
                    part("", from, SumOrProduct);
                    part(" -> ", to, Function);
                }
                (sign @ ("*" | "+"), &[left, right]) => {
                    part("", left, Applied);
                    part(&format!(" {sign} "), right, Applied);
                }
                (name, &[first, ref rest @ ..]) => {
                    part(&format!("{name} "), first, Atom);
                    for &argument in rest {
                        part(" ", argument, Atom);
                    }
                }
            },
        }
    }
}
