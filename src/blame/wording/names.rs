//! Names that are not in scope: misspellings, other languages' words, and `let` for `letrec`.

use super::foreign;
use crate::blame::search::recheck::Input;
use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::syntax::{Signatures, parse_program_with};

/// The most places of one unbound name that are marked.
const USES_SHOWN: usize = 3;
/// The most mentions of an unknown type that one fix changes.
const MOST_EDITS: usize = 100;

/// What to say of a definition whose name has a capital.
pub const SMALL_LETTER: &str = "a capital letter starts a constructor; the name of a function or a value starts with a small one";

/// The name of an unbound variable or constructor.
pub fn name_at(tree: &Tree, place: Part) -> &str {
    match place {
        Part::Pattern(pattern)
            if let Pattern::Constructor(name, _) = &tree.patterns[pattern].kind =>
        {
            name
        }
        _ => place.as_expr().and_then(|expr| tree.name_of(expr)).map_or("", Name::as_str),
    }
}

/// The name itself, without any fields that go with it in a pattern.
pub fn span_of_name(tree: &Tree, place: Part) -> Span {
    let (span, name) = (tree.span(place), name_at(tree, place));
    match (place, tree.source.slice(span).find(name)) {
        (Part::Pattern(_), Some(at)) => {
            Span { start: span.start + at as u32, end: span.start + (at + name.len()) as u32 }
        }
        _ => span,
    }
}

/// The last top-level binding that starts at or before a place.
pub fn top_level_at(tree: &Tree, place: Span) -> Option<&Binding> {
    let before = tree.top.partition_point(|&it| tree.bindings[it].span().start <= place.start);
    Some(&tree.bindings[tree.top[before.checked_sub(1)?]])
}

/// Gives a report a fix, if the top-level definition that it changes can still be read.
pub fn with_fix(
    tree: &Tree,
    mut report: Diagnostic,
    title: impl Into<String>,
    edits: Vec<Edit>,
) -> Diagnostic {
    let fix = Fix::new(title, edits);
    let trial = top_level_at(tree, report.span).and_then(|top| fix.trial(&tree.source, top.span()));
    let reads = |trial| {
        !parse_program_with(&trial, Signatures::MayStandAlone, &tree.vocabulary)
            .diagnostics
            .iter()
            .any(Diagnostic::is_error)
    };
    report.fixes.extend(trial.is_some_and(reads).then_some(fix));
    report
}

/// Adds another use of an unbound name to its report. A fix that writes another name writes it here too.
pub fn add_use(input: &mut Input, report: &mut Diagnostic, span: Span) {
    report
        .labels
        .extend((report.labels.len() < USES_SHOWN).then(|| (span, "and again here".into())));
    let (tree, scope, first) = (&*input.tree, input.scope, report.span);
    report.fixes.retain_mut(|fix| {
        let Some(Edit { text, .. }) = fix.edits.iter().find(|edit| edit.span == first).cloned()
        else {
            return true;
        };
        let name = text.trim_matches(['`', '(', ')']);
        let is_visible =
            || tree.binders.iter().any(|(_, it)| it.name == name && it.scope.contains(span));
        let is_known = name.is_empty()
            || name == "[]"
            || scope.values.contains_key(name)
            || scope.constructors.contains_key(name);
        let can_extend = input.budget.afford(fix.edits.len() + tree.binders.len() / 8)
            && (is_known || is_visible());
        if can_extend && fix.edits.iter().all(|edit| edit.span != span) {
            *fix =
                Fix::new(fix.title.clone(), fix.edits.drain(..).chain([Edit::replace(span, text)]));
        }
        can_extend
    });
}

/// Adds the report on another mention of an unknown type to that on the first.
pub fn add_mention(first: &mut Diagnostic, other: Diagnostic) {
    first
        .labels
        .extend((first.labels.len() < USES_SHOWN).then(|| (other.span, "and again here".into())));
    first.fixes.retain_mut(|fix| {
        let twin =
            other.fixes.iter().find(|twin| twin.title == fix.title && fix.edits.len() < MOST_EDITS);
        twin.inspect(|twin| fix.edits.extend(twin.edits.iter().cloned())).is_some()
    });
    first.fixes.iter_mut().for_each(|fix| fix.edits.sort_by_key(|edit| edit.span));
}

/// The report for a variable or a constructor that is not in scope, with no advice.
pub fn not_in_scope(tree: &Tree, place: Part) -> Diagnostic {
    let (name, span) = (name_at(tree, place), span_of_name(tree, place));
    let what = if name.starts_with(char::is_uppercase) { "the constructor " } else { "" };
    let report = Diagnostic::new(
        Code::Unbound,
        &tree.source,
        span,
        format!("{what}{} is not in scope", quote(name)),
    );
    report.here("not defined here")
}

/// The same, with the likeliest explanation.
pub fn report(input: &mut Input, place: Part) -> Diagnostic {
    let (tree, scope) = (&*input.tree, input.scope);
    let (report, span) = (not_in_scope(tree, place), span_of_name(tree, place));
    let top = top_level_at(tree, span).map_or(span, Binding::span);
    let work =
        (tree.binders.len() + tree.patterns.len() + tree.exprs.len() / 8 + scope.values.len()) / 4;
    if !input.budget.afford(work + top.range().len()) {
        return report;
    }
    let unbound = Unbound {
        input,
        tree: input.tree,
        place,
        name: name_at(input.tree, place),
        span,
        top,
        report,
    };
    (unbound.not_recursive().or_else(|| unbound.double_colon()).or_else(|| unbound.elsewhere()))
        .or_else(|| unbound.wrong_case())
        .or_else(|| unbound.misspelt_own())
        .or_else(|| unbound.foreign())
        .or_else(|| unbound.misspelt())
        .unwrap_or(unbound.report)
}

/// An unbound name. Each method is one explanation of it.
struct Unbound<'a> {
    input: &'a Input<'a>,
    tree: &'a Tree,
    place: Part,
    name: &'a str,
    span: Span,
    /// The top-level definition that it is in.
    top: Span,
    report: Diagnostic,
}

impl Unbound<'_> {
    fn advise(&self, advice: impl Into<String>) -> Diagnostic {
        self.report.clone().advise(advice)
    }

    /// The binders of this name in the same top-level definition.
    fn namesakes(&self) -> impl Iterator<Item = &Binder> {
        let binders = self.tree.binders.iter().map(|(_, binder)| binder);
        binders.filter(|it| {
            it.name == self.name && self.top.contains(it.span) && it.scope != Span::default()
        })
    }

    /// Makes `letrec` of the `let` that has a binding and is round the name, keeping its lines aligned.
    fn letrec(&self, binding: BindingId) -> Option<Vec<Edit>> {
        let (keyword, block) = self.tree.exprs.iter().find_map(|(_, node)| match &node.kind {
            Expr::Let(block, _) if node.span.contains(self.span) && block.contains(&binding) => {
                Some((node.span.start, block))
            }
            _ => None,
        })?;
        let (source, end) = (&self.tree.source, self.tree.bindings[*block.last()?].span().end);
        let (keyword, text) =
            (Span { start: keyword, end: keyword + 3 }, source.slice(Span { start: keyword, end }));
        let is_on_same_line =
            !text.strip_prefix("let")?.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        let lines = text
            .match_indices('\n')
            .filter(|(at, _)| is_on_same_line && !text[at + 1..].starts_with(['\n', '\r']));
        let indents = lines.map(|(at, _)| Edit::insert(keyword.start + at as u32 + 1, "   "));
        Some(indents.chain([Edit::replace(keyword, "letrec")]).collect())
    }

    fn not_recursive(&self) -> Option<Diagnostic> {
        let is_own = |it: &&Binder| {
            it.binding.is_some_and(|it| self.tree.bindings[it].span().contains(self.span))
        };
        let own = self.namesakes().find(is_own)?;
        const WHY: &str = "a `let` is not recursive, so a binding cannot see itself";
        let report = self.report.clone();
        let report =
            report.label(own.span, "this definition starts to count only after its own body");
        let binding = &self.tree.bindings[own.binding?];
        let body = &self.tree.exprs[binding.clauses[0].body].kind;
        let is_field = |&field: &Part| self.tree.span(field) == self.span;
        let is_built = body
            .function()
            .is_some_and(|it| matches!(self.tree.exprs[it].kind, Expr::Constructor(_)));
        if binding.arity() == 0
            && is_built
            && self.tree.children(Part::Expr(binding.clauses[0].body)).iter().any(is_field)
        {
            return Some(report.advise(
                "a `let` is not recursive; and since MinHS is strict, `letrec` would not make an endless value either",
            ));
        }
        Some(match self.letrec(own.binding?) {
            Some(edits) => with_fix(
                self.tree,
                report.advise(format!("{WHY}; write `letrec` in place of `let`")),
                "write `letrec`",
                edits,
            ),
            None => report.advise(format!("{WHY}; define it in a `where` or a `letrec`")),
        })
    }

    fn double_colon(&self) -> Option<Diagnostic> {
        let (advice, edit) = foreign::double_colon(self.tree, self.name, self.span)?;
        Some(with_fix(self.tree, self.advise(advice), "write `:` for `::`", vec![edit]))
    }

    fn elsewhere(&self) -> Option<Diagnostic> {
        let nearby =
            self.namesakes().min_by_key(|binder| binder.span.start.abs_diff(self.span.start))?;
        let report = self
            .report
            .clone()
            .label(nearby.span, format!("this {} is in scope only elsewhere", quote(self.name)));
        if let Some(edits) = nearby.binding.and_then(|binding| self.letrec(binding)) {
            let report = report.advise(
                "each binding of a `let` sees only the earlier ones; move it up, or write `letrec`",
            );
            return Some(with_fix(self.tree, report, "write `letrec`", edits));
        }
        let is_its_where = |kind: &Expr| matches!(kind, Expr::Where(block, _) if nearby.binding.is_some_and(|it| block.contains(&it)));
        let is_in_where = self.tree.exprs.iter().any(|(_, node)| is_its_where(&node.kind));
        Some(report.maybe_advise(
            is_in_where.then_some("a `where` belongs to the one clause that it follows"),
        ))
    }

    fn wrong_case(&self) -> Option<Diagnostic> {
        let is_defined_here = |(_, it): (_, &Binding)| matches!(it.target, Target::Pattern(it, _) if self.place == Part::Pattern(it));
        if self.tree.bindings.iter().any(is_defined_here) {
            return Some(self.advise(SMALL_LETTER));
        }
        let type_ = &self.input.env.data
            [*self.input.scope.types.get(self.name).filter(|_| !is_symbolic(self.name))?];
        let names: Vec<String> = type_
            .constructors
            .iter()
            .take(6)
            .map(|&it| quote(&self.input.env.constructors[it].name))
            .collect();
        let listed = if names.is_empty() || names.len() < type_.constructors.len() {
            String::new()
        } else {
            format!("; it has {}", names.join(", "))
        };
        Some(
            self.advise(format!(
                "{} is a type, not a constructor of one{listed}",
                quote(self.name)
            )),
        )
    }

    /// The advice, with a fix that writes another name in the same way: bare, in backquotes or in brackets.
    fn renamed(&self, advice: String, new: &str) -> Diagnostic {
        let written = self.tree.source.slice(self.span);
        let is_infix = written.starts_with('`') || (is_symbolic(self.name) && written == self.name);
        let text = match (is_infix, is_symbolic(new)) {
            _ if matches!(new, "()" | "[]") => new.into(),
            (true, false) => format!("`{new}`"),
            (false, true) => format!("({new})"),
            _ => new.into(),
        };
        let title = format!("write {} for {}", quote(new), quote(self.name));
        with_fix(self.tree, self.advise(advice), title, vec![Edit::replace(self.span, text)])
    }

    fn suggest<'n>(&self, names: impl Iterator<Item = &'n str>) -> Option<Diagnostic> {
        let fits = |name: &&str| {
            !is_symbolic(name)
                && (self.place.as_expr().is_some() || name.starts_with(char::is_uppercase))
        };
        let near = nearest(self.name, names.filter(fits)).filter(|_| !is_symbolic(self.name))?;
        Some(self.renamed(format!("did you mean {}?", quote(near)), near))
    }

    fn misspelt_own(&self) -> Option<Diagnostic> {
        let is_capitals_apart =
            foreign::synonym(self.name).is_some_and(|ours| ours.eq_ignore_ascii_case(self.name));
        let visible = self
            .tree
            .visible_at(self.span)
            .into_iter()
            .map(|binder| self.tree.binders[binder].name.as_str());
        let declared = self
            .tree
            .data
            .iter()
            .flat_map(|data| &data.constructors)
            .map(|(name, _)| name.kind.as_str());
        self.suggest(visible.chain(declared)).filter(|_| !is_capitals_apart)
    }

    fn foreign(&self) -> Option<Diagnostic> {
        let (name, scope) = (self.name, self.input.scope);
        if let Some(first) = name
            .strip_suffix('-')
            .filter(|first| scope.values.contains_key(*first) && is_symbolic(name))
        {
            let report = self.advise(format!("put a space before the minus sign: `{first} -`"));
            return Some(with_fix(
                self.tree,
                report,
                "put a space before `-`",
                vec![Edit::replace(self.span, format!("{first} -"))],
            ));
        }
        let is_there = |ours: &&str| {
            matches!(*ours, "[]")
                || scope.values.contains_key(*ours)
                || scope.constructors.contains_key(*ours)
        };
        match foreign::synonym(name).filter(is_there) {
            Some("not") => Some(self.advise("in MinHS, write `not`")),
            Some(ours) => Some(self.renamed(format!("in MinHS, write `{ours}`"), ours)),
            None => foreign::advice(name).map(|advice| self.advise(advice)),
        }
    }

    fn misspelt(&self) -> Option<Diagnostic> {
        let scope = self.input.scope;
        let mut outer: Vec<&str> =
            scope.values.keys().chain(scope.constructors.keys()).map(Name::as_str).collect();
        outer.sort();
        let keyword = || nearest(self.name, ["then", "else", "where", "recfun", "letrec"]);
        self.suggest(outer.into_iter())
            .or_else(|| Some(self.advise(format!("did you mean `{}`?", keyword()?))))
    }
}
