//! Answers the commands that show inference. Each reads its question, has the ordinary checker
//! report any errors, and then asks `explain/` for the view.

use super::check::Check;
use super::checking::CheckedProgram;
use super::footprint::parse_if_it_fits;
use super::query::{Answer, Query};
use super::reading::Asked;
use super::report::{Error, refuse_errors};
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::explain::{self, Annotations, Outcome, Settings, Shown, Verdict, View, Viewer};
use crate::render::{Rendered, Style};
use crate::source::Source;
use crate::syntax::Signatures;
use crate::syntax::notation::{Form, Notation, Question, is_foreign_keyword};
use crate::types::NewVariable;
use crate::types::environment::LetRule;

impl Interpreter {
    /// The principal type of `Γ |- e`, in MinHS.
    pub(super) fn infer(&mut self, source: &Source) -> Result<String, Error> {
        let question = self
            .read(source, Form::Expression, Some(Notation::Minhs), None)
            .map_err(|errors| Error(self.vetted(errors)))?;
        self.then_roll_back(|this| {
            refuse_errors(this.check_question(&question, NewVariable::NamedUnknown))?;
            let types = |viewer: &mut Viewer, asked: &Asked| viewer.types(&asked[0].tree, None);
            let mut results =
                this.viewing(&mut [question], &Settings::default(), &Style::PLAIN, types);
            Ok(results.remove(0).type_)
        })
    }

    /// Shows one view of some text.
    pub(crate) fn ask(&mut self, query: &Query, text: &str) -> Answer {
        let mut readings = Vec::new();
        let read = self.read_all(query, &Source::new(EXPRESSION, text), &mut readings);
        let answer = read.map_err(|errors| self.vetted(errors)).and_then(|mut asked| {
            self.with_let_rule(query.settings.let_rule, |this| match query.view {
                View::Step => this.step(query, &asked[0]),
                _ => this.with_spellings(&mut asked, |this, asked| {
                    this.then_roll_back(|this| this.view(query, asked))
                }),
            })
        });
        let refusal = |diagnostics: Vec<_>| {
            let output = explain::refusal(query.view, &diagnostics, &query.style);
            Answer { output, diagnostics, ..Answer::default() }
        };
        Answer { readings, ..answer.unwrap_or_else(refusal) }
    }

    fn view(&mut self, query: &Query, asked: &mut Asked) -> Outcome<Answer> {
        let Query { view, settings, style, .. } = query;
        let is_about_types =
            matches!((view, asked.len()), (View::Unify | View::Subst, _) | (View::Judge, 2));
        if !is_about_types {
            return self.view_term(query, asked);
        }
        let shown = self.viewing(asked, settings, style, |viewer, asked| match (view, asked) {
            (View::Judge, [first, second]) => viewer.versus(first, second),
            (View::Unify, [equations, answer]) => viewer.check_unifier(equations, answer),
            (View::Unify, _) if settings.denies_unifier() => viewer.check_no_unifier(&asked[0]),
            (View::Unify, _) => viewer.unify(&asked[0]),
            _ => viewer.subst(&asked[0]),
        })?;
        Ok(Answer::new(shown, Vec::new()))
    }

    /// A view of a term or of a statement, with the checker's diagnostics for it.
    fn view_term(&mut self, query: &Query, asked: &mut Asked) -> Outcome<Answer> {
        let Query { view, settings, style, echo } = query;
        let diagnostics = self.check_term_or_statement(&asked[0])?;
        if *view == View::Type && diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        let shown = self.viewing(asked, settings, style, |viewer, asked| {
            let question = &asked[0];
            // `derive` of a statement that does not hold says why, as `judge` does.
            if let Some(claim) = question.type_ {
                let judged = viewer.judge(question, claim, &diagnostics)?;
                if *view == View::Judge || judged.verdict == Verdict::DoesNotHold {
                    return Ok(judged);
                }
            }
            match view {
                View::Type => Ok(show_types(viewer, question, *echo)),
                _ => viewer.show_inference(*view, question, &diagnostics),
            }
        })?;
        Ok(Answer::new(shown, diagnostics))
    }

    /// The checker's diagnostics for a question. They are an `Err` if there can be no view of it,
    /// because it is too large, or is a statement that was not understood.
    fn check_term_or_statement(&mut self, question: &Question) -> Outcome<Vec<Diagnostic>> {
        let is_statement = question.type_.is_some();
        let free = if is_statement { NewVariable::Rigid } else { NewVariable::NamedUnknown };
        let mut diagnostics = self.check_question(question, free);
        let prevents_view = |it: &Diagnostic| {
            it.code == Code::Limit || (is_statement && is_misreading(it, question))
        };
        if diagnostics.iter().any(prevents_view) {
            return Err(diagnostics);
        }
        for diagnostic in &mut diagnostics {
            if is_statement && diagnostic.code == Code::TooGeneral {
                let help = "a statement must hold whatever types its variables stand for; to let \
                            an assumption be used at any type, give it a `forall`";
                diagnostic.help = Some(help.into());
            }
        }
        Ok(diagnostics)
    }

    /// What the checker has to say of a question, apart from the cases that it misses.
    pub(super) fn check_question(
        &mut self,
        question: &Question,
        free: NewVariable,
    ) -> Vec<Diagnostic> {
        // Blame leaves holes in the tree that it is given.
        let mut tree = question.tree.clone();
        let mut diagnostics =
            Check { assumed: Some(free), ..self.checker(&mut tree) }.run(&mut ()).diagnostics;
        diagnostics
            .retain(|diagnostic| !matches!(diagnostic.code, Code::MissingCase | Code::Unreachable));
        if question.notation != Notation::Minhs {
            diagnostics.retain(|diagnostic| diagnostic.code != Code::UnlikeHaskell);
            // A fix is MinHS, so it would not fit into this text. Nor would advice on another
            // language.
            let is_language =
                matches!(question.notation, Notation::Sml | Notation::Ocaml | Notation::Scala);
            let has_minhs_help = |it: &&mut Diagnostic| {
                it.is_error() && it.code != Code::Limit && (is_language || !it.fixes.is_empty())
            };
            for error in diagnostics.iter_mut().filter(has_minhs_help) {
                error.fixes.clear();
                error.help = None;
            }
        }
        let mut diagnostics = self.vetted(diagnostics);
        if let Some(first) = diagnostics.iter_mut().find(|diagnostic| diagnostic.is_error()) {
            *first = first.clone().maybe_advise(self.other_reading(question, free));
        }
        diagnostics
    }

    /// Says so if an ill-typed question would be well typed with other flags.
    fn other_reading(&mut self, question: &Question, free: NewVariable) -> Option<&'static str> {
        let (mut other, advice) = if self.env.let_rule == LetRule::Monomorphic {
            (
                question.tree.clone(),
                "it is well typed without `--monomorphic`, when a `let` or a definition \
                 generalises",
            )
        } else {
            let form = if question.type_.is_some() { Form::Statement } else { Form::Term };
            let source = Some(&question.tree.source).filter(|source| {
                question.notation != Notation::Scheme && source.text().contains('(')
            })?;
            (
                self.read(source, form, Some(Notation::Scheme), None).ok()?.tree,
                "it is well typed as Scheme; to have it read so, pass `--notation scheme`",
            )
        };
        let diagnostics = self.with_let_rule(LetRule::Generalising, |this| {
            let check = Check { assumed: Some(free), ..this.checker(&mut other) };
            check.run_without_blame(&mut ()).diagnostics
        });
        (!diagnostics.iter().any(Diagnostic::is_error)).then_some(advice)
    }

    /// Does something with the types that some questions declare in scope.
    pub(super) fn viewing<T>(
        &mut self,
        asked: &mut Asked,
        settings: &Settings,
        style: &Style,
        view: impl FnOnce(&mut Viewer, &Asked) -> T,
    ) -> T {
        let scope = super::reading::declare(asked, &mut self.env, &self.scope);
        let unicode = self.options.unicode;
        view(&mut Viewer { env: &mut self.env, scope: &scope, unicode, settings, style }, asked)
    }

    /// A program with every signature filled in, and the warnings.
    pub(crate) fn elaborate(
        &mut self,
        source: &Source,
    ) -> Result<(String, Vec<Diagnostic>), Error> {
        let parsed = parse_if_it_fits(source, Signatures::NeedDefinitions, &self.scope);
        let program = self.follow_imports(parsed, None);
        let mut annotations = Annotations::default();
        let CheckedProgram { tree, context, inner_scope, diagnostics, mark, .. } =
            self.check_program(program, None, &mut annotations);
        let elaborated = refuse_errors(diagnostics).map(|warnings| {
            let scope = inner_scope.as_ref().unwrap_or(&self.scope);
            let unicode = self.options.unicode;
            let text =
                explain::elaborate(&tree, &mut self.env, scope, &context, annotations, unicode);
            (text, warnings)
        });
        self.env.release(mark);
        elaborated
    }
}

/// What `type` prints: the type alone if there is only one, and otherwise a line for each name. At
/// the prompt, `echo` is the most characters that a type may have, and each is after its subject.
fn show_types(viewer: &mut Viewer, question: &Question, echo: Option<usize>) -> Shown {
    let text = match &viewer.types(&question.tree, echo)[..] {
        [only] if echo.is_none() && question.tree.top.len() == 1 => format!("{}\n", only.type_),
        all => all.iter().map(|it| format!("{} :: {}\n", it.name, it.type_)).collect(),
    };
    Shown { output: Rendered::Text(printable(&text)), verdict: Verdict::WellTyped }
}

/// Whether an error says that a statement was not understood, rather than that it is false.
fn is_misreading(error: &Diagnostic, Question { tree, .. }: &Question) -> bool {
    let is_in_type = || {
        tree.types.iter().any(|(_, node)| node.span.contains(error.span))
            && tree.exprs.iter().all(|(_, node)| node.span != error.span)
    };
    match error.code {
        Code::Syntax | Code::Duplicate | Code::Hole => true,
        Code::Unbound => is_in_type() || is_foreign_keyword(tree.source.slice(error.span)),
        Code::Arity => is_in_type(),
        _ => false,
    }
}
