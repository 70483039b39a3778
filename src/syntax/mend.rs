//! Reads a program that is being typed, for an editor.
//!
//! Where the parser is stuck, the tokens that it waits for are made up, or the token in its way is
//! skipped: `f x = (x +` is read as `f x = (x + _)`. A made-up token has an empty span, so every
//! span is still a span of the user's text.

use chumsky::Parser;
use chumsky::extra::SimpleState;
use rustc_hash::FxHashSet;

use super::grammar::{self, Builder, Stuck, Wanted};
use super::input::{Input, lex_within_limit};
use super::layout::{Indentation, Laid};
use super::parse::{Parsed, Signatures, parse_program_with, read_items};
use super::resolve::resolve;
use super::token::{Lexeme, Token};
use super::tree::{Tree, Vocabulary};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Source, Span};

/// The most tokens that are made up at one place.
const LONGEST_INSERTION: usize = 40;
/// How many tokens may be parsed on trial, for one text.
const WORK: usize = 300_000;
/// What a trial costs besides its tokens, in the same units.
const WORK_PER_TRIAL: usize = 100;

/// A program, with its syntax errors mended as far as they can be. A signature may stand alone.
pub struct Mended {
    /// The items that could be read.
    pub tree: Tree,
    /// What is still wrong.
    pub diagnostics: Vec<Diagnostic>,
    /// The user's tokens.
    pub lexemes: Vec<Lexeme>,
    /// An empty span wherever tokens were made up, and the span of each token that was skipped.
    pub mends: Vec<Span>,
}

/// Reads as much of a program as can be read.
pub fn parse_mended(source: &Source, vocabulary: &Vocabulary) -> Mended {
    let Parsed { tree: mut first, diagnostics, .. } =
        parse_program_with(source, Signatures::MayStandAlone, vocabulary);
    let lexemes = lex_within_limit(source).unwrap_or_default();
    let has = |code| diagnostics.iter().any(|it| it.code == code);
    if !(has(Code::Syntax) || has(Code::Arity)) || has(Code::Limit) {
        return Mended { tree: first, diagnostics, lexemes, mends: Vec::new() };
    }

    let mut mender = Mender { source, work_left: WORK, mends: Vec::new() };
    let original = Input::program(source, &lexemes, Indentation::Matters).laid;
    let mut input = Input::new(mender.mend_items(&original, &diagnostics));
    let mut parsed = read_again(&first, &input);
    if mender.hide_names_of_misfits(&mut input.laid, &parsed.diagnostics) {
        first.broken.extend(parsed.tree.broken);
        parsed = read_again(&first, &input);
    }

    // A clause that has no `=` yet is read as a call, so its function is still unfinished.
    let Parsed { mut tree, mut diagnostics, .. } = parsed;
    for &binder in tree.top.iter().flat_map(|&binding| tree.bindings[binding].binders()) {
        let name = &tree.binders[binder].name;
        if first.broken.contains(name) {
            tree.broken.insert(name.clone());
        }
    }
    diagnostics.extend(resolve(&mut tree));
    Mended { tree, diagnostics, lexemes, mends: mender.mends }
}

/// Reads mended items, with the directives of the first reading.
fn read_again(first: &Tree, input: &Input) -> Parsed {
    let directives = first.directives.clone();
    let vocabulary = first.vocabulary.clone();
    let empty = Tree { directives, vocabulary, ..Tree::new(&first.source) };
    read_items(empty, input, Signatures::MayStandAlone).0
}

/// Splits an item that cannot be read, since layout may have joined later definitions to an
/// unfinished line. A definition starts at each line that has `=` and is not indented further.
fn definitions_in(mut item: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    std::iter::from_fn(move || {
        let margin = item.first()?.column;
        let starts_definition = |&at: &usize| {
            let first = item[at];
            let mut line =
                item[at + 1..].iter().take_while(|it| !it.starts_line).map(|it| it.token);
            first.starts_line
                && first.column <= margin
                && first.token.starts_atom()
                && !matches!(
                    item[at - 1].token,
                    Token::OpenBlock | Token::Semicolon | Token::Recfun
                )
                && line.find(|it| *it == Token::Equals || it.is_keyword()) == Some(Token::Equals)
        };
        let end = (1..item.len()).find(starts_definition).unwrap_or(item.len());
        item.split_off(..end)
    })
}

struct Mender<'a> {
    source: &'a Source,
    work_left: usize,
    mends: Vec<Span>,
}

impl Mender<'_> {
    /// The same items, with those that hold an error mended if they can be.
    fn mend_items(&mut self, original: &Laid, errors: &[Diagnostic]) -> Laid {
        let mut errors: Vec<u32> = errors.iter().map(|it| it.span.start).collect();
        errors.sort();
        let mut laid = Laid::default();
        let mut add = |item: &[Lexeme]| {
            laid.items.push(laid.lexemes.len()..laid.lexemes.len() + item.len());
            laid.lexemes.extend(item);
        };
        for range in &original.items {
            let item = &original.lexemes[range.clone()];
            let next_error = errors.get(errors.partition_point(|&at| at < item[0].span.start));
            if next_error.is_some_and(|&at| at <= item[item.len() - 1].span.end) {
                for definition in definitions_in(item) {
                    add(self.mend(definition).as_deref().unwrap_or(definition));
                }
            } else {
                add(item);
            }
        }
        laid
    }

    /// A clause with the wrong number of parameters is left out of its function, and so of the
    /// tree. Giving it an empty name makes it a function of its own. Says whether there was one.
    fn hide_names_of_misfits(&mut self, laid: &mut Laid, errors: &[Diagnostic]) -> bool {
        let names: FxHashSet<Span> =
            errors.iter().filter(|it| it.code == Code::Arity).map(|it| it.span).collect();
        for lexeme in &mut laid.lexemes {
            if lexeme.token == Token::Name && names.contains(&lexeme.span) {
                self.mends.push(lexeme.span);
                lexeme.span.end = lexeme.span.start;
            }
        }
        !names.is_empty()
    }

    /// An item that the parser can read, made from one that it cannot.
    fn mend(&mut self, item: &[Lexeme]) -> Option<Vec<Lexeme>> {
        let mut item = item.to_vec();
        for lexeme in item.iter_mut().filter(|lexeme| lexeme.token == Token::Invalid) {
            lexeme.token = Token::Underscore;
            self.mends.push(lexeme.span);
        }
        while let Some(stuck) = self.stuck(&item) {
            if self.work_left == 0 || item.iter().all(Lexeme::is_implied) {
                return None;
            }
            item = self
                .finish_line_above(&item, stuck)
                .or_else(|| self.make_up_tokens(&item, stuck))
                .unwrap_or_else(|| self.skip(item, stuck.at));
        }
        Some(item)
    }

    /// Where the parser stops, if it does.
    fn stuck(&mut self, item: &[Lexeme]) -> Option<Stuck> {
        self.work_left = self.work_left.saturating_sub(item.len() + WORK_PER_TRIAL);
        let tokens: Vec<Token> = item.iter().map(|lexeme| lexeme.token).collect();
        let mut state = SimpleState(Builder::new(Tree::new(self.source)));
        state.start(item);
        let rule = grammar::top_level_item();
        rule.parse_with_state(&tokens, &mut state).into_errors().first().copied()
    }

    /// The token to make up where the parser is stuck, unless the work has run out.
    fn next_token(&self, stuck: Stuck) -> Option<Token> {
        awaited(stuck).filter(|_| self.work_left > 0)
    }

    /// Makes up tokens until the parser takes the one that it is stuck at, or finishes.
    fn make_up_tokens(&mut self, item: &[Lexeme], mut stuck: Stuck) -> Option<Vec<Lexeme>> {
        let start = stuck.at;
        let place = item[start.checked_sub(1)?].span.after();
        let mut item = item.to_vec();
        for at in start..start + LONGEST_INSERTION {
            insert(&mut item, at, self.next_token(stuck)?);
            match self.stuck(&item) {
                Some(next) if next.at <= at => return None,
                Some(next) if next.at == at + 1 => stuck = next,
                _ => {
                    self.mends.push(place);
                    return Some(item);
                }
            }
        }
        None
    }

    /// Layout joins a line to an unfinished one above it, and the parser notices only at the `=`,
    /// `->` or `|` of the second. Finishes the line above, if that lets the parser past.
    fn finish_line_above(&mut self, item: &[Lexeme], stuck: Stuck) -> Option<Vec<Lexeme>> {
        if !matches!(item.get(stuck.at)?.token, Token::Equals | Token::Arrow | Token::Bar) {
            return None;
        }
        let line = item[..stuck.at].iter().rposition(|it| it.starts_line).filter(|&at| at > 0)?;
        let mut above = item[..line].to_vec();
        for _ in 0..LONGEST_INSERTION {
            let end = above.len();
            let at_end = self.stuck(&above)?;
            // Where a block could end, it could also go on with another item.
            let choices = match self.next_token(at_end)? {
                Token::CloseBlock => vec![Token::Semicolon, Token::CloseBlock],
                token => vec![token],
            };
            for token in choices {
                above.truncate(end);
                insert(&mut above, end, token);
                let joined = [&above, &item[line..]].concat();
                let sign = stuck.at - line + above.len();
                if self.stuck(&joined).is_none_or(|further| further.at > sign) {
                    self.mends.push(item[line - 1].span.after());
                    return Some(joined);
                }
            }
        }
        None
    }

    /// Takes a token out. Between two expressions it leaves an operator with no name, so that the
    /// second does not become an argument of the first.
    fn skip(&mut self, mut item: Vec<Lexeme>, at: usize) -> Vec<Lexeme> {
        let at = at.min(item.len() - 1);
        let skipped = item.remove(at);
        if at > 0 {
            self.mends.push(item[at - 1].span.after());
        }
        if skipped.is_implied() {
            return item;
        }
        self.mends.push(skipped.span);

        let is_in_body = item[..at].iter().any(|lexeme| lexeme.token == Token::Equals);
        if is_in_body && item.get(at).is_some_and(|next| next.token.can_start_item()) {
            let mut joined = item.clone();
            insert(&mut joined, at, Token::Operator);
            if self.stuck(&joined).is_none_or(|stuck| stuck.at > at + 1) {
                return joined;
            }
        }
        item
    }
}

/// Makes up a token, just after the one before it.
fn insert(item: &mut Vec<Lexeme>, at: usize, token: Token) {
    item.insert(at, item[at - 1].followed_by(token));
}

/// The token that brings what is being read soonest to an end.
fn awaited(stuck: Stuck) -> Option<Token> {
    use Token::*;
    const ENDINGS: [Token; 10] =
        [CloseRound, CloseSquare, Then, Else, Of, In, CloseBlock, Equals, Arrow, OpenBlock];
    let first_expected = |tokens: &[Token]| tokens.iter().copied().find(|&it| stuck.expects(it));
    let hole_for = |phrase| stuck.wants(phrase).then_some(Underscore);
    hole_for(Wanted::Expression)
        .or(first_expected(&ENDINGS))
        .or(hole_for(Wanted::Pattern))
        .or(hole_for(Wanted::Type))
        .or(first_expected(&[Dot, Capital, Name]))
}
