//! `--calls`: only the calls of the user's functions, and their results.

use super::kind::TermKind;
use super::reducer::{OrStop, Reducer};
use super::stepper::Stepper;
use super::term::Term;
use super::trace::{ByteCount, Ending, Extent, TakesSteps, TraceLine, middle, too_long};
use super::write;
use crate::limits;

/// The start of a call, or its end.
struct CallEvent {
    /// How many calls it is inside.
    depth: usize,
    call: Term,
    is_start: bool,
    /// A call that makes no other call is one event, with both its start and its result.
    result: Option<Term>,
}

/// A call that has not returned.
struct OpenCall {
    /// How deep its redex was in the whole term. A value at this depth is its result.
    redex_depth: usize,
    /// The index of the event that started it.
    start: usize,
}

/// The redex as a call to show, if it calls a function with a name. The prelude's functions count
/// only with `steps_into`.
fn named_call(redex: &Term, steps_into: bool, reducer: &Reducer) -> Option<Term> {
    let (function, arguments) =
        matches!(redex.kind, TermKind::Apply { .. }).then(|| reducer.callee(redex))?;
    match &function.kind {
        TermKind::Defined(id, _) if steps_into || !reducer.definitions[*id].is_library => {
            Some(redex.clone())
        }
        TermKind::Recfun(variable) => {
            Some(Term::leaf(TermKind::Unbound(variable.name.clone())).apply(arguments))
        }
        _ => None,
    }
}

/// Runs the stepper to its value, adding each call and return to `events`.
fn follow(
    stepper: &mut Stepper,
    steps_into: bool,
    events: &mut Vec<CallEvent>,
    reducer: &mut Reducer,
) -> OrStop<Term> {
    let mut open: Vec<OpenCall> = Vec::new();
    loop {
        stepper.refocus(open.last().map_or(0, |call| call.redex_depth), reducer);
        if events.len() >= limits::TRACE_STEPS {
            return Err(too_long(limits::TRACE_STEPS, "calls and returns"));
        }
        if let Some(redex) = stepper.redex() {
            if let Some(call) = named_call(redex, steps_into, reducer) {
                events.push(CallEvent { depth: open.len(), call, is_start: true, result: None });
                open.push(OpenCall { redex_depth: stepper.depth(), start: events.len() - 1 });
            }
            stepper.contract(reducer)?;
            continue;
        }

        let value = stepper.value().cloned().expect("a term that is no redex is a value");
        let Some(OpenCall { start, .. }) = open.pop() else { return Ok(value) };
        if start + 1 == events.len() {
            events[start].result = Some(value);
        } else {
            let call = events[start].call.clone();
            events.push(CallEvent {
                depth: open.len(),
                call,
                is_start: false,
                result: Some(value),
            });
        }
    }
}

/// Runs the question, adds a line for each call and return to `lines`, and says how the run ends. A
/// long argument or result is cut short, unless everything is to be shown.
pub fn record(
    steps_into: bool,
    extent: Extent,
    lines: &mut Vec<TraceLine>,
    reducer: &mut Reducer,
) -> OrStop<Ending> {
    let mut stepper = Stepper::new(reducer.start()?, true, reducer);
    let mut events = Vec::new();
    let ending = match follow(&mut stepper, steps_into, &mut events, reducer) {
        Ok(value) => Ending::Value(value),
        Err(stop) => Ending::of(stop, &stepper, reducer),
    };

    let omitted = middle(&vec![1; events.len()], &ending, extent);
    let width = if extent.shows_all { limits::TERM_SIZE } else { write::BRIEF };
    let mut bytes = ByteCount::default();
    // A run that has used up its work must still be written.
    let work = std::mem::take(&mut reducer.work);
    for (index, event) in events.iter().enumerate() {
        if omitted.contains(&index) {
            if index == omitted.start {
                lines.push(TraceLine::Omitted(omitted.len()));
            }
            continue;
        }
        let call = write::cut_to(width, &event.call, reducer);
        let result = event.result.as_ref().map(|result| write::cut_to(width, result, reducer));
        bytes.add(call.len() + result.as_ref().map_or(0, String::len), reducer)?;
        lines.push(TraceLine::Call { depth: event.depth, call, result, is_start: event.is_start });
    }
    reducer.work = work;
    Ok(ending)
}
