//! What a run keeps besides its term: the definitions that the term mentions by name, and a count
//! of the work done so far.

use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::equations::arity;
use super::kind::{
    DefinitionId, DefinitionMarker, LocalGroup, Primitive, Spelling, TermKind, Variable,
};
use super::sources::{SourceUnit, Sources};
use super::term::{Bindings, Substitution, Term};
use crate::arena::Arena;
use crate::limits::{self, with_commas};
use crate::syntax::tree::Name;
use crate::types::environment::{Environment, GlobalId, Scope};
use crate::types::store::Type;

/// Why a run goes no further, although it has no value.
#[derive(Clone)]
pub enum Stop {
    /// No rule applies to the redex.
    Stuck,
    /// The redex calls a prelude function, and no rule applies to this term inside the call.
    StuckInside(Term),
    /// A run-time error, with its message.
    Error(String),
    /// A limit was reached. The message says which.
    Limit(String),
    /// The next line needs a constructor or a primitive whose name the user has redefined.
    Hidden(Name),
    /// Ctrl-C.
    Interrupted,
}

/// A result, unless the run stops.
pub type OrStop<T> = Result<T, Stop>;

/// What a run takes from the interpreter.
pub struct Surroundings<'a> {
    /// The types.
    pub env: &'a mut Environment,
    /// What each name means now.
    pub scope: &'a Scope,
    /// What the prelude's names mean.
    pub prelude: &'a Scope,
    /// The definitions.
    pub sources: &'a Sources,
    /// The question.
    pub question: &'a SourceUnit,
    /// Stops the run when set.
    pub interrupt: &'a AtomicBool,
    /// The most bytes to use.
    pub max_memory: usize,
    /// The most levels to recurse, for a host whose call stack cannot grow.
    pub max_depth: Option<usize>,
}

/// What the terms of a run are for. That decides which local functions keep their names, and which
/// are substituted like any other value.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Reduction: a function that is written with equations keeps its name.
    Steps,
    /// `--calls`: every function that a `let` names keeps its name.
    Calls,
    /// The machines: as in the course, a local function is a `Recfun` or a `Lam`.
    Machine,
}

/// Where a definition comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum DefinedAt {
    /// The top level.
    Global(GlobalId),
    /// A block that the run has entered.
    Local {
        /// Whether the definitions of its group mention one another.
        is_recursive: bool,
    },
    /// `recfun x = e`
    Cycle,
}

/// A function or a value that terms mention by name.
pub struct NamedTerm {
    /// Its name.
    pub name: Name,
    /// Its signature, if that is to be written.
    pub signature: Option<Rc<str>>,
    /// Where it comes from.
    pub origin: DefinedAt,
    /// Whether it is part of the prelude.
    pub is_library: bool,
    /// What it stands for. That of a global is translated when it is first needed.
    pub term: Option<Term>,
    /// Its value, once that has been computed.
    pub value: Option<Term>,
    /// Whether computing its value has started.
    pub is_started: bool,
}

impl NamedTerm {
    fn new(variable: &Variable, origin: DefinedAt, is_library: bool) -> NamedTerm {
        NamedTerm {
            name: variable.name.clone(),
            signature: variable.signature.clone(),
            origin,
            is_library,
            term: None,
            value: None,
            is_started: false,
        }
    }

    /// Whether nothing is left of it to compute. A global that is not yet translated may not be a
    /// value.
    pub fn is_value(&self) -> bool {
        self.value.as_ref().or(self.term.as_ref()).is_some_and(|term| term.is_value)
    }
}

/// The state that the rules work with. Its methods are spread over this directory: `rules.rs` has
/// the rules themselves.
pub struct Reducer<'a> {
    /// What the run takes from the interpreter.
    pub outer: Surroundings<'a>,
    /// The definitions that have been mentioned.
    pub definitions: Arena<NamedTerm, DefinitionMarker>,
    /// The term that mentions each global, once it has been needed.
    globals: FxHashMap<GlobalId, Term>,
    /// What the terms are for.
    pub purpose: Purpose,
    /// About how many nodes have been made or visited.
    pub work: usize,
    /// The argument types at which `show` must be written with its type. There it has printed an
    /// empty list that only the type marks as `""` or as `[]`.
    pub annotated_shows: FxHashSet<Type>,
}

impl<'a> Reducer<'a> {
    /// The state before anything has been mentioned.
    pub fn new(outer: Surroundings<'a>, purpose: Purpose) -> Reducer<'a> {
        Reducer {
            outer,
            definitions: Arena::default(),
            globals: FxHashMap::default(),
            purpose,
            work: 0,
            annotated_shows: FxHashSet::default(),
        }
    }

    /// Forgets an earlier run of the question. `annotated_shows` is kept, since the second run
    /// needs it from its first line.
    pub fn reset(&mut self) {
        self.definitions = Arena::default();
        self.globals.clear();
        self.work = 0;
    }

    /// The most work that a run may do.
    pub fn most_work(&self) -> usize {
        const BYTES_PER_NODE: usize = 128;
        limits::REDUCTION_WORK.min(self.outer.max_memory / BYTES_PER_NODE)
    }

    /// The deepest term that can be written. Each level takes several calls, here and in the
    /// printer.
    pub fn most_levels(&self) -> usize {
        self.outer.max_depth.map_or(limits::NESTING / 2, |levels| levels / 10)
    }

    /// Counts some work, and says whether the run may go on.
    pub fn spend(&mut self, work: usize) -> OrStop<()> {
        self.work = self.work.saturating_add(work);
        if self.outer.interrupt.load(Ordering::Relaxed) {
            Err(Stop::Interrupted)
        } else if self.work > self.most_work() {
            let most = with_commas(self.most_work());
            Err(Stop::Limit(format!(
                "this run does too much work to follow: the limit is {most} parts of terms made"
            )))
        } else {
            Ok(())
        }
    }

    /// `term[x := v]`
    pub fn substitute(&mut self, term: &Term, bindings: &[(Variable, Term)]) -> Term {
        term.substitute(&Substitution::of(bindings), &mut self.work)
    }

    /// A mention of a global.
    pub fn global(&mut self, global: GlobalId) -> Term {
        let (unit, id) = self.outer.sources.home(global);
        let binder = &unit.tree.binders[id];
        let mention = self.globals.entry(global).or_insert_with(|| {
            Term::leaf(match binder.binding {
                Some(binding) => {
                    let variable = Variable::made_up(0, &binder.name);
                    let definition =
                        NamedTerm::new(&variable, DefinedAt::Global(global), unit.is_library);
                    TermKind::Defined(self.definitions.add(definition), arity(&unit.tree, binding))
                }
                None => Primitive::named(&binder.name)
                    .map_or(TermKind::Unbound(binder.name.clone()), TermKind::Primitive),
            })
        });
        mention.clone()
    }

    /// A mention of one of the prelude's functions, whatever the user has done with its name.
    pub fn library(&mut self, name: &str) -> Option<Term> {
        self.outer.prelude.values.get(name).map(|&global| self.global(global))
    }

    /// Stores the value of a definition, and returns it.
    pub fn keep(&mut self, id: DefinitionId, mut value: Term) -> Term {
        let is_anonymous_function = value.arity > 0 && !matches!(value.kind, TermKind::Defined(..));
        if self.purpose == Purpose::Calls && is_anonymous_function {
            value = self.with_name(id, value);
        }
        self.definitions[id].value.insert(value).clone()
    }

    /// Turns the function value of `f = g` into a definition `f x y = g x y`, so that `--calls` can
    /// show its calls under the name `f`.
    fn with_name(&mut self, id: DefinitionId, function: Term) -> Term {
        let arity = function.arity;
        let parameters = (0..arity).map(|index| Variable::made_up(index, "x"));
        let body = function.apply(parameters.clone().map(|it| Term::leaf(TermKind::Var(it))));
        let parts =
            Vec::from_iter(parameters.map(|it| Term::leaf(TermKind::Bind(it))).chain([body]));
        let term =
            Term::new(TermKind::Lambda(Spelling::Equations), [Term::new(TermKind::Clause, parts)]);

        let NamedTerm { name, is_library, .. } = &self.definitions[id];
        let origin = DefinedAt::Local { is_recursive: false };
        let named = NamedTerm::new(&Variable::made_up(0, name), origin, *is_library);
        let named = self.definitions.add(NamedTerm { term: Some(term), ..named });
        Term::leaf(TermKind::Defined(named, arity))
    }

    /// Adds the definitions of a `Define` term, with `values` substituted in them. Returns a
    /// mention for each of its variables, and adds those to `values` too.
    fn add_definitions(
        &mut self,
        group: &LocalGroup,
        block: &Term,
        values: &mut Substitution,
    ) -> Bindings {
        let origin = DefinedAt::Local { is_recursive: group.is_recursive };
        let mut ids = Vec::new();
        let mut mentions = Vec::new();
        for (variable, term) in group.variables.iter().zip(&block.parts) {
            let id = self.definitions.add(NamedTerm::new(variable, origin, group.is_library));
            let mention = Term::leaf(TermKind::Defined(id, term.parameters()));
            values.insert(variable, mention.clone());
            ids.push(id);
            mentions.push((variable.clone(), mention));
        }
        for (id, term) in ids.into_iter().zip(&block.parts) {
            self.definitions[id].term = Some(term.substitute(values, &mut self.work));
        }
        mentions
    }

    /// Enters a `Define` term, with `known` substituted in its definitions, and returns its body.
    /// Each definition `x` that is not a function must be evaluated first, so the body is put
    /// inside `let _ = x in …`.
    pub fn define(&mut self, group: &LocalGroup, block: &Term, known: Bindings) -> Term {
        let mentions = self.add_definitions(group, block, &mut Substitution::of(&known));
        let mut body = self.substitute(block.body(), &mentions);
        for (_, mention) in mentions.into_iter().rev() {
            if mention.arity == 0 {
                let parts = [mention, Term::leaf(TermKind::Wildcard), body];
                body = Term::new(TermKind::Let { continues: false }, parts);
            }
        }
        body
    }

    /// Enters every group of needed functions at the front of a term, and returns what follows
    /// them. One substitution serves them all, so a long `where` takes linear time.
    pub fn define_functions(&mut self, mut term: &Term) -> Term {
        let mut values = Substitution::default();
        while let TermKind::Define(group) = &term.kind
            && group.is_needed
        {
            self.add_definitions(group, term, &mut values);
            term = term.body();
        }
        term.substitute(&values, &mut self.work)
    }

    /// Starts to evaluate `recfun x = body`, by making `x` a definition whose value will be that of
    /// the whole.
    pub fn start_cycle(&mut self, variable: &Variable, body: &Term) -> Term {
        let definition =
            NamedTerm { is_started: true, ..NamedTerm::new(variable, DefinedAt::Cycle, false) };
        let id = self.definitions.add(definition);
        let body =
            self.substitute(body, &[(variable.clone(), Term::leaf(TermKind::Defined(id, 0)))]);
        Term::new(TermKind::Cycle(id), [body])
    }

    /// If a value that has just been finished is a `recfun x = …`, stores it as the value of `x`.
    pub fn finish(&mut self, value: &Term) {
        if let TermKind::Cycle(id) = value.kind {
            self.definitions[id].value = Some(value.clone());
        }
    }

    /// The value with any `recfun x = …` round it opened up, so that its outermost constructor or
    /// function can be seen.
    pub fn unroll(&self, value: &Term) -> Term {
        let mut value = value;
        loop {
            value = match value.kind {
                TermKind::Cycle(_) | TermKind::Knot => &value.parts[0],
                TermKind::Defined(id, 0) if let Some(whole) = &self.definitions[id].value => whole,
                _ => return value.clone(),
            }
        }
    }

    /// The function that a redex calls, and all its arguments.
    pub fn callee(&self, redex: &Term) -> (Term, Vec<Term>) {
        if let TermKind::Range(_, function) = redex.kind {
            return (
                Term::leaf(TermKind::Defined(function, redex.parts.len())),
                redex.parts.clone(),
            );
        }
        let (mut function, mut arguments) = redex.spine();
        while let TermKind::Cycle(_) = function.kind {
            let (inner, earlier) = self.unroll(&function).spine();
            function = inner;
            arguments = [earlier, arguments].concat();
        }
        (function, arguments)
    }

    /// Whether a redex is a call that is one step unless `--into` is given. `f $ x` is only a way
    /// to write `f x`.
    pub fn is_prelude_call(&self, redex: &Term) -> bool {
        matches!(redex.kind, TermKind::Apply { .. } | TermKind::Range(..))
            && matches!(self.callee(redex).0.kind, TermKind::Defined(id, _)
                if self.definitions[id].is_library && self.definitions[id].name != "$")
    }
}
