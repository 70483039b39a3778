//! Chooses and finishes a view of a term: `explain`, `constraints` or `derive`.

use serde::Serialize;

use super::renaming::Renaming;
use super::results::{TermJson, solutions, solutions_line, verdict_on_term};
use super::run::Run;
use super::settings::View;
use super::signs::Signs;
use super::viewer::{Outcome, Shown, Verdict, Viewer};
use super::written::{Typing, WrittenSubstitution};
use super::{constraints, derive, trace};
use crate::diagnostic::Diagnostic;
use crate::render::page::{Line, Page, Row, Table};
use crate::syntax::notation::Question;

/// What `derive` says of an ill-typed term, for which it shows what `explain` does.
pub const NO_DERIVATION: &str = "There is no derivation, since the term has no type. \
    The steps show how far inference gets.";

/// The JSON of `explain` or `constraints`.
#[derive(Serialize)]
struct Json<T> {
    #[serde(flatten)]
    term: TermJson,
    /// What the question's own type variables came to.
    solutions: WrittenSubstitution,
    #[serde(flatten)]
    tables: T,
}

/// A question, with the checker's diagnostics for it.
struct Asked<'a> {
    view: View,
    question: &'a Question,
    diagnostics: &'a [Diagnostic],
}

impl Viewer<'_> {
    /// One of the three views of inferring a term. `diagnostics` are the checker's.
    pub fn show_inference(
        &mut self,
        view: View,
        question: &Question,
        diagnostics: &[Diagnostic],
    ) -> Outcome {
        let asked = Asked { view, question, diagnostics };
        let verdict = verdict_on_term(diagnostics);
        if view == View::Constraints {
            let renaming = Renaming::apart(&question.tree);
            let run = constraints::run(self, question, &renaming);
            let (tables, json) = constraints::tables(self.env, &question.tree, &renaming, &run);
            return Ok(self.finish(asked, run, tables, json));
        }
        if view == View::Derive
            && let Some(output) = derive::show(self, question, diagnostics)?
        {
            return Ok(Shown { output, verdict });
        }
        #[cfg(feature = "playground")]
        if self.style.format == crate::render::Format::Faces {
            let output = super::frames::show(self, &question.tree, verdict)?;
            return Ok(Shown { output, verdict });
        }
        let run = trace::run(self, &question.tree);
        let (table, json) = trace::table(&question.tree, self.settings, &run);
        Ok(self.finish(asked, run, vec![table], json))
    }

    /// Puts the results of a run under its tables.
    fn finish(
        &self,
        Asked { view, question, diagnostics }: Asked,
        mut run: Run,
        mut tables: Vec<Table>,
        tables_json: impl Serialize + 'static,
    ) -> Shown {
        let verdict = verdict_on_term(diagnostics);
        let solutions = solutions(self.env, &mut run.printer, &run.named);
        let mut results = Vec::new();
        if verdict == Verdict::WellTyped {
            if let Some((table, line)) = tables.last_mut().zip(solutions_line(&solutions)) {
                table.rows.push(Row::of([line]));
            }
            run.printer.width = None;
            results = self.results(&question.tree, &run.checked.context, &mut run.printer);
        }

        let mut page = Page { tables, conclusion: results.iter().map(Typing::line).collect() };
        if view == View::Derive {
            page.conclusion.push(Line::default().words(NO_DERIVATION));
        }
        let signs = Signs::of(question, self.style);
        for line in page.lines_mut() {
            signs.respell(line);
        }
        let term = TermJson::new(&question.tree, &results, diagnostics);
        let json = Json { term, solutions, tables: tables_json };
        Shown { output: page.present(self.style, json), verdict }
    }
}
