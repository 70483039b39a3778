//! The settings of an interpreter.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::limits;
use crate::source::Source;

/// How an [`Interpreter`](crate::Interpreter) behaves. Start from `Options::default()`
/// and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether the prelude is in scope. Without it there are only the primitives.
    pub prelude: bool,
    /// Whether types are written with `∀ → ×`.
    pub unicode: bool,
    /// The most bytes that an evaluation may use.
    pub max_memory: usize,
    /// For a host whose call stack cannot grow: the most levels that an evaluation may nest on it.
    /// Calls then wait on the heap, which is slower, and only `max_memory` limits recursion. There
    /// is no such limit by default, except on WebAssembly.
    pub max_depth: Option<usize>,
    /// Evaluation, or a long check, stops with an error while this is set. Any thread may set it,
    /// and the caller clears it.
    pub interrupt: Arc<AtomicBool>,
    /// Whether `import Parser` may read `Parser.mhs` or `Parser.hs`. The file is looked for beside
    /// a source that came from [`Source::read`], and otherwise in the current folder. By default no
    /// file is read, and only the built-in modules can be imported.
    pub read_imports: bool,
    /// The files that are open in an editor. An import takes one of these before what is on disk.
    pub(crate) open_files: Vec<Source>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            prelude: true,
            unicode: false,
            max_memory: limits::DEFAULT_MEMORY,
            max_depth: cfg!(target_family = "wasm").then_some(limits::WASM_DEPTH),
            interrupt: Arc::default(),
            read_imports: false,
            open_files: Vec::new(),
        }
    }
}
