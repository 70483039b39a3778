//! The syntax tree. It keeps what the user wrote, so that messages and traces can quote it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fixity::{Fixities, Fixity, UNDECLARED, built_in};
use super::literal::Literal;
use crate::arena::{Arena, Id};
use crate::source::{Source, Span};

/// The name of a variable, an operator, a constructor or a type.
pub type Name = smol_str::SmolStr;
/// An expression in a [`Tree`].
pub type ExprId = Id<Node<Expr>>;
/// A pattern in a [`Tree`].
pub type PatternId = Id<Node<Pattern>>;
/// A written type in a [`Tree`].
pub type TypeExprId = Id<Node<TypeExpr>>;
/// A binding in a [`Tree`].
pub type BindingId = Id<Binding>;
/// A variable's place of introduction in a [`Tree`].
pub type BinderId = Id<Binder>;

/// A piece of syntax and where it stands.
#[derive(Clone, Debug)]
pub struct Node<T> {
    /// What it is.
    pub kind: T,
    /// Its text, without any brackets round it.
    pub span: Span,
    /// Its text, with them.
    pub outer: Span,
}

impl<T> Node<T> {
    /// A node with no brackets round it.
    pub fn new(kind: T, span: Span) -> Node<T> {
        Node { kind, span, outer: span }
    }
}

/// An expression.
#[derive(Clone, Debug)]
pub enum Expr {
    /// `1`, `'c'`, `"text"`
    Literal(Literal),
    /// `x` or `+`, and its binder if this tree has it. Otherwise it is defined outside, or nowhere.
    Var(Name, Option<BinderId>),
    /// `Just`, `:`
    Constructor(Name),
    /// `_`
    Hole,
    /// An expression that has any type and is no error. It stands in for one that has been
    /// reported already, or for one that blame has cut out to see if the rest checks.
    Anything,
    /// `f a b`
    Apply(ExprId, Vec<ExprId>),
    /// `a + b`: the operator, then its operands.
    Binary(ExprId, [ExprId; 2]),
    /// `(a +)`: the operator and the operand.
    LeftSection(ExprId, ExprId),
    /// `(+ b)`: the operator and the operand.
    RightSection(ExprId, ExprId),
    /// `-a`
    Negate(ExprId),
    /// `\p q -> e`
    Lambda(Clause),
    /// `recfun f x = e`
    Recfun(BindingId),
    /// `let b1; b2 in e`
    Let(Vec<BindingId>, ExprId),
    /// `letrec b1; b2 in e`
    LetRec(Vec<BindingId>, ExprId),
    /// `e where b1; b2`
    Where(Vec<BindingId>, ExprId),
    /// `if c then a else b`
    If(ExprId, [ExprId; 2]),
    /// `case e of alternatives`, each a clause with one pattern.
    Case(ExprId, Vec<Clause>),
    /// `| c1 = e1 | c2 = e2`, the body of a clause.
    Guards(Vec<(ExprId, ExprId)>),
    /// `()`, `(a, b)`, `(a, b, c)`
    Tuple(Vec<ExprId>),
    /// `[a, b]`
    List(Vec<ExprId>),
    /// `[a .. b]` or `[a, next .. b]`: the two or three bounds.
    Range(Vec<ExprId>, Elements),
    /// `[e | p <- xs, c, let y = a]`
    Comprehension(ExprId, Vec<Qualifier>),
    /// `e :: T`
    Annotated(ExprId, TypeExprId),
}

/// The type of a range's elements. With no type classes the text must decide it: a range is of
/// `Char` if a bound is a character literal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Elements {
    /// `[1 .. n]`
    Ints,
    /// `['a' .. c]`
    Chars,
}

impl Elements {
    /// The function that a range with this many bounds stands for. It is always the prelude's,
    /// even if the user defines that name.
    pub fn function(self, bounds: usize) -> &'static str {
        match (self, bounds) {
            (Elements::Ints, 2) => "enumFromTo",
            (Elements::Ints, _) => "enumFromThenTo",
            (Elements::Chars, 2) => "charsFromTo",
            (Elements::Chars, _) => "charsFromThenTo",
        }
    }
}

/// A part of a comprehension after the `|`. What it binds is in scope in the later qualifiers, and
/// in the element.
#[derive(Clone, Debug)]
pub enum Qualifier {
    /// `p <- xs`, which skips the elements that `p` does not match.
    Generator(PatternId, ExprId),
    /// A condition.
    Guard(ExprId),
    /// `let b1; b2`, which is no more recursive than any other `let`.
    Let(Vec<BindingId>),
}

/// A pattern.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// `_`
    Wildcard,
    /// `x`
    Var(BinderId),
    /// `-1`, `'c'`, `"text"`
    Literal(Literal),
    /// `Just p`, `p : q`
    Constructor(Name, Vec<PatternId>),
    /// `()`, `(p, q)`
    Tuple(Vec<PatternId>),
    /// `[p, q]`
    List(Vec<PatternId>),
    /// `x@p`
    As(BinderId, PatternId),
    /// `(p :: T)`
    Annotated(PatternId, TypeExprId),
    /// A pattern that blame has cut out. It has any type, and binds the variables of its parts.
    Anything(Vec<PatternId>),
}

/// A type as it was written.
#[derive(Clone, Debug)]
pub enum TypeExpr {
    /// `a`
    Var(Name),
    /// `_`
    Wildcard,
    /// `T a b`. The built-in forms have the names `->`, `*`, `+`, `[]` and `()`.
    Apply(Name, Vec<TypeExprId>),
    /// `forall a b. T`
    Forall(Vec<Name>, TypeExprId),
}

/// Patterns and a result: an equation of a function, a lambda, or an alternative of a `case`.
#[derive(Clone, Debug)]
pub struct Clause {
    /// One for each parameter.
    pub patterns: Vec<PatternId>,
    /// The result, which may be `Guards`, or a `Where` round them.
    pub body: ExprId,
    /// From the first word to the end of the body.
    pub span: Span,
}

/// What a binding defines.
#[derive(Clone, Debug)]
pub enum Target {
    /// `f p1 p2 = e`, or just `x = e`.
    Name(BinderId),
    /// `pattern = e`, with the variables of the pattern.
    Pattern(PatternId, Vec<BinderId>),
    /// A bare expression at the top level. Its binder is in nobody's scope.
    Bare(BinderId),
}

/// A definition, at the top level or in a block.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The left-hand side.
    pub target: Target,
    /// Never empty. Only a function has more than one, or any patterns in them.
    pub clauses: Vec<Clause>,
    /// The bindings of its own recursive block that it mentions.
    pub uses: Vec<BindingId>,
}

impl Binding {
    /// The variables it defines.
    pub fn binders(&self) -> &[BinderId] {
        match &self.target {
            Target::Name(binder) | Target::Bare(binder) => std::slice::from_ref(binder),
            Target::Pattern(_, binders) => binders,
        }
    }

    /// Whether it is a bare expression.
    pub fn is_bare(&self) -> bool {
        matches!(self.target, Target::Bare(_))
    }

    /// How many parameters its clauses have.
    pub fn arity(&self) -> usize {
        self.clauses[0].patterns.len()
    }

    /// All its clauses.
    pub fn span(&self) -> Span {
        self.clauses[0].span.to(self.clauses[self.clauses.len() - 1].span)
    }
}

/// The place where a variable is introduced.
#[derive(Clone, Debug)]
pub struct Binder {
    /// The variable.
    pub name: Name,
    /// Where its name is written.
    pub span: Span,
    /// Its signature, whether inline or on a line of its own.
    pub signature: Option<TypeExprId>,
    /// The binding that defines it. A parameter has none.
    pub binding: Option<BindingId>,
    /// The text in which it is in scope.
    pub scope: Span,
    /// Whether any expression refers to it.
    pub is_used: bool,
}

/// `data T a = C1 t1 t2 | C2`, a `newtype`, or `type T a = t`.
#[derive(Clone, Debug)]
pub struct DataDeclaration {
    /// The whole declaration.
    pub span: Span,
    /// `T`
    pub name: Node<Name>,
    /// `a`
    pub parameters: Vec<Node<Name>>,
    /// Each constructor with its fields.
    pub constructors: Vec<(Node<Name>, Vec<TypeExprId>)>,
    /// What it stands for, if it is a synonym. Then it has no constructors.
    pub expansion: Option<TypeExprId>,
}

impl DataDeclaration {
    /// Whether it only says that a type exists, as a question does by mentioning one.
    pub fn is_opaque(&self) -> bool {
        self.constructors.is_empty() && self.expansion.is_none()
    }
}

/// A top-level item that defines nothing.
#[derive(Clone, Debug)]
pub enum Directive {
    /// `module Main (main) where`, with its export list if it has one.
    Module(Option<Vec<Listed>>),
    /// `import Data.List (sort)`
    Import(Import),
    /// `infixl 6 <+>, <->`
    Fixity(Fixity, Vec<Node<Name>>),
}

/// `import qualified Data.List as L hiding (sort)`, with whichever parts it has.
#[derive(Clone, Debug)]
pub struct Import {
    /// `Data.List`
    pub module: Node<Name>,
    /// Whether it says `qualified`.
    pub is_qualified: bool,
    /// `L`
    pub alias: Option<Name>,
    /// The names in brackets, if it has brackets.
    pub list: Option<Vec<Listed>>,
    /// Whether the list is of the names to leave out.
    pub is_hiding: bool,
}

/// An entry of an export list or an import list.
#[derive(Clone, Debug)]
pub enum Listed {
    /// `sort` or `(<+>)`.
    Value(Node<Name>),
    /// `Tree`, `Tree(..)` or `Tree(Leaf, Node)`.
    Type(Node<Name>, Constructors),
    /// `module Parser`
    Module(Node<Name>),
}

/// The constructors that are listed with a type.
#[derive(Clone, Debug)]
pub enum Constructors {
    /// `(..)`
    All,
    /// `(Leaf, Node)`. A type that is listed alone has none.
    Only(Vec<Node<Name>>),
}

/// The declarations that change how later text is parsed.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// The declared fixities. A fixity stays with its operator even if that is defined again.
    pub fixities: Fixities,
    /// How many parameters each declared type has. In the inline signature `f :: Color x = …`,
    /// `x` is a parameter of `f` only if `Color` has none.
    pub type_arities: FxHashMap<Name, usize>,
}

impl Vocabulary {
    /// Adds the declarations of `later`, which replace those of the same names.
    pub fn extend(&mut self, later: &Vocabulary) {
        self.fixities.extend(later.fixities.clone());
        self.type_arities.extend(later.type_arities.clone());
    }

    /// Whether a type is known to take no arguments.
    pub fn is_nullary(&self, type_: &str) -> bool {
        match self.type_arities.get(type_) {
            Some(&arity) => arity == 0,
            None => matches!(type_, "Int" | "Bool" | "Char" | "String" | "Ordering" | "Integer"),
        }
    }
}

/// How a question in a lecture's notation writes its types. A MinHS program has the defaults.
#[derive(Clone, Debug, Default)]
pub struct Conventions {
    /// Whether a lambda may give its parameter a type with a colon: `λx:Int. x`.
    pub has_typed_parameters: bool,
    /// The type variables that mean one thing throughout the question: `a` in `x : a |- (x : a)`.
    pub type_variables: Vec<Name>,
    /// The question's own names for base types, each after MinHS's: `("Int", "Number")`.
    pub spellings: Vec<(Name, Name)>,
    /// The type variables that mean one thing throughout a binding, and are generalised with it.
    /// ML scopes the `'a` of `fun f (x : 'a) : 'a list = [x]` in this way.
    pub scoped_variables: FxHashMap<BindingId, Vec<Name>>,
}

/// A parsed source: what was written, with each variable linked to its binder. Nothing that the
/// checker finds out is kept here.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The text that spans refer to.
    pub source: Source,
    /// Every expression.
    pub exprs: Arena<Node<Expr>>,
    /// Every pattern.
    pub patterns: Arena<Node<Pattern>>,
    /// Every written type.
    pub types: Arena<Node<TypeExpr>>,
    /// Every binding.
    pub bindings: Arena<Binding>,
    /// Every variable.
    pub binders: Arena<Binder>,
    /// The top-level bindings and bare expressions, in order.
    pub top: Vec<BindingId>,
    /// The declarations of types, in order.
    pub data: Vec<DataDeclaration>,
    /// The header, the imports and the fixity declarations, in order.
    pub directives: Vec<Node<Directive>>,
    /// Variables with a signature and no definition: the `Γ` of `Γ |- e`, or primitives.
    pub assumptions: Vec<BinderId>,
    /// The names whose definitions could not be read. That has been reported, so using one of them
    /// is not another error.
    pub broken: FxHashSet<Name>,
    /// What it was read with: its own declarations, and those made before it.
    pub vocabulary: Vocabulary,
    /// How its types are written.
    pub conventions: Conventions,
}

impl Tree {
    /// A tree with nothing in it yet.
    pub fn new(source: &Source) -> Tree {
        Tree {
            source: source.clone(),
            exprs: Arena::default(),
            patterns: Arena::default(),
            types: Arena::default(),
            bindings: Arena::default(),
            binders: Arena::default(),
            top: Vec::new(),
            data: Vec::new(),
            directives: Vec::new(),
            assumptions: Vec::new(),
            broken: FxHashSet::default(),
            vocabulary: Vocabulary::default(),
            conventions: Conventions::default(),
        }
    }

    /// Whether it has a top-level item that is neither a value nor a signature.
    pub fn has_declarations(&self) -> bool {
        !self.data.is_empty() || !self.directives.is_empty()
    }

    /// What this tree's text calls a type.
    pub fn spelling<'a>(&'a self, type_: &'a str) -> &'a str {
        self.conventions
            .spellings
            .iter()
            .find(|(ours, _)| ours == type_)
            .map_or(type_, |(_, theirs)| theirs)
    }

    /// The last top-level binding that starts at or before a place.
    pub fn top_level_at(&self, place: Span) -> Option<&Binding> {
        let before = self.top.partition_point(|&it| self.bindings[it].span().start <= place.start);
        Some(&self.bindings[self.top[before.checked_sub(1)?]])
    }

    /// Whether an expression is an operation with a name in backquotes, as ``a `gcd` b`` is.
    pub fn is_backquoted(&self, expr: ExprId) -> bool {
        matches!(self.exprs[expr].kind, Expr::Binary(operator, _)
            if self.name_of(operator).is_some_and(|name| !is_symbolic(name)))
    }

    /// The name of a variable, an operator or a constructor.
    pub fn name_of(&self, expr: ExprId) -> Option<&Name> {
        match &self.exprs[expr].kind {
            Expr::Var(name, _) | Expr::Constructor(name) => Some(name),
            _ => None,
        }
    }

    /// The name of a variable or an operator that nothing in this text binds.
    pub fn outer_name(&self, expr: ExprId) -> Option<&str> {
        match &self.exprs[expr].kind {
            Expr::Var(name, None) => Some(name),
            _ => None,
        }
    }

    /// The expression that gives a block its value. Any other expression gives its own.
    pub fn result_of(&self, mut expr: ExprId) -> ExprId {
        while let Expr::Let(_, body) | Expr::LetRec(_, body) | Expr::Where(_, body) =
            self.exprs[expr].kind
        {
            expr = body;
        }
        expr
    }

    /// The fixity that a name is declared or built in with.
    pub fn given_fixity(&self, name: &str) -> Option<Fixity> {
        self.vocabulary.fixities.get(name).copied().or_else(|| built_in(name))
    }

    /// The fixity of the operator of a binary expression.
    pub fn fixity(&self, operator: ExprId) -> Fixity {
        self.name_of(operator).and_then(|name| self.given_fixity(name)).unwrap_or(UNDECLARED)
    }

    /// The fixities and the types that this tree itself declares.
    pub fn own_vocabulary(&self) -> Vocabulary {
        let fixities = self.own_fixities().map(|(name, fixity)| (name.kind.clone(), fixity));
        let arities = self.data.iter().map(|data| (data.name.kind.clone(), data.parameters.len()));
        Vocabulary { fixities: fixities.collect(), type_arities: arities.collect() }
    }

    /// Each operator that this tree itself declares a fixity for.
    pub fn own_fixities(&self) -> impl Iterator<Item = (&Node<Name>, Fixity)> {
        let declarations = self.directives.iter().filter_map(|directive| match &directive.kind {
            Directive::Fixity(fixity, operators) => {
                Some(operators.iter().map(|operator| (operator, *fixity)))
            }
            _ => None,
        });
        declarations.flatten()
    }

    /// Whether a pattern is a variable or `_`.
    pub fn always_matches(&self, pattern: PatternId) -> bool {
        matches!(self.patterns[pattern].kind, Pattern::Var(_) | Pattern::Wildcard)
    }

    /// Whether a binder has a signature with no `_` in it, so that its type is known before its
    /// body is checked.
    pub fn has_full_signature(&self, binder: BinderId) -> bool {
        let is_blank =
            |(part, _): &(TypeExprId, bool)| matches!(self.types[*part].kind, TypeExpr::Wildcard);
        self.binders[binder]
            .signature
            .is_some_and(|signature| !self.parts_of_type(signature).iter().any(is_blank))
    }
}

/// Whether a name is made of symbols, so that it needs brackets to stand alone.
pub fn is_symbolic(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// A name as it is written on its own: `map`, `(++)`.
pub fn standalone(name: &str) -> String {
    if is_symbolic(name) { format!("({name})") } else { name.to_string() }
}
