//! Lowering the top level, with a record of what belongs to each definition and what it needs, so that it can be freed.

use rustc_hash::FxHashMap;

use super::call::Callee;
use super::{Home, Lowerer};
use crate::eval::primitive::Builtin;
use crate::eval::program::Definition;
use crate::eval::value::{Tag, Value};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::GlobalId;

type Globals = FxHashMap<BinderId, GlobalId>;

impl Lowerer<'_> {
    /// Adds every definition of the unit to the program.
    pub(super) fn top_level(&mut self) {
        let (tree, globals) = (self.tree, Globals::from_iter(self.unit.globals.iter().copied()));
        self.program
            .definitions
            .resize(self.unit.env.globals.len(), Definition::Constant(Value::UNSET));
        self.program.uses.resize(self.unit.env.globals.len(), Box::default());
        for &binder in &tree.assumptions {
            let name = &tree.binders[binder].name;
            let builtin =
                Builtin::named(name).expect("only the prelude has signatures without definitions");
            let function = self.wrapper(name, Callee::Builtin(builtin), builtin.arity());
            self.settle(binder, Home::Static(Definition::Builtin(builtin, function)));
        }
        // A binding belongs to its first variable. One with none can never be needed.
        let owned = tree
            .top
            .iter()
            .filter_map(|&id| Some((id, globals[tree.bindings[id].binders().first()?])));
        let announced: Vec<_> =
            owned.map(|(id, owner)| (id, owner, self.announce(id, owner))).collect();
        for (id, owner, tag) in announced {
            self.program.owner = Some(owner);
            self.note_uses(id, owner, &globals);
            tag.into_iter().for_each(|tag| _ = self.binding(id, tag));
        }
        for &(binder, global) in self.unit.globals {
            let Home::Static(definition) = self.home(binder) else {
                unreachable!("a global has no frame")
            };
            self.program.definitions[global.index()] = definition;
        }
    }

    /// Gives a top-level binding's variables their homes. Returns the tag for its code, if it needs any.
    fn announce(&mut self, id: BindingId, owner: GlobalId) -> Option<Tag> {
        let binding = &self.tree.bindings[id];
        if let (Target::Name(binder), Some(value)) =
            (&binding.target, self.constant(binding.clauses[0].body))
            && binding.arity() == 0
        {
            self.settle(*binder, Home::Static(Definition::Constant(value)));
            return None;
        }
        self.program.owner = Some(owner);
        let (tag, arity) = (self.new_tag(id), self.arity(id));
        if self.unit.is_library {
            self.program.library.insert(self.program.shape(tag).name.clone(), tag);
        }
        for (position, &binder) in binding.binders().iter().enumerate() {
            let field = matches!(binding.target, Target::Pattern(..)).then_some(position as u32);
            let definition = match arity {
                0 => Definition::Computed { index: owner.index(), code: tag, field },
                _ => Definition::Function(tag, arity),
            };
            self.settle(binder, Home::Static(definition));
        }
        Some(tag)
    }

    /// Records the globals that a binding mentions, and the types at which it mentions `show`.
    fn note_uses(&mut self, id: BindingId, owner: GlobalId, globals: &Globals) {
        let (binding, mut uses) = (&self.tree.bindings[id], Vec::new());
        for expr in self.tree.descendants(binding.parts()).filter_map(Part::as_expr) {
            let Expr::Var(name, binder) = &self.tree.exprs[expr].kind else { continue };
            uses.extend(
                binder.map_or_else(
                    || self.unit.scope.values.get(name),
                    |binder| globals.get(&binder),
                ),
            );
            if let Some(&type_) = self.unit.shown.get(&expr) {
                self.shown.insert(expr, self.program.shown.add(Some(type_), Some(owner)));
            }
        }
        binding
            .binders()
            .iter()
            .for_each(|binder| self.program.uses[globals[binder].index()] = [owner].into());
        self.program.uses[owner.index()] = uses.into();
    }
}
