//! What the reader is asked for, and what it gives back.

use crate::syntax::tree::{BinderId, Name, Tree, TypeExprId, Vocabulary};

/// A way of writing terms and types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    /// MinHS and nothing else.
    Minhs,
    /// The lambda calculus and abstract syntax, or MinHS with types such as `X -> int list`.
    Textbook,
    /// Scheme, with types such as `[Number * T1 -> T2]`.
    Scheme,
    /// Standard ML.
    Sml,
    /// OCaml.
    Ocaml,
    /// The Scala of a lecture on inference.
    Scala,
}

impl Notation {
    /// Its name in a sentence.
    pub fn title(self) -> &'static str {
        match self {
            Notation::Minhs => "MinHS",
            Notation::Textbook => "a textbook's notation",
            Notation::Scheme => "Scheme",
            Notation::Sml => "Standard ML",
            Notation::Ocaml => "OCaml",
            Notation::Scala => "Scala",
        }
    }

    /// The flag that asks for it, such as `--notation sml`.
    pub fn flag(self) -> String {
        format!("--notation {self:?}").to_lowercase()
    }
}

/// Which of two signs a question chose, so that an answer can be typeset to match.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Signs {
    /// Whether it writes `λ` rather than a backslash.
    pub lambda: bool,
    /// Whether it writes `:` rather than `::` before a type.
    pub colon: bool,
}

/// What a command expects to be given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// `e`, perhaps with `Γ |-` in front. It is to be evaluated, so its names need values.
    Expression,
    /// An expression or some definitions, of which only the types matter.
    Term,
    /// A term or a statement.
    TermOrStatement,
    /// `Γ |- e :: T`
    Statement,
    /// `T`
    Type,
    /// `T1 ~ T2, T3 ~ T4`
    Equations,
    /// `[a := T1] [b := T2]`, perhaps with a type.
    Substitutions,
}

/// What is in scope round a question.
pub trait Names {
    /// Whether a variable or a constructor has this name.
    fn has_value(&self, name: &str) -> bool;
    /// Whether the user defined the variable or the constructor, rather than the prelude.
    fn is_users(&self, name: &str) -> bool;
    /// Whether a type has this name.
    fn has_type(&self, name: &str) -> bool;
    /// Whether a function takes several arguments one after another, rather than as a tuple.
    fn is_curried(&self, name: &str) -> bool;
    /// The fixities and types that have been declared.
    fn vocabulary(&self) -> Vocabulary;
}

/// How to read a question.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// What to expect.
    pub form: Form,
    /// The notation, unless that is to be found out.
    pub notation: Option<Notation>,
    /// The names that `--constants` says are not type variables.
    pub constants: &'a [String],
    /// What is in scope.
    pub names: &'a dyn Names,
    /// The question that this text answers. The text is then read as the question was.
    pub beside: Option<&'a Question>,
}

/// Pairs of types: the sides of equations, or variables with their replacements.
pub type Pairs = Vec<(TypeExprId, TypeExprId)>;

/// The choices that were made in reading a question's types. They hold for its answers too.
#[derive(Clone, Default)]
pub(super) struct TypeStyle {
    /// The names that are constants, though they might look like variables.
    pub constants: Vec<Name>,
    /// Whether there is a variable such as `T1`, beside which `Tsqrt` is a variable too.
    pub has_capital_variables: bool,
    /// Whether `[A -> B]` is a function, rather than a list of functions.
    pub brackets_functions: bool,
}

/// A question that has been read.
#[derive(Clone)]
pub struct Question {
    /// The assumptions, and the expression or the definitions.
    pub tree: Tree,
    /// The type that is claimed, or that the substitutions are applied to, or that stands alone.
    pub type_: Option<TypeExprId>,
    /// The equations.
    pub equations: Pairs,
    /// The substitutions, in the order that they act.
    pub substitutions: Vec<Pairs>,
    /// The notation that it was read in.
    pub notation: Notation,
    /// The signs that it is written with.
    pub signs: Signs,
    /// The assumptions that were added for the notation's own names, such as ML's `foldl`.
    pub library: Vec<BinderId>,
    /// The MinHS that it was taken for, if it is not plain MinHS.
    pub reading: Option<String>,
    pub(super) style: TypeStyle,
}

impl Question {
    /// A term or definitions in MinHS that have been read already.
    pub fn new(tree: Tree) -> Question {
        Question {
            tree,
            type_: None,
            equations: Vec::new(),
            substitutions: Vec::new(),
            notation: Notation::Minhs,
            signs: Signs::default(),
            library: Vec::new(),
            reading: None,
            style: TypeStyle::default(),
        }
    }

    /// The types that belong to the question as a whole, rather than to a part of its term.
    pub(super) fn outer_types(&self) -> Vec<TypeExprId> {
        let tree = &self.tree;
        let assumed = tree.assumptions.iter().filter_map(|&binder| tree.binders[binder].signature);
        let pairs = self.equations.iter().chain(self.substitutions.iter().flatten());
        assumed.chain(pairs.flat_map(|&(left, right)| [left, right])).chain(self.type_).collect()
    }

    /// Every part of every type, in the order of the text, and whether a `forall` binds its name.
    pub(super) fn type_parts(&self) -> Vec<(TypeExprId, bool)> {
        let mut roots = [self.outer_types(), self.tree.annotations()].concat();
        for data in &self.tree.data {
            roots.extend(data.constructors.iter().flat_map(|(_, fields)| fields));
            roots.extend(data.expansion);
        }
        roots.sort_by_key(|&root| self.tree.types[root].span);
        roots.dedup();
        roots.into_iter().flat_map(|root| self.tree.parts_of_type(root)).collect()
    }
}
