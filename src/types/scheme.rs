//! Type schemes: generalisation and instantiation.

use super::store::{GENERIC, Level, Shape, Store, Type, Types};
use crate::stack::deeper;

/// `forall a b. body`
#[derive(Clone, Copy, Debug)]
pub struct Scheme {
    /// The quantified variables, in order of appearance.
    pub quantified: Types,
    /// The type under the quantifier.
    pub body: Type,
}

impl Scheme {
    /// A scheme that quantifies nothing, such as that of a lambda-bound variable.
    pub fn monomorphic(body: Type) -> Scheme {
        Scheme { quantified: Types::default(), body }
    }

    /// Whether it quantifies anything.
    pub fn is_polymorphic(self) -> bool {
        !self.quantified.positions().is_empty()
    }
}

impl Store {
    /// Quantifies the variables that the context does not mention: those deeper than its `level`.
    pub fn generalise(&mut self, body: Type, level: Level) -> Scheme {
        let mut quantified = Vec::new();
        self.start_walk();
        self.quantify(body, level, &mut quantified);
        Scheme { quantified: self.keep(&quantified), body }
    }

    fn quantify(&mut self, part: Type, level: Level, quantified: &mut Vec<Type>) {
        let part = self.resolve(part);
        if self.slots[part].level <= level || !self.visit(part) {
            return;
        }
        self.slots[part].level = match self.slots[part].shape {
            Shape::Apply(_, arguments) => {
                deeper(|| {
                    arguments
                        .positions()
                        .for_each(|at| self.quantify(self.type_at(at), level, quantified))
                });
                self.deepest_level(arguments)
            }
            _ => {
                quantified.push(part);
                GENERIC
            }
        };
    }

    /// `forall a. a`, which fits anywhere.
    pub fn anything(&mut self) -> Scheme {
        let variable = self.unknown(GENERIC);
        Scheme { quantified: self.keep(&[variable]), body: variable }
    }

    /// The body of a scheme, with a fresh unknown for each quantified variable.
    pub fn instantiate(&mut self, scheme: Scheme, level: Level) -> Type {
        if !scheme.is_polymorphic() {
            return scheme.body;
        }
        self.start_walk();
        self.copy(scheme.body, level)
    }

    /// A generic type with each of `variables` replaced, all at once.
    pub fn substitute(&mut self, generic: Type, variables: &[Type], replacements: &[Type]) -> Type {
        self.start_walk();
        for (&variable, replacement) in variables.iter().zip(replacements) {
            self.visit(variable);
            self.slots[variable].memo = replacement.index() as u32;
        }
        self.copy(generic, GENERIC)
    }

    /// Copies the generic parts of a type and shares the rest. At the level `GENERIC`, variables stay.
    fn copy(&mut self, part: Type, level: Level) -> Type {
        let part = self.resolve(part);
        if self.slots[part].level != GENERIC {
            return part;
        }
        if self.visit(part) {
            let copy = match self.slots[part].shape {
                Shape::Apply(head, arguments) => deeper(|| match *self.types(arguments) {
                    // Nearly every constructor has two arguments or one, and those need no vector.
                    [left, right] => {
                        let copies = [self.copy(left, level), self.copy(right, level)];
                        self.apply(head, &copies)
                    }
                    [only] => {
                        let copy = self.copy(only, level);
                        self.apply(head, &[copy])
                    }
                    _ => {
                        let copies: Vec<_> = arguments
                            .positions()
                            .map(|at| self.copy(self.type_at(at), level))
                            .collect();
                        self.apply(head, &copies)
                    }
                }),
                _ if level == GENERIC => part,
                _ => self.unknown(level),
            };
            self.slots[part].memo = copy.index() as u32;
        }
        if self.watch.has_stopped() { part } else { Type::new(self.slots[part].memo as usize) }
    }
}
