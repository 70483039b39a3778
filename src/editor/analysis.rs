//! The type of every part of a text, recorded from a run of the real checker.
//!
//! A faulty part is *cut off*: it keeps its own type, but its surroundings are given a fresh
//! unknown in its place. So in `not 1` the `1` is still an `Int`, the call is still a `Bool`, and
//! the unknown ends as `Bool`, the type that is needed there.

use rustc_hash::{FxHashMap, FxHashSet};

use super::isolation;
use super::mentions::{Mentions, Symbol};
use super::reading::Reading;
use crate::interpreter::Interpreter;
use crate::interpreter::describe::Docs;
use crate::interpreter::trust::{Doubts, Nesting};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, GlobalId, Origin, Scope};
use crate::types::infer::{Event, Observer};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};

/// The most characters of a type that are shown.
const TYPE_WIDTH: usize = 2000;

/// A text and its types.
pub struct Analysis {
    reading: Reading,
    mentions: Mentions,
    scope: Scope,
    record: Record,
    doubts: Doubts,
}

/// The types that the checker was seen to find.
#[derive(Default)]
pub struct Record {
    /// The type of each part that has a typing rule of its own.
    pub types: FxHashMap<Part, Type>,
    /// For each part that is cut off, the type that its surroundings need.
    /// It is `None` if the checker never reached the part.
    pub needed: FxHashMap<Part, Option<Type>>,
    /// The type at which each constructor in a pattern is used.
    pub constructors: FxHashMap<PatternId, Type>,
    /// The uses of names that had a polymorphic scheme at the time.
    pub instantiated: FxHashSet<Part>,
    /// The scheme of each variable.
    pub schemes: FxHashMap<BinderId, Scheme>,
    /// The part that the checker has just begun, if that was the last event.
    entered: Option<Part>,
}

impl Record {
    /// The type that the surroundings of a part were given, if the part has a rule of its own.
    pub fn seen_from_outside(&self, part: Part) -> Option<Type> {
        self.needed.get(&part).copied().unwrap_or_else(|| self.types.get(&part).copied())
    }
}

impl Observer for Record {
    fn see(&mut self, _: &Environment, event: Event) {
        match (event, self.entered.take()) {
            (Event::Enter(part), _) => self.entered = Some(part),
            (Event::Instantiate(_, type_), Some(Part::Pattern(pattern))) => {
                self.constructors.insert(pattern, type_);
            }
            (Event::Instantiate(scheme, _), Some(part)) if scheme.is_polymorphic() => {
                self.instantiated.insert(part);
            }
            (Event::Assume(binder, type_), _) => {
                self.schemes.insert(binder, Scheme::monomorphic(type_));
            }
            (Event::Declare(binder, scheme) | Event::Generalise(binder, scheme), _) => {
                self.schemes.insert(binder, scheme);
            }
            _ => {}
        }
    }

    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: Level) -> Type {
        self.types.insert(part, type_);
        match self.needed.get_mut(&part) {
            Some(needed) => *needed.insert(env.store.unknown(level)),
            None => type_,
        }
    }
}

impl Analysis {
    /// Checks a text, with the parts at the `blamed` places cut off.
    /// Its types stay in the interpreter's environment until the caller releases them.
    pub fn new(
        interpreter: &mut Interpreter,
        mut reading: Reading,
        outer: &Scope,
        blamed: &[Span],
    ) -> Analysis {
        let mentions = Mentions::of(&reading);
        let mut record = Record::default();
        for part in isolation::parts_to_cut_off(&reading, blamed) {
            record.needed.insert(part, None);
        }
        let mut faults = [&reading.mends, &reading.errors, blamed].concat();
        isolation::mark_broken(&mut reading, &faults);

        let checked = interpreter.observe(&mut reading.tree, outer, &mut record);
        for &binder in &reading.tree.assumptions {
            record.schemes.insert(binder, checked.context.get(binder));
        }
        faults.extend(checked.errors);
        let doubts = Doubts::new(&reading.tree, &reading.nesting, &checked.scope, faults);
        Analysis { reading, mentions, scope: checked.scope, record, doubts }
    }
}

/// An analysis together with the environment that its types are in. Questions are asked of this.
pub struct Typed<'a> {
    /// The text.
    pub reading: &'a Reading,
    /// Its tree.
    pub tree: &'a Tree,
    /// Its parts and bindings.
    pub nesting: &'a Nesting,
    /// Its names.
    pub mentions: &'a Mentions,
    /// What the names that it does not bind mean.
    pub scope: &'a Scope,
    /// The types of its parts.
    pub record: &'a Record,
    /// Which of those types an error may have spoilt.
    pub doubts: &'a Doubts,
    /// Where the types are stored.
    pub env: &'a mut Environment,
    /// Finds doc comments.
    pub docs: Docs,
    /// Whether to write `∀ → ×`.
    pub unicode: bool,
}

impl<'a> Typed<'a> {
    /// Joins an analysis to the interpreter that made it.
    pub fn new(analysis: &'a Analysis, interpreter: &'a mut Interpreter) -> Typed<'a> {
        let Analysis { reading, mentions, scope, record, doubts } = analysis;
        Typed {
            reading,
            tree: &reading.tree,
            nesting: &reading.nesting,
            mentions,
            scope,
            record,
            doubts,
            unicode: interpreter.options().unicode,
            env: interpreter.env(),
            docs: Docs::default(),
        }
    }

    /// Whether the types at a place can be trusted.
    pub fn is_trusted_at(&self, place: Span) -> bool {
        self.nesting.top_round(place).is_none_or(|top| self.doubts.trusts_inside(top))
    }

    /// Whether a variable is in scope everywhere.
    pub fn is_top_level(&self, binder: BinderId) -> bool {
        match self.tree.binders[binder] {
            Binder { binding: Some(binding), .. } => self.nesting.parent(binding).is_none(),
            Binder { binding: None, signature, .. } => signature.is_some(),
        }
    }

    /// The value that a name has outside the text, unless a broken definition in it hides that.
    fn global(&self, name: &Name) -> Option<GlobalId> {
        self.scope.values.get(name).copied().filter(|_| !self.scope.is_broken(self.tree, name))
    }

    /// Where a type, a constructor's type or an outer value was declared.
    pub fn origin(&self, symbol: &Symbol) -> Option<&Origin> {
        let data = match symbol {
            Symbol::Variable(_) => return None,
            Symbol::Outer(name) => return Some(&self.env.globals[self.global(name)?].origin),
            Symbol::Type(name) => *self.scope.types.get(name)?,
            Symbol::Constructor(name) => {
                self.env.constructors[*self.scope.constructors.get(name)?].data
            }
        };
        self.env.data[data].origin.as_ref()
    }

    /// The scheme of a value or a constructor, if it can be trusted.
    pub fn scheme(&self, symbol: &Symbol) -> Option<Scheme> {
        match symbol {
            Symbol::Variable(binder) if self.doubts.trusts_scheme(self.tree, *binder) => {
                self.record.schemes.get(binder).copied()
            }
            Symbol::Outer(name) => Some(self.env.globals[self.global(name)?].scheme),
            Symbol::Constructor(name) if !self.scope.is_broken(self.tree, name) => {
                Some(self.env.constructors[*self.scope.constructors.get(name)?].scheme)
            }
            _ => None,
        }
    }

    /// Whether a scheme has no free variables.
    pub fn is_closed(&self, scheme: Scheme) -> bool {
        self.env.store.variables(scheme.body).len() == scheme.quantified.positions().len()
    }

    /// A printer for a scheme that has no free variables.
    pub fn printer(&self) -> TypePrinter {
        TypePrinter::new(self.unicode).within(TYPE_WIDTH)
    }

    /// A printer that calls each type variable what the definitions round a place call it.
    ///
    /// Where the types are in doubt, other unknowns are written `?1` and `?2`, because a letter
    /// would claim that any type will do.
    pub fn printer_at(&self, place: Span) -> TypePrinter {
        let mut printer = self.printer();
        printer.numbered = !self.is_trusted_at(place);
        let round: Vec<BindingId> = self.nesting.bindings_round(place).collect();
        for &binder in round.iter().rev().flat_map(|&it| self.tree.bindings[it].binders()) {
            if let Some(scheme) = self.scheme(&Symbol::Variable(binder)) {
                printer.name_quantified(self.env, scheme);
            }
        }
        printer
    }

    /// Writes the type of a variable for the place of a printer, unless nothing is known of it.
    pub fn show_variable(&self, binder: BinderId, printer: &mut TypePrinter) -> Option<String> {
        let scheme = *self.record.schemes.get(&binder)?;
        if !self.doubts.trusts_scheme(self.tree, binder) {
            // The quantifiers are dropped, so that their variables show as unknowns.
            return if printer.numbered {
                self.show_type(scheme.body, printer)
            } else {
                self.show_type(scheme.body, &mut self.printer_at(self.tree.binders[binder].span))
            };
        }
        if scheme.is_polymorphic() {
            let mut own = if self.is_top_level(binder) { self.printer() } else { printer.clone() };
            Some(own.scheme(self.env, scheme))
        } else {
            self.show_type(scheme.body, printer)
        }
    }

    /// Writes a type, unless an error has left it wholly unknown.
    pub fn show_type(&self, type_: Type, printer: &mut TypePrinter) -> Option<String> {
        let type_ = self.env.store.resolve(type_);
        printer.reserve(self.env, type_);
        let is_unknown = printer.numbered
            && self.env.store.is_unknown(type_)
            && !printer.variable(self.env, type_).starts_with(|c: char| c.is_ascii_alphabetic());
        (!is_unknown).then(|| printer.type_(self.env, type_))
    }

    /// Writes the type of a definition, if no error puts any of it in doubt.
    pub fn show_if_certain(&self, binder: BinderId) -> Option<String> {
        let scheme = self.scheme(&Symbol::Variable(binder))?;
        let span = self.tree.binders[binder].span;
        // A local definition beside an error is certain only if its surroundings cannot affect it.
        let is_independent = || {
            self.is_closed(scheme)
                && (self.tree.has_full_signature(binder) || self.uses_no_outer_local(binder))
        };
        if self.is_top_level(binder) || self.is_trusted_at(span) || is_independent() {
            self.show_variable(binder, &mut self.printer_at(span))
        } else {
            None
        }
    }

    /// Whether a variable has a definition that uses only its own variables and top-level ones.
    fn uses_no_outer_local(&self, binder: BinderId) -> bool {
        let tree = self.tree;
        let Some(binding) = tree.binders[binder].binding else { return false };
        let binding = &tree.bindings[binding];
        let mut exprs = tree.descendants(binding.parts()).filter_map(|part| part.as_expr());
        exprs.all(|expr| match tree.exprs[expr].kind {
            Expr::Var(_, Some(used)) => {
                self.is_top_level(used) || binding.span().contains(tree.binders[used].span)
            }
            _ => true,
        })
    }
}
