//! `--calls`: only the calls of the user's functions, and their results.

use super::form::Form;
use super::program::{OrStop, Program};
use super::stepper::Stepper;
use super::term::Term;
use super::trace::{Bytes, Ending, Entry, Run, middle, too_long};
use super::write;
use crate::limits;
use crate::render::Style;

/// The start of a call, or its end.
struct Event {
    /// How many calls it is inside.
    depth: usize,
    call: Term,
    is_start: bool,
    /// A call that made no other has both its start and its result.
    result: Option<Term>,
}

/// The call that a redex is, if it is of a function with a name. The prelude's count only with `steps_into`.
fn named_call(redex: &Term, steps_into: bool, program: &Program) -> Option<Term> {
    let (function, arguments) =
        matches!(redex.form, Form::Apply { .. }).then(|| program.callee(redex))?;
    match &function.form {
        Form::Defined(id, _) if steps_into || !program.definitions[*id].is_library => {
            Some(redex.clone())
        }
        Form::Recfun(variable) => {
            Some(Term::leaf(Form::Unbound(variable.name.clone())).apply(arguments))
        }
        _ => None,
    }
}

fn follow(
    stepper: &mut Stepper,
    steps_into: bool,
    events: &mut Vec<Event>,
    program: &mut Program,
) -> OrStop<Term> {
    // For each call that has not returned: how deep its redex was, and the place of its start in `events`.
    let mut open: Vec<(usize, usize)> = Vec::new();
    loop {
        stepper.refocus(open.last().map_or(0, |(floor, _)| *floor), program);
        if events.len() >= limits::TRACE_STEPS {
            return Err(too_long("calls and returns"));
        } else if let Some(redex) = stepper.redex() {
            if let Some(call) = named_call(redex, steps_into, program) {
                events.push(Event { depth: open.len(), call, is_start: true, result: None });
                open.push((stepper.depth(), events.len() - 1));
            }
            stepper.contract(program)?;
            continue;
        }
        let result = stepper.value().cloned();
        match open.pop() {
            Some((_, start)) if start + 1 == events.len() => events[start].result = result,
            Some((_, start)) => events.push(Event {
                depth: open.len(),
                call: events[start].call.clone(),
                is_start: false,
                result,
            }),
            None => return Ok(result.expect("a term that is no redex is a value")),
        }
    }
}

/// The calls that the question makes, and its ending. A long argument or result is cut, unless all is wanted.
pub fn record(steps_into: bool, style: &Style, program: &mut Program) -> (Vec<Entry>, Ending) {
    let (mut events, mut entries) = (Vec::new(), Vec::new());
    let mut record = || {
        let mut stepper = Stepper::new(program.start()?, true, program);
        let ending = follow(&mut stepper, steps_into, &mut events, program);
        let ending = ending.map_or_else(|stop| Ending::of(stop, &stepper, program), Ending::Value);
        let omitted = middle(&vec![1; events.len()], &ending, style);
        let (mut bytes, work) = (Bytes::default(), std::mem::take(&mut program.work));
        for (index, Event { depth, call, is_start, result }) in events.iter().enumerate() {
            if omitted.contains(&index) {
                entries.extend((index == omitted.start).then_some(Entry::Omitted(omitted.len())));
                continue;
            }
            let mut text = |term| {
                if style.all {
                    write::cut_to(limits::TERM_SIZE, term, program)
                } else {
                    write::brief(term, program)
                }
            };
            let (call, result) = (text(call), result.as_ref().map(text));
            bytes.add(call.len() + result.as_ref().map_or(0, String::len), program)?;
            entries.push(match result {
                Some(result) if !is_start => Entry::Return(*depth, call, result),
                _ => Entry::Call(*depth, call, result),
            });
        }
        program.work = work;
        Ok(ending)
    };
    let ending = record().unwrap_or_else(Ending::Stopped);
    (entries, ending)
}
