//! The model answer to `:derive`: the derivation that `derive` prints, as the lines of a sheet.
//!
//! If it can, it copies each term from the question, so that it is in the question's notation. A
//! part that the question does not write, such as `(+) x` in `x + 1`, then gets no line.

use std::rc::Rc;

use crate::explain::{self, Rule};
use crate::mark::kernel::{Fault, Form, Term};
use crate::mark::model::Model;
use crate::mark::reader::Reader;
use crate::stack::deeper;
use crate::syntax::notation::Question;
use crate::syntax::scan::{self, Depth};
use crate::syntax::token::Token;
use crate::syntax::tree::Binder;

/// A context that is longer than this gets a name.
const LONGEST_CONTEXT: usize = 24;

/// One line of the answer.
struct ModelLine {
    depth: usize,
    rule: &'static str,
    context: String,
    term: String,
    type_: String,
}

/// The derivation with the question's own words for its terms, and then with minhs's.
pub fn solve(reader: &mut Reader) -> Result<Vec<Model>, Fault> {
    let asked = reader.converter(&reader.question).term()?;
    let Some(root) = reader.derivation()? else { return Ok(vec![Model::of_line("no derivation")]) };
    let mut models = Vec::new();
    for asked in [Some(asked), None] {
        let mut writer = Writer { reader, asked, lines: Vec::new() };
        writer.write(&root, None, 0)?;
        models.push(writer.model());
    }
    Ok(models)
}

struct Writer<'w, 'r> {
    reader: &'w mut Reader<'r>,
    /// The question's term, if the lines are to copy its text.
    asked: Option<Rc<Term>>,
    lines: Vec<ModelLine>,
}

impl Writer<'_, '_> {
    /// Adds the lines for a judgement, under the line for `parent`.
    fn write(
        &mut self,
        judgement: &explain::Judgement,
        parent: Option<&explain::Judgement>,
        depth: usize,
    ) -> Result<(), Fault> {
        let line = self.line(judgement, parent, depth)?;
        let (parent, depth) =
            if line.is_some() { (Some(judgement), depth + 1) } else { (parent, depth) };
        self.lines.extend(line);
        for premise in &judgement.premises.0 {
            deeper(|| self.write(premise, parent, depth))?;
        }
        Ok(())
    }

    /// The line for a judgement, if it is to have one.
    fn line(
        &mut self,
        judgement: &explain::Judgement,
        parent: Option<&explain::Judgement>,
        depth: usize,
    ) -> Result<Option<ModelLine>, Fault> {
        let Some((rule, mut term)) = self.rule_and_term(judgement, parent) else { return Ok(None) };
        // Without brackets, `x :: Int` would run into the line's type, and ML's `a, b` is unclear.
        if has_outermost(&judgement.expression, Token::HasType)
            || has_outermost(&term, Token::Comma)
        {
            term = format!("({term})");
        }

        let mut context = Vec::new();
        for typing in &judgement.context {
            let name = typing.name.trim_matches(['(', ')']);
            if self.is_shown(name) {
                let scheme = self.reader.read_printed_scheme(&typing.type_)?;
                context.push(self.reader.spelling.assumption(name, &scheme));
            }
        }
        let scheme = self.reader.read_printed_scheme(&judgement.type_)?;
        let type_ = self.reader.spelling.scheme(&scheme);
        Ok(Some(ModelLine { depth, rule, context: context.join(", "), term, type_ }))
    }

    fn rule_and_term(
        &self,
        judgement: &explain::Judgement,
        parent: Option<&explain::Judgement>,
    ) -> Option<(&'static str, String)> {
        let explain::Judgement { rule, expression, span, .. } = judgement;
        let as_printed = (*rule != Rule::Pat).then(|| (rule.name(), expression.clone()))?;
        let Some(asked) = &self.asked else { return Some(as_printed) };

        // A part that `derive` makes up has the place of the term that it was made for.
        let is_made_up = parent.is_some_and(|it| it.span == *span && it.expression != *expression);
        let needs_line = |part: &&Term| match part.form {
            Form::Binder { .. } => false,
            Form::Lambda => true,
            _ => !part.is_implied,
        };
        for part in asked.descendants().filter(needs_line).filter(|_| !is_made_up) {
            if let Some((place, text)) = &part.written
                && place == span
            {
                let is_operation = *rule == Rule::App && part.head().is_implied;
                return Some((if is_operation { "Op" } else { rule.name() }, text.to_string()));
            }
        }
        // In MinHS the lambda of `let f x = e` can be written, and Gen is worth showing.
        (self.reader.spelling.is_minhs && matches!(rule, Rule::Lam | Rule::Gen))
            .then_some(as_printed)
    }

    /// Whether contexts show a variable. They leave out the names of a notation's library, and when
    /// terms are copied from the question, any parameter that it does not write.
    fn is_shown(&self, name: &str) -> bool {
        let Question { tree, library, .. } = &self.reader.question;
        let is_written =
            |binder: &Binder| binder.name == name && tree.source.slice(binder.span).contains(name);
        library.iter().all(|&binder| tree.binders[binder].name != name)
            && (self.asked.is_none() || tree.binders.iter().any(|(_, binder)| is_written(binder)))
    }

    fn model(self) -> Model {
        let mut named: Vec<&str> = Vec::new();
        for line in &self.lines {
            if line.context.chars().count() > LONGEST_CONTEXT && !named.contains(&&line.context[..])
            {
                named.push(&line.context);
            }
        }
        // A context is written with the name of the longest earlier one that it starts with.
        let abbreviated = |context: &str, names_known: usize| {
            let start_of_it = |(index, start): (usize, &&str)| {
                let rest = context
                    .strip_prefix(start)
                    .filter(|it| it.is_empty() || it.starts_with(", "))?;
                Some(format!("G{}{rest}", index + 1))
            };
            let candidates = named[..names_known].iter().enumerate().filter_map(start_of_it);
            candidates.min_by_key(String::len).unwrap_or_else(|| context.into())
        };

        let mut model = Model::default();
        for (index, context) in named.iter().enumerate() {
            model.start_line(0).text(format!("G{} = {}", index + 1, abbreviated(context, index)));
        }
        let spelling = &self.reader.spelling;
        let turnstile = if spelling.is_unicode { "⊢" } else { "|-" };
        for ModelLine { depth, rule, context, term, type_ } in &self.lines {
            model.start_line(*depth).rule(rule, 0);
            if !context.is_empty() {
                model.gap(abbreviated(context, named.len())).text(" ");
            }
            model.text(format!("{turnstile} {term}{}", spelling.colon())).gap(type_);
        }
        model
    }
}

/// Whether a text has a token that is inside no brackets.
fn has_outermost(text: &str, wanted: Token) -> bool {
    let mut depth = Depth::default();
    scan::words(text).any(|(token, _)| depth.pass(token) == 0 && token == wanted)
}
