//! Lowering: from the syntax tree to a tree of the nodes in `walker`. It removes the sugar, and
//! gives each variable a slot in a frame.

mod call;
mod clause;
mod comprehension;
mod expr;
mod function;
mod global;
mod operands;
mod recursive;
mod shortcut;
mod switch;
mod wrapper;

use rustc_hash::{FxHashMap, FxHashSet};

use super::evaluator::FunctionCode;
use super::frame::{CallSite, Slot};
use super::program::{Place, Program, TopLevel};
use super::value::Tag;
use super::walker::subtree::{Subtree, field, local};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::types::environment::{Environment, GlobalId, Scope};
use crate::types::store::Type;

/// A well-typed tree, and what checking found out about it.
pub struct CheckedTree<'a> {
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
enum Location {
    /// At the top level. A local function that captures nothing is found in the same way.
    Static(TopLevel),
    /// In a slot of the function that is this many functions deep.
    Frame { depth: usize, slot: Slot, contents: SlotContents },
}

/// What a variable's slot holds.
#[derive(Clone, Copy)]
enum SlotContents {
    /// Its value.
    Value,
    /// A closure of a known function, which takes this many arguments.
    Closure(Tag, usize),
    /// A thunk for its value. For a variable of a pattern binding, the value is this field of the
    /// thunk's result.
    Thunk(Option<u32>),
}

/// A function that is being lowered.
struct OpenFunction {
    name: Name,
    /// The slot of its own closure.
    closure: Slot,
    /// The variables by which its body mentions the function itself.
    itself: Vec<BinderId>,
    /// The variable that each field of its closure captures, or `None` for a reserved field.
    fields: Vec<Option<BinderId>>,
    /// The index in `fields` of each captured variable.
    field_of: FxHashMap<BinderId, u32>,
}

/// The position in a function for which code is being made.
#[derive(Clone, Copy)]
struct Position {
    /// The first slot that is not in use.
    free: Slot,
    /// Whether the value is the function's result.
    is_tail: bool,
}

impl Position {
    /// The same position with `count` more slots in use.
    fn above(self, count: usize) -> Position {
        Position { free: self.free + count as Slot, ..self }
    }

    /// The position of an operand of the code here, which is not a tail position.
    fn inner(self) -> Position {
        Position { is_tail: false, ..self }
    }
}

/// The state of lowering one tree. Its methods are spread over this directory, by the kind of
/// syntax that they lower.
struct Lowerer<'a> {
    unit: CheckedTree<'a>,
    tree: &'a Tree,
    program: &'a mut Program,
    /// The code of each function, by tag.
    functions: &'a mut Vec<FunctionCode>,
    /// By binder, where the variable is, once lowering has reached it.
    locations: Vec<Option<Location>>,
    /// The functions that are being lowered, outermost first.
    enclosing: Vec<OpenFunction>,
    /// The mentions of a value inside its own constructors: see `recursive_value`.
    knots: FxHashSet<ExprId>,
    /// The index in `Program::show_types` for each mention of `show`.
    show_types: FxHashMap<ExprId, usize>,
}

/// Adds the definitions of a tree to the program, and their code to `functions`.
pub fn lower(unit: CheckedTree, program: &mut Program, functions: &mut Vec<FunctionCode>) {
    program.add_constructors(unit.env);
    let mut lowerer = Lowerer {
        tree: unit.tree,
        program,
        functions,
        locations: vec![None; unit.tree.binders.len()],
        enclosing: Vec::new(),
        knots: FxHashSet::default(),
        show_types: FxHashMap::default(),
        unit,
    };
    lowerer.top_level();
    functions.resize_with(program.tags.len(), FunctionCode::default);
}

impl Lowerer<'_> {
    fn location(&self, binder: BinderId) -> Location {
        self.locations[binder.index()].expect("a variable has a location before it is used")
    }

    fn set_location(&mut self, binder: BinderId, location: Location) {
        self.locations[binder.index()] = Some(location);
    }

    /// Records that a variable is in a slot of the current function.
    fn set_slot(&mut self, binder: BinderId, slot: Slot, contents: SlotContents) {
        self.set_location(binder, Location::Frame { depth: self.enclosing.len(), slot, contents });
    }

    fn function_name(&self) -> Name {
        self.enclosing.last().map(|frame| frame.name.clone()).unwrap_or_default()
    }

    /// A call site for reporting errors at a span.
    fn site(&mut self, span: Span) -> CallSite {
        if self.unit.is_library {
            return CallSite::CALLER;
        }
        self.program.add_place(Place {
            source: self.tree.source.clone(),
            span,
            function: self.function_name(),
        })
    }

    /// The code that reads a variable's slot. If the slot belongs to an outer function, the current
    /// function captures it.
    fn slot_contents(&mut self, binder: BinderId) -> Subtree {
        let current = self.enclosing.len();
        match (self.location(binder), self.enclosing.last_mut()) {
            (Location::Frame { depth, slot, .. }, _) if depth == current => local(slot),
            (_, Some(function)) if function.itself.contains(&binder) => local(function.closure),
            (_, Some(function)) => {
                let index = function.field_of.entry(binder).or_insert_with(|| {
                    function.fields.push(Some(binder));
                    function.fields.len() as u32 - 1
                });
                field(function.closure, *index)
            }
            (_, None) => unreachable!("code is always inside a function"),
        }
    }
}
