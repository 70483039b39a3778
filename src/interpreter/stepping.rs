//! `step`: runs the stepper on a question. Type errors come from the checker, and the place of a
//! run-time error comes from the evaluator.

use super::check::Check;
use super::query::{Answer, Query};
use super::report::Error;
use super::running::{Expression, refuse_assumptions};
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::ShownTypes;
use crate::explain::{Shown, Verdict};
use crate::limits;
use crate::render::Format;
use crate::source::Source;
use crate::step::{
    self, Extent, Meanings, Outcome, RecordedRun, Settings, SourceUnit, Surroundings,
};
use crate::syntax::Parsed;
use crate::syntax::notation::Question;
use crate::syntax::tree::Tree;
use crate::types::NewVariable;
use crate::types::print::TypePrinter;

/// The run of a question, and what the checker said of the question.
pub(super) struct Stepped {
    pub run: RecordedRun,
    pub diagnostics: Vec<Diagnostic>,
    /// The question's type, if it is well typed.
    type_: Option<String>,
}

impl Interpreter {
    /// Shows the evaluation of a question, whether or not it is well typed.
    pub(super) fn step(
        &mut self,
        query: &Query,
        question: &Question,
    ) -> Result<Answer, Vec<Diagnostic>> {
        let extent = Extent {
            shows_all: query.style.all,
            is_for_programs: query.style.format == Format::Json,
            most_steps: limits::TRACE_STEPS,
        };
        let Stepped { run, mut diagnostics, type_ } =
            self.follow(question, query.settings.stepping, extent)?;
        match &run.outcome {
            Outcome::Error(message) => {
                // The evaluator knows where the error happens, but runs only what is well typed.
                let tree = &question.tree;
                let placed = type_.and_then(|_| self.run_time_error(tree.clone()));
                let span = tree.bindings[tree.top[0]].span();
                let unplaced = || Diagnostic::new(Code::Runtime, &tree.source, span, message);
                diagnostics.push(placed.unwrap_or_else(unplaced));
            }
            Outcome::Unfinished(why) => diagnostics.push((**why).clone()),
            Outcome::Value(_) | Outcome::Stuck { .. } => {}
        }
        let verdict = match run.outcome {
            Outcome::Value(_) if !diagnostics.iter().any(Diagnostic::is_error) => Verdict::Computed,
            _ => Verdict::Failed,
        };
        let output = run.render(&diagnostics, &query.style);
        Ok(Answer::new(Shown { output, verdict }, diagnostics))
    }

    /// Records the run of a question. Each line reads back with the value of the question.
    pub(super) fn follow(
        &mut self,
        question: &Question,
        settings: Settings,
        extent: Extent,
    ) -> Result<Stepped, Vec<Diagnostic>> {
        refuse_assumptions(&question.tree).map_err(|Error(diagnostics)| diagnostics)?;
        let mut stepped =
            self.then_roll_back(|this| this.check_and_run(question, settings, extent))?;
        if stepped.run.needs_type
            && let Some(type_) = &stepped.type_
        {
            // A line whose own type has fewer strings has lost the fact that some `[]` is `""`.
            let strings =
                |type_: &str| type_.matches("Char").chain(type_.matches("String")).count();
            stepped.run.annotate(type_, |line| {
                let own = self.infer(&Source::new(EXPRESSION, line));
                own.is_ok_and(|own| strings(&own) < strings(type_))
            });
        }
        Ok(stepped)
    }

    fn check_and_run(
        &mut self,
        question: &Question,
        settings: Settings,
        extent: Extent,
    ) -> Result<Stepped, Vec<Diagnostic>> {
        let diagnostics = self.check_question(question, NewVariable::NamedUnknown);
        let is_fatal =
            |it: &Diagnostic| matches!(it.code, Code::Limit | Code::Syntax | Code::Duplicate);
        if diagnostics.iter().any(is_fatal) {
            return Err(diagnostics);
        }

        let mut tree = question.tree.clone();
        let mut shown = ShownTypes::for_mentions_in(&tree);
        let binder = tree.bindings[tree.top[0]].binders()[0];
        let is_well_typed = !diagnostics.iter().any(Diagnostic::is_error);
        let scheme = is_well_typed.then(|| {
            let check =
                Check { assumed: Some(NewVariable::NamedUnknown), ..self.checker(&mut tree) };
            check.run(&mut shown).context.get(binder)
        });
        let type_ = scheme.map(|scheme| TypePrinter::new(false).scheme(&self.env, scheme));

        // Each line is MinHS, whatever the question calls its types.
        tree.conventions.spellings.clear();
        self.sources.add_prelude(&self.env, &self.base);
        let meanings = Meanings::of(&tree, &self.env, &self.scope);
        let question = &SourceUnit {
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
        let run = step::run(outer, scheme.map(|it| it.body), settings, extent);
        Ok(Stepped { run, diagnostics, type_ })
    }

    /// The error that the evaluator gives for a question.
    fn run_time_error(&mut self, tree: Tree) -> Option<Diagnostic> {
        let defined = self
            .define(Parsed { tree, diagnostics: Vec::new(), is_cut_short: false }, None)
            .ok()?;
        self.value(Expression(defined.items[0].0), false).err()?.0.pop()
    }
}
