//! Repairs in words: why each may be right, and the code that it makes.

use crate::blame::repair::change::{Change, Kind};
use crate::blame::repair::{Draft, Repair};
use crate::blame::search::recheck::Rechecker;
use crate::diagnostic::words::{EQ_THROUGHOUT, code, quote, shorten};
use crate::diagnostic::{Diagnostic, Fix};
use crate::source::Span;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::standalone;

/// The code round a change is shown too, while it has at most this many characters.
const CONTEXT: usize = 44;
/// The longest code that is shown.
const WIDTH: usize = 90;

/// Gives a report the fixes of some repairs, and the advice of the first.
pub fn offer(checker: &Rechecker, mut report: Diagnostic, repairs: &[&Repair]) -> Diagnostic {
    for (index, Repair { draft, .. }) in repairs.iter().copied().enumerate() {
        let line = |offset| report.source.position(offset).0;
        let (new, changed) = (code(&changed_code(checker, draft)), line(draft.edits[0].span.start));
        let is_elsewhere = !(line(report.span.start)..=line(report.span.end)).contains(&changed);
        let place = if is_elsewhere { format!(" on line {changed}") } else { String::new() };
        if index == 0 {
            let mut reasons: Vec<String> = draft.changes.iter().map(reason).collect();
            reasons.dedup();
            let is_of_brackets = |it: &Change| {
                matches!(it.kind, Kind::BracketCall | Kind::BracketOperation | Kind::RemoveBrackets)
            };
            if reasons.len() > 1 && draft.changes.iter().all(is_of_brackets) {
                reasons = vec!["some brackets may be missing, or in the wrong place".into()];
            }
            let reason = reasons.join("; and ");
            report = report.advise(if reason.ends_with(&new) {
                reason + &place
            } else {
                format!("{reason}: {new}{place}")
            });
            let is_eq = draft.changes.iter().any(|change| {
                matches!(change.kind, Kind::OtherOperator | Kind::Equalities) && change.old == "=="
            });
            report = report.maybe_advise(is_eq.then(|| format!("or {EQ_THROUGHOUT}")));
        }
        report = report.fix(format!("write {new}{place}"), draft.edits.iter().cloned());
    }
    report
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
    shorten(
        &choices.take_while(|text| text.chars().count() <= CONTEXT).last().unwrap_or(least),
        WIDTH,
    )
}

/// Code with one space for each run of blanks and comments.
fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), None);
    for (_, span) in tokens(text).filter(|(token, _)| *token != Token::Comment) {
        line += if end.is_some_and(|end| end < span.start) { " " } else { "" };
        line += &text[span.range()];
        end = Some(span.end);
    }
    line
}

/// Why a change may be what was meant. A guess is worded as one.
fn reason(Change { kind, old, new }: &Change) -> String {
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
        Kind::AddArgument => format!("an argument of {function} is missing, perhaps {now}"),
        Kind::AddFunction if new == "show" => "to turn it into text, use `show`".into(),
        Kind::AddFunction if new == "Just" => "a value that is there goes in `Just`".into(),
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
        Kind::DropPart => "a part of this may not be needed".into(),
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
        Kind::Equalities => format!(
            "{was} compares only `Int`; {now} works at any type, and is needed more than once"
        ),
        Kind::AppendElement => {
            format!("{was} {}; to add at the end of a list, write", purpose(old))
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
        Kind::Replace => format!("{was} may be a slip for {now}"),
        Kind::ConsInList => "square brackets make a list of one element; use round ones".into(),
        Kind::ConsToTuple => "`:` takes a list apart; a pair is matched with a comma".into(),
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
