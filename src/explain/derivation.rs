//! `derive`: the typing derivation that a finished run of W stands for.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::{CODE_WIDTH, Viewer, is_plain_pattern, is_question, rule_name};
use crate::limits;
use crate::render::Format;
use crate::render::page::{Line, omission};
use crate::render::proof_tree::{self, Proof};
use crate::stack::deeper;
use crate::syntax::print::Printer;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::environment::Environment;
use crate::types::infer::{Equation, Event, Observer, Reason};
use crate::types::print::TypePrinter;
use crate::types::scheme::Scheme;
use crate::types::store::{Level, Type};
use crate::types::unify::Clash;

/// A context longer than this many characters gets a name.
const LONG_CONTEXT: usize = 28;
/// A context with more variables than this shows only the innermost.
const LARGEST_CONTEXT: usize = 50;
/// The most steps of a derivation that are shown, even when all are asked for.
const MOST_STEPS: usize = limits::TRACE_STEPS / 50;

/// What a step is about.
#[derive(Clone, Copy)]
enum Subject {
    Part(Part),
    /// A call with only this many of its arguments.
    PartialCall(ExprId, usize),
    Binding(BindingId),
}

/// A step as it was recorded. Its type is read only at the end, when all is solved.
struct Step {
    subject: Subject,
    type_: Option<Type>,
    /// The scheme that a variable instantiates, or that a binding is generalised to.
    scheme: Option<Scheme>,
    premises: Vec<usize>,
}

struct Recorder<'a> {
    tree: &'a Tree,
    steps: Vec<Step>,
    open: Vec<usize>,
    step_of: FxHashMap<BindingId, usize>,
    /// Each scheme that a variable had, with the number of steps there were by then.
    history: FxHashMap<BinderId, Vec<(usize, Scheme)>>,
}

impl Recorder<'_> {
    fn add(&mut self, subject: Subject, type_: Option<Type>, premises: Vec<usize>) -> usize {
        let step = self.steps.len();
        self.steps.push(Step { subject, type_, scheme: None, premises });
        self.open.last().into_iter().for_each(|&parent| self.steps[parent].premises.push(step));
        step
    }

    fn begin(&mut self, subject: Subject) {
        let step = self.add(subject, None, Vec::new());
        self.open.push(step);
    }

    fn end(&mut self, type_: Type) {
        self.open.pop().into_iter().for_each(|step| self.steps[step].type_ = Some(type_));
    }

    fn note(&mut self, binder: BinderId, scheme: Scheme) {
        self.history.entry(binder).or_default().push((self.steps.len(), scheme));
    }
}

impl Observer for Recorder<'_> {
    fn see(&mut self, _: &Environment, event: Event) {
        match event {
            Event::Enter(part) if !is_plain_pattern(self.tree, part) => self.begin(Subject::Part(part)),
            Event::Define(binding) if !is_question(self.tree, Some(binding)) => {
                self.step_of.insert(binding, self.steps.len());
                self.begin(Subject::Binding(binding));
            }
            Event::Defined(binding, type_) if !is_question(self.tree, Some(binding)) => self.end(type_),
            Event::Assume(binder, type_) => self.note(binder, Scheme::monomorphic(type_)),
            Event::Declare(binder, scheme) => self.note(binder, scheme),
            Event::Generalise(binder, scheme) => {
                self.note(binder, scheme);
                let binding = self.tree.binders[binder]
                    .binding
                    .filter(|&binding| matches!(self.tree.bindings[binding].target, Target::Name(_)));
                binding
                    .and_then(|binding| self.step_of.get(&binding))
                    .into_iter()
                    .for_each(|&step| self.steps[step].scheme = Some(scheme));
            }
            Event::Instantiate(scheme, _) => {
                self.open.last().into_iter().for_each(|&step| self.steps[step].scheme = Some(scheme))
            }
            _ => {}
        }
    }

    /// Textbooks apply a function to one argument at a time, so each partial call gets a step.
    fn solve(&mut self, env: &mut Environment, equation: Equation) -> Result<(), Clash> {
        if let (Reason::Argument(call, index), Some(&step)) = (equation.reason, self.open.last())
            && matches!(&self.tree.exprs[call].kind, Expr::Apply(_, arguments) if index + 1 < arguments.len())
        {
            let premises = std::mem::take(&mut self.steps[step].premises);
            self.add(
                Subject::PartialCall(call, index + 1),
                env.store.as_function(equation.found).map(|(_, result)| result),
                premises,
            );
        }
        env.store.unify(equation.needed, equation.found)
    }

    fn conclude(&mut self, _: &mut Environment, part: Part, type_: Type, _: Level) -> Type {
        if !is_plain_pattern(self.tree, part) {
            self.end(type_);
        }
        type_
    }
}

/// Turns recorded steps into judgements.
struct Writer<'a> {
    recorder: &'a Recorder<'a>,
    env: &'a Environment,
    printer: TypePrinter,
    /// The long contexts, each with its entries. Each is named by its position.
    contexts: Vec<Vec<(String, String)>>,
    steps_left: usize,
}

fn entries(entries: &[(String, String)]) -> Line {
    entries.iter().enumerate().fold(Line::default(), |line, (index, (name, scheme))| {
        line.code(name).type_(format!(" :: {scheme}{}", if index + 1 < entries.len() { ", " } else { "" }))
    })
}

impl Writer<'_> {
    /// The program's own variables that are in scope at a step. The prelude is left out.
    fn context(&mut self, step: usize, place: crate::source::Span) -> Vec<(String, String)> {
        let (tree, history) = (self.recorder.tree, &self.recorder.history);
        let visible = tree.visible_at(place).into_iter().take(LARGEST_CONTEXT).rev();
        // A construct's own variables are in scope in its text, but enter the context only after its step has begun.
        let known = visible
            .filter_map(|binder| Some((binder, history.get(&binder)?.iter().rfind(|(time, _)| *time <= step)?.1)));
        known
            .map(|(binder, scheme)| (standalone(&tree.binders[binder].name), self.printer.scheme(self.env, scheme)))
            .collect()
    }

    fn abbreviated(&mut self, context: Vec<(String, String)>) -> Line {
        let line = entries(&context);
        if line.plain().chars().count() <= LONG_CONTEXT {
            return line.words(if context.is_empty() { "" } else { " " });
        }
        let index = self.contexts.iter().position(|known| *known == context).unwrap_or_else(|| {
            self.contexts.push(context);
            self.contexts.len() - 1
        });
        Line::default().type_(format!("Γ{} ", index + 1))
    }

    /// What each named context stands for, in terms of an earlier one if it extends it.
    fn legend(&self) -> Vec<Line> {
        let define = |(index, context): (usize, &Vec<(String, String)>)| {
            let extended = self.contexts[..index]
                .iter()
                .enumerate()
                .filter(|(_, earlier)| context.starts_with(earlier))
                .max_by_key(|(_, earlier)| earlier.len());
            let (start, known) =
                extended.map_or((String::new(), 0), |(earlier, known)| (format!("Γ{}, ", earlier + 1), known.len()));
            Line::default().type_(format!("Γ{} = {start}", index + 1)).then(entries(&context[known..]))
        };
        self.contexts.iter().enumerate().map(define).collect()
    }

    fn proof(&mut self, index: usize) -> Proof {
        let (tree, step) = (self.recorder.tree, &self.recorder.steps[index]);
        let code = || Printer::on_one_line(tree, &(), CODE_WIDTH);
        let (rule, text, place) = match step.subject {
            Subject::Part(part) => (rule_name(tree, part), code().part(part, 0), tree.span(part)),
            Subject::PartialCall(call, count) => {
                ("App", code().partial_call(call, count).unwrap_or_default(), tree.exprs[call].span)
            }
            Subject::Binding(binding) => {
                let head = match tree.bindings[binding].target {
                    Target::Pattern(pattern, _) => code().part(Part::Pattern(pattern), 0),
                    Target::Name(binder) | Target::Bare(binder) => standalone(&tree.binders[binder].name),
                };
                (
                    if step.scheme.is_some_and(Scheme::is_polymorphic) { "Gen" } else { "Def" },
                    head,
                    tree.bindings[binding].span(),
                )
            }
        };
        let type_ = match (step.subject, step.scheme) {
            (Subject::Binding(_), Some(scheme)) => self.printer.scheme(self.env, scheme),
            _ => step.type_.map_or(String::new(), |type_| self.printer.type_(self.env, type_)),
        };
        let context = self.context(index, place);
        let assumptions: Value = context.iter().map(|(name, scheme)| json!({"name": name, "type": scheme})).collect();
        let facts = json!({"rule": rule, "context": assumptions, "expression": text, "type": type_});
        let turnstile = if self.printer.unicode { "⊢ " } else { "|- " };
        let conclusion = self.abbreviated(context).type_(turnstile).code(&text).type_(format!(" :: {type_}"));

        let mut premises = Vec::new();
        if let Some(scheme) = step.scheme.filter(|scheme| scheme.is_polymorphic() && matches!(rule, "Var" | "Con")) {
            // A scheme of the program's own keeps the letters that it has in the context.
            let is_own = matches!(step.subject, Subject::Part(Part::Expr(expr)) if matches!(tree.exprs[expr].kind, Expr::Var(_, Some(_))));
            let scheme = if is_own {
                self.printer.scheme(self.env, scheme)
            } else {
                TypePrinter::new(self.printer.unicode).scheme(self.env, scheme)
            };
            premises.push(Proof::remark(Line::default().code(&text).type_(format!(" :: {scheme}"))));
        }
        for &premise in &step.premises {
            if self.steps_left == 0 {
                premises.push(Proof::remark(Line::default().words("…")));
                break;
            }
            self.steps_left -= 1;
            premises.push(deeper(|| self.proof(premise)));
        }
        Proof { rule, conclusion, premises, facts }
    }
}

impl Viewer<'_> {
    /// The derivation of a well-typed `Γ |- e`.
    pub(super) fn derive(&mut self, tree: &Tree) -> String {
        let mut recorder = Recorder {
            tree,
            steps: Vec::new(),
            open: Vec::new(),
            step_of: FxHashMap::default(),
            history: FxHashMap::default(),
        };
        let context = self.observe(tree, &mut recorder);
        let mut printer = self.printer();
        // Quantified variables get their letters first, the conclusion's before any, so that none prints as an unknown.
        let mut schemes: Vec<_> = recorder.history.values().flatten().collect();
        schemes.sort_by_key(|(time, scheme)| (*time, scheme.body.index()));
        schemes.iter().for_each(|(_, scheme)| printer.reserve(self.env, scheme.body));
        let type_ = printer.scheme(self.env, context.get(tree.bindings[tree.top[0]].binders()[0]));
        schemes.iter().for_each(|(_, scheme)| printer.name_quantified(self.env, *scheme));

        let shown =
            if self.style.all || self.style.format == Format::Json { MOST_STEPS } else { limits::TRACE_STEPS_SHOWN };
        let mut writer =
            Writer { recorder: &recorder, env: self.env, printer, contexts: Vec::new(), steps_left: shown - 1 };
        let proof = writer.proof(0);
        let mut notes = writer.legend();
        match recorder.steps.len().saturating_sub(shown) {
            0 => {}
            _ if shown == MOST_STEPS => {
                notes.push(Line::default().words(format!("… the limit on a derivation is {MOST_STEPS} steps")))
            }
            hidden => notes.push(omission(hidden)),
        }
        match self.style.format {
            Format::Text => proof_tree::text(&proof, &notes, self.style),
            Format::Latex => proof_tree::latex(proof, &notes),
            Format::Json => {
                format!("{{\"type\":{},\"derivation\":{},\"diagnostics\":[]}}\n", json!(type_), proof.to_json())
            }
        }
    }
}
