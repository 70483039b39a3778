//! The tree walker.
//!
//! `walk` is a loop: wherever a node's value is that of a child, such as a branch or the body of a
//! called function, it moves on to the child. It calls itself only for operands, so tail calls take no stack.

use std::cmp::Ordering;

use super::code::{Branch, Code, Link, Operand, Operands, Row, Site};
use super::fault::Trouble;
use super::frame::Frame;
use super::machine::{Machine, Outcome};
use super::number::Operation;
use super::value::{Tag, Value};

impl<'p> Machine<'p> {
    /// The value of some code in a frame.
    #[inline(always)]
    pub fn eval(&mut self, code: &'p Code, frame: Frame<'p>) -> Outcome {
        self.walk::<false>(code, frame)
    }

    /// `EXTENDING` says that the result is for the last field of the latest unfinished cell.
    fn walk<const EXTENDING: bool>(&mut self, mut code: &'p Code, mut frame: Frame<'p>) -> Outcome {
        loop {
            code = match code {
                Code::Local(slot) => return Ok(frame.get(*slot)),
                Code::Constant(value) => return Ok(*value),
                Code::Field(slot, index) => return Ok(self.memory.heap.field(frame.get(*slot), *index)),
                Code::Global { index, .. } if let Some(value) = self.memory.known(*index) => return Ok(value),

                Code::Add(operands, site) => return self.arithmetic(Operation::Add, operands, site, frame),
                Code::Subtract(operands, site) => return self.arithmetic(Operation::Subtract, operands, site, frame),
                Code::Multiply(operands, site) => return self.arithmetic(Operation::Multiply, operands, site, frame),
                Code::Quotient(operands, site) => return self.arithmetic(Operation::Quotient, operands, site, frame),
                Code::Remainder(operands, site) => return self.arithmetic(Operation::Remainder, operands, site, frame),

                Code::IfEqual(branch) => self.branch(Ordering::Equal, branch, frame)?,
                Code::IfLess(branch) => self.branch(Ordering::Less, branch, frame)?,
                Code::IfGreater(branch) => self.branch(Ordering::Greater, branch, frame)?,
                Code::IfSame { subject, value, then, otherwise } => {
                    choose(self.operand(subject, frame)? == *value, then, otherwise)
                }
                Code::Match { subject, tag, size, at, then, otherwise } => {
                    let value = frame.get(*subject);
                    if value.tag() == *tag {
                        frame.set_all(*at, self.memory.heap.fields(value, *size));
                        then
                    } else {
                        otherwise
                    }
                }
                Code::Let(slot, value, body) => {
                    frame.set(*slot, self.operand(value, frame)?);
                    body
                }

                Code::Construct2(tag, operands) => {
                    let (first, second) = self.operands(operands, frame)?;
                    return Ok(self.memory.heap.allocate(*tag, [first, second]));
                }
                Code::Construct(tag, row) => {
                    self.fill(row, frame)?;
                    return Ok(self.memory.heap.allocate(*tag, frame.values(row.slots())));
                }
                Code::Extend(tag, row, last) => {
                    let cell = self.open_cell(*tag, row, frame)?;
                    if !EXTENDING {
                        return self.extend(cell, row.slots().len() as u32, last, frame);
                    }
                    self.attach(cell, row.slots().len() as u32);
                    last
                }

                Code::Call(function, row, site) => {
                    frame.set(row.at - 1, frame.site(*site));
                    self.fill(row, frame)?;
                    frame = frame.from(row.at - 1);
                    self.enter(*function, frame)?
                }
                Code::TailCall(function, moves, site) => {
                    for (slot, operand) in moves {
                        frame.set(*slot, self.operand(operand, frame)?);
                    }
                    frame.set_site(*site);
                    self.enter(*function, frame)?
                }
                Code::Apply { row, is_tail, site } => {
                    self.fill(row, frame)?;
                    let (call, site) = (frame.from(row.at), frame.site(*site));
                    let mut count = row.operands.len() as u32 - 1;
                    if self.program.shape(call.get(0).tag()).arity != count {
                        count = self.fit_arguments(call, count, site)?;
                        if count == 0 {
                            return Ok(call.get(0));
                        }
                    }
                    let function = call.get(0);
                    if *is_tail {
                        (1..count + 1).for_each(|slot| frame.set(slot, call.get(slot)));
                    } else {
                        frame = call;
                    }
                    self.start(function, count, site, frame)?
                }

                Code::Closures { at, closures, then } => {
                    self.closures(closures, *at, frame)?;
                    then
                }
                _ => return self.rare(code, frame),
            }
        }
    }

    /// The nodes that are seldom hot, kept apart so that `walk` has a small frame.
    #[inline(never)]
    fn rare(&mut self, code: &'p Code, frame: Frame<'p>) -> Outcome {
        match code {
            Code::Big(number) => Ok(self.memory.heap.integer(number.as_ref().clone())),
            Code::Text(text) => Ok(self.text(text)),
            Code::Nest(tag, row) => {
                self.fill(row, frame)?;
                let nested =
                    frame.values(row.slots()).rev().reduce(|rest, part| self.memory.heap.allocate(*tag, [part, rest]));
                Ok(nested.unwrap_or(Value::UNIT))
            }
            Code::Primitive(primitive, row, site) => {
                self.fill(row, frame)?;
                self.primitive(*primitive, frame.from(row.at)).map_err(|trouble| self.fail(trouble, *site, frame))
            }
            Code::NoMatch(slots, site) => {
                let values =
                    frame.values(slots.clone()).take(10).map(|value| self.glimpse(value, slots.len() > 1)).collect();
                Err(self.fail(Trouble::NoMatch(values), *site, frame))
            }
            Code::Global { index, code, at, site } => self.global(*index, *code, frame.site(*site), frame.from(*at)),
            Code::Force(slot, site) => self.force(frame.site(*site), frame.from(*slot)),
            Code::Knot(body, paths) => self.eval(body, frame).inspect(|&value| self.tie(value, paths)),
            _ => unreachable!("`walk` handles every other node"),
        }
    }

    #[inline(always)]
    pub(super) fn operand(&mut self, operand: &'p Operand, frame: Frame<'p>) -> Outcome {
        let code = match operand {
            Operand::Local(slot) => return Ok(frame.get(*slot)),
            Operand::Constant(value) => return Ok(*value),
            Operand::Captured(slot, index) => return Ok(self.memory.heap.field(frame.get(*slot), *index)),
            Operand::Offset(slot, by, otherwise) => match Operation::Add.on_words(frame.get(*slot), *by) {
                Some(sum) => return Ok(sum),
                None => otherwise,
            },
            Operand::Select { slot, tag, index, otherwise } => match frame.get(*slot) {
                value if value.tag() == *tag => return Ok(self.memory.heap.field(value, *index)),
                _ => otherwise,
            },
            Operand::Code(code) => code,
        };
        self.eval(code, frame)
    }

    #[inline(always)]
    fn operands(&mut self, Operands { left, right, spare }: &'p Operands, frame: Frame<'p>) -> Outcome<(Value, Value)> {
        let left = self.operand(left, frame)?;
        match right {
            Operand::Local(slot) => Ok((left, frame.get(*slot))),
            Operand::Constant(value) => Ok((left, *value)),
            _ => {
                // The collector may run meanwhile, and must be able to move `left`.
                frame.set(*spare, left);
                let right = self.operand(right, frame)?;
                Ok((frame.get(*spare), right))
            }
        }
    }

    #[inline(always)]
    fn fill(&mut self, row: &'p Row, frame: Frame<'p>) -> Outcome<()> {
        for (slot, operand) in (row.at..).zip(&row.operands) {
            frame.set(slot, self.operand(operand, frame)?);
        }
        Ok(())
    }

    #[inline(always)]
    fn arithmetic(&mut self, operation: Operation, operands: &'p Operands, site: &Site, frame: Frame<'p>) -> Outcome {
        let (left, right) = self.operands(operands, frame)?;
        match operation.on_words(left, right) {
            Some(result) => Ok(result),
            None => self.big_arithmetic(operation, left, right, frame.site(*site)),
        }
    }

    #[inline(always)]
    fn branch(&mut self, wanted: Ordering, branch: &'p Branch, frame: Frame<'p>) -> Outcome<&'p Code> {
        let (left, right) = self.operands(&branch.operands, frame)?;
        let holds = match (left.doubled(right), wanted) {
            (Some((left, right)), Ordering::Less) => left < right,
            (Some((left, right)), Ordering::Equal) => left == right,
            (Some((left, right)), Ordering::Greater) => left > right,
            (None, _) => self.compare_big(left, right) == wanted,
        };
        Ok(choose(holds, &branch.then, &branch.otherwise))
    }

    /// A cell with all its fields but the last.
    #[inline(always)]
    fn open_cell(&mut self, tag: Tag, row: &'p Row, frame: Frame<'p>) -> Outcome {
        if let [only] = &row.operands[..] {
            let first = self.operand(only, frame)?;
            return Ok(self.memory.heap.allocate(tag, [first, Value::UNSET]));
        }
        self.fill(row, frame)?;
        Ok(self.memory.heap.allocate(tag, frame.values(row.slots()).chain([Value::UNSET])))
    }

    /// Builds a structure from the outside in, starting with `first`, whose field `gap` is still to come.
    #[inline(never)]
    fn extend(&mut self, first: Value, gap: u32, rest: &'p Link, frame: Frame<'p>) -> Outcome {
        self.unfinished.push([first, first, Value::index(gap as usize)]);
        let end = self.walk::<true>(rest, frame)?;
        self.attach(end, 0);
        Ok(self.unfinished.pop().map_or(end, |[first, ..]| first))
    }

    /// Puts `next` in the gap of the latest unfinished cell, and makes it the latest.
    #[inline(always)]
    fn attach(&mut self, next: Value, next_gap: u32) {
        if let Some([_, latest, gap]) = self.unfinished.last_mut() {
            self.memory.heap.set_field(*latest, gap.number() as u32, next);
            (*latest, *gap) = (next, Value::index(next_gap as usize));
        }
    }

    /// Completes a frame that holds just the right number of arguments for `function`, and enters it.
    #[inline(always)]
    pub(super) fn start(&mut self, function: Value, count: u32, site: Value, frame: Frame<'p>) -> Outcome<&'p Code> {
        frame.set(0, site);
        frame.set(count + 1, function);
        self.enter(function.tag(), frame)
    }

    /// Deals with a function, in the first slot of `call`, that has too few or too many arguments after it, until
    /// it has just the right number, which is returned. If that is 0, the result of the call is in the first slot.
    #[inline(never)]
    fn fit_arguments(&mut self, call: Frame<'p>, mut count: u32, site: Value) -> Outcome<u32> {
        loop {
            let function = call.get(0);
            let arity = self.program.shape(function.tag()).arity;
            if function.tag() == Tag::PARTIAL {
                (1..count + 1).rev().for_each(|slot| call.set(slot + 1, call.get(slot)));
                call.set_all(0, self.memory.heap.fields(function, 2));
                count += 1;
            } else if count == arity {
                return Ok(count);
            } else if count < arity {
                let heap = &mut self.memory.heap;
                call.set(
                    0,
                    call.values(1..count + 1)
                        .fold(function, |so_far, next| heap.allocate(Tag::PARTIAL, [so_far, next])),
                );
                return Ok(0);
            } else {
                // The first call gets a frame above the arguments that its result will take.
                let inner = call.from(count + 1);
                (1..arity + 1).for_each(|slot| inner.set(slot, call.get(slot)));
                let body = self.start(function, arity, site, inner)?;
                call.set(0, self.eval(body, inner)?);
                count -= arity;
                (1..count + 1).for_each(|slot| call.set(slot, call.get(slot + arity)));
            }
        }
    }
}

/// Picks a subtree with a real jump, which the processor can predict and run ahead of.
#[inline(always)]
fn choose<'p>(holds: bool, then: &'p Code, otherwise: &'p Code) -> &'p Code {
    if holds { then } else { otherwise }
}
