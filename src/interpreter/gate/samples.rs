//! Runs a fixed program on a few small inputs. MinHS is pure, so this changes nothing.
//!
//! The types cannot tell that a guess never ends, or that two guesses come to the same thing.

use crate::eval::Brief;
use crate::interpreter::state::Interpreter;
use crate::source::Source;
use crate::syntax::scan::words;
use crate::syntax::tree::{Binding, Target, Tree, standalone};
use crate::syntax::{Signatures, parse_program};
use crate::types::environment::Environment;
use crate::types::head::{CHAR, FUNCTION, INT, LIST, PAIR};
use crate::types::infer::Context;
use crate::types::store::Type;

/// The name of the source that holds the calls.
const CALLS: &str = "<samples>";
/// How many inputs a function is tried on.
const INPUTS: usize = 6;
/// How deeply the values in an input may nest before recursive constructors are avoided.
const DEPTH: usize = 2;
/// The most parts of one input.
const MOST_PARTS: usize = 100;

/// What a definition did on the inputs.
#[derive(PartialEq)]
pub enum Behaviour {
    /// It could not be tried, as when it takes a function or needs definitions from elsewhere.
    Unknown,
    /// It always fails, or mostly never ends, or it makes `main` fail.
    Broken,
    /// It gave these values. `None` stands for an error, or for no end.
    Gives(Vec<Option<String>>),
}

/// Tries the top-level definition at `offset` in a well-typed program.
pub fn behaviour(source: &Source, offset: u32) -> Behaviour {
    // If the calls had an error, running its fixes would lead back here without end.
    if source.name() == CALLS {
        return Behaviour::Unknown;
    }
    // The user's own interpreter must not gain any definitions.
    let mut scratch = Interpreter::new();
    let Some(calls) = scratch.calls_to_try(source, offset) else { return Behaviour::Unknown };
    if !scratch.load(source).is_ok() {
        return Behaviour::Unknown;
    }
    // The calls are a program of bare expressions. Its last is `main`, if there is one.
    let has_main = scratch.scope.values.contains_key("main");
    let text = calls.join("\n") + if has_main { "\nmain" } else { "" };
    let Ok((expressions, _)) = scratch.program(&Source::new(CALLS, text)) else {
        return Behaviour::Unknown;
    };
    let mut results: Vec<_> = expressions.into_iter().map(|it| scratch.value_briefly(it)).collect();
    let of_main = results.pop_if(|_| has_main);

    let unfinished = results.iter().filter(|it| matches!(it, Brief::Unfinished)).count();
    let never_ends = results.len() > 1 && unfinished > results.len() / 2;
    // A program that calls `error` may be unfinished, or may mean to refuse these inputs.
    let fails_on_purpose = words(source.text()).any(|(_, it)| matches!(it, "error" | "undefined"));
    let always_fails = results.iter().all(|it| matches!(it, Brief::Failed))
        || matches!(of_main, Some(Brief::Failed));
    if never_ends || (always_fails && !fails_on_purpose) {
        return Behaviour::Broken;
    }
    let value = |result| if let Brief::Value(value) = result { Some(value) } else { None };
    let values: Vec<_> = results.into_iter().map(value).collect();
    // Two functions look alike, whatever they do.
    let says_nothing = values.iter().flatten().all(|value| value.contains("<function>"));
    if says_nothing { Behaviour::Unknown } else { Behaviour::Gives(values) }
}

impl Interpreter {
    /// Calls of the top-level definition at `offset`, if the program checks in this interpreter.
    fn calls_to_try(&mut self, source: &Source, offset: u32) -> Option<Vec<String>> {
        let program = self.follow_imports(parse_program(source, Signatures::NeedDefinitions), None);
        self.scope.extend(&program.imported.unwrap_or_default());
        let mut tree = program.parsed.tree;
        let checked = self.checker(&mut tree).run_without_blame(&mut ());
        let mut diagnostics = program.parsed.diagnostics.iter().chain(&checked.diagnostics);
        if diagnostics.any(|it| it.is_error()) {
            return None;
        }
        let context = checked.context;
        let mut bindings = tree.top.iter().map(|&binding| &tree.bindings[binding]);
        let edited = bindings.find(|binding| offset <= binding.span().end)?;
        calls_of(&tree, &mut self.env, &context, edited)
    }
}

/// The calls of a function on each input, or just the name of a value.
fn calls_of(
    tree: &Tree,
    env: &mut Environment,
    context: &Context,
    binding: &Binding,
) -> Option<Vec<String>> {
    let (binder, head) = match binding.target {
        Target::Name(binder) => (binder, standalone(&tree.binders[binder].name)),
        Target::Bare(binder) => (binder, format!("({})", tree.source.slice(binding.span()))),
        Target::Pattern(..) => return None,
    };
    let parameters: Vec<Type> = env.store.arrows(context.get(binder).body).map(|it| it.0).collect();
    let inputs = if parameters.is_empty() { 1 } else { INPUTS };
    let call = |input: usize| {
        let mut call = head.clone();
        let mut sampler = Sampler { env, next: input, parts_left: MOST_PARTS };
        for &parameter in &parameters {
            call = format!("{call} {}", sampler.value(parameter, DEPTH)?);
        }
        Some(call)
    };
    (0..inputs).map(call).collect()
}

/// Writes small values of any type that holds no function.
struct Sampler<'a> {
    env: &'a mut Environment,
    /// It grows with each choice, so that values differ within an input and between inputs.
    next: usize,
    parts_left: usize,
}

impl Sampler<'_> {
    fn choose<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        self.next += 1;
        choices.get(self.next.checked_rem(choices.len())?).copied()
    }

    /// A value of a type, in brackets if it needs them as an argument. A variable stands for `Int`.
    fn value(&mut self, type_: Type, depth: usize) -> Option<String> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        let (head, arguments) = self.env.store.as_applied(type_).unwrap_or((INT, &[]));
        let arguments = arguments.to_vec();
        match head {
            FUNCTION => None,
            // Many a function is not meant for zero or less.
            INT => Some(self.choose(&[3, 1, 2, 12, 5, 4, 7])?.to_string()),
            CHAR => Some(format!("'{}'", self.choose(&['a', '1', 'b', ' ', 'a'])?)),
            PAIR => Some(format!("({})", self.values(&arguments, depth)?.join(", "))),
            LIST => {
                let length = if depth == 0 { 0 } else { self.choose(&[1, 2, 3, 0])? };
                let elements = self.values(&vec![arguments[0]; length], depth.saturating_sub(1))?;
                Some(format!("[{}]", elements.join(", ")))
            }
            _ => {
                let env = &*self.env;
                let mut constructors = env.data[head].constructors.clone();
                if depth == 0 {
                    let is_recursive = |field: &Type| env.store.head(*field) == Some(head);
                    constructors
                        .retain(|&it| !env.constructors[it].fields.iter().any(is_recursive));
                }
                let chosen = self.choose(&constructors)?;
                let Environment { store, data, constructors, .. } = &mut *self.env;
                let name = constructors[chosen].name.clone();
                let instance =
                    |&field: &Type| store.substitute(field, &data[head].parameters, &arguments);
                let fields: Vec<Type> = constructors[chosen].fields.iter().map(instance).collect();
                Some(format!(
                    "({name} {})",
                    self.values(&fields, depth.saturating_sub(1))?.join(" ")
                ))
            }
        }
    }

    fn values(&mut self, types: &[Type], depth: usize) -> Option<Vec<String>> {
        types.iter().map(|&type_| self.value(type_, depth)).collect()
    }
}
