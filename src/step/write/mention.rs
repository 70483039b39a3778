//! Writing names. A definition that is not in scope at the prompt, under its own name, is written
//! out at the front of the line.

use super::names::Key;
use super::writer::TermWriter;
use crate::source::Span;
use crate::step::kind::{ConstructorRef, DefinitionId, Primitive, Variable};
use crate::step::reducer::{DefinedAt, NamedTerm, Stop};
use crate::step::term::Term;
use crate::syntax::tree::*;
use crate::types::environment::{CONS, MAKE_UNIT};
use crate::types::print::TypePrinter;

impl TermWriter<'_, '_> {
    /// Adds a binder, which is not in scope yet.
    pub(super) fn binder(&mut self, name: &Name, signature: Option<&str>) -> BinderId {
        let binder = self.tree.binder(Node::new(name.clone(), Span::default()));
        self.tree.binders[binder].signature = signature.map(|text| self.type_(text));
        binder
    }

    /// Adds the binder of a variable, and brings it into scope.
    pub(super) fn bind(&mut self, variable: &Variable) -> BinderId {
        let binder = self.binder(&variable.name, variable.signature.as_deref());
        self.names.bind(Key::Variable(variable.id), &variable.name, binder);
        binder
    }

    pub(super) fn variable(&mut self, Variable { id, name, .. }: &Variable) -> Expr {
        Expr::Var(name.clone(), self.names.mention(Some(Key::Variable(*id)), name))
    }

    /// A name that the line does not bind.
    pub(super) fn outer(&mut self, name: &Name) -> Expr {
        self.names.mention_outer(name);
        Expr::Var(name.clone(), None)
    }

    /// Records that the line cannot be written, because this name has been redefined.
    fn refuse(&mut self, name: &Name) {
        self.stop.get_or_insert_with(|| Stop::Hidden(name.clone()));
    }

    /// Whether a mention of a definition is written as just its name. The exception is a redefined
    /// top-level value that has not been computed, which is written `x ()`.
    pub(super) fn is_one_name(&self, id: DefinitionId, arity: usize) -> bool {
        let definition = &self.reducer.definitions[id];
        arity > 0
            || matches!(definition.origin, DefinedAt::Local { .. })
            || definition.is_value()
            || self.is_at_prompt(id)
    }

    /// Whether the definition's name still means it at the prompt.
    fn is_at_prompt(&self, id: DefinitionId) -> bool {
        let NamedTerm { name, origin, .. } = &self.reducer.definitions[id];
        self.reducer
            .outer
            .scope
            .values
            .get(name)
            .is_some_and(|&global| *origin == DefinedAt::Global(global))
    }

    /// A mention of a definition.
    pub(super) fn defined(&mut self, id: DefinitionId, arity: usize) -> Expr {
        let NamedTerm { name, origin, value, .. } = &self.reducer.definitions[id];
        let name = name.clone();
        let key = Key::Definition(id);
        match (*origin, value.clone()) {
            _ if self.is_at_prompt(id) => self.outer(&name),
            (DefinedAt::Cycle, _) if self.names.has(key, &name) => {
                Expr::Var(name.clone(), self.names.mention(Some(key), &name))
            }
            (DefinedAt::Cycle, Some(value)) => self.expr_kind(&value),
            (DefinedAt::Cycle, None) => {
                self.refuse(&name);
                self.outer(&name)
            }
            _ => {
                self.names.mention(None, &name);
                if !self.binders.contains_key(&id) {
                    let binder = self.binder(&name, None);
                    self.binders.insert(id, binder);
                    self.needed.push(id);
                    // How it is mentioned depends on its term. If unfolding fails, `definition`
                    // meets the failure again and records it.
                    _ = self.reducer.unfold(id);
                }
                let mention = Expr::Var(name, Some(self.binders[&id]));
                match self.is_one_name(id, arity) {
                    true => mention,
                    false => {
                        Expr::Apply(self.add(mention), vec![self.add(Expr::Tuple(Vec::new()))])
                    }
                }
            }
        }
    }

    /// `let f x = … in body`, for the definitions that have been mentioned and those that they
    /// mention in turn.
    pub(super) fn with_definitions(&mut self, body: ExprId) -> ExprId {
        let mut block = Vec::new();
        let mut is_recursive = false;
        // Writing one definition may add more to `needed`.
        while let Some(&id) = self.needed.get(block.len()).filter(|_| self.stop.is_none()) {
            is_recursive |=
                self.reducer.definitions[id].origin != DefinedAt::Local { is_recursive: false };
            block.push((id, self.definition(id)));
        }
        // In the order that they were made, each follows those that it mentions, unless it is
        // recursive.
        block.sort_by_key(|(id, _)| id.index());
        for (id, _) in &block {
            let NamedTerm { name, origin, .. } = &self.reducer.definitions[*id];
            self.names.put_in_front(name, self.binders[id], matches!(origin, DefinedAt::Global(_)));
        }
        match Vec::from_iter(block.into_iter().map(|(_, binding)| binding)) {
            block if block.is_empty() => body,
            block if is_recursive || self.has_cycle => self.add(Expr::LetRec(block, body)),
            block => self.add(Expr::Let(block, body)),
        }
    }

    fn definition(&mut self, id: DefinitionId) -> BindingId {
        let term = self.reducer.unfold(id).unwrap_or_else(|stop| {
            self.stop = Some(stop);
            Term::nil()
        });
        let binder = self.binders[&id];
        let signature = self.reducer.definitions[id].signature.clone();
        let term = self.reducer.definitions[id].value.clone().unwrap_or(term);
        if self.is_one_name(id, term.parameters()) {
            self.tree.binders[binder].signature = signature.map(|text| self.type_(&text));
            return self.equations(binder, &term);
        }
        // A top-level value is computed only if it is needed, but a `let` always computes its
        // values. So this one becomes a function of `()`.
        let binding = self.equations(binder, &term);
        let unit = self.tree.patterns.add(Node::new(Pattern::Tuple(Vec::new()), Span::default()));
        self.tree.bindings[binding].clauses[0].patterns.push(unit);
        binding
    }

    pub(super) fn primitive(&mut self, primitive: Primitive) -> Expr {
        let name = Name::new_static(primitive.name());
        let outer = &self.reducer.outer;
        if outer.scope.values.get(&name) != outer.prelude.values.get(&name) {
            self.refuse(&name);
        }
        let mention = self.outer(&name);
        match primitive {
            Primitive::Show(Some(type_)) if self.reducer.annotated_shows.contains(&type_) => {
                let env = &mut *self.reducer.outer.env;
                let whole = env.store.function(type_, crate::types::store::STRING_TYPE);
                let text =
                    TypePrinter::new(false).within(crate::limits::STEP_BYTES).type_(env, whole);
                Expr::Annotated(self.add(mention), self.type_(&text))
            }
            _ => mention,
        }
    }

    /// A name that means this constructor at the prompt.
    pub(super) fn constructor(&mut self, ConstructorRef { id, name, .. }: &ConstructorRef) -> Name {
        let known = &self.reducer.outer.scope.constructors;
        if *id == CONS || *id == MAKE_UNIT || known.get(name) == Some(id) {
            return if *id == CONS { ":".into() } else { name.clone() };
        }
        let other = known.iter().filter(|(_, own)| *own == id).map(|(name, _)| name).max().cloned();
        other.unwrap_or_else(|| {
            self.refuse(name);
            name.clone()
        })
    }
}
