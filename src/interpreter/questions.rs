//! The commands that show inference, joined to the checker that has the last word on errors.

use super::check::{Check, Checked};
use super::footprint::parse_if_it_fits;
use super::gate::Gate;
use super::query::{Answer, Query};
use super::reading::Asked;
use super::report::{Error, merged, refuse_errors};
use super::state::{EXPRESSION, Interpreter};
use crate::blame::Input;
use crate::diagnostic::{Code, Diagnostic, printable};
use crate::explain::{self, Annotations, Settings, View, Viewer};
use crate::render::Style;
use crate::source::Source;
use crate::syntax::notation::{Form, Notation, Question, is_foreign_keyword};
use crate::syntax::{Parsed, Signatures};
use crate::types::NewVariable;
use crate::types::environment::LetRule;

type Answered = Result<Answer, Vec<Diagnostic>>;

fn answer((text, succeeded): (String, bool), diagnostics: Vec<Diagnostic>) -> Answered {
    Ok(Answer { readings: Vec::new(), text, diagnostics, succeeded })
}

impl Interpreter {
    /// The principal type of `Γ |- e`, in MinHS.
    pub(super) fn infer(&mut self, source: &Source) -> Result<String, Error> {
        let question = self
            .read(source, Form::Expression, Some(Notation::Minhs), None)
            .map_err(|errors| Error(self.vetted(errors)))?;
        self.then_roll_back(|this| {
            refuse_errors(this.check_question(&question, NewVariable::NamedUnknown))?;
            Ok(this
                .viewing(&mut [question], &Settings::default(), &Style::PLAIN, |viewer, asked| {
                    viewer.types(&asked[0].tree, None)
                })
                .remove(0)
                .1)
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
        let refusal = |diagnostics: Vec<_>| Answer {
            text: explain::refusal(query.view, &diagnostics, &query.style),
            diagnostics,
            ..Answer::default()
        };
        Answer { readings, ..answer.unwrap_or_else(refusal) }
    }

    fn view(&mut self, query: &Query, asked: &mut Asked) -> Answered {
        let Query { view, settings, style, .. } = query;
        let shown = match (view, &asked[..]) {
            (View::Unify | View::Subst, _) | (View::Judge, [_, _]) => {
                self.viewing(asked, settings, style, |viewer, asked| match (view, asked) {
                    (View::Unify, [equations, answer]) => viewer.mark(equations, answer),
                    (View::Judge, [first, second]) => Ok((viewer.versus(first, second)?, true)),
                    (View::Unify, _) if settings.denies_unifier() => viewer.mark_denial(&asked[0]),
                    (View::Unify, _) => viewer.unify(&asked[0]),
                    _ => viewer.subst(&asked[0]),
                })
            }
            _ => return self.view_term(query, asked),
        };
        answer(shown?, Vec::new())
    }

    fn view_term(
        &mut self,
        Query { view, settings, style, echo }: &Query,
        asked: &mut Asked,
    ) -> Answered {
        let claim = asked[0].type_;
        let mut diagnostics = self.check_question(
            &asked[0],
            if claim.is_some() { NewVariable::Rigid } else { NewVariable::NamedUnknown },
        );
        let has_error = diagnostics.iter().any(Diagnostic::is_error);
        if diagnostics
            .iter()
            .any(|it| it.code == Code::Limit || (claim.is_some() && is_misreading(it, &asked[0])))
            || (has_error && *view == View::Type)
        {
            return Err(diagnostics);
        }
        for diagnostic in
            diagnostics.iter_mut().filter(|it| it.code == Code::TooGeneral && claim.is_some())
        {
            diagnostic.help = Some("a statement must hold whatever types its variables stand for; to let an assumption be used at any type, give it a `forall`".into());
        }
        let shown = self.viewing(asked, settings, style, |viewer, asked| {
            let (question, tree) = (&asked[0], &asked[0].tree);
            match claim.map(|claim| viewer.judge(question, claim, &diagnostics)).transpose()? {
                Some(verdict @ (_, holds)) if *view == View::Judge || !holds => Ok(verdict),
                _ if *view == View::Type => {
                    let is_alone = echo.is_none()
                        && tree.top.len() == 1
                        && tree.bindings[tree.top[0]].binders().len() == 1;
                    let line = |(subject, type_)| {
                        if is_alone { type_ + "\n" } else { format!("{subject} :: {type_}\n") }
                    };
                    Ok((
                        printable(
                            &viewer.types(tree, *echo).into_iter().map(line).collect::<String>(),
                        ),
                        true,
                    ))
                }
                _ => viewer.infer(*view, question, &diagnostics),
            }
        });
        answer(shown?, diagnostics)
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
            // A fix is MinHS, so it would not fit into this text.
            diagnostics
                .iter_mut()
                .filter(|it| it.is_error() && !it.fixes.is_empty())
                .for_each(|it| (it.fixes, it.help) = (Vec::new(), None));
        }
        let mut diagnostics = self.vetted(diagnostics);
        let advice = diagnostics
            .iter()
            .any(Diagnostic::is_error)
            .then(|| self.other_reading(question, free))
            .flatten();
        if let Some(first) = diagnostics.iter_mut().find(|diagnostic| diagnostic.is_error()) {
            *first = first.clone().maybe_advise(advice);
        }
        diagnostics
    }

    /// Says so if an ill-typed question would be well typed with other flags.
    fn other_reading(&mut self, question: &Question, free: NewVariable) -> Option<&'static str> {
        let (mut other, advice) = if self.env.let_rule == LetRule::Monomorphic {
            (
                question.tree.clone(),
                "it is well typed without `--monomorphic`, when a `let` or a definition generalises",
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
        let mut is_typed = true;
        let diagnostics = self.with_let_rule(LetRule::Generalising, |this| {
            let check = Check { assumed: Some(free), ..this.checker(&mut other) };
            let note_failure = |_: Input, _| {
                is_typed = false;
                Vec::new()
            };
            check.run_with(&mut (), note_failure).diagnostics
        });
        (is_typed && !diagnostics.iter().any(Diagnostic::is_error)).then_some(advice)
    }

    /// Does something with the types that some questions declare in scope.
    fn viewing<T>(
        &mut self,
        asked: &mut Asked,
        settings: &Settings,
        style: &Style,
        view: impl FnOnce(&mut Viewer, &Asked) -> T,
    ) -> T {
        let scope = super::reading::declare(asked, &mut self.env, &self.scope);
        view(
            &mut Viewer {
                env: &mut self.env,
                scope: &scope,
                unicode: self.options.unicode,
                settings,
                style,
            },
            asked,
        )
    }

    /// A program with every signature filled in, and the warnings.
    pub(crate) fn elaborate(
        &mut self,
        source: &Source,
    ) -> Result<(String, Vec<Diagnostic>), Error> {
        self.then_roll_back(|this| {
            let Parsed { mut tree, diagnostics, .. } =
                parse_if_it_fits(source, Signatures::NeedDefinitions, &this.scope);
            let (mut annotations, unicode) = (Annotations::default(), this.options.unicode);
            let check = Check {
                tree: &mut tree,
                env: &mut this.env,
                outer: &this.scope,
                assumed: None,
                unicode,
            };
            let Checked { context, scope, diagnostics: found, .. } = check.run(&mut annotations);
            let mut diagnostics = merged(diagnostics, found);
            Gate::new(&mut this.env, &this.scope, &this.options).vet(&mut diagnostics);
            let warnings = refuse_errors(diagnostics)?;
            Ok((
                explain::elaborate(&tree, &mut this.env, &scope, &context, annotations, unicode),
                warnings,
            ))
        })
    }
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
