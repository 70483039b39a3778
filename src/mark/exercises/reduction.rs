//! `:step`: each line is the next term, up to renaming of bound variables.
//!
//! Evaluation by value from left to right has only one next step, so here the stepper is the rules.
//! A line is right if it is further along the run that the line before is on.

use std::rc::Rc;

use crate::diagnostic::words::quote;
use crate::limits;
use crate::mark::kernel::{self, Fault, Term};
use crate::mark::lines::{self, FirstWord, Named};
use crate::mark::model::Model;
use crate::mark::reader::Reader;
use crate::mark::sheet::AnswerLine;
use crate::mark::verdicts::{Findings, MarkedLine};
use crate::step::Outcome;
use crate::syntax::notation::{Form, Notation, Question};
use crate::syntax::scan;
use crate::syntax::token::Token;
use crate::syntax::tree::{Clause, Expr, Name};

/// The rules of the stepper that courses have other names for, and what each does.
const RULES: [(&str, &str, &str); 14] = [
    (
        "Beta",
        "beta β app appabs",
        "puts a value in place of a lambda's parameter, capturing no name",
    ),
    ("Call", "call beta β app", "replaces a call by the function's body"),
    ("Recfun", "recfun beta β app", "unfolds a recursive function that is applied to a value"),
    ("Let", "let letv", "puts a value in place of the name that it is bound to"),
    ("LetRec", "letrec let", "makes the definitions of a block available"),
    ("Case", "case match", "takes the first alternative that matches a value"),
    ("IfTrue", "iftrue if", "takes the first branch of `if True`"),
    ("IfFalse", "iffalse if", "takes the second branch of `if False`"),
    ("Plus", "plus add", "adds two numbers"),
    ("Minus", "minus sub", "subtracts two numbers"),
    ("Times", "times mul mult", "multiplies two numbers"),
    ("Quot", "quot div", "divides two numbers"),
    ("Eq", "eq", "compares two numbers"),
    ("Less", "less lt", "compares two numbers"),
];

/// The keys of its other rules.
const OTHER_RULES: &str = "prelude name and or rem negate noteq lesseq greater greatereq compare \
    ord chr category toupper tolower show section annotation generator filter error";

/// The signs that a student may put between one term and the next.
const ARROWS: [&str; 10] = ["-->", "->", "==>", "=>", "~>", "=", "→", "⟶", "↦", "⇒"];

/// The reach of a line that may skip steps.
const ANY: usize = usize::MAX;

const KEYWORDS: [&str; 6] = ["let", "letrec", "if", "case", "match", "recfun"];

fn has_name(names: &str, key: &str) -> bool {
    names.split_whitespace().any(|name| name == key)
}

fn is_known(key: &str) -> bool {
    has_name(OTHER_RULES, key) || RULES.iter().any(|(_, names, _)| has_name(names, key))
}

fn is_called(rule: &str, key: &str) -> bool {
    rule.eq_ignore_ascii_case(key)
        || RULES.iter().any(|(own, names, _)| *own == rule && has_name(names, key))
}

/// The run of a term, with a place on it.
#[derive(Clone)]
struct Track {
    /// Each term of the run, after the rule that made it. The first has no rule.
    terms: Rc<[(&'static str, String)]>,
    ending: Ending,
    /// The position of the term that has been reached.
    at: usize,
    /// Whether the line that reached it only repeated the line before.
    has_stayed: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    Value,
    Stuck,
    Error,
    /// The run is too long to follow to its end.
    Unknown,
}

impl Track {
    fn of(reader: &mut Reader, term: &Question) -> Result<Track, Fault> {
        let run = reader.run(term)?;
        let start =
            run.start().ok_or_else(|| Fault::Unreadable("it is too large to step".into()))?;
        let terms = [("", start)].into_iter().chain(run.steps());
        let ending = match run.outcome {
            Outcome::Value(_) => Ending::Value,
            Outcome::Stuck { .. } => Ending::Stuck,
            Outcome::Error(_) => Ending::Error,
            Outcome::Unfinished(_) => Ending::Unknown,
        };
        let terms = terms.map(|(rule, text)| (rule, text.into())).collect();
        Ok(Track { terms, ending, at: 0, has_stayed: false })
    }

    /// The run of the question. It may not be stuck with a free variable, since courses differ on
    /// whether that is a value.
    fn of_question(reader: &mut Reader) -> Result<Track, Fault> {
        let question = reader.question.clone();
        let track = Track::of(reader, &question)?;
        if track.ending == Ending::Stuck
            && let Some(name) = free_names(reader, &question).first()
        {
            return Err(not_in_scope(name));
        }
        Ok(track)
    }

    /// Whether the step to a position goes by the name with this key. Courses also name a step
    /// after the term's outermost form, as with E-If, or after the built-in function that it calls.
    fn is_step_called(&self, at: usize, key: &str) -> bool {
        let (rule, before) = (self.terms[at].0, &self.terms[at.saturating_sub(1)].1);
        is_called(rule, key)
            || (KEYWORDS.contains(&key) && lines::says(before, &[key]))
            || (rule == "Prelude" && lines::words(before).any(|word| word == key))
    }

    fn is_at_end(&self) -> bool {
        self.at + 1 == self.terms.len()
    }

    /// The positions that at most so many steps reach. A first step that changes nothing that is
    /// written, as LetRec may, is not counted.
    fn within(&self, steps: usize) -> std::ops::Range<usize> {
        let here = &self.terms[self.at].1;
        let unchanged = self.terms[self.at + 1..].iter().take_while(|(_, it)| it == here).count();
        self.at + 1..self.terms.len().min((self.at + 1 + unchanged).saturating_add(steps))
    }
}

/// What a line says.
enum Said {
    /// A term, in each notation that it can be read in.
    Term(Vec<Question>),
    /// That the run has this ending, as `stuck` and `error` say.
    Ending(Ending),
}

/// Marks each line against the one before it.
pub fn mark(reader: &mut Reader, answer: &[AnswerLine]) -> Result<Findings, Fault> {
    let question = reader.question.clone();
    let track = Track::of_question(reader)?;
    let mut working =
        Working { correct: track, slip: None, slips: 0, previous: Some(question), is_first: true };
    let marked = |line| {
        let marked = MarkedLine::new(line, working.follow(reader, line));
        MarkedLine { is_scored: !working.correct.has_stayed, ..marked }
    };
    let lines: Vec<MarkedLine> = answer.iter().map(marked).collect();

    let Working { correct, slips, .. } = working;
    let is_finished = correct.is_at_end() && correct.ending != Ending::Unknown;
    let message = "the answer stops early: its last line can still take a step";
    Ok(Findings {
        lines,
        fault: (!is_finished && slips == 0).then(|| Fault::Incomplete(message.into())),
    })
}

/// How far the answer has got.
struct Working {
    /// The place of the last line that was correct.
    correct: Track,
    /// If the line before is wrong: its own run.
    slip: Option<Track>,
    /// How many lines have been marked since the last correct one.
    slips: usize,
    /// The line before, if it could be read.
    previous: Option<Question>,
    is_first: bool,
}

/// A line that is being looked for on a run.
#[derive(Clone, Copy)]
struct Sought<'a> {
    /// The key of its rule, if it names one that minhs knows.
    key: Option<&'a str>,
    /// The most steps that it may be further on.
    reach: usize,
    /// Whether it may be the term that it starts from.
    may_stay: bool,
}

impl Working {
    fn follow(&mut self, reader: &mut Reader, line: &AnswerLine) -> Result<(), Fault> {
        let text = without_arrow(&line.text);
        let is_name = |first: &FirstWord| {
            let is_ending = first.word == "error" && !first.stands_apart;
            let has_meaning = |word: &str| KEYWORDS.contains(&word) || reader.has_meaning(word);
            !is_ending && first.is_rule(is_known(&lines::rule_key(first.word)), has_meaning)
        };
        let is_only_name = |word: &str| reader.is_only_name(word, is_known);
        let Named { rule, rest } = lines::split_rule(text, is_name, is_only_name);
        let key = rule.map(lines::rule_key).filter(|key| is_known(key));
        let may_skip = key.is_none() && !reader.needs_working;
        let sought = Sought {
            key: key.as_deref(),
            reach: if may_skip { ANY } else { 1 },
            may_stay: may_skip || (key.is_none() && self.is_first),
        };

        let said = if lines::has_blank(text) {
            Err(Fault::blank())
        } else {
            read(reader, without_arrow(rest))
        };
        let verdict = match &said {
            Ok(Said::Term(readings)) => self.follow_term(reader, readings, &sought, rule),
            Ok(Said::Ending(ending)) => self.follow_ending(reader, *ending, &sought),
            Err(fault) => Err(fault.clone()),
        };
        if !matches!((&said, &verdict), (Ok(Said::Term(_)), Err(Fault::Wrong(_)))) {
            self.slip = None;
        }
        self.previous = match said {
            Ok(Said::Term(readings)) => readings.into_iter().next(),
            _ => None,
        };
        self.slips = if verdict.is_ok() { 0 } else { self.slips + 1 };
        self.is_first = false;
        verdict
    }

    /// The runs that a line may be on, each with how far along it the line may be.
    fn tracks<'a>(&self, reader: &Reader, sought: &Sought<'a>) -> Vec<(Track, Sought<'a>)> {
        if self.slips == 0 {
            return vec![(self.correct.clone(), *sought)];
        }
        // One slip costs one line, so the next may carry on from it, or as if it had not been made.
        let reach = if reader.needs_working { self.slips + 1 } else { ANY };
        let past_slip = (self.correct.clone(), Sought { reach, ..*sought });
        self.slip.clone().map(|slip| (slip, *sought)).into_iter().chain([past_slip]).collect()
    }

    fn follow_term(
        &mut self,
        reader: &mut Reader,
        readings: &[Question],
        sought: &Sought,
        rule: Option<&str>,
    ) -> Result<(), Fault> {
        let mut tracks = self.tracks(reader, sought);
        let terms: Vec<Rc<Term>> =
            readings.iter().filter_map(|it| comparable(reader, it).ok()).collect();
        let is_written =
            |reader: &mut Reader, text: &str| terms.iter().any(|it| is_term(reader, text, it));

        // Most lines are the very next term, as the stepper would write it.
        let (first, how) = &tracks[0];
        if let Some(track) =
            find(first, &Sought { reach: 1, ..*how }, |text| is_written(reader, text))
        {
            self.correct = track;
            return Ok(());
        }

        // Otherwise let the stepper write the line too, so that `Cons 1 Nil` and `[1]` are the
        // same.
        let own = readings.iter().map(|it| Track::of(reader, it)).collect::<Result<Vec<_>, _>>()?;
        let spelt: Vec<(usize, Rc<Term>)> = own
            .iter()
            .filter_map(|track| {
                let text = &track.terms[0].1;
                Some((count_literals(text), read_term(reader, text)?))
            })
            .collect();
        if let Some(previous) = self.previous.as_ref().and_then(with_lambdas) {
            tracks.push((Track::of(reader, &previous)?, *sought));
        }
        let mut is_line = |text: &str| {
            let literals = count_literals(text);
            spelt.iter().any(|(own_literals, term)| {
                *own_literals == literals && is_term(reader, text, term)
            })
        };
        if let Some(track) = tracks.iter().find_map(|(track, how)| find(track, how, &mut is_line)) {
            self.correct = track;
            return Ok(());
        }

        let track = &tracks[0].0;
        let anywhere = find(track, &Sought { key: None, reach: ANY, may_stay: true }, &mut is_line);
        self.slip = own.into_iter().next();
        Err(objection(track, anywhere.map(|it| it.at), sought, rule))
    }

    fn follow_ending(
        &mut self,
        reader: &Reader,
        ending: Ending,
        sought: &Sought,
    ) -> Result<(), Fault> {
        for (track, how) in self.tracks(reader, sought) {
            let last = track.terms.len() - 1;
            // Saying `stuck` takes the place of a step, and `error` is the result of one.
            let reach = how.reach - usize::from(ending == Ending::Stuck);
            let is_in_reach = track.is_at_end() || track.within(reach).contains(&last);
            if track.ending == ending && is_in_reach {
                // A correct line that is no term has already said how the run ends.
                let has_stayed = self.slips == 0 && self.previous.is_none();
                self.correct = Track { at: last, has_stayed, ..track };
                return Ok(());
            }
        }
        let what =
            if ending == Ending::Stuck { "is not stuck" } else { "does not fail at its next step" };
        Err(Fault::Wrong(format!("the line before {what}")))
    }
}

/// The first place on a track that is within reach, and whose term is the line's.
fn find(track: &Track, sought: &Sought, mut is_line: impl FnMut(&str) -> bool) -> Option<Track> {
    let mut places = track.within(sought.reach).chain(sought.may_stay.then_some(track.at));
    let at = places.find(|&at| {
        sought.key.is_none_or(|key| track.is_step_called(at, key)) && is_line(&track.terms[at].1)
    })?;
    Some(Track { at, has_stayed: at == track.at, ..track.clone() })
}

/// Why a line is not right. `found_at` is where its term is on the run, if it is there at all.
fn objection(track: &Track, found_at: Option<usize>, sought: &Sought, name: Option<&str>) -> Fault {
    const ORDER: &str = "evaluation is by value, from left to right, and never under a lambda";
    let name = name.unwrap_or_default();
    let next_rule = track.within(1).last().map(|at| track.terms[at].0);
    let is_misnamed = next_rule.zip(sought.key).is_some_and(|(next, key)| !is_called(next, key));
    Fault::Wrong(match (found_at, next_rule) {
        (Some(at), _) if at == track.at => "this is the same term as the line before".into(),
        (Some(at), _) if track.within(1).contains(&at) => {
            format!("this is the next term, but {name} is not the rule that gives it")
        }
        (Some(_), _) if sought.key.is_some() => {
            format!("this term comes later, and a line that names {name} must be one step")
        }
        (Some(_), _) => "this term comes later, and the question asks for every step".into(),
        (None, next)
            if track.ending == Ending::Unknown && (sought.reach == ANY || next.is_none()) =>
        {
            let limit = limits::SHEET_STEPS;
            return Fault::Unreadable(format!(
                "this term is not among the steps that the marker follows, which are at most \
                 {limit}"
            ));
        }
        (None, None) => format!("{} takes no further step", quote(&track.terms[track.at].1)),
        (None, Some(_)) if is_misnamed => format!("{name} is not the next step: {ORDER}"),
        (None, Some(next)) => {
            let does = RULES.iter().find(|(rule, ..)| *rule == next);
            let does = does.map_or(String::new(), |(.., does)| format!(", which {does}"));
            format!(
                "the line before does not reduce to this. Its next step is {next}{does}; {ORDER}"
            )
        }
    })
}

fn without_arrow(text: &str) -> &str {
    let after =
        |arrow| text.strip_prefix(arrow).filter(|rest: &&str| rest.starts_with([' ', '\t', '*']));
    ARROWS.iter().find_map(after).map_or(text, |rest| rest.trim_start_matches('*').trim_start())
}

fn read(reader: &mut Reader, text: &str) -> Result<Said, Fault> {
    // The message of an error is minhs's own, so a student need not know it.
    let words: Vec<Token> = scan::words(text).map(|(token, _)| token).collect();
    if lines::says(text, &["error"]) && matches!(words[1..], [] | [Token::Text]) {
        return Ok(Said::Ending(Ending::Error));
    }
    if lines::says(text, &["stuck"]) {
        return Ok(Said::Ending(Ending::Stuck));
    }
    let mut text = text.to_string();
    let mut line = reader.read(&text, Form::Expression)?;
    let free = free_names(reader, &line);
    if let Some(unknown) = free.iter().find(|name| !reader.has_meaning(name)) {
        return Err(not_in_scope(unknown));
    }
    if let Some(whole) = with_definitions(&reader.question, &line) {
        line = reader.read(&whole, Form::Expression)?;
        text = whole;
    }
    comparable(reader, &line)?;
    // The stepper writes MinHS, so that is always a way to answer.
    let in_minhs = (line.notation != Notation::Minhs).then(|| reader.read_minhs(&text).ok());
    Ok(Said::Term([line].into_iter().chain(in_minhs.flatten()).collect()))
}

fn not_in_scope(name: &str) -> Fault {
    Fault::Unreadable(format!("{} is not in scope", quote(name)))
}

/// The variables of a term that nothing defines.
fn free_names(reader: &Reader, term: &Question) -> Vec<Name> {
    let Ok(term) = comparable(reader, term) else { return Vec::new() };
    let free = |part: &Term| match &part.form {
        kernel::Form::Variable { name, binder: None, outside: None } => Some(name.clone()),
        _ => None,
    };
    term.descendants().filter_map(free).collect()
}

/// A line inside the question's own `let f x = … in`, if it uses that `f`. Few students copy the
/// definition onto every line.
fn with_definitions(question: &Question, line: &Question) -> Option<String> {
    let unbound = line.tree.exprs.iter().filter_map(|(id, _)| line.tree.outer_name(id));
    let unbound: Vec<&str> = unbound.collect();
    let tree = &question.tree;
    let mut body = tree.bindings[*tree.top.first()?].clauses[0].body;
    let mut is_used = false;
    while let Expr::Let(block, inner) | Expr::LetRec(block, inner) = &tree.exprs[body].kind {
        let functions = block.iter().map(|&it| &tree.bindings[it]).filter(|it| it.arity() > 0);
        let mut binders = functions.flat_map(|it| it.binders());
        is_used |= binders.any(|&it| unbound.contains(&tree.binders[it].name.as_str()));
        body = *inner;
    }
    let (text, place) = (tree.source.text(), tree.exprs[body].outer.range());
    is_used.then(|| [&text[..place.start], line.tree.source.text(), &text[place.end..]].concat())
}

/// A term without the types on its parameters and definitions, which evaluation ignores.
fn comparable(reader: &Reader, term: &Question) -> Result<Rc<Term>, Fault> {
    let mut converter = reader.converter(term);
    converter.keeps_signatures = false;
    converter.term()
}

fn read_term(reader: &mut Reader, minhs: &str) -> Option<Rc<Term>> {
    let read = reader.read_minhs(minhs).ok()?;
    comparable(reader, &read).ok()
}

fn is_term(reader: &mut Reader, minhs: &str, term: &Term) -> bool {
    read_term(reader, minhs).is_some_and(|own| own.is_same(term))
}

/// How many literals a term has. Two terms that differ in this need not be read and compared.
fn count_literals(minhs: &str) -> usize {
    scan::words(minhs).filter(|(token, _)| token.is_literal()).count()
}

/// The same term with `let f = \x -> e` for each `let f x = e`, if it has any. The stepper keeps
/// such a function under its name, and many courses substitute the lambda instead.
fn with_lambdas(term: &Question) -> Option<Question> {
    let mut changed = term.clone();
    let mut has_any = false;
    for &id in term.tree.exprs.iter().flat_map(|(_, node)| node.kind.plain_blocks().flatten()) {
        if let [clause] = &term.tree.bindings[id].clauses[..]
            && !clause.patterns.is_empty()
        {
            let body = changed.tree.add(Expr::Lambda(clause.clone()), clause.span);
            changed.tree.bindings[id].clauses =
                vec![Clause { patterns: Vec::new(), body, span: clause.span }];
            has_any = true;
        }
    }
    has_any.then_some(changed)
}

/// Every step of the run.
pub fn solve(reader: &mut Reader) -> Result<Model, Fault> {
    let Track { terms, ending, .. } = Track::of_question(reader)?;
    match (ending, &terms[..]) {
        (Ending::Unknown, _) => {
            return Err(Fault::Unreadable(format!(
                "it does not end within {} steps",
                limits::SHEET_STEPS
            )));
        }
        (Ending::Value, [(_, value)]) => return Ok(Model::of_line(value)),
        _ => {}
    }
    let width = terms.iter().map(|(rule, _)| rule.len()).max().unwrap_or(0);
    let mut model = Model::default();
    for (rule, text) in &terms[1..] {
        model.start_line(0).rule(rule, width).gap(text);
    }
    if ending == Ending::Stuck {
        model.start_line(0).gap("stuck");
    }
    Ok(model)
}
