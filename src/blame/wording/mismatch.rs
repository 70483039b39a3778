//! A clash of types in words: what this is, what is needed, and why.

use crate::blame::search::conflict::{Conflict, Subject};
use crate::blame::search::roles::{Parents, Role};
use crate::diagnostic::words::{count, ordinal, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::head::{FUNCTION, LIST, PAIR, SUM};
use crate::types::print::TypePrinter;
use crate::types::store::Type;
use crate::types::unify::Clash;

/// Types longer than this have the parts that agree left out.
const LONG_TYPE: usize = 48;

/// "a list", "a function": what a type is, without its details.
pub fn sort_in_words(env: &Environment, type_: Type) -> String {
    match env.store.head(type_) {
        Some(LIST) => "a list".into(),
        Some(PAIR) => "a pair".into(),
        Some(SUM) => "a sum".into(),
        Some(FUNCTION) => "a function".into(),
        Some(head) => quote(&env.data[head].name),
        None => "a type variable".into(),
    }
}

/// Marks as elided whatever in `type_` is beside the way to `target`. Returns whether it found it.
fn elide_beside(env: &Environment, type_: Type, target: Type, printer: &mut TypePrinter, fuel: &mut usize) -> bool {
    let store = &env.store;
    *fuel = fuel.saturating_sub(1);
    if store.resolve(type_) == store.resolve(target) {
        return true;
    }
    let Some((_, parts)) = store.as_applied(type_).filter(|_| *fuel > 0) else { return false };
    let Some(on_way) = parts.iter().position(|&part| elide_beside(env, part, target, printer, fuel)) else {
        return false;
    };
    let is_compound =
        |part: Type| store.as_applied(part).is_some_and(|(head, parts)| head != LIST && !parts.is_empty());
    let beside = parts
        .iter()
        .map(|&part| store.resolve(part))
        .filter(|&part| part != store.resolve(parts[on_way]) && is_compound(part));
    printer.elided.extend(beside);
    true
}

/// The words for one conflict.
struct Wording<'a> {
    tree: &'a Tree,
    env: &'a Environment,
    conflict: &'a Conflict,
    printer: TypePrinter,
}

/// What a message calls the blamed part, what it says is needed, and a second place to show.
struct Situation {
    subject: String,
    demand: String,
    other: Option<(Span, String)>,
}

/// The report for a conflict, without any advice.
pub fn report(tree: &Tree, env: &Environment, parents: &Parents, conflict: &Conflict, unicode: bool) -> Diagnostic {
    let mut printer = TypePrinter::new(unicode).within(3 * LONG_TYPE);
    printer.reserve(env, conflict.needed);
    printer.reserve(env, conflict.found);
    let mut wording = Wording { tree, env, conflict, printer };
    let [found, needed] = wording.types();
    let role = parents.effective_role(conflict.place);
    let Situation { subject, demand, other } = wording.situation(parents, role, &needed);
    let span = tree.span(conflict.place);
    let plain = format!("{subject} is {found}, but {demand}");
    let (code, message) = match (conflict.clash, conflict.rigid(env)) {
        (Clash::Infinite(..), _) => (Code::InfiniteType, format!("{plain}, which would make an infinite type")),
        (Clash::Escape(variable), _) => (
            Code::TooGeneral,
            format!(
                "the signature says that {} can be any type, but it is fixed outside this definition",
                wording.quoted(variable)
            ),
        ),
        (_, Some(_)) => (Code::TooGeneral, plain),
        _ => wording.not_a_function(role, &found).unwrap_or((Code::Mismatch, plain)),
    };
    let here = match (conflict.subject, conflict.clash, conflict.place) {
        (Some(Subject::Applied(..)), Clash::Different(..), _) => "this argument is one too many".into(),
        (Some(Subject::Clauses(_)), ..) => format!("this definition makes it {found}"),
        (_, _, Part::Pattern(_)) => format!("this pattern matches {found}"),
        _ => format!("this is {found}"),
    };
    let report = Diagnostic::new(code, &tree.source, span, message).here(here + &wording.difference());
    let other = match conflict.subject {
        Some(Subject::Applied(function, used)) => {
            Some((tree.exprs[function].span, format!("after {}, this gives {found}", count(used, "argument"))))
        }
        _ => other,
    };
    let report = other
        .into_iter()
        .fold(report, |report, (span, text)| report.label(span, text))
        .maybe_advise(wording.occurs_check())
        .maybe_advise(wording.namesakes());
    match wording.signature_of_rigid(parents) {
        Some((span, text)) => report.label(span, text),
        None => report,
    }
}

impl Wording<'_> {
    fn quoted(&mut self, type_: Type) -> String {
        format!("`{}`", self.printer.type_(self.env, type_))
    }

    /// The found and the needed type. In long ones, what agrees is left out.
    fn types(&mut self) -> [String; 2] {
        let Conflict { found, needed, clash, .. } = *self.conflict;
        let full = [found, needed].map(|type_| self.quoted(type_));
        let Clash::Different(needed_part, found_part) = clash else { return full };
        if full.iter().all(|text| text.len() <= LONG_TYPE) {
            return full;
        }
        elide_beside(self.env, found, found_part, &mut self.printer, &mut 500);
        elide_beside(self.env, needed, needed_part, &mut self.printer, &mut 500);
        let short = [found, needed].map(|type_| self.quoted(type_));
        self.printer.elided.clear();
        if short[0] == short[1] { full } else { short }
    }

    /// Points out the part that differs, where the eye would have to hunt for it.
    fn difference(&mut self) -> String {
        let Conflict { found, needed, clash: Clash::Different(needed_part, found_part), .. } = *self.conflict else {
            return String::new();
        };
        let store = &self.env.store;
        let [has, wants] = [found_part, needed_part].map(|part| self.quoted(part));
        let is_buried = store.resolve(found) != store.resolve(found_part)
            && self.quoted(found).len() + self.quoted(needed).len() > 30;
        if is_buried && has != wants { format!(", with {has} where {wants} is needed") } else { String::new() }
    }

    /// Explains a clash between two types that have one name.
    fn namesakes(&self) -> Option<String> {
        let Clash::Different(left, right) = self.conflict.clash else { return None };
        let (left, right) = (&self.env.data[self.env.store.head(left)?], &self.env.data[self.env.store.head(right)?]);
        let [ours, theirs] = [left, right].map(|data| match &data.origin {
            Some(origin) => {
                format!("declared at {}:{}", origin.source.name(), origin.source.position(origin.span.start).0)
            }
            None => "built in".into(),
        });
        (left.name == right.name)
            .then(|| format!("there are two types called {}: one {ours}, and one {theirs}", quote(&left.name)))
    }

    fn occurs_check(&mut self) -> Option<String> {
        let Clash::Infinite(unknown, whole) = self.conflict.clash else { return None };
        let [unknown, whole] = [unknown, whole].map(|type_| self.quoted(type_));
        let example = match self.env.store.head(self.conflict.found).or(self.env.store.head(self.conflict.needed)) {
            Some(LIST) => "a list is being used as one of its own elements",
            Some(FUNCTION) => "a function is being given itself, or mixed up with its own result",
            _ => "a value is being used as one of its own parts",
        };
        Some(format!(
            "{unknown} would have to equal {whole}, and no type can contain itself; this happens when {example}"
        ))
    }

    fn name(&self, function: ExprId) -> String {
        self.tree.name_of(function).map_or("the function".into(), |name| quote(name))
    }

    /// The message for applying what is no function.
    fn not_a_function(&self, role: Role, found: &str) -> Option<(Code, String)> {
        let takes = self.env.store.arity(self.conflict.found);
        let too_many = |function: String, takes, given| {
            format!("{function} takes only {}, but is given {given}", count(takes, "argument"))
        };
        match (self.conflict.subject, role, self.conflict.place) {
            (Some(Subject::Applied(function, used)), Role::Argument(_, _, given), _) => {
                Some((Code::Arity, too_many(self.name(function), used, given)))
            }
            (None, Role::Function(_), _) if takes == 0 => {
                Some((Code::Mismatch, format!("this is {found}, not a function, so it cannot take an argument")))
            }
            (None, Role::Function(given), Part::Expr(function))
                if takes < given && self.ends_in_constructor(self.conflict.found) =>
            {
                Some((Code::Arity, too_many(self.name(function), takes, given)))
            }
            _ => None,
        }
    }

    fn ends_in_constructor(&self, function: Type) -> bool {
        self.env.store.arrows(function).last().is_some_and(|(_, result)| !self.env.store.is_unknown(result))
    }

    fn signature(&self, binding: BindingId) -> Option<Span> {
        let binder = *self.tree.bindings[binding].binders().first()?;
        self.tree.binders[binder].signature.map(|signature| self.tree.types[signature].span)
    }

    fn binding_name(&self, binding: BindingId) -> Option<(String, Span)> {
        let Target::Name(binder) = self.tree.bindings[binding].target else { return None };
        Some((quote(&standalone(&self.tree.binders[binder].name)), self.tree.binders[binder].span))
    }

    /// The nearest signature round the place that introduces the rigid variable of the clash.
    fn signature_of_rigid(&mut self, parents: &Parents) -> Option<(Span, String)> {
        let variable = self.env.store.resolve(self.conflict.rigid(self.env)?);
        let name = self.env.store.name(variable)?.as_str();
        let place = self.conflict.place;
        let mut signatures =
            std::iter::once(place).chain(parents.ancestors(place)).filter_map(|part| match parents.role(part) {
                Role::Definition(binding, _) => self.signature(binding),
                Role::Annotated(signature) => Some(self.tree.types[signature].span),
                _ => None,
            });
        let mentions = |span: &Span| {
            self.tree.source.slice(*span).split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
        };
        Some((
            signatures.find(mentions)?,
            format!("this signature promises to work for every type {}", self.quoted(variable)),
        ))
    }

    fn situation(&self, parents: &Parents, role: Role, needed: &str) -> Situation {
        let span = |expr: ExprId| self.tree.exprs[self.tree.result_of(expr)].span;
        let say = |subject: &str, demand: String, other| Situation { subject: subject.into(), demand, other };
        let must = || format!("it must be {needed}");
        if let Some(Subject::Clauses(binding)) = self.conflict.subject {
            let (name, name_span) = self.binding_name(binding).unwrap_or(("this function".into(), Span::default()));
            let subject = format!("{name}, with {},", count(self.tree.bindings[binding].arity(), "parameter"));
            return match self.signature(binding) {
                Some(signature) => {
                    say(&subject, format!("its signature says {needed}"), Some((signature, "the signature".into())))
                }
                None => say(
                    &name,
                    format!("it is used as {needed} inside its own definition"),
                    Some((name_span, "defined here".into())),
                ),
            };
        }
        match role {
            Role::Argument(function, index, _) => {
                let name = self.name(function);
                let label = format!("{name} needs {needed} as its {} argument", ordinal(index));
                say(&format!("the {} argument of {name}", ordinal(index)), must(), Some((span(function), label)))
            }
            Role::Operand(operator, side) => {
                let (name, side) = (self.name(operator), ["left", "right"][side]);
                say(
                    &format!("the {side} side of {name}"),
                    must(),
                    Some((span(operator), format!("{name} needs {needed} on its {side}"))),
                )
            }
            Role::Function(_) | Role::Operator => {
                let name = self.conflict.place.as_expr().and_then(|place| self.tree.name_of(place));
                say(
                    &name.map_or("this function".into(), |name| quote(name)),
                    format!("it is used here as {needed}"),
                    None,
                )
            }
            Role::Condition => say("the condition", must(), None),
            Role::Guard => say("this guard's condition", must(), None),
            Role::Branch(_, Some(other)) => say(
                "this branch",
                format!("another branch is {needed}"),
                Some((span(other), format!("this branch is {needed}"))),
            ),
            Role::Element(_, Some(other)) => say(
                "this element",
                format!("the list's other elements are {needed}"),
                Some((span(other), format!("this element is {needed}"))),
            ),
            Role::Element(..) => say("this element", must(), None),
            Role::Component(index) => {
                let called = match parents.of(self.conflict.place).map(|tuple| parents.role(tuple)) {
                    Some(Role::Argument(function, ..)) => {
                        Some((span(function), format!("{} needs {needed} there", self.name(function))))
                    }
                    _ => None,
                };
                say(&format!("the {} part of this tuple", ordinal(index)), must(), called)
            }
            Role::Subject => say("the value that this `case` looks at", format!("its patterns match {needed}"), None),
            Role::Generator => say("the list of this generator", must(), None),
            Role::Drawn(list) => say(
                "this pattern",
                format!("the elements it is matched against are {needed}"),
                Some((span(list), format!("its elements are {needed}"))),
            ),
            Role::LambdaBody => say("the result of this function", must(), None),
            Role::Annotated(signature) => say(
                "this expression",
                format!("its signature says {needed}"),
                Some((self.tree.types[signature].span, "the signature".into())),
            ),
            Role::Definition(binding, clause) => self.definition(binding, clause, needed),
            Role::Alternative(subject) => say(
                "this pattern",
                format!("the value it is matched against is {needed}"),
                Some((span(subject), format!("this is {needed}"))),
            ),
            Role::Destructuring(binding) => {
                let value = span(self.tree.bindings[binding].clauses[0].body);
                say(
                    "this pattern",
                    format!("the value it is matched against is {needed}"),
                    Some((value, format!("this is {needed}"))),
                )
            }
            Role::Parameter(other) => {
                let other = other.filter(|&other| !self.tree.always_matches(other));
                say(
                    "this parameter's pattern",
                    must(),
                    other
                        .map(|other| (self.tree.patterns[other].span, "another clause has this pattern for it".into())),
                )
            }
            Role::Subpattern => say("this pattern", must(), None),
            Role::Number | Role::BlockBody | Role::Branch(_, None) => say("this expression", must(), None),
        }
    }

    fn definition(&self, id: BindingId, clause: usize, needed: &str) -> Situation {
        let binding = &self.tree.bindings[id];
        let Some((name, _)) = self.binding_name(id) else {
            let other = match binding.target {
                Target::Pattern(pattern, _) => {
                    Some((self.tree.patterns[pattern].span, format!("this pattern needs {needed}")))
                }
                _ => None,
            };
            let demand = if other.is_some() {
                format!("the pattern it is bound to needs {needed}")
            } else {
                format!("it must be {needed}")
            };
            return Situation { subject: "this expression".into(), demand, other };
        };
        let subject = if binding.arity() == 0 { name } else { format!("the result of {name}") };
        let (demand, other) = match (self.signature(id), binding.clauses.get(usize::from(clause == 0))) {
            (Some(signature), _) => {
                let label = self.conflict.rigid(self.env).is_none().then(|| (signature, "the signature".into()));
                let rest = if binding.arity() > 0 && self.env.store.arity(self.conflict.needed) > 0 {
                    format!(" after {}", count(binding.arity(), "parameter"))
                } else {
                    String::new()
                };
                (format!("its signature says {needed}{rest}"), label)
            }
            (None, Some(other)) => (
                format!("another clause gives {needed}"),
                Some((self.tree.exprs[self.tree.result_of(other.body)].span, format!("this clause gives {needed}"))),
            ),
            (None, None) => (format!("it is used as {needed}"), None),
        };
        Situation { subject, demand, other }
    }
}
