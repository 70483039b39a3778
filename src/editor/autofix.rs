//! Making all the certain fixes in a text, for `minhs fix` and `:fix`.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Diagnostic, Edit, Fix};
use crate::interpreter::Report;
use crate::source::{Source, Span};

/// The most times that a text is fixed and checked again.
const MOST_ROUNDS: usize = 500;

/// A text, and the fixes that have been made in it.
pub struct Fixing {
    /// The text with those fixes.
    pub source: Source,
    /// The title of each fix, and its offset in `source`.
    made: Vec<(u32, String)>,
}

/// The fix of a diagnostic that may be made without asking, if it has one.
pub fn certain_fix(diagnostic: &Diagnostic) -> Option<&Fix> {
    diagnostic.fixes.first().filter(|fix| fix.certain)
}

impl Fixing {
    /// A text in which nothing has been fixed yet.
    pub fn new(source: Source) -> Fixing {
        Fixing { source, made: Vec::new() }
    }

    /// Makes certain fixes until `check` finds no more, and says whether it made any.
    /// One fix often uncovers the next, as when a line that could not be parsed has a type error.
    pub fn run(&mut self, mut check: impl FnMut(&Source) -> Report) -> bool {
        let made_before = self.made.len();
        let mut report = check(&self.source);
        for _ in 0..MOST_ROUNDS {
            let mut fixes = self.fixes_on_separate_lines(&report);
            if fixes.is_empty() {
                break;
            }
            let mut after = check(&self.with(&fixes).0);
            // Each fix was tried alone. Unless together they remove a diagnostic each, they may be
            // rival cures for one mistake, so only the first is made.
            if fixes.len() > 1
                && after.diagnostics().len() + fixes.len() > report.diagnostics().len()
            {
                fixes.truncate(1);
                after = check(&self.with(&fixes).0);
            }
            self.make(&fixes);
            report = after;
        }
        self.made.len() > made_before
    }

    /// A line for each fix that was made, such as "a.mhs:2: write `length` for `lenght`".
    pub fn changes(&self) -> Vec<String> {
        let mut made = self.made.clone();
        made.sort_by_key(|(offset, _)| *offset);
        let name = self.source.name();
        let line = |(offset, title)| format!("{name}:{}: {title}", self.source.line_at(offset).0);
        made.into_iter().map(line).collect()
    }

    /// The certain fixes for this text, leaving out any that changes the same line as an earlier
    /// one. Such a fix has measured its columns without the earlier one, so it waits a round.
    fn fixes_on_separate_lines(&self, report: &Report) -> Vec<Fix> {
        let line = |offset| self.source.line_at(offset).0;
        let lines_of = |Span { start, end }| line(start)..=line(end);
        let own = report.diagnostics().iter().filter(|it| it.source.name() == self.source.name());

        let mut changed = FxHashSet::default();
        let mut fixes = Vec::new();
        for fix in own.filter_map(certain_fix) {
            let lines: Vec<usize> = fix.edits.iter().flat_map(|edit| lines_of(edit.span)).collect();
            if lines.iter().all(|line| !changed.contains(line)) {
                changed.extend(lines);
                fixes.push(fix.clone());
            }
        }
        fixes
    }

    /// The text with some more fixes, and those as one fix. New lines end as the first line does.
    fn with(&self, fixes: &[Fix]) -> (Source, Fix) {
        let text = self.source.text();
        let has_crlf = text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r'));
        let edits = fixes.iter().flat_map(|fix| &fix.edits).map(|edit| match has_crlf {
            true => Edit::replace(edit.span, edit.text.replace("\r\n", "\n").replace('\n', "\r\n")),
            false => edit.clone(),
        });
        let all = Fix::new("", edits);
        (self.source.with_text(all.apply(text)), all)
    }

    fn make(&mut self, fixes: &[Fix]) {
        let (source, all) = self.with(fixes);
        for (offset, _) in &mut self.made {
            *offset = all.moved(*offset);
        }
        for fix in fixes {
            let Some(Edit { span, text }) = fix.edits.first() else { continue };
            // The byte at which text is inserted moves to just after that text.
            let inserted = if span.start == span.end { text.len() as u32 } else { 0 };
            self.made.push((all.moved(span.start).saturating_sub(inserted), fix.title.clone()));
        }
        self.source = source;
    }
}
