//! What an interpreter holds between requests. The other files of this module each add the methods
//! for one kind of request.

use super::check::Check;
use super::layers::Layer;
use super::modules::cache::Cache;
use super::options::Options;
use super::pending::Pending;
use super::prelude::Prelude;
use super::report::Definition;
use super::stopping::Stoppable;
use super::sweeper::Sweeper;
use crate::eval::Runtime;
use crate::step::Sources;
use crate::syntax::tree::{Name, Tree};
use crate::types::environment::{Environment, LetRule, Scope};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;

/// What diagnostics call an expression that was given on its own.
pub(super) const EXPRESSION: &str = "<expression>";

/// How the name of each entry at the prompt starts, as in `<input 3>`.
pub(super) const INPUT: &str = "<input";

/// The definitions loaded so far, and the means to check and evaluate more.
pub struct Interpreter {
    pub(super) options: Options,
    pub(super) env: Environment,
    pub(super) runtime: Runtime,
    pub(super) prelude: Prelude,
    /// The trees that `step` unfolds.
    pub(super) sources: Sources,
    pub(super) scope: Scope,
    /// The built-in names and the prelude's.
    pub(super) base: Scope,
    /// Where the other names came from, oldest first: later ones shadow earlier ones.
    pub(super) layers: Vec<Layer>,
    /// The modules that have been imported.
    pub(super) modules: Cache,
    pub(super) prompt: Pending,
    pub(super) sweeper: Sweeper,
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
        let (mut env, mut scope) = Environment::with_builtins();
        let mut runtime = Runtime::new(options.max_depth.is_some());
        let prelude = Prelude::declare(options.prelude, &mut env, &mut scope, &mut runtime);
        Interpreter {
            options,
            env,
            runtime,
            prelude,
            sources: Sources::default(),
            base: scope.clone(),
            scope,
            layers: Vec::new(),
            modules: Cache::default(),
            prompt: Pending::default(),
            sweeper: Sweeper::default(),
        }
    }

    /// The options, which may be changed.
    pub(crate) fn options(&mut self) -> &mut Options {
        &mut self.options
    }

    /// Does some checking, then forgets every type that it made. If Ctrl-C or a shortage of memory
    /// stopped it, the result is only the error that says so.
    pub(super) fn then_roll_back<T: Stoppable>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.env.mark();
        self.env.store.start_watch(&self.options.interrupt);
        let result = work(self);
        self.env.release(mark);
        self.env.store.end_watch().map_or(result, T::stopped)
    }

    /// Does some checking with a given typing rule for `let`.
    pub(super) fn with_let_rule<T>(
        &mut self,
        rule: LetRule,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let usual = std::mem::replace(&mut self.env.let_rule, rule);
        let result = work(self);
        self.env.let_rule = usual;
        result
    }

    /// A check of a tree in the current scope.
    pub(super) fn checker<'a>(&'a mut self, tree: &'a mut Tree) -> Check<'a, 'a> {
        Check {
            tree,
            env: &mut self.env,
            outer: &self.scope,
            assumed: None,
            unicode: self.options.unicode,
        }
    }

    /// A printer that cuts each type to `width` characters.
    pub(super) fn printer(&self, width: Option<usize>) -> TypePrinter {
        TypePrinter::new(self.options.unicode).within(width.unwrap_or(usize::MAX))
    }

    /// A name with its scheme written out.
    pub(super) fn definition(
        &self,
        name: &Name,
        scheme: Scheme,
        width: Option<usize>,
    ) -> Definition {
        Definition { name: name.clone(), type_: self.printer(width).scheme(&self.env, scheme) }
    }
}
