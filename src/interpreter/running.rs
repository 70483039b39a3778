//! Programs and expressions that are checked first, and then evaluated one at a time.

use super::defining::Defined;
use super::footprint::parse_if_it_fits;
use super::options::Options;
use super::report::Error;
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Request, Shown};
use crate::source::{Source, Span};
use crate::syntax::tree::Tree;
use crate::syntax::{Parsed, Signatures, parse_question};
use crate::types::environment::GlobalId;

/// A checked expression that is ready to be evaluated, until the next entry or load.
#[derive(Clone, Copy)]
pub struct Expression(pub(super) GlobalId);

/// Refuses `Γ |- e`, unless `Γ` is empty.
pub(super) fn refuse_assumptions(tree: &Tree) -> Result<(), Error> {
    let Some(&assumed) = tree.assumptions.first() else { return Ok(()) };
    let message = "an assumption has no value, so this cannot be evaluated";
    let error = Diagnostic::new(Code::Syntax, &tree.source, tree.binders[assumed].span, message);
    Err(Error(vec![error.advise("ask for its type, or give the name a value with `let`")]))
}

impl Interpreter {
    /// Checks a program that is to be run. Returns its bare expressions and then its `main`, and the warnings.
    pub(crate) fn program(
        &mut self,
        source: &Source,
    ) -> Result<(Vec<Expression>, Vec<Diagnostic>), Error> {
        let Defined { names, items, mut warnings } =
            self.define(parse_if_it_fits(source, Signatures::NeedDefinitions, &self.scope), None)?;
        let bare = items.into_iter().filter(|(_, is_bare)| *is_bare).map(|(global, _)| global);
        let expressions: Vec<_> =
            bare.chain(names.values.get("main").copied()).map(Expression).collect();
        if expressions.is_empty() {
            let end = Span::new(0..source.text().trim_end().len()).after();
            let error = Diagnostic::new(
                Code::Unbound,
                source,
                end,
                "there is nothing to run: this file has no `main` and no bare expression",
            );
            warnings.push(
                error
                    .here("the file ends here")
                    .advise("add `main = …`, or try its definitions with `minhs repl FILE`"),
            );
            return Err(Error(warnings));
        }
        Ok((expressions, warnings))
    }

    /// Checks an expression that is to be evaluated. Returns it and the warnings.
    pub(crate) fn expression(
        &mut self,
        text: &str,
    ) -> Result<(Expression, Vec<Diagnostic>), Error> {
        let source = Source::new(EXPRESSION, text);
        let tree = parse_question(&source, &self.scope.fixities)
            .map_err(|errors| Error(self.vetted(errors)))?;
        refuse_assumptions(&tree)?;
        let parsed = Parsed { tree, diagnostics: Vec::new(), is_cut_short: false };
        let Defined { items, warnings, .. } = self.define(parsed, None)?;
        Ok((Expression(items[0].0), warnings))
    }

    /// Evaluates a top-level value, and writes it in at most `room` characters.
    pub(super) fn evaluate(
        &mut self,
        global: GlobalId,
        room: Option<usize>,
        plain_strings: bool,
    ) -> Result<Shown, Error> {
        let Options { max_memory, max_depth, ref interrupt, .. } = self.options;
        let request = Request { max_memory, max_depth, interrupt, room, plain_strings };
        self.runtime.evaluate(global, &mut self.env, request).map_err(|error| Error(vec![*error]))
    }

    /// The value of an expression. With `plain_strings`, a `String` has no quotes.
    pub(crate) fn value(
        &mut self,
        expression: Expression,
        plain_strings: bool,
    ) -> Result<String, Error> {
        let shown = self.evaluate(expression.0, None, plain_strings);
        self.runtime.forget(expression.0);
        Ok(shown?.text)
    }
}
