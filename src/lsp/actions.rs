//! The requests that offer to change a file, and the one that explains it.

use serde_json::{Value, json};

use super::file::File;
use super::{Failure, Fault, Reply, required};
use crate::diagnostic::{Diagnostic, Fix, printable};
use crate::source::Span;

/// The command that shows `explain`. Its argument has a `textDocument` and a `position`.
pub const EXPLAIN: &str = "minhs.explain";
/// The kinds of action: a fix, a signature, and an explanation.
pub const KINDS: [&str; 3] = ["quickfix", "refactor.rewrite", ""];

fn refusal(why: String) -> Failure {
    Failure(Fault::RequestFailed, printable(&why))
}

fn capitalised(title: &str) -> String {
    let (first, rest) = title.split_at(title.ceil_char_boundary(1));
    printable(&(first.to_uppercase() + rest))
}

impl File {
    /// The fixes of the diagnostics at a range, the signatures of the definitions round it, and their explanation.
    pub fn actions(&mut self, params: &Value) -> Reply {
        let place = self.text.span(params, "/range")?;
        let only = params["context"]["only"].as_array();
        let [fixes, signatures, explanation] = KINDS.map(|kind| {
            let covers = |wanted: &str| {
                wanted.is_empty() || format!("{kind}.").starts_with(&format!("{wanted}."))
            };
            only.is_none_or(|only| only.iter().filter_map(Value::as_str).any(covers))
        });
        let mut actions = if fixes { self.quick_fixes(place) } else { Vec::new() };
        if signatures {
            actions.extend(
                self.document.signatures(place).iter().map(|fix| self.action(fix, KINDS[1])),
            );
        }
        if explanation && let Some(subject) = self.document.explainable(place) {
            let title = printable(&format!("Explain the type of {subject}"));
            let argument = json!({"textDocument": {"uri": self.uri}, "position": self.text.position(place.start)});
            actions.push(
                json!({"title": title, "command": {"title": title, "command": EXPLAIN, "arguments": [argument]}}),
            );
        }
        Ok(actions.into())
    }

    /// A fix is offered on all the lines of its diagnostic, and at the other suspects. The nearest come first.
    fn quick_fixes(&self, place: Span) -> Vec<Value> {
        let source = self.document.source();
        let touches = |span: &Span| span.start <= place.end && place.start <= span.end;
        let is_near = |it: &&Diagnostic| {
            let lines = source.line_at(it.span.start).1.to(source.line_at(it.span.end).1);
            touches(&lines) || touches(&it.span) || it.suspects.iter().any(touches)
        };
        let mut near: Vec<&Diagnostic> =
            self.document.diagnostics().iter().filter(is_near).collect();
        near.sort_by_key(|it| (it.span != place, !touches(&it.span)));
        let mut actions = Vec::new();
        for diagnostic in near {
            for (rank, fix) in diagnostic.fixes.iter().enumerate() {
                let mut action = self.action(fix, KINDS[0]);
                action["diagnostics"] = json!([self.diagnostic(diagnostic)]);
                action["isPreferred"] = (rank == 0 && diagnostic.is_error()).into();
                actions.push(action);
            }
        }
        actions
    }

    fn action(&self, fix: &Fix, kind: &str) -> Value {
        json!({"title": capitalised(&fix.title), "kind": kind, "edit": self.edit(fix)})
    }

    /// The range of the name that a rename would change.
    pub fn prepare_rename(&mut self, params: &Value) -> Reply {
        let span =
            self.document.renamable(self.text.offset(params, "/position")?).map_err(refusal)?;
        Ok(self.text.range(span))
    }

    /// The edits of a rename.
    pub fn rename(&mut self, params: &Value) -> Reply {
        let (offset, name) =
            (self.text.offset(params, "/position")?, required(params, "/newName", Value::as_str)?);
        let fix = self.document.rename(offset, name).map_err(refusal)?;
        Ok(self.edit(&fix))
    }

    /// What `minhs explain` prints for the definition at a position.
    pub fn explain(&mut self, params: &Value) -> Result<String, Failure> {
        let offset = self.text.offset(params, "/position")?;
        Ok(self.document.explain(Span { start: offset, end: offset }))
    }
}
