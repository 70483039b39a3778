//! Reading questions in the light of what is in scope.

use std::borrow::Cow;

use super::query::Query;
use super::state::{EXPRESSION, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::View;
use crate::source::Source;
use crate::syntax::notation::{Form, Names, Notation, Question, Request, read_question};
use crate::syntax::print::Printer;
use crate::syntax::tree::Expr;
use crate::syntax::tree::Vocabulary;
use crate::syntax::{Signatures, groups, parse_program_with};
use crate::types::data;
use crate::types::environment::{Environment, Scope};

/// A question, and then the answer or the statement that a flag gave to go with it.
pub(super) type Asked = [Question];

impl Names for Interpreter {
    fn has_value(&self, name: &str) -> bool {
        self.scope.values.contains_key(name) || self.scope.constructors.contains_key(name)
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

/// A scope with the types that some questions declare. One that both mention is the same type in each.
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
    /// Reads one text.
    pub(super) fn read(
        &self,
        source: &Source,
        form: Form,
        notation: Option<Notation>,
        beside: Option<&Question>,
    ) -> Result<Question, Vec<Diagnostic>> {
        if let Some(error) = super::footprint::refusal(source) {
            return Err(vec![error]);
        }
        read_question(source, Request { form, notation, names: self, beside }).map_err(
            |mut diagnostics| {
                let example = match form {
                    Form::Equations => Some("equations look like `a -> Int ~ Bool -> b, c ~ [a]`"),
                    Form::Substitutions => {
                        Some("a substitution and a type look like `[a := Int, b := [c]] a -> b`")
                    }
                    _ => None,
                };
                diagnostics
                    .iter_mut()
                    .filter(|it| it.code == Code::Syntax && it.help.is_none())
                    .for_each(|it| it.help = example.map(String::from));
                diagnostics
            },
        )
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
        let mut first = self.read(source, form, settings.notation, None)?;
        readings.extend(first.reading.iter().map(|reading| format!("read as: {reading}")));
        if matches!(view, View::Explain | View::Constraints | View::Derive) {
            first = self.definition_named(&first).unwrap_or(first);
        }
        let Some(((form, flag), text)) = second_form.zip(settings.second_text.as_ref()) else {
            return Ok(vec![first]);
        };
        let second = self.read(&Source::new(flag, text), form, settings.notation, Some(&first))?;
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

    /// If a question is just the name of one of the user's definitions: that definition, and any that it is
    /// recursive with. There is none if the names in it have come to mean something that changes its type.
    fn definition_named(&mut self, Question { tree, type_, .. }: &Question) -> Option<Question> {
        let only = Some(&tree.bindings[*tree.top.first()?])
            .filter(|it| it.is_bare() && tree.top.len() == 1 && type_.is_none())?;
        let Expr::Var(name, None) = &tree.exprs[only.clauses[0].body].kind else { return None };
        let global = &self.env.globals
            [*self.scope.values.get(name).filter(|&it| self.base.values.get(name) != Some(it))?];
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
        respelt.iter().for_each(|(type_, _, theirs)| self.env.data[*type_].name = theirs.clone());
        let result = work(self, asked);
        respelt.into_iter().for_each(|(type_, ours, _)| self.env.data[type_].name = ours);
        result
    }
}
