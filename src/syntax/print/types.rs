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

    fn write_type(&self, type_: TypeExprId, needed: Tightness, out: &mut String) {
        use Tightness::*;
        // The text before each part, the part, and how tightly that must hold together.
        let (own, parts, end): (_, Vec<(String, _, _)>, _) = match &self.types[type_].kind {
            TypeExpr::Wildcard => return out.push('_'),
            TypeExpr::Var(name) => return out.push_str(name),
            TypeExpr::Forall(names, body) => {
                (Function, vec![(format!("forall {}. ", names.join(" ")), *body, Function)], "")
            }
            TypeExpr::Apply(name, arguments) => match (name.as_str(), &arguments[..]) {
                (name, []) => return out.push_str(self.spelling(name)),
                ("[]", &[element]) => (Atom, vec![("[".into(), element, Function)], "]"),
                ("->", &[from, to]) => (
                    Function,
                    vec![("".into(), from, SumOrProduct), (" -> ".into(), to, Function)],
                    "",
                ),
                (sign @ ("*" | "+"), &[left, right]) => (
                    SumOrProduct,
                    vec![("".into(), left, Applied), (format!(" {sign} "), right, Applied)],
                    "",
                ),
                _ => {
                    let before = |index| if index == 0 { format!("{name} ") } else { " ".into() };
                    (
                        Applied,
                        arguments
                            .iter()
                            .enumerate()
                            .map(|(index, &it)| (before(index), it, Atom))
                            .collect(),
                        "",
                    )
                }
            },
        };
        let (open, close) = if own < needed { ("(", ")") } else { ("", "") };
        out.push_str(open);
        for (before, part, needed) in parts {
            out.push_str(&before);
            deeper(|| self.write_type(part, needed, out));
        }
        out.extend([end, close]);
    }
}
