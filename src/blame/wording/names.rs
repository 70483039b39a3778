//! Names that are not in scope: misspellings, other languages' words, and `let` for `letrec`.

use super::double_colon;
use crate::blame::trial::Program;
use crate::diagnostic::words::{nearest, quote, surely_meant};
use crate::diagnostic::{Code, Diagnostic, Edit, Fix};
use crate::source::Span;
use crate::syntax::foreign;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// The most places of one unbound name that are marked.
const USES_SHOWN: usize = 3;
/// The most mentions of an unknown type that one fix changes.
const MOST_EDITS: usize = 100;
/// The constructors of a type are listed if it has at most this many.
const CONSTRUCTORS_SHOWN: usize = 6;

/// What to say of a definition whose name has a capital.
pub const SMALL_LETTER: &str = "a capital letter starts a constructor; the name of a function or \
                                a value starts with a small one";

/// The name of an unbound variable or constructor.
pub fn name_at(tree: &Tree, place: Part) -> &str {
    match place {
        Part::Expr(expr) => tree.name_of(expr).map_or("", Name::as_str),
        Part::Pattern(pattern) => match &tree.patterns[pattern].kind {
            Pattern::Constructor(name, _) => name,
            _ => "",
        },
    }
}

/// Where the name itself is, without any fields that go with it in a pattern.
pub fn span_of_name(tree: &Tree, place: Part) -> Span {
    let span = tree.span(place);
    let name = name_at(tree, place);
    match (place, tree.source.slice(span).find(name)) {
        (Part::Pattern(_), Some(at)) => {
            Span { start: span.start + at as u32, end: span.start + (at + name.len()) as u32 }
        }
        _ => span,
    }
}

/// Adds another use of an unbound name to its report. A fix that writes another name writes it
/// here too. If that name is not in scope here, the gate refuses the fix.
pub fn add_use(program: &mut Program, report: &mut Diagnostic, span: Span) {
    mark_again(report, span);
    let first = report.span;
    report.fixes.retain_mut(|fix| {
        let Some(own) = fix.edits.iter().find(|edit| edit.span == first) else { return true };
        let again = Edit::replace(span, &own.text);
        let at = fix.edits.partition_point(|edit| edit.span < span);
        if fix.edits.get(at).is_none_or(|edit| edit.span != span) {
            fix.edits.insert(at, again);
        }
        program.budget.afford(fix.edits.len())
    });
}

/// Adds the report on another mention of an unknown type to the report on the first.
pub fn add_mention(first: &mut Diagnostic, other: Diagnostic) {
    mark_again(first, other.span);
    first.fixes.retain_mut(|fix| {
        let Some(twin) = other.fixes.iter().find(|it| it.title == fix.title) else { return false };
        fix.edits.extend(twin.edits.iter().cloned());
        fix.edits.sort_by_key(|edit| edit.span);
        fix.edits.dedup();
        fix.edits.len() <= MOST_EDITS
    });
}

fn mark_again(report: &mut Diagnostic, span: Span) {
    if report.labels.len() < USES_SHOWN {
        report.labels.push((span, "and again here".into()));
    }
}

/// The report for a variable or a constructor that is not in scope, with no advice.
pub fn not_in_scope(tree: &Tree, place: Part) -> Diagnostic {
    let name = name_at(tree, place);
    let what = if name.starts_with(char::is_uppercase) { "the constructor " } else { "" };
    let message = format!("{what}{} is not in scope", quote(name));
    Diagnostic::new(Code::Unbound, &tree.source, span_of_name(tree, place), message)
        .here("not defined here")
}

/// The same, with the likeliest explanation.
pub fn report(program: &mut Program, place: Part) -> Diagnostic {
    let tree = &*program.tree;
    let report = not_in_scope(tree, place);
    let span = report.span;
    let top = tree.top_level_at(span).map_or(span, Binding::span);
    let searched = tree.binders.len() + tree.patterns.len() + tree.exprs.len() / 8;
    if !program.budget.afford((searched + program.scope.values.len()) / 4 + top.range().len()) {
        return report;
    }
    let tree = &*program.tree;
    let unbound = Unbound { program, tree, place, name: name_at(tree, place), span, top, report };
    unbound
        .not_recursive()
        .or_else(|| double_colon::in_pattern(tree, unbound.name, &unbound.report))
        .or_else(|| unbound.bound_elsewhere())
        .or_else(|| unbound.wrong_kind_of_name())
        .or_else(|| unbound.misspelt_own_name())
        .or_else(|| unbound.foreign_word())
        .or_else(|| unbound.misspelt_outer_name())
        .unwrap_or(unbound.report)
}

/// An unbound name. Most of the methods try one explanation of it.
struct Unbound<'a> {
    program: &'a Program<'a>,
    tree: &'a Tree,
    place: Part,
    name: &'a str,
    span: Span,
    /// The top-level definition that it is in.
    top: Span,
    /// The report, with no advice yet.
    report: Diagnostic,
}

impl Unbound<'_> {
    fn advise(&self, advice: impl Into<String>) -> Diagnostic {
        self.report.clone().advise(advice)
    }

    /// The binders of this name in the same top-level definition.
    fn namesakes(&self) -> impl Iterator<Item = &Binder> {
        let binders = self.tree.binders.iter().map(|(_, binder)| binder);
        binders.filter(|it| it.name == self.name && self.top.contains(it.span))
    }

    /// The keyword and the bindings of the `let` that is round the name and has some binding.
    fn let_with(&self, binding: BindingId) -> Option<(Span, &[BindingId])> {
        self.tree.exprs.iter().find_map(|(_, Node { kind, span, .. })| match kind {
            Expr::Let(block, _) if span.contains(self.span) && block.contains(&binding) => {
                let keyword = Span { end: span.start + "let".len() as u32, ..*span };
                self.tree.source.slice(*span).starts_with("let").then_some((keyword, &block[..]))
            }
            _ => None,
        })
    }

    /// Offers to make a `let` a `letrec`, unless that would change what another name means, as it
    /// would the first `x` of `let y = x; x = 1`.
    fn with_letrec(&self, report: Diagnostic, keyword: Span, block: &[BindingId]) -> Diagnostic {
        let tree = self.tree;
        let bindings = || block.iter().map(|&binding| &tree.bindings[binding]);
        let text = bindings().map(Binding::span).fold(keyword, Span::to);
        let is_bound_here = |name: &Name| {
            bindings().flat_map(Binding::binders).any(|&binder| tree.binders[binder].name == *name)
        };
        let is_captured = |expr: ExprId| match &tree.exprs[expr].kind {
            Expr::Var(name, Some(it)) => {
                !text.contains(tree.binders[*it].span) && is_bound_here(name)
            }
            Expr::Var(name, None) => {
                self.program.scope.values.contains_key(name) && is_bound_here(name)
            }
            _ => false,
        };
        let parts = tree.descendants(bindings().flat_map(Binding::parts));
        if parts.filter_map(Part::as_expr).any(is_captured) {
            return report.advise("with `letrec`, another name here would mean something else");
        }
        report.certain_fix("write `letrec`", [Edit::replace(keyword, "letrec")])
    }

    /// `let f n = f (n - 1)`
    fn not_recursive(&self) -> Option<Diagnostic> {
        const WHY: &str = "a `let` is not recursive, so a binding cannot see itself";
        let tree = self.tree;
        let is_round = |binding: &BindingId| tree.bindings[*binding].span().contains(self.span);
        let (own, id) = self.namesakes().find_map(|it| Some((it, it.binding.filter(is_round)?)))?;
        let label = "this definition starts to count only after its own body";
        let report = self.report.clone().label(own.span, label);

        let binding = &tree.bindings[id];
        let parts = tree.descendants(binding.parts()).filter_map(Part::as_expr);
        let mut lambdas = parts.filter(|&it| matches!(tree.exprs[it].kind, Expr::Lambda(_)));
        if binding.arity() == 0 && !lambdas.any(|it| tree.exprs[it].span.contains(self.span)) {
            return Some(report.advise(
                "a `let` is not recursive; and since MinHS is strict, a value could not use itself \
                 under `letrec` either",
            ));
        }
        Some(match self.let_with(id) {
            Some((keyword, block)) => {
                let report = report.advise(format!("{WHY}; write `letrec` in place of `let`"));
                self.with_letrec(report, keyword, block)
            }
            None => report.advise(format!("{WHY}; define it in a `where` or a `letrec`")),
        })
    }

    /// The name is bound later in the same `let`, or in another clause.
    fn bound_elsewhere(&self) -> Option<Diagnostic> {
        let nearby = self.namesakes().min_by_key(|it| it.span.start.abs_diff(self.span.start))?;
        let label = format!("this {} is in scope only elsewhere", quote(self.name));
        let report = self.report.clone().label(nearby.span, label);
        let Some(binding) = nearby.binding else { return Some(report) };
        if let Some((keyword, block)) = self.let_with(binding) {
            let report = report.advise(
                "each binding of a `let` sees only the earlier ones; move it up, or write `letrec`",
            );
            return Some(self.with_letrec(report, keyword, block));
        }
        let mut kinds = self.tree.exprs.iter().map(|(_, node)| &node.kind);
        let is_in_where =
            kinds.any(|it| matches!(it, Expr::Where(block, _) if block.contains(&binding)));
        Some(report.maybe_advise(
            is_in_where.then_some("a `where` belongs to the one clause that it follows"),
        ))
    }

    /// A constructor's name for a definition, or a type's name for a constructor.
    fn wrong_kind_of_name(&self) -> Option<Diagnostic> {
        let is_defined_here = |binding: &Binding| match binding.target {
            Target::Pattern(pattern, _) => self.place == Part::Pattern(pattern),
            _ => false,
        };
        if self.tree.bindings.iter().any(|(_, binding)| is_defined_here(binding)) {
            return Some(self.advise(SMALL_LETTER));
        }
        let Program { env, scope, .. } = self.program;
        let type_ = &env.data[*scope.types.get(self.name).filter(|_| !is_symbolic(self.name))?];
        let mut advice = format!("{} is a type, not a constructor of one", quote(self.name));
        if (1..=CONSTRUCTORS_SHOWN).contains(&type_.constructors.len()) {
            let names = type_.constructors.iter().map(|&it| quote(&env.constructors[it].name));
            advice += &format!("; it has {}", names.collect::<Vec<_>>().join(", "));
        }
        Some(self.advise(advice))
    }

    /// The fix that writes another name in the same way: bare, in backquotes or in brackets.
    fn renaming(&self, new: &str, certain: bool) -> Fix {
        let written = self.tree.source.slice(self.span);
        let is_infix = written.starts_with('`') || (is_symbolic(self.name) && written == self.name);
        let text = match (is_infix, is_symbolic(new)) {
            _ if matches!(new, "()" | "[]") => new.into(),
            (true, false) => format!("`{new}`"),
            (false, true) => format!("({new})"),
            _ => new.into(),
        };
        let title = format!("write {} for {}", quote(new), quote(self.name));
        Fix { certain, ..Fix::new(title, [Edit::replace(self.span, text)]) }
    }

    /// The program's variables that are in scope here, and its constructors.
    fn own_names(&self) -> Vec<&str> {
        let tree = self.tree;
        let visible = tree.visible_at(self.span).into_iter().map(|it| &tree.binders[it].name);
        let declared = tree.data.iter().flat_map(|data| &data.constructors).map(|it| &it.0.kind);
        visible.chain(declared).map(Name::as_str).collect()
    }

    fn outer_names(&self) -> Vec<&str> {
        let scope = self.program.scope;
        let names = scope.values.keys().chain(scope.constructors.keys());
        let mut names: Vec<&str> = names.map(Name::as_str).collect();
        names.sort();
        names
    }

    /// Suggests the nearest of some names, if one is near.
    fn suggest(&self, names: Vec<&str>) -> Option<Diagnostic> {
        let could_stand_here = |name: &&str| {
            !is_symbolic(name)
                && (self.place.as_expr().is_some() || name.starts_with(char::is_uppercase))
        };
        if is_symbolic(self.name) {
            return None;
        }
        let near = nearest(self.name, names.into_iter().filter(could_stand_here))?;
        let all = self.own_names().into_iter().chain(self.outer_names());
        let certain = surely_meant(self.name, all.filter(could_stand_here)) == Some(near);
        let report = self.advise(format!("did you mean {}?", quote(near)));
        Some(report.offer(self.renaming(near, certain)))
    }

    fn misspelt_own_name(&self) -> Option<Diagnostic> {
        // `true` means `True`, even beside a variable that is called `tree`.
        let differs_by_case =
            foreign::synonym(self.name).is_some_and(|ours| ours.eq_ignore_ascii_case(self.name));
        self.suggest(self.own_names()).filter(|_| !differs_by_case)
    }

    /// Another language's name, or an operator that has run into a minus sign, as in `2*-1`.
    fn foreign_word(&self) -> Option<Diagnostic> {
        let name = self.name;
        let scope = self.program.scope;
        if let Some(first) = name.strip_suffix('-')
            && is_symbolic(name)
            && scope.values.contains_key(first)
        {
            let report = self.advise(format!("put a space before the minus sign: `{first} -`"));
            let edit = Edit::replace(self.span, format!("{first} -"));
            return Some(report.certain_fix("put a space before `-`", [edit]));
        }
        let is_in_scope = |ours: &&str| {
            *ours == "[]"
                || scope.values.contains_key(*ours)
                || scope.constructors.contains_key(*ours)
        };
        match foreign::synonym(name).filter(is_in_scope) {
            Some("not") => Some(self.advise("in MinHS, write `not`")),
            Some(ours) => {
                // A word such as `size` may be a function that the author has still to write.
                let certain = is_symbolic(name) || ours.eq_ignore_ascii_case(name);
                let report = self.advise(format!("in MinHS, write `{ours}`"));
                Some(report.offer(self.renaming(ours, certain)))
            }
            None => foreign::advice(name).map(|advice| self.advise(advice)),
        }
    }

    /// A misspelt name of the prelude, or else a misspelt keyword.
    fn misspelt_outer_name(&self) -> Option<Diagnostic> {
        self.suggest(self.outer_names()).or_else(|| {
            let keyword = nearest(self.name, ["then", "else", "where", "recfun", "letrec"])?;
            Some(self.advise(format!("did you mean `{keyword}`?")))
        })
    }
}
