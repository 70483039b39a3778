//! Types as a graph with union-find unknowns.
//!
//! Solving an unknown links it to its solution, so a substitution is never applied: it is followed.
//! Every node has a *level* (Rémy). An unknown's is how many `let`s deep the context first mentions it,
//! and any other node's is at least that of the unknowns inside it.

use super::head::{DataId, FUNCTION, LIST, PAIR};
use super::watch::Watch;
use crate::arena::{Arena, Id};
use crate::limits;
use crate::stack::deeper;
use crate::syntax::tree::{Name, Tree};

/// A type in a [`Store`].
pub type Type = Id<Slot>;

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

/// A depth of `let`s.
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
    /// A signature's variable, equal to nothing but itself.
    Rigid(Id<Name>),
    /// A constructor such as `->` or `Int`, and its arguments.
    Apply(DataId, Types),
    /// Found to equal another type.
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
pub struct Slot {
    pub(super) shape: Shape,
    pub(super) level: Level,
    /// The last walk that came by, so that shared structure is visited once.
    walk: u32,
    /// What that walk made of it.
    pub(super) memo: u32,
}

/// How full a store is, to go back to.
#[derive(Clone, Copy)]
pub struct Mark(usize, usize, usize);

/// Every type made so far.
#[derive(Default)]
pub struct Store {
    pub(super) slots: Arena<Slot>,
    lists: Vec<Type>,
    names: Arena<Name>,
    walk: u32,
    /// What the current unification has overwritten, so that a failure can put it back.
    pub(super) trail: Vec<(Type, Slot)>,
    /// The greatest index that an unknown has been linked to.
    pub(super) newest_solution: usize,
    /// What checking may still spend.
    pub allowance: Allowance,
    /// What may stop it sooner.
    pub watch: Watch,
}

/// What checking may still spend.
#[derive(Clone, Copy, Default)]
pub struct Allowance {
    /// The most nodes that the store may hold.
    most_slots: usize,
    /// How many more visits to nodes are allowed.
    pub visits_left: usize,
}

impl Store {
    pub(super) fn add(&mut self, shape: Shape, level: Level) -> Type {
        self.slots.add(Slot { shape, level, walk: 0, memo: 0 })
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

    /// A new rigid variable.
    pub fn rigid(&mut self, name: &Name, level: Level) -> Type {
        let name = self.names.add(name.clone());
        self.add(Shape::Rigid(name), level)
    }

    #[inline]
    pub(super) fn keep(&mut self, types: &[Type]) -> Types {
        let start = self.lists.len() as u32;
        types.iter().for_each(|&type_| self.lists.push(type_));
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

    /// The type that `type_` has been found to be.
    #[inline]
    pub fn resolve(&self, mut type_: Type) -> Type {
        while let Shape::Link(next) = self.slots[type_].shape {
            type_ = next;
        }
        type_
    }

    /// What a type is, after following links.
    #[inline]
    pub fn shape(&self, type_: Type) -> Shape {
        self.slots[self.resolve(type_)].shape
    }

    /// The level of a type.
    pub fn level(&self, type_: Type) -> Level {
        self.slots[self.resolve(type_)].level
    }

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

    /// The constructor and arguments of a type that is no variable.
    pub fn as_applied(&self, type_: Type) -> Option<(DataId, &[Type])> {
        match self.shape(type_) {
            Shape::Apply(head, arguments) => Some((head, self.types(arguments))),
            _ => None,
        }
    }

    /// The outermost constructor of a type that is no variable.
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

    /// Each parameter of a curried function type, with what is left after it.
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

    /// The name that the user gave to this very variable, solved or not.
    pub fn name(&self, variable: Type) -> Option<&Name> {
        match self.slots[variable].shape {
            Shape::Unknown(Some(name)) | Shape::Rigid(name) => Some(&self.names[name]),
            _ => None,
        }
    }

    /// The variables in a type, in order of appearance.
    pub fn variables(&self, type_: Type) -> Vec<Type> {
        let (mut seen, mut pending, mut found) =
            (rustc_hash::FxHashSet::default(), vec![type_], Vec::new());
        while let Some(type_) = pending.pop().map(|type_| self.resolve(type_)) {
            if self.slots[type_].level != GROUND && seen.insert(type_) {
                match self.as_applied(type_) {
                    Some((_, arguments)) => pending.extend(arguments.iter().rev()),
                    None => found.push(type_),
                }
            }
        }
        found
    }

    /// Whether `type_` was written with `unknown` in it, which may since have been solved. It gives up on large types.
    pub fn was_written_with(&self, type_: Type, unknown: Type) -> bool {
        let mut pending = vec![type_];
        std::iter::from_fn(|| {
            let part = pending.pop()?;
            match self.slots[part].shape {
                Shape::Link(next) => pending.push(next),
                Shape::Apply(_, arguments) => pending.extend(self.types(arguments)),
                _ => {}
            }
            Some(part)
        })
        .take(500)
        .any(|part| part == unknown)
    }

    /// How many constructors and variables a type has when written out. It stops counting at `u32::MAX`.
    pub fn size(&mut self, type_: Type) -> u32 {
        fn count(store: &mut Store, type_: Type) -> u32 {
            let type_ = store.resolve(type_);
            let Shape::Apply(_, arguments) = store.slots[type_].shape else { return 1 };
            if store.visit(type_) {
                let sizes = arguments.positions().map(|at| count(store, store.type_at(at)));
                store.slots[type_].memo = deeper(|| sizes.fold(1, u32::saturating_add));
            }
            store.slots[type_].memo
        }
        self.start_walk();
        count(self, type_)
    }

    /// Begins a walk in which [`Store::visit`] is true once for each node, until the watch stops it.
    pub(super) fn start_walk(&mut self) {
        self.walk = self.walk.wrapping_add(1).max(1);
    }

    #[inline]
    pub(super) fn visit(&mut self, type_: Type) -> bool {
        self.spend();
        std::mem::replace(&mut self.slots[type_].walk, self.walk) != self.walk
            && !self.watch.has_stopped()
    }

    #[inline]
    pub(super) fn spend(&mut self) {
        self.allowance.visits_left = self.allowance.visits_left.saturating_sub(1);
        if self.watch.is_due() {
            self.watch.look(self.slots.len() * size_of::<Slot>() + size_of_val(&self.lists[..]));
        }
    }

    /// Allows what the limits do for checking a tree.
    pub fn allow_for(&mut self, tree: &Tree) {
        let nodes = limits::TYPE_NODES
            + limits::TYPE_NODES_PER_EXPRESSION * (tree.exprs.len() + tree.patterns.len());
        self.allowance = Allowance {
            most_slots: self.slots.len() + nodes,
            visits_left: nodes * limits::TYPE_VISITS_PER_NODE,
        };
        self.watch.source = Some(tree.source.clone());
    }

    /// Whether the allowance has run out, or the watch has stopped checking.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.allowance.visits_left == 0
            || self.slots.len() > self.allowance.most_slots
            || self.watch.has_stopped()
    }

    /// How many nodes it holds.
    pub fn node_count(&self) -> usize {
        self.slots.len()
    }

    /// How full the store is now.
    pub fn mark(&self) -> Mark {
        Mark(self.slots.len(), self.lists.len(), self.names.len())
    }

    /// Forgets every type made since `mark`. Closed types from before it never link to later ones.
    pub fn release(&mut self, mark: Mark) {
        self.slots.truncate(mark.0);
        self.newest_solution = self.newest_solution.min(mark.0);
        self.lists.truncate(mark.1);
        self.names.truncate(mark.2);
    }
}
