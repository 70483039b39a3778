//! What the marker asks of the interpreter: to read a text, to infer a type, and to step a term.

use super::check::Check;
use super::query::Query;
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::{Outcome, Settings, Verdict, Viewer};
use crate::limits;
use crate::render::Style;
use crate::source::Source;
use crate::step::{self, Extent, RecordedRun};
use crate::syntax::notation::{Form, Notation, Question};
use crate::types::NewVariable;
use crate::types::environment::{Environment, Scope};

impl Interpreter {
    /// Everything that is defined, and what each name means.
    pub(crate) fn definitions(&self) -> (&Environment, &Scope) {
        (&self.env, &self.scope)
    }

    /// Reads the question of an exercise, as its command would.
    pub(crate) fn read_exercise(&mut self, query: &Query, text: &str) -> Outcome<Question> {
        let mut asked = self.read_all(query, &Source::new(EXPRESSION, text), &mut Vec::new())?;
        Ok(asked.remove(0))
    }

    /// Reads a line of an answer. With a question `beside` it, it is read as that was.
    pub(crate) fn read_answer(
        &mut self,
        text: &str,
        form: Form,
        notation: Option<Notation>,
        beside: Option<&Question>,
    ) -> Outcome<Question> {
        self.read(&Source::new(EXPRESSION, text), form, notation, beside)
    }

    /// Takes a view of a question, unless it is ill typed or is a statement that does not hold. It
    /// fails on any other error, such as a name that is not defined.
    pub(crate) fn view_if_typed<T>(
        &mut self,
        question: &Question,
        settings: &Settings,
        view: impl FnOnce(&mut Viewer, &Question) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        let view_if_it_holds = |viewer: &mut Viewer, asked: &[Question]| {
            if let Some(claim) = asked[0].type_
                && viewer.judge(&asked[0], claim, &[])?.verdict == Verdict::DoesNotHold
            {
                return Ok(None);
            }
            view(viewer, &asked[0]).map(Some)
        };
        self.with_let_rule(settings.let_rule, |this| {
            this.then_roll_back(|this| {
                if !this.is_typed(question)? {
                    return Ok(None);
                }
                this.viewing(&mut [question.clone()], settings, &Style::PLAIN, view_if_it_holds)
            })
        })
    }

    /// Whether the term of a question has a type. Nobody is to be told why not, so this does not
    /// search for what to blame.
    fn is_typed(&mut self, question: &Question) -> Outcome<bool> {
        let free =
            if question.type_.is_some() { NewVariable::Rigid } else { NewVariable::NamedUnknown };
        let mut tree = question.tree.clone();
        let check = Check { assumed: Some(free), ..self.checker(&mut tree) };
        let mut errors = check.run_without_blame(&mut ()).diagnostics;
        errors.retain(Diagnostic::is_error);
        let is_of_types = |error: &Diagnostic| {
            matches!(error.code, Code::Mismatch | Code::InfiniteType | Code::TooGeneral)
        };
        if errors.iter().all(is_of_types) {
            return Ok(errors.is_empty());
        }
        let mut errors = self.check_question(question, free);
        errors.retain(|error| !is_of_types(error));
        Err(errors)
    }

    /// The first steps of evaluating a term.
    pub(crate) fn run_for_marking(
        &mut self,
        term: &Question,
        settings: step::Settings,
    ) -> Outcome<RecordedRun> {
        let extent =
            Extent { shows_all: true, is_for_programs: true, most_steps: limits::SHEET_STEPS };
        Ok(self.follow(term, settings, extent)?.run)
    }

    /// Does something with far less work allowed for each check and each run than usual, since one
    /// sheet can ask for thousands. The stepper allows work in proportion to its memory.
    pub(crate) fn with_sheet_limits<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let usual_memory = self.options.max_memory;
        self.options.max_memory = usual_memory.min(limits::SHEET_RUN_MEMORY);
        self.env.store.node_limit = Some(limits::SHEET_TYPE_NODES);
        let result = work(self);
        self.env.store.node_limit = None;
        self.options.max_memory = usual_memory;
        result
    }
}
