//! Lowering the top level. Each definition's code and the globals that it uses are recorded, so
//! that it can be freed later.

use rustc_hash::FxHashMap;

use super::call::Callee;
use super::{Location, Lowerer};
use crate::eval::builtin::Builtin;
use crate::eval::program::TopLevel;
use crate::eval::value::{Tag, Value};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::GlobalId;

type Globals = FxHashMap<BinderId, GlobalId>;

impl Lowerer<'_> {
    /// Adds every definition of the unit to the program.
    pub(super) fn top_level(&mut self) {
        let tree = self.tree;
        let globals = Globals::from_iter(self.unit.globals.iter().copied());
        self.program
            .definitions
            .resize(self.unit.env.globals.len(), TopLevel::Constant(Value::UNSET));
        self.program.uses.resize(self.unit.env.globals.len(), Box::default());

        for &binder in &tree.assumptions {
            let name = &tree.binders[binder].name;
            let builtin =
                Builtin::named(name).expect("only the prelude has signatures without definitions");
            let function = self.wrapper(name, Callee::Builtin(builtin), builtin.arity());
            self.set_location(binder, Location::Static(TopLevel::Builtin(builtin, function)));
        }

        // Definitions may mention later ones, so all are declared before any is lowered. A
        // binding's code belongs to its first variable, and a binding with no variable is never
        // needed.
        let owned = tree
            .top
            .iter()
            .filter_map(|&id| Some((id, globals[tree.bindings[id].binders().first()?])));
        let declared: Vec<_> =
            owned.map(|(id, owner)| (id, owner, self.declare(id, owner))).collect();
        for (id, owner, tag) in declared {
            self.program.owner = Some(owner);
            self.note_uses(id, owner, &globals);
            if let Some(tag) = tag {
                self.binding(id, tag);
            }
        }

        for &(binder, global) in self.unit.globals {
            let Location::Static(definition) = self.location(binder) else {
                unreachable!("a global has no frame")
            };
            self.program.definitions[global.index()] = definition;
        }
    }

    /// Records where a top-level binding's variables are found. Returns the tag for its code,
    /// unless it is a constant.
    fn declare(&mut self, id: BindingId, owner: GlobalId) -> Option<Tag> {
        let binding = &self.tree.bindings[id];
        if let (Target::Name(binder), Some(value)) =
            (&binding.target, self.constant(binding.clauses[0].body))
            && binding.arity() == 0
        {
            self.set_location(*binder, Location::Static(TopLevel::Constant(value)));
            return None;
        }
        self.program.owner = Some(owner);
        let (tag, arity) = (self.new_tag(id), self.arity(id));
        if self.unit.is_library {
            self.program.library.insert(self.program.info(tag).name.clone(), tag);
        }
        for (position, &binder) in binding.binders().iter().enumerate() {
            let field = matches!(binding.target, Target::Pattern(..)).then_some(position as u32);
            let definition = match arity {
                0 => TopLevel::Computed { index: owner.index(), code: tag, field },
                _ => TopLevel::Function(tag, arity),
            };
            self.set_location(binder, Location::Static(definition));
        }
        Some(tag)
    }

    /// Records the globals that a binding mentions, and the types at which it mentions `show`.
    fn note_uses(&mut self, id: BindingId, owner: GlobalId, globals: &Globals) {
        let binding = &self.tree.bindings[id];
        let mut uses = Vec::new();
        for expr in self.tree.descendants(binding.parts()).filter_map(Part::as_expr) {
            let Expr::Var(name, binder) = &self.tree.exprs[expr].kind else { continue };
            uses.extend(match binder {
                Some(binder) => globals.get(binder),
                None => self.unit.scope.values.get(name),
            });
            if let Some(&type_) = self.unit.shown.get(&expr) {
                self.show_types.insert(expr, self.program.show_types.add(Some(type_), Some(owner)));
            }
        }
        // The other variables of a pattern binding need only the one that owns its code.
        for binder in binding.binders() {
            self.program.uses[globals[binder].index()] = [owner].into();
        }
        self.program.uses[owner.index()] = uses.into();
    }
}
