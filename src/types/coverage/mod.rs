//! Finds the missing and the unreachable cases of a match, by Maranget's method.
//!
//! The patterns of a match make a table, with a row for each clause and a column for each value.
//! The first column splits the table into a smaller one for each constructor, and so on. A value
//! that ends with no row has no case. A row that no value ends at is unreachable.

mod fix;

use rustc_hash::FxHashMap;

use super::environment::{CONS, ConstructorId, Environment, MAKE_PAIR, MAKE_UNIT, NIL, Scope};
use crate::arena::{Arena, Id};
use crate::diagnostic::words::{quote, shorten};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::limits;
use crate::source::Span;
use crate::stack::deeper;
use crate::syntax::literal::Literal;
use crate::syntax::tree::*;

/// The most cases that a fix adds.
const MOST_ADDED: usize = 12;
/// The most warnings that are given a fix.
const MOST_FIXED: usize = 100;

/// What a pattern tests first.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Head {
    Constructor(ConstructorId),
    Constant(Literal),
}

/// A pattern without its sugar.
struct Test {
    head: Head,
    fields: Vec<Cell>,
}

/// A test, or `None` for a pattern that matches anything.
type Cell = Option<Id<Test>>;

/// What is left to match of one clause, last column first.
#[derive(Clone)]
struct Row {
    cells: Vec<Cell>,
    clause: usize,
    /// Whether the clause has guards that can all fail.
    may_fall_through: bool,
}

/// A value that nothing matches.
#[derive(Clone)]
struct Example {
    text: String,
    /// Whether it needs brackets as an argument.
    is_compound: bool,
    /// A pattern for it.
    cell: Cell,
}

impl Example {
    fn anything() -> Example {
        Example { text: "_".into(), is_compound: false, cell: None }
    }

    fn bracketed(&self) -> String {
        if self.is_compound { format!("({})", self.text) } else { self.text.clone() }
    }
}

/// Writes some values, which are given last column first, as a call or as the subject of a `case`.
fn written(function: Option<&Name>, examples: &[Example]) -> String {
    let arguments = examples.iter().rev().map(Example::bracketed);
    match (function, examples) {
        (None, [only]) => only.text.clone(),
        _ => function
            .map(|name| standalone(name))
            .into_iter()
            .chain(arguments)
            .collect::<Vec<_>>()
            .join(" "),
    }
}

struct Search<'a> {
    tree: &'a Tree,
    env: &'a Environment,
    scope: &'a Scope,
    tests: Arena<Test>,
    /// For each clause of the present match, whether some value gets to it.
    is_reached: Vec<bool>,
    /// Whether an example has a particular number or character, rather than `_` for the rest.
    names_constants: bool,
    work_left: usize,
    warnings: Vec<Diagnostic>,
}

/// Warns of the missing and unreachable cases in a well-typed tree.
pub fn check(tree: &Tree, env: &Environment, scope: &Scope) -> Vec<Diagnostic> {
    let work_left = limits::COVERAGE_WORK + 50 * tree.patterns.len();
    let mut search = Search {
        tree,
        env,
        scope,
        tests: Arena::default(),
        is_reached: vec![],
        names_constants: true,
        work_left,
        warnings: vec![],
    };
    for (_, binding) in tree.bindings.iter() {
        match binding.target {
            Target::Name(binder) => {
                let Binder { name, span, .. } = &tree.binders[binder];
                search.examine(&binding.clauses, *span, Some(name));
            }
            Target::Pattern(pattern, _) => {
                let clause = Clause { patterns: vec![pattern], ..binding.clauses[0] };
                search.examine(&[clause], tree.patterns[pattern].span, None);
            }
            Target::Bare(_) => {}
        }
    }
    for (_, node) in tree.exprs.iter() {
        match &node.kind {
            Expr::Case(subject, alternatives) => {
                search.examine(alternatives, node.span.to(tree.exprs[*subject].outer), None)
            }
            Expr::Lambda(clause) => search.examine(std::slice::from_ref(clause), node.span, None),
            Expr::Guards(guards) => search.guards(guards),
            _ => {}
        }
    }
    search.warnings
}

impl Search<'_> {
    /// Warns about one match: the clauses of `function`, or those of a `case`, a lambda or a
    /// pattern binding.
    fn examine(&mut self, clauses: &[Clause], place: Span, function: Option<&Name>) {
        let tree = self.tree;
        if let [only] = clauses
            && only.patterns.iter().all(|&pattern| tree.always_matches(pattern))
            && !self.may_fall_through(only.body)
        {
            return;
        }
        self.tests.truncate(0);
        self.is_reached = vec![false; clauses.len()];
        let row = |(clause, Clause { patterns, body, .. }): (usize, &Clause)| {
            let cells = patterns.iter().rev().map(|&pattern| self.cell(pattern)).collect();
            Row { cells, clause, may_fall_through: self.may_fall_through(*body) }
        };
        let rows: Vec<Row> = clauses.iter().enumerate().map(row).collect();
        let width = clauses[0].patterns.len();
        let missing = self.uncovered(rows.clone(), width);
        // `otherwise` helps only if no value is missed by the patterns themselves.
        let unguarded = rows.iter().map(|row| Row { may_fall_through: false, ..row.clone() });
        let unmatched = missing.as_ref().and_then(|_| self.uncovered(unguarded.collect(), width));
        if self.work_left == 0 {
            return;
        }
        if let Some(examples) = unmatched.as_ref().or(missing.as_ref()) {
            let message = format!("there is no case for {}", quote(&written(function, examples)));
            let advice = match unmatched {
                Some(_) => "add a case for it",
                None => "every guard can fail; end with `| otherwise`, or add the case",
            };
            let mut warning = Diagnostic::new(Code::MissingCase, &tree.source, place, message)
                .here("this would stop with an error on such a value")
                .advise(advice);
            warning.fixes.extend(self.completed(rows, clauses, function).into_iter().flatten());
            self.warnings.push(warning);
        }
        for (clause, _) in
            clauses.iter().zip(&self.is_reached).filter(|(_, is_reached)| !**is_reached)
        {
            let head = clause
                .patterns
                .last()
                .map_or(clause.span, |&last| clause.span.to(tree.patterns[last].outer));
            let warning = Diagnostic::new(
                Code::Unreachable,
                &tree.source,
                head,
                "this case can never be reached",
            );
            let warning = warning.here("the cases above already match all that this one does");
            self.warnings.push(warning.advise("the first match wins, so move it up or remove it"));
        }
    }

    /// The ways to write the fix that adds every missing case.
    fn completed(
        &mut self,
        mut rows: Vec<Row>,
        clauses: &[Clause],
        function: Option<&Name>,
    ) -> Option<[Fix; 2]> {
        let width = clauses[0].patterns.len();
        if self.warnings.len() >= MOST_FIXED || width == 0 {
            return None;
        }
        // Each missing case becomes a row, until none is left.
        let mut heads = Vec::new();
        let is_reached = self.is_reached.clone();
        self.names_constants = false;
        while heads.len() <= MOST_ADDED
            && let Some(examples) = self.uncovered(rows.clone(), width)
        {
            heads
                .push(written(function, &examples) + if function.is_some() { " =" } else { " ->" });
            rows.push(Row {
                cells: examples.iter().map(|it| it.cell).collect(),
                clause: 0,
                may_fall_through: false,
            });
        }
        self.is_reached = is_reached;
        self.names_constants = true;
        let is_hidden = self.tree.binders.iter().any(|(_, binder)| binder.name == "error");
        (heads.len() <= MOST_ADDED && self.work_left > 0 && !is_hidden)
            .then(|| fix::add_cases(&self.tree.source, clauses, &heads))
    }

    /// Warns of a guard that follows one which always holds.
    fn guards(&mut self, guards: &[(ExprId, ExprId)]) {
        let Some(pair) = guards.windows(2).find(|pair| self.always_holds(pair[0].0)) else {
            return;
        };
        let [sure, next] = [pair[0].0, pair[1].0].map(|condition| self.tree.exprs[condition].span);
        let warning = Diagnostic::new(
            Code::Unreachable,
            &self.tree.source,
            next,
            "this guard can never be reached",
        );
        let warning = warning.here("this is never tested").label(sure, "this always holds");
        self.warnings.push(
            warning.advise("the first guard that holds wins, so move this one up or remove it"),
        );
    }

    /// Whether a condition is `True` or `otherwise`. A program may define `otherwise` itself.
    fn always_holds(&self, condition: ExprId) -> bool {
        match &self.tree.exprs[condition].kind {
            Expr::Var(name, None) => name == "otherwise",
            Expr::Var(name, Some(binder)) => {
                self.tree.binders[*binder].binding.is_some_and(|binding| {
                    let value = self.tree.name_of(self.tree.bindings[binding].clauses[0].body);
                    name == "otherwise" && value.is_none_or(|value| value != "False")
                })
            }
            Expr::Constructor(name) => name == "True",
            _ => false,
        }
    }

    /// Whether a body is guards that can all fail.
    fn may_fall_through(&self, body: ExprId) -> bool {
        match &self.tree.exprs[body].kind {
            Expr::Where(_, inner) => self.may_fall_through(*inner),
            Expr::Guards(guards) => {
                !guards.iter().any(|&(condition, _)| self.always_holds(condition))
            }
            _ => false,
        }
    }

    fn test(&mut self, head: Head, fields: Vec<Cell>) -> Cell {
        Some(self.tests.add(Test { head, fields }))
    }

    /// The test for a list of exactly these elements.
    fn list(&mut self, elements: Vec<Cell>) -> Cell {
        let nil = self.test(Head::Constructor(NIL), vec![]);
        elements
            .into_iter()
            .rfold(nil, |tail, head| self.test(Head::Constructor(CONS), vec![head, tail]))
    }

    /// The test that a pattern makes.
    fn cell(&mut self, pattern: PatternId) -> Cell {
        let kind = &self.tree.patterns[pattern].kind;
        let mut parts: Vec<Cell> =
            kind.children().iter().map(|&part| deeper(|| self.cell(part))).collect();
        match kind {
            Pattern::Wildcard | Pattern::Var(_) | Pattern::Anything(_) => None,
            Pattern::As(..) | Pattern::Annotated(..) => parts[0],
            Pattern::Constructor(name, _) => {
                self.test(Head::Constructor(self.scope.constructors[name]), parts)
            }
            Pattern::List(_) => self.list(parts),
            Pattern::Tuple(_) => match parts.pop() {
                Some(last) => parts.into_iter().rfold(last, |rest, first| {
                    self.test(Head::Constructor(MAKE_PAIR), vec![first, rest])
                }),
                None => self.test(Head::Constructor(MAKE_UNIT), vec![]),
            },
            Pattern::Literal(Literal::Text(text)) => {
                let letters = text
                    .chars()
                    .map(|c| self.test(Head::Constant(Literal::Char(c)), vec![]))
                    .collect();
                self.list(letters)
            }
            Pattern::Literal(literal) => self.test(Head::Constant(literal.clone()), vec![]),
        }
    }

    /// A value for each column, last first, such that no row matches them. On the way it marks the
    /// rows that some value reaches.
    fn uncovered(&mut self, mut rows: Vec<Row>, width: usize) -> Option<Vec<Example>> {
        self.work_left = self.work_left.saturating_sub(1 + rows.len() * (1 + width / 8));
        if self.work_left == 0 {
            return None;
        }
        let untested = rows.iter().take_while(|row| row.cells.iter().all(Option::is_none)).count();
        for row in rows.drain(..untested) {
            self.is_reached[row.clause] = true;
            if !row.may_fall_through {
                return None;
            }
        }
        if rows.is_empty() {
            return Some(vec![Example::anything(); width]);
        }
        let (tested, others) = self.split(rows);
        let untested_head = self.head_not_among(&tested);
        let mut missing = None;
        for (head, rows) in tested {
            let fields = self.field_count(&head);
            let found = deeper(|| self.uncovered(rows, width - 1 + fields));
            missing = missing.or_else(|| found.map(|examples| self.rebuild(Some(head), examples)));
        }
        let Some(head) = untested_head else { return missing };
        let found = deeper(|| self.uncovered(others, width - 1)).map(|mut examples| {
            examples.extend(vec![
                Example::anything();
                head.as_ref().map_or(0, |head| self.field_count(head))
            ]);
            self.rebuild(head, examples)
        });
        found.or(missing)
    }

    fn field_count(&self, head: &Head) -> usize {
        match head {
            Head::Constructor(constructor) => self.env.constructors[*constructor].fields.len(),
            Head::Constant(_) => 0,
        }
    }

    /// Takes off the first column. Returns the rows that apply to each head that is tested there,
    /// with its fields as new columns, and then the rows that apply to any other head.
    fn split(&mut self, rows: Vec<Row>) -> (Vec<(Head, Vec<Row>)>, Vec<Row>) {
        let mut tested: Vec<(Head, Vec<Row>)> = Vec::new();
        let mut others: Vec<Row> = Vec::new();
        let mut positions: FxHashMap<&Head, usize> = FxHashMap::default();
        let widened = |row: &Row, fields: usize| Row {
            cells: [&row.cells[..], &vec![None; fields]].concat(),
            ..*row
        };
        let mut copies = 0;
        for mut row in rows {
            match row.cells.pop().flatten().map(|test| &self.tests[test]) {
                _ if copies > self.work_left => break,
                Some(Test { head, fields }) => {
                    let position = *positions.entry(head).or_insert_with(|| {
                        copies += others.len();
                        tested.push((
                            head.clone(),
                            others.iter().map(|row| widened(row, fields.len())).collect(),
                        ));
                        tested.len() - 1
                    });
                    row.cells.extend(fields.iter().rev());
                    tested[position].1.push(row);
                }
                None => {
                    copies += tested.len();
                    for (head, rows) in &mut tested {
                        rows.push(widened(&row, self.field_count(head)));
                    }
                    others.push(row);
                }
            }
        }
        self.work_left = self.work_left.saturating_sub(copies);
        (tested, others)
    }

    /// A head that is not tested, if there is one. `Some(None)` means that `_` will do for it.
    fn head_not_among(&self, tested: &[(Head, Vec<Row>)]) -> Option<Option<Head>> {
        let heads: rustc_hash::FxHashSet<&Head> = tested.iter().map(|(head, _)| head).collect();
        let is_new = |head: &Head| !heads.contains(head);
        let Some((first, _)) = tested.first() else { return Some(None) };
        let found = match first {
            Head::Constructor(constructor) => {
                let siblings =
                    &self.env.data[self.env.constructors[*constructor].data].constructors;
                siblings.iter().map(|&sibling| Head::Constructor(sibling)).find(is_new)
            }
            Head::Constant(_) if !self.names_constants => return Some(None),
            Head::Constant(Literal::Int(_)) => {
                (0..).map(|n: u32| Head::Constant(Literal::Int(n.into()))).find(is_new)
            }
            Head::Constant(_) => {
                ('a'..=char::MAX).map(|c| Head::Constant(Literal::Char(c))).find(is_new)
            }
        };
        found.map(Some)
    }

    /// Puts a head back round the examples of its fields.
    fn rebuild(&mut self, head: Option<Head>, mut examples: Vec<Example>) -> Vec<Example> {
        let mut fields = examples
            .split_off(examples.len() - head.as_ref().map_or(0, |head| self.field_count(head)));
        fields.reverse();
        let (text, is_compound) = match (&head, &fields[..]) {
            (None, _) => ("_".into(), false),
            (Some(Head::Constant(literal)), _) => (literal.to_string(), false),
            (Some(Head::Constructor(NIL)), _) => ("[]".into(), false),
            (Some(Head::Constructor(CONS)), [first, rest])
                if !rest.is_compound && rest.text.starts_with('[') =>
            {
                (
                    format!(
                        "[{}{}{}",
                        first.text,
                        if rest.text == "[]" { "" } else { ", " },
                        &rest.text[1..]
                    ),
                    false,
                )
            }
            (Some(Head::Constructor(CONS)), [first, rest]) => {
                (format!("{} : {}", first.bracketed(), rest.text), true)
            }
            (Some(Head::Constructor(MAKE_PAIR)), [first, second]) => {
                (format!("({}, {})", first.text, second.text), false)
            }
            (Some(Head::Constructor(constructor)), _) => {
                let name = self.env.constructors[*constructor].name.to_string();
                (
                    fields.iter().fold(name, |text, field| text + " " + &field.bracketed()),
                    !fields.is_empty(),
                )
            }
        };
        let cell =
            head.and_then(|head| self.test(head, fields.iter().map(|field| field.cell).collect()));
        examples.push(Example { text: shorten(&text, 80), is_compound, cell });
        examples
    }
}
