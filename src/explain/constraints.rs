//! `constraints`: inference as a worksheet does it. Rename the variables, give each sub-expression
//! a type variable, list the equations, and solve them.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::budget::{Listed, listed};
use super::renaming::Renaming;
use super::rule::Rule;
use super::run::{self, Action, Detail, Method, Run, Setup, Statement, Step, WrittenType};
use super::solver::{self, ENTRIES_SEARCHED, ENTRIES_SHOWN, SolverStep};
use super::viewer::Viewer;
use super::written::{WrittenEquation, WrittenSubstitution};
use crate::limits;
use crate::render::page::{Face, Line, Row, Table};
use crate::syntax::notation::{Notation, Question};
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::{BinderId, Name, Tree, standalone};
use crate::types::environment::Environment;
use crate::types::store::Type;

/// The JSON of the four stages.
#[derive(Serialize)]
pub struct Json {
    renamed: Vec<String>,
    variables: Vec<Listed<JsonVariable>>,
    equations: Vec<Listed<JsonItem>>,
    steps: Vec<Listed<JsonItem>>,
}

#[derive(Serialize)]
struct JsonVariable {
    variable: String,
    /// The expression that it stands for, or words that say why it was made.
    expression: String,
}

/// An item in the list of equations, or in the steps that solve them.
#[derive(Clone, Serialize)]
#[serde(untagged)]
enum JsonItem {
    Equation {
        number: usize,
        #[serde(flatten)]
        sides: WrittenEquation,
        rule: Rule,
        expression: String,
    },
    Step(SolverStep),
    Generalise {
        generalise: String,
        scheme: String,
    },
    Error {
        error: &'static str,
    },
}

/// Runs the checker on a question by the method of a worksheet.
pub fn run<'a>(viewer: &mut Viewer, question: &'a Question, renaming: &'a Renaming) -> Run<'a> {
    let setup = Setup {
        method: Method::Worksheet,
        decorations: renaming,
        has_lecture_names: question.notation == Notation::Scheme,
        ..Setup::new(&question.tree, Detail::default())
    };
    run::record(viewer, setup)
}

/// The four tables for a run, and the same as JSON.
pub fn tables(
    env: &Environment,
    tree: &Tree,
    renaming: &Renaming,
    run: &Run,
) -> (Vec<Table>, Json) {
    let mut sheet = Worksheet { tree, renaming, stages: Stages::default() };
    for (step, entry) in run.walk() {
        sheet.show(step, &entry.action);
    }
    let Stages { variables, equations, equations_json, mut solving, solving_json, .. } =
        sheet.stages;

    // Once the substitution is long, the steps show only parts of it.
    let has_failed = solving.iter().chain(&equations).any(|row| row.fails);
    let is_long = (ENTRIES_SHOWN + 1..=ENTRIES_SEARCHED).contains(&run.solved.len());
    if is_long && !has_failed && !run.is_cut {
        let all = WrittenSubstitution::new(env, &mut run.printer.clone(), &run.solved);
        solving.push(Row::of([Line::default().words("in all: ").then(all.line())]));
    }

    let text =
        |&binding| Printer::on_one_line(tree, renaming, limits::SOURCE_BYTES).definition(binding);
    let renamed: Vec<String> = tree.top.iter().map(text).collect();
    let mut renamed_lines: Vec<Line> =
        renamed.iter().map(|text| Line::default().code(text)).collect();
    if let Some(last) = renamed_lines.pop_if(|_| renaming.is_empty()) {
        renamed_lines.push(last.words("  (they already differ)"));
    }

    let as_json = |row: &Row| match &row.cells[..] {
        [variable, meaning] => {
            Some(JsonVariable { variable: variable.plain(), expression: meaning.plain() })
        }
        _ => None,
    };
    let is_cut = run.is_cut;
    let json = Json {
        renamed,
        variables: listed(variables.iter().filter_map(as_json).collect(), is_cut),
        equations: listed(equations_json, is_cut),
        steps: listed(solving_json, is_cut),
    };
    let renamed_rows = renamed_lines.into_iter().map(|line| Row::of([line])).collect();
    let headings = &["", "equation", "rule", "from"];
    let tables = vec![
        Table { title: "1. Rename bound variables apart", ..Table::of(renamed_rows) },
        Table {
            title: "2. Give each sub-expression a type variable",
            is_cut,
            ..Table::of(variables)
        },
        Table { title: "3. List the equations", headings, is_cut, ..Table::of(equations) },
        solver::table("4. Solve them", solving, is_cut),
    ];
    (tables, json)
}

struct Worksheet<'a> {
    tree: &'a Tree,
    renaming: &'a Renaming,
    stages: Stages,
}

/// The rows of the last three tables.
#[derive(Default)]
struct Stages {
    variables: Vec<Row>,
    /// The variables that have a row.
    listed: FxHashSet<Type>,
    /// The row of each variable that a rule has made, and that stands for no part yet.
    unclaimed: FxHashMap<Type, usize>,
    equations: Vec<Row>,
    equations_json: Vec<JsonItem>,
    equations_stated: usize,
    solving: Vec<Row>,
    solving_json: Vec<JsonItem>,
}

impl Worksheet<'_> {
    fn show(&mut self, step: Option<&Step>, action: &Action) {
        let (rule, subject) = step.map_or((Rule::Def, "a definition"), |it| (it.rule, &it.text));
        let words = |text: &str| Line::default().words(text);
        let name = |binder: BinderId| standalone(&self.renaming.name(self.tree, binder));
        let stages = &mut self.stages;
        match action {
            Action::Given(variable) => {
                stages.list_new(&variable.variables, words("in the context"))
            }
            Action::Annotate(.., type_) if stages.is_new_unknown(type_) => {
                stages.reserve(type_, subject)
            }
            Action::Annotate(.., type_) => {
                stages.list_new(&type_.variables, words("in an annotation"))
            }
            Action::Fresh(unknown) => stages.reserve(unknown, subject),
            Action::Instantiate(it) => {
                let meaning =
                    words("fresh, to instantiate ").then(Line::typing(subject, &it.scheme_text));
                stages.list_new(&it.instance.variables, meaning);
            }
            Action::Declare(binder, scheme) => {
                let given = words("given ").then(Line::typing(name(*binder), scheme));
                stages.variables.push(Row::of([given]));
            }
            Action::Assume(binder, type_) => {
                stages.list(type_.type_, &type_.text, Line::default().code(name(*binder)))
            }
            Action::Represent(variable) => {
                stages.list(variable.type_, &variable.text, Line::default().code(subject))
            }
            Action::State(statement) => stages.state(statement, rule, subject),
            Action::SolveByRules(steps) => {
                stages.solving.extend(steps.iter().flat_map(SolverStep::rows));
                stages.solving_json.extend(steps.iter().cloned().map(JsonItem::Step));
            }
            Action::Generalise(it) if !it.is_trivial => {
                stages.generalise(name(it.binder), &it.after)
            }
            Action::Refuse(error) => {
                let remark = words("✗ ").code(subject).words(format!(" {error}"));
                stages.equations.push(Row { fails: true, ..Row::of([remark]) });
                stages.equations_json.push(JsonItem::Error { error });
            }
            _ => {}
        }
    }
}

impl Stages {
    /// Lists a type beside what it stands for. A reserved variable keeps its place in the list.
    fn list(&mut self, type_: Type, text: &str, meaning: Line) {
        self.listed.insert(type_);
        let row = Row::of([Line::default().type_(text), meaning]);
        match self.unclaimed.remove(&type_) {
            Some(index) => self.variables[index] = row,
            None => self.variables.push(row),
        }
    }

    /// Lists each of these variables that has no row yet.
    fn list_new(&mut self, variables: &[(Type, Name)], meaning: Line) {
        for (variable, name) in variables {
            if !self.listed.contains(variable) {
                self.list(*variable, name, meaning.clone());
            }
        }
    }

    /// Whether a type is just an unknown, and has no row yet.
    fn is_new_unknown(&self, type_: &WrittenType) -> bool {
        type_.is_unknown && !self.listed.contains(&type_.type_)
    }

    /// Lists a variable that a rule has made, and that may yet turn out to stand for a part.
    fn reserve(&mut self, unknown: &WrittenType, subject: &str) {
        let row = self.variables.len();
        self.list(unknown.type_, &unknown.text, Line::default().words("fresh, for ").code(subject));
        self.unclaimed.insert(unknown.type_, row);
    }

    fn state(&mut self, statement: &Statement, rule: Rule, subject: &str) {
        self.list_new(&statement.variables, Line::default().words("in a signature"));
        self.equations_stated += 1;
        let number = self.equations_stated;
        self.equations.push(Row::of([
            Line::default().words(format!("({number})")),
            statement.written.line(Face::Type),
            Line::default().rule(rule.name()),
            Line::default().code(subject),
        ]));
        let sides = statement.written.clone();
        let expression = subject.into();
        self.equations_json.push(JsonItem::Equation { number, sides, rule, expression });
    }

    /// Notes a generalisation both in the list of equations and in their solution.
    fn generalise(&mut self, name: String, scheme: &str) {
        let remark = Line::default().words("generalise ").then(Line::typing(&name, scheme));
        self.equations
            .push(Row::of([Line::default().words("solve those, then ").then(remark.clone())]));
        self.solving.push(Row::of([remark]));
        let json = JsonItem::Generalise { generalise: name, scheme: scheme.into() };
        self.equations_json.push(json.clone());
        self.solving_json.push(json);
    }
}
