//! Type schemes: generalisation and instantiation.

use super::budget::OutOfBudget;
use super::store::{GENERIC, Level, Shape, Store, Type, Types};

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
    /// `generalise(Γ, T) = ∀ (ftv(T) − ftv(Γ)). T`, where `level` is the level of Γ.
    ///
    /// There is no need to search Γ: a variable is free in Γ exactly when its level is no deeper.
    pub fn generalise(&mut self, body: Type, level: Level) -> Scheme {
        let mut quantified = Vec::new();
        self.start_walk();
        match self.quantify(body, level, &mut quantified) {
            Ok(()) => Scheme { quantified: self.keep(&quantified), body },
            Err(OutOfBudget) => self.anything(),
        }
    }

    /// Marks as generic each variable that is deeper than `level`, and each type that contains one.
    fn quantify(
        &mut self,
        type_: Type,
        level: Level,
        quantified: &mut Vec<Type>,
    ) -> Result<(), OutOfBudget> {
        let type_ = self.resolve(type_);
        if self.nodes[type_].level <= level || !self.is_first_visit(type_) {
            return Ok(());
        }
        self.nodes[type_].level = match self.nodes[type_].shape {
            Shape::Apply(_, arguments) => {
                self.each_argument(arguments, |store, part| {
                    store.quantify(part, level, quantified)
                })?;
                self.deepest_level(arguments)
            }
            _ => {
                quantified.push(type_);
                GENERIC
            }
        };
        Ok(())
    }

    /// `instantiate(∀a. T) = T[a := α]`, with a fresh unknown `α` at `level` for each `a`.
    pub fn instantiate(&mut self, scheme: Scheme, level: Level) -> Type {
        if !scheme.is_polymorphic() {
            return scheme.body;
        }
        self.start_walk();
        self.copy(scheme.body, level).unwrap_or(scheme.body)
    }

    /// `T[a1 := T1, …, an := Tn]`, where the `a`s are generic, as a `data` type's parameters are.
    pub fn substitute(&mut self, generic: Type, variables: &[Type], replacements: &[Type]) -> Type {
        self.start_walk();
        for (&variable, &replacement) in variables.iter().zip(replacements) {
            self.remember_copy(variable, replacement);
        }
        self.copy(generic, GENERIC).unwrap_or(generic)
    }

    /// Copies the generic parts of a type, each once, and shares the rest. A generic variable
    /// becomes a fresh unknown at `level`, or stays itself if `level` is `GENERIC`.
    fn copy(&mut self, type_: Type, level: Level) -> Result<Type, OutOfBudget> {
        let type_ = self.resolve(type_);
        if self.nodes[type_].level != GENERIC {
            return Ok(type_);
        }
        if let Some(copy) = self.remembered_copy(type_) {
            return Ok(copy);
        }
        let copy = match self.nodes[type_].shape {
            Shape::Apply(head, arguments) => {
                let copies =
                    self.map_arguments(arguments, |store, part| store.copy(part, level))?;
                self.add(Shape::Apply(head, copies), self.deepest_level(copies))
            }
            _ if level == GENERIC => type_,
            _ => self.unknown(level),
        };
        self.remember_copy(type_, copy);
        Ok(copy)
    }

    /// `forall a. a`, which fits anywhere. It stands in for the scheme of an ill-typed definition.
    pub fn anything(&mut self) -> Scheme {
        let variable = self.unknown(GENERIC);
        Scheme { quantified: self.keep(&[variable]), body: variable }
    }
}
