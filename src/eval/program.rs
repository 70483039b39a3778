//! Everything that has been lowered: the shapes that values can have, and where each piece came from.

use super::frame::Site;
use super::primitive::Builtin;
use super::value::{Tag, Value};
use super::walker::Link;
use super::walker::leaf::constant;
use crate::source::{Source, Span};
use crate::syntax::tree::Name;
use crate::types::environment::{ConstructorId, Environment};

/// What a tag stands for.
pub struct Shape {
    /// How many arguments it takes, if it is a function.
    pub arity: u32,
    /// How many slots of its frame are filled on entry.
    pub entry_size: u32,
    /// How many nodes it has, and so roughly the most work that it can do before its next call.
    pub cost: u32,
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
}

/// The lowered form of every definition so far.
#[derive(Default)]
pub struct Program {
    /// By tag.
    pub shapes: Vec<Shape>,
    /// The number of fields of each shape, apart so that the collector finds them quickly.
    pub sizes: Vec<u32>,
    /// The tag of each constructor.
    pub constructors: Vec<Tag>,
    /// By global.
    pub definitions: Vec<Definition>,
    /// How many top-level values are computed.
    pub computed: usize,
    /// The prelude's function that `[a .. b]` stands for, whatever the user does with its name.
    pub range: Option<Tag>,
    /// The greatest cost of a function.
    pub largest: usize,
    places: Vec<Place>,
}

impl Program {
    /// Adds a shape with `size` fields, and no code yet.
    pub fn add_shape(&mut self, name: Name, size: usize) -> Tag {
        let body = constant(Value::UNIT).link();
        self.shapes.push(Shape {
            arity: 0,
            entry_size: 0,
            cost: 0,
            body,
            name,
            is_library: true,
            constructor: None,
            shortcut: None,
        });
        self.sizes.push(size as u32);
        Tag::new(self.shapes.len() - 1)
    }

    /// Gives a tag to each constructor that has none yet.
    pub fn add_constructors(&mut self, env: &Environment) {
        if self.shapes.is_empty() {
            Tag::SPECIAL_SIZES.into_iter().for_each(|size| _ = self.add_shape(Name::default(), size as usize));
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
        self.places.push(place);
        Site(self.places.len() as u32)
    }

    /// The place of a site other than `Site::CALLER`.
    pub fn place(&self, site: Site) -> &Place {
        &self.places[site.0 as usize - 1]
    }
}
