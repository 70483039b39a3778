//! Reading questions in the light of what is in scope.

mod ml;
mod trial;

use std::borrow::Cow;

use super::query::Query;
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::{Settings, View};
use crate::limits;
use crate::source::{Source, Span};
use crate::syntax::notation::{self, Draft, Form, Names, Notation, Question, Request};
use crate::syntax::print::Printer;
use crate::syntax::tree::Expr;
use crate::syntax::tree::Vocabulary;
use crate::syntax::{Signatures, groups, parse_program_with};
use crate::types::data;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::Context;
use crate::types::print::TypePrinter;

/// A question, and then the answer or the statement that a flag gave to go with it.
pub(super) type Asked = [Question];

/// How a text is to be read: a [`Request`], without what is in scope.
#[derive(Clone, Copy)]
struct Expected<'a> {
    form: Form,
    notation: Option<Notation>,
    constants: &'a [String],
    beside: Option<&'a Question>,
}

impl<'a> Expected<'a> {
    fn request(self, names: &'a dyn Names) -> Request<'a> {
        let Expected { form, notation, constants, beside } = self;
        Request { form, notation, constants, names, beside }
    }
}

/// Adds an example of what was wanted to each syntax error that has no advice.
fn with_example(mut errors: Vec<Diagnostic>, form: Form) -> Vec<Diagnostic> {
    let example = match form {
        Form::Equations => "equations look like `a -> Int ~ Bool -> b, c ~ [a]`",
        Form::Substitutions => "a substitution and a type look like `[a := Int, b := [c]] a -> b`",
        _ => return errors,
    };
    for error in errors.iter_mut().filter(|error| error.code == Code::Syntax) {
        error.help.get_or_insert(example.into());
    }
    errors
}

impl Names for Interpreter {
    fn has_value(&self, name: &str) -> bool {
        self.scope.values.contains_key(name) || self.scope.constructors.contains_key(name)
    }

    fn is_users(&self, name: &str) -> bool {
        self.scope.values.get(name) != self.base.values.get(name)
            || self.scope.constructors.get(name) != self.base.constructors.get(name)
    }

    fn has_type(&self, name: &str) -> bool {
        self.scope.types.contains_key(name)
    }

    fn vocabulary(&self) -> Vocabulary {
        self.scope.vocabulary.clone()
    }

    fn is_curried(&self, name: &str) -> bool {
        match self.scope.values.get(name) {
            Some(global) => {
                self.base.values.get(name) == Some(global)
                    || self.env.store.arity(self.env.globals[*global].scheme.body) > 1
            }
            None => self.scope.constructors.contains_key(name),
        }
    }
}

/// A scope with the types that some questions declare. A constant that two of them mention is the
/// same type in both.
pub(super) fn declare<'s>(
    asked: &mut Asked,
    env: &mut Environment,
    outer: &'s Scope,
) -> Cow<'s, Scope> {
    let mut scope = Cow::Borrowed(outer);
    for Question { tree, .. } in asked.iter_mut().filter(|question| !question.tree.data.is_empty())
    {
        tree.data.retain(|data| !data.is_opaque() || !scope.types.contains_key(&data.name.kind));
        let declared = data::declare(tree, env, &scope, &mut Vec::new());
        scope.to_mut().extend(&declared);
    }
    scope
}

impl Interpreter {
    /// Reads one text. If it answers a question, that is `beside`, and it is read as that was.
    pub(super) fn read(
        &mut self,
        source: &Source,
        form: Form,
        notation: Option<Notation>,
        beside: Option<&Question>,
    ) -> Result<Question, Vec<Diagnostic>> {
        self.read_as(source, Expected { form, notation, constants: &[], beside })
    }

    fn read_as(
        &mut self,
        source: &Source,
        expected: Expected,
    ) -> Result<Question, Vec<Diagnostic>> {
        if let Some(error) = super::footprint::refusal(source) {
            return Err(vec![error]);
        }
        let drafts = notation::readings(source, expected.request(self));
        let drafts = drafts.map_err(|errors| with_example(errors, expected.form))?;
        let is_definitions = drafts[0].starts_with_let();

        let (mut questions, mut refusals) = (Vec::new(), Vec::new());
        for draft in drafts {
            match self.finish(draft, expected) {
                Ok(question) => questions.push(question),
                Err(refusal) => refusals.push(refusal),
            }
        }
        if questions.is_empty() {
            return Err(vec![refusals.remove(0)]);
        }
        self.agreed(questions, is_definitions).map_err(|refusal| vec![refusal])
    }

    /// The question that a draft is, once ML's own rules have been applied to it.
    fn finish(&mut self, mut draft: Draft, expected: Expected) -> Result<Question, Diagnostic> {
        let Some(strict) = draft.strict(expected.request(self)) else {
            return draft.finish(expected.request(self));
        };
        let objection = ml::check(&strict, &mut draft, &mut self.env, &self.scope)?;
        let question = draft.finish(expected.request(self))?;
        // If MinHS objects too, its report is the better one.
        match objection {
            Some(refusal) if self.outline(&question).is_some() => Err(refusal),
            _ => Ok(question),
        }
    }

    /// The first of some readings of one text, unless they would give different answers.
    fn agreed(
        &mut self,
        mut questions: Vec<Question>,
        is_definitions: bool,
    ) -> Result<Question, Diagnostic> {
        if questions.len() == 1 {
            return Ok(questions.remove(0));
        }
        let mut answers: Vec<_> = questions.into_iter().map(|it| (self.outline(&it), it)).collect();
        // `let f s = s ^ "!"` is OCaml, although MinHS can parse it. A MinHS term that has a type
        // is not put in doubt by a reading that has none.
        let is_minhs = |it: &Question| matches!(it.notation, Notation::Minhs | Notation::Textbook);
        if answers.iter().any(|(outline, it)| outline.is_some() && (is_definitions || is_minhs(it)))
        {
            answers.retain(|(outline, _)| outline.is_some());
        }
        let (answer, first) = answers.remove(0);
        let Some((_, second)) = answers.iter().find(|(other, _)| *other != answer) else {
            return Ok(first);
        };
        let [one, other] = [&first, second].map(|question| question.notation);
        let message =
            format!("this has one answer in {} and another in {}", one.title(), other.title());
        let source = &first.tree.source;
        let error =
            Diagnostic::new(Code::Syntax, source, Span::new(0..source.text().len()), message);
        Err(error.advise(format!(
            "say which is meant, with `{}` or `{}`",
            one.flag(),
            other.flag()
        )))
    }

    /// The types of what a question assumes and defines, unless it is ill typed.
    fn outline(&mut self, question: &Question) -> Option<Vec<String>> {
        let tree = &question.tree;
        trial::with_types_of(tree, &mut self.env, &self.scope, |env, scope| {
            let mut context = Context::new(tree, env);
            for group in groups::for_checking(tree, &tree.top) {
                trial::infer(tree, &group, env, scope, &mut context, &mut ()).ok()?;
            }
            let assumed = tree.assumptions.iter().filter(|it| !question.library.contains(it));
            let defined = tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders());
            let mut printer = TypePrinter::new(false).within(limits::STEP_BYTES);
            Some(
                assumed
                    .chain(defined)
                    .map(|&it| printer.type_(env, context.get(it).body))
                    .collect(),
            )
        })
    }

    /// Reads the texts of a query, and adds what each was taken for to `readings`.
    pub(super) fn read_all(
        &mut self,
        Query { view, settings, .. }: &Query,
        source: &Source,
        readings: &mut Vec<String>,
    ) -> Result<Vec<Question>, Vec<Diagnostic>> {
        let (form, second_form) = match view {
            View::Type | View::Explain | View::Constraints => (Form::Term, None),
            View::Step => (Form::Expression, None),
            View::Derive => (Form::TermOrStatement, None),
            View::Unify if settings.denies_unifier() => (Form::Equations, None),
            View::Unify => (Form::Equations, Some((Form::Substitutions, "--answer"))),
            View::Subst => (Form::Substitutions, None),
            View::Judge => (Form::Statement, Some((Form::Statement, "--versus"))),
        };
        let Settings { notation, ref constants, .. } = *settings;
        let expected = Expected { form, notation, constants, beside: None };
        let mut first = self.read_as(source, expected)?;
        readings.extend(first.reading.iter().map(|reading| format!("read as: {reading}")));
        if matches!(view, View::Explain | View::Constraints | View::Derive) {
            first = self.definition_named(&first).unwrap_or(first);
        }
        let Some(((form, flag), text)) = second_form.zip(settings.second_text.as_ref()) else {
            return Ok(vec![first]);
        };
        // An answer is read as its question was, but a second statement may have its own notation.
        let beside = Some(&first).filter(|_| form == Form::Substitutions);
        let second =
            self.read_as(&Source::new(flag, text), Expected { form, beside, ..expected })?;
        if let Some(type_) = second.type_.filter(|_| form == Form::Substitutions) {
            let message = "an answer is a substitution alone, with no type";
            return Err(vec![Diagnostic::new(
                Code::Syntax,
                &second.tree.source,
                second.tree.types[type_].outer,
                message,
            )]);
        }
        readings.extend(second.reading.iter().map(|reading| format!("read as: {flag} {reading}")));
        Ok(vec![first, second])
    }

    /// If a question is just the name of one of the user's definitions, gives that definition and
    /// any that it is recursive with. It gives none if a name in them has been defined again since,
    /// in a way that changes the type.
    fn definition_named(&mut self, Question { tree, type_, .. }: &Question) -> Option<Question> {
        let (&[only], None) = (&tree.top[..], type_) else { return None };
        let only = Some(&tree.bindings[only]).filter(|binding| binding.is_bare())?;
        let Expr::Var(name, None) = &tree.exprs[only.clauses[0].body].kind else { return None };
        let global = self.scope.values.get(name).filter(|_| self.is_users(name))?;
        let global = &self.env.globals[*global];

        let program = parse_program_with(
            &global.origin.source,
            Signatures::MayStandAlone,
            &self.scope.vocabulary,
        )
        .tree;
        let defines = |&binding: &_| {
            !program.bindings[binding].is_bare()
                && program.bindings[binding]
                    .binders()
                    .iter()
                    .any(|&it| program.binders[it].span == global.origin.span)
        };
        let group = groups::for_evaluation(&program, &program.top)
            .into_iter()
            .find(|group| group.members.iter().any(defines))?;
        let lines: Vec<_> = group
            .members
            .iter()
            .map(|&member| Printer::with_layout(&program, &()).definition(member))
            .collect();
        let expected = self.printer(None).scheme(&self.env, global.scheme);

        let question = self
            .read(
                &Source::new(EXPRESSION, lines.join("\n")),
                Form::Term,
                Some(Notation::Minhs),
                None,
            )
            .ok()?;
        let report = self.check(&question.tree.source);
        report
            .definitions()
            .iter()
            .any(|it| it.name() == name && it.type_() == expected)
            .then_some(question)
    }

    /// Does something while the base types go by the names that some questions have for them.
    pub(super) fn with_spellings<T>(
        &mut self,
        asked: &mut Asked,
        work: impl FnOnce(&mut Self, &mut Asked) -> T,
    ) -> T {
        let spellings =
            asked.iter().rev().flat_map(|question| &question.tree.conventions.spellings);
        let respelt: Vec<_> = spellings
            .filter_map(|(ours, theirs)| {
                Some((*self.scope.types.get(ours)?, ours.clone(), theirs.clone()))
            })
            .collect();
        for (type_, _, theirs) in &respelt {
            self.env.data[*type_].name = theirs.clone();
        }
        let result = work(self, asked);
        for (type_, ours, _) in respelt {
            self.env.data[type_].name = ours;
        }
        result
    }
}
