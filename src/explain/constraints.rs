//! `constraints`: the checker's own rules, with their equations put off and then solved one by one.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::Viewer;
use super::inference::{Named, is_plain_pattern, rule_name, shows_generalisation, text_of};
use super::renaming::Renaming;
use super::solver::{self, Solver};
use crate::limits;
use crate::render::page::{Face, Line, Row, Table};
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Equation, Event, Failure, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::store::{Level, Type};
use crate::types::unify::Clash;

/// What an equation or a variable comes from.
#[derive(Clone, Copy)]
enum Subject {
    Part(Part),
    Binding(BindingId),
    /// A call with only this many of its arguments.
    PartialCall(ExprId, usize),
}

struct Collector<'a> {
    tree: &'a Tree,
    scope: &'a Scope,
    printer: &'a mut TypePrinter,
    named: &'a mut Named,
    renaming: Renaming,
    variables: Table,
    equations: Table,
    solver: Solver,
    /// What is being inferred, innermost last.
    open: Vec<Subject>,
    /// Equations not yet solved, with their numbers.
    pending: Vec<(usize, Equation)>,
    /// The variables that have a row.
    listed: FxHashSet<Type>,
    /// The row of each that a rule has made, and that stands for no part yet.
    unclaimed: FxHashMap<Type, usize>,
    count: usize,
    has_failed: bool,
}

/// Records the four stages for a question.
pub fn record(
    viewer: &mut Viewer,
    tree: &Tree,
    printer: &mut TypePrinter,
    named: &mut Named,
) -> (Vec<Table>, Context) {
    let mut collector = Collector {
        tree,
        scope: viewer.scope,
        printer,
        named,
        renaming: Renaming::apart(tree),
        variables: Table::new("variables", "2. Give each sub-expression a type variable", &[]),
        equations: Table::new(
            "equations",
            "3. List the equations",
            &["", "equation", "rule", "from"],
        ),
        solver: Solver::under("4. Solve them"),
        open: Vec::new(),
        pending: Vec::new(),
        listed: FxHashSet::default(),
        unclaimed: FxHashMap::default(),
        count: 0,
        has_failed: false,
    };
    let mut renamed = Table::new("renamed", "1. Rename bound variables apart", &[]);
    for &binding in &tree.top {
        let text = collector.text(Subject::Binding(binding));
        let remark = if collector.renaming.is_empty() && tree.top.last() == Some(&binding) {
            "  (they already differ)"
        } else {
            ""
        };
        renamed.rows.push(Row::new([Line::default().code(&text).words(remark)], text.into()));
    }
    let context = viewer.observe(tree, &mut collector);
    if !collector.has_failed {
        collector.solver.sum_up(viewer.env, collector.printer);
    }
    (vec![renamed, collector.variables, collector.equations, collector.solver.table], context)
}

impl Collector<'_> {
    fn text(&self, subject: Subject) -> String {
        let printer = Printer::on_one_line(self.tree, &self.renaming, limits::STEP_BYTES);
        match subject {
            Subject::Part(part) => text_of(self.tree, &self.renaming, part),
            Subject::Binding(binding) => printer.definition(binding),
            Subject::PartialCall(call, count) => {
                printer.partial_call(call, count).unwrap_or_default()
            }
        }
    }

    /// The rule that is being used, and the text that it is used on.
    fn current(&self, env: &Environment) -> (&'static str, String) {
        match self.open.last() {
            Some(&subject @ Subject::Part(part)) => {
                (rule_name(self.tree, env, self.scope, part), self.text(subject))
            }
            Some(&subject @ Subject::PartialCall(..)) => ("App", self.text(subject)),
            Some(&subject) => ("Def", self.text(subject)),
            None => ("Def", "a definition".into()),
        }
    }

    /// Lists a type beside what it stands for. A variable that stood for nothing yet keeps its place in the list.
    fn list(&mut self, env: &Environment, type_: Type, meaning: impl FnOnce(&mut Self) -> Line) {
        self.listed.insert(type_);
        let unclaimed = self.unclaimed.remove(&type_);
        if !self.has_failed && self.variables.has_room() {
            let (variable, meaning) = (self.printer.type_(env, type_), meaning(self));
            let facts = json!({"variable": variable, "expression": meaning.plain()});
            self.variables
                .put(unclaimed, Row::new([Line::default().type_(variable), meaning], facts));
        }
    }

    /// Lists each variable of a type that has no row yet.
    fn list_new(&mut self, env: &Environment, type_: Type, meaning: impl Fn(&mut Self) -> Line) {
        if self.variables.has_room() {
            let new: Vec<Type> = env
                .store
                .variables(type_)
                .into_iter()
                .filter(|it| !self.listed.contains(it))
                .collect();
            new.into_iter().for_each(|variable| self.list(env, variable, &meaning));
        }
    }

    /// Lists a variable that a rule has made, and that may yet turn out to stand for a part.
    fn reserve(&mut self, env: &Environment, unknown: Type) {
        let row = self.variables.rows.len();
        self.list(env, unknown, |this| {
            Line::default().words("fresh, for ").code(this.current(env).1)
        });
        self.unclaimed.insert(unknown, row);
    }

    fn list_current(&mut self, env: &Environment, type_: Type) {
        self.list(env, type_, |this| Line::default().code(this.current(env).1));
    }

    fn state(&mut self, env: &Environment, equation: Equation) {
        self.count += 1;
        self.pending.push((self.count, equation));
        if !self.has_failed && self.equations.has_room() {
            [equation.needed, equation.found].into_iter().for_each(|side| {
                self.list_new(env, side, |_| Line::default().words("in a signature"))
            });
            let (line, sides) =
                solver::equation(env, self.printer, (equation.needed, equation.found), Face::Type);
            let (rule, from) = self.current(env);
            let facts = json!({"number": self.count, "left": sides["left"], "right": sides["right"], "rule": rule, "expression": from});
            let cells = [
                Line::default().words(format!("({})", self.count)),
                line,
                Line::default().rule(rule),
                Line::default().code(from),
            ];
            self.equations.rows.push(Row::new(cells, facts));
        }
    }

    /// Gives what is being inferred a variable of its own, and an equation that says what it is.
    fn name_current(
        &mut self,
        env: &mut Environment,
        type_: Type,
        place: Part,
        level: Level,
    ) -> Type {
        let variable = env.store.unknown(level);
        self.list_current(env, variable);
        self.state(
            env,
            Equation { needed: variable, found: type_, place, reason: Reason::Context },
        );
        variable
    }

    /// Notes something in both the list of equations and their solution.
    fn remark(&mut self, remark: Line, facts: Value) {
        if !self.has_failed && self.equations.has_room() && self.solver.table.has_room() {
            self.equations.rows.push(Row::new(
                [Line::default().words("solve those, then ").then(remark.clone())],
                facts.clone(),
            ));
            self.solver.table.rows.push(Row::new([remark], facts));
        }
    }
}

impl Observer for Collector<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        let tree = self.tree;
        self.named.see(env, self.printer, event);
        match event {
            Event::Enter(part) => self.open.push(Subject::Part(part)),
            Event::Define(binding) => self.open.push(Subject::Binding(binding)),
            Event::Defined(..) => _ = self.open.pop(),
            Event::Given(variable) => {
                self.list_new(env, variable, |_| Line::default().words("in the context"))
            }
            Event::Annotation(_, scheme)
                if env.store.is_unknown(scheme.body) && !self.listed.contains(&scheme.body) =>
            {
                self.reserve(env, scheme.body)
            }
            Event::Annotation(_, scheme) => {
                self.list_new(env, scheme.body, |_| Line::default().words("in an annotation"))
            }
            Event::Fresh(unknown) => self.reserve(env, unknown),
            Event::Instantiate(scheme, instance) => self.list_new(env, instance, |this| {
                let scheme = format!(" :: {}", this.printer.closed_scheme(env, scheme));
                Line::default()
                    .words("fresh, to instantiate ")
                    .code(this.current(env).1)
                    .type_(scheme)
            }),
            Event::Declare(binder, scheme) if !self.has_failed => {
                let given = Line::default()
                    .words("given ")
                    .code(standalone(&self.renaming.name(tree, binder)));
                self.variables.rows.push(Row::new(
                    [given.type_(format!(" :: {}", self.printer.closed_scheme(env, scheme)))],
                    Value::Null,
                ));
            }
            Event::Assume(binder, type_) => self.list(env, type_, |this| {
                Line::default().code(standalone(&this.renaming.name(tree, binder)))
            }),
            Event::Generalise(binder, scheme)
                if shows_generalisation(tree, env.let_rule, binder)
                    && self.equations.has_room() =>
            {
                let (name, scheme) = (
                    standalone(&self.renaming.name(tree, binder)),
                    self.printer.closed_scheme(env, scheme),
                );
                let facts = json!({"generalise": name, "scheme": scheme});
                self.remark(
                    Line::default().words("generalise ").code(name).type_(format!(" :: {scheme}")),
                    facts,
                );
            }
            Event::Refused(part, reason) if !self.has_failed => {
                let remark = Line::default()
                    .words("✗ ")
                    .code(self.text(Subject::Part(part)))
                    .words(format!(" {reason}"));
                self.equations
                    .rows
                    .push(Row { fails: true, ..Row::new([remark], json!({"error": reason})) });
                self.has_failed = true;
            }
            _ => {}
        }
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        // `f a b` is `(f a) b`, and the inner call has a variable and an equation of its own.
        if let (Reason::Argument(call, index), Some((_, result))) =
            (equation.reason, env.store.as_function(equation.found))
            && Printer::on_one_line(self.tree, &(), 0).partial_call(call, index + 1).is_some()
        {
            self.open.push(Subject::PartialCall(call, index + 1));
            self.list_current(env, result);
            self.state(env, equation);
            self.open.pop();
        } else {
            self.state(env, equation);
        }
        Ok(())
    }

    fn catch_up(&mut self, env: &mut Environment) -> Option<Failure> {
        let pending = Some(std::mem::take(&mut self.pending)).filter(|_| !self.has_failed)?;
        let numbered =
            pending.iter().map(|(number, equation)| (*number, (equation.needed, equation.found)));
        let (number, clash) = self.solver.solve(env, self.printer, numbered).err()?;
        self.has_failed = true;
        pending
            .into_iter()
            .find(|(own, _)| *own == number)
            .map(|(_, equation)| Failure { equation, clash })
    }

    /// A part gets a variable of its own and an equation for it, unless its rule has just made one. A bound variable has the one from where it is bound.
    fn conclude(
        &mut self,
        env: &mut Environment,
        part: Part,
        mut type_: Type,
        level: Level,
    ) -> Type {
        let is_bound = matches!(part, Part::Expr(expr) if matches!(self.tree.exprs[expr].kind, Expr::Var(_, Some(_))));
        if self.unclaimed.contains_key(&type_) && env.store.is_unknown(type_) && !is_bound {
            self.list_current(env, type_);
        } else if !(is_plain_pattern(self.tree, part) || (is_bound && env.store.is_unknown(type_)))
        {
            type_ = self.name_current(env, type_, part, level);
        }
        self.open.pop();
        type_
    }

    /// The arrows of `f x = e` get an equation, as those of `\x -> e` do.
    fn conclude_clauses(
        &mut self,
        env: &mut Environment,
        binding: BindingId,
        type_: Type,
        level: Level,
    ) -> Type {
        let binding = &self.tree.bindings[binding];
        if binding.arity() > 0 {
            self.name_current(env, type_, Part::Expr(binding.clauses[0].body), level)
        } else {
            type_
        }
    }
}
