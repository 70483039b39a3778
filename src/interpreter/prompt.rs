//! Entries at the prompt: what one means in the light of those before it.

use super::defining::Defined;
use super::describe::fixity_lines;
use super::footprint::parse_if_it_fits;
use super::layers::Layer;
use super::report::Error;
use super::running::Expression;
use super::state::Interpreter;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::{BinderId, Name, Target, Tree, standalone};
use crate::syntax::{Parsed, Signatures};
use crate::types::environment::Scope;

/// What an entry did.
#[derive(Default)]
pub struct Entered {
    /// A line for each new type and definition.
    pub announcements: Vec<String>,
    /// The bare expressions, still to be evaluated.
    pub expressions: Vec<Expression>,
    /// The names whose signatures now wait for a definition.
    pub awaited: Vec<String>,
    /// The warnings.
    pub warnings: Vec<Diagnostic>,
    /// What a next clause could still add, in place of the warning that it is missing.
    pub missing: Option<String>,
    /// Whether it added a clause to the function before.
    pub extends: bool,
    /// What it has dropped, or left out of date.
    pub notes: Vec<String>,
}

/// The name and arity of the function that a tree defines, if that is all it does.
fn only_function(tree: &Tree) -> Option<(Name, usize)> {
    let [binding] = tree.top[..] else { return None };
    let binding = &tree.bindings[binding];
    let Target::Name(binder) = binding.target else { return None };
    (binding.arity() > 0 && !tree.has_declarations())
        .then(|| (tree.binders[binder].name.clone(), binding.arity()))
}

/// Lines without the indentation that they share, so that entries can be put one under another.
fn dedented(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    text.lines().map(|line| line.get(shared..).unwrap_or("")).collect::<Vec<_>>().join("\n")
}

impl Interpreter {
    /// Checks an entry and puts its definitions in scope. Types are cut to `width` characters.
    pub(crate) fn enter(&mut self, text: &str, width: Option<usize>) -> Result<Entered, Error> {
        self.free_unreachable();
        self.prompt.entries += 1;
        let text = std::mem::take(&mut self.prompt.comment) + &dedented(text);
        if tokens(&text).all(|(token, _)| token == Token::Comment) {
            self.prompt.comment = text + "\n";
            return Ok(Entered::default());
        }
        let mut parsed = self.parse(&text, Signatures::MayStandAlone);
        if parsed.tree.top.is_empty()
            && !parsed.tree.has_declarations()
            && parsed.diagnostics.is_empty()
        {
            return self.keep_signatures(parsed.tree);
        }
        let unsigned = parsed
            .tree
            .top
            .iter()
            .map(|&binding| &parsed.tree.bindings[binding])
            .filter(|it| !matches!(it.target, Target::Bare(_)));
        let unsigned = unsigned
            .flat_map(|binding| binding.binders())
            .map(|&binder| &parsed.tree.binders[binder])
            .filter(|it| it.signature.is_none());
        let waiting: String = unsigned
            .filter_map(|binder| self.prompt.signatures.get(&binder.name))
            .map(String::as_str)
            .collect();
        let has_waited = !waiting.is_empty();
        if has_waited || !parsed.tree.assumptions.is_empty() {
            let own = parsed.tree.source.text();
            parsed = self.parse(&(waiting + own), Signatures::NeedDefinitions);
        }
        let function = only_function(&parsed.tree);
        let own_length = parsed.tree.source.text().len();
        let (defined, source) = match self.prompt.partial.clone() {
            Some((name, arity, earlier)) if function == Some((name.clone(), arity)) => self.extend(&earlier, parsed)?,
            _ => self.define_entry(parsed).map_err(|mut error| {
                let advice = has_waited.then_some(
                    "the signature was entered earlier, and still waits; enter another, or `NAME :: _`, to change it",
                );
                error.0[0] = error.0[0].clone().maybe_advise(advice);
                error
            })?,
        };
        let extends = source.text().len() > own_length;
        let notes = self.notes_on_shadowing(&defined.names, extends);
        Ok(Entered { extends, notes, ..self.accept(defined, function, source, width) })
    }

    fn parse(&self, text: &str, signatures: Signatures) -> Parsed {
        parse_if_it_fits(
            &Source::new(format!("<input {}>", self.prompt.entries), text),
            signatures,
            &self.scope,
        )
    }

    fn define_entry(&mut self, parsed: Parsed) -> Result<(Defined, Source), Error> {
        let source = parsed.tree.source.clone();
        Ok((self.define(parsed, None)?, source))
    }

    /// Adds a clause to the function just entered, unless it brings no new case: then it replaces the function.
    fn extend(&mut self, earlier: &str, clause: Parsed) -> Result<(Defined, Source), Error> {
        let own = clause.tree.source.text();
        let is_signed = clause.tree.bindings[clause.tree.top[0]]
            .binders()
            .iter()
            .any(|&binder| clause.tree.binders[binder].signature.is_some());
        if is_signed || !clause.diagnostics.is_empty() {
            return self.define_entry(clause);
        }
        let (both, own_start) = (format!("{earlier}\n{own}"), earlier.len());
        let has = |defined: &Defined, code, from: usize| {
            defined
                .warnings
                .iter()
                .any(|warning| warning.code == code && warning.range().start >= from)
        };
        match self.define_entry(self.parse(&both, Signatures::NeedDefinitions)) {
            Ok(extended) if !has(&extended.0, Code::Unreachable, own_start) => Ok(extended),
            Ok(_) => self.define_entry(clause),
            // A whole function of another type is a new start. A single case of another type is a mistake.
            Err(error) => self
                .define_entry(clause)
                .ok()
                .filter(|(alone, _)| !has(alone, Code::MissingCase, 0))
                .ok_or(error),
        }
    }

    fn keep_signatures(&mut self, mut tree: Tree) -> Result<Entered, Error> {
        self.then_roll_back(|this| {
            let check = this.checker(&mut tree);
            super::report::refuse_errors(check.run(&mut ()).diagnostics)
        })?;
        let comment: String = tree
            .source
            .text()
            .split_inclusive('\n')
            .take_while(|line| line.starts_with("--"))
            .collect();
        let keep = |binder: &BinderId| {
            let binder = &tree.binders[*binder];
            let written =
                tree.source.slice(tree.types[binder.signature?].outer).replace('\n', "\n ");
            self.prompt.signatures.insert(
                binder.name.clone(),
                format!("{comment}{} :: {written}\n", standalone(&binder.name)),
            );
            Some(standalone(&binder.name))
        };
        let awaited: Vec<String> = tree.assumptions.iter().filter_map(keep).collect();
        self.prompt.partial.take_if(|_| !awaited.is_empty());
        Ok(Entered { awaited, ..Entered::default() })
    }

    fn accept(
        &mut self,
        defined: Defined,
        function: Option<(Name, usize)>,
        source: Source,
        width: Option<usize>,
    ) -> Entered {
        let Defined { names, items, mut warnings } = defined;
        let globals = &self.env.globals;
        let is_of_function = |warning: &Diagnostic| {
            warning.code == Code::MissingCase && warning.span == globals[items[0].0].origin.span
        };
        let missing = function
            .as_ref()
            .and_then(|_| warnings.iter().position(is_of_function))
            .map(|index| warnings.remove(index).message);
        self.prompt.partial = function
            .filter(|_| missing.is_some())
            .map(|(name, arity)| (name, arity, source.text().into()));

        let mut types: Vec<_> = names.types.values().copied().collect();
        types.sort_by_key(|data| data.index());
        let mut entered = Entered { warnings, missing, ..Entered::default() };
        entered.announcements.extend(types.into_iter().map(|data| self.declaration(data)));
        entered.announcements.extend(fixity_lines(&names));
        for (id, is_bare) in items {
            let global = &self.env.globals[id];
            if is_bare {
                entered.expressions.push(Expression(id));
            } else {
                self.prompt.signatures.remove(&global.name);
                entered
                    .announcements
                    .push(self.definition(&global.name, global.scheme, width).to_string());
            }
        }
        self.bring_into_scope(names);
        entered
    }

    fn bring_into_scope(&mut self, names: Scope) {
        // What a shadowed name had computed can be computed again if an older definition still asks for it.
        let shadowed = names.values.keys().filter_map(|name| self.scope.values.get(name));
        shadowed.for_each(|&global| self.runtime.forget(global));
        self.scope.extend(&names);
        match self.layers.last_mut() {
            Some(Layer { file: None, names: entered }) => entered.extend(&names),
            _ => self.layers.push(Layer { file: None, names }),
        }
    }

    /// Evaluates an entered expression, which becomes `it`. Returns `value :: type`, each cut to `room`, and whether either was.
    pub(crate) fn answer(
        &mut self,
        Expression(global): Expression,
        room: Option<usize>,
    ) -> Result<(String, bool), Error> {
        let shown = self.evaluate(global, room, false)?;
        self.call_it(Expression(global));
        let type_ = self.printer(room).scheme(&self.env, self.env.globals[global].scheme);
        Ok((format!("{} :: {type_}", shown.text), shown.is_cut || type_.contains('…')))
    }

    /// Makes `it` the name of an entered expression.
    pub(crate) fn call_it(&mut self, Expression(global): Expression) {
        self.bring_into_scope(Scope {
            values: [("it".into(), global)].into_iter().collect(),
            ..Scope::default()
        });
    }

    /// Whether a signature waits for a definition of this name.
    pub(crate) fn awaits(&self, name: &str) -> bool {
        self.prompt.signatures.contains_key(name)
    }
}
