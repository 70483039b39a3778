//! Recording a run. It is made twice: once to see how long it is, and once to write the lines that
//! are shown.

use std::ops::Range;

use super::reducer::{OrStop, Reducer, Stop};
use super::rules::RuleName;
use super::term::Term;
use super::write::{self, WrittenLine};
use crate::limits::{self, with_commas};

/// Something that takes steps: the stepper, or a machine.
pub trait TakesSteps {
    /// Takes one step. There must be no value yet.
    fn step(&mut self, reducer: &mut Reducer) -> OrStop<RuleName>;

    /// The value, once there is no step left.
    fn value(&self) -> Option<&Term>;

    /// About how many words it takes to write the current state.
    fn size(&self) -> usize;

    /// Writes the current state.
    fn write(&mut self, reducer: &mut Reducer) -> OrStop<WrittenLine>;

    /// The text of the term at which it is stuck, or of `inner` in the same syntax.
    fn stuck_term(&self, inner: Option<&Term>, reducer: &mut Reducer) -> String;
}

/// How much of a long run to record.
#[derive(Clone, Copy)]
pub struct Extent {
    /// Whether to keep every line, and not only the start and the end.
    pub shows_all: bool,
    /// Whether a program will read the lines. It can take many more than a person.
    pub is_for_programs: bool,
    /// The most steps to take.
    pub most_steps: usize,
}

/// A line of a trace.
pub enum TraceLine {
    /// The term at the start.
    Start(WrittenLine),
    /// The term after a step.
    Step(RuleName, WrittenLine),
    /// The start or the end of a call.
    Call {
        /// How many calls it is inside.
        depth: usize,
        /// The function and its arguments.
        call: String,
        /// The result. The start of a call has it too, if the call makes no other.
        result: Option<String>,
        /// Whether this is the start.
        is_start: bool,
    },
    /// This many lines are left out.
    Omitted(usize),
}

/// How a run ends.
pub enum Ending {
    /// With a value.
    Value(Term),
    /// At a term to which no rule applies, perhaps `inside` a call of a prelude function.
    Stuck { term: String, inside: Option<String> },
    /// For any other reason.
    Stopped(Stop),
}

impl Ending {
    /// The ending of a run that has just stopped.
    pub fn of(stop: Stop, run: &dyn TakesSteps, reducer: &mut Reducer) -> Ending {
        match stop {
            Stop::Stuck => Ending::Stuck { term: run.stuck_term(None, reducer), inside: None },
            Stop::StuckInside(inner) => Ending::Stuck {
                term: run.stuck_term(Some(&inner), reducer),
                inside: Some(run.stuck_term(None, reducer)),
            },
            other => Ending::Stopped(other),
        }
    }

    fn is_cut_short(&self) -> bool {
        matches!(self, Ending::Stopped(Stop::Limit(_)))
    }
}

/// The error for a run with too many lines.
pub fn too_long(most: usize, what: &str) -> Stop {
    Stop::Limit(format!("this run is too long to show: the limit is {} {what}", with_commas(most)))
}

/// The bytes of text in the lines so far.
#[derive(Default)]
pub struct ByteCount(usize);

impl ByteCount {
    /// Counts another line. Fails if the lines are too long in all, or the user has interrupted.
    pub fn add(&mut self, bytes: usize, reducer: &mut Reducer) -> OrStop<()> {
        self.0 += bytes;
        if self.0 > limits::RUN_BYTES {
            let most = limits::RUN_BYTES >> 20;
            return Err(Stop::Limit(format!(
                "this run is too long to show whole: the limit is {most} MB"
            )));
        }
        reducer.spend(0)
    }
}

/// How many lines to show at one end of a long run, given their sizes from that end inward.
fn lines_at_end<'a>(sizes: impl Iterator<Item = &'a usize>) -> usize {
    const MOST_WORDS: usize = 2_000;
    let totals = sizes.scan(0, |total, size| {
        *total += size;
        Some(*total)
    });
    totals.take_while(|&total| total <= MOST_WORDS).count()
}

/// The lines to leave out of a run whose lines have these sizes.
pub fn middle(sizes: &[usize], ending: &Ending, extent: Extent) -> Range<usize> {
    const WORDS_FOR_PEOPLE: usize = 40_000;
    const WORDS_FOR_PROGRAMS: usize = 1_000_000;
    let total: usize = sizes.iter().sum();
    // This is `<` and not `<=` because a run that fails has one more line, for its error.
    let is_short = sizes.len() < limits::TRACE_STEPS_SHOWN && total <= WORDS_FOR_PEOPLE;
    let suits_program =
        extent.is_for_programs && total <= WORDS_FOR_PROGRAMS && !ending.is_cut_short();
    if extent.shows_all || is_short || suits_program {
        return 0..0;
    }

    let first = lines_at_end(sizes.iter().take(40));
    let last = lines_at_end(sizes.iter().rev().take(20));
    // However long it is, the last line is shown if it is the result or what went wrong.
    let middle = first.max(1)..sizes.len() - last.max(usize::from(!ending.is_cut_short()));
    if middle.is_empty() { 0..0 } else { middle }
}

/// The size of each line of a run, and how it ends.
fn measure(
    run: &mut dyn TakesSteps,
    most_steps: usize,
    reducer: &mut Reducer,
) -> (Vec<usize>, Ending) {
    let mut sizes = Vec::new();
    let stop = loop {
        if run.size() > limits::TERM_SIZE {
            break write::too_large();
        }
        sizes.push(run.size());
        if let Some(value) = run.value() {
            return (sizes, Ending::Value(value.clone()));
        }
        if sizes.len() > most_steps {
            break too_long(most_steps, "steps");
        }
        if let Err(stop) = run.step(reducer) {
            break stop;
        }
    };
    (sizes, Ending::of(stop, run, reducer))
}

/// Makes the run that `begin` starts, adds the lines that are shown to `lines`, and says how it
/// ends.
pub fn record(
    begin: &dyn Fn(Term, &mut Reducer) -> Box<dyn TakesSteps>,
    extent: Extent,
    lines: &mut Vec<TraceLine>,
    reducer: &mut Reducer,
) -> OrStop<Ending> {
    let (sizes, ending) =
        measure(&mut *begin(reducer.start()?, reducer), extent.most_steps, reducer);
    let omitted = middle(&sizes, &ending, extent);

    let mut run = begin(reducer.start()?, reducer);
    let mut bytes = ByteCount::default();
    for index in 0..sizes.len() {
        if index == omitted.start && !omitted.is_empty() {
            lines.push(TraceLine::Omitted(omitted.len()));
            if omitted.end == sizes.len() {
                break;
            }
        }
        let rule = if index == 0 { None } else { Some(run.step(reducer)?) };
        if omitted.contains(&index) {
            continue;
        }
        // Writing may translate a definition. The first run did not, so that work is not counted.
        let work = reducer.work;
        let line = run.write(reducer)?;
        reducer.work = work;
        bytes.add(line.text.len(), reducer)?;
        lines.push(match rule {
            Some(rule) => TraceLine::Step(rule, line),
            None => TraceLine::Start(line),
        });
    }

    // The value must be the second run's, since it may mention that run's definitions.
    Ok(match (ending, run.value()) {
        (Ending::Value(_), Some(value)) => Ending::Value(value.clone()),
        (ending, _) => ending,
    })
}
