//! Types, schemes and `data` declarations.

use std::collections::BTreeMap;
use std::fmt;

/// A type.
#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Var(String),
    /// A `data` type with its arguments. `Bool`, lists, pairs and sums count as `data` types.
    Data(&'static str, Vec<Type>),
    Function(Box<[Type; 2]>),
}

/// `Bool`.
pub const BOOL: Type = Type::Data("Bool", Vec::new());

/// `[element]`.
pub fn list(element: &Type) -> Type {
    Type::Data("[]", vec![element.clone()])
}

/// The type of a curried function.
pub fn function(parameters: &[Type], result: &Type) -> Type {
    let arrow = |result, parameter: &Type| Type::Function([parameter.clone(), result].into());
    parameters.iter().rfold(result.clone(), arrow)
}

/// The types that some variables stand for.
pub type Substitution = BTreeMap<String, Type>;

impl Type {
    /// The types directly inside this one.
    fn parts(&self) -> &[Type] {
        match self {
            Type::Int | Type::Var(_) => &[],
            Type::Data(_, arguments) => arguments,
            Type::Function(sides) => &sides[..],
        }
    }

    /// Whether every variable in the type passes a test.
    pub fn all_variables(&self, test: &impl Fn(&String) -> bool) -> bool {
        match self {
            Type::Var(name) => test(name),
            _ => self.parts().iter().all(|part| part.all_variables(test)),
        }
    }

    /// The type with its variables replaced.
    pub fn substituted(&self, substitution: &Substitution) -> Type {
        let inner = |part: &Type| part.substituted(substitution);
        match self {
            Type::Int => Type::Int,
            Type::Var(name) => substitution.get(name).unwrap_or(self).clone(),
            Type::Data(name, arguments) => Type::Data(name, arguments.iter().map(inner).collect()),
            Type::Function(sides) => Type::Function(sides.each_ref().map(inner).into()),
        }
    }

    /// Whether `wanted` is this type with some `variables` replaced. `found` records by what.
    pub fn matches(&self, wanted: &Type, variables: &[String], found: &mut Substitution) -> bool {
        let is_same_kind = match (self, wanted) {
            (Type::Var(name), _) if variables.contains(name) => {
                return found.entry(name.clone()).or_insert_with(|| wanted.clone()) == wanted;
            }
            (Type::Data(name, _), Type::Data(other, _)) => name == other,
            (Type::Function(_), Type::Function(_)) => true,
            _ => self == wanted,
        };
        let mut pairs = self.parts().iter().zip(wanted.parts());
        is_same_kind && pairs.all(|(part, wanted)| part.matches(wanted, variables, found))
    }
}

/// The type of a name: `forall variables. parameters -> result`.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub variables: Vec<String>,
    pub parameters: Vec<Type>,
    pub result: Type,
}

impl From<&Type> for Scheme {
    fn from(type_: &Type) -> Scheme {
        Scheme { variables: Vec::new(), parameters: Vec::new(), result: type_.clone() }
    }
}

impl Scheme {
    /// The type under the `forall`.
    pub fn body(&self) -> Type {
        function(&self.parameters, &self.result)
    }
}

/// A constructor, with the types of its fields.
pub type Constructor = (&'static str, Vec<Type>);

/// A `data` declaration. Its first constructor is not recursive, so the type has finite values.
#[derive(Clone, Debug)]
pub struct Data {
    pub name: &'static str,
    pub parameters: Vec<String>,
    pub constructors: Vec<Constructor>,
}

impl Data {
    /// `Bool`, lists, pairs and sums.
    pub fn built_in() -> Vec<Data> {
        let [a, b] = ["a", "b"].map(|name| Type::Var(name.into()));
        let data = |name, parameters: &[&str], constructors| Data {
            name,
            parameters: parameters.iter().map(ToString::to_string).collect(),
            constructors,
        };
        vec![
            data("Bool", &[], vec![("False", vec![]), ("True", vec![])]),
            data("[]", &["a"], vec![("Nil", vec![]), ("Cons", vec![a.clone(), list(&a)])]),
            data("*", &["a", "b"], vec![("Pair", vec![a.clone(), b.clone()])]),
            data("+", &["a", "b"], vec![("Inl", vec![a]), ("Inr", vec![b])]),
        ]
    }

    /// The constructors that the type has when it is given these arguments.
    pub fn constructors_at(&self, arguments: &[Type]) -> Vec<Constructor> {
        let substitution = self.parameters.iter().cloned().zip(arguments.to_vec()).collect();
        let instance = |(name, fields): &Constructor| {
            (*name, fields.iter().map(|field| field.substituted(&substitution)).collect())
        };
        self.constructors.iter().map(instance).collect()
    }
}

/// Some items, each with a space in front.
pub fn spaced(items: &[impl fmt::Display]) -> String {
    items.iter().map(|item| format!(" {item}")).collect()
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Int => write!(out, "Int"),
            Type::Var(name) => write!(out, "{name}"),
            Type::Data("[]", element) => write!(out, "[{}]", element[0]),
            Type::Data(sign @ ("*" | "+"), sides) => {
                write!(out, "({} {sign} {})", sides[0], sides[1])
            }
            Type::Data(name, arguments) if arguments.is_empty() => write!(out, "{name}"),
            Type::Data(name, arguments) => write!(out, "({name}{})", spaced(arguments)),
            Type::Function(sides) => write!(out, "({} -> {})", sides[0], sides[1]),
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.variables.is_empty() {
            write!(out, "forall{}. ", spaced(&self.variables))?;
        }
        write!(out, "{}", self.body())
    }
}

impl fmt::Display for Data {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let written = |(name, fields): &Constructor| format!("{name}{}", spaced(fields));
        let constructors: Vec<String> = self.constructors.iter().map(written).collect();
        write!(out, "data {}{} = {}", self.name, spaced(&self.parameters), constructors.join(" | "))
    }
}
