//! Putting into words what was evaluated too early, and how to rewrite it.

use super::context::{binding_mentioned, binding_of, list_builder, mentions, parent, with_users};
use super::search::{Culprit, Symptom, ValueForm};
use crate::diagnostic::words::{code, quote};
use crate::source::Span;
use crate::step::sources::{SourceUnit, Sources};
use crate::syntax::tree::*;

/// The longest piece of the user's text that is quoted in a rewrite. A longer one becomes `…`.
const LONGEST_QUOTE: usize = 70;

/// What to tell the user about a culprit.
pub struct Explanation {
    /// The place to mark, with its label, unless the report marks it already.
    pub label: Option<(Span, String)>,
    /// What MinHS did, to follow the words "MinHS is strict, so".
    pub rule: String,
    /// What Haskell would do, to follow the words "Haskell is lazy, and".
    pub contrast: &'static str,
    /// How to rewrite the program.
    pub rewrite: String,
}

const WOULD_SKIP: &str = "would have skipped it this time";
const WOULD_STOP: &str = "would have computed only the part that is needed";

/// Explains a culprit of a failure.
pub fn explain(culprit: &Culprit, symptom: Symptom, sources: &Sources) -> Explanation {
    let tree = &culprit.place.unit.tree;
    let adviser = Adviser { unit: culprit.place.unit, tree, sources };
    let expr = culprit.place.expr;
    if symptom == Symptom::Circular {
        return adviser.circular(expr, &culprit.form);
    }
    if !culprit.is_whole {
        return adviser.partly_needed(expr);
    }
    if let Some((binding, block)) = binding_of(tree, expr) {
        return adviser.binding(binding, block);
    }
    if symptom == Symptom::Runaway
        && let Some(function) = list_builder(tree, expr)
    {
        return adviser.endless_list(expr, function);
    }

    let parent = parent(tree, expr);
    let callee = parent.and_then(|parent| tree.exprs[parent].kind.function());
    let callee = callee.filter(|&it| !matches!(tree.exprs[it].kind, Expr::Constructor(_)));
    let mut explanation = match parent.zip(callee) {
        Some((call, callee)) => adviser.argument(expr, call, callee),
        None => adviser.part(expr, symptom),
    };
    if let Some(delayed) = adviser.behind_lambda(expr, &culprit.form) {
        explanation.rewrite =
            format!("write {} in its place, which waits until it is used", code(&delayed));
    }
    explanation
}

/// Reads the tree that a culprit is in.
struct Adviser<'a> {
    unit: &'a SourceUnit,
    tree: &'a Tree,
    sources: &'a Sources,
}

impl<'a> Adviser<'a> {
    /// `x = e` in a `let` or a `where`.
    fn binding(&self, id: BindingId, block: &[BindingId]) -> Explanation {
        let binding = &self.tree.bindings[id];
        let (span, name) = match binding.target {
            Target::Name(binder) | Target::Bare(binder) => {
                (self.tree.binders[binder].span, &self.tree.binders[binder].name[..])
            }
            Target::Pattern(pattern, _) => {
                let span = self.tree.patterns[pattern].outer;
                (span, self.tree.source.slice(span))
            }
        };
        let is_used = binding.binders().iter().any(|&binder| self.tree.binders[binder].is_used);
        let mut rewrite = match binding.target {
            _ if !is_used => "nothing uses it, so delete it".into(),
            Target::Name(binder) if !is_symbolic(name) => {
                let body = self.text(binding.clauses[0].body);
                let signature = match self.tree.binders[binder].signature {
                    Some(_) => ", with `() ->` in front of its type",
                    None => "",
                };
                format!(
                    "move it into a `let` in the branch that needs it, or make it a function: \
                     write {}{signature}, and `({name} ())` wherever it is used",
                    code(&format!("{name} () = {body}"))
                )
            }
            _ => "move it into a `let` in the branch that needs it".into(),
        };
        let users = with_users(self.tree, id, block).into_iter().skip(1);
        let values = users.map(|user| &self.tree.bindings[user]).filter(|user| user.arity() == 0);
        let users: Vec<_> = values
            .flat_map(Binding::binders)
            .map(|&binder| quote(&self.tree.binders[binder].name))
            .collect();
        if !users.is_empty() {
            rewrite += &format!("\ndo the same for the bindings that use it: {}", users.join(", "));
        }
        Explanation {
            label: Some((span, format!("{} is evaluated on entering this block", quote(name)))),
            rule: format!("it evaluates the binding {} even if nothing needs it", quote(name)),
            contrast: WOULD_SKIP,
            rewrite,
        }
    }

    /// An argument of a function.
    fn argument(&self, expr: ExprId, call: ExprId, callee: ExprId) -> Explanation {
        let name = self.tree.name_of(callee).map(|name| &name[..]);
        let function = name.map_or("the function".into(), quote);
        let arguments: &[ExprId] = match &self.tree.exprs[call].kind {
            Expr::Apply(_, arguments) => arguments,
            _ => &[],
        };
        let rewrite = match (self.is_from_prelude(callee), name, arguments) {
            (true, Some("fromMaybe"), &[default, option]) if default == expr => {
                self.as_case(option, default, |x| x.into())
            }
            (true, Some("maybe"), &[default, function, option]) if default == expr => {
                self.as_case(option, default, |x| format!("{} {x}", self.argument_text(function)))
            }
            (true, ..) => {
                "use an `if` or a `case`, which evaluates only the branch that it takes".into()
            }
            (false, ..) => format!(
                "pass {} in its place, and have {function} apply that parameter to `()` where it \
                 needs the value; its other callers must then pass a function too",
                self.behind_unit(expr)
            ),
        };
        Explanation {
            label: Some((
                self.tree.exprs[expr].span,
                format!("this is evaluated before {function} is called"),
            )),
            rule: format!("it evaluates an argument even if {function} does not need it"),
            contrast: WOULD_SKIP,
            rewrite,
        }
    }

    /// The advice to write `fromMaybe` or `maybe` as a `case`. `result` is given the `x` of
    /// `Just x`.
    fn as_case(&self, option: ExprId, default: ExprId, result: impl Fn(&str) -> String) -> String {
        let x = self.unused_name("x");
        let option = self.text(option);
        let case = format!(
            "(case {option} of Just {x} -> {}; Nothing -> {})",
            result(&x),
            self.text(default)
        );
        format!("write {}, since a `case` evaluates only one branch", code(&case))
    }

    /// A field of a constructor, an element of a list, or the subject of a `case`.
    fn part(&self, expr: ExprId, symptom: Symptom) -> Explanation {
        let mut rewrite = format!(
            "write {} in its place, and apply that to `()` where the value is needed",
            self.behind_unit(expr)
        );
        if symptom == Symptom::Runaway {
            rewrite.insert_str(
                0,
                "give the function that builds it a parameter that limits its depth; or ",
            );
        }
        Explanation {
            label: Some((self.tree.exprs[expr].span, "this is evaluated before it is used".into())),
            rule: "it evaluates every part of a value, even if nothing needs that part".into(),
            contrast: WOULD_SKIP,
            rewrite,
        }
    }

    /// A comprehension, a range or a call of the prelude, of whose work only some is needed.
    fn partly_needed(&self, expr: ExprId) -> Explanation {
        Explanation {
            label: Some((self.tree.exprs[expr].span, "all of this is computed".into())),
            rule: "it computes the whole of a result, even if only a part is needed".into(),
            contrast: WOULD_STOP,
            rewrite: "give it only the elements that you need, or write a recursive function \
                      that stops when it has its answer"
                .into(),
        }
    }

    /// A list whose rest is made by a recursive call of `function`.
    fn endless_list(&self, expr: ExprId, function: BindingId) -> Explanation {
        let binding = &self.tree.bindings[function];
        let name = standalone(&self.tree.binders[binding.binders()[0]].name);
        let count = self.unused_name("count");
        let base_case = format!("{name} 0{} = []", " _".repeat(binding.arity()));
        let rest = match self.with_count(function, &count) {
            Some(clause) => format!("and then {}", code(&clause)),
            None => format!("and pass `({count} - 1)` in each recursive call"),
        };
        Explanation {
            label: Some((
                self.tree.exprs[expr].span,
                "this is computed before any of the list is used".into(),
            )),
            rule: "it builds the whole of a list before using any of it, and cannot have an \
                   endless one"
                .into(),
            contrast: WOULD_STOP,
            rewrite: format!(
                "give `{name}` a first parameter `{count}` that says how far to go: write \
                 `{base_case}`, {rest}"
            ),
        }
    }

    /// A function's one short clause with a first parameter `count` added, which each recursive
    /// call lowers.
    fn with_count(&self, function: BindingId, count: &str) -> Option<String> {
        let binding = &self.tree.bindings[function];
        let [clause] = &binding.clauses[..] else { return None };
        let name = &self.tree.binders[binding.binders()[0]].name;
        let mut text = self.short_text(clause.span)?.to_string();
        let mut mentions = mentions(self.tree, &[function], binding.parts());
        mentions.sort_by_key(|&mention| std::cmp::Reverse(self.tree.exprs[mention].span.start));
        for mention in mentions {
            let call = &self.tree.exprs[parent(self.tree, mention)?].kind;
            if !matches!(call, Expr::Apply(callee, _) if *callee == mention) {
                return None;
            }
            let end = self.tree.exprs[mention].outer.range().end - clause.span.range().start;
            text.insert_str(end, &format!(" ({count} - 1)"));
        }
        Some(format!("{name} {count} {}", text.strip_prefix(&format!("{name} "))?))
    }

    /// A mention of a value that is still being computed.
    fn circular(&self, mention: ExprId, form: &ValueForm) -> Explanation {
        let name = self.tree.name_of(mention).map_or(String::new(), |name| standalone(name));
        let binding = binding_mentioned(self.tree, mention).map(|id| &self.tree.bindings[id]);
        let binding = binding.filter(|it| matches!(it.target, Target::Name(_)));
        let body = binding.map(|binding| self.tree.result_of(binding.clauses[0].body));
        let input = self.unused_name("input");
        let definition = match (body, form) {
            (Some(body), ValueForm::Function) => {
                Some(format!("{name} {input} = ({}) {input}", self.text(body)))
            }
            (Some(body), ValueForm::Wrapped(_)) => self
                .behind_lambda(body, form)
                .map(|it| format!("{name} = {}", &it[1..it.len() - 1])),
            _ => None,
        };
        let rewrite = match (definition, form) {
            (Some(definition), _) => format!(
                "write {}, since the body of a function waits until it is called\n\
                 do the same for any other value that is defined in terms of itself",
                code(&definition)
            ),
            (None, ValueForm::List) => {
                "build it with a function that is given a length and the values so far, as \
                 in `fibs n a b = if n == 0 then [] else a : fibs (n - 1) b (a + b)`"
                    .into()
            }
            (None, _) => {
                "compute it with a recursive function, or put the mention inside a lambda".into()
            }
        };
        Explanation {
            label: None,
            rule: format!(
                "it evaluates all of the definition of `{name}` before `{name}` can be used"
            ),
            contrast: "would have put this use off until it was needed",
            rewrite,
        }
    }

    /// A function, or a function in a constructor, as a lambda that computes it only when it is
    /// applied. The text is in brackets.
    fn behind_lambda(&self, expr: ExprId, form: &ValueForm) -> Option<String> {
        let input = self.unused_name("input");
        let text = self.text(expr);
        match form {
            ValueForm::Function => Some(format!("(\\{input} -> ({text}) {input})")),
            ValueForm::Wrapped(constructor) => {
                let run = self.unused_name("run");
                Some(format!(
                    "({constructor} (\\{input} -> \
                     case {text} of {constructor} {run} -> {run} {input}))"
                ))
            }
            ValueForm::List | ValueForm::Other => None,
        }
    }

    /// `(\() -> e)`, in backquotes.
    fn behind_unit(&self, expr: ExprId) -> String {
        code(&format!("(\\() -> {})", self.text(expr)))
    }

    fn short_text(&self, span: Span) -> Option<&'a str> {
        Some(self.tree.source.slice(span))
            .filter(|text| text.len() <= LONGEST_QUOTE && !text.contains('\n'))
    }

    /// The text of an expression without its brackets, or `…` if it is not one short line.
    fn text(&self, expr: ExprId) -> &'a str {
        let Node { kind, span, .. } = &self.tree.exprs[expr];
        let is_expression =
            !matches!(self.tree.exprs[self.tree.result_of(expr)].kind, Expr::Guards(_));
        let is_operator = matches!(kind, Expr::Var(name, _) if is_symbolic(name));
        let span = if is_operator { self.tree.exprs[expr].outer } else { *span };
        self.short_text(span).filter(|_| is_expression).unwrap_or("…")
    }

    /// The text of an argument, with its brackets.
    fn argument_text(&self, expr: ExprId) -> &'a str {
        self.short_text(self.tree.exprs[expr].outer).unwrap_or("(…)")
    }

    /// `stem`, with as many primes as it takes to differ from every name that the tree mentions.
    fn unused_name(&self, stem: &str) -> String {
        let mut name = stem.to_string();
        while self.unit.meanings.values.contains_key(&name[..])
            || self.tree.binders.iter().any(|(_, binder)| binder.name == name)
        {
            name.push('\'');
        }
        name
    }

    fn is_from_prelude(&self, callee: ExprId) -> bool {
        let global =
            self.tree.outer_name(callee).and_then(|name| self.unit.meanings.values.get(name));
        global.is_some_and(|&global| self.sources.home(global).0.is_library)
    }
}
