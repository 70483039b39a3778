//! The requests that offer to change a file, and the one that explains a definition.

use gen_lsp_types::{
    ApplyWorkspaceEditParams, CodeAction, CodeActionKind, CodeActionResponse, Command, Range,
    TextDocumentIdentifier, TextDocumentPositionParams, WorkspaceEdit,
};
use serde_json::json;

use super::failure::{Reply, refusal};
use super::file::File;
use super::params;
use crate::diagnostic::{Diagnostic, Fix, printable};
use crate::source::Span;

/// The command that shows `explain`. Its argument has a `textDocument` and a `position`.
pub const EXPLAIN: &str = "minhs.explain";
/// The command that makes an edit, for a client whose code actions cannot carry one.
/// Its argument is the parameters of `workspace/applyEdit`.
pub const APPLY: &str = "minhs.apply";

const FIX: CodeActionKind = CodeActionKind::QuickFix;
const SIGNATURE: CodeActionKind = CodeActionKind::RefactorRewrite;
const EXPLANATION: CodeActionKind = CodeActionKind::Empty;
/// The kinds of code action that the server offers.
pub const KINDS: [CodeActionKind; 3] = [FIX, SIGNATURE, EXPLANATION];

impl File {
    /// The fixes of the diagnostics at a range, and the signatures and the explanation of the
    /// definitions round it.
    pub fn actions(&mut self, params: params::Actions) -> Reply<Vec<CodeActionResponse>> {
        let place = self.text.span(params.range);
        let only = params.context.and_then(|context| context.only);
        let is_wanted =
            |kind| only.as_ref().is_none_or(|only| only.iter().any(|it| covers(it, &kind)));

        let mut actions = Vec::new();
        if is_wanted(FIX) {
            actions.extend(self.quick_fixes(place));
        }
        if is_wanted(SIGNATURE) {
            let fixes = self.document.signatures(place);
            actions.extend(fixes.iter().map(|fix| self.action(fix, SIGNATURE)));
        }
        if is_wanted(EXPLANATION) {
            actions.extend(self.explanation(place));
        }
        Ok(actions.into_iter().filter_map(|action| self.as_client_takes_it(action)).collect())
    }

    /// A fix is offered on every line of its diagnostic, and at the diagnostic's other suspects.
    /// Those of the nearest diagnostic come first.
    fn quick_fixes(&self, place: Span) -> Vec<CodeAction> {
        let source = self.document.source();
        let touches = |span: &Span| span.start <= place.end && place.start <= span.end;
        let is_near = |it: &&Diagnostic| {
            let lines = source.line_at(it.span.start).1.to(source.line_at(it.span.end).1);
            touches(&lines) || touches(&it.span) || it.suspects.iter().any(touches)
        };
        let mut near: Vec<_> = self.document.diagnostics().iter().filter(is_near).collect();
        near.sort_by_key(|it| (it.span != place, !touches(&it.span)));

        let mut actions = Vec::new();
        for diagnostic in near {
            actions.extend(diagnostic.fixes.iter().map(|fix| CodeAction {
                diagnostics: Some(vec![self.diagnostic(diagnostic)]),
                // An editor may apply a preferred fix at one key, without showing it.
                is_preferred: Some(fix.certain),
                ..self.action(fix, FIX)
            }));
        }
        actions
    }

    fn action(&self, fix: &Fix, kind: CodeActionKind) -> CodeAction {
        let (first, rest) = fix.title.split_at(fix.title.ceil_char_boundary(1));
        CodeAction {
            title: printable(&(first.to_uppercase() + rest)),
            kind: Some(kind),
            edit: Some(self.workspace_edit(fix)),
            ..CodeAction::default()
        }
    }

    fn explanation(&mut self, place: Span) -> Option<CodeAction> {
        let title =
            printable(&format!("Explain the type of {}", self.document.explainable(place)?));
        let argument = TextDocumentPositionParams {
            text_document: TextDocumentIdentifier { uri: self.uri.clone() },
            position: self.text.position(place.start),
        };
        let command = Some(command(&title, EXPLAIN, argument));
        Some(CodeAction { title, command, ..CodeAction::default() })
    }

    /// An action as a literal if the client takes those, or else as a command. There is nothing to
    /// offer if the action is an edit, and the client has no way to be given one.
    fn as_client_takes_it(&self, action: CodeAction) -> Option<CodeActionResponse> {
        if self.client.takes_action_literals {
            return Some(action.into());
        }
        let Some(edit) = action.edit else { return action.command.map(Into::into) };
        let label = Some(action.title.clone());
        let argument = ApplyWorkspaceEditParams { label, edit, metadata: None };
        self.client.applies_edits.then(|| command(&action.title, APPLY, argument).into())
    }

    /// The range of the name that a rename would change.
    pub fn prepare_rename(&mut self, params: params::At) -> Reply<Range> {
        let span = self.document.renamable(self.text.offset(params.position)).map_err(refusal)?;
        Ok(self.text.range(span))
    }

    /// The edits of a rename.
    pub fn rename(&mut self, params: params::Rename) -> Reply<WorkspaceEdit> {
        let offset = self.text.offset(params.position);
        let fix = self.document.rename(offset, &params.new_name).map_err(refusal)?;
        Ok(self.workspace_edit(&fix))
    }

    /// What `minhs explain` prints for the definition at a position.
    pub fn explain(&mut self, params: params::At) -> String {
        let offset = self.text.offset(params.position);
        self.document.explain(Span { start: offset, end: offset })
    }
}

/// Whether asking for one kind of action includes another, as `refactor` does `refactor.rewrite`.
fn covers(wanted: &CodeActionKind, kind: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(wanted.as_str());
    *wanted == CodeActionKind::Empty || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
}

fn command(title: &str, name: &str, argument: impl serde::Serialize) -> Command {
    Command {
        title: title.into(),
        command: name.into(),
        arguments: Some(vec![json!(argument)]),
        tooltip: None,
    }
}
