//! The methods of the library's public interface.

use super::check::Checked;
use super::defining::Defined;
use super::footprint::parse_if_it_fits;
use super::report::{Error, Report, merged};
use super::state::{EXPRESSION, Interpreter};
use crate::source::Source;
use crate::syntax::tree::BinderId;
use crate::syntax::{Parsed, Signatures};

impl Interpreter {
    /// Checks a program. Nothing runs, and nothing is added.
    pub fn check(&mut self, source: &Source) -> Report {
        let report = self.then_roll_back(|this| {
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
        });
        Report { diagnostics: self.vetted(report.diagnostics), ..report }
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
}
