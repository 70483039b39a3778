//! An interpreter that remembers where its names came from, so that files can be read again.

use std::path::{Path, PathBuf};

use super::prompt::Prompt;
use super::{Defined, Error, Interpreter, Options, Report};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};
use crate::syntax::{Signatures, parse_program};
use crate::types::environment::{GlobalId, Scope};
use crate::types::infer::Problem;

/// The names that one file, or a run of entries at the prompt, put in scope.
#[derive(Clone)]
pub(super) struct Layer {
    pub file: Option<(PathBuf, Source)>,
    pub names: Scope,
}

/// A checked expression that is ready to be evaluated.
#[derive(Clone, Copy)]
pub struct Expression(pub(super) GlobalId);

/// What the command line and the REPL work with.
pub struct Session {
    pub(super) interpreter: Interpreter,
    /// The built-in names and the prelude's.
    pub(super) base: Scope,
    /// Oldest first: later ones shadow earlier ones.
    pub(super) layers: Vec<Layer>,
    pub(super) prompt: Prompt,
}

impl Session {
    /// A session with nothing loaded.
    pub fn new(options: Options) -> Session {
        let interpreter = Interpreter::with_options(options);
        Session { base: interpreter.scope.clone(), interpreter, layers: Vec::new(), prompt: Prompt::default() }
    }

    /// The options, which may be changed.
    pub fn options(&mut self) -> &mut Options {
        &mut self.interpreter.options
    }

    /// Checks a program on its own, with the loaded files in scope.
    pub fn check(&mut self, source: &Source) -> Report {
        self.interpreter.check(source)
    }

    /// Loads files, all or none, each in place of any earlier reading of it. Returns how many
    /// definitions each has, and the warnings. A file sees the files before it but nothing
    /// typed at the prompt, so it means what it does to `minhs run`.
    pub fn load(&mut self, files: &[(PathBuf, Source)]) -> Result<(Vec<usize>, Vec<Diagnostic>), Error> {
        let is_kept =
            |layer: &Layer| files.iter().all(|(path, _)| layer.file.as_ref().is_none_or(|(own, _)| own != path));
        let mut scope = self.base.clone();
        self.layers
            .iter()
            .filter(|layer| layer.file.is_some() && is_kept(layer))
            .for_each(|layer| scope.extend(&layer.names));
        let (mut loaded, mut counts, mut all_warnings) = (Vec::new(), Vec::new(), Vec::new());
        for (path, source) in files {
            let Defined { names, warnings, .. } =
                self.interpreter.define(parse_program(source, Signatures::NeedDefinitions), Some(&scope))?;
            scope.extend(&names);
            counts.push(names.values.len() + names.types.len());
            all_warnings.extend(warnings);
            loaded.push(Layer { file: Some((path.clone(), source.clone())), names });
        }
        for replaced in self.layers.extract_if(.., |layer| !is_kept(layer)) {
            replaced.names.values.values().for_each(|&global| self.interpreter.runtime.forget(global));
        }
        self.layers.extend(loaded);
        self.interpreter.scope = self.base.clone();
        self.layers.iter().for_each(|layer| self.interpreter.scope.extend(&layer.names));
        self.prompt.forget_latest();
        Ok((counts, all_warnings))
    }

    /// The files that are loaded, oldest first, each as it was read.
    pub fn files(&self) -> impl Iterator<Item = (&Path, &Source)> {
        self.layers.iter().filter_map(|layer| layer.file.as_ref()).map(|(path, source)| (path.as_path(), source))
    }

    /// Checks a program that is to be run. Returns its bare expressions and then its `main`, and the warnings.
    pub fn program(&mut self, source: &Source) -> Result<(Vec<Expression>, Vec<Diagnostic>), Error> {
        let Defined { names, items, mut warnings } =
            self.interpreter.define(parse_program(source, Signatures::NeedDefinitions), None)?;
        let bare = items.into_iter().filter(|(_, is_bare)| *is_bare).map(|(global, _)| global);
        let expressions: Vec<_> = bare.chain(names.values.get("main").copied()).map(Expression).collect();
        if expressions.is_empty() {
            let end = Span::new(0..source.text().trim_end().len()).after();
            let error = Diagnostic::new(
                Code::Unbound,
                source,
                end,
                "there is nothing to run: this file has no `main` and no bare expression",
            );
            warnings.push(
                error
                    .here("the file ends here")
                    .advise("add `main = …`, or try its definitions with `minhs repl FILE`"),
            );
            return Err(Error(warnings));
        }
        Ok((expressions, warnings))
    }

    /// Checks an expression that is to be evaluated. Returns it and the warnings.
    pub fn expression(&mut self, text: &str) -> Result<(Expression, Vec<Diagnostic>), Error> {
        self.interpreter.define_expression(text).map(|(global, warnings)| (Expression(global), warnings))
    }

    /// The value of an expression. With `plain_strings`, a `String` has no quotes.
    pub fn value(&mut self, expression: Expression, plain_strings: bool) -> Result<String, Error> {
        Ok(self.interpreter.evaluate(expression.0, None, plain_strings)?.text)
    }

    /// The type of `Γ |- e`, cut to `width` characters.
    pub fn type_of(&mut self, text: &str, width: Option<usize>) -> Result<String, Error> {
        self.interpreter.infer(&Source::new(super::EXPRESSION, text), width)
    }

    /// The bytes and features of each suspect of a program's first clash of types, for fitting the score.
    pub fn suspects(&mut self, source: &Source) -> Vec<(std::ops::Range<usize>, Vec<String>)> {
        let mut found = Vec::new();
        self.interpreter.without_trace(|this| {
            let tree = &mut parse_program(source, Signatures::NeedDefinitions).tree;
            let check = this.checker(tree);
            check.run_with(&mut (), |case, problems| {
                if found.is_empty() && problems.iter().any(|problem| matches!(problem, Problem::Failure(_))) {
                    found = crate::blame::evidence(case);
                }
                Vec::new()
            });
        });
        found.into_iter().map(|(span, features)| (span.range(), features)).collect()
    }
}
