//! `:unify`: each line is the state after a step, and the last is a substitution or `no unifier`.

use crate::limits;
use crate::mark::kernel::unification::{Means, Outcome, Rule, State, check_step};
use crate::mark::kernel::{Fault, Type};
use crate::mark::lines::{self, FirstWord, Named};
use crate::mark::model::Model;
use crate::mark::reader::Reader;
use crate::mark::sheet::AnswerLine;
use crate::mark::verdicts::{Findings, MarkedLine};
use crate::syntax::notation::{Form, Question};
use crate::syntax::tree::Name;

const DENIALS: &[&str] =
    &["no unifier", "no solution", "no mgu", "not unifiable", "none", "fail", "fails", "failure"];

fn start(reader: &Reader) -> Result<State, Fault> {
    let equations = reader.converter(&reader.question).pairs(&reader.question.equations)?;
    Ok(State { equations, substitution: Vec::new() })
}

/// Marks each line against the one before it.
pub fn mark(reader: &mut Reader, answer: &[AnswerLine]) -> Result<Findings, Fault> {
    let start = start(reader)?;
    let mut working =
        Working { previous: Some(Outcome::State(start.clone())), last_correct: start, slips: 0 };
    let mut lines = Vec::new();
    let steps: Vec<&[AnswerLine]> =
        answer.chunk_by(|line, next| continues_substitution(&line.text, &next.text)).collect();
    for (index, step) in steps.iter().enumerate() {
        let position = Position { is_first: index == 0, is_last: index + 1 == steps.len() };
        let entries: Vec<&str> = step.iter().map(|line| line.text.trim_end_matches(',')).collect();
        let before = working.previous.clone();
        let verdict = working.follow(reader, &entries.join(", "), position);
        let is_repeat = matches!((&before, &working.previous),
            (Some(Outcome::State(before)), Some(Outcome::State(now))) if before.is_same(now));
        let span = step[0].span.to(step[step.len() - 1].span);
        lines.push(MarkedLine {
            is_scored: !is_repeat,
            span,
            ..MarkedLine::new(&step[0], verdict)
        });
    }
    let stops_early =
        matches!(&working.previous, Some(Outcome::State(it)) if !it.equations.is_empty());
    let message =
        "the answer stops early: its last line must be a substitution alone, or `no unifier`";
    Ok(Findings { lines, fault: stops_early.then(|| Fault::Incomplete(message.into())) })
}

/// Whether two lines are entries of one substitution, as `a := Int` and `b := Bool` are.
fn continues_substitution(line: &str, next: &str) -> bool {
    let variable = |line: &str| {
        let (left, right) = line.split_once(":=").or(line.split_once('↦'))?;
        let is_alone = !left.trim().contains([' ', '[', '{']) && !right.contains(['=', '↦']);
        is_alone.then(|| left.trim().to_string())
    };
    variable(line).zip(variable(next)).is_some_and(|(ours, theirs)| ours != theirs)
}

#[derive(Clone, Copy)]
struct Position {
    is_first: bool,
    is_last: bool,
}

/// How far the answer has got.
struct Working {
    /// What the line before says, if it could be read.
    previous: Option<Outcome>,
    /// The last state that was correct.
    last_correct: State,
    /// How many lines have been marked since then.
    slips: usize,
}

impl Working {
    fn follow(&mut self, reader: &mut Reader, text: &str, position: Position) -> Result<(), Fault> {
        let is_name = |first: &FirstWord| {
            let is_known = Rule::called(&lines::rule_key(first.word)).is_some();
            !lines::says(text, DENIALS) && first.is_rule(is_known, |word| reader.has_meaning(word))
        };
        let is_only_name = |word: &str| reader.is_only_name(word, |it| Rule::called(it).is_some());
        let Named { rule, rest } = lines::split_rule(text, is_name, is_only_name);
        let means = match rule.and_then(|name| Rule::called(&lines::rule_key(name))) {
            Some(rule) => Means::Rule(rule),
            None if reader.needs_working => Means::OneStep,
            None => Means::AnySteps,
        };
        let readings = if lines::has_blank(text) {
            Err(Fault::blank())
        } else {
            readings(reader, rest, position.is_last)
        };

        let (line, verdict) = match readings {
            Ok(readings) => {
                // A line is right if any reading of it is.
                let check = |line: &Outcome| self.check(reader, line, means, position);
                match readings.iter().find(|line| check(line).is_ok()) {
                    Some(line) => (Some(line.clone()), Ok(())),
                    None => (Some(readings[0].clone()), check(&readings[0])),
                }
            }
            Err(fault) => (None, Err(fault)),
        };
        if let (Some(Outcome::State(state)), Ok(())) = (&line, &verdict) {
            self.last_correct = state.clone();
        }
        self.previous = line;
        self.slips = if verdict.is_ok() { 0 } else { self.slips + 1 };
        verdict
    }

    /// Whether a line is reached by some means from a state one step on from the last correct one.
    fn is_second_step(&self, reader: &Reader, line: &Outcome, means: Means) -> Result<bool, Fault> {
        const FIRST_STEPS_TRIED: usize = 30;
        let line = match line {
            Outcome::State(state) => Some(state.applied(&reader.spelling)?),
            Outcome::NoUnifier => None,
        };
        let leads_to_line = |(_, first): (_, Outcome)| match first {
            Outcome::State(it) => !it.is_too_large() && it.leads_to(line.as_ref(), means),
            Outcome::NoUnifier => false,
        };
        let start = self.last_correct.applied(&reader.spelling)?;
        Ok(start.steps().take(FIRST_STEPS_TRIED).any(leads_to_line))
    }

    fn check(
        &self,
        reader: &Reader,
        line: &Outcome,
        means: Means,
        position: Position,
    ) -> Result<(), Fault> {
        let from = |before: &State, means| match line {
            Outcome::State(state)
                if matches!(means, Means::AnySteps) && state.equations.is_empty() =>
            {
                state.applied(&reader.spelling)?;
                let line = Outcome::State(without_new_names(state, before));
                check_step(before, &line, means, &reader.spelling)
            }
            _ => check_step(before, line, means, &reader.spelling),
        };
        // One slip costs one line, so the next may carry on as if the slip had not been made.
        let past_slip = || {
            from(&self.last_correct, Means::AnySteps)?;
            let must_be_next = reader.needs_working && self.slips == 1;
            if must_be_next && !self.is_second_step(reader, line, means)? {
                return from(&self.last_correct, means);
            }
            Ok(())
        };
        match (&self.previous, line) {
            (Some(Outcome::NoUnifier), _) if self.slips == 0 => {
                Err(Fault::Wrong("nothing comes after `no unifier`".into()))
            }
            (Some(Outcome::State(before)), Outcome::State(state))
                if matches!(means, Means::OneStep)
                    && only_restates(reader, before, state, position) =>
            {
                Ok(())
            }
            (Some(Outcome::State(before)), _) if self.slips > 0 => {
                from(before, means).or_else(|fault| past_slip().or(Err(fault)))
            }
            (Some(Outcome::State(before)), _) => from(before, means),
            _ => past_slip(),
        }
    }
}

/// Whether a line copies the question or the result, or only applies the substitution of the line
/// before.
fn only_restates(reader: &Reader, before: &State, line: &State, position: Position) -> bool {
    let applied = before.applied(&reader.spelling);
    applied.is_ok_and(|applied| applied.is_same(line))
        && (position.is_first || position.is_last || !before.is_same(line))
}

/// A unifier may have new names for the variables that it leaves open, as `[a := c, b := c]` has
/// for `a ~ b`. This puts an old variable in the place of each new one.
fn without_new_names(unifier: &State, before: &State) -> State {
    let is_old = |variable: &Type| {
        let sides = before.equations.iter().flat_map(|(left, right)| [left, right]);
        let mut types = sides.chain(before.substitution.iter().map(|(_, type_)| type_));
        let mut solved = before.substitution.iter().map(|(name, _)| Type::Variable(name.clone()));
        types.any(|type_| type_.contains(variable)) || solved.any(|it| it == *variable)
    };
    let mut renaming = Vec::new();
    for (old, type_) in &unifier.substitution {
        if let Type::Variable(new) = type_
            && !is_old(type_)
        {
            renaming.push((new.clone(), Type::Variable(old.clone())));
        }
    }
    let rename = |(name, type_): &(Name, Type)| (name.clone(), type_.substitute(&renaming));
    State { equations: Vec::new(), substitution: unifier.substitution.iter().map(rename).collect() }
}

/// What a line could say, likeliest first. `{a = Int}` could be an equation or a substitution.
fn readings(reader: &mut Reader, text: &str, is_last: bool) -> Result<Vec<Outcome>, Fault> {
    if lines::says(text, DENIALS) {
        return Ok(vec![Outcome::NoUnifier]);
    }
    let is_with = |(at, _): &(usize, &str)| {
        !text[..*at].ends_with(char::is_alphanumeric) && lines::says(&text[*at..], &["with"])
    };
    if let Some((at, with)) = text.match_indices("with").find(is_with) {
        let equations = equations(reader, &text[..at])?;
        let substitution = substitution(reader, &text[at + with.len()..])?;
        return Ok(vec![Outcome::State(State { equations, substitution })]);
    }

    let text = without_name(text);
    let as_equations =
        |reader: &mut Reader| Ok(State { equations: equations(reader, text)?, ..State::default() });
    let as_substitution = |reader: &mut Reader| {
        Ok(State { substitution: substitution(reader, text)?, ..State::default() })
    };
    let attempts: Vec<Result<State, Fault>> = if text.contains('~') {
        vec![as_equations(reader)]
    } else if text.contains(":=") || text.contains(['↦', '/']) {
        vec![as_substitution(reader)]
    } else if is_last {
        vec![as_substitution(reader), as_equations(reader)]
    } else {
        vec![as_equations(reader), as_substitution(reader)]
    };
    if let Some(Err(fault)) = attempts.first().filter(|_| attempts.iter().all(Result::is_err)) {
        return Err(fault.clone());
    }
    Ok(attempts.into_iter().flatten().map(Outcome::State).collect())
}

/// A result without its name, as in `mgu: […]` or `S = [a := Int]`. But `a = [Int]` is an equation.
fn without_name(text: &str) -> &str {
    let Some((name, rest)) = text.split_once([':', '=']) else { return text };
    let inside =
        rest.trim_start().strip_prefix(['[', '{']).and_then(|it| it.split([']', '}']).next());
    let has_entry = inside.is_some_and(|it| it.contains(":=") || it.contains(['↦', '/']));
    let is_name =
        name.trim() == "mgu" || (has_entry && name.trim().chars().all(char::is_alphanumeric));
    if is_name { rest } else { text }
}

/// Whether a text is an empty set of equations, or the substitution that replaces nothing.
fn is_nothing(text: &str) -> bool {
    matches!(text.replace(' ', "").as_str(), "" | "{}" | "[]" | "∅" | "id")
}

fn equations(reader: &mut Reader, text: &str) -> Result<Vec<(Type, Type)>, Fault> {
    if is_nothing(text) {
        return Ok(Vec::new());
    }
    let line = reader.read(text.trim(), Form::Equations)?;
    // `{a → Int, b → Bool}` is meant as a substitution, and not as two types to unify.
    if lists_two_types(&line) && !lists_two_types(&reader.question) {
        let message = "write an equation as `a ~ Int`, and a substitution as `[a := Int]`";
        return Err(Fault::Unreadable(message.into()));
    }
    without_blanks(reader.converter(&line).pairs(&line.equations)?)
}

/// Whether an equation is written `A, B`.
fn lists_two_types(Question { tree, equations, .. }: &Question) -> bool {
    equations.first().is_some_and(|&(left, _)| {
        tree.source.text()[tree.types[left].outer.range().end..].trim_start().starts_with(',')
    })
}

/// The entries of a substitution, or of several, in the order that they act.
fn substitution(reader: &mut Reader, text: &str) -> Result<Vec<(Name, Type)>, Fault> {
    if is_nothing(text) {
        return Ok(Vec::new());
    }
    let line = reader.read(text.trim(), Form::Substitutions)?;
    let not_alone = || Fault::Unreadable("a substitution looks like `[a := Int, b := [c]]`".into());
    if line.type_.is_some() {
        return Err(not_alone());
    }
    let pairs = without_blanks(reader.converter(&line).pairs(&line.substitutions.concat())?)?;
    let entry = |pair| match pair {
        (Type::Variable(name), type_) => Ok((name, type_)),
        _ => Err(not_alone()),
    };
    pairs.into_iter().map(entry).collect()
}

fn without_blanks(pairs: Vec<(Type, Type)>) -> Result<Vec<(Type, Type)>, Fault> {
    let has_blank = pairs.iter().any(|(a, b)| a.contains(&Type::Blank) || b.contains(&Type::Blank));
    if has_blank { Err(Fault::blank()) } else { Ok(pairs) }
}

/// The working that always takes the first equation.
pub fn solve(reader: &mut Reader) -> Result<Model, Fault> {
    let mut steps = Vec::new();
    let mut state = start(reader)?;
    loop {
        let Some((rule, outcome)) = state.steps().next() else { break };
        steps.push((rule.title, outcome.clone()));
        let Outcome::State(next) = outcome else { break };
        if next.is_too_large() || steps.len() > limits::SHEET_ANSWER_LINES {
            return Err(Fault::Unreadable("its working is too long".into()));
        }
        state = next;
    }

    let spelling = &reader.spelling;
    let width = steps.iter().map(|(title, _)| title.len()).max().unwrap_or(0);
    let mut model = Model::default();
    for (title, outcome) in steps {
        model.start_line(0).rule(title, width);
        let Outcome::State(State { equations, substitution }) = outcome else {
            model.gap("no unifier");
            continue;
        };
        for (index, (left, right)) in equations.iter().enumerate() {
            model.text(if index == 0 { "" } else { ", " });
            model.gap(spelling.type_(left)).text(" ~ ").gap(spelling.type_(right));
        }
        if equations.is_empty() || !substitution.is_empty() {
            model.text(if equations.is_empty() { "[" } else { "  with [" });
            for (index, (name, type_)) in substitution.iter().enumerate() {
                model.text(if index == 0 { "" } else { ", " });
                model.text(spelling.variable(name)).text(" := ").gap(spelling.type_(type_));
            }
            model.text("]");
        }
    }
    Ok(model)
}
