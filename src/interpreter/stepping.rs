//! `step`: evaluation shown, joined to the checker and the evaluator, which have the last word on errors.

use super::check::Check;
use super::query::{Answer, Query};
use super::report::{Error, refuse_errors};
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::ShownTypes;
use crate::source::Source;
use crate::step::{self, Meanings, Outcome, Report, Surroundings, Unit};
use crate::syntax::Parsed;
use crate::syntax::notation::Question;
use crate::syntax::tree::Tree;
use crate::types::NewVariable;
use crate::types::print::TypePrinter;

/// A run, what the checker said of its term, and the type of that if it has one.
type Stepped = (Report, Vec<Diagnostic>, Option<String>);

impl Interpreter {
    /// Shows the evaluation of a question, whether or not it is well typed.
    pub(super) fn step(
        &mut self,
        query: &Query,
        question: &Question,
    ) -> Result<Answer, Vec<Diagnostic>> {
        super::running::refuse_assumptions(&question.tree)
            .map_err(|Error(diagnostics)| diagnostics)?;
        let (mut report, mut diagnostics, type_) =
            self.then_roll_back(|this| this.follow(query, question))?;
        if let Some(type_) = type_.as_ref().filter(|_| report.needs_type) {
            let strings =
                |type_: &str| type_.matches("Char").chain(type_.matches("String")).count();
            let mut type_of = |line: &str| self.infer(&Source::new(EXPRESSION, line));
            report.annotate(type_, |line| {
                type_of(line).is_ok_and(|own| strings(&own) < strings(type_))
            });
        }
        match &report.outcome {
            Outcome::Error(message) => {
                // The evaluator knows where in the source it happens, but may run only what is well typed.
                let placed = type_.and_then(|_| self.run_time_error(question.tree.clone()));
                let span = question.tree.bindings[question.tree.top[0]].span();
                let unplaced =
                    || Diagnostic::new(Code::Runtime, &question.tree.source, span, message.clone());
                diagnostics.push(placed.unwrap_or_else(unplaced));
            }
            Outcome::Unfinished(why) => diagnostics.push((**why).clone()),
            Outcome::Value(_) | Outcome::Stuck(..) => {}
        }
        let succeeded = matches!(report.outcome, Outcome::Value(_))
            && !diagnostics.iter().any(Diagnostic::is_error);
        Ok(Answer {
            text: report.render(&diagnostics, &query.style),
            diagnostics,
            succeeded,
            ..Answer::default()
        })
    }

    fn follow(&mut self, query: &Query, question: &Question) -> Result<Stepped, Vec<Diagnostic>> {
        let diagnostics = self.check_question(question, NewVariable::NamedUnknown);
        if diagnostics
            .iter()
            .any(|it| matches!(it.code, Code::Limit | Code::Syntax | Code::Duplicate))
        {
            return Err(diagnostics);
        }
        let (mut tree, mut shown) =
            (question.tree.clone(), ShownTypes::for_mentions_in(&question.tree));
        let binder = tree.bindings[tree.top[0]].binders()[0];
        let scheme = refuse_errors(diagnostics.clone()).ok().map(|_| {
            let check =
                Check { assumed: Some(NewVariable::NamedUnknown), ..self.checker(&mut tree) };
            check.run(&mut shown).context.get(binder)
        });
        let type_ = scheme.map(|scheme| TypePrinter::new(false).scheme(&self.env, scheme));
        // Each line is MinHS, whatever the question calls its types.
        tree.conventions.spellings.clear();
        self.sources.add_prelude(&self.env, &self.base);
        let meanings = Meanings::of(&tree, &self.env, &self.scope);
        let question = &Unit {
            tree,
            meanings,
            globals: Default::default(),
            shown: shown.found,
            is_library: false,
        };
        let outer = Surroundings {
            env: &mut self.env,
            scope: &self.scope,
            prelude: &self.base,
            sources: &self.sources,
            question,
            interrupt: &self.options.interrupt,
            max_memory: self.options.max_memory,
            max_depth: self.options.max_depth,
        };
        Ok((
            step::run(outer, scheme.map(|it| it.body), query.settings.stepping, &query.style),
            diagnostics,
            type_,
        ))
    }

    fn run_time_error(&mut self, tree: Tree) -> Option<Diagnostic> {
        let defined = self
            .define(Parsed { tree, diagnostics: Vec::new(), is_cut_short: false }, None)
            .ok()?;
        self.value(super::running::Expression(defined.items[0].0), false).err()?.0.pop()
    }
}
