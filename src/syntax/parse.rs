//! Runs the grammar on a program, one top-level item at a time, or on a single term.

use std::ops::Range;

use chumsky::extra::SimpleState;

use super::grammar::{self, Builder, Rule, Scoping};
use super::input::{Input, check_size, lex_within_limit, too_deep};
use super::layout::Indentation;
use super::resolve::resolve;
use super::token::{Lexeme, Token, lex_range};
use super::tree::*;
use super::{directives, errors};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};

/// A program, as far as it could be read.
pub struct Parsed {
    /// The items that had no syntax error.
    pub tree: Tree,
    /// What is wrong with the rest.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the only syntax error is that the text stops too soon.
    pub is_cut_short: bool,
}

/// What a top-level signature with no definition means.
#[derive(Clone, Copy, PartialEq)]
pub enum Signatures {
    /// It is an error.
    NeedDefinitions,
    /// It is an assumption.
    MayStandAlone,
}

/// Why some text could not be read.
pub(super) struct Failure {
    /// At least one error.
    pub diagnostics: Vec<Diagnostic>,
    /// How many bytes made sense, or `u32::MAX` if all did and the error is in what they say.
    pub reached: u32,
    /// Whether more text could mend it.
    ran_out: bool,
}

impl From<Diagnostic> for Failure {
    /// The text was understood, but is wrong.
    fn from(error: Diagnostic) -> Failure {
        Failure { diagnostics: vec![error], reached: u32::MAX, ran_out: false }
    }
}

impl Failure {
    /// Fails if there are any errors.
    fn unless_empty(diagnostics: Vec<Diagnostic>) -> Result<(), Failure> {
        if diagnostics.is_empty() {
            Ok(())
        } else {
            Err(Failure { diagnostics, reached: u32::MAX, ran_out: false })
        }
    }

    /// The one of two that got further, or else the first.
    pub fn furthest(self, other: Failure) -> Failure {
        if other.reached > self.reached { other } else { self }
    }
}

/// Reads a file that stands alone.
pub fn parse_program(source: &Source, signatures: Signatures) -> Parsed {
    parse_program_with(source, signatures, &Vocabulary::default())
}

/// Reads a file, or an entry at the prompt, after some fixities and types have been declared.
pub fn parse_program_with(
    source: &Source,
    signatures: Signatures,
    vocabulary: &Vocabulary,
) -> Parsed {
    let empty = Tree { vocabulary: vocabulary.clone(), ..Tree::new(source) };
    let mut parsed = match lex_within_limit(source) {
        Ok(lexemes) => read_program(empty, &lexemes, signatures),
        Err(error) => {
            return Parsed { tree: empty, diagnostics: vec![*error], is_cut_short: false };
        }
    };
    parsed.diagnostics.extend(resolve(&mut parsed.tree));
    if let Some(guess) = source.first_guess() {
        let message = "this file is not UTF-8, so it was read as Windows-1252";
        let warning = Diagnostic::new(Code::Encoding, source, guess, message)
            .here("is this the character you meant?")
            .advise("save the file as UTF-8");
        parsed.diagnostics.insert(0, warning);
    }
    parsed
}

/// Reads a program with the layout rule. The course's MinHS has no such rule, so a program in its
/// style that layout makes nonsense of is read again with its indentation ignored.
fn read_program(empty: Tree, lexemes: &[Lexeme], signatures: Signatures) -> Parsed {
    let read = |indentation| {
        let input = Input::program(&empty.source, lexemes, indentation);
        read_items(empty.clone(), &input, signatures).0
    };
    let has_bare = |tree: &Tree| tree.top.iter().any(|&binding| tree.bindings[binding].is_bare());

    let parsed = read(Indentation::Matters);
    let may_be_course = if parsed.diagnostics.is_empty() {
        lexemes.last().is_some_and(|last| last.token == Token::Semicolon) && has_bare(&parsed.tree)
    } else {
        lexemes.iter().any(|lexeme| matches!(lexeme.token, Token::Semicolon | Token::Recfun))
    };
    if !may_be_course {
        return parsed;
    }
    let course = read(Indentation::Ignored);
    let has_main = course.tree.binders.iter().any(|(_, binder)| binder.name == "main");
    let is_better = course.diagnostics.is_empty() && has_main && !has_bare(&course.tree);
    if is_better { course } else { parsed }
}

/// Reads some whole lines of a program that is known to be right, and leaves the others unread.
pub fn parse_parts(source: &Source, parts: impl IntoIterator<Item = Range<usize>>) -> Tree {
    let lexemes = Vec::from_iter(parts.into_iter().flat_map(|part| lex_range(source.text(), part)));
    let input = Input::program(source, &lexemes, Indentation::Matters);
    let (mut parsed, _) = read_items(Tree::new(source), &input, Signatures::MayStandAlone);
    resolve(&mut parsed.tree);
    parsed.tree
}

/// Reads a range of the bytes of a tree's source into the tree: one expression, as a bare binding,
/// or else definitions if `may_define`. Names are left unresolved.
pub(super) fn read_term(
    tree: Tree,
    range: Range<usize>,
    may_define: bool,
) -> Result<Tree, Failure> {
    check_size(&tree.source).map_err(|error| *error)?;
    let lexemes = lex_range(tree.source.text(), range);
    match read_expression(tree.clone(), &lexemes) {
        Err(failure) if may_define => {
            read_definitions(tree, &lexemes).map_err(|other| failure.furthest(other))
        }
        result => result,
    }
}

fn read_expression(tree: Tree, lexemes: &[Lexeme]) -> Result<Tree, Failure> {
    let input = Input::whole(lexemes);
    let mut state = SimpleState(Builder::new(tree));
    let body = run(&grammar::lone_expression(), &input, input.all(), &mut state)?;
    let Builder { mut tree, diagnostics, .. } = state.0;
    Failure::unless_empty(diagnostics)?;
    let binding = tree.bare(body);
    tree.top.push(binding);
    Ok(tree)
}

fn read_definitions(tree: Tree, lexemes: &[Lexeme]) -> Result<Tree, Failure> {
    let input = Input::program(&tree.source, lexemes, Indentation::Matters);
    let (Parsed { tree, diagnostics, .. }, failure) =
        read_items(tree, &input, Signatures::NeedDefinitions);
    if let Some(failure) = failure {
        return Err(failure);
    }
    Failure::unless_empty(diagnostics)?;
    if tree.top.iter().all(|&binding| tree.bindings[binding].is_bare()) {
        let message = "there is no expression or definition here";
        let error = Diagnostic::new(Code::Syntax, &tree.source, Span::default(), message);
        return Err(Failure { reached: 0, ..error.into() });
    }
    Ok(tree)
}

/// Reads each item on its own, so that a syntax error spoils only one. Also returns the first
/// failure, whose errors are among the diagnostics.
pub(super) fn read_items(
    mut tree: Tree,
    input: &Input,
    signatures: Signatures,
) -> (Parsed, Option<Failure>) {
    let source = &tree.source.clone();
    note_type_arities(input, &mut tree);
    let mut state = SimpleState(Builder::new(tree));
    let mut first_failure = read_directives(input, &mut state);
    let mut is_cut_short =
        first_failure.as_ref().is_some_and(|it| it.ran_out && input.laid.items.is_empty());

    let qualifiers = directives::qualifiers(&state.tree);
    let rule = grammar::top_level_item();
    let mut items = Vec::with_capacity(input.laid.items.len());
    for range in &input.laid.items {
        let lexemes = &input.laid.lexemes[range.clone()];
        let result = match errors::imported_qualifier(source, lexemes, &qualifiers) {
            Some(error) => Err(error.into()),
            None => run(&rule, input, range.clone(), &mut state),
        };
        match result {
            Ok(read) => items.extend(read),
            Err(failure) => {
                let is_last = range.end == input.tokens.len();
                is_cut_short = failure.ran_out && is_last && first_failure.is_none();
                state.diagnostics.extend(failure.diagnostics.iter().cloned());
                state.tree.broken.extend(errors::names_meant(source, lexemes));
                first_failure.get_or_insert(failure);
            }
        }
    }

    let mut builder = state.0;
    let gathered = builder.gather(items, Scoping::Recursive);
    builder.tree.top = gathered.bindings;
    for (name, signature) in gathered.lone_signatures {
        match signatures {
            Signatures::MayStandAlone => builder.tree.assume(name, signature),
            Signatures::NeedDefinitions => builder.report_missing_definition(&name),
        }
    }
    let Builder { tree, mut diagnostics, .. } = builder;
    diagnostics
        .extend(directives::check_fixities(&tree, signatures == Signatures::NeedDefinitions));
    (Parsed { tree, diagnostics, is_cut_short }, first_failure)
}

/// Counts the parameters of each declared type, since a signature may come before the declaration.
fn note_type_arities(input: &Input, tree: &mut Tree) {
    for item in &input.laid.items {
        if let [keyword, name, rest @ ..] = &input.laid.lexemes[item.clone()]
            && matches!(keyword.token, Token::Data | Token::Type)
        {
            let arity = rest.iter().take_while(|lexeme| lexeme.token != Token::Equals).count();
            tree.vocabulary.type_arities.insert(tree.source.slice(name.span).into(), arity);
        }
    }
}

/// Reads the directives before the other items, since a fixity holds above its declaration too.
/// Returns the first failure.
fn read_directives<'t>(input: &'t Input, state: &mut SimpleState<Builder<'t>>) -> Option<Failure> {
    if input.directives.is_empty() {
        return None;
    }
    let rule = grammar::directive();
    let mut first_failure = None;
    for directive in &input.directives {
        match run(&rule, directive, directive.all(), state) {
            Ok(read) => state.tree.directives.push(read),
            Err(failure) => {
                state.diagnostics.extend(failure.diagnostics.iter().cloned());
                first_failure.get_or_insert(failure);
            }
        }
    }
    let own = state.tree.own_vocabulary();
    state.tree.vocabulary.extend(&own);
    first_failure
}

/// Parses a range of tokens with a rule. If that fails, the tree is left as it was.
fn run<'t, T>(
    rule: &impl Rule<'t, T>,
    input: &'t Input,
    range: Range<usize>,
    state: &mut SimpleState<Builder<'t>>,
) -> Result<T, Failure> {
    let lexemes = &input.laid.lexemes[range.clone()];
    let source = &state.tree.source;
    if let Some(error) =
        too_deep(source, lexemes).or_else(|| errors::before_parsing(source, lexemes))
    {
        let is_open_comment = source.slice(error.span).starts_with("{-");
        return Err(Failure {
            reached: error.span.start,
            ran_out: is_open_comment,
            ..error.into()
        });
    }

    state.start(lexemes);
    let stuck = match rule.parse_with_state(&input.tokens[range], state).into_result() {
        Ok(read) => return Ok(read),
        Err(errors) => errors[0],
    };
    state.abandon_item();
    let found = lexemes[stuck.at..].iter().find(|lexeme| !lexeme.is_implied());
    let end = lexemes.last().map_or(Span::default(), |last| last.span.after());
    let place = found.map_or(end, |found| found.span);
    Err(Failure {
        diagnostics: vec![errors::explain(&state.tree.source, lexemes, stuck)],
        reached: place.start,
        ran_out: found.is_none(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_holds_only_the_reading_that_succeeded() {
        // Each text with its numbers of expressions, patterns, types and binders.
        let rows = [
            ("f x y", [4, 0, 0, 1]),
            ("f :: Int x = x", [1, 1, 1, 2]),
            ("(a, b) <+> c = (+ a)", [3, 4, 0, 4]),
            ("[a | (a, b) == c]", [8, 0, 0, 1]),
            ("data T = T Int `C` Bool", [0, 0, 3, 0]),
            ("f (x :: Int) = let y = x + in y", [0, 0, 0, 0]),
        ];
        for (text, expected) in rows {
            let tree = parse_program(&Source::new("", text), Signatures::NeedDefinitions).tree;
            let sizes =
                [tree.exprs.len(), tree.patterns.len(), tree.types.len(), tree.binders.len()];
            assert_eq!(sizes, expected, "{text}");
        }
    }
}
