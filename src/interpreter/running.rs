//! Programs and expressions that are checked first, and then evaluated one at a time.

use super::defining::Defined;
use super::footprint::parse_if_it_fits;
use super::options::Options;
use super::report::Error;
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::{Brief, EvalOptions, FailedEvaluation, PrintedValue, StopReason};
use crate::source::{Source, Span};
use crate::step::{Surroundings, Symptom, blame_strictness};
use crate::syntax::literal::Literal;
use crate::syntax::tree::{Binding, Clause, Expr, Node, Target, Tree};
use crate::syntax::{Parsed, Signatures, parse_question};
use crate::types::environment::{GlobalId, Scope};
use crate::{limits, stack, system};

const TAKE_INPUT: &str = "write `main text = …`, where `text` is the input as a `String`";

/// A checked expression that is ready to be evaluated, until the next entry or load.
#[derive(Clone, Copy)]
pub struct Expression(pub(super) GlobalId);

/// The tree of the bare expression `main "input"`, with every part at `span`.
fn main_applied_to(input: &str, source: &Source, span: Span) -> Tree {
    let mut tree = Tree::new(source);
    let main = tree.add(Expr::Var("main".into(), None), span);
    let input = tree.add(Expr::Literal(Literal::Text(input.into())), span);
    let body = tree.add(Expr::Apply(main, vec![input]), span);
    let binder = tree.binder(Node::new("main".into(), span));
    let clauses = vec![Clause { patterns: Vec::new(), body, span }];
    let binding =
        tree.bindings.add(Binding { target: Target::Bare(binder), clauses, uses: Vec::new() });
    tree.binders[binder].binding = Some(binding);
    tree.top.push(binding);
    tree
}

/// The error for a program that lacks something, marked at its end.
fn lacking(source: &Source, message: &str) -> Diagnostic {
    let end = Span::new(0..source.text().trim_end().len()).after();
    Diagnostic::new(Code::Unbound, source, end, message).here("the file ends here")
}

/// Refuses `Γ |- e`, unless `Γ` is empty.
pub(super) fn refuse_assumptions(tree: &Tree) -> Result<(), Error> {
    let Some(&assumed) = tree.assumptions.first() else { return Ok(()) };
    let message = "an assumption has no value, so this cannot be evaluated";
    let error = Diagnostic::new(Code::Syntax, &tree.source, tree.binders[assumed].span, message);
    Err(Error(vec![error.advise("ask for its type, or give the name a value with `let`")]))
}

impl Interpreter {
    /// Checks a program that is to be run. Returns its bare expressions and then its `main`, and
    /// the warnings.
    pub(crate) fn program(
        &mut self,
        source: &Source,
    ) -> Result<(Vec<Expression>, Vec<Diagnostic>), Error> {
        self.program_with_input(source, None)
    }

    /// Like `program`. If there is `input`, the last expression is `main` applied to that text.
    pub(crate) fn program_with_input(
        &mut self,
        source: &Source,
        input: Option<&str>,
    ) -> Result<(Vec<Expression>, Vec<Diagnostic>), Error> {
        let Defined { names, items, mut warnings, .. } =
            self.define(parse_if_it_fits(source, Signatures::NeedDefinitions, &self.scope), None)?;
        let bare = items.into_iter().filter(|(_, is_bare)| *is_bare);
        let mut expressions: Vec<_> = bare.map(|(global, _)| Expression(global)).collect();
        let main = match (names.values.get("main"), input) {
            (Some(&main), None) => Ok(Some(Expression(main))),
            (Some(&main), Some(input)) => self.give_input(main, input).map(Some),
            (None, Some(_)) => Err(Box::new(
                lacking(source, "this file has no `main` to give the input to").advise(TAKE_INPUT),
            )),
            (None, None) if expressions.is_empty() => Err(Box::new(
                lacking(
                    source,
                    "there is nothing to run: this file has no `main` and no bare \
                     expression",
                )
                .advise("add `main = …`, or try its definitions with `minhs repl FILE`"),
            )),
            (None, None) => Ok(None),
        };
        match main {
            Ok(main) => expressions.extend(main),
            Err(error) => {
                warnings.push(*error);
                return Err(Error(warnings));
            }
        }
        Ok((expressions, warnings))
    }

    /// Makes the expression that applies `main` to the text of the input.
    fn give_input(&mut self, main: GlobalId, input: &str) -> Result<Expression, Box<Diagnostic>> {
        let origin = self.env.globals[main].origin.clone();
        let tree = main_applied_to(input, &origin.source, origin.span);
        let mut scope = Scope::default();
        scope.values.insert("main".into(), main);
        let parsed = Parsed { tree, diagnostics: Vec::new(), is_cut_short: false };
        match self.define(parsed, Some(&scope)) {
            Ok(defined) => Ok(Expression(defined.items[0].0)),
            Err(_) => {
                let type_ =
                    self.printer(Some(200)).scheme(&self.env, self.env.globals[main].scheme);
                let message =
                    "`main` cannot be given the input, because it does not take a `String`";
                let error = Diagnostic::new(Code::Mismatch, &origin.source, origin.span, message);
                Err(Box::new(error.here(format!("this has type `{type_}`")).advise(TAKE_INPUT)))
            }
        }
    }

    /// Checks an expression that is to be evaluated. Returns it and the warnings.
    pub(crate) fn expression(
        &mut self,
        text: &str,
    ) -> Result<(Expression, Vec<Diagnostic>), Error> {
        let source = Source::new(EXPRESSION, text);
        let tree = parse_question(&source, &self.scope.vocabulary)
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
    ) -> Result<PrintedValue, Error> {
        let Options { max_memory, max_depth, ref interrupt, .. } = self.options;
        let options = EvalOptions { max_memory, max_depth, interrupt, room, plain_strings };
        let result = self.runtime.evaluate(global, &mut self.env, options);
        result.map_err(|failed| Error(vec![self.explained(global, *failed)]))
    }

    /// The report of a failed evaluation, with advice about strictness if that is the cause.
    fn explained(&mut self, global: GlobalId, failed: FailedEvaluation) -> Diagnostic {
        let FailedEvaluation { reason, report, bindings } = failed;
        let symptom = match reason {
            StopReason::Error => Symptom::Error,
            StopReason::CircularValue => Symptom::Circular,
            StopReason::Growth => Symptom::Runaway,
            StopReason::OtherLimit => return report,
        };
        // The lazy run's vectors and stack grow in large steps, so it takes only part of what is
        // free.
        let wanted = 4 * self.options.max_memory.min(limits::LAZY_RUN_BYTES);
        let spare = system::reservable(wanted).min(system::unused_memory());
        if !system::has_room_for(spare / 2 + 2 * stack::SEGMENT) {
            return report;
        }
        self.sources.add_prelude(&self.env, &self.base);
        let outer = Surroundings {
            env: &mut self.env,
            scope: &self.scope,
            prelude: &self.base,
            sources: &self.sources,
            question: self.sources.home(global).0,
            interrupt: &self.options.interrupt,
            max_memory: spare / 4,
            max_depth: self.options.max_depth,
        };
        blame_strictness(outer, global, symptom, &report, &bindings)
    }

    /// Tries an expression for a few thousand calls, in little memory. The limit counts calls and
    /// not time, so the result is the same on every machine.
    pub(crate) fn value_briefly(&mut self, Expression(global): Expression) -> Brief {
        let result = self.runtime.evaluate_briefly(global, &mut self.env, &self.options.interrupt);
        self.runtime.forget(global);
        result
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
