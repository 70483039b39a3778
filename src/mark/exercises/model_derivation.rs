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

    fn line(
        &mut self,
        judgement: &explain::Judgement,
        parent: Option<&explain::Judgement>,
        depth: usize,
    ) -> Result<Option<ModelLine>, Fault> {
        let mut rule = judgement.rule.name();
        let mut term = judgement.expression.clone();
        if judgement.rule == Rule::Pat {
            return Ok(None);
        }
        if let Some(asked) = &self.asked {
            // Parts that `derive` makes up have the place of the term that they were made for.
            let is_made_up =
                parent.is_some_and(|it| it.span == judgement.span && it.expression != term);
            let is_here = |part: &&Term| {
                let is_expression = !matches!(part.form, Form::Binder { .. });
                let is_written = part.written.as_ref().is_some_and(|it| it.0 == judgement.span);
                is_expression
                    && is_written
                    && (!part.is_implied || matches!(part.form, Form::Lambda))
            };
            match asked.descendants().find(is_here).filter(|_| !is_made_up) {
                Some(part) => {
                    term = part.written.iter().map(|(_, text)| text.as_str()).collect();
                    if judgement.rule == Rule::App && part.head().is_implied {
                        rule = "Op";
                    }
                }
                // In MinHS the lambda of `let f x = e` can be written, and Gen is worth showing.
                None if self.reader.spelling.is_minhs
                    && matches!(judgement.rule, Rule::Lam | Rule::Gen) => {}
                None => return Ok(None),
            }
        }
        // Without brackets, a type at the end of the term would run into the line's own.
        if term
            .rsplit([')', ']'])
            .next()
            .is_some_and(|end| end.contains(self.reader.spelling.colon().trim()))
            && judgement.expression.contains("::")
        {
            term = format!("({term})");
        }

        let question = &self.reader.question;
        let library: Vec<_> =
            question.library.iter().map(|&it| question.tree.binders[it].name.clone()).collect();
        let mut context = Vec::new();
        for typing in &judgement.context {
            let name = typing.name.trim_matches(['(', ')']);
            let is_written = self.asked.is_none()
                || self.reader.question.tree.binders.iter().any(|(_, it)| it.name == name);
            if is_written && !library.iter().any(|own| own == name) {
                let scheme = self.reader.read_printed_scheme(&typing.type_)?;
                context.push(self.reader.spelling.assumption(name, &scheme));
            }
        }
        let scheme = self.reader.read_printed_scheme(&judgement.type_)?;
        let type_ = self.reader.spelling.scheme(&scheme);
        Ok(Some(ModelLine { depth, rule, context: context.join(", "), term, type_ }))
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
