//! The library's front door: load, check, evaluate. Whatever fails changes nothing.

mod check;
mod describe;
mod evidence;
mod files;
mod footprint;
mod freeing;
mod observing;
mod prelude;
mod prompt;
mod questions;
mod reading;
mod report;
mod running;
mod shadowing;
mod stepping;
mod stopping;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use check::{Check, Checked};
pub use evidence::{check_with, evidence};
use files::Layer;
use footprint::parse_if_it_fits;
pub use footprint::shortfall;
pub use freeing::Checkpoint;
use freeing::Sweeper;
use prelude::Prelude;
pub use prompt::Entered;
use prompt::Prompt;
pub use questions::{Answer, Query};
pub use report::{Definition, Error, Report};
pub use running::Expression;
use stopping::Stoppable;

use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Request, Runtime, Shown, ShownTypes, Unit};
use crate::limits;
use crate::source::Source;
use crate::step::{self, Meanings, Sources};
use crate::syntax::tree::{BinderId, Name, Target, Tree};
use crate::syntax::{Parsed, Signatures, parse_question};
use crate::types::environment::{Environment, GlobalId, LetRule, Origin, Scope};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::watch::Watch;

/// What diagnostics call an expression that was given on its own.
const EXPRESSION: &str = "<expression>";

/// How an [`Interpreter`] behaves. Start from `Options::default()` and change what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether the prelude is in scope. Without it there are only the primitives.
    pub prelude: bool,
    /// Whether types are written with `∀ → ×`.
    pub unicode: bool,
    /// The most bytes that an evaluation may use.
    pub max_memory: usize,
    /// The most levels that an evaluation may nest, for a host whose call stack cannot grow. A call that has not
    /// returned takes a few, and more if its function's body is deeply nested. Counting them slows evaluation.
    /// There is no such limit by default, except on WebAssembly.
    pub max_depth: Option<usize>,
    /// Evaluation, or a long check, stops with an error while this is set. Any thread may set it; the caller clears it.
    pub interrupt: Arc<AtomicBool>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            prelude: true,
            unicode: false,
            max_memory: limits::DEFAULT_MEMORY,
            max_depth: cfg!(target_family = "wasm").then_some(limits::WASM_DEPTH),
            interrupt: Arc::default(),
        }
    }
}

/// The definitions loaded so far, and the means to check and evaluate more.
pub struct Interpreter {
    options: Options,
    env: Environment,
    runtime: Runtime,
    prelude: Prelude,
    /// The trees that `step` unfolds.
    sources: Sources,
    scope: Scope,
    /// The built-in names and the prelude's.
    base: Scope,
    /// Where the other names came from, oldest first: later ones shadow earlier ones.
    layers: Vec<Layer>,
    prompt: Prompt,
    sweeper: Sweeper,
}

/// What a source added.
struct Defined {
    /// Its names, not yet in scope.
    names: Scope,
    /// Its definitions and bare expressions, in order, with whether each is bare.
    items: Vec<(GlobalId, bool)>,
    warnings: Vec<Diagnostic>,
}

impl Default for Interpreter {
    fn default() -> Interpreter {
        Interpreter::new()
    }
}

impl Interpreter {
    /// An interpreter with the prelude in scope.
    pub fn new() -> Interpreter {
        Interpreter::with_options(Options::default())
    }

    /// An interpreter that behaves as `options` say.
    pub fn with_options(options: Options) -> Interpreter {
        let ((mut env, mut scope), mut runtime) =
            (Environment::with_builtins(), Runtime::default());
        let prelude = Prelude::declare(options.prelude, &mut env, &mut scope, &mut runtime);
        let (base, layers, prompt, sweeper) =
            (scope.clone(), Vec::new(), Prompt::default(), Sweeper::default());
        Interpreter {
            options,
            env,
            runtime,
            prelude,
            sources: Sources::default(),
            scope,
            base,
            layers,
            prompt,
            sweeper,
        }
    }

    /// The options, which may be changed.
    pub(crate) fn options(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Checks a program. Nothing runs, and nothing is added.
    pub fn check(&mut self, source: &Source) -> Report {
        self.without_trace(|this| {
            let Parsed { mut tree, diagnostics, .. } =
                parse_if_it_fits(source, Signatures::NeedDefinitions, &this.scope);
            let check = this.checker(&mut tree);
            let Checked { context, definitions, diagnostics: found, .. } = check.run(&mut ());
            let definition = |binder: BinderId| {
                this.definition(&tree.binders[binder].name, context.get(binder), None)
            };
            Report {
                source: source.clone(),
                definitions: definitions.into_iter().map(definition).collect(),
                diagnostics: merged(diagnostics, found),
            }
        })
    }

    /// Checks a program and, if it has no error, puts its definitions in scope. Nothing runs.
    pub fn load(&mut self, source: &Source) -> Report {
        self.free_unreachable();
        match self.define(parse_if_it_fits(source, Signatures::NeedDefinitions, &self.scope), None)
        {
            Ok(Defined { names, items, warnings }) => {
                self.scope.extend(&names);
                let globals = items
                    .into_iter()
                    .filter(|(_, is_bare)| !is_bare)
                    .map(|(global, _)| &self.env.globals[global]);
                let definitions = globals
                    .map(|global| self.definition(&global.name, global.scheme, None))
                    .collect();
                Report { source: source.clone(), definitions, diagnostics: warnings }
            }
            Err(Error(diagnostics)) => {
                Report { source: source.clone(), definitions: Vec::new(), diagnostics }
            }
        }
    }

    /// The principal type of an expression, which may have assumptions in front: `f :: a -> a |- f 1`.
    pub fn type_of(&mut self, expression: &str) -> Result<String, Error> {
        self.infer(&Source::new(EXPRESSION, expression))
    }

    /// The value of an expression, as it could be typed.
    pub fn eval(&mut self, expression: &str) -> Result<String, Error> {
        self.free_unreachable();
        let (expression, _) = self.expression(expression)?;
        self.value(expression, false)
    }

    /// Does some checking, then forgets every type that it made. If it was stopped, the result says only that.
    fn without_trace<T: Stoppable>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.env.mark();
        self.env.store.watch = Watch::new(&self.options.interrupt);
        let result = work(self);
        self.env.release(mark);
        std::mem::take(&mut self.env.store.watch).into_error().map_or(result, T::stopped)
    }

    /// Does some checking with a given typing rule for `let`.
    fn with_let_rule<T>(&mut self, rule: LetRule, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual = std::mem::replace(&mut self.env.let_rule, rule);
        let result = work(self);
        self.env.let_rule = usual;
        result
    }

    /// A check of a tree in the current scope.
    fn checker<'a>(&'a mut self, tree: &'a mut Tree) -> Check<'a, 'a> {
        Check {
            tree,
            env: &mut self.env,
            outer: &self.scope,
            assumed: None,
            unicode: self.options.unicode,
        }
    }

    fn printer(&self, width: Option<usize>) -> TypePrinter {
        TypePrinter::new(self.options.unicode).within(width.unwrap_or(usize::MAX))
    }

    fn definition(&self, name: &Name, scheme: Scheme, width: Option<usize>) -> Definition {
        Definition { name: name.clone(), type_: self.printer(width).scheme(&self.env, scheme) }
    }

    fn define_expression(
        &mut self,
        expression: &str,
    ) -> Result<(GlobalId, Vec<Diagnostic>), Error> {
        let tree = parse_question(&Source::new(EXPRESSION, expression), &self.scope.fixities)
            .map_err(Error)?;
        running::refuse_assumptions(&tree)?;
        let defined =
            self.define(Parsed { tree, diagnostics: Vec::new(), is_cut_short: false }, None)?;
        Ok((defined.items[0].0, defined.warnings))
    }

    /// Checks a program in a scope, by default the current one, and if it has no error makes it ready to run.
    fn define(
        &mut self,
        Parsed { mut tree, diagnostics, .. }: Parsed,
        outer: Option<&Scope>,
    ) -> Result<Defined, Error> {
        let mark = self.env.mark();
        self.env.store.watch = Watch::new(&self.options.interrupt);
        let mut shown = ShownTypes::for_mentions_in(&tree);
        let outer = outer.unwrap_or(&self.scope);
        let check = Check {
            tree: &mut tree,
            env: &mut self.env,
            outer,
            assumed: None,
            unicode: self.options.unicode,
        };
        let Checked { context, declared: mut names, scope, diagnostics: found, .. } =
            check.run(&mut shown);
        let stop = std::mem::take(&mut self.env.store.watch).into_error();
        let diagnostics = stop.map_or_else(|| merged(diagnostics, found), |error| vec![error]);
        let warnings = refuse_errors(diagnostics).inspect_err(|_| self.env.release(mark))?;

        let bound = tree.top.iter().map(|&binding| &tree.bindings[binding]);
        let bound = bound.flat_map(|binding| {
            binding
                .binders()
                .iter()
                .map(|&binder| (binder, matches!(binding.target, Target::Bare(_))))
        });
        let (mut globals, mut items) = (Vec::new(), Vec::new());
        for (id, is_bare) in tree.assumptions.iter().map(|&binder| (binder, false)).chain(bound) {
            let binder = &tree.binders[id];
            let origin = Origin {
                source: tree.source.clone(),
                span: binder.span,
                signature: binder.signature.map(|it| tree.types[it].span),
            };
            let global = self.env.add_global(binder.name.clone(), context.get(id), origin);
            names.values.extend((!is_bare).then(|| (binder.name.clone(), global)));
            globals.push((id, global));
            items.push((global, is_bare));
        }
        self.prelude.provide(&tree, &self.env, &self.base, &mut self.runtime);
        self.runtime.define(Unit {
            tree: &tree,
            env: &self.env,
            scope: &scope,
            globals: &globals,
            shown: &shown.found,
            is_library: false,
        });
        self.sweeper.count(&tree);
        let (meanings, globals) =
            (Meanings::of(&tree, &self.env, &scope), globals.into_iter().collect());
        self.sources.add(step::Unit {
            tree,
            meanings,
            globals,
            shown: shown.found,
            is_library: false,
        });
        Ok(Defined { names, items, warnings })
    }

    fn evaluate(
        &mut self,
        global: GlobalId,
        room: Option<usize>,
        plain_strings: bool,
    ) -> Result<Shown, Error> {
        let Options { max_memory, max_depth, ref interrupt, .. } = self.options;
        let request = Request { max_memory, max_depth, interrupt, room, plain_strings };
        self.runtime.evaluate(global, &mut self.env, request).map_err(|error| Error(vec![*error]))
    }
}

/// The diagnostics of reading and of checking, in the order of the text. Those of checking are in order already,
/// by where each was noticed, which need not be where it is blamed.
fn merged(mut read: Vec<Diagnostic>, mut checked: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A case may look missing only because its clause could not be read.
    if read.iter().any(Diagnostic::is_error) {
        checked.retain(|it| it.is_error() || it.code == Code::UnlikeHaskell);
    }
    read.sort_by_key(|diagnostic| diagnostic.span.start);
    read.reverse();
    let mut all = Vec::with_capacity(read.len() + checked.len());
    for next in checked {
        all.extend(std::iter::from_fn(|| {
            read.pop_if(|earlier| earlier.span.start <= next.span.start)
        }));
        all.push(next);
    }
    all.extend(read.into_iter().rev());
    all
}

/// The warnings, if there is nothing worse.
fn refuse_errors(diagnostics: Vec<Diagnostic>) -> Result<Vec<Diagnostic>, Error> {
    if diagnostics.iter().any(Diagnostic::is_error) {
        Err(Error(diagnostics))
    } else {
        Ok(diagnostics)
    }
}
