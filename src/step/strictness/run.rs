//! A lazy run: forcing thunks within limits, and noticing when it passes the place where the strict
//! run failed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::heap::{Computation, LazyHeap, LazyValue, SourceExpr, Thunk, ThunkId};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::stack::deeper;
use crate::step::reducer::{Reducer, Stop};
use crate::types::environment::GlobalId;

/// Why a thunk has no value.
pub enum LazyFailure {
    /// A run-time error with this message, such as a call of `error`.
    Error(String),
    /// No pattern or guard matched.
    NoMatch,
    /// A value is needed in order to compute itself.
    Loop,
    /// The run took too many steps or went too deep.
    Limit,
    /// The run was interrupted, or met something whose meaning in Haskell it does not model.
    GaveUp,
}

impl From<Stop> for LazyFailure {
    fn from(stop: Stop) -> LazyFailure {
        match stop {
            Stop::Error(message) => LazyFailure::Error(message),
            Stop::Limit(_) => LazyFailure::Limit,
            _ => LazyFailure::GaveUp,
        }
    }
}

/// A result of a lazy run.
pub type Lazily<T> = Result<T, LazyFailure>;

/// What one step of a computation leads to. Tail calls are returned and not made, so that a loop
/// takes no stack.
pub enum Progress<'a> {
    /// Its value.
    Value(LazyValue<'a>),
    /// Another computation, which has the same value.
    Next(Computation<'a>),
}

/// The state of a lazy run. `rules.rs` has the steps that it takes.
pub struct LazyRun<'a> {
    /// Supplies the sources and the primitives, and counts the work.
    pub reducer: Reducer<'a>,
    /// The thunks and variables.
    pub heap: LazyHeap<'a>,
    /// The thunk of each top-level name that has been mentioned.
    pub globals: FxHashMap<GlobalId, ThunkId>,
    /// The count of work at which to stop.
    pub deadline: usize,
    /// How many more computations may be nested.
    pub levels: usize,
    /// The report of the strict run's failure.
    failure: &'a Diagnostic,
    /// How often the place of that failure has been reached.
    pub visits: usize,
    /// If that place is a variable, the mention and its thunk, once it has been reached.
    pub failing_variable: Option<(SourceExpr<'a>, ThunkId)>,
}

impl<'a> LazyRun<'a> {
    /// A run that may do no work yet.
    pub fn new(reducer: Reducer<'a>, failure: &'a Diagnostic) -> LazyRun<'a> {
        const BYTES_PER_LEVEL: usize = 8 << 10;
        let levels = reducer.most_levels().min(reducer.outer.max_memory / BYTES_PER_LEVEL);
        LazyRun {
            reducer,
            heap: LazyHeap::default(),
            globals: FxHashMap::default(),
            deadline: 0,
            levels,
            failure,
            visits: 0,
            failing_variable: None,
        }
    }

    /// Counts some work, and fails if it is past the deadline.
    pub fn spend(&mut self, work: usize) -> Lazily<()> {
        self.reducer.spend(work)?;
        if self.reducer.work > self.deadline { Err(LazyFailure::Limit) } else { Ok(()) }
    }

    /// Whether the strict run failed at exactly this expression.
    pub fn is_failing(&self, place: SourceExpr) -> bool {
        place.unit.tree.exprs[place.expr].span == self.failure.span && self.encloses_failure(place)
    }

    /// Whether the strict run failed inside this expression.
    pub fn encloses_failure(&self, SourceExpr { unit, expr }: SourceExpr) -> bool {
        unit.tree.exprs[expr].span.contains(self.failure.span)
            && is_same_source(&unit.tree.source, &self.failure.source)
    }

    /// The value of a thunk. If that fails, the thunk is left to be tried again.
    pub fn force(&mut self, thunk: ThunkId) -> Lazily<LazyValue<'a>> {
        let computation = match &self.heap.thunks[thunk] {
            Thunk::Done(value) => return Ok(value.clone()),
            Thunk::Running => return Err(LazyFailure::Loop),
            Thunk::Delayed(computation) => computation.clone(),
        };
        self.heap.thunks[thunk] = Thunk::Running;
        let result = self.compute(computation.clone());
        self.heap.thunks[thunk] = match &result {
            Ok(value) => Thunk::Done(value.clone()),
            Err(_) => Thunk::Delayed(computation),
        };
        result
    }

    /// The value of a computation.
    pub fn compute(&mut self, computation: Computation<'a>) -> Lazily<LazyValue<'a>> {
        self.finish(Progress::Next(computation))
    }

    /// The value that a step leads to in the end.
    pub fn finish(&mut self, mut progress: Progress<'a>) -> Lazily<LazyValue<'a>> {
        self.nested(|this| {
            loop {
                match progress {
                    Progress::Value(value) => return Ok(value),
                    Progress::Next(computation) => progress = this.step(computation)?,
                }
            }
        })
    }

    /// Does some work one level deeper.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Lazily<T>) -> Lazily<T> {
        self.levels = self.levels.checked_sub(1).ok_or(LazyFailure::Limit)?;
        let result = deeper(|| work(self));
        self.levels += 1;
        result
    }

    /// Adds a thunk that has its value already.
    pub fn ready(&mut self, value: LazyValue<'a>) -> ThunkId {
        self.heap.add(Thunk::Done(value))
    }

    /// The fields of a thunk's value, if that is made by a constructor.
    pub fn fields(&mut self, thunk: ThunkId) -> Lazily<Rc<[ThunkId]>> {
        match self.force(thunk)? {
            LazyValue::Data(_, fields) => Ok(fields),
            _ => Ok(Rc::default()),
        }
    }
}

/// Whether two handles share one text. Comparing the texts themselves would take too long.
pub fn is_same_source(left: &Source, right: &Source) -> bool {
    std::ptr::eq(left.text(), right.text())
}
