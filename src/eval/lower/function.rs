//! Lowering functions into flat closures, which hold a copy of each variable that they capture.

use super::clause::{Prefix, wrap};
use super::{Location, Lowerer, OpenFunction, Position, SlotContents};
use crate::eval::budget::StackUse;
use crate::eval::evaluator::FunctionCode;
use crate::eval::frame::Slot;
use crate::eval::program::TopLevel;
use crate::eval::value::{Tag, Value};
use crate::eval::walker::assign::let_;
use crate::eval::walker::data::construct;
use crate::eval::walker::subtree::{Subtree, constant};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The stack that a call takes besides its function's body, in nodes: one to resume the call, and
/// one to pass its arguments.
const CALL_HEIGHT: u32 = 2;

/// A function as lowering sees it. `f = recfun g x = recfun h y = e` is one function of two
/// parameters.
struct Uncurried {
    /// The variables that mean the function itself.
    itself: Vec<BinderId>,
    /// The patterns and body of each clause.
    rows: Vec<(Vec<PatternId>, ExprId)>,
}

impl Uncurried {
    fn arity(&self) -> usize {
        self.rows[0].0.len()
    }
}

impl Lowerer<'_> {
    fn uncurry(&self, id: BindingId) -> Uncurried {
        let binding = &self.tree.bindings[id];
        let rows =
            binding.clauses.iter().map(|clause| (clause.patterns.clone(), clause.body)).collect();
        let uncurried = Uncurried { itself: binding.binders().to_vec(), rows };
        // `twice f = \x -> …` is meant to be applied to `f` alone, so its lambda is not merged.
        let returns_lambda =
            matches!(self.tree.exprs[binding.clauses[0].body].kind, Expr::Lambda(_))
                && binding.arity() > 0;
        if returns_lambda || matches!(binding.target, Target::Pattern(..)) {
            uncurried
        } else {
            self.merge_lambdas(uncurried)
        }
    }

    /// Turns `f x = \y -> e` into `f x y = e`, for as long as that cannot be observed. It could be
    /// if a pattern of `f` can fail, or if an inner `recfun` mentions itself.
    fn merge_lambdas(&self, mut uncurried: Uncurried) -> Uncurried {
        let mut checked = 0;
        while let [(patterns, body)] = &mut uncurried.rows[..]
            && patterns[checked..].iter().all(|&pattern| self.tree.always_matches(pattern))
        {
            checked = patterns.len();
            let clause = match &self.tree.exprs[*body].kind {
                Expr::Lambda(clause) => clause,
                Expr::Recfun(inner) if self.tree.bindings[*inner].arity() > 0 => {
                    let binder = self.tree.bindings[*inner].binders()[0];
                    if patterns.is_empty() {
                        uncurried.itself.push(binder);
                    } else if self.tree.binders[binder].is_used {
                        break;
                    }
                    &self.tree.bindings[*inner].clauses[0]
                }
                _ => break,
            };
            patterns.extend(&clause.patterns);
            *body = clause.body;
        }
        uncurried
    }

    /// How many arguments a binding takes at once.
    pub(super) fn arity(&self, id: BindingId) -> usize {
        self.uncurry(id).arity()
    }

    /// A tag for the code of a binding.
    pub(super) fn new_tag(&mut self, id: BindingId) -> Tag {
        let name = self.tree.bindings[id]
            .binders()
            .first()
            .map(|&binder| self.tree.binders[binder].name.clone());
        // An error in a prelude function's local helper is reported under that function's name.
        let name = name.filter(|_| self.enclosing.is_empty() || !self.unit.is_library);
        self.program.add_tag(name.unwrap_or_else(|| self.function_name()), 0)
    }

    /// Lowers the body of the function with this tag, and returns the code for the fields of its
    /// closure. The first `reserved` fields are left for the caller to fill, and the captured
    /// variables follow them. `itself` has the variables by which the body mentions the function.
    pub(super) fn define(
        &mut self,
        tag: Tag,
        arity: usize,
        itself: Vec<BinderId>,
        reserved: usize,
        body: impl FnOnce(&mut Self, Position) -> Subtree,
    ) -> Vec<Subtree> {
        // A local function's closure follows its arguments in its frame.
        let closure = 1 + arity as Slot;
        let free = closure + Slot::from(!self.enclosing.is_empty());
        let name = self.program.info(tag).name.clone();
        self.enclosing.push(OpenFunction {
            name,
            closure,
            itself,
            fields: vec![None; reserved],
            field_of: Default::default(),
        });
        let (body, stack_use) = body(self, Position { free, is_tail: true }).into_root();
        let stack_use = StackUse {
            height: stack_use.height + CALL_HEIGHT,
            slots: stack_use.slots.max(free + 1),
        };
        let fields = self.enclosing.pop().map_or(Vec::new(), |function| function.fields);
        self.program.largest = self.program.largest.max(stack_use);

        self.functions.resize_with(self.program.tags.len(), FunctionCode::default);
        self.functions[tag.index()] = FunctionCode {
            arity: arity as u32,
            entry_size: free,
            fuel: stack_use.height.max(stack_use.slots),
            height: stack_use.height,
            body,
        };
        self.program.tags[tag.index()].is_library = self.unit.is_library;
        self.program.sizes[tag.index()] = fields.len() as u32;
        fields
            .into_iter()
            .map(|captured| {
                captured.map_or(constant(Value::UNSET), |binder| self.slot_contents(binder))
            })
            .collect()
    }

    /// Lowers a function from its clauses, and returns the code for the fields of its closure.
    fn function(&mut self, tag: Tag, uncurried: Uncurried, span: Span) -> Vec<Subtree> {
        let arity = uncurried.arity();
        let Uncurried { itself, rows } = uncurried;
        self.program.tags[tag.index()].shortcut = self.shortcut(&rows);
        for &binder in &itself {
            let location = match self.enclosing.len() {
                0 => Location::Static(TopLevel::Function(tag, arity)),
                // The slot is never read: `slot_contents` finds a function as its own closure.
                depth => self.locations[binder.index()].unwrap_or(Location::Frame {
                    depth,
                    slot: 0,
                    contents: SlotContents::Closure(tag, arity),
                }),
            };
            self.set_location(binder, location);
        }
        self.define(tag, arity, itself, 0, |this, at| {
            let rows = rows.iter().map(|(patterns, body)| (&patterns[..], *body));
            this.first_match(rows, 1..1 + arity as Slot, span, at)
        })
    }

    /// Gives a binding's tag its code, and returns the fields of its closure or its thunk.
    pub(super) fn binding(&mut self, id: BindingId, tag: Tag) -> Vec<Subtree> {
        let binding = &self.tree.bindings[id];
        let uncurried = self.uncurry(id);
        if uncurried.arity() > 0 {
            return self.function(tag, uncurried, self.tree.binders[binding.binders()[0]].span);
        }
        // The first field of a local thunk is for its result.
        let reserved = usize::from(!self.enclosing.is_empty());
        let body = binding.clauses[0].body;
        self.define(tag, 0, uncurried.itself, reserved, |this, at| match &binding.target {
            Target::Pattern(pattern, binders) => this.variables_of(*pattern, binders, body, at),
            _ => this.expr(body, at),
        })
    }

    /// Matches a pattern binding's value, and makes one value with a field for each variable.
    fn variables_of(
        &mut self,
        pattern: PatternId,
        binders: &[BinderId],
        body: ExprId,
        at: Position,
    ) -> Subtree {
        let value = self.expr(body, at.inner());
        let locations: Vec<Location> =
            binders.iter().map(|&binder| self.location(binder)).collect();
        let code = self.in_slot(value, at, |this, slot, at| {
            let mut prefixes = Vec::new();
            let at = this.destructure(pattern, slot, &mut prefixes, at);
            let fields = binders.iter().map(|&binder| this.slot_contents(binder)).collect();
            let tag = this.program.add_tag(Name::default(), binders.len());
            wrap(prefixes, construct(tag, fields, at.free))
        });
        // Matching gave the variables slots inside the thunk, which mean nothing outside it.
        for (&binder, location) in binders.iter().zip(locations) {
            self.set_location(binder, location);
        }
        code
    }

    /// Whether some parts, not yet lowered, mention no local variable from outside them. Large ones
    /// are assumed to mention one.
    fn captures_nothing(&self, parts: impl Iterator<Item = Part>) -> bool {
        const MOST: usize = 300;
        let is_captured = |part: Part| match part.as_expr().map(|expr| &self.tree.exprs[expr].kind)
        {
            Some(Expr::Var(_, Some(binder))) => {
                matches!(self.locations[binder.index()], Some(Location::Frame { .. }))
            }
            _ => false,
        };
        self.tree
            .descendants(parts)
            .enumerate()
            .all(|(seen, part)| seen < MOST && !is_captured(part))
    }

    /// Adds the code that makes the closure of a local function, and returns the position after it.
    /// A function that captures nothing needs no closure, and is lowered like a top-level one.
    pub(super) fn local_function(
        &mut self,
        id: BindingId,
        prefixes: &mut Vec<Prefix>,
        at: Position,
    ) -> Position {
        let tag = self.new_tag(id);
        let arity = self.arity(id);
        let binder = self.tree.bindings[id].binders()[0];
        if self.captures_nothing(self.tree.bindings[id].parts()) {
            let outer = std::mem::take(&mut self.enclosing);
            self.binding(id, tag);
            self.enclosing = outer;
            return at;
        }
        self.set_slot(binder, at.free, SlotContents::Closure(tag, arity));
        let fields = self.binding(id, tag);
        let closure = construct(tag, fields, at.free);
        prefixes.push(Box::new(move |rest| let_(at.free, closure, rest)));
        at.above(1)
    }

    /// A lambda or a `recfun`.
    pub(super) fn anonymous_function(&mut self, expr: ExprId, at: Position) -> Subtree {
        let Node { kind, span, .. } = &self.tree.exprs[expr];
        let tag = match kind {
            Expr::Recfun(id) if self.tree.bindings[*id].arity() == 0 => {
                return self.recursive_value(*id, at);
            }
            Expr::Recfun(id) => self.new_tag(*id),
            _ => self.program.add_tag(self.function_name(), 0),
        };
        let uncurried =
            self.merge_lambdas(Uncurried { itself: Vec::new(), rows: vec![(Vec::new(), expr)] });
        construct(tag, self.function(tag, uncurried, *span), at.free)
    }
}
