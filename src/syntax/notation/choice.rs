//! Choosing the language of a question, from what parses and what is in scope.

use std::cmp::Reverse;

use super::draft::Draft;
use super::fit::{is_foreign_keyword, is_other_keyword};
use super::languages::{Grammar, LANGUAGES, Language, MINHS};
use super::library::Entry;
use super::question::{Form, Names, Notation, Request};
use super::reader::{Cuts, Reader, Stop};
use super::words::{Word, lex};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Source;
use crate::syntax::input::check_size;
use crate::syntax::tree::{Tree, Vocabulary};

/// How badly a language fits a question. The fields count in order, and less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// How many bytes made sense, up to a syntax error or a keyword that was taken for a name.
    reached: Reverse<u32>,
    /// The names that nothing defines, and the places that nobody would write. Failure has most.
    faults: usize,
    /// Whether the grammar takes so much that it fits only when no real language does.
    is_last_resort: bool,
    /// The names and forms that the language had to borrow.
    borrowings: usize,
}

/// The readings of a question that fit it best, or the errors of the one that got furthest.
/// There are several only if their answers have to be compared.
pub fn readings(source: &Source, request: Request) -> Result<Vec<Draft>, Vec<Diagnostic>> {
    check_size(source).map_err(|error| vec![*error])?;
    let mut tries: Vec<(Misfit, Result<Draft, Stop>)> = Vec::new();
    for language in candidates(source, request) {
        let words = lex(source.text(), language.comments);
        for cuts in ways_to_cut(&words, language, request.form) {
            let read = Reader::new(source, &words, language, request).read(cuts);
            let Some(misfit) = misfit(&read, language, &words, request) else { continue };
            match read {
                Ok(draft) if misfit.faults == 0 && is_plain_minhs(&draft, request) => {
                    return Ok(vec![draft]);
                }
                _ => tries.push((misfit, read)),
            }
            if misfit.faults == 0 {
                break;
            }
        }
    }

    let best = tries.iter().map(|(misfit, _)| *misfit).min().expect("some language was tried");
    let is_open = request.notation.is_none() && request.beside.is_none();
    let wanted = if is_open && best.faults == 0 && !best.is_last_resort { tries.len() } else { 1 };
    let equals = tries.into_iter().filter(|(misfit, _)| *misfit == best).take(wanted);
    equals.map(|(_, read)| read.map_err(|stop| stop.diagnostics)).collect()
}

/// The languages that a question may be in.
fn candidates(source: &Source, request: Request) -> impl Iterator<Item = &'static Language> {
    let answered = request.beside.map(|question| question.notation);
    let has_lambda =
        source.text().contains(['λ', '𝜆']) || request.beside.is_some_and(|it| it.signs.lambda);
    let is_candidate = move |language: &&Language| match (request.notation, answered) {
        _ if language.grammar == Grammar::Letters && !has_lambda => false,
        (Some(Notation::Minhs), _) => language.notation == Notation::Minhs,
        (_, Some(Notation::Minhs | Notation::Textbook)) => {
            matches!(language.notation, Notation::Minhs | Notation::Textbook)
        }
        (Some(Notation::Textbook), None) => {
            !matches!(language.notation, Notation::Scheme | Notation::Scala)
        }
        (_, Some(notation)) | (Some(notation), None) => language.notation == notation,
        (None, None) => true,
    };
    // Types are the same in every language.
    let has_term = !matches!(request.form, Form::Type | Form::Equations | Form::Substitutions);
    LANGUAGES.into_iter().filter(is_candidate).take(if has_term { LANGUAGES.len() } else { 1 })
}

/// The ways to cut `Γ |- e : T`, the likelier first. The last colon outside all brackets may
/// start a claim, or belong to the term, as it does in `x : xs` and `λx:Int. x`.
fn ways_to_cut(words: &[Word], language: &Language, form: Form) -> Vec<Cuts> {
    let turnstile = words.iter().position(|word| word.is("|-"));
    let (mut depth, mut colon) = (0, None);
    for (at, word) in words.iter().enumerate().skip(turnstile.unwrap_or(0)) {
        depth += i32::from(word.is("( [ {")) - i32::from(word.is(") ] }"));
        if depth == 0 && word.is(": ::") {
            colon = Some(at);
        }
    }
    let whole = Cuts { turnstile, claim: None };
    let claimed = Cuts { turnstile, claim: colon };
    let Some(sign) = colon.map(|at| &words[at]) else { return vec![whole] };
    let may_claim = form == Form::TermOrStatement && (turnstile.is_some() || sign.is(":"));
    match form {
        Form::Statement => vec![claimed],
        Form::Type | Form::Equations | Form::Substitutions => vec![whole],
        _ if may_claim && !sign.is(language.cons) => vec![claimed, whole],
        // With no `|-` in front, `\x -> x :: T` gives the type of `x`.
        _ if sign.is("::") && (language.has_type == "::" || turnstile.is_none()) => vec![whole],
        _ => vec![whole, claimed],
    }
}

/// Whether a term is MinHS as it stands, so that no other language need be tried.
fn is_plain_minhs(draft: &Draft, request: Request) -> bool {
    let has_library_name = draft.mentions(request).any(|(.., entry)| entry.is_some());
    draft.language.notation == Notation::Minhs && !has_library_name && !draft.starts_with_let()
}

/// How badly a reading fits, unless it is ruled out.
fn misfit(
    read: &Result<Draft, Stop>,
    language: &Language,
    words: &[Word],
    request: Request,
) -> Option<Misfit> {
    let is_minhs = language.notation == Notation::Minhs;
    let is_forced = request.notation == Some(language.notation) || request.beside.is_some();
    let mut keywords = words
        .iter()
        .take(limits::NESTING)
        .filter(|word| is_other_keyword(&word.text) && !request.names.has_value(&word.text));
    let draft = match read {
        Ok(draft) => draft,
        Err(stop) => {
            let misread = keywords.find(|word| !language.reserves(&word.text));
            let reached = stop.reached.min(misread.map_or(u32::MAX, |word| word.span.start));
            // MinHS may understand all of a text and still refuse it, as it does `a < b < c`.
            let faults = if reached == u32::MAX { 0 } else { usize::MAX };
            let reached = Reverse(reached);
            return Some(Misfit { reached, faults, is_last_resort: false, borrowings: 0 });
        }
    };

    // Unless the text shows that it is a lecture's, `1.5`, `print` or a name that is not in scope
    // is most likely a slip in MinHS.
    let has_turnstile = words.iter().any(|word| word.is("|-"));
    let has_keyword = keywords.next().is_some();
    let is_lacking = |Entry { type_, .. }| {
        type_.contains("real") || type_.contains("float") || type_.ends_with("-> ()")
    };
    let is_slip = || {
        let mut entries = draft.mentions(request).filter_map(|(.., entry)| entry);
        !has_keyword && draft.definitions.is_empty() && entries.any(is_lacking)
    };
    let is_lenient = matches!(language.notation, Notation::Minhs | Notation::Textbook);
    if !is_forced && (if is_lenient { draft.defines_keyword() } else { is_slip() }) {
        return None;
    }
    let is_sure = is_minhs || has_keyword || has_turnstile || words.iter().any(|it| it.is("λ"));
    let unbound = draft.unbound(request);
    let misread = unbound.iter().filter(|(name, _)| !is_sure || is_foreign_keyword(name));
    Some(Misfit {
        reached: Reverse(misread.map(|(_, span)| span.start).min().unwrap_or(u32::MAX)),
        faults: unbound.len() + draft.oddities(request, has_turnstile),
        is_last_resort: matches!(language.notation, Notation::Textbook | Notation::Scheme),
        borrowings: draft.borrowings(request),
    })
}

/// Reads a MinHS expression, perhaps with `Γ |-` in front, as the only binding of a tree.
pub fn parse_question(source: &Source, vocabulary: &Vocabulary) -> Result<Tree, Vec<Diagnostic>> {
    check_size(source).map_err(|error| vec![*error])?;
    let notation = Some(Notation::Minhs);
    let request = Request {
        form: Form::Expression,
        notation,
        constants: &[],
        names: vocabulary,
        beside: None,
    };
    let words = lex(source.text(), MINHS.comments);
    let cuts = Cuts { turnstile: words.iter().position(|word| word.is("|-")), claim: None };
    let draft = Reader::new(source, &words, &MINHS, request).read(cuts);
    let question = draft.map_err(|stop| stop.diagnostics)?.finish(request);
    Ok(question.map_err(|error| vec![error])?.tree)
}

/// Plain MinHS needs to know no names, since the checker looks them up.
impl Names for Vocabulary {
    fn has_value(&self, _: &str) -> bool {
        true
    }

    fn is_users(&self, _: &str) -> bool {
        true
    }

    fn has_type(&self, _: &str) -> bool {
        true
    }

    fn is_curried(&self, _: &str) -> bool {
        true
    }

    fn vocabulary(&self) -> Vocabulary {
        self.clone()
    }
}
