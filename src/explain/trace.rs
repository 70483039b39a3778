//! `explain`: Algorithm W as it ran, with one indented step for each sub-expression.

use serde::Serialize;

use super::budget::{Listed, listed};
use super::rule::Rule;
use super::run::{
    self, Action, Context, Detail, Entry, Generalisation, Run, Setup, Statement, Step,
};
use super::settings::Settings;
use super::viewer::Viewer;
use super::written::{Typing, WrittenEquation, WrittenSubstitution};
use crate::diagnostic::words::shorten;
use crate::render::page::{Face, Line, Row, Table};
use crate::source::Span;
use crate::syntax::tree::{BinderId, Tree, standalone};
use crate::types::infer::Reason;

/// The JSON of a trace.
#[derive(Serialize)]
pub struct Json {
    steps: Vec<Listed<JsonRow>>,
}

/// The start of a step, something that a step does, or both.
#[derive(Default, Serialize)]
struct JsonRow {
    depth: usize,
    #[serde(flatten)]
    start: Option<JsonStart>,
    #[serde(flatten)]
    action: Option<JsonAction>,
    /// The unknowns that were made for the action.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fresh: Vec<String>,
    /// What came of a `unify` action.
    #[serde(flatten)]
    outcome: Option<JsonOutcome>,
    /// With `--context`: the context, if the action changed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<Vec<Typing>>,
}

#[derive(Serialize)]
struct JsonStart {
    rule: Rule,
    expression: String,
    span: Span,
}

#[derive(Serialize)]
#[serde(tag = "action", rename_all = "lowercase")]
enum JsonAction {
    Fresh,
    Assume {
        name: String,
        r#type: String,
    },
    Instantiate {
        scheme: String,
        r#type: String,
    },
    /// `left` has the variables that are not quantified.
    Generalise {
        name: String,
        scheme: String,
        left: Vec<String>,
    },
    Unify {
        #[serde(flatten)]
        equation: WrittenEquation,
        place: Span,
    },
    Type {
        r#type: String,
    },
    #[serde(rename = "✗ fails")]
    Fails {
        error: &'static str,
    },
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonOutcome {
    Solved {
        unifier: WrittenSubstitution,
        /// With `--substitution`: the substitution so far.
        #[serde(skip_serializing_if = "Option::is_none")]
        substitution: Option<WrittenSubstitution>,
    },
    /// The unifier is `null`.
    Failed { unifier: (), error: String },
}

/// Runs Algorithm W on a term, and records what the flags of `explain` ask for.
pub fn run<'a>(viewer: &mut Viewer, tree: &'a Tree) -> Run<'a> {
    let detail = Detail {
        contexts: viewer.settings.shows_context,
        substitution_so_far: viewer.settings.shows_substitution,
        ..Detail::default()
    };
    run::record(viewer, Setup::new(tree, detail))
}

/// The table for a run, and the same as JSON.
pub fn table(tree: &Tree, settings: &Settings, run: &Run) -> (Table, Json) {
    let mut trace = Trace {
        tree,
        shows_context: settings.shows_context,
        rows: Vec::new(),
        json: Vec::new(),
        depth: 0,
        is_step_untouched: false,
        fresh: Vec::new(),
        shown_context: Vec::new(),
    };
    for (step, entry) in run.walk() {
        trace.show(run, step, entry);
    }
    let table = Table { is_tree: true, is_cut: run.is_cut, ..Table::of(trace.rows) };
    (table, Json { steps: listed(trace.json, run.is_cut) })
}

/// A table with three columns: the steps, a word such as "unify", and the details.
struct Trace<'a> {
    tree: &'a Tree,
    shows_context: bool,
    rows: Vec<Row>,
    json: Vec<JsonRow>,
    /// How many steps have started and not ended.
    depth: usize,
    /// Whether the last row starts a step, and still has room for that step's first action.
    is_step_untouched: bool,
    /// The unknowns made since the last row, which the next row mentions.
    fresh: Vec<String>,
    shown_context: Vec<Typing>,
}

impl Trace<'_> {
    fn show(&mut self, run: &Run, step: Option<&Step>, Entry { action, context }: &Entry) {
        match action {
            Action::Infer(inner) if !run.steps[*inner].is_trivial => self.start(&run.steps[*inner]),
            Action::Fresh(unknown) => self.fresh.push(unknown.text.clone()),
            Action::Assume(binder, type_) => self.assume(*binder, &type_.text, context),
            Action::Declare(binder, scheme) => self.assume(*binder, scheme, context),
            Action::Instantiate(it) => {
                let (scheme, instance) = (it.scheme_text.clone(), it.instance.text.clone());
                let detail =
                    Line::default().type_(&scheme).words("  to  ").add(Face::Changed, &instance);
                self.act(
                    "instantiate",
                    detail,
                    JsonAction::Instantiate { scheme, r#type: instance },
                );
            }
            Action::Generalise(it) if !it.is_trivial => {
                self.generalise(it);
                self.show_context(context);
            }
            Action::State(statement) => self.unify(statement),
            Action::Solve(solution) => {
                self.add_row("  giving", solution.unifier.line());
                if let Some(so_far) = &solution.so_far {
                    self.add_row("  so far", so_far.line());
                }
                let (unifier, substitution) = (solution.unifier.clone(), solution.so_far.clone());
                self.last_json().outcome = Some(JsonOutcome::Solved { unifier, substitution });
                self.show_context(context);
            }
            Action::Fail(failure) => {
                self.add_row("✗ fails", failure.reason.clone());
                self.mark_failed(2);
                let error = failure.reason.plain();
                self.last_json().outcome = Some(JsonOutcome::Failed { unifier: (), error });
            }
            Action::Refuse(error) => {
                let detail = Line::default().words(format!("it {error}"));
                self.act("✗ fails", detail, JsonAction::Fails { error });
                self.mark_failed(1);
            }
            Action::Conclude(type_, _) if let Some(step) = step.filter(|step| !step.is_trivial) => {
                self.end(step, &type_.text)
            }
            _ => {}
        }
    }

    fn start(&mut self, step: &Step) {
        if !self.fresh.is_empty() {
            let fresh = std::mem::take(&mut self.fresh);
            self.act("fresh", Line::default().type_(fresh.join(", ")), JsonAction::Fresh);
            self.last_json().fresh = fresh;
        }
        let heading = Line::default().rule(step.rule.name()).words(" ").code(&step.text);
        let cells = [heading, Line::default(), Line::default()];
        self.rows.push(Row { depth: self.depth, ..Row::of(cells) });
        let start = JsonStart { rule: step.rule, expression: step.text.clone(), span: step.span };
        self.json.push(JsonRow { depth: self.depth, start: Some(start), ..JsonRow::default() });
        self.depth += 1;
        self.is_step_untouched = true;
    }

    /// Ends a step with its type, unless it is a name whose row shows that already.
    fn end(&mut self, step: &Step, type_: &str) {
        if self.is_step_untouched || !matches!(step.rule, Rule::Var | Rule::Con) {
            let json = JsonAction::Type { r#type: type_.into() };
            self.act("type", Line::default().type_(type_), json);
        }
        self.depth -= 1;
    }

    fn assume(&mut self, binder: BinderId, type_: &str, context: &Context) {
        let name = &self.tree.binders[binder].name;
        let json = JsonAction::Assume { name: name.to_string(), r#type: type_.into() };
        self.act("assume", Line::typing(standalone(name), type_), json);
        self.show_context(context);
    }

    fn unify(&mut self, Statement { equation, written, .. }: &Statement) {
        const LONGEST_MENTION: usize = 24;
        let mut detail = written.line(Face::Type);
        let part = self.tree.one_line(equation.place, 2 * LONGEST_MENTION);
        if equation.reason == Reason::Context && part == shorten(&part, LONGEST_MENTION) {
            detail = detail.words("  for ").code(part);
        }
        let place = self.tree.span(equation.place);
        self.act("unify", detail, JsonAction::Unify { equation: written.clone(), place });
    }

    fn generalise(&mut self, it: &Generalisation) {
        let name = &self.tree.binders[it.binder].name;
        let mut detail = Line::typing(standalone(name), &it.before);
        if it.scheme.is_polymorphic() {
            detail = detail.words("  to  ").add(Face::Changed, &it.after);
        } else if it.kept.is_empty() {
            detail = detail.words("  has no unknowns");
        }
        let left = it.kept.iter().map(ToString::to_string).collect();
        let json =
            JsonAction::Generalise { name: name.to_string(), scheme: it.after.clone(), left };
        self.act("generalise", detail, json);

        if !it.kept.is_empty() {
            let kept = Line::default().type_(it.kept.join(", "));
            let reason = match &it.mentioned_by {
                Some(typing) => kept.words(", which the context mentions: ").then(typing.line()),
                None => kept.words(", which belongs to what is round it"),
            };
            self.add_row("  leaving", reason);
        }
    }

    /// Shows the context, if that is wanted and it has changed.
    fn show_context(&mut self, context: &Context) {
        let typings = context.typings();
        if !self.shows_context || typings == self.shown_context {
            return;
        }
        let list = Line::list(typings.iter().map(Typing::line));
        self.add_row("  context", if typings.is_empty() { list.words("empty") } else { list });
        self.last_json().context = Some(typings.clone());
        self.shown_context = typings;
    }

    /// Adds something that the current step does. Its first action shares the row that starts it.
    fn act(&mut self, word: &'static str, mut detail: Line, action: JsonAction) {
        let fresh = std::mem::take(&mut self.fresh);
        if !fresh.is_empty() {
            detail = detail.type_(format!("  ({} fresh)", fresh.join(", ")));
        }
        if !self.is_step_untouched {
            self.json.push(JsonRow { depth: self.depth.saturating_sub(1), ..JsonRow::default() });
        }
        self.add_row(word, detail);
        let json = self.last_json();
        json.action = Some(action);
        json.fresh = fresh;
    }

    /// Fills the last two columns of the current step's next row.
    fn add_row(&mut self, word: &'static str, detail: Line) {
        let mut row = if std::mem::take(&mut self.is_step_untouched) {
            self.rows.pop().unwrap_or_default()
        } else {
            let guide = match word {
                _ if self.depth == 0 => "",
                "type" => "└",
                _ => "│",
            };
            let guide = Line::default().add(Face::Guide, guide);
            Row { depth: self.depth.saturating_sub(1), ..Row::of([guide]) }
        };
        row.cells.truncate(1);
        row.cells.extend([Line::default().words(word), detail]);
        self.rows.push(row);
    }

    fn mark_failed(&mut self, last_rows: usize) {
        for row in self.rows.iter_mut().rev().take(last_rows) {
            row.fails = true;
        }
    }

    fn last_json(&mut self) -> &mut JsonRow {
        self.json.last_mut().expect("an action has been added")
    }
}
