//! Lowering: from the tree that the user wrote to the one that the walker walks.

mod call;
mod clause;
mod comprehension;
mod eager;
mod expr;
mod function;
mod global;
mod shortcut;
mod switch;
mod wrapper;

use rustc_hash::{FxHashMap, FxHashSet};

use super::frame::{Site, Slot};
use super::program::{Definition, Eager, Place, Program};
use super::value::Tag;
use super::walker::leaf::{self, Local, local};
use super::walker::{Code, let_};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::types::environment::{Environment, GlobalId, Scope};
use crate::types::store::Type;

/// A well-typed tree, and what checking found out about it.
pub struct Unit<'a> {
    /// The tree.
    pub tree: &'a Tree,
    /// The types.
    pub env: &'a Environment,
    /// What the names that the tree does not bind mean.
    pub scope: &'a Scope,
    /// The global made for each top-level binder.
    pub globals: &'a [(BinderId, GlobalId)],
    /// The type at which each mention of `show` takes its argument.
    pub shown: &'a FxHashMap<ExprId, Type>,
    /// Whether this is the prelude, whose errors are reported at the user's call.
    pub is_library: bool,
}

/// Where a variable's value is.
#[derive(Clone, Copy)]
enum Home {
    /// At the top level, or wherever it needs no closure.
    Static(Definition),
    /// In a slot of the function that is this many functions deep.
    Frame { depth: usize, slot: Slot, holds: Holds },
}

/// What a variable's slot holds.
#[derive(Clone, Copy)]
enum Holds {
    /// Its value.
    Value,
    /// A closure of a known function, which takes this many arguments.
    Closure(Tag, usize),
    /// A thunk for its value, or for something of which that is a field.
    Thunk(Option<u32>),
}

/// A function that is being lowered.
struct Function {
    name: Name,
    /// The slot of its own closure.
    closure: Slot,
    /// The variables that mean that closure.
    itself: Vec<BinderId>,
    /// The closure's fields.
    fields: Vec<Option<BinderId>>,
    field_of: FxHashMap<BinderId, u32>,
    /// What is being lowered that is evaluated although it is not always needed, outermost first.
    eager: Vec<(Span, Eager)>,
}

/// The place in a function for which code is being made.
#[derive(Clone, Copy)]
struct At {
    /// The first slot that is not in use.
    free: Slot,
    /// Whether the value is the function's result.
    is_tail: bool,
}

impl At {
    /// The same place with `count` more slots in use.
    fn above(self, count: usize) -> At {
        At { free: self.free + count as Slot, ..self }
    }

    /// An operand of the code here.
    fn inner(self) -> At {
        At { is_tail: false, ..self }
    }
}

struct Lowerer<'a> {
    unit: Unit<'a>,
    tree: &'a Tree,
    program: &'a mut Program,
    homes: Vec<Option<Home>>,
    frames: Vec<Function>,
    /// Mentions of a value inside its own constructors, which `Code::Knot` fills in.
    knots: FxHashSet<ExprId>,
    /// The place in `Program::shown` for each mention of `show`.
    shown: FxHashMap<ExprId, usize>,
}

/// Adds the definitions of a unit to the program.
pub fn lower(unit: Unit, program: &mut Program) {
    program.add_constructors(unit.env);
    let (tree, homes) = (unit.tree, vec![None; unit.tree.binders.len()]);
    let (frames, knots, shown) = Default::default();
    Lowerer { unit, tree, program, homes, frames, knots, shown }.top_level();
}

impl Lowerer<'_> {
    fn home(&self, binder: BinderId) -> Home {
        self.homes[binder.index()].expect("a variable has a home before it is used")
    }

    fn settle(&mut self, binder: BinderId, home: Home) {
        self.homes[binder.index()] = Some(home);
    }

    /// Says that a slot of the current function is a variable's.
    fn settle_in(&mut self, binder: BinderId, slot: Slot, holds: Holds) {
        self.settle(binder, Home::Frame { depth: self.frames.len(), slot, holds });
    }

    fn function_name(&self) -> Name {
        self.frames.last().map(|frame| frame.name.clone()).unwrap_or_default()
    }

    fn current(&mut self) -> &mut Function {
        self.frames.last_mut().expect("code is always inside a function")
    }

    fn site(&mut self, span: Span) -> Site {
        if self.unit.is_library {
            return Site::CALLER;
        }
        // The innermost few are enough, and keep a deep nest from taking quadratic time.
        let eager =
            self.current().eager.iter().rev().take(100).find(|(outer, _)| outer.contains(span));
        let eager = eager.map(|(_, why)| Box::new(why.clone()));
        self.program.add_place(Place {
            source: self.tree.source.clone(),
            span,
            function: self.function_name(),
            eager,
        })
    }

    /// What is in a variable's slot, which the current function captures if the slot is another's.
    fn slot_contents(&mut self, binder: BinderId) -> Code {
        let (home, current) = (self.home(binder), self.frames.len());
        match (home, self.frames.last_mut()) {
            (Home::Frame { depth, slot, .. }, _) if depth == current => local(slot),
            (_, Some(function)) if function.itself.contains(&binder) => local(function.closure),
            (_, Some(function)) => {
                let index = function.field_of.entry(binder).or_insert_with(|| {
                    function.fields.push(Some(binder));
                    function.fields.len() as u32 - 1
                });
                leaf::field(function.closure, *index)
            }
            (_, None) => unreachable!("code is always inside a function"),
        }
    }

    /// Gives `then` a slot that holds the value of `code`, and the place that leaves.
    fn in_slot(
        &mut self,
        code: Code,
        at: At,
        then: impl FnOnce(&mut Self, Slot, At) -> Code,
    ) -> Code {
        match code {
            Code::Local(Local(slot)) => then(self, slot, at),
            value => let_(at.free, value, then(self, at.free, at.above(1))),
        }
    }
}
