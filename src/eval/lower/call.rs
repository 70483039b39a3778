//! Lowering applications. Most give a known function all its arguments, and those get the quickest
//! nodes.

use super::{Location, Lowerer, Position, SlotContents};
use crate::eval::builtin::{Builtin, Primitive};
use crate::eval::frame::Slot;
use crate::eval::program::{Shortcut, TopLevel};
use crate::eval::value::{Tag, Value};
use crate::eval::walker::apply::{Application, apply};
use crate::eval::walker::assign::{Assignments, in_slots};
use crate::eval::walker::leaf::{Field, Local, Select};
use crate::eval::walker::operands::Operands;
use crate::eval::walker::subtree::{Subtree, constant, local};
use crate::eval::walker::{arithmetic, call, data};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The most arguments, or parts of one, that an optimisation examines. The bound keeps lowering
/// linear.
const FEW: usize = 32;

/// An argument: an expression of the user's, or one that lowering made up.
#[derive(Clone)]
pub enum Argument {
    /// Still to be lowered.
    Expr(ExprId),
    /// A variable or a constant.
    Ready(Subtree),
}

/// What is being applied.
#[derive(Clone)]
pub enum Callee {
    /// A built-in function, given exactly its arguments.
    Builtin(Builtin),
    /// A constructor, given all its fields.
    Constructor(Tag),
    /// A function of known arity, given at least that many arguments. A local function also has the
    /// variable that holds its closure.
    Known(Tag, usize, Option<BinderId>),
    /// A function of this arity, given fewer arguments.
    Partial(ExprId, usize),
    /// Anything else.
    Unknown(ExprId),
}

impl Lowerer<'_> {
    /// The function and all the arguments of an application, however it is bracketed.
    pub(super) fn spine(&self, mut expr: ExprId) -> (Callee, Vec<Argument>) {
        let mut arguments = Vec::new();
        loop {
            let (function, own): (_, &[ExprId]) = match &self.tree.exprs[expr].kind {
                Expr::Apply(function, own) => (function, own),
                Expr::Binary(operator, own) => (operator, own),
                Expr::LeftSection(operator, left) => (operator, std::slice::from_ref(left)),
                _ => break,
            };
            arguments.extend(own.iter().rev().map(|&argument| Argument::Expr(argument)));
            expr = *function;
        }
        arguments.reverse();
        (self.callee(expr, arguments.len()), arguments)
    }

    /// What kind of callee an expression is, when it is applied to `count` arguments.
    pub(super) fn callee(&self, function: ExprId, count: usize) -> Callee {
        let (callee, arity) = match &self.tree.exprs[function].kind {
            Expr::Constructor(name) => {
                let (tag, size) = self.constructor(name);
                (Callee::Constructor(tag), size)
            }
            Expr::Var(name, binder) => match self.location_of(name, *binder) {
                Location::Static(TopLevel::Builtin(builtin, _)) if builtin.arity() >= count => {
                    (Callee::Builtin(self.specialised(builtin, function)), builtin.arity())
                }
                Location::Static(TopLevel::Function(tag, arity)) => {
                    (Callee::Known(tag, arity, None), arity)
                }
                Location::Frame { contents: SlotContents::Closure(tag, arity), .. } => {
                    (Callee::Known(tag, arity, *binder), arity)
                }
                _ => return Callee::Unknown(function),
            },
            _ => return Callee::Unknown(function),
        };
        match arity {
            _ if arity <= count => callee,
            ..FEW if count > 0 => Callee::Partial(function, arity),
            _ => Callee::Unknown(function),
        }
    }

    /// Gives `show` the type that it has at this mention. Other built-in functions are unchanged.
    pub(super) fn specialised(&self, builtin: Builtin, mention: ExprId) -> Builtin {
        match builtin {
            Builtin::Other(Primitive::Show(_)) => {
                Builtin::Other(Primitive::Show(self.show_types.get(&mention).copied()))
            }
            other => other,
        }
    }

    pub(super) fn argument(&mut self, argument: &Argument, at: Position) -> Subtree {
        match argument {
            Argument::Expr(expr) => self.expr(*expr, at),
            Argument::Ready(code) => code.clone(),
        }
    }

    /// The two operands of an operator. The first may wait in a slot while the second is evaluated.
    pub(super) fn operands(
        &mut self,
        arguments: &[Argument],
        at: Position,
    ) -> Operands<Subtree, Subtree> {
        Operands {
            left: self.argument(&arguments[0], at.inner()),
            right: self.argument(&arguments[1], at.inner().above(1)),
            spare: at.free,
        }
    }

    /// Lowers arguments whose values will go in consecutive free slots.
    pub(super) fn arguments(&mut self, arguments: &[Argument], at: Position) -> Vec<Subtree> {
        arguments
            .iter()
            .enumerate()
            .map(|(index, argument)| self.argument(argument, at.inner().above(index)))
            .collect()
    }

    fn assignments(&mut self, arguments: &[Argument], at: Position) -> Assignments {
        in_slots(self.arguments(arguments, at), at.free)
    }

    /// Lowers the application of a callee to its arguments.
    pub(super) fn call(
        &mut self,
        callee: Callee,
        arguments: &[Argument],
        span: Span,
        at: Position,
    ) -> Subtree {
        match callee {
            Callee::Builtin(builtin) => self.builtin(builtin, arguments, span, at),
            Callee::Constructor(tag) => match arguments {
                [first @ .., Argument::Expr(last)] if at.is_tail && self.ends_in_call(*last) => {
                    self.with_operands(first, at, |this, first, at| {
                        data::extend(tag, this.arguments(first, at), at.free, this.expr(*last, at))
                    })
                }
                _ => self.construct(tag, arguments, at),
            },
            Callee::Known(tag, arity, closure) if arity < arguments.len() => {
                // The function's result is applied to the arguments that are left over.
                let callee = Callee::Known(tag, arity, closure);
                let first = self.call(callee, &arguments[..arity], span, at.inner());
                self.apply(first, &arguments[arity..], span, at)
            }
            Callee::Known(tag, _, closure) => {
                let closure = closure.map(|binder| Argument::Ready(self.slot_contents(binder)));
                self.with_operands(arguments, at, |this, arguments, at| {
                    this.known_call(tag, &[arguments, closure.as_slice()].concat(), span, at)
                })
            }
            Callee::Partial(function, arity) => {
                self.with_operands(arguments, at, |this, arguments, at| {
                    this.partial(function, arity, arguments, at)
                })
            }
            Callee::Unknown(function) => {
                let function = self.expr(function, at.inner());
                self.apply(function, arguments, span, at)
            }
        }
    }

    /// Applies a constructor to all its fields.
    pub(super) fn construct(&mut self, tag: Tag, fields: &[Argument], at: Position) -> Subtree {
        self.with_operands(fields, at, |this, fields, at| {
            data::construct(tag, this.arguments(fields, at), at.free)
        })
    }

    /// Calls a function whose arity is not known until it is run.
    fn apply(
        &mut self,
        function: Subtree,
        arguments: &[Argument],
        span: Span,
        at: Position,
    ) -> Subtree {
        let site = self.site(span);
        let application = |at: Position| Application {
            at: at.free,
            target: if at.is_tail { 0 } else { at.free },
            site,
        };
        if !self.program.has_fixed_stack {
            return apply(function, self.arguments(arguments, at.above(1)), application(at));
        }

        // Given several arguments, the node might wait for one call and then make another. So it is
        // given one at a time.
        let mut result = function;
        for (index, argument) in arguments.iter().enumerate() {
            let at = if index + 1 == arguments.len() { at } else { at.inner() };
            let operands = [Argument::Ready(result), argument.clone()];
            result = self.with_operands(&operands, at, |this, leaves, at| {
                let function = this.argument(&leaves[0], at);
                apply(function, this.arguments(&leaves[1..], at.above(1)), application(at))
            });
        }
        result
    }

    /// Calls a known function with exactly its arguments, and then its closure if it has one.
    fn known_call(
        &mut self,
        function: Tag,
        arguments: &[Argument],
        span: Span,
        at: Position,
    ) -> Subtree {
        if let Some(Shortcut::Selects(Tag::PAIR, index)) = self.program.info(function).shortcut {
            return data::project(self.argument(&arguments[0], at.inner()), index);
        }
        let site = self.site(span);

        if at.is_tail {
            let ready = arguments.iter().map(|argument| match argument {
                Argument::Ready(code) => Some(code.clone()),
                Argument::Expr(_) => None,
            });
            let ready: Option<Vec<Subtree>> = ready.collect();
            let shuffled =
                ready.and_then(|ready| call::tail_call_on_variables(function, &ready, site));
            return shuffled.unwrap_or_else(|| {
                call::tail_call(function, self.moves(arguments, at.inner()), site)
            });
        }

        let arguments = self.assignments(arguments, at.above(1));
        let selected = match (&arguments[0].1, self.program.info(function).shortcut) {
            // A `Select` that does not match waits for its call on the native stack.
            (Subtree::Local(Local(slot)), Some(Shortcut::Selects(tag, index)))
                if !self.program.has_fixed_stack =>
            {
                Some((Field(*slot, index), tag))
            }
            _ => None,
        };
        let full = call::call(function, arguments, at.free, site);
        match selected {
            Some((field, tag)) => Subtree::Select(Select(field, tag, full.shared())),
            None => full,
        }
    }

    /// Assignments that leave the arguments of a tail call at the bottom of this frame. Each goes
    /// straight to its slot, unless a later argument still needs what is there.
    fn moves(&mut self, arguments: &[Argument], mut at: Position) -> Assignments {
        let first_free = at.free;
        let mut moves = Vec::new();
        let mut delayed = Vec::new();
        for (slot, argument) in (1..).zip(arguments) {
            let later = &arguments[slot as usize..];
            match self.argument(argument, at) {
                Subtree::Local(Local(from)) if from == slot => {}
                code if slot < first_free
                    && later.len() < FEW
                    && !later.iter().any(|argument| self.may_read(argument, slot)) =>
                {
                    moves.push((slot, code))
                }
                code => {
                    moves.push((at.free, code));
                    delayed.push((slot, local(at.free)));
                    at = at.above(1);
                }
            }
        }
        moves.extend(delayed);
        moves
    }

    /// Whether evaluating an argument could read a slot. A large argument is assumed to.
    fn may_read(&self, argument: &Argument, slot: Slot) -> bool {
        let expr = match argument {
            Argument::Expr(expr) => *expr,
            Argument::Ready(Subtree::Local(Local(read)) | Subtree::Field(Field(read, _))) => {
                return *read == slot;
            }
            Argument::Ready(code) => return !matches!(code, Subtree::Constant(_)),
        };
        let reads = |part| match part {
            Part::Expr(expr) if let Expr::Var(_, Some(binder)) = self.tree.exprs[expr].kind => {
                match self.locations[binder.index()] {
                    Some(Location::Frame { depth, slot: own, .. })
                        if depth == self.enclosing.len() =>
                    {
                        own == slot
                    }
                    Some(Location::Frame { .. }) => {
                        self.enclosing.last().is_some_and(|function| function.closure == slot)
                    }
                    _ => false,
                }
            }
            _ => false,
        };
        self.tree
            .descendants([Part::Expr(expr)])
            .enumerate()
            .any(|(seen, part)| seen > FEW || reads(part))
    }

    fn builtin(
        &mut self,
        builtin: Builtin,
        arguments: &[Argument],
        span: Span,
        at: Position,
    ) -> Subtree {
        match builtin {
            Builtin::Arithmetic(operation) => {
                self.with_operands(arguments, at, |this, operands, at| {
                    arithmetic::arithmetic(operation, this.operands(operands, at), this.site(span))
                })
            }
            Builtin::Comparison(..) => {
                self.test(builtin, arguments, [Value::TRUE, Value::FALSE].map(constant), at)
            }
            // The right operand is in tail position.
            Builtin::And => {
                let right = self.argument(&arguments[1], at);
                self.branch(&arguments[0], [right, constant(Value::FALSE)], at)
            }
            Builtin::Or => {
                let right = self.argument(&arguments[1], at);
                self.branch(&arguments[0], [constant(Value::TRUE), right], at)
            }
            Builtin::Other(primitive) => self.with_operands(arguments, at, |this, operands, at| {
                let operands = this.assignments(operands, at);
                arithmetic::primitive(primitive, operands, at.free, this.site(span))
            }),
        }
    }

    /// Whether an expression is a call, perhaps as the last field of a few constructors.
    fn ends_in_call(&self, mut expr: ExprId) -> bool {
        for _ in 0..4 {
            match self.spine(expr) {
                (Callee::Known(function, ..), _) => {
                    return self.program.info(function).shortcut.is_none();
                }
                (Callee::Unknown(_), arguments) => return !arguments.is_empty(),
                (Callee::Constructor(_), fields)
                    if let Some(&Argument::Expr(last)) = fields.last() =>
                {
                    expr = last
                }
                _ => break,
            }
        }
        false
    }
}
