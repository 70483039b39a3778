//! The ways in: a whole program, or one of the short texts that commands take.

use std::ops::Range;

use chumsky::extra::SimpleState;

use super::errors;
use super::grammar::{self, Builder, Item, Rule};
use super::layout::{Indentation, Laid, lay_out};
use super::resolve::resolve;
use super::token::{Lexeme, Token, lex};
use super::tree::*;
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
struct Input {
    laid: Laid,
    tokens: Vec<Token>,
}

impl Input {
    fn new(laid: Laid) -> Input {
        Input { tokens: laid.lexemes.iter().map(|lexeme| lexeme.token).collect(), laid }
    }

    /// For a text that is one thing, however its lines are indented.
    fn whole(lexemes: &mut [Lexeme]) -> Input {
        lexemes.iter_mut().skip(1).for_each(|lexeme| lexeme.column += 1);
        if let Some(first) = lexemes.first_mut() {
            first.column = 0;
        }
        Input::new(lay_out(lexemes, Indentation::Matters))
    }

    /// For a text that has no blocks.
    fn flat(lexemes: &[Lexeme]) -> Input {
        Input::new(Laid { lexemes: lexemes.to_vec(), items: vec![] })
    }

    fn all(&self) -> Range<usize> {
        0..self.tokens.len()
    }
}

/// A syntax error, and whether more text could mend it.
struct Failure(Box<Diagnostic>, bool);

fn run<'t, T>(
    rule: &impl Rule<'t, T>,
    input: &'t Input,
    range: Range<usize>,
    state: &mut SimpleState<Builder<'t>>,
) -> Result<T, Failure> {
    let lexemes = &input.laid.lexemes[range.clone()];
    let source = state.tree.source.clone();
    if let Some(error) = too_deep(&source, lexemes).or_else(|| errors::before_parsing(&source, lexemes)) {
        let in_comment = source.slice(error.span).starts_with("{-");
        return Err(Failure(Box::new(error), in_comment));
    }
    let reported = state.diagnostics.len();
    state.start(lexemes);
    rule.parse_with_state(&input.tokens[range], state).into_result().map_err(|errors| {
        state.diagnostics.truncate(reported);
        let stuck = errors[0];
        let ran_out = lexemes[stuck.at..].iter().all(|lexeme| lexeme.is_implied());
        Failure(Box::new(errors::explain(&source, lexemes, stuck)), ran_out)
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
    let message = format!("this is nested too deeply: the limit is {} levels", with_commas(limits::NESTING));
    Some(Diagnostic::new(Code::Limit, source, deepest.span, message).advise("give names to some of its parts"))
}

fn lex_within_limit(source: &Source) -> Result<Vec<Lexeme>, Box<Diagnostic>> {
    if source.text().len() > limits::SOURCE_BYTES {
        let message = format!("cannot read this: {}", source::too_large());
        return Err(Box::new(Diagnostic::new(Code::Limit, source, Span::default(), message)));
    }
    Ok(lex(source.text()))
}

/// Reads a file, or an entry at the prompt.
pub fn parse_program(source: &Source, signatures: Signatures) -> Parsed {
    let lexemes = match lex_within_limit(source) {
        Ok(lexemes) => lexemes,
        Err(error) => return Parsed { tree: Tree::new(source), diagnostics: vec![*error], is_cut_short: false },
    };
    let mut parsed = read_items(source, &lexemes, Indentation::Matters, signatures);

    // A course program means the same however it is indented. If layout makes nonsense of it, read it without.
    let has_bare = |tree: &Tree| tree.top.iter().any(|&id| matches!(tree.bindings[id].target, Target::Bare(_)));
    let is_semicolon = |lexeme: &Lexeme| lexeme.token == Token::Semicolon;
    let looks_like_course = lexemes.iter().any(|lexeme| is_semicolon(lexeme) || lexeme.token == Token::Recfun);
    if (looks_like_course && !parsed.diagnostics.is_empty())
        || (lexemes.last().is_some_and(is_semicolon) && has_bare(&parsed.tree))
    {
        let course = read_items(source, &lexemes, Indentation::Ignored, signatures);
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

fn read_items(source: &Source, lexemes: &[Lexeme], indentation: Indentation, signatures: Signatures) -> Parsed {
    let input = Input::new(lay_out(without_outer_braces(lexemes), indentation));
    let mut state = SimpleState(Builder::new(Tree::new(source)));
    for window in lexemes.windows(3).filter(|window| window[0].token == Token::Data) {
        let name = Name::new(source.slice(window[1].span));
        match window[2].token {
            Token::Equals => state.plain_types.insert(name),
            _ => state.plain_types.remove(&name),
        };
    }
    let rule = grammar::top_level_item();
    let (mut items, mut failures, mut is_cut_short) = (Vec::<Item>::new(), 0, false);
    for range in &input.laid.items {
        match run(&rule, &input, range.clone(), &mut state) {
            Ok(read) => items.extend(read),
            Err(Failure(error, ran_out)) => {
                is_cut_short = ran_out && failures == 0 && range.end == input.tokens.len();
                failures += 1;
                state.diagnostics.push(*error);
                state.tree.broken.extend(names_meant(source, &input.laid.lexemes[range.clone()]));
            }
        }
    }
    let mut builder = state.0;
    let (top, unattached) = builder.gather(items, true);
    builder.tree.top = top;
    for (name, signature) in unattached {
        match signatures {
            Signatures::MayStandAlone => assume(&mut builder, name, signature),
            Signatures::NeedDefinitions => builder.lacks_definition(&name),
        }
    }
    Parsed { tree: builder.tree, diagnostics: builder.diagnostics, is_cut_short }
}

fn without_outer_braces(lexemes: &[Lexeme]) -> &[Lexeme] {
    match lexemes {
        [first, inside @ .., last] if first.token == Token::OpenBlock && last.token == Token::CloseBlock => inside,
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
        Some(first) if first.token == Token::Data || matches!(text(first), "type" | "newtype" | "Data") => {
            // The type's own name, and whatever starts an alternative, unless this is a synonym.
            let is_defined = |pair: &&[Lexeme]| {
                pair[1].token == Token::Capital
                    && (pair[0].span == first.span
                        || (text(first) != "type" && matches!(pair[0].token, Token::Equals | Token::Bar)))
            };
            item.windows(2).filter(is_defined).map(|pair| &pair[1]).collect()
        }
        Some(first) if first.token == Token::Name => vec![first],
        _ => head.filter(|lexeme| matches!(lexeme.token, Token::Name | Token::Operator)).collect(),
    };
    names.into_iter().map(|lexeme| Name::new(text(lexeme))).collect()
}

fn assume(builder: &mut Builder, name: Node<Name>, signature: TypeExprId) {
    let binder = builder.binder(name);
    builder.tree.binders[binder].signature = Some(signature);
    builder.tree.assumptions.push(binder);
}

/// The result of reading a short text: all of it, or what is wrong.
type Read<T> = Result<T, Vec<Diagnostic>>;

impl From<Failure> for Vec<Diagnostic> {
    fn from(failure: Failure) -> Self {
        vec![*failure.0]
    }
}

/// Reads `Γ |- e` or `e`. The expression becomes the tree's only top-level binding.
pub fn parse_question(source: &Source) -> Read<Tree> {
    let mut lexemes = lex_within_limit(source).map_err(|error| vec![*error])?;
    read_question(Tree::new(source), &mut lexemes)
}

fn read_question(tree: Tree, lexemes: &mut [Lexeme]) -> Read<Tree> {
    let turnstile = lexemes.iter().position(|lexeme| lexeme.token == Token::Turnstile);
    let is_empty = turnstile == Some(1) && matches!(tree.source.slice(lexemes[0].span), "∅" | "·" | "•");
    let context = Input::flat(&lexemes[usize::from(is_empty)..turnstile.unwrap_or(0)]);
    let mut expression = Input::whole(&mut lexemes[turnstile.map_or(0, |at| at + 1)..]);
    if let [first, second, ..] = &expression.laid.items[..] {
        // Put back the `;` that made two items of it, for the parser to stumble on.
        let (at, last) = (second.start, expression.laid.lexemes[first.end - 1]);
        expression.laid.lexemes.insert(at, Lexeme { token: Token::Semicolon, span: last.span.after(), ..last });
        expression = Input::new(expression.laid);
    }
    let mut state = SimpleState(Builder::new(tree));
    if turnstile.is_some() {
        for (name, signature) in run(&grammar::assumptions(), &context, context.all(), &mut state)? {
            assume(&mut state, name, signature);
        }
    }
    let body = run(&grammar::question(), &expression, expression.all(), &mut state)?;
    let binding = state.bare(body);
    let Builder { mut tree, mut diagnostics, .. } = state.0;
    tree.top.push(binding);
    diagnostics.extend(resolve(&mut tree));
    if diagnostics.is_empty() { Ok(tree) } else { Err(diagnostics) }
}

/// Reads `Γ |- e :: T`, and returns the claimed `T` beside the rest.
pub fn parse_statement(source: &Source) -> Read<(Tree, TypeExprId)> {
    let mut lexemes = lex_within_limit(source).map_err(|error| vec![*error])?;
    let start = lexemes.iter().position(|lexeme| lexeme.token == Token::Turnstile).unwrap_or(0);
    let last = |token| lexemes[start..].iter().rposition(|lexeme| lexeme.token == token);
    let Some(colons) = last(Token::HasType).or_else(|| last(Token::Colon)).map(|at| start + at) else {
        let end = lexemes.last().map_or(Span::default(), |lexeme| lexeme.span.after());
        let error = Diagnostic::new(Code::Syntax, source, end, "this statement claims no type")
            .here("expected `::` and a type");
        return Err(vec![error.advise("a statement looks like `x :: Int |- x + 1 :: Int`")]);
    };
    let claim = Input::flat(&lexemes[colons + 1..]);
    let mut state = SimpleState(Builder::new(Tree::new(source)));
    let claimed = run(&grammar::scheme(), &claim, claim.all(), &mut state)?;
    Ok((read_question(state.0.tree, &mut lexemes[..colons])?, claimed))
}

/// Reads `T1 ~ T2, T3 ~ T4`.
pub fn parse_equations(source: &Source) -> Read<(Tree, Vec<(TypeExprId, TypeExprId)>)> {
    let input = Input::flat(&lex_within_limit(source).map_err(|error| vec![*error])?);
    let mut state = SimpleState(Builder::new(Tree::new(source)));
    let equations = run(&grammar::equations(), &input, input.all(), &mut state)?;
    Ok((state.0.tree, equations))
}

/// Reads `[a := T1] [b := T2] T`.
pub fn parse_substitutions(source: &Source) -> Read<(Tree, Vec<grammar::Replacements>, TypeExprId)> {
    let input = Input::flat(&lex_within_limit(source).map_err(|error| vec![*error])?);
    let mut state = SimpleState(Builder::new(Tree::new(source)));
    let (substitutions, subject) = run(&grammar::substitutions(), &input, input.all(), &mut state)?;
    Ok((state.0.tree, substitutions, subject))
}
