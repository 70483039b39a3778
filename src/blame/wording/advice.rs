//! Repairs in words: why each may be right, and the code that it makes.

use crate::blame::repair::Offer;
use crate::blame::repair::change::{Change, Kind};
use crate::blame::repair::draft::{Draft, MissingArgument, Repair};
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::words::{code, ordinal, quote, shorten};
use crate::diagnostic::{Advice, Diagnostic, Fix};
use crate::source::Span;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::standalone;

/// The code round a change is shown too, while it has at most this many characters.
const CONTEXT: usize = 44;
/// The longest code that is shown.
const WIDTH: usize = 90;
/// The least chance that an argument is missing at which a report says so.
const WORTH_A_MENTION: f32 = 0.2;

/// Gives a report a fix for each repair that is offered.
pub fn with_fixes(checker: &Rechecker, mut report: Diagnostic, offer: &Offer) -> Diagnostic {
    for Repair { draft, .. } in &offer.repairs {
        let line_of = |offset| report.source.line_at(offset).0;
        let line = line_of(draft.edits[0].span.start);
        let mut result = code(&changed_code(checker, draft));
        if !(line_of(report.span.start)..=line_of(report.span.end)).contains(&line) {
            result += &format!(" on line {line}");
        }
        let fix = Fix::new(format!("write {result}"), draft.edits.iter().cloned());
        let advice = Some(Advice { reason: reasons(&draft.changes), result });
        report = report.offer(Fix { certain: offer.is_certain, advice, ..fix });
    }
    report
}

/// Says which argument is probably missing. Only the author knows its value, so none is offered.
pub fn missing_argument(repairs: &[Repair]) -> Option<String> {
    let mut likely = repairs.iter().take_while(|repair| repair.chance >= WORTH_A_MENTION);
    let MissingArgument { function, index, type_ } =
        likely.find_map(|it| it.draft.missing.as_ref())?;
    let type_ = type_.as_ref().map_or(String::new(), |type_| format!(", of type `{type_}`,"));
    let function = quote(&standalone(function));
    Some(format!("the {} argument of {function}{type_} may be missing", ordinal(*index)))
}

/// What a draft makes of the code that it changes, on one line.
fn changed_code(checker: &Rechecker, draft: &Draft) -> String {
    let source = &checker.tree().source;
    let changed = |span: Span| {
        let inside = draft.edits.iter().filter(|edit| span.contains(edit.span));
        on_one_line(&Fix::new("", inside.cloned()).apply_within(source, span).unwrap_or_default())
    };
    let mut choices = draft.extents(checker).into_iter().map(changed);
    let least = choices.next().unwrap_or_default();
    let widest = choices.take_while(|text| text.chars().count() <= CONTEXT).last();
    shorten(&widest.unwrap_or(least), WIDTH)
}

/// Code with one space for each run of blanks and comments.
fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    let mut end = None;
    for (_, span) in tokens(text).filter(|(token, _)| *token != Token::Comment) {
        line += if end.is_some_and(|end| end < span.start) { " " } else { "" };
        line += &text[span.range()];
        end = Some(span.end);
    }
    line
}

/// Why some changes may be what was meant.
fn reasons(changes: &[Change]) -> String {
    let mut reasons: Vec<String> = changes.iter().map(reason).collect();
    reasons.dedup();
    let is_of_brackets = |it: &Change| {
        matches!(it.kind, Kind::BracketCall | Kind::BracketOperation | Kind::RemoveBrackets)
    };
    if reasons.len() > 1 && changes.iter().all(is_of_brackets) {
        return "some brackets may be missing, or in the wrong place".into();
    }
    reasons.join("; and ")
}

fn reason(Change { kind, old, new, .. }: &Change) -> String {
    let function = if old.is_empty() { "this function".into() } else { quote(&standalone(old)) };
    let (was, now) = (quote(old), quote(new));
    match kind {
        Kind::BracketCall | Kind::NestCalls => {
            "an argument that is itself a call needs brackets".into()
        }
        Kind::BracketOperation => {
            format!("brackets may be missing round the {was} and its two sides")
        }
        Kind::NegativeArgument => {
            "this is a subtraction; a negative argument needs brackets".into()
        }
        Kind::RemoveBrackets => {
            format!("the brackets join what {function} may need to be given apart")
        }
        Kind::MoveBracket => "a bracket may be in the wrong place".into(),
        Kind::MakeTuple => format!("{function} takes a tuple, not separate arguments"),
        Kind::SpreadTuple => {
            format!("{function} takes its arguments one after another, not as a tuple")
        }
        Kind::SwapArguments => "the arguments may be in the wrong order".into(),
        Kind::SwapFunction => "a function stands before its argument".into(),
        Kind::SwapOperands => "the two sides may be in the wrong order".into(),
        Kind::SwapParts => "the parts of the pair may be in the wrong order".into(),
        Kind::AddArgument => "a variable would fit as the missing argument".into(),
        Kind::AddMap => format!("to apply {function} to each element of a list, use `map`"),
        Kind::AddFunction if new == "show" => "to turn it into text, use `show`".into(),
        Kind::AddFunction if new == "Just" => "a value that is there goes in `Just`".into(),
        Kind::AddFunction if new.starts_with(char::is_uppercase) => {
            format!("the constructor {now} may be missing")
        }
        Kind::AddFunction => format!("a call of {now} may be missing"),
        Kind::AddOperator if new == "*" => "to multiply, write `*`".into(),
        Kind::AddOperator => format!("a {now} may be missing"),
        Kind::AddComma => "a comma may be missing".into(),
        Kind::DropArgument => format!("{function} may be given too many arguments"),
        Kind::DropFunction => format!("the call of {function} may not be needed"),
        Kind::DropOperand => format!("one side of the {was} may not be needed"),
        Kind::DropOperator => {
            "a function is applied by writing its argument after it, with nothing between".into()
        }
        Kind::DropPart | Kind::DropWildcard => "a part of this may not be needed".into(),
        Kind::Backquotes => "between its arguments, a function needs backquotes".into(),
        Kind::BareOperator => "as an argument, an operator needs brackets".into(),
        Kind::WordOperator => {
            format!("`and` and `or` take a list; between two conditions, write {now}")
        }
        Kind::Index => "to take an element of a list, write `!!`".into(),
        Kind::Infix => "an operator stands between its operands".into(),
        Kind::OtherOperator => {
            format!("{was} {}; {now} {}", purpose(old), purpose(new.trim_matches('`')))
        }
        Kind::AppendElement => {
            format!("{was} {}; to add one at the end takes `++` and a list", purpose(old))
        }
        Kind::Prepend => format!("`++` {}; `:` {}", purpose("++"), purpose(":")),
        Kind::Compare => format!("{was} compares only `Int`; `compare` works at any type"),
        Kind::WrapInList => "to make a list of it, add square brackets".into(),
        Kind::UnwrapList => "square brackets make a list of one element; leave them out".into(),
        Kind::TupleToList => "round brackets make a tuple; a list needs square ones".into(),
        Kind::ListToTuple => "square brackets make a list; a tuple needs round ones".into(),
        Kind::JoinParts if new == "++" => {
            format!("commas separate single elements; `++` {}", purpose("++"))
        }
        Kind::JoinParts => format!("commas separate single elements; `:` {}", purpose(":")),
        Kind::Quotes if new.starts_with('\'') => {
            "double quotes make a `String`; a `Char` needs single ones".into()
        }
        Kind::Quotes if old.starts_with('\'') && new.starts_with('"') => {
            "single quotes make a `Char`; a `String` needs double ones".into()
        }
        Kind::Quotes => "a number has no quotes".into(),
        Kind::Replace => format!("{was} may be a slip"),
        Kind::ConsInList => "square brackets make a list of one element; use round ones".into(),
        Kind::ConsToTuple => "`:` takes a list apart; a pair is matched with a comma".into(),
        Kind::MatchField => format!("to take the value out of {now}, match on it"),
        Kind::SwapParameters => format!("the parameters of {function} may be in the wrong order"),
        Kind::TupleParameters => {
            format!("{function} may be meant to take a tuple, not separate parameters")
        }
        Kind::CurryParameters => {
            format!("{function} may be meant to take separate parameters, not a tuple")
        }
        Kind::DropParameter => format!("{function} has a parameter that it does not use"),
    }
}

/// What an operator does, as the rest of a sentence.
fn purpose(operator: &str) -> &'static str {
    match operator {
        "+" => "adds numbers",
        "++" => "joins two lists or strings",
        ":" => "puts one element in front of a list",
        "^" => "raises a number to a power",
        "&&" => "joins two conditions",
        "==" | "/=" => "compares only `Int`",
        "." => "composes two functions",
        "$" => "applies a function to a value",
        _ => "works at any type",
    }
}
