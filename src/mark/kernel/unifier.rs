//! Fills in what a rule leaves open.
//!
//! App says that the function has the type `A → B` for *some* `A`. The kernel makes an unknown for
//! `A`, and finds it by comparing with what the student wrote. The student's own variables are
//! never solved.

use super::types::{Scheme, Type};
use crate::stack::deeper;
use crate::syntax::tree::Name;

/// The unknowns of one check, and what each has been found to be.
#[derive(Default)]
pub struct Unifier {
    solutions: Vec<Option<Type>>,
    variables_made: usize,
}

impl Unifier {
    /// A new unknown.
    pub fn unknown(&mut self) -> Type {
        self.solutions.push(None);
        Type::Unknown(self.solutions.len() - 1)
    }

    /// A new unknown for each of some variables.
    pub fn unknowns_for(&mut self, variables: &[Name]) -> Vec<(Name, Type)> {
        variables.iter().map(|name| (name.clone(), self.unknown())).collect()
    }

    /// A type with the solution of each solved unknown put in.
    pub fn resolve(&self, type_: &Type) -> Type {
        type_.map_leaves(&mut |leaf| match leaf {
            Type::Unknown(index) => {
                self.solutions[*index].as_ref().map(|it| deeper(|| self.resolve(it)))
            }
            _ => None,
        })
    }

    /// The same for a scheme.
    pub fn resolve_scheme(&self, scheme: &Scheme) -> Scheme {
        Scheme { bound: scheme.bound.clone(), body: self.resolve(&scheme.body) }
    }

    /// Solves unknowns so that two types are the same, and says whether that could be done.
    pub fn unify(&mut self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            (Type::Unknown(index), other) | (other, Type::Unknown(index))
                if let Some(solution) = self.solutions[*index].clone() =>
            {
                deeper(|| self.unify(&solution, other))
            }
            (unknown @ Type::Unknown(index), other) | (other, unknown @ Type::Unknown(index)) => {
                let other = self.resolve(other);
                if other.contains(unknown) {
                    return other == *unknown;
                }
                self.solutions[*index] = Some(other);
                true
            }
            (Type::Applied(name, ours), Type::Applied(other, theirs)) => {
                name == other
                    && ours.len() == theirs.len()
                    && ours.iter().zip(theirs.iter()).all(|(a, b)| deeper(|| self.unify(a, b)))
            }
            _ => left == right,
        }
    }

    /// The body of a scheme, with an unknown for each quantified variable.
    pub fn instantiate(&mut self, scheme: &Scheme) -> Type {
        scheme.body.substitute(&self.unknowns_for(&scheme.bound))
    }

    /// The body of a scheme, with a variable that occurs nowhere else for each quantified one. What
    /// holds of that type holds of every instance of the scheme.
    pub fn skolemise(&mut self, scheme: &Scheme) -> Type {
        self.variables_made += 1;
        let fresh = |name: &Name| Type::Variable(format!("{name} {}", self.variables_made).into());
        let substitution = scheme.bound.iter().map(|name| (name.clone(), fresh(name)));
        scheme.body.substitute(&Vec::from_iter(substitution))
    }

    /// A scheme with an unknown for each `_`.
    pub fn fill_blanks(&mut self, scheme: &Scheme) -> Scheme {
        let body =
            scheme.body.map_leaves(&mut |leaf| (*leaf == Type::Blank).then(|| self.unknown()));
        Scheme { bound: scheme.bound.clone(), body }
    }

    /// Whether two schemes differ only in the names of their quantified variables.
    pub fn same_scheme(&mut self, left: &Scheme, right: &Scheme) -> bool {
        // Both list their variables in the order of appearance, so the lists correspond.
        let numbered = |scheme: &Scheme| {
            let number = |(index, name): (usize, &Name)| {
                (name.clone(), Type::Variable(format!("bound {index}").into()))
            };
            scheme.body.substitute(&Vec::from_iter(scheme.bound.iter().enumerate().map(number)))
        };
        left.bound.len() == right.bound.len() && self.unify(&numbered(left), &numbered(right))
    }
}
