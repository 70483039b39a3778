//! What a run has besides its term: the definitions that the term mentions by name, and the work done so far.

use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::{FxHashMap, FxHashSet};

use super::form::{DefinitionId, Form, Group, Named, Primitive, Spelling, Variable};
use super::sources::{Sources, Unit};
use super::term::{Bindings, Term};
use super::translate::{Purpose, Translator, arity};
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
    /// None applies to this, inside the call of a prelude function that is the redex.
    StuckInside(Term),
    /// A run-time error, with its message.
    Error(String),
    /// A limit, in words.
    Limit(String),
    /// The next line needs something whose name now means something else.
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
    pub question: &'a Unit,
    /// Stops the run when set.
    pub interrupt: &'a AtomicBool,
    /// The most bytes to use.
    pub max_memory: usize,
    /// The most levels to recurse, for a host whose call stack cannot grow.
    pub max_depth: Option<usize>,
}

/// Where a definition comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The top level.
    Global(GlobalId),
    /// A block that has been entered, and whether it is recursive there.
    Local(bool),
    /// `recfun x = e`
    Cycle,
}

/// A function or a value that terms mention by name.
pub struct Definition {
    /// Its name.
    pub name: Name,
    /// Its signature, if that is to be written.
    pub signature: Option<Rc<str>>,
    /// Where it comes from.
    pub origin: Origin,
    /// Whether it is part of the prelude.
    pub is_library: bool,
    /// What it stands for. That of a global is translated when it is first needed.
    term: Option<Term>,
    /// Its value, once that has been computed.
    pub value: Option<Term>,
    /// Whether its value has been asked for.
    is_started: bool,
}

impl Definition {
    fn new(variable: &Variable, origin: Origin, is_library: bool) -> Definition {
        let (name, signature) = (variable.name.clone(), variable.signature.clone());
        Definition {
            name,
            signature,
            origin,
            is_library,
            term: None,
            value: None,
            is_started: false,
        }
    }

    /// Whether it is known that there is nothing left of it to compute.
    pub fn is_value(&self) -> bool {
        self.value.as_ref().or(self.term.as_ref()).is_some_and(|term| term.is_value)
    }
}

/// The definitions of a run.
pub struct Program<'a> {
    /// What is outside it.
    pub outer: Surroundings<'a>,
    /// Those that have been mentioned.
    pub definitions: Arena<Definition, Named>,
    globals: FxHashMap<GlobalId, Term>,
    /// What its terms are for.
    pub purpose: Purpose,
    /// About how many nodes have been made or visited.
    pub work: usize,
    /// The types at which `show` has met an empty list that does not say for itself how it is written.
    pub telling_types: FxHashSet<Type>,
}

impl<'a> Program<'a> {
    /// A program in which nothing has been mentioned.
    pub fn new(outer: Surroundings<'a>, purpose: Purpose) -> Program<'a> {
        let (definitions, globals, telling_types) = Default::default();
        Program { outer, definitions, globals, purpose, work: 0, telling_types }
    }

    /// The term of the question. Whatever an earlier run did is forgotten, apart from the telling types.
    pub fn start(&mut self) -> OrStop<Term> {
        (self.definitions, self.globals, self.work) = Default::default();
        let term = Translator::new(self.outer.question, self).question();
        self.spend(0).map(|()| term)
    }

    /// The most work that a run may do.
    pub fn most_work(&self) -> usize {
        const BYTES_PER_NODE: usize = 128;
        limits::REDUCTION_WORK.min(self.outer.max_memory / BYTES_PER_NODE)
    }

    /// The most levels of a term that is written. Each takes several calls, here and in the printer.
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
        term.substitute(bindings, &mut self.work)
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
                        Definition::new(&variable, Origin::Global(global), unit.is_library);
                    Form::Defined(self.definitions.add(definition), arity(&unit.tree, binding))
                }
                None => Primitive::named(&binder.name)
                    .map_or(Form::Unbound(binder.name.clone()), Form::Primitive),
            })
        });
        mention.clone()
    }

    /// A mention of one of the prelude's functions, whatever the user has done with its name.
    pub fn library(&mut self, name: &str) -> Option<Term> {
        self.outer.prelude.values.get(name).map(|&global| self.global(global))
    }

    /// What a definition stands for.
    pub fn unfold(&mut self, id: DefinitionId) -> OrStop<Term> {
        if let Definition { term: None, origin: Origin::Global(global), .. } = self.definitions[id]
        {
            let (unit, binder) = self.outer.sources.home(global);
            let (term, signature) = Translator::new(unit, self).global(binder);
            (self.definitions[id].term, self.definitions[id].signature) = (Some(term), signature);
            self.spend(0)?;
        }
        self.definitions[id].term.clone().ok_or(Stop::Stuck)
    }

    /// The term whose value a definition is to have. A value that needs itself is an error.
    pub fn start_value(&mut self, id: DefinitionId) -> OrStop<Term> {
        let definition = &mut self.definitions[id];
        if std::mem::replace(&mut definition.is_started, true) {
            return Err(Stop::Error(format!(
                "the value of `{}` depends on itself",
                definition.name
            )));
        }
        self.unfold(id)
    }

    /// Keeps the value of a definition, and returns it. If calls are being followed, a function keeps the name.
    pub fn keep(&mut self, id: DefinitionId, mut value: Term) -> Term {
        let Definition { name, is_library, .. } = &self.definitions[id];
        if self.purpose == Purpose::Calls
            && value.arity > 0
            && !matches!(value.form, Form::Defined(..))
        {
            // `f = g` becomes `f x y = g x y`.
            let parameters = (0..value.arity).map(|index| Variable::made_up(index, "x"));
            let body = value.clone().apply(parameters.clone().map(|it| Term::leaf(Form::Var(it))));
            let clause =
                Vec::from_iter(parameters.map(|it| Term::leaf(Form::Bind(it))).chain([body]));
            let term = Some(Term::new(
                Form::Lambda(Spelling::Equations),
                [Term::new(Form::Clause, clause)],
            ));
            let named =
                Definition::new(&Variable::made_up(0, name), Origin::Local(false), *is_library);
            value = Term::leaf(Form::Defined(
                self.definitions.add(Definition { term, ..named }),
                value.arity,
            ));
        }
        self.definitions[id].value.insert(value).clone()
    }

    /// Adds the definitions of a block, with `known` substituted in them. Returns its body, after `let _ = x in`
    /// for each that is no function, since those are evaluated first.
    pub fn define(&mut self, group: &Group, block: &Term, mut known: Bindings) -> Term {
        let mut added = Vec::new();
        for (variable, term) in group.variables.iter().zip(&block.parts) {
            let definition =
                Definition::new(variable, Origin::Local(group.is_recursive), group.is_library);
            let id = self.definitions.add(definition);
            added.push((id, (variable.clone(), Term::leaf(Form::Defined(id, term.parameters())))));
        }
        let (ids, names): (Vec<_>, Bindings) = added.into_iter().unzip();
        known.splice(..0, names.iter().cloned());
        for (id, term) in ids.into_iter().zip(&block.parts) {
            self.definitions[id].term = Some(self.substitute(term, &known));
        }
        let body = self.substitute(block.body(), &names);
        names.into_iter().filter(|(_, name)| name.arity == 0).rfold(body, |body, (_, name)| {
            Term::new(Form::Let { continues: false }, [name, Term::leaf(Form::Wildcard), body])
        })
    }

    /// Starts `recfun x = body`. Its value will be that of `x`.
    pub fn start_cycle(&mut self, variable: &Variable, body: &Term) -> Term {
        let definition =
            Definition { is_started: true, ..Definition::new(variable, Origin::Cycle, false) };
        let id = self.definitions.add(definition);
        let body = self.substitute(body, &[(variable.clone(), Term::leaf(Form::Defined(id, 0)))]);
        Term::new(Form::Cycle(id), [body])
    }

    /// Notes a value that has just been finished, in case it is cyclic.
    pub fn finish(&mut self, value: &Term) {
        if let Form::Cycle(id) = value.form {
            self.definitions[id].value = Some(value.clone());
        }
    }

    /// A value with its outermost constructor or function in view, even if it is cyclic.
    pub fn unroll(&self, value: &Term) -> Term {
        let mut value = value;
        loop {
            value = match value.form {
                Form::Cycle(_) | Form::Knot => &value.parts[0],
                Form::Defined(id, 0) if let Some(whole) = &self.definitions[id].value => whole,
                _ => return value.clone(),
            }
        }
    }

    /// The function that a redex calls, and all its arguments.
    pub fn callee(&self, redex: &Term) -> (Term, Vec<Term>) {
        if let Form::Range(_, function) = redex.form {
            return (Term::leaf(Form::Defined(function, redex.parts.len())), redex.parts.clone());
        }
        let (mut function, mut arguments) = redex.spine();
        while let Form::Cycle(_) = function.form {
            let (inner, earlier) = self.unroll(&function).spine();
            (function, arguments) = (inner, [earlier, arguments].concat());
        }
        (function, arguments)
    }

    /// Whether a redex is a call that is one step unless `--into` is given. `f $ x` is only a way to write `f x`.
    pub fn is_prelude_call(&self, redex: &Term) -> bool {
        matches!(redex.form, Form::Apply { .. } | Form::Range(..))
            && matches!(self.callee(redex).0.form, Form::Defined(id, _)
                if self.definitions[id].is_library && self.definitions[id].name != "$")
    }
}
