//! The type of every part of a text, recorded from a run of the real checker.
//!
//! A part that is blamed for an error, or that stops where the text was mended, is *cut off*: it keeps its own type,
//! and its surroundings see an unknown. So a slip does not spread, and the unknown ends as the type needed there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Symbol;
use super::reading::Reading;
use super::trust;
use crate::interpreter::Interpreter;
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, GlobalId, Scope};
use crate::types::infer::{Event, Observer};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};

/// The most characters of a type that are shown.
const TYPE_WIDTH: usize = 2000;

/// A text and its types.
pub struct Analysis {
    /// The text.
    pub reading: Reading,
    /// What the names that it does not bind mean.
    pub scope: Scope,
    /// The types.
    pub record: Record,
    /// The bindings whose types owe something to an error.
    doubtful: FxHashSet<BindingId>,
    /// The variables whose signatures do.
    misdeclared: FxHashSet<BinderId>,
}

/// What the checker was seen to do.
#[derive(Default)]
pub struct Record {
    /// The type of each part that has a rule of its own.
    pub types: FxHashMap<Part, Type>,
    /// For each part that is cut off, the type that its surroundings need, once the checker has come by.
    pub needed: FxHashMap<Part, Option<Type>>,
    /// The type at which each constructor in a pattern is used.
    pub constructors: FxHashMap<PatternId, Type>,
    /// The uses of names that had a polymorphic scheme at the time.
    pub instantiated: FxHashSet<Part>,
    /// The scheme of each variable.
    pub schemes: FxHashMap<BinderId, Scheme>,
    entered: Option<Part>,
}

impl Observer for Record {
    fn see(&mut self, _: &Environment, event: Event) {
        match (event, self.entered.take()) {
            (Event::Enter(part), _) => self.entered = Some(part),
            (Event::Instantiate(_, type_), Some(Part::Pattern(pattern))) => {
                _ = self.constructors.insert(pattern, type_)
            }
            (Event::Instantiate(scheme, _), Some(part)) if scheme.is_polymorphic() => {
                _ = self.instantiated.insert(part)
            }
            (Event::Assume(binder, type_), _) => {
                _ = self.schemes.insert(binder, Scheme::monomorphic(type_))
            }
            (Event::Declare(binder, scheme) | Event::Generalise(binder, scheme), _) => {
                self.schemes.insert(binder, scheme);
            }
            _ => {}
        }
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: Level) -> Type {
        self.types.insert(part, type_);
        self.needed.get_mut(&part).map_or(type_, |needed| *needed.insert(env.store.unknown(level)))
    }
}

impl Analysis {
    /// Checks a text, with the parts at the `blamed` places cut off. Its types stay in the interpreter's environment.
    pub fn new(interpreter: &mut Interpreter, mut reading: Reading, blamed: &[Span]) -> Analysis {
        let mut record = Record::default();
        record.needed.extend(trust::cuts(&reading, blamed).into_iter().map(|part| (part, None)));
        let mut faults = [&reading.mends, &reading.errors, blamed].concat();
        trust::quarantine(&mut reading, &faults);
        let (scope, context, problems) = interpreter.observe(&mut reading.tree, &mut record);
        record
            .schemes
            .extend(reading.tree.assumptions.iter().map(|&binder| (binder, context.get(binder))));
        faults.extend(problems);
        let (doubtful, misdeclared) = trust::doubts(&reading, &scope, faults);
        Analysis { reading, scope, record, doubtful, misdeclared }
    }
}

/// An analysis, with the environment that its types are in.
pub struct Typed<'a> {
    /// The analysis.
    pub analysis: &'a Analysis,
    /// Its text.
    pub reading: &'a Reading,
    /// Its tree.
    pub tree: &'a Tree,
    /// Its types.
    pub env: &'a mut Environment,
    /// Whether to write `∀ → ×`.
    pub unicode: bool,
}

impl<'a> Typed<'a> {
    /// Joins an analysis to the interpreter that made it.
    pub fn new(analysis: &'a Analysis, interpreter: &'a mut Interpreter) -> Typed<'a> {
        let (reading, unicode) = (&analysis.reading, interpreter.options().unicode);
        Typed { analysis, reading, tree: &reading.tree, env: interpreter.env(), unicode }
    }

    /// Whether the types in a binding owe nothing to an error.
    pub fn is_sound(&self, binding: BindingId) -> bool {
        !self.analysis.doubtful.contains(&binding)
    }

    /// Whether the types at a place owe nothing to an error.
    pub fn is_sound_at(&self, place: Span) -> bool {
        self.reading.bindings_round(place).last().is_none_or(|top| self.is_sound(top))
    }

    /// Whether a variable's quantifiers can be believed: its definition is sound, or its signature gives them.
    pub fn is_settled(&self, binder: BinderId) -> bool {
        !self.analysis.misdeclared.contains(&binder)
            && (self.tree.has_full_signature(binder)
                || self.tree.binders[binder].binding.is_none_or(|binding| self.is_sound(binding)))
    }

    /// Whether a variable is in scope everywhere.
    pub fn is_top_level(&self, binder: BinderId) -> bool {
        match self.tree.binders[binder] {
            Binder { binding: Some(binding), .. } => self.reading.parent(binding).is_none(),
            Binder { signature, .. } => signature.is_some(),
        }
    }

    /// The prelude's value of this name, unless a definition that could not be read hides it.
    pub fn global(&self, name: &Name) -> Option<GlobalId> {
        self.analysis.scope.values.get(name).copied().filter(|_| !self.tree.broken.contains(name))
    }

    /// The scheme of a value or a constructor, if its quantifiers can be believed.
    pub fn scheme(&self, symbol: &Symbol) -> Option<Scheme> {
        let Analysis { scope, record, .. } = self.analysis;
        match symbol {
            Symbol::Variable(binder) => {
                record.schemes.get(binder).copied().filter(|_| self.is_settled(*binder))
            }
            Symbol::Outer(name) => Some(self.env.globals[self.global(name)?].scheme),
            Symbol::Constructor(name) if !self.analysis.scope.is_broken(self.tree, name) => {
                Some(self.env.constructors[*scope.constructors.get(name)?].scheme)
            }
            Symbol::Constructor(_) | Symbol::Type(_) => None,
        }
    }

    /// A printer for a closed scheme.
    pub fn printer(&self) -> TypePrinter {
        TypePrinter::new(self.unicode).within(TYPE_WIDTH)
    }

    /// A printer that calls each variable what the definitions round a place call it. Where there is an error,
    /// the other unknowns are `?1`, `?2`: a letter would claim that any type will do.
    pub fn printer_at(&self, place: Span) -> TypePrinter {
        let mut printer = self.printer();
        printer.numbered = !self.is_sound_at(place);
        let round: Vec<BindingId> = self.reading.bindings_round(place).collect();
        for &binder in round.iter().rev().flat_map(|&binding| self.tree.bindings[binding].binders())
        {
            if let Some(scheme) = self.scheme(&Symbol::Variable(binder)) {
                printer.name_quantified(self.env, scheme);
            }
        }
        printer
    }

    /// Whether a scheme has no free variables.
    pub fn is_closed(&self, scheme: Scheme) -> bool {
        self.env.store.variables(scheme.body).len() == scheme.quantified.positions().len()
    }

    /// The type of a variable, as it is written at the place of a printer, unless nothing is known of it.
    pub fn type_of_variable(&self, binder: BinderId, printer: &mut TypePrinter) -> Option<String> {
        let scheme = *self.analysis.record.schemes.get(&binder)?;
        match (self.is_settled(binder), scheme.is_polymorphic()) {
            (true, true) if self.is_top_level(binder) => {
                Some(self.printer().scheme(self.env, scheme))
            }
            (true, true) => Some(printer.clone().scheme(self.env, scheme)),
            (true, false) => self.known(scheme.body, printer),
            (false, _) if printer.numbered => self.known(scheme.body, printer),
            (false, _) => {
                self.known(scheme.body, &mut self.printer_at(self.tree.binders[binder].span))
            }
        }
    }

    /// A type, unless an error has left it wholly unknown.
    pub fn known(&self, type_: Type, printer: &mut TypePrinter) -> Option<String> {
        let type_ = self.env.store.resolve(type_);
        printer.reserve(self.env, type_);
        let is_unknown = printer.numbered && self.env.store.is_unknown(type_);
        let is_letter = |name: Name| name.starts_with(|c: char| c.is_ascii_alphabetic());
        (!is_unknown || is_letter(printer.variable(self.env, type_)))
            .then(|| printer.type_(self.env, type_))
    }
}
