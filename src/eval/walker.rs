//! The tree walker.
//!
//! `walk` is a loop: wherever a node's value is that of a child, such as a branch or the body of a
//! called function, it moves on to the child. It calls itself only for operands, so tail calls take no stack.

use std::cmp::Ordering;

use super::code::{Branch, Code, Link, Operand, Operands, Row, Site};
use super::fault::Trouble;
use super::machine::{Machine, Outcome};
use super::number::Operation;
use super::value::{Tag, Value};

impl<'p> Machine<'p> {
    /// The value of some code in the frame at `base`.
    #[inline(always)]
    pub fn eval(&mut self, code: &'p Code, base: usize) -> Outcome {
        self.walk::<false>(code, base)
    }

    /// `EXTENDING` says that the result is for the last field of the latest unfinished cell.
    fn walk<const EXTENDING: bool>(&mut self, mut code: &'p Code, mut base: usize) -> Outcome {
        loop {
            code = match code {
                Code::Local(slot) => return Ok(self.stack[base + *slot as usize]),
                Code::Constant(value) => return Ok(*value),
                Code::Field(slot, index) => {
                    return Ok(self.memory.heap.field(self.stack[base + *slot as usize], *index as usize));
                }

                Code::Add(operands, site) => return self.arithmetic(Operation::Add, operands, *site, base),
                Code::Subtract(operands, site) => return self.arithmetic(Operation::Subtract, operands, *site, base),
                Code::Multiply(operands, site) => return self.arithmetic(Operation::Multiply, operands, *site, base),
                Code::Quotient(operands, site) => return self.arithmetic(Operation::Quotient, operands, *site, base),
                Code::Remainder(operands, site) => return self.arithmetic(Operation::Remainder, operands, *site, base),

                Code::IfEqual(branch) => self.branch(Ordering::Equal, branch, base)?,
                Code::IfLess(branch) => self.branch(Ordering::Less, branch, base)?,
                Code::IfGreater(branch) => self.branch(Ordering::Greater, branch, base)?,
                Code::Match { subject, tag, size, at, then, otherwise } => {
                    let value = self.stack[base + *subject as usize];
                    if value.tag() == *tag {
                        for index in 0..*size as usize {
                            self.set(base + *at as usize + index, self.memory.heap.field(value, index));
                        }
                        then
                    } else {
                        otherwise
                    }
                }
                Code::Let(slot, value, body) => {
                    let value = self.operand(value, base)?;
                    self.set(base + *slot as usize, value);
                    body
                }

                Code::Construct2(tag, operands) => {
                    let (first, second) = self.operands(operands, base)?;
                    return Ok(self.memory.heap.allocate(*tag, &[first, second]));
                }
                Code::Construct(tag, row) => return self.construct(*tag, row, base),
                Code::Extend(tag, row, last) => {
                    let cell = self.construct(*tag, row, base)?;
                    if !EXTENDING {
                        return self.extend(cell, last, base);
                    }
                    self.attach(cell);
                    last
                }
                Code::Closures { at, closures, then } => {
                    self.closures(closures, base + *at as usize, base)?;
                    then
                }

                Code::Call(function, row, site) => {
                    let frame = base + row.at as usize - 1;
                    self.set(frame, self.site_in(*site, base));
                    self.fill(row, base)?;
                    base = frame;
                    self.enter(*function, base)?
                }
                Code::TailCall(function, row, site) => {
                    let arguments = self.fill(row, base)?;
                    self.stack[base] = self.site_in(*site, base);
                    self.move_down(arguments, row.operands.len(), base + 1);
                    self.enter(*function, base)?
                }
                Code::Apply { row, is_tail, site } => {
                    let (mut frame, mut count) = (self.fill(row, base)?, row.operands.len() - 1);
                    let site = self.site_in(*site, base);
                    if self.program.shape(self.stack[frame].tag()).arity as usize != count {
                        count = self.fit_arguments(frame, count, site)?;
                        if count == 0 {
                            return Ok(self.stack[frame]);
                        }
                    }
                    let function = self.stack[frame];
                    if *is_tail {
                        self.move_down(frame + 1, count, base + 1);
                        frame = base;
                    }
                    base = frame;
                    self.start(function, count, site, base)?
                }

                _ => return self.rare(code, base),
            }
        }
    }

    /// The nodes that are seldom hot, kept apart so that `walk` has a small frame.
    #[inline(never)]
    fn rare(&mut self, code: &'p Code, base: usize) -> Outcome {
        match code {
            Code::Big(number) => Ok(self.memory.heap.integer(number.clone())),
            Code::Text(text) => Ok(self.text(text)),
            Code::Nest(tag, row) => {
                let first = self.fill(row, base)?;
                self.spend(row.operands.len() / 16);
                let parts = self.stack[first..][..row.operands.len()].iter().copied().rev();
                Ok(parts.reduce(|rest, part| self.memory.heap.allocate(*tag, &[part, rest])).unwrap_or(Value::UNIT))
            }
            Code::Primitive(primitive, row, site) => {
                let first = self.fill(row, base)?;
                self.primitive(*primitive, first).map_err(|trouble| self.fail(trouble, *site, base))
            }
            Code::NoMatch(slots, site) => {
                let values =
                    slots.clone().map(|slot| self.glimpse(self.stack[base + slot as usize], slots.len() > 1)).collect();
                Err(self.fail(Trouble::NoMatch(values), *site, base))
            }
            Code::Global { index, code, at, site } => {
                self.global(*index as usize, *code, *site, base, base + *at as usize)
            }
            Code::Force(slot, site) => self.force(base + *slot as usize, *site, base),
            Code::Knot(body, paths) => self.eval(body, base).inspect(|&value| self.tie(value, paths)),
            Code::Probe(body, site) => {
                self.check_stack().map_err(|trouble| self.fail(trouble, *site, base))?;
                self.eval(body, base)
            }
            _ => unreachable!("`walk` handles every other node"),
        }
    }

    #[inline(always)]
    fn operand(&mut self, operand: &'p Operand, base: usize) -> Outcome {
        match operand {
            Operand::Local(slot) => Ok(self.stack[base + *slot as usize]),
            Operand::Constant(value) => Ok(*value),
            Operand::Code(code) => self.eval(code, base),
        }
    }

    #[inline(always)]
    fn operands(&mut self, Operands { left, right, spare }: &'p Operands, base: usize) -> Outcome<(Value, Value)> {
        let left = self.operand(left, base)?;
        let Operand::Code(right) = right else { return Ok((left, self.operand(right, base)?)) };
        // The collector may run meanwhile, and must be able to move `left`.
        let spare = base + *spare as usize;
        self.set(spare, left);
        let right = self.eval(right, base)?;
        Ok((self.stack[spare], right))
    }

    /// Evaluates a row, and returns where on the stack it starts.
    #[inline(always)]
    fn fill(&mut self, row: &'p Row, base: usize) -> Outcome<usize> {
        let first = base + row.at as usize;
        for (index, operand) in (first..).zip(&row.operands) {
            let value = self.operand(operand, base)?;
            self.set(index, value);
        }
        Ok(first)
    }

    #[inline(always)]
    fn move_down(&mut self, from: usize, count: usize, to: usize) {
        for index in 0..count {
            self.stack[to + index] = self.stack[from + index];
        }
    }

    #[inline(always)]
    fn arithmetic(&mut self, operation: Operation, operands: &'p Operands, site: Site, base: usize) -> Outcome {
        let (left, right) = self.operands(operands, base)?;
        match operation.on_words(left, right) {
            Some(result) => Ok(result),
            None => self.big_arithmetic(operation, left, right, site, base),
        }
    }

    #[inline(always)]
    fn branch(&mut self, wanted: Ordering, branch: &'p Branch, base: usize) -> Outcome<&'p Code> {
        let (left, right) = self.operands(&branch.operands, base)?;
        let holds = match left.doubled(right) {
            Some((left, right)) => left.cmp(&right) == wanted,
            None if wanted == Ordering::Equal && right.tag() != Tag::BIG => left == right,
            None => self.compare_big(left, right) == wanted,
        };
        Ok(if holds { &branch.then } else { &branch.otherwise })
    }

    #[inline(always)]
    fn construct(&mut self, tag: Tag, row: &'p Row, base: usize) -> Outcome {
        let first = self.fill(row, base)?;
        Ok(self.memory.heap.allocate(tag, &self.stack[first..][..row.operands.len()]))
    }

    /// Builds a structure from the outside in, starting with `first`.
    #[inline(never)]
    fn extend(&mut self, first: Value, rest: &'p Link, base: usize) -> Outcome {
        self.unfinished.extend([first, first]);
        let end = self.walk::<true>(rest, base)?;
        self.attach(end);
        let ends = self.unfinished.len() - 2;
        let first = self.unfinished[ends];
        self.unfinished.truncate(ends);
        Ok(first)
    }

    /// Makes `next` the last field of the latest unfinished cell, and the latest itself.
    #[inline(always)]
    fn attach(&mut self, next: Value) {
        if let Some(latest) = self.unfinished.last_mut() {
            let size = self.program.sizes[latest.tag().index()] as usize;
            self.memory.heap.set_field(std::mem::replace(latest, next), size - 1, next);
        }
    }

    /// Makes all the closures first, so that each can then capture the others.
    #[inline(never)]
    fn closures(&mut self, closures: &'p [(Tag, Box<[Operand]>)], first: usize, base: usize) -> Outcome<()> {
        for (index, (tag, captures)) in (first..).zip(closures) {
            let closure = self.memory.heap.allocate(*tag, &vec![Value::UNSET; captures.len()]);
            self.set(index, closure);
        }
        for (index, (_, captures)) in (first..).zip(closures) {
            for (field, capture) in captures.iter().enumerate() {
                let value = self.operand(capture, base)?;
                self.memory.heap.set_field(self.stack[index], field, value);
            }
        }
        Ok(())
    }

    fn tie(&mut self, value: Value, paths: &[Box<[u32]>]) {
        for (last, way) in paths.iter().filter_map(|path| path.split_last()) {
            let cell = way.iter().fold(value, |cell, &index| self.memory.heap.field(cell, index as usize));
            self.memory.heap.set_field(cell, *last as usize, value);
        }
    }

    /// Completes a frame that holds just the right number of arguments for `function`, and enters it.
    #[inline(always)]
    fn start(&mut self, function: Value, count: usize, site: Value, frame: usize) -> Outcome<&'p Code> {
        self.stack[frame] = site;
        self.set(frame + 1 + count, function);
        self.enter(function.tag(), frame)
    }

    /// Deals with a call of the function at `frame` that has too few or too many arguments above it, until it
    /// has just the right number, which is returned. If that is 0, the result of the call is at `frame`.
    #[inline(never)]
    fn fit_arguments(&mut self, frame: usize, mut count: usize, site: Value) -> Outcome<usize> {
        loop {
            let function = self.stack[frame];
            let arity = self.program.shape(function.tag()).arity as usize;
            if function.tag() == Tag::PARTIAL {
                (frame + 1..=frame + count).rev().for_each(|index| self.set(index + 1, self.stack[index]));
                self.stack[frame] = self.memory.heap.field(function, 0);
                self.stack[frame + 1] = self.memory.heap.field(function, 1);
                count += 1;
            } else if count == arity {
                return Ok(count);
            } else if count < arity {
                let arguments = self.stack[frame + 1..][..count].iter();
                self.stack[frame] =
                    arguments.fold(function, |so_far, &next| self.memory.heap.allocate(Tag::PARTIAL, &[so_far, next]));
                return Ok(0);
            } else {
                // The first call gets a frame above the arguments that its result will take.
                let inner = frame + 1 + count;
                (0..=arity).for_each(|index| self.set(inner + index, self.stack[frame + index]));
                let body = self.start(function, arity, site, inner)?;
                self.stack[frame] = self.eval(body, inner)?;
                count -= arity;
                self.move_down(frame + 1 + arity, count, frame + 1);
            }
        }
    }

    /// A top-level value. If computing it fails, it is left to be tried again.
    pub fn global(&mut self, index: usize, code: Tag, site: Site, base: usize, frame: usize) -> Outcome {
        match self.memory.globals[index] {
            Value::RUNNING => Err(self.fail(Trouble::NeedsItself(code), site, base)),
            Value::UNSET => {
                self.memory.globals[index] = Value::RUNNING;
                self.set(frame, self.site_in(site, base));
                let outcome = self.enter(code, frame).and_then(|body| self.eval(body, frame));
                self.memory.globals[index] = *outcome.as_ref().unwrap_or(&Value::UNSET);
                outcome
            }
            value => Ok(value),
        }
    }

    /// A recursive local value. Its thunk is a closure whose first field is for the result.
    fn force(&mut self, index: usize, site: Site, base: usize) -> Outcome {
        let thunk = self.stack[index];
        match self.memory.heap.field(thunk, 0) {
            Value::RUNNING => Err(self.fail(Trouble::NeedsItself(thunk.tag()), site, base)),
            Value::UNSET => {
                self.memory.heap.set_field(thunk, 0, Value::RUNNING);
                let site = self.site_in(site, base);
                self.set(index + 1, site);
                let body = self.start(thunk, 0, site, index + 1)?;
                let value = self.eval(body, index + 1)?;
                self.memory.heap.set_field(self.stack[index], 0, value);
                Ok(value)
            }
            value => Ok(value),
        }
    }
}
