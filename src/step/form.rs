//! The kinds of term.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::arena::Id;
use crate::syntax::tree::{Elements, Name};
use crate::types::environment::ConstructorId;
use crate::types::store::Type;

/// What a [`DefinitionId`] is the position of.
pub enum Named {}

/// A function or a value that terms mention by name.
pub type DefinitionId = Id<Named>;

/// What a term is. Each form's comment ends with its parts.
#[derive(Clone)]
pub enum Form {
    /// `1`, `-1`
    Int(BigInt),
    /// `'c'`
    Char(char),
    /// A variable that a term round it binds.
    Var(Variable),
    /// A name that means nothing, or a hole. As a pattern it has parts.
    Unbound(Name),
    /// The name of a definition, with how many parameters that has.
    Defined(DefinitionId, usize),
    /// `(+)`
    Primitive(Primitive),
    /// A primitive with all its operands: `[a, b]`.
    Operation(Primitive),
    /// `a && b` or `a || b`, which stop early: `[a, b]`.
    Logical(Primitive),
    /// `-a`: `[a]`.
    Negate,
    /// `Just`
    Constructor(Constructor),
    /// A constructor with all its fields, as a term or a pattern: `[fields…]`.
    Data(Constructor),
    /// `f a`: `[f, a]`.
    Apply {
        /// Whether it is the outer application of ``a `f` b``.
        is_infix: bool,
    },
    /// `(op b)`: `[op, b]`.
    Section,
    /// A function: `[clauses…]`.
    Lambda(Spelling),
    /// `recfun f x = e`: `[clauses…]`.
    Recfun(Variable),
    /// `[patterns…, body]`
    Clause,
    /// `| c = e | …`, at the end of a clause: `[c, e, …]`.
    Guards,
    /// `if c then a else b`: `[c, a, b]`.
    If,
    /// `case e of …`: `[e, clauses…]`.
    Case,
    /// `let p = e in body`: `[e, p, body]`.
    Let {
        /// Whether the body is the rest of the same block.
        continues: bool,
    },
    /// Local functions, or values that are recursive: `[definitions…, body]`.
    Define(Rc<Group>),
    /// `[a .. b]`, with the function that it stands for: `[bounds…]`.
    Range(Elements, DefinitionId),
    /// `[e | p <- list, more]`: `[list, p, [e | more]]`. With no more, the last is the list `[e]`.
    Generator,
    /// `[e | c, more]`: `[c, [e | more]]`.
    Filter,
    /// `e :: T`, as a term or a pattern: `[e]`.
    Annotated(Name),
    /// `recfun x = e`, before it is started: `[e]`.
    Fix(Variable),
    /// The same from then on, when `x` is this definition: `[e]`.
    Cycle(DefinitionId),
    /// That `x` as a field of its own constructors, where it counts as a value: `[x]`.
    Knot,
    /// The pattern `_`.
    Wildcard,
    /// The pattern `x`, or `x@p`: `[p]`.
    Bind(Variable),
    /// A function as the machines return it: `[function]`, or `[function, η]`.
    Closure,
    /// The environment `•`.
    Empty,
    /// The environment `x = v, η`: `[v, η]`.
    Extend(Variable),
    /// The `□` of a frame.
    Hole,
}

/// How a function is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// `\x -> e`
    Lambda,
    /// As a further parameter of the function whose body it is: the `y` of `\x y -> e`.
    Parameter,
    /// As the equations of a definition.
    Equations,
}

/// A variable. Two with one name are still two.
#[derive(Clone)]
pub struct Variable {
    /// Which it is, among those of its source.
    pub id: usize,
    /// What it was called there.
    pub name: Name,
    /// Its signature, if that is worth keeping and means the same wherever it is moved.
    pub signature: Option<Rc<str>>,
}

impl Variable {
    /// The one at this index, among a few that no source has.
    pub fn made_up(index: usize, name: &str) -> Variable {
        Variable { id: usize::MAX - index, name: name.into(), signature: None }
    }
}

/// Local definitions that are made together.
pub struct Group {
    /// One for each definition.
    pub variables: Vec<Variable>,
    /// Whether they mention one another.
    pub is_recursive: bool,
    /// Whether they are functions that something else mentions.
    pub is_needed: bool,
    /// Whether they are part of the prelude.
    pub is_library: bool,
    /// Whether the body is the rest of the same block.
    pub continues: bool,
}

/// A data constructor.
#[derive(Clone)]
pub struct Constructor {
    /// Which it is. Those of one type are in order.
    pub id: ConstructorId,
    /// The name by which it was mentioned, since some have several.
    pub name: Name,
    /// How many fields it has.
    pub arity: usize,
}

impl Constructor {
    /// The name of the empty list that ends a string.
    pub const EMPTY_STRING: &str = "\"\"";

    /// One that the language's own syntax makes.
    pub fn built_in(id: ConstructorId, name: &'static str, arity: usize) -> Constructor {
        Constructor { id, name: Name::new_static(name), arity }
    }
}

/// A function that is not written in MinHS.
#[derive(Clone, Copy, PartialEq)]
#[allow(missing_docs, reason = "`PRIMITIVES` has the name of each")]
pub enum Primitive {
    Plus,
    Minus,
    Times,
    Quot,
    Rem,
    Eq,
    NotEq,
    Less,
    LessEq,
    Greater,
    GreaterEq,
    And,
    Or,
    Compare,
    Ord,
    Chr,
    Category,
    ToUpper,
    ToLower,
    /// With the type of its argument where it was mentioned, which is all that tells `""` from `[]`.
    Show(Option<Type>),
    Error,
}

/// Each primitive with its name in MinHS, and the name of its rule.
const PRIMITIVES: [(Primitive, &str, &str); 21] = [
    (Primitive::Plus, "+", "Plus"),
    (Primitive::Minus, "-", "Minus"),
    (Primitive::Times, "*", "Times"),
    (Primitive::Quot, "/", "Quot"),
    (Primitive::Rem, "%", "Rem"),
    (Primitive::Eq, "==", "Eq"),
    (Primitive::NotEq, "/=", "NotEq"),
    (Primitive::Less, "<", "Less"),
    (Primitive::LessEq, "<=", "LessEq"),
    (Primitive::Greater, ">", "Greater"),
    (Primitive::GreaterEq, ">=", "GreaterEq"),
    (Primitive::And, "&&", "And"),
    (Primitive::Or, "||", "Or"),
    (Primitive::Compare, "compare", "Compare"),
    (Primitive::Ord, "ord", "Ord"),
    (Primitive::Chr, "chr", "Chr"),
    (Primitive::Category, "unicodeCategory", "Category"),
    (Primitive::ToUpper, "toUpper", "ToUpper"),
    (Primitive::ToLower, "toLower", "ToLower"),
    (Primitive::Show(None), "show", "Show"),
    (Primitive::Error, "error", "Error"),
];

impl Primitive {
    /// The one that a signature in the prelude stands for.
    pub fn named(name: &str) -> Option<Primitive> {
        PRIMITIVES.iter().find(|(_, own, _)| *own == name).map(|(primitive, ..)| *primitive)
    }

    fn row(self) -> (Primitive, &'static str, &'static str) {
        let plain = if let Primitive::Show(_) = self { Primitive::Show(None) } else { self };
        *PRIMITIVES
            .iter()
            .find(|(primitive, ..)| *primitive == plain)
            .expect("every primitive has a row")
    }

    /// Its name in MinHS.
    pub fn name(self) -> &'static str {
        self.row().1
    }

    /// The name of its rule, and its name in abstract syntax.
    pub fn rule(self) -> &'static str {
        self.row().2
    }

    /// How many operands it takes.
    pub fn arity(self) -> usize {
        use Primitive::*;
        if matches!(self, Ord | Chr | Category | ToUpper | ToLower | Show(_) | Error) {
            1
        } else {
            2
        }
    }
}
