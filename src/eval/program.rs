//! Everything that has been lowered: the shapes that values can have, and where each piece came from.

use super::frame::Site;
use super::primitive::Builtin;
use super::table::Table;
use super::value::{Tag, Value};
use super::walker::{Cost, Link};
use crate::source::{Source, Span};
use crate::syntax::tree::Name;
use crate::types::environment::{ConstructorId, Environment, GlobalId};
use crate::types::store::Type;

/// What a tag stands for.
#[derive(Default)]
pub struct Shape {
    /// How many arguments it takes, if it is a function.
    pub arity: u32,
    /// How many slots of its frame are filled on entry.
    pub entry_size: u32,
    /// The fuel that entering it takes: enough for its height and its slots.
    pub fuel: u32,
    /// The most nodes of it that are inside one another.
    pub height: u32,
    /// A bit for each of its first parameters that it does not always need.
    pub optional: u32,
    /// Its code, if it is a function or a value that is computed when first needed.
    pub body: Link,
    /// The function's name, or that of the definition it is in.
    pub name: Name,
    /// Whether it belongs to the prelude.
    pub is_library: bool,
    /// The constructor, if it is one.
    pub constructor: Option<ConstructorId>,
    /// What can be done in place of calling it.
    pub shortcut: Option<Shortcut>,
}

/// What a function of one argument amounts to.
#[derive(Clone, Copy)]
pub enum Shortcut {
    /// Given this constructor, it returns this field.
    Selects(Tag, u32),
    /// It returns this `Bool` for this value, and the other for any other.
    Tests(Value, bool),
}

/// How to get at a top-level name.
#[derive(Clone, Copy)]
pub enum Definition {
    /// A function that takes this many arguments.
    Function(Tag, usize),
    /// A built-in function, and the same as a value.
    Builtin(Builtin, Tag),
    /// A value with no fields.
    Constant(Value),
    /// A value that `code` computes and that is kept at `index`, or one field of that.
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
    /// What has it evaluated even when its value is not needed.
    pub eager: Option<Box<Eager>>,
}

/// Something that is evaluated first, although what follows does not always need it.
#[derive(Clone)]
pub enum Eager {
    /// An argument of this function.
    Argument(Name),
    /// The binding of this name, and whether guards follow it.
    Binding(Name, bool),
}

/// The lowered form of every definition that is still in use.
#[derive(Default)]
pub struct Program {
    /// By tag.
    pub shapes: Table<Shape>,
    /// The number of fields of each shape, apart so that the collector finds them quickly.
    pub sizes: Vec<u32>,
    /// The tag of each constructor.
    pub constructors: Vec<Tag>,
    /// By global.
    pub definitions: Vec<Definition>,
    /// By global, the other globals that its code needs.
    pub uses: Vec<Box<[GlobalId]>>,
    /// The type at which each mention of `show` takes its argument, which tells `""` from `[]`.
    pub shown: Table<Option<Type>>,
    /// The global that whatever is added now belongs to.
    pub owner: Option<GlobalId>,
    /// The prelude's functions, for the ranges and comprehensions that stand for them whatever the user does with their names.
    pub library: rustc_hash::FxHashMap<Name, Tag>,
    /// The greatest cost of a function.
    pub largest: Cost,
    places: Table<Option<Place>>,
}

impl Program {
    /// Adds a shape with `size` fields, and no code yet.
    pub fn add_shape(&mut self, name: Name, size: usize) -> Tag {
        let index =
            self.shapes.add(Shape { name, is_library: true, ..Shape::default() }, self.owner);
        self.sizes.resize(self.shapes.len(), 0);
        self.sizes[index] = size as u32;
        Tag::new(index)
    }

    /// Gives a tag to each constructor that has none yet. These last, and are in the order declared.
    pub fn add_constructors(&mut self, env: &Environment) {
        self.owner = None;
        if self.shapes.is_empty() {
            Tag::SPECIAL_SIZES
                .into_iter()
                .for_each(|size| _ = self.add_shape(Name::default(), size as usize));
        }
        for index in self.constructors.len()..env.constructors.len() {
            let constructor = &env.constructors[ConstructorId::new(index)];
            let tag = self.add_shape(constructor.name.clone(), constructor.fields.len());
            self.shapes[tag.index()].constructor = Some(ConstructorId::new(index));
            self.constructors.push(tag);
        }
    }

    /// What a tag stands for.
    #[inline]
    pub fn shape(&self, tag: Tag) -> &Shape {
        &self.shapes[tag.index()]
    }

    /// Records a place.
    pub fn add_place(&mut self, place: Place) -> Site {
        Site(self.places.add(Some(place), self.owner) as u32 + 1)
    }

    /// The place of a site other than `Site::CALLER`.
    pub fn place(&self, site: Site) -> &Place {
        self.places[site.0 as usize - 1].as_ref().expect("code outlives none of its places")
    }

    /// Frees the code of the globals that `roots` do not need. Returns, by global, whether it is needed.
    pub fn retain(&mut self, mut roots: Vec<GlobalId>) -> Vec<bool> {
        let mut is_live = vec![false; self.definitions.len()];
        while let Some(global) = roots.pop() {
            if !std::mem::replace(&mut is_live[global.index()], true) {
                roots.extend(&self.uses[global.index()]);
            }
        }
        self.shapes.retain(&is_live);
        self.places.retain(&is_live);
        self.shown.retain(&is_live);
        is_live
    }
}
