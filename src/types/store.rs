//! Types, as nodes of a graph in which equal parts may be shared.
//!
//! Solving an unknown links it to its solution, so a substitution is never applied: it is followed.
//!
//! Every node has a *level*, which tells generalisation what is free in the context (Rémy's
//! method). The level of an unknown is the depth of the outermost `let` whose context mentions it.
//! In `\x -> let f = \y -> (x, y) in f`, the type of `x` is at the lambda's level and that of `y`
//! is one deeper, so only the type of `y` is generalised. The level of any other node is at least
//! that of each unknown inside it, so a walk can skip the parts that cannot concern it.

use super::budget::{Allowance, Watch};
use super::head::{DataId, FUNCTION, LIST, PAIR};
use crate::arena::{Arena, Id};
use crate::syntax::tree::Name;

/// A type in a [`Store`].
pub type Type = Id<TypeNode>;

/// The one `Int` type.
pub const INT_TYPE: Type = Id::new(0);
/// The one `Char` type.
pub const CHAR_TYPE: Type = Id::new(1);
/// The one `Bool` type.
pub const BOOL_TYPE: Type = Id::new(2);
/// The one `()` type.
pub const UNIT_TYPE: Type = Id::new(3);
/// `[Char]`
pub const STRING_TYPE: Type = Id::new(4);

/// How many `let`s deep something is.
pub type Level = u32;
/// The level of a type with no variables.
pub const GROUND: Level = 0;
/// The level of the outermost context.
pub const OUTERMOST: Level = 1;
/// The level of a quantified variable, and of every type that contains one.
pub const GENERIC: Level = Level::MAX;

/// What a type is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A variable that unification may solve, perhaps with a name that the user gave it.
    Unknown(Option<Id<Name>>),
    /// A signature's variable while its definition is checked. It stands for every type, so it is
    /// equal to nothing but itself. Papers also call it a skolem.
    Rigid(Id<Name>),
    /// A constructor such as `->` or `Int`, and its arguments.
    Apply(DataId, Types),
    /// A node that unification has made equal to another, such as a solved unknown.
    Link(Type),
}

/// Several types kept in the store, such as the arguments of a constructor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Types {
    start: u32,
    end: u32,
}

impl Types {
    /// Their positions, for [`Store::type_at`].
    pub fn positions(self) -> std::ops::Range<u32> {
        self.start..self.end
    }
}

/// One node of the graph.
#[derive(Clone, Copy, Debug)]
pub struct TypeNode {
    pub(super) shape: Shape,
    pub(super) level: Level,
    /// The number of the latest walk that came here, so that a shared node is visited only once.
    pub(super) last_walk: u32,
    /// What that walk worked out for this node, such as its size or its copy.
    pub(super) memo: u32,
}

/// How full a store was at some moment, for [`Store::release`] to go back to.
#[derive(Clone, Copy)]
pub struct Mark {
    nodes: usize,
    lists: usize,
    names: usize,
}

/// Every type made so far.
#[derive(Default)]
pub struct Store {
    pub(super) nodes: Arena<TypeNode>,
    /// The members of every [`Types`], end to end.
    pub(super) lists: Vec<Type>,
    /// The names that users gave to variables.
    names: Arena<Name>,
    /// The number of the current walk.
    pub(super) walk: u32,
    /// The old state of each node that the latest unification changed, so that it can be undone.
    pub(super) trail: Vec<(Type, TypeNode)>,
    /// The greatest index that any link leads to.
    pub(super) newest_link_target: usize,
    /// The work that checking may still do.
    pub allowance: Allowance,
    /// A limit on new nodes to use in place of `limits::TYPE_NODES`, as marking a sheet does.
    pub node_limit: Option<usize>,
    /// What may stop checking sooner.
    pub watch: Watch,
}

impl Store {
    pub(super) fn add(&mut self, shape: Shape, level: Level) -> Type {
        self.nodes.add(TypeNode { shape, level, last_walk: 0, memo: 0 })
    }

    /// A new unknown.
    pub fn unknown(&mut self, level: Level) -> Type {
        self.add(Shape::Unknown(None), level)
    }

    /// A new unknown that prints as `name`.
    pub fn named_unknown(&mut self, name: &Name, level: Level) -> Type {
        let name = self.names.add(name.clone());
        self.add(Shape::Unknown(Some(name)), level)
    }

    /// A new rigid variable, such as a signature has.
    pub fn rigid(&mut self, name: &Name, level: Level) -> Type {
        let name = self.names.add(name.clone());
        self.add(Shape::Rigid(name), level)
    }

    /// Stores a list of types.
    #[inline]
    pub(super) fn keep(&mut self, types: &[Type]) -> Types {
        let start = self.lists.len() as u32;
        for &type_ in types {
            self.lists.push(type_);
        }
        Types { start, end: self.lists.len() as u32 }
    }

    /// Stores a second copy of a list of types.
    #[inline]
    pub(super) fn duplicate(&mut self, types: Types) -> Types {
        let start = self.lists.len() as u32;
        for at in types.positions() {
            self.lists.push(self.type_at(at));
        }
        Types { start, end: self.lists.len() as u32 }
    }

    /// A constructor applied to its arguments.
    pub fn apply(&mut self, head: DataId, arguments: &[Type]) -> Type {
        let arguments = self.keep(arguments);
        self.add(Shape::Apply(head, arguments), self.deepest_level(arguments))
    }

    /// `parameter -> result`
    pub fn function(&mut self, parameter: Type, result: Type) -> Type {
        self.apply(FUNCTION, &[parameter, result])
    }

    /// `p1 -> p2 -> result`
    pub fn curried(&mut self, parameters: &[Type], result: Type) -> Type {
        parameters.iter().rfold(result, |result, &parameter| self.function(parameter, result))
    }

    /// `[element]`
    pub fn list(&mut self, element: Type) -> Type {
        self.apply(LIST, &[element])
    }

    /// `()`, or `a * (b * c)`.
    pub fn tuple(&mut self, parts: &[Type]) -> Type {
        let nested =
            parts.iter().copied().rev().reduce(|rest, first| self.apply(PAIR, &[first, rest]));
        nested.unwrap_or(UNIT_TYPE)
    }

    /// The node that `type_` stands for under the substitution so far: the end of its links.
    #[inline]
    pub fn resolve(&self, mut type_: Type) -> Type {
        while let Shape::Link(next) = self.nodes[type_].shape {
            type_ = next;
        }
        type_
    }

    /// What a type is, after following links.
    #[inline]
    pub fn shape(&self, type_: Type) -> Shape {
        self.nodes[self.resolve(type_)].shape
    }

    /// The level of a type.
    pub fn level(&self, type_: Type) -> Level {
        self.nodes[self.resolve(type_)].level
    }

    /// The level that a type with these arguments has.
    pub(super) fn deepest_level(&self, arguments: Types) -> Level {
        self.types(arguments).iter().map(|&argument| self.level(argument)).max().unwrap_or(GROUND)
    }

    /// The type at one of `Types::positions`.
    #[inline]
    pub fn type_at(&self, position: u32) -> Type {
        self.lists[position as usize]
    }

    /// The members of a list of types.
    pub fn types(&self, types: Types) -> &[Type] {
        &self.lists[types.start as usize..types.end as usize]
    }

    /// The constructor and arguments of a type, unless it is a variable.
    pub fn as_applied(&self, type_: Type) -> Option<(DataId, &[Type])> {
        match self.shape(type_) {
            Shape::Apply(head, arguments) => Some((head, self.types(arguments))),
            _ => None,
        }
    }

    /// The outermost constructor of a type, unless it is a variable.
    pub fn head(&self, type_: Type) -> Option<DataId> {
        self.as_applied(type_).map(|(head, _)| head)
    }

    /// The parameter and result of a function type.
    pub fn as_function(&self, type_: Type) -> Option<(Type, Type)> {
        match self.as_applied(type_)? {
            (FUNCTION, &[parameter, result]) => Some((parameter, result)),
            _ => None,
        }
    }

    /// Each parameter of a curried function type, with the type that is left after it. For
    /// `a -> b -> c` those are `(a, b -> c)` and `(b, c)`.
    pub fn arrows(&self, type_: Type) -> impl Iterator<Item = (Type, Type)> {
        std::iter::successors(self.as_function(type_), |&(_, result)| self.as_function(result))
    }

    /// How many arguments a value of this type is known to take.
    pub fn arity(&self, type_: Type) -> usize {
        self.arrows(type_).count()
    }

    /// Whether a type is an unsolved unknown.
    pub fn is_unknown(&self, type_: Type) -> bool {
        matches!(self.shape(type_), Shape::Unknown(_))
    }

    /// The name that the user gave to a variable. Links are not followed, so a solved one has none.
    pub fn name(&self, variable: Type) -> Option<&Name> {
        match self.nodes[variable].shape {
            Shape::Unknown(Some(name)) | Shape::Rigid(name) => Some(&self.names[name]),
            _ => None,
        }
    }

    /// How many nodes it holds.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// How full the store is now.
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), lists: self.lists.len(), names: self.names.len() }
    }

    /// Forgets every type made since `mark`. That is safe if the older types had no unsolved
    /// unknowns then, since any other link leads from a newer node to an older one.
    pub fn release(&mut self, mark: Mark) {
        self.nodes.truncate(mark.nodes);
        self.lists.truncate(mark.lists);
        self.names.truncate(mark.names);
        self.newest_link_target = self.newest_link_target.min(mark.nodes);
    }
}
