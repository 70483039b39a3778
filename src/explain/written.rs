//! Types as they stood at one moment, as text.
//!
//! Solving an unknown changes every type that contains it, so a view that shows `?1 -> ?2` before
//! `?1` is solved must write it down at that time. These structs are also the JSON of the views.

use serde::Serialize;

use crate::render::page::{Face, Line};
use crate::types::environment::Environment;
use crate::types::print::TypePrinter;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// `x :: Int`
#[derive(Clone, PartialEq, Serialize)]
pub struct Typing {
    /// A variable, or a whole expression.
    pub name: String,
    /// Its type or its scheme.
    #[serde(rename = "type")]
    pub type_: String,
}

impl Typing {
    /// The typing as a line.
    pub fn line(&self) -> Line {
        Line::typing(&self.name, &self.type_)
    }

    /// The length of its text.
    pub fn bytes(&self) -> usize {
        self.name.len() + self.type_.len()
    }
}

/// `a ~ Int`
#[derive(Clone, Serialize)]
pub struct WrittenEquation {
    /// The left side.
    pub left: String,
    /// The right side.
    pub right: String,
}

impl WrittenEquation {
    /// Writes an equation as it stands.
    pub fn new(env: &Environment, printer: &mut TypePrinter, (left, right): (Type, Type)) -> Self {
        WrittenEquation { left: printer.type_(env, left), right: printer.type_(env, right) }
    }

    /// The equation as a line in one face.
    pub fn line(&self, face: Face) -> Line {
        Line::default().add(face, format!("{} ~ {}", self.left, self.right))
    }

    /// The length of its text.
    pub fn bytes(&self) -> usize {
        self.left.len() + self.right.len()
    }
}

/// `a := Int`
#[derive(Clone, Serialize)]
struct Replacement {
    variable: String,
    #[serde(rename = "type")]
    type_: String,
    /// Whether the latest step made or changed it.
    #[serde(skip)]
    is_changed: bool,
}

/// `[a := Int, b := Bool]`
#[derive(Clone, Default, Serialize)]
pub struct WrittenSubstitution(Vec<Replacement>);

impl WrittenSubstitution {
    /// Writes what some solved unknowns stand for.
    pub fn new(env: &Environment, printer: &mut TypePrinter, solved: &[Type]) -> Self {
        WrittenSubstitution::with_changes(env, printer, solved, |_| false)
    }

    /// The same, with the entries that have just changed in a colour of their own.
    pub fn with_changes(
        env: &Environment,
        printer: &mut TypePrinter,
        solved: &[Type],
        is_changed: impl Fn(Type) -> bool,
    ) -> Self {
        let replacement = |&unknown: &Type| Replacement {
            variable: printer.variable(env, unknown).into(),
            type_: printer.type_(env, unknown),
            is_changed: is_changed(unknown),
        };
        WrittenSubstitution(solved.iter().map(replacement).collect())
    }

    /// Whether it replaces nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The substitution as a line.
    pub fn line(&self) -> Line {
        self.line_after("[")
    }

    /// The same with another opening, such as `[…, `.
    pub fn line_after(&self, opening: &str) -> Line {
        let entry = |Replacement { variable, type_, is_changed }: &Replacement| {
            let face = if *is_changed { Face::Changed } else { Face::Type };
            Line::default().add(face, format!("{variable} := {type_}"))
        };
        Line::default().type_(opening).then(Line::list(self.0.iter().map(entry))).type_("]")
    }

    /// The length of its text.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|entry| entry.variable.len() + entry.type_.len()).sum()
    }
}

/// Why there is no unifier, in words.
pub fn why_not(env: &Environment, printer: &mut TypePrinter, clash: Clash) -> Line {
    let mut text = |type_| Line::default().type_(printer.type_(env, type_));
    match clash {
        Clash::Different(rigid, other) | Clash::Different(other, rigid)
            if env.store.head(rigid).is_none() =>
        {
            text(rigid).words(" stands for every type, so it cannot be made ").then(text(other))
        }
        Clash::Different(left, right) => text(left).words(" is not ").then(text(right)),
        Clash::Infinite(unknown, whole) => text(unknown)
            .words(" occurs in ")
            .then(text(whole))
            .words(", so the type would be infinite"),
        Clash::Escape(rigid) => text(rigid).words(" would escape from its signature"),
    }
}
