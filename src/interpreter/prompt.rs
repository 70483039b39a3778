//! Entries at the prompt: what one means in the light of those before it.
//!
//! A file holds a comment, a signature and all the clauses of a function together. At the prompt
//! they may come one entry at a time, so the earlier ones are kept as text and put in front.

use super::defining::Defined;
use super::describe::fixity_lines;
use super::footprint::parse_if_it_fits;
use super::layers::Layer;
use super::pending::Function;
use super::report::{Error, refuse_errors};
use super::running::Expression;
use super::state::{INPUT, Interpreter};
use crate::diagnostic::{Code, Diagnostic};
use crate::eval::PrintedValue;
use crate::source::Source;
use crate::syntax::token::lex;
use crate::syntax::tree::{Binder, Target, Tree, standalone};
use crate::syntax::{Parsed, Signatures, scan};
use crate::types::environment::Scope;

const STILL_WAITS: &str = "the signature was entered earlier, and still waits; \
    enter another, or `NAME :: _`, to change it";

/// What an entry did.
#[derive(Default)]
pub struct Entered {
    /// A line for each new type and definition.
    pub announcements: Vec<String>,
    /// The bare expressions, still to be evaluated.
    pub expressions: Vec<Expression>,
    /// The names whose signatures wait for a definition.
    pub awaited: Vec<String>,
    /// The warnings.
    pub warnings: Vec<Diagnostic>,
    /// The message of a warning about a missing case, if the next entry could add that case.
    pub missing_case: Option<String>,
    /// Whether it added a clause to the function of the entry before.
    pub has_added_clause: bool,
    /// Notes on the definitions that it shadows.
    pub notes: Vec<String>,
}

impl Interpreter {
    /// Checks an entry and puts its definitions in scope. Types are cut to `width` characters.
    pub(crate) fn enter(&mut self, text: &str, width: Option<usize>) -> Result<Entered, Error> {
        self.free_unreachable();
        self.prompt.entries += 1;
        let text = std::mem::take(&mut self.prompt.comment) + &dedented(text);
        if scan::is_blank(&text) {
            self.prompt.comment = text + "\n";
            return Ok(Entered::default());
        }

        let mut parsed = self.parse(&text, Signatures::MayStandAlone);
        let Parsed { tree, diagnostics, .. } = &parsed;
        if tree.top.is_empty() && !tree.has_declarations() && diagnostics.is_empty() {
            return self.keep_signatures(parsed.tree);
        }
        let waiting = self.signatures_waiting_for(tree);
        if !waiting.is_empty() || !tree.assumptions.is_empty() {
            parsed = self.parse(&format!("{waiting}{text}"), Signatures::NeedDefinitions);
        }

        let mut function = only_function(&parsed.tree);
        let extended = match &mut function {
            Some(clause) => self.add_clause(clause, &parsed),
            None => None,
        };
        let has_added_clause = matches!(extended, Some(Ok(_)));
        let defined = match extended {
            Some(Ok(defined)) => defined,
            // A whole function of another type is a new start, but one case of it is a mistake.
            Some(Err(error)) => {
                let alone = self.define(parsed, None).ok();
                alone.filter(|it| !has_warning(it, Code::MissingCase, 0)).ok_or(error)?
            }
            None => self.define(parsed, None).map_err(|mut error| {
                let advice = (!waiting.is_empty()).then_some(STILL_WAITS);
                error.0[0] = error.0[0].clone().maybe_advise(advice);
                error
            })?,
        };

        let notes = self.notes_on_shadowing(&defined.names, has_added_clause);
        Ok(Entered { has_added_clause, notes, ..self.accept(defined, function, width) })
    }

    fn parse(&self, text: &str, signatures: Signatures) -> Parsed {
        let source = Source::new(format!("{INPUT} {}>", self.prompt.entries), text);
        parse_if_it_fits(&source, signatures, &self.scope)
    }

    /// Checks an entry that has only signatures, and keeps them until their definitions come.
    fn keep_signatures(&mut self, mut tree: Tree) -> Result<Entered, Error> {
        self.then_roll_back(|this| {
            refuse_errors(this.checker(&mut tree).run(&mut ()).diagnostics)
        })?;

        let text = tree.source.text();
        let comment = &text[..lex(text).first().map_or(0, |first| first.span.range().start)];
        let mut awaited = Vec::new();
        for &binder in &tree.assumptions {
            let Binder { name, signature: Some(signature), .. } = &tree.binders[binder] else {
                continue;
            };
            // Its later lines are indented, so that they still continue the first.
            let type_ = tree.source.slice(tree.types[*signature].outer).replace('\n', "\n ");
            let line = format!("{comment}{} :: {type_}\n", standalone(name));
            self.prompt.signatures.insert(name.clone(), line);
            self.prompt.forget_latest();
            awaited.push(standalone(name));
        }
        Ok(Entered { awaited, ..Entered::default() })
    }

    /// The signatures entered earlier for the definitions of a tree that have none of their own.
    fn signatures_waiting_for(&self, tree: &Tree) -> String {
        let named = tree.top.iter().map(|&top| &tree.bindings[top]).filter(|it| !it.is_bare());
        let binders = named.flat_map(|it| it.binders()).map(|&binder| &tree.binders[binder]);
        binders
            .filter(|binder| binder.signature.is_none())
            .filter_map(|binder| self.prompt.signatures.get(&binder.name).cloned())
            .collect()
    }

    /// Tries an entry as one more clause of the function before it. On success, `clause` gains the
    /// earlier clauses. Returns `None` if the entry should replace that function instead.
    fn add_clause(
        &mut self,
        clause: &mut Function,
        Parsed { tree, diagnostics, .. }: &Parsed,
    ) -> Option<Result<Defined, Error>> {
        let earlier = self.prompt.partial.clone()?;
        let binder = &tree.binders[tree.bindings[tree.top[0]].binders()[0]];
        let is_same_function = earlier.name == clause.name && earlier.arity == clause.arity;
        if !is_same_function || binder.signature.is_some() || !diagnostics.is_empty() {
            return None;
        }

        let both = format!("{}\n{}", earlier.text, clause.text);
        let extended = self.define(self.parse(&both, Signatures::NeedDefinitions), None);
        if let Ok(defined) = &extended {
            // A clause that brings no new case must be meant as a correction.
            if has_warning(defined, Code::Unreachable, earlier.text.len()) {
                return None;
            }
            clause.text = both;
        }
        Some(extended)
    }

    /// Brings what an entry defined into scope, and describes it.
    fn accept(
        &mut self,
        Defined { names, imported, items, mut warnings }: Defined,
        function: Option<Function>,
        width: Option<usize>,
    ) -> Entered {
        let is_of_function = |warning: &Diagnostic| {
            function.is_some()
                && warning.code == Code::MissingCase
                && warning.span == self.env.globals[items[0].0].origin.span
        };
        let missing_case =
            warnings.iter().position(is_of_function).map(|index| warnings.remove(index).message);
        self.prompt.partial = function.filter(|_| missing_case.is_some());

        let mut types: Vec<_> = names.types.values().copied().collect();
        types.sort_by_key(|data| data.index());
        let mut announcements: Vec<_> = types.into_iter().map(|it| self.declaration(it)).collect();
        announcements.extend(fixity_lines(&names));

        let mut expressions = Vec::new();
        for (global, is_bare) in items {
            if is_bare {
                expressions.push(Expression(global));
            } else {
                self.prompt.signatures.remove(&self.env.globals[global].name);
                announcements.push(self.signature(global, width));
            }
        }
        self.bring_into_scope(imported);
        self.bring_into_scope(names);
        Entered { announcements, expressions, warnings, missing_case, ..Entered::default() }
    }

    fn bring_into_scope(&mut self, names: Scope) {
        // A shadowed value is freed. An older definition that needs it computes it again.
        for name in names.values.keys() {
            if let Some(&shadowed) = self.scope.values.get(name) {
                self.runtime.forget(shadowed);
            }
        }
        self.scope.extend(&names);
        match self.layers.last_mut() {
            Some(Layer { file: None, names: entered }) => entered.extend(&names),
            _ => self.layers.push(Layer { file: None, names }),
        }
    }

    /// Evaluates an entered expression, which becomes `it`. Returns `value :: type`, with each of
    /// the two cut to `width` characters.
    pub(crate) fn answer(
        &mut self,
        Expression(global): Expression,
        width: Option<usize>,
    ) -> Result<PrintedValue, Error> {
        let value = self.evaluate(global, width, false)?;
        self.call_it(Expression(global));
        let type_ = self.printer(width).scheme(&self.env, self.env.globals[global].scheme);
        let is_cut = value.is_cut || type_.contains('…');
        Ok(PrintedValue { text: format!("{} :: {type_}", value.text), is_cut })
    }

    /// Makes `it` the name of an entered expression.
    pub(crate) fn call_it(&mut self, Expression(global): Expression) {
        let mut names = Scope::default();
        names.values.insert("it".into(), global);
        self.bring_into_scope(names);
    }

    /// Whether a signature waits for a definition of this name.
    pub(crate) fn awaits(&self, name: &str) -> bool {
        self.prompt.signatures.contains_key(name)
    }
}

/// The function that a tree defines, if that is all it does.
fn only_function(tree: &Tree) -> Option<Function> {
    let [binding] = tree.top[..] else { return None };
    let binding = &tree.bindings[binding];
    let Target::Name(binder) = binding.target else { return None };
    (binding.arity() > 0 && !tree.has_declarations()).then(|| Function {
        name: tree.binders[binder].name.clone(),
        arity: binding.arity(),
        text: tree.source.text().into(),
    })
}

/// Whether some definitions drew a warning of one kind, at or after an offset.
fn has_warning(defined: &Defined, code: Code, from: usize) -> bool {
    defined.warnings.iter().any(|warning| warning.code == code && warning.range().start >= from)
}

/// Lines without the indentation that they share, so that entries can be put one under another.
fn dedented(text: &str) -> String {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = text.lines().filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    text.lines().map(|line| line.get(shared..).unwrap_or("")).collect::<Vec<_>>().join("\n")
}
