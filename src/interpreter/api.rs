//! The methods of the library's public interface.

use super::checking::CheckedProgram;
use super::defining::Defined;
use super::footprint::parse_if_it_fits;
use super::report::{Error, Report};
use super::state::{EXPRESSION, Interpreter};
use crate::source::Source;
use crate::syntax::Signatures;
use crate::syntax::tree::BinderId;

impl Interpreter {
    /// Checks a program. Nothing runs, and nothing is added to the scope.
    pub fn check(&mut self, source: &Source) -> Report {
        let parsed = parse_if_it_fits(source, Signatures::NeedDefinitions, &self.scope);
        let program = self.follow_imports(parsed, None);
        let CheckedProgram { tree, context, definitions, diagnostics, mark, .. } =
            self.check_program(program, None, &mut ());
        let definition = |binder: BinderId| {
            self.definition(&tree.binders[binder].name, context.get(binder), None)
        };
        let definitions = definitions.into_iter().map(definition).collect();
        self.env.release(mark);
        Report { source: source.clone(), definitions, diagnostics }
    }

    /// Checks a program and, if it has no error, puts what it defines and what it imports in scope.
    /// Nothing runs.
    pub fn load(&mut self, source: &Source) -> Report {
        self.free_unreachable();
        let parsed = parse_if_it_fits(source, Signatures::NeedDefinitions, &self.scope);
        let mut definitions = Vec::new();
        let diagnostics = match self.define(parsed, None) {
            Ok(Defined { names, imported, items, warnings }) => {
                self.scope.extend(&imported);
                self.scope.extend(&names);
                for (id, _) in items.into_iter().filter(|(_, is_bare)| !is_bare) {
                    let global = &self.env.globals[id];
                    definitions.push(self.definition(&global.name, global.scheme, None));
                }
                warnings
            }
            Err(Error(diagnostics)) => diagnostics,
        };
        Report { source: source.clone(), definitions, diagnostics }
    }

    /// The principal type of an expression. It may have assumptions in front, as in
    /// `f :: a -> a |- f 1`.
    pub fn type_of(&mut self, expression: &str) -> Result<String, Error> {
        self.infer(&Source::new(EXPRESSION, expression))
    }

    /// The value of an expression, as it could be typed.
    pub fn eval(&mut self, expression: &str) -> Result<String, Error> {
        self.free_unreachable();
        let (expression, _) = self.expression(expression)?;
        self.value(expression, false)
    }
}
