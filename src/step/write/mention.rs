//! Writing names. One that the prompt does not have, or has for something else, is defined at the front of the line.

use super::Writer;
use super::names::Key;
use crate::source::Span;
use crate::step::form::{Constructor, DefinitionId, Primitive, Variable};
use crate::step::program::{Definition, Origin, Stop};
use crate::step::term::Term;
use crate::syntax::tree::*;
use crate::types::environment::{CONS, MAKE_UNIT};
use crate::types::print::TypePrinter;

impl Writer<'_, '_> {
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

    pub(super) fn outer(&mut self, name: &Name) -> Expr {
        self.names.mention_outer(name);
        Expr::Var(name.clone(), None)
    }

    fn refuse(&mut self, name: &Name) {
        self.stop.get_or_insert_with(|| Stop::Hidden(name.clone()));
    }

    /// Whether a mention of a definition is written as one name, so that it can be an operator.
    pub(super) fn is_one_name(&self, id: DefinitionId, arity: usize) -> bool {
        let definition = &self.program.definitions[id];
        arity > 0
            || matches!(definition.origin, Origin::Local(_))
            || definition.is_value()
            || self.is_at_prompt(id)
    }

    fn is_at_prompt(&self, id: DefinitionId) -> bool {
        let Definition { name, origin, .. } = &self.program.definitions[id];
        self.program
            .outer
            .scope
            .values
            .get(name)
            .is_some_and(|&global| *origin == Origin::Global(global))
    }

    pub(super) fn defined(&mut self, id: DefinitionId, arity: usize) -> Expr {
        let Definition { name, origin, value, .. } = &self.program.definitions[id];
        let (name, key) = (name.clone(), Key::Definition(id));
        match (*origin, value.clone()) {
            _ if self.is_at_prompt(id) => self.outer(&name),
            (Origin::Cycle, _) if self.names.has(key, &name) => {
                Expr::Var(name.clone(), self.names.mention(Some(key), &name))
            }
            (Origin::Cycle, Some(value)) => self.kind(&value),
            (Origin::Cycle, None) => {
                self.refuse(&name);
                self.outer(&name)
            }
            _ => {
                self.names.mention(None, &name);
                if !self.binders.contains_key(&id) {
                    let binder = self.binder(&name, None);
                    self.binders.insert(id, binder);
                    self.needed.push(id);
                    // How it is mentioned depends on what it is. A failure is met again when it is written.
                    _ = self.program.unfold(id);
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

    /// `let f x = … in body`, for the definitions that have been mentioned and those that they mention in turn.
    pub(super) fn with_definitions(&mut self, body: ExprId) -> ExprId {
        let (mut block, mut is_recursive) = (Vec::new(), false);
        while let Some(&id) = self.needed.get(block.len()).filter(|_| self.stop.is_none()) {
            is_recursive |= self.program.definitions[id].origin != Origin::Local(false);
            block.push((id, self.definition(id)));
        }
        // Each is then after those that it mentions, unless it is recursive.
        block.sort_by_key(|(id, _)| id.index());
        for (id, _) in &block {
            let Definition { name, origin, .. } = &self.program.definitions[*id];
            self.names.put_in_front(name, self.binders[id], matches!(origin, Origin::Global(_)));
        }
        match Vec::from_iter(block.into_iter().map(|(_, binding)| binding)) {
            block if block.is_empty() => body,
            block if is_recursive || self.has_cycle => self.add(Expr::LetRec(block, body)),
            block => self.add(Expr::Let(block, body)),
        }
    }

    fn definition(&mut self, id: DefinitionId) -> BindingId {
        let term = self.program.unfold(id).unwrap_or_else(|stop| {
            self.stop = Some(stop);
            Term::nil()
        });
        let (binder, Definition { signature, value, .. }) =
            (self.binders[&id], &self.program.definitions[id]);
        let (signature, term) = (signature.clone(), value.clone().unwrap_or(term));
        if self.is_one_name(id, term.parameters()) {
            self.tree.binders[binder].signature = signature.map(|text| self.type_(&text));
            return self.equations(binder, &term);
        }
        // A top-level value is computed only if it is needed, so here it must be a function.
        let binding = self.equations(binder, &term);
        let unit = self.tree.patterns.add(Node::new(Pattern::Tuple(Vec::new()), Span::default()));
        self.tree.bindings[binding].clauses[0].patterns.push(unit);
        binding
    }

    pub(super) fn primitive(&mut self, primitive: Primitive) -> Expr {
        let (name, outer) = (Name::new_static(primitive.name()), &self.program.outer);
        if outer.scope.values.get(&name) != outer.prelude.values.get(&name) {
            self.refuse(&name);
        }
        let mention = self.outer(&name);
        match primitive {
            Primitive::Show(Some(type_)) if self.program.telling_types.contains(&type_) => {
                let env = &mut *self.program.outer.env;
                let whole = env.store.function(type_, crate::types::store::STRING_TYPE);
                let text =
                    TypePrinter::new(false).within(crate::limits::STEP_BYTES).type_(env, whole);
                Expr::Annotated(self.add(mention), self.type_(&text))
            }
            _ => mention,
        }
    }

    /// A name that the prompt has for a constructor.
    pub(super) fn constructor(&mut self, Constructor { id, name, .. }: &Constructor) -> Name {
        let known = &self.program.outer.scope.constructors;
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
