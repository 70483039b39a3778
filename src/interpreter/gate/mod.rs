//! The gate that every fix passes before anyone sees it.
//!
//! Whoever words a diagnostic attaches any fix that seems right. The gate moves the later lines of
//! layout blocks along with the edit, then reads and checks the whole fixed text. It keeps a fix
//! only if that removes a problem and brings no new one. A repair must also survive being run on a
//! few small inputs. A text with no fixes costs nothing.

mod findings;
mod samples;

use std::mem::replace;

use findings::{Findings, Verdict};
use samples::Behaviour;

use super::check::Check;
use super::options::Options;
use super::report::merged;
use super::state::{EXPRESSION, Interpreter};
use crate::blame::realigned;
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::source::Source;
use crate::syntax::token::{Token, tokens};
use crate::syntax::{Parsed, Signatures, parse_program_with, parse_question};
use crate::types::NewVariable;
use crate::types::budget::Watch;
use crate::types::environment::{Environment, Scope};

/// How many bytes of text may be checked again for one input. The fixes that are left are dropped.
const WORK: usize = 2 << 20;
/// What it costs to start a check, in the same units.
const WORK_PER_CHECK: usize = 4 << 10;
/// What it costs to run a program on small inputs, besides checking it twice more.
const WORK_PER_RUN: usize = 64 << 10;
/// The most work for the fixes of warnings, besides a few checks of the text. A program that has
/// only warnings is about to run, and should not be kept waiting.
const WORK_FOR_WARNINGS: usize = 256 << 10;

/// What the gate needs in order to check a text again.
pub(super) struct Gate<'a> {
    /// The types. They are left as they were.
    env: &'a mut Environment,
    /// What is in scope round the text.
    outer: &'a Scope,
    options: &'a Options,
    work_left: usize,
}

impl Interpreter {
    /// Passes the fixes of a text that was checked in the current scope through the gate.
    pub(super) fn vetted(&mut self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        Gate::new(&mut self.env, &self.scope, &self.options).vet(&mut diagnostics);
        diagnostics
    }
}

impl<'a> Gate<'a> {
    /// A gate for a text that was checked in the scope `outer`.
    pub fn new(env: &'a mut Environment, outer: &'a Scope, options: &'a Options) -> Gate<'a> {
        Gate { env, outer, options, work_left: WORK }
    }

    /// Leaves the diagnostics of one text with only the fixes that pass.
    pub fn vet(mut self, diagnostics: &mut [Diagnostic]) {
        let is_at_limit = diagnostics.iter().any(|it| it.code == Code::Limit);
        let mut offering: Vec<_> =
            diagnostics.iter_mut().filter(|it| !it.fixes.is_empty()).collect();
        // If the work runs out, it is the warnings that should go without.
        offering.sort_by_key(|it| !it.is_error());
        let Some(source) = offering.first().map(|it| it.source.clone()) else { return };

        let before = if is_at_limit { None } else { self.check(&source, source.text()) };
        for diagnostic in offering {
            if !diagnostic.is_error() {
                self.work_left = self.work_left.min(WORK_FOR_WARNINGS + 3 * source.text().len());
            }
            let candidates = std::mem::take(&mut diagnostic.fixes);
            if let Some(before) = &before {
                // What a syntax error or a warning has is no guess at what the program should do.
                let is_of_meaning = diagnostic.is_error() && diagnostic.code != Code::Syntax;
                let passed = self.passing(&source, before, candidates, is_of_meaning);
                diagnostic.recommend(passed);
            }
        }
    }

    /// Vets a fix that adds an import whose names are already in this gate's scope. Such a fix can
    /// remove nothing here, so it is enough that the text can be read and brings nothing new.
    pub fn vet_import(mut self, mut report: Diagnostic) -> Diagnostic {
        let source = report.source.clone();
        let mut fixes = std::mem::take(&mut report.fixes);
        let before = self.check(&source, source.text()).map(|it| it.count());
        fixes.retain(|fix| {
            let after = self.check(&source, &fix.apply(source.text()));
            after.is_some_and(|after| Some(after.count()) <= before)
        });
        report.recommend(fixes);
        report
    }

    /// The candidates that pass. If they change what the program means, each is also run, and is
    /// dropped if it is broken or if it behaves just as a better one does.
    fn passing(
        &mut self,
        source: &Source,
        before: &Findings,
        candidates: Vec<Fix>,
        is_of_meaning: bool,
    ) -> Vec<Fix> {
        let mut sound: Vec<Fix> = Vec::new();
        let mut doubtful: Vec<Fix> = Vec::new();
        let mut behaviours = Vec::new();
        for candidate in candidates {
            // Candidates with one title are ways to write one fix, and one way is enough.
            let is_among = |fixes: &[Fix]| fixes.iter().any(|it| it.title == candidate.title);
            if self.work_left == 0 || sound.first().is_some_and(|best| best.certain) {
                break;
            }
            if is_among(&sound) || loses_comment(source, &candidate) {
                continue;
            }
            let fix = realigned(source, &candidate);
            let fixed = fix.apply(source.text());
            let Some(after) = self.check(source, &fixed) else { break };
            match after.verdict(before, &fix) {
                Verdict::Doubtful if !is_among(&doubtful) => {
                    doubtful.push(Fix { certain: false, ..fix });
                }
                // A name that is surely misspelt is right to mend, whatever else is wrong.
                Verdict::Sound if fix.certain && fix.advice.is_none() => sound.push(fix),
                Verdict::Sound if is_of_meaning && !after.has_errors() => {
                    let behaviour = self.run(Source::new(source.name(), fixed), &fix);
                    let is_new =
                        behaviour == Behaviour::Unknown || !behaviours.contains(&behaviour);
                    if behaviour != Behaviour::Broken && is_new {
                        behaviours.push(behaviour);
                        sound.push(fix);
                    }
                }
                Verdict::Sound => sound.push(fix),
                Verdict::Doubtful | Verdict::Refused => {}
            }
        }
        if sound.is_empty() { doubtful } else { sound }
    }

    /// What the definition that a fix has changed does on small inputs, if the work allows a look.
    fn run(&mut self, fixed: Source, fix: &Fix) -> Behaviour {
        let work = WORK_PER_RUN + 2 * fixed.text().len();
        match (self.work_left.checked_sub(work), fix.edits.first()) {
            (Some(left), Some(first)) if self.options.prelude => {
                self.work_left = left;
                samples::behaviour(&fixed, first.span.start)
            }
            _ => Behaviour::Unknown,
        }
    }

    /// Reads and checks a version of a source's text, if the work allows it.
    fn check(&mut self, source: &Source, text: &str) -> Option<Findings> {
        self.work_left = self.work_left.saturating_sub(text.len() + WORK_PER_CHECK);
        if self.work_left == 0 {
            return None;
        }
        let trial = Source::new(source.name(), text);
        let vocabulary = &self.outer.vocabulary;
        let Parsed { mut tree, mut diagnostics, .. } =
            parse_program_with(&trial, Signatures::NeedDefinitions, vocabulary);
        let mut assumed = None;
        // A question may be more than a program can be, such as `f :: a -> a |- f 1`.
        if source.name() == EXPRESSION
            && let Ok(question) = parse_question(&trial, vocabulary)
        {
            (tree, diagnostics) = (question, Vec::new());
            assumed = Some(NewVariable::NamedUnknown);
        }

        let mark = self.env.mark();
        let nodes_before = self.env.store.node_count();
        let own_watch = Watch::new(&self.options.interrupt);
        let outer_watch = replace(&mut self.env.store.watch, own_watch);
        let check =
            Check { tree: &mut tree, env: self.env, outer: self.outer, assumed, unicode: false };
        let checked = check.run_without_blame(&mut ());
        let was_stopped = self.env.store.end_watch().is_some();
        self.env.store.watch = outer_watch;
        // Large types make a check slow, however short its text is.
        let nodes = self.env.store.node_count().saturating_sub(nodes_before);
        self.work_left = if was_stopped { 0 } else { self.work_left.saturating_sub(nodes) };
        self.env.release(mark);

        let starts = tree.top.iter().map(|&binding| tree.bindings[binding].span().start);
        let broken_names = tree.broken.len() + checked.scope.faulty.len();
        let diagnostics = merged(diagnostics, checked.diagnostics);
        (!was_stopped).then(|| Findings::new(&diagnostics, starts.collect(), broken_names))
    }
}

/// Whether a fix deletes a whole comment.
fn loses_comment(source: &Source, fix: &Fix) -> bool {
    fix.edits.iter().any(|edit| {
        let old = source.slice(edit.span);
        let comments = tokens(old).filter(|(token, _)| *token == Token::Comment);
        comments.map(|(_, span)| &old[span.range()]).any(|comment| {
            // An edit of nothing but the opening mark, as of `-->`, deletes no words.
            comment.contains(char::is_alphanumeric)
                && !fix.edits.iter().any(|other| other.text.contains(comment))
        })
    })
}
