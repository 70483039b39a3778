//! The shape of a derivation: a step for each part of a core term, in the order that the checker takes them.

use rustc_hash::FxHashMap;

use crate::explain::contexts::{Contexts, Moment};
use crate::explain::inference::{is_plain_pattern, rule_name};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::Event;
use crate::types::scheme::Scheme;
use crate::types::store::Type;

/// The use of one rule.
pub struct Step {
    /// What it is about.
    pub part: Part,
    /// The rule's name.
    pub rule: &'static str,
    /// The context. That of a pattern has the pattern's own variables.
    pub context: Moment,
    /// The steps for its parts.
    pub premises: Vec<usize>,
    /// Its type, once it has ended.
    pub type_: Option<Type>,
    /// The scheme that its type is an instance of, if it is a name or has a signature.
    pub instantiated: Option<Scheme>,
    /// The scheme that its type is generalised to, if it is the value of a name.
    pub generalised: Option<Scheme>,
}

/// The steps so far.
pub struct Steps<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    /// All of them, each before its premises.
    pub all: Vec<Step>,
    /// Those that are premises of none, each with the top-level binding that it is the value of.
    pub roots: Vec<(usize, BindingId)>,
    contexts: Contexts<'a>,
    open: Vec<usize>,
    /// How many patterns are being inferred. Only the outermost has a step.
    patterns: usize,
    /// The top-level binding that is being inferred.
    top: BindingId,
    step_of: FxHashMap<ExprId, usize>,
}

impl<'a> Steps<'a> {
    /// No steps yet, of a core term.
    pub fn new(tree: &'a Tree, scope: &'a Scope) -> Steps<'a> {
        let (contexts, step_of) = (Contexts::new(tree), FxHashMap::default());
        Steps {
            tree,
            scope,
            all: Vec::new(),
            roots: Vec::new(),
            contexts,
            open: Vec::new(),
            patterns: 0,
            top: tree.top[0],
            step_of,
        }
    }

    /// The innermost step that has not ended.
    pub fn current(&self) -> Option<usize> {
        self.open.last().copied()
    }

    /// The context of a step in the derivation for `top`. It leaves out the top-level names that `top` does not use.
    pub fn context(&self, step: usize, top: BindingId) -> Vec<(BinderId, Scheme)> {
        let is_relevant = |binding| {
            !self.tree.top.contains(&binding) || self.tree.bindings[top].uses.contains(&binding)
        };
        let mut entries = self.contexts.at(self.all[step].context);
        entries.retain(|(binder, _)| self.tree.binders[*binder].binding.is_none_or(is_relevant));
        entries
    }

    /// The top-level binding that is being inferred.
    pub fn top(&self) -> BindingId {
        self.top
    }

    /// Follows an event. Returns the step that it starts, if any.
    pub fn see(&mut self, env: &Environment, event: Event) -> Option<usize> {
        self.contexts.see(event);
        match event {
            Event::Enter(part) => return self.enter(env, part),
            Event::Define(binding) if self.open.is_empty() => self.top = binding,
            Event::Instantiate(scheme, _)
                if matches!(self.all[self.current()?].rule, "Var" | "Con" | "Sig" | "Recfun")
                    && self.patterns == 0 =>
            {
                self.all[*self.open.last()?].instantiated = Some(scheme)
            }
            Event::Generalise(binder, scheme) => {
                let binding = Some(&self.tree.bindings[self.tree.binders[binder].binding?])
                    .filter(|it| matches!(it.target, Target::Name(_)))?;
                self.all[*self.step_of.get(&binding.clauses[0].body)?].generalised = Some(scheme);
            }
            _ => {}
        }
        None
    }

    /// Whether a part has a step. The pattern of a top-level binding is part of no derivation.
    fn has_step(&self, part: Part) -> bool {
        part.as_expr().is_some()
            || (self.patterns == 1 && !is_plain_pattern(self.tree, part) && !self.open.is_empty())
    }

    fn enter(&mut self, env: &Environment, part: Part) -> Option<usize> {
        self.patterns += usize::from(part.as_expr().is_none());
        let index = Some(self.all.len()).filter(|_| self.has_step(part))?;
        match self.current() {
            Some(parent) => self.all[parent].premises.push(index),
            None => self.roots.push((index, self.top)),
        }
        let (rule, context) = (rule_name(self.tree, env, self.scope, part), self.contexts.now);
        self.all.push(Step {
            part,
            rule,
            context,
            premises: Vec::new(),
            type_: None,
            instantiated: None,
            generalised: None,
        });
        self.step_of.extend(part.as_expr().map(|expr| (expr, index)));
        self.open.push(index);
        Some(index)
    }

    /// Follows the end of a rule. Returns the step that it ends, if any.
    pub fn conclude(&mut self, part: Part, type_: Type) -> Option<usize> {
        let ended = self.open.pop_if(|&mut step| self.all[step].part == part);
        if let Some(step) = ended.map(|index| &mut self.all[index]) {
            step.type_ = Some(type_);
            step.context = if part.as_expr().is_some() { step.context } else { self.contexts.now };
        }
        self.patterns -= usize::from(part.as_expr().is_none());
        self.contexts.conclude(part);
        ended
    }
}
