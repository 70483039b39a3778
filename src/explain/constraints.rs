//! `constraints`: the checker's own rules, with their equations put off and then solved one by one.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;

use super::solver::Solver;
use super::{CODE_WIDTH, Viewer, is_plain_pattern, is_question, rule_name};
use crate::render::page::{Line, Page, Row, Table};
use crate::syntax::print::{Decorations, Printer};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Context, Equation, Event, Failure, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::store::{Level, Type};
use crate::types::unify::Clash;

/// New names for the bound variables that share theirs with another variable.
struct Renaming(FxHashMap<BinderId, Name>);

impl Renaming {
    fn apart(tree: &Tree) -> Renaming {
        let free = tree
            .exprs
            .iter()
            .filter_map(|(_, node)| if let Expr::Var(name, None) = &node.kind { Some(name.clone()) } else { None });
        let mut claimed: FxHashSet<Name> = free.collect();
        let mut binders: Vec<_> =
            tree.binders.iter().filter(|(_, binder)| binder.scope != Default::default()).collect();
        binders.sort_by_key(|(_, binder)| binder.span);
        let mut taken: FxHashSet<Name> =
            binders.iter().map(|(_, binder)| binder.name.clone()).chain(claimed.iter().cloned()).collect();
        let (mut renamed, mut last_suffix) = (FxHashMap::default(), FxHashMap::<&str, usize>::default());
        for (id, binder) in binders.into_iter().filter(|(_, binder)| !claimed.insert(binder.name.clone())) {
            let stem = if is_symbolic(&binder.name) { "op" } else { binder.name.trim_end_matches('?') };
            let suffix = last_suffix.entry(stem).or_insert(0);
            let mut candidates = std::iter::repeat_with(|| {
                *suffix += 1;
                Name::from(format!("{stem}{suffix}"))
            });
            renamed.extend(candidates.find(|name| taken.insert(name.clone())).map(|name| (id, name)));
        }
        Renaming(renamed)
    }
}

impl Decorations for Renaming {
    fn name(&self, tree: &Tree, binder: BinderId) -> Name {
        self.0.get(&binder).unwrap_or(&tree.binders[binder].name).clone()
    }
}

struct Collector<'a> {
    tree: &'a Tree,
    printer: &'a mut TypePrinter,
    renaming: Renaming,
    variables: Table,
    equations: Table,
    solver: Solver,
    /// The rule and text of each part and binding that is being inferred.
    open: Vec<(&'static str, String)>,
    /// Equations not yet solved, with their numbers.
    pending: Vec<(usize, Equation)>,
    /// The variables that stand for something already.
    listed: FxHashSet<Type>,
    count: usize,
    has_failed: bool,
}

/// Records the four stages for `Γ |- e`.
pub fn record(viewer: &mut Viewer, tree: &Tree, printer: &mut TypePrinter) -> (Page, Context) {
    let mut collector = Collector {
        tree,
        printer,
        renaming: Renaming::apart(tree),
        variables: Table::new("variables", "2. Give each sub-expression a type variable", &[]),
        equations: Table::new("equations", "3. List the equations", &["", "equation", "rule", "from"]),
        solver: Solver::new("4. Solve them"),
        open: Vec::new(),
        pending: Vec::new(),
        listed: FxHashSet::default(),
        count: 0,
        has_failed: false,
    };
    let mut renamed = Table::new("renamed", "1. Rename bound variables apart", &[]);
    let text = collector.text(Part::Expr(tree.bindings[tree.top[0]].clauses[0].body), 20 * CODE_WIDTH);
    let remark = if collector.renaming.0.is_empty() { "  (they already differ)" } else { "" };
    renamed.rows.push(Row::new([Line::default().code(&text).words(remark)], text.into()));
    let context = viewer.observe(tree, &mut collector);
    if !collector.has_failed {
        collector.solver.sum_up(viewer.env, collector.printer);
    }
    (
        Page {
            tables: vec![renamed, collector.variables, collector.equations, collector.solver.table],
            conclusion: None,
        },
        context,
    )
}

impl Collector<'_> {
    fn text(&self, part: Part, width: usize) -> String {
        Printer::on_one_line(self.tree, &self.renaming, width).part(part, 0)
    }

    fn name_variable(&mut self, env: &Environment, type_: Type, text: String) {
        self.listed.insert(type_);
        if !self.has_failed && self.variables.has_room() {
            let variable = self.printer.type_(env, type_);
            let facts = json!({"variable": variable, "expression": text});
            self.variables.rows.push(Row::new([Line::default().type_(variable), Line::default().code(text)], facts));
        }
    }

    fn state(&mut self, env: &Environment, equation: Equation) {
        self.count += 1;
        self.pending.push((self.count, equation));
        if !self.has_failed && self.equations.has_room() {
            let [left, right] = [equation.needed, equation.found].map(|side| self.printer.type_(env, side));
            let (rule, from) = self.open.last().cloned().unwrap_or_default();
            let facts = json!({"number": self.count, "left": left, "right": right, "rule": rule, "expression": from});
            let equation = Line::default().type_(left).type_(" ~ ").type_(right);
            let cells = [
                Line::default().words(format!("({})", self.count)),
                equation,
                Line::default().rule(rule),
                Line::default().code(from),
            ];
            self.equations.rows.push(Row::new(cells, facts));
        }
    }

    /// Notes something in both the list of equations and their solution.
    fn remark(&mut self, remark: Line, facts: serde_json::Value) {
        if !self.has_failed && self.equations.has_room() && self.solver.table.has_room() {
            self.equations
                .rows
                .push(Row::new([Line::default().words("solve those, then ").then(remark.clone())], facts.clone()));
            self.solver.table.rows.push(Row::new([remark], facts));
        }
    }
}

impl Observer for Collector<'_> {
    fn see(&mut self, env: &Environment, event: Event) {
        let tree = self.tree;
        match event {
            Event::Enter(part) => self.open.push((rule_name(tree, part), self.text(part, CODE_WIDTH))),
            Event::Define(binding) => {
                self.open.push(("Def", Printer::on_one_line(tree, &self.renaming, CODE_WIDTH).definition(binding)))
            }
            Event::Defined(..) => _ = self.open.pop(),
            Event::Fresh(unknown) => _ = self.printer.variable(env, unknown),
            Event::Instantiate(scheme, instance) if scheme.is_polymorphic() && self.variables.has_room() => {
                let name = self.open.last().map_or(String::new(), |(_, text)| text.clone());
                let text = format!("fresh, to instantiate {name} :: {}", self.printer.closed_scheme(env, scheme));
                let old = env.store.variables(scheme.body);
                env.store
                    .variables(instance)
                    .into_iter()
                    .filter(|variable| !old.contains(variable))
                    .for_each(|fresh| self.name_variable(env, fresh, text.clone()));
            }
            Event::Declare(binder, scheme) if tree.binders[binder].binding.is_none() => {
                let given = Line::default().words("given ").code(standalone(&tree.binders[binder].name));
                self.variables.rows.push(Row::new(
                    [given.type_(format!(" :: {}", self.printer.closed_scheme(env, scheme)))],
                    serde_json::Value::Null,
                ));
            }
            Event::Assume(binder, type_) => {
                self.name_variable(env, type_, standalone(&self.renaming.name(tree, binder)))
            }
            Event::Generalise(binder, scheme) if !is_question(tree, tree.binders[binder].binding) => {
                let (name, scheme) =
                    (standalone(&self.renaming.name(tree, binder)), self.printer.closed_scheme(env, scheme));
                let facts = json!({"generalise": name, "scheme": scheme});
                self.remark(Line::default().words("generalise ").code(name).type_(format!(" :: {scheme}")), facts);
            }
            Event::Refused(part, reason) if !self.has_failed => {
                let remark = Line::default().words("✗ ").code(self.text(part, CODE_WIDTH)).words(format!(" {reason}"));
                self.equations.rows.push(Row { fails: true, ..Row::new([remark], json!({"error": reason})) });
                self.has_failed = true;
            }
            _ => {}
        }
    }

    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        // `f a b` is `(f a) b`, and the inner call has a variable and an equation of its own.
        if let (Reason::Argument(call, index), Some((_, result))) =
            (equation.reason, env.store.as_function(equation.found))
            && let Some(text) =
                Printer::on_one_line(self.tree, &self.renaming, CODE_WIDTH).partial_call(call, index + 1)
        {
            self.name_variable(env, result, text.clone());
            self.open.push(("App", text));
            self.state(env, equation);
            self.open.pop();
        } else {
            self.state(env, equation);
        }
        Ok(())
    }

    fn catch_up(&mut self, env: &mut Environment) -> Option<Failure> {
        let pending = std::mem::take(&mut self.pending).into_iter().filter(|_| !self.has_failed);
        let failure = pending.into_iter().find_map(|(number, equation)| {
            let clash = self.solver.solve(env, self.printer, number, (equation.needed, equation.found)).err()?;
            Some(Failure { equation, clash })
        });
        self.has_failed |= failure.is_some();
        failure
    }

    /// A part gets a variable of its own and an equation for it, unless its rule has just made one. A bound variable has the one from where it is bound.
    fn conclude(&mut self, env: &mut Environment, part: Part, type_: Type, level: Level) -> Type {
        let is_bound = is_plain_pattern(self.tree, part)
            || matches!(part, Part::Expr(expr) if matches!(self.tree.exprs[expr].kind, Expr::Var(_, Some(_))));
        let is_variable = env.store.is_unknown(type_) && (is_bound || !self.listed.contains(&type_));
        let variable = if is_variable { type_ } else { env.store.unknown(level) };
        let is_listed = is_variable && is_bound;
        if !is_listed {
            self.name_variable(env, variable, self.open.last().map_or(String::new(), |(_, text)| text.clone()));
        }
        if !is_variable {
            self.state(env, Equation { needed: variable, found: type_, place: part, reason: Reason::Context });
        }
        self.open.pop();
        variable
    }
}
