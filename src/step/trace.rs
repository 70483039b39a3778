//! Recording a run. It is made twice: once to see how long it is, and once to write the lines that are shown.

use std::ops::Range;

use super::program::{OrStop, Program, Stop};
use super::rules::Rule;
use super::term::Term;
use super::write::{self, Written};
use crate::limits::{self, with_commas};
use crate::render::{Format, Style};

/// Something that takes steps: the stepper, or a machine.
pub trait Run {
    /// Takes one, if there is no value yet.
    fn step(&mut self, program: &mut Program) -> OrStop<Rule>;

    /// The value, once there is no step left.
    fn value(&self) -> Option<&Term>;

    /// About how many words its line has.
    fn size(&self) -> usize;

    /// Its line.
    fn write(&self, program: &mut Program) -> OrStop<Written>;

    /// The text of what it is stuck at, or of a term inside that.
    fn culprit(&self, inner: Option<&Term>, program: &mut Program) -> String;
}

/// A line of a trace.
pub enum Entry {
    /// The term at the start.
    Start(Written),
    /// The term after a step.
    Step(Rule, Written),
    /// A call, how many it is inside, and its result if it made no other.
    Call(usize, String, Option<String>),
    /// A call that made others, how many it is inside, and its result.
    Return(usize, String, String),
    /// So many lines are left out.
    Omitted(usize),
}

/// How a run ends.
pub enum Ending {
    /// With a value.
    Value(Term),
    /// At a term that no rule applies to, perhaps inside a call of a prelude function.
    Stuck(String, Option<String>),
    /// For any other reason.
    Stopped(Stop),
}

impl Ending {
    /// The ending of a run that has just stopped.
    pub fn of(stop: Stop, run: &dyn Run, program: &mut Program) -> Ending {
        match stop {
            Stop::Stuck => Ending::Stuck(run.culprit(None, program), None),
            Stop::StuckInside(inner) => {
                Ending::Stuck(run.culprit(Some(&inner), program), Some(run.culprit(None, program)))
            }
            other => Ending::Stopped(other),
        }
    }

    fn is_cut_short(&self) -> bool {
        matches!(self, Ending::Stopped(Stop::Limit(_)))
    }
}

/// The error for a run with too many lines.
pub fn too_long(what: &str) -> Stop {
    Stop::Limit(format!(
        "this run is too long to show: the limit is {} {what}",
        with_commas(limits::TRACE_STEPS)
    ))
}

/// Counts the text of the lines so far.
#[derive(Default)]
pub struct Bytes(usize);

impl Bytes {
    /// Counts some more, and says whether there is room for it.
    pub fn add(&mut self, bytes: usize, program: &mut Program) -> OrStop<()> {
        self.0 += bytes;
        if self.0 > limits::RUN_BYTES {
            let most = limits::RUN_BYTES >> 20;
            return Err(Stop::Limit(format!(
                "this run is too long to show whole: the limit is {most} MB"
            )));
        }
        program.spend(0)
    }
}

/// The lines to leave out of a run whose lines have these sizes. A program can read more of them than a person.
pub fn middle(sizes: &[usize], ending: &Ending, style: &Style) -> Range<usize> {
    const FOR_PEOPLE: usize = 40_000;
    const FOR_PROGRAMS: usize = 1_000_000;
    const EACH_END: usize = 2_000;
    let total: usize = sizes.iter().sum();
    // A row is kept for an error.
    let is_short = sizes.len() < limits::TRACE_STEPS_SHOWN && total <= FOR_PEOPLE;
    if style.all
        || is_short
        || (style.format == Format::Json && total <= FOR_PROGRAMS && !ending.is_cut_short())
    {
        return 0..0;
    }
    let fitting = |sizes: &mut dyn Iterator<Item = &usize>, most| {
        let mut total = 0;
        let fits = |size: &&usize| {
            total += **size;
            total <= EACH_END
        };
        sizes.take(most).take_while(fits).count()
    };
    let (first, last) = (fitting(&mut sizes.iter(), 40), fitting(&mut sizes.iter().rev(), 20));
    // The last line is worth its length if it is a result, or what went wrong.
    let middle = first.max(1)..sizes.len() - last.max(usize::from(!ending.is_cut_short()));
    if middle.is_empty() { 0..0 } else { middle }
}

/// The size of each line of a run, and how it ends.
fn measure(run: &mut dyn Run, program: &mut Program) -> (Vec<usize>, Ending) {
    let mut sizes = Vec::new();
    let stop = loop {
        if run.size() > limits::TERM_SIZE {
            break write::too_large();
        }
        sizes.push(run.size());
        if let Some(value) = run.value() {
            return (sizes, Ending::Value(value.clone()));
        } else if sizes.len() > limits::TRACE_STEPS {
            break too_long("steps");
        } else if let Err(stop) = run.step(program) {
            break stop;
        }
    };
    (sizes, Ending::of(stop, run, program))
}

/// The lines of a run that `begin` starts, and its ending.
pub fn record(
    begin: &dyn Fn(Term, &mut Program) -> Box<dyn Run>,
    style: &Style,
    program: &mut Program,
) -> (Vec<Entry>, Ending) {
    let mut entries = Vec::new();
    let mut record = || {
        let (sizes, ending) = measure(&mut *begin(program.start()?, program), program);
        let omitted = middle(&sizes, &ending, style);
        let (mut run, mut bytes) = (begin(program.start()?, program), Bytes::default());
        for index in 0..sizes.len() {
            if index == omitted.start && !omitted.is_empty() {
                entries.push(Entry::Omitted(omitted.len()));
            }
            if index >= omitted.start && omitted.end == sizes.len() && !omitted.is_empty() {
                break;
            }
            let rule = (index > 0).then(|| run.step(program)).transpose()?;
            if !omitted.contains(&index) {
                // Writing may translate a definition, which the first run had no need to do.
                let (work, line) = (program.work, run.write(program)?);
                program.work = work;
                bytes.add(line.text.len(), program)?;
                entries.push(if let Some(rule) = rule {
                    Entry::Step(rule, line)
                } else {
                    Entry::Start(line)
                });
            }
        }
        // The value must be the second run's, as the definitions are.
        Ok(run
            .value()
            .filter(|_| matches!(ending, Ending::Value(_)))
            .cloned()
            .map_or(ending, Ending::Value))
    };
    let ending = record().unwrap_or_else(Ending::Stopped);
    (entries, ending)
}
