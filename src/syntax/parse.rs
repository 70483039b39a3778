//! Running the grammar on tokens, and reading a whole program.

use std::ops::Range;

use chumsky::extra::SimpleState;

use super::fixity::Fixities;
use super::grammar::{self, Builder, Item, Rule, Shared};
use super::layout::{Indentation, Laid, lay_out};
use super::resolve::resolve;
use super::token::{Lexeme, Token, lex};
use super::tree::*;
use super::{contextual, directives, errors};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::{self, with_commas};
use crate::source::{self, Source, Span};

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

/// Tokens in the two forms that parsing needs.
pub(super) struct Input {
    /// With their places.
    pub laid: Laid,
    tokens: Vec<Token>,
    /// The directives of a program, which are read before its other items.
    directives: Vec<Input>,
}

impl Input {
    /// For tokens that have been laid out.
    pub fn new(laid: Laid) -> Input {
        Input {
            tokens: laid.lexemes.iter().map(|lexeme| lexeme.token).collect(),
            laid,
            directives: Vec::new(),
        }
    }

    /// For a text that is one thing, however its lines are indented.
    pub fn whole(lexemes: &[Lexeme]) -> Input {
        let indented = |(index, it): (usize, &Lexeme)| Lexeme {
            column: if index == 0 { 0 } else { it.column + 1 },
            ..*it
        };
        let mut laid = lay_out(
            &lexemes.iter().enumerate().map(indented).collect::<Vec<_>>(),
            Indentation::Matters,
        );
        if let [first, second, ..] = &laid.items[..] {
            // Put back the `;` that made two items of it, for the parser to stumble on.
            let last = laid.lexemes[first.end - 1];
            laid.lexemes.insert(
                second.start,
                Lexeme { token: Token::Semicolon, span: last.span.after(), ..last },
            );
        }
        Input::new(laid)
    }

    /// For a text that has no blocks.
    pub fn flat(lexemes: &[Lexeme]) -> Input {
        Input::new(Laid { lexemes: lexemes.to_vec(), items: vec![] })
    }

    /// For a text of top-level items.
    pub fn program(source: &Source, lexemes: &[Lexeme], indentation: Indentation) -> Input {
        let marked = contextual::mark(source, lexemes);
        let mut laid = lay_out(without_outer_braces(&marked.lexemes), indentation);
        laid.items
            .retain(|item| item.len() > 1 || laid.lexemes[item.start].token != Token::Directive);
        Input {
            directives: marked.directives.into_iter().map(Input::flat).collect(),
            ..Input::new(laid)
        }
    }

    /// The positions of all the tokens.
    pub fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }
}

/// Why some text could not be read.
pub(super) struct Failure {
    /// At least one error, unless the cause has been reported already.
    pub diagnostics: Vec<Diagnostic>,
    /// How many bytes made sense.
    pub reached: u32,
    /// The token that the parser could not take, or the end of the text, if that is what happened.
    pub stuck_at: Option<Span>,
    /// Whether more text could mend it.
    pub ran_out: bool,
}

impl From<Diagnostic> for Failure {
    /// The text was understood, but is wrong.
    fn from(error: Diagnostic) -> Failure {
        Failure { diagnostics: vec![error], reached: u32::MAX, stuck_at: None, ran_out: false }
    }
}

impl Failure {
    /// Fails if there are any errors.
    pub fn unless_empty(diagnostics: Vec<Diagnostic>) -> Result<(), Failure> {
        if diagnostics.is_empty() {
            Ok(())
        } else {
            Err(Failure { diagnostics, reached: u32::MAX, stuck_at: None, ran_out: false })
        }
    }

    /// The one of two that got further, or else the first.
    pub fn furthest(self, other: Failure) -> Failure {
        if other.reached > self.reached { other } else { self }
    }
}

/// Parses a range of tokens with a rule.
pub(super) fn run<'t, T>(
    rule: &impl Rule<'t, T>,
    input: &'t Input,
    range: Range<usize>,
    state: &mut SimpleState<Builder<'t>>,
) -> Result<T, Failure> {
    let lexemes = &input.laid.lexemes[range.clone()];
    let source = state.tree.source.clone();
    if let Some(error) =
        too_deep(&source, lexemes).or_else(|| errors::before_parsing(&source, lexemes))
    {
        let ran_out = source.slice(error.span).starts_with("{-");
        return Err(Failure { reached: error.span.start, ran_out, ..error.into() });
    }
    let reported = state.diagnostics.len();
    state.start(lexemes);
    rule.parse_with_state(&input.tokens[range], state).into_result().map_err(|errors| {
        state.diagnostics.truncate(reported);
        let stuck = errors[0];
        let found = lexemes[stuck.at..]
            .iter()
            .find(|lexeme| !lexeme.is_implied())
            .map(|lexeme| lexeme.span);
        let place = found
            .unwrap_or_else(|| lexemes.last().map_or(Span::default(), |last| last.span.after()));
        let diagnostics = vec![errors::explain(&source, lexemes, stuck)];
        Failure {
            diagnostics,
            reached: place.start,
            stuck_at: Some(place),
            ran_out: found.is_none(),
        }
    })
}

/// Refuses tokens that nest past the limit. It counts what can nest, so it errs on the deep side.
fn too_deep(source: &Source, lexemes: &[Lexeme]) -> Option<Diagnostic> {
    if lexemes.len() <= limits::NESTING {
        return None;
    }
    let (mut depth, mut outer_depths) = (0, Vec::new());
    let deepest = lexemes.iter().find(|lexeme| {
        use Token::*;
        match lexeme.token {
            token if token.opens() => {
                outer_depths.push(depth);
                depth += 1;
            }
            token if token.closes() => depth = outer_depths.pop().unwrap_or(0),
            Comma | Semicolon | Bar => depth = outer_depths.last().map_or(0, |outer| outer + 1),
            Let | LetRec | If | Case | Recfun | At | Arrow => depth += 1,
            token => depth += usize::from(token.is_operator()),
        }
        depth > limits::NESTING
    })?;
    let message =
        format!("this is nested too deeply: the limit is {} levels", with_commas(limits::NESTING));
    Some(
        Diagnostic::new(Code::Limit, source, deepest.span, message)
            .advise("give names to some of its parts"),
    )
}

/// The tokens of a source that is not too large.
pub(super) fn lex_within_limit(source: &Source) -> Result<Vec<Lexeme>, Box<Diagnostic>> {
    if source.text().len() > limits::SOURCE_BYTES {
        let message = format!("cannot read this: {}", source::too_large());
        return Err(Box::new(Diagnostic::new(Code::Limit, source, Span::default(), message)));
    }
    Ok(lex(source.text()))
}

/// Reads a file that stands alone.
pub fn parse_program(source: &Source, signatures: Signatures) -> Parsed {
    parse_program_with(source, signatures, &Fixities::default())
}

/// Reads a file, or an entry at the prompt, after some fixities have been declared.
pub fn parse_program_with(source: &Source, signatures: Signatures, fixities: &Fixities) -> Parsed {
    let lexemes = match lex_within_limit(source) {
        Ok(lexemes) => lexemes,
        Err(error) => {
            return Parsed {
                tree: Tree::new(source),
                diagnostics: vec![*error],
                is_cut_short: false,
            };
        }
    };
    let read = |indentation| {
        let input = Input::program(source, &lexemes, indentation);
        let tree = Tree { fixities: fixities.clone(), ..Tree::new(source) };
        read_items(Builder::new(tree), &Shared::minhs(), &input, signatures).0
    };
    let mut parsed = read(Indentation::Matters);

    // A course program means the same however it is indented. If layout makes nonsense of it, read it without.
    let has_bare = |tree: &Tree| {
        tree.top.iter().any(|&id| matches!(tree.bindings[id].target, Target::Bare(_)))
    };
    let is_semicolon = |lexeme: &Lexeme| lexeme.token == Token::Semicolon;
    let looks_like_course =
        lexemes.iter().any(|lexeme| is_semicolon(lexeme) || lexeme.token == Token::Recfun);
    if (looks_like_course && !parsed.diagnostics.is_empty())
        || (lexemes.last().is_some_and(is_semicolon) && has_bare(&parsed.tree))
    {
        let course = read(Indentation::Ignored);
        let has_main = course.tree.binders.iter().any(|(_, binder)| binder.name == "main");
        if course.diagnostics.is_empty() && has_main && !has_bare(&course.tree) {
            parsed = course;
        }
    }
    drop(lexemes);
    parsed.diagnostics.extend(resolve(&mut parsed.tree));
    parsed.diagnostics.splice(
        ..0,
        source.first_guess().map(|guess| {
            let warning = Diagnostic::new(
                Code::Encoding,
                source,
                guess,
                "this file is not UTF-8, so it was read as Windows-1252",
            );
            warning.here("is this the character you meant?").advise("save the file as UTF-8")
        }),
    );
    parsed
}

/// Reads some whole lines of a program that is known to be right, and leaves the others unread.
pub fn parse_parts(source: &Source, parts: impl IntoIterator<Item = Range<usize>>) -> Tree {
    let mut lexemes = Vec::new();
    for part in parts {
        let placed =
            |span: Span| Span::new(part.start + span.range().start..part.start + span.range().end);
        lexemes.extend(
            lex(&source.text()[part.clone()])
                .into_iter()
                .map(|it| Lexeme { span: placed(it.span), ..it }),
        );
    }
    let (builder, input) =
        (Builder::new(Tree::new(source)), Input::program(source, &lexemes, Indentation::Matters));
    let mut tree = read_items(builder, &Shared::minhs(), &input, Signatures::MayStandAlone).0.tree;
    resolve(&mut tree);
    tree
}

/// Reads each item on its own. The first that cannot be read is also returned apart.
pub(super) fn read_items<'t>(
    builder: Builder<'t>,
    shared: &Shared<'t>,
    input: &'t Input,
    signatures: Signatures,
) -> (Parsed, Option<Failure>) {
    let source = &builder.tree.source.clone();
    let mut state = SimpleState(builder);
    for window in input
        .laid
        .lexemes
        .windows(3)
        .filter(|window| matches!(window[0].token, Token::Data | Token::Type))
    {
        let name = Name::new(source.slice(window[1].span));
        match window[2].token {
            Token::Equals => state.plain_types.insert(name),
            _ => state.plain_types.remove(&name),
        };
    }
    let rule = grammar::top_level_item(shared);
    let (mut items, mut first_failure) = (Vec::<Item>::new(), read_directives(input, &mut state));
    let mut is_cut_short =
        first_failure.as_ref().is_some_and(|it| it.ran_out && input.laid.items.is_empty());
    let qualifiers = directives::qualifiers(&state.tree);
    for range in &input.laid.items {
        let refused =
            directives::qualified_name(source, &qualifiers, &input.laid.lexemes[range.clone()]);
        let refused = refused.map(|diagnostics| {
            Err(Failure { diagnostics, reached: u32::MAX, stuck_at: None, ran_out: false })
        });
        match refused.unwrap_or_else(|| run(&rule, input, range.clone(), &mut state)) {
            Ok(read) => items.extend(read),
            Err(failure) => {
                is_cut_short =
                    failure.ran_out && first_failure.is_none() && range.end == input.tokens.len();
                state.diagnostics.extend(failure.diagnostics.iter().cloned());
                first_failure.get_or_insert(failure);
                state.tree.broken.extend(names_meant(source, &input.laid.lexemes[range.clone()]));
            }
        }
    }
    let mut builder = state.0;
    let (top, unattached) = builder.gather(items, true);
    builder.tree.top = top;
    for (name, signature) in unattached {
        match signatures {
            Signatures::MayStandAlone => builder.tree.assume(name, signature),
            Signatures::NeedDefinitions => builder.lacks_definition(&name),
        }
    }
    builder.diagnostics.extend(directives::check_imports(&mut builder.tree));
    builder.diagnostics.extend(directives::check_fixities(
        &builder.tree,
        signatures == Signatures::NeedDefinitions,
    ));
    (Parsed { tree: builder.tree, diagnostics: builder.diagnostics, is_cut_short }, first_failure)
}

/// Reads the directives, since a fixity holds above its declaration too. Returns the first that cannot be read.
fn read_directives<'t>(input: &'t Input, state: &mut SimpleState<Builder<'t>>) -> Option<Failure> {
    let (rule, mut first_failure) = (input.directives.first().map(|_| grammar::directive())?, None);
    for directive in &input.directives {
        match run(&rule, directive, directive.all(), state) {
            Ok(read) => state.tree.directives.push(read),
            Err(failure) => {
                state.diagnostics.extend(failure.diagnostics.iter().cloned());
                first_failure.get_or_insert(failure);
            }
        }
    }
    let own: Vec<_> =
        state.tree.own_fixities().map(|(name, fixity)| (name.kind.clone(), fixity)).collect();
    state.tree.fixities.extend(own);
    first_failure
}

fn without_outer_braces(lexemes: &[Lexeme]) -> &[Lexeme] {
    match lexemes {
        [first, inside @ .., last]
            if first.token == Token::OpenBlock && last.token == Token::CloseBlock =>
        {
            inside
        }
        _ => lexemes,
    }
}

/// The names that an item with a syntax error was probably meant to define.
fn names_meant(source: &Source, item: &[Lexeme]) -> Vec<Name> {
    let text = |lexeme: &Lexeme| source.slice(lexeme.span);
    let is_preamble = |lexeme: &&Lexeme| {
        matches!(lexeme.token, Token::Let | Token::LetRec | Token::OpenBlock)
            || matches!(text(lexeme), "rec" | "def" | "fun")
    };
    let item = &item[item.iter().take_while(is_preamble).count()..];
    let head = item.iter().take_while(|lexeme| lexeme.token != Token::Equals);
    let names: Vec<&Lexeme> = match item.first() {
        Some(first)
            if matches!(first.token, Token::Data | Token::Type) || text(first) == "Data" =>
        {
            // The type's own name, and whatever starts an alternative, unless this is a synonym.
            let has_constructors =
                text(first) != "type" || item.iter().any(|lexeme| lexeme.token == Token::Bar);
            let has_brackets = item.iter().any(|lexeme| lexeme.token.opens());
            let is_defined = |pair: &&[Lexeme]| match pair[0].token {
                _ if !matches!(pair[1].token, Token::Capital | Token::Name) => false,
                Token::Equals | Token::Bar => has_constructors,
                Token::Comma => !has_brackets,
                _ => pair[0].span == first.span,
            };
            item.windows(2).filter(is_defined).map(|pair| &pair[1]).collect()
        }
        Some(first) if first.token == Token::Name => vec![first],
        _ => head.filter(|lexeme| matches!(lexeme.token, Token::Name | Token::Operator)).collect(),
    };
    names.into_iter().map(|lexeme| Name::new(text(lexeme))).collect()
}
