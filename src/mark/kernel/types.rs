//! Types and schemes as plain trees, in which a variable is known by its name.

use std::rc::Rc;

use crate::limits;
use crate::stack::deeper;
use crate::syntax::tree::Name;

/// A type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// A variable that the student or the question wrote. It is equal only to itself.
    Variable(Name),
    /// `Int`, `Maybe a`. The built-in forms have the names `->`, `*`, `+`, `[]` and `()`.
    Applied(Name, Rc<[Type]>),
    /// `_`
    Blank,
    /// A type that a rule leaves open, as App does that of the argument. See `unifier.rs`.
    Unknown(usize),
}

/// A type, perhaps with `∀` in front.
#[derive(Clone, Debug)]
pub struct Scheme {
    /// The quantified variables that occur in the body, in the order that they do.
    pub bound: Vec<Name>,
    /// The type under the quantifier.
    pub body: Type,
}

impl Type {
    /// A type with no arguments, such as `Int`.
    pub fn base(name: &str) -> Type {
        Type::Applied(name.into(), Rc::new([]))
    }

    /// `parameter → result`
    pub fn function(parameter: &Type, result: &Type) -> Type {
        Type::Applied("->".into(), Rc::new([parameter.clone(), result.clone()]))
    }

    /// `left × right`
    pub fn pair(left: &Type, right: &Type) -> Type {
        Type::Applied("*".into(), Rc::new([left.clone(), right.clone()]))
    }

    /// `[element]`
    pub fn list(element: &Type) -> Type {
        Type::Applied("[]".into(), Rc::new([element.clone()]))
    }

    /// Several types as one, so that they can be compared or measured together.
    pub fn all(types: impl IntoIterator<Item = Type>) -> Type {
        Type::Applied(",".into(), types.into_iter().collect())
    }

    /// The type and every type inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            if let Type::Applied(_, arguments) = part {
                pending.extend(arguments.iter().rev());
            }
            Some(part)
        })
    }

    /// Whether it is, or has inside it, a given type.
    pub fn contains(&self, wanted: &Type) -> bool {
        self.parts().any(|part| part == wanted)
    }

    /// Whether it has more parts than the marker will work with.
    pub fn is_too_large(&self) -> bool {
        self.parts().nth(limits::SHEET_TYPE_SIZE).is_some()
    }

    /// Its variables, each once, from left to right.
    pub fn variables(&self) -> Vec<Name> {
        let mut variables = Vec::new();
        for part in self.parts() {
            if let Type::Variable(name) = part
                && !variables.contains(name)
            {
                variables.push(name.clone());
            }
        }
        variables
    }

    /// A copy in which `replace` has been tried on each variable, blank and unknown.
    pub fn map_leaves(&self, replace: &mut dyn FnMut(&Type) -> Option<Type>) -> Type {
        match self {
            Type::Applied(name, arguments) => {
                let arguments = arguments.iter().map(|it| deeper(|| it.map_leaves(replace)));
                Type::Applied(name.clone(), arguments.collect())
            }
            leaf => replace(leaf).unwrap_or_else(|| leaf.clone()),
        }
    }

    /// `T[a := A, …]`, with all the variables replaced at once.
    pub fn substitute(&self, substitution: &[(Name, Type)]) -> Type {
        self.map_leaves(&mut |leaf| {
            let Type::Variable(name) = leaf else { return None };
            substitution.iter().find(|(own, _)| own == name).map(|(_, type_)| type_.clone())
        })
    }

    /// If another type is this one with its variables renamed: each variable with its new name.
    pub fn renaming_to(&self, other: &Type) -> Option<Vec<(Name, Name)>> {
        let (ours, theirs) = (self.variables(), other.variables());
        let renaming: Vec<(Name, Name)> =
            ours.iter().cloned().zip(theirs.iter().cloned()).collect();
        let as_types = renaming.iter().map(|(old, new)| (old.clone(), Type::Variable(new.clone())));
        let is_same =
            ours.len() == theirs.len() && self.substitute(&Vec::from_iter(as_types)) == *other;
        is_same.then_some(renaming)
    }
}

impl Scheme {
    /// `∀bound. body`. A variable that the body does not mention is left out, as it says nothing.
    pub fn new(bound: impl IntoIterator<Item = Name>, body: Type) -> Scheme {
        let wanted = Vec::from_iter(bound);
        let mut bound = body.variables();
        bound.retain(|name| wanted.contains(name));
        Scheme { bound, body }
    }

    /// A scheme that quantifies nothing.
    pub fn monomorphic(body: Type) -> Scheme {
        Scheme { bound: Vec::new(), body }
    }

    /// Whether it quantifies anything.
    pub fn is_polymorphic(&self) -> bool {
        !self.bound.is_empty()
    }

    /// Whether it has a variable or an unknown that it does not quantify.
    pub fn has_free(&self, variable: &Type) -> bool {
        let is_bound = matches!(variable, Type::Variable(name) if self.bound.contains(name));
        !is_bound && self.body.contains(variable)
    }

    /// Its free variables, from left to right.
    pub fn free_variables(&self) -> Vec<Name> {
        let mut variables = self.body.variables();
        variables.retain(|name| !self.bound.contains(name));
        variables
    }
}
