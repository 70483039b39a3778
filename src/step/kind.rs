//! The kinds of term.

use std::rc::Rc;

use num_bigint::BigInt;

use crate::arena::Id;
use crate::syntax::tree::{Elements, Name};
use crate::types::environment::ConstructorId;
use crate::types::store::Type;

/// Marks the ids of definitions, which this file cannot otherwise name.
pub enum DefinitionMarker {}

/// A function or a value that terms mention by name.
pub type DefinitionId = Id<DefinitionMarker>;

/// What kind of term a term is. Each comment ends with the term's parts, in square brackets.
#[derive(Clone)]
pub enum TermKind {
    /// `1`, `-1`
    Int(BigInt),
    /// `'c'`
    Char(char),
    /// A variable that an enclosing term binds.
    Var(Variable),
    /// A name that is not defined, or a hole. As a constructor pattern it has fields: `[fields…]`.
    Unbound(Name),
    /// The name of a definition, with the number of its parameters.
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
    Constructor(ConstructorRef),
    /// A constructor with all its fields, as a term or a pattern: `[fields…]`.
    Data(ConstructorRef),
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
    Define(Rc<LocalGroup>),
    /// `[a .. b]`, with the prelude function that it stands for: `[bounds…]`.
    Range(Elements, DefinitionId),
    /// `[e | p <- list, more]`: `[list, p, [e | more]]`. With no more, the last is the list `[e]`.
    Generator,
    /// `[e | c, more]`: `[c, [e | more]]`.
    Filter,
    /// `e :: T`, as a term or a pattern: `[e]`.
    Annotated(Name),
    /// `recfun x = e`, before its evaluation has started: `[e]`.
    Fix(Variable),
    /// `recfun x = e` once its evaluation has started, with `x` replaced by this definition: `[e]`.
    Cycle(DefinitionId),
    /// The inner `x` of `recfun x = Cons 1 x`, which counts as a value because only constructors
    /// enclose it: `[x]`.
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

/// A variable. It is identified by its binder, so two variables may have the same name.
#[derive(Clone)]
pub struct Variable {
    /// Identifies it among the variables of its source.
    pub id: usize,
    /// Its name in the source.
    pub name: Name,
    /// Its signature, if that is to be written: see `translate::annotation`.
    pub signature: Option<Rc<str>>,
}

impl Variable {
    /// A variable that is in no source. Different indices give different variables.
    pub fn made_up(index: usize, name: &str) -> Variable {
        Variable { id: usize::MAX - index, name: name.into(), signature: None }
    }
}

/// Local definitions that are made together.
pub struct LocalGroup {
    /// One for each definition.
    pub variables: Vec<Variable>,
    /// Whether they mention one another.
    pub is_recursive: bool,
    /// Whether they are all functions, and the rest of the block mentions them.
    pub is_needed: bool,
    /// Whether they are part of the prelude.
    pub is_library: bool,
    /// Whether the body is the rest of the same block.
    pub continues: bool,
}

/// A data constructor.
#[derive(Clone)]
pub struct ConstructorRef {
    /// Which constructor it is. The ids of one type's constructors are in the order declared.
    pub id: ConstructorId,
    /// The name by which it was mentioned. Some have several, such as `Inl` and `Left`.
    pub name: Name,
    /// How many fields it has.
    pub arity: usize,
}

impl ConstructorRef {
    /// The name of the empty list that ends a string.
    pub const EMPTY_STRING: &str = "\"\"";

    /// One that the language's own syntax makes.
    pub fn built_in(id: ConstructorId, name: &'static str, arity: usize) -> ConstructorRef {
        ConstructorRef { id, name: Name::new_static(name), arity }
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
    /// With the type of its argument at this mention, which is all that tells `""` from `[]`.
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
    /// The primitive with this name in MinHS.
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
