//! The tables that lowering fills in: what each tag, top-level name and call site stands for.

use rustc_hash::FxHashMap;

use super::budget::StackUse;
use super::builtin::Builtin;
use super::frame::CallSite;
use super::table::OwnedTable;
use super::value::{Tag, Value};
use crate::source::{Source, Span};
use crate::syntax::tree::Name;
use crate::types::environment::{ConstructorId, Environment, GlobalId};
use crate::types::store::Type;

/// What a tag stands for: a constructor, or a function. A function's code is kept apart, in a
/// `FunctionCode`, so that a call touches little memory.
#[derive(Default)]
pub struct TagInfo {
    /// The function's name, or that of the definition it is in.
    pub name: Name,
    /// Whether it belongs to the prelude.
    pub is_library: bool,
    /// The constructor, if it is one.
    pub constructor: Option<ConstructorId>,
    /// The simple operation that can stand in for a call of it, if there is one.
    pub shortcut: Option<Shortcut>,
}

/// A function of one argument that is so simple that its callers can do its work themselves.
#[derive(Clone, Copy)]
pub enum Shortcut {
    /// Given a value with this tag, it returns this field, as `head` and `fst` do.
    Selects(Tag, u32),
    /// It returns this `Bool` for this value, and the opposite for any other, as `null` does.
    Tests(Value, bool),
}

/// How to get the value of a top-level name.
#[derive(Clone, Copy)]
pub enum TopLevel {
    /// A function that takes this many arguments.
    Function(Tag, usize),
    /// A built-in function, and the tag of a wrapper for when it is passed as a value.
    Builtin(Builtin, Tag),
    /// A value with no fields.
    Constant(Value),
    /// A value that `code` computes when it is first needed, and that is then kept at `index` in
    /// `Memory::globals`. For a pattern binding such as `(q, r) = e`, each name is one `field` of
    /// that.
    Computed { index: usize, code: Tag, field: Option<u32> },
}

/// A place in the user's source.
pub struct Place {
    /// The file or entry.
    pub source: Source,
    /// The expression.
    pub span: Span,
    /// The function that it is in.
    pub function: Name,
}

/// The lowered form of every definition that is still in use.
#[derive(Default)]
pub struct Program {
    /// What each tag stands for.
    pub tags: OwnedTable<TagInfo>,
    /// The number of fields for each tag, in a table of its own to keep the collector quick.
    pub sizes: Vec<u32>,
    /// The tag of each constructor.
    pub constructors: Vec<Tag>,
    /// By global, how to get its value.
    pub definitions: Vec<TopLevel>,
    /// By global, the other globals that its code needs.
    pub uses: Vec<Box<[GlobalId]>>,
    /// The type at which each mention of `show` takes its argument, which tells `""` from `[]`.
    pub show_types: OwnedTable<Option<Type>>,
    /// The global that whatever is added now belongs to.
    pub owner: Option<GlobalId>,
    /// The prelude's functions by name. Ranges and comprehensions call these, even if the user has
    /// redefined the names.
    pub library: FxHashMap<Name, Tag>,
    /// Whether the code must run on a native stack that cannot grow: see `walker::sequence`.
    pub has_fixed_stack: bool,
    /// The most stack that any one function uses.
    pub largest: StackUse,
    /// The place of each call site.
    places: OwnedTable<Option<Place>>,
}

impl Program {
    /// A program with no definitions.
    pub fn new(has_fixed_stack: bool) -> Program {
        Program { has_fixed_stack, ..Program::default() }
    }

    /// Makes a tag for values with `size` fields.
    pub fn add_tag(&mut self, name: Name, size: usize) -> Tag {
        let index =
            self.tags.add(TagInfo { name, is_library: true, ..TagInfo::default() }, self.owner);
        self.sizes.resize(self.tags.len(), 0);
        self.sizes[index] = size as u32;
        Tag::new(index)
    }

    /// Gives a tag to each constructor that has none yet. These tags are never freed, and are in
    /// the order of declaration, which `compare` relies on.
    pub fn add_constructors(&mut self, env: &Environment) {
        self.owner = None;
        if self.tags.is_empty() {
            for size in Tag::SPECIAL_SIZES {
                self.add_tag(Name::default(), size as usize);
            }
        }
        for index in self.constructors.len()..env.constructors.len() {
            let constructor = &env.constructors[ConstructorId::new(index)];
            let tag = self.add_tag(constructor.name.clone(), constructor.fields.len());
            self.tags[tag.index()].constructor = Some(ConstructorId::new(index));
            self.constructors.push(tag);
        }
    }

    /// What a tag stands for.
    #[inline]
    pub fn info(&self, tag: Tag) -> &TagInfo {
        &self.tags[tag.index()]
    }

    /// Records a place.
    pub fn add_place(&mut self, place: Place) -> CallSite {
        CallSite(self.places.add(Some(place), self.owner) as u32 + 1)
    }

    /// The place of a site other than `CallSite::CALLER`.
    pub fn place(&self, site: CallSite) -> &Place {
        self.places[site.0 as usize - 1].as_ref().expect("code outlives none of its places")
    }

    /// Frees the code of the globals that `roots` do not need. Returns, by global, whether it is
    /// needed.
    pub fn retain(&mut self, mut roots: Vec<GlobalId>) -> Vec<bool> {
        let mut is_live = vec![false; self.definitions.len()];
        while let Some(global) = roots.pop() {
            if !std::mem::replace(&mut is_live[global.index()], true) {
                roots.extend(&self.uses[global.index()]);
            }
        }
        self.tags.retain(&is_live);
        self.places.retain(&is_live);
        self.show_types.retain(&is_live);
        is_live
    }
}
