//! Reading a program that is being typed. Where the parser is stuck, the tokens that it waits for are made up, or the
//! token in its way is skipped. Made-up tokens are empty, so every span is still a span of the user's text.

use chumsky::Parser;
use chumsky::extra::SimpleState;
use rustc_hash::FxHashSet;

use super::grammar::{self, Builder, Shared, Stuck, Wanted};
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
/// The tokens that may be parsed on trial, for one text.
const WORK: usize = 300_000;
/// What a trial costs besides its tokens.
const WORK_PER_TRIAL: usize = 100;

/// A program, with its syntax errors mended as far as they can be. A signature may stand alone.
pub struct Mended {
    /// The items that could be read.
    pub tree: Tree,
    /// What is still wrong.
    pub diagnostics: Vec<Diagnostic>,
    /// The user's tokens.
    pub lexemes: Vec<Lexeme>,
    /// An empty span after each token at which the text was mended, and the span of each token that was skipped.
    pub mends: Vec<Span>,
}

/// Reads as much of a program as can be read.
pub fn parse_mended(source: &Source, vocabulary: &Vocabulary) -> Mended {
    let Parsed { mut tree, diagnostics, .. } =
        parse_program_with(source, Signatures::MayStandAlone, vocabulary);
    let lexemes = lex_within_limit(source).unwrap_or_default();
    let has = |code| diagnostics.iter().any(|it| it.code == code);
    if !(has(Code::Syntax) || has(Code::Arity)) || has(Code::Limit) {
        return Mended { tree, diagnostics, lexemes, mends: Vec::new() };
    }
    let mut mender = Mender { source, work_left: WORK, mends: Vec::new() };
    let laid =
        mender.items(&Input::program(source, &lexemes, Indentation::Matters).laid, &diagnostics);
    let (mut input, mut mends) = (Input::new(laid), mender.mends);
    let mut parsed = read_again(&tree, &input);

    // A clause with the wrong number of parameters is left out of its function. Without its name it is one of its own.
    let misfits: FxHashSet<Span> =
        parsed.diagnostics.iter().filter(|it| it.code == Code::Arity).map(|it| it.span).collect();
    if !misfits.is_empty() {
        for name in input
            .laid
            .lexemes
            .iter_mut()
            .filter(|it| it.token == Token::Name && misfits.contains(&it.span))
        {
            mends.push(name.span);
            name.span.end = name.span.start;
        }
        tree.broken.extend(parsed.tree.broken);
        parsed = read_again(&tree, &input);
    }
    // A clause that has no `=` yet is read as a call, but its function is unfinished.
    let Tree { top, bindings, binders, broken, .. } = &mut parsed.tree;
    let defined = top
        .iter()
        .flat_map(|&binding| bindings[binding].binders())
        .map(|&binder| &binders[binder].name);
    broken.extend(defined.filter(|&name| tree.broken.contains(name)).cloned());
    parsed.diagnostics.extend(resolve(&mut parsed.tree));
    Mended { tree: parsed.tree, diagnostics: parsed.diagnostics, lexemes, mends }
}

/// Reads mended items, with the directives of the first reading.
fn read_again(first: &Tree, input: &Input) -> Parsed {
    let directives = first.directives.clone();
    let vocabulary = first.vocabulary.clone();
    let builder = Builder::new(Tree { directives, vocabulary, ..Tree::new(&first.source) });
    read_items(builder, &Shared::minhs(), input, Signatures::MayStandAlone).0
}

/// Cuts a broken item before each line that is level with its first and has `=`, which layout may have joined to it.
fn definitions_in(mut item: &[Lexeme]) -> impl Iterator<Item = &[Lexeme]> {
    use Token::*;
    std::iter::from_fn(move || {
        let margin = item.first()?.column;
        let starts_definition = |&at: &usize| {
            let (first, mut rest) =
                (item[at], item[at + 1..].iter().take_while(|it| !it.starts_line));
            (first.starts_line && first.column <= margin)
                && (first.token.is_atom() || matches!(first.token, OpenRound | OpenSquare))
                && !matches!(item[at - 1].token, OpenBlock | Semicolon | Recfun)
                && rest
                    .find(|it| it.token == Equals || it.token.is_keyword())
                    .is_some_and(|it| it.token == Equals)
        };
        item.split_off(..(1..item.len()).find(starts_definition).unwrap_or(item.len()))
    })
}

struct Mender<'a> {
    source: &'a Source,
    work_left: usize,
    mends: Vec<Span>,
}

impl Mender<'_> {
    /// The same items, with those that hold an error mended if they can be.
    fn items(&mut self, original: &Laid, errors: &[Diagnostic]) -> Laid {
        let mut errors: Vec<u32> = errors.iter().map(|it| it.span.start).collect();
        errors.sort();
        let mut laid = Laid::default();
        let mut add = |item: &[Lexeme]| {
            laid.items.push(laid.lexemes.len()..laid.lexemes.len() + item.len());
            laid.lexemes.extend(item);
        };
        for item in original.items.iter().map(|range| &original.lexemes[range.clone()]) {
            let next_error = errors.get(errors.partition_point(|&at| at < item[0].span.start));
            match next_error.is_some_and(|&at| at <= item[item.len() - 1].span.end) {
                true => {
                    definitions_in(item).for_each(|it| add(self.mend(it).as_deref().unwrap_or(it)))
                }
                false => add(item),
            }
        }
        laid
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
            item = match self.restart_line(&item, stuck).or_else(|| self.complete(&item, stuck)) {
                Some(mended) => mended,
                None => self.skip(item, stuck.at),
            };
        }
        Some(item)
    }

    /// Where the parser stops, if it does.
    fn stuck(&mut self, item: &[Lexeme]) -> Option<Stuck> {
        self.work_left = self.work_left.saturating_sub(item.len() + WORK_PER_TRIAL);
        let tokens: Vec<Token> = item.iter().map(|lexeme| lexeme.token).collect();
        let mut state = SimpleState(Builder::new(Tree::new(self.source)));
        state.start(item);
        grammar::top_level_item(&Shared::minhs())
            .parse_with_state(&tokens, &mut state)
            .into_errors()
            .first()
            .copied()
    }

    /// Makes up tokens until the parser takes the one that it is stuck at, or finishes.
    fn complete(&mut self, item: &[Lexeme], mut stuck: Stuck) -> Option<Vec<Lexeme>> {
        let (mut item, place) = (item.to_vec(), item[stuck.at.checked_sub(1)?].span.after());
        let at = stuck.at;
        for at in at..at + LONGEST_INSERTION {
            insert(&mut item, at, awaited(stuck).filter(|_| self.work_left > 0)?);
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

    /// Layout joins a line to an unfinished one above, and the parser notices only at its `=` or `->`.
    /// Finishes the line above, if that lets the parser past.
    fn restart_line(&mut self, item: &[Lexeme], stuck: Stuck) -> Option<Vec<Lexeme>> {
        item.get(stuck.at)
            .filter(|it| matches!(it.token, Token::Equals | Token::Arrow | Token::Bar))?;
        let line = item[..stuck.at]
            .iter()
            .rposition(|lexeme| lexeme.starts_line)
            .filter(|&line| line > 0)?;
        let (mut above, below) = (item[..line].to_vec(), &item[line..]);
        for _ in 0..LONGEST_INSERTION {
            let (end, next) =
                (above.len(), self.stuck(&above).filter(|_| self.work_left > 0).and_then(awaited)?);
            // Where a block could end, it could also go on.
            for token in
                (next == Token::CloseBlock).then_some(Token::Semicolon).into_iter().chain([next])
            {
                above.truncate(end);
                insert(&mut above, end, token);
                let joined = [&above, below].concat();
                if self
                    .stuck(&joined)
                    .is_none_or(|further| further.at > stuck.at - line + above.len())
                {
                    self.mends.push(item[line - 1].span.after());
                    return Some(joined);
                }
            }
        }
        None
    }

    /// Takes a token out. Between two expressions it leaves a nameless operator, so that neither is applied to the other.
    fn skip(&mut self, mut item: Vec<Lexeme>, at: usize) -> Vec<Lexeme> {
        let at = at.min(item.len() - 1);
        let skipped = item.remove(at);
        self.mends.extend(at.checked_sub(1).map(|before| item[before].span.after()));
        self.mends.extend((!skipped.is_implied()).then_some(skipped.span));
        let is_in_body = item[..at].iter().any(|lexeme| lexeme.token == Token::Equals);
        if is_in_body
            && !skipped.is_implied()
            && item.get(at).is_some_and(|next| next.token.can_start_item())
        {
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
    let before = item[at - 1];
    item.insert(at, Lexeme { token, span: before.span.after(), starts_line: false, ..before });
}

/// The token that brings what is being read soonest to an end.
fn awaited(stuck: Stuck) -> Option<Token> {
    use Token::*;
    let first_expected =
        |tokens: &[Token]| tokens.iter().copied().find(|&token| stuck.expects(token));
    let blank = |phrase| stuck.wants(phrase).then_some(Underscore);
    blank(Wanted::Expression)
        .or_else(|| {
            first_expected(&[
                CloseRound,
                CloseSquare,
                Then,
                Else,
                Of,
                In,
                CloseBlock,
                Equals,
                Arrow,
                OpenBlock,
            ])
        })
        .or_else(|| blank(Wanted::Pattern).or(blank(Wanted::Type)))
        .or_else(|| first_expected(&[Dot, Capital, Name]))
}
