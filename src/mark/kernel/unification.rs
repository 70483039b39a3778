//! The rules of unification, one function each, and whether one line of working follows another.

use super::closure::Closure;
use super::fault::Fault;
use super::rule_names::is_among;
use super::spelling::Spelling;
use super::types::Type;
use crate::diagnostic::words::quote;
use crate::syntax::tree::Name;

/// The two sides of an equation.
pub type Equation = (Type, Type);

/// `E with S`: the equations that are left, and the substitution so far.
#[derive(Clone, Default)]
pub struct State {
    /// E
    pub equations: Vec<Equation>,
    /// S
    pub substitution: Vec<(Name, Type)>,
}

/// Where a step leads, and so what a line says.
#[derive(Clone)]
pub enum Outcome {
    /// To another state.
    State(State),
    /// To failure.
    NoUnifier,
}

/// A rule.
pub struct Rule {
    /// Its name, as `unify` prints it.
    pub title: &'static str,
    /// The keys of all its names.
    names: &'static str,
    /// What it does, for a message.
    does: &'static str,
    /// What it makes of one equation and the rest of the state, if it applies to that equation.
    apply: fn(&Equation, &State) -> Option<Outcome>,
}

/// Every rule. The first that applies to an equation is the one that `unify` uses.
static RULES: [Rule; 6] = [
    Rule {
        title: "Delete",
        names: "delete del trivial remove",
        does: "drops one equation whose sides are the same",
        apply: delete,
    },
    Rule {
        title: "Decompose",
        names: "decompose decomp dec",
        does: "replaces one equation between types of the same form by the equations between \
            their parts, in the same order",
        apply: decompose,
    },
    Rule {
        title: "Eliminate",
        names: "eliminate elim",
        does: "takes one equation with a variable on its left, moves it to the substitution, and \
            replaces that variable in the other equations",
        apply: eliminate,
    },
    Rule {
        title: "Orient",
        names: "orient swap flip",
        does: "turns round one equation that has a variable on its right",
        apply: orient,
    },
    Rule {
        title: "Clash",
        names: "clash conflict",
        does: "fails on an equation between types of different forms",
        apply: clash,
    },
    Rule {
        title: "Occurs check",
        names: "occurscheck occurcheck occurs check",
        does: "fails on an equation between a variable and a larger type that contains it",
        apply: occurs_check,
    },
];

/// ```text
///  T ~ T, E  ⟹  E
/// ```
fn delete((left, right): &Equation, rest: &State) -> Option<Outcome> {
    (left == right).then(|| Outcome::State(rest.clone()))
}

/// ```text
///  C A₁ … Aₙ ~ C B₁ … Bₙ, E  ⟹  A₁ ~ B₁, …, Aₙ ~ Bₙ, E
/// ```
fn decompose(equation: &Equation, rest: &State) -> Option<Outcome> {
    let (Type::Applied(name, ours), Type::Applied(other, theirs)) = equation else { return None };
    (name == other).then(|| rest.after(ours.iter().cloned().zip(theirs.iter().cloned())))
}

/// ```text
///  T ~ a, E  ⟹  a ~ T, E
/// ```
fn orient((left, right): &Equation, rest: &State) -> Option<Outcome> {
    (matches!(right, Type::Variable(_)) && left != right)
        .then(|| rest.after([(right.clone(), left.clone())]))
}

/// ```text
///  a ~ T, E with S  ⟹  E[a := T] with S[a := T], a := T        if a does not occur in T
/// ```
fn eliminate((left, right): &Equation, rest: &State) -> Option<Outcome> {
    let Type::Variable(name) = left else { return None };
    (!right.contains(left)).then(|| Outcome::State(rest.solving(name, right)))
}

/// ```text
///  C … ~ D …, E  ⟹  no unifier        if C is not D
/// ```
fn clash(equation: &Equation, _: &State) -> Option<Outcome> {
    let (Type::Applied(name, _), Type::Applied(other, _)) = equation else { return None };
    (name != other).then_some(Outcome::NoUnifier)
}

/// ```text
///  a ~ T, E  ⟹  no unifier        if a occurs in T, and is not T; and so for T ~ a
/// ```
fn occurs_check((left, right): &Equation, _: &State) -> Option<Outcome> {
    let occurs = |variable: &Type, whole: &Type| {
        matches!(variable, Type::Variable(_)) && whole.contains(variable)
    };
    (left != right && (occurs(left, right) || occurs(right, left))).then_some(Outcome::NoUnifier)
}

impl Rule {
    /// The rule with a name, if minhs knows one.
    pub fn called(key: &str) -> Option<&'static Rule> {
        RULES.iter().find(|rule| is_among(key, rule.names))
    }
}

impl State {
    /// Every step that can be taken, with those for the first equation first. The substitution
    /// must have been applied.
    pub fn steps(&self) -> impl Iterator<Item = (&'static Rule, Outcome)> {
        (0..self.equations.len()).flat_map(|index| {
            let mut rest = self.clone();
            let equation = rest.equations.remove(index);
            let mut steps: Vec<_> = RULES
                .iter()
                .filter_map(|rule| Some((rule, (rule.apply)(&equation, &rest)?)))
                .collect();
            // Of two variables, either may be eliminated.
            if let (left @ Type::Variable(_), right @ Type::Variable(_)) = equation {
                steps.extend(Rule::called("eliminate").zip(eliminate(&(right, left), &rest)));
            }
            steps
        })
    }

    /// Whether a line that says just what this state does can be reached by some means. `None` is
    /// the line `no unifier`. Both substitutions must have been applied.
    pub fn leads_to(&self, line: Option<&State>, means: Means) -> bool {
        let is_line = |outcome: Outcome| match (outcome, line) {
            (Outcome::State(state), Some(line)) => state.is_same(line),
            (Outcome::NoUnifier, None) => true,
            _ => false,
        };
        match means {
            Means::Rule(named) => {
                self.steps().any(|(rule, it)| rule.title == named.title && is_line(it))
            }
            Means::OneStep => self.steps().any(|(_, outcome)| is_line(outcome)),
            Means::AnySteps => true,
        }
    }

    /// The same state, with its substitution applied to its equations and to its own entries. A
    /// student may leave that until the end.
    pub fn applied(&self, spelling: &Spelling) -> Result<State, Fault> {
        if self.is_too_large() {
            return Err(too_large());
        }
        let mut state = State { equations: self.equations.clone(), substitution: Vec::new() };
        for (name, written) in &self.substitution {
            let variable = Type::Variable(name.clone());
            let type_ = written.substitute(&state.substitution);
            let shown = spelling.quoted(&variable);
            if *written == variable {
                continue;
            } else if state.substitution.iter().any(|(earlier, _)| earlier == name) {
                return Err(Fault::Wrong(format!("this substitution replaces {shown} twice")));
            } else if type_.is_too_large() {
                return Err(too_large());
            } else if type_.contains(&variable) {
                let written = spelling.quoted(written);
                return Err(Fault::Wrong(format!(
                    "Eliminate needs a variable that does not occur in its type, but {shown} \
                     would be replaced by {written}, which leads back to {shown}"
                )));
            }
            state = state.solving(name, &type_);
            if state.is_too_large() {
                return Err(too_large());
            }
        }
        Ok(state)
    }

    /// Whether it has more in it than the marker will work with.
    pub fn is_too_large(&self) -> bool {
        let sides = self.equations.iter().flat_map(|(left, right)| [left, right]);
        let types = sides.chain(self.substitution.iter().map(|(_, type_)| type_));
        Type::all(types.cloned()).is_too_large()
    }

    /// The same state with some equations in front.
    fn after(&self, first: impl IntoIterator<Item = Equation>) -> Outcome {
        let equations = first.into_iter().chain(self.equations.iter().cloned()).collect();
        Outcome::State(State { equations, substitution: self.substitution.clone() })
    }

    /// The state with a variable replaced everywhere, and added to the substitution.
    fn solving(&self, name: &Name, type_: &Type) -> State {
        let entry = [(name.clone(), type_.clone())];
        let equations =
            self.equations.iter().map(|(a, b)| (a.substitute(&entry), b.substitute(&entry)));
        let earlier =
            self.substitution.iter().map(|(name, it)| (name.clone(), it.substitute(&entry)));
        State {
            equations: equations.collect(),
            substitution: earlier.chain(entry.clone()).collect(),
        }
    }

    /// All that it says, with each `a := T` as `a ~ T`.
    fn as_equations(&self) -> Vec<Equation> {
        let entries =
            self.substitution.iter().map(|(name, it)| (Type::Variable(name.clone()), it.clone()));
        self.equations.iter().cloned().chain(entries).collect()
    }

    /// Whether two states differ only in the order of their equations and entries, or in repeats.
    pub fn is_same(&self, other: &State) -> bool {
        fn same_set<T: PartialEq>(ours: &[T], theirs: &[T]) -> bool {
            ours.iter().all(|it| theirs.contains(it)) && theirs.iter().all(|it| ours.contains(it))
        }
        same_set(&self.equations, &other.equations)
            && same_set(&self.substitution, &other.substitution)
    }
}

fn too_large() -> Fault {
    Fault::Unreadable("the types grow too large to check".into())
}

/// How a line says that it was reached.
#[derive(Clone, Copy)]
pub enum Means {
    /// By one use of this rule.
    Rule(&'static Rule),
    /// By one step.
    OneStep,
    /// By any number of steps.
    AnySteps,
}

/// Whether a line follows from the state before it.
pub fn check_step(
    before: &State,
    line: &Outcome,
    means: Means,
    spelling: &Spelling,
) -> Result<(), Fault> {
    if before.is_too_large() {
        return Err(too_large());
    }
    let line_applied = match line {
        Outcome::State(state) => Some(state.applied(spelling)?),
        Outcome::NoUnifier => None,
    };
    let about_rule = |fault: String| match means {
        Means::Rule(rule) => Fault::Wrong(format!("{fault}: {} {}", rule.title, rule.does)),
        _ => Fault::Wrong(fault),
    };
    keeps_meaning(before, line, spelling).map_err(about_rule)?;

    if before.applied(spelling)?.leads_to(line_applied.as_ref(), means) {
        return Ok(());
    }
    Err(about_rule(match means {
        Means::Rule(_) => "this line is true, but one use of its rule does not give it".into(),
        _ => "this line is true, but it is not one step from the line before, and the question \
            asks for every step"
            .into(),
    }))
}

/// Whether a line says just what the state before it does, and if not, what differs.
fn keeps_meaning(before: &State, line: &Outcome, spelling: &Spelling) -> Result<(), String> {
    let old = before.as_equations();
    let Outcome::State(after) = line else {
        let is_solvable = Closure::new(&old, &[]).has_unifier();
        return if is_solvable {
            Err("the equations that are left do have a unifier".into())
        } else {
            Ok(())
        };
    };
    let new = after.as_equations();
    let first_not_implied = |given: &[Equation], state: &State, all: &[Equation]| {
        let closure = Closure::new(given, all);
        let index = all.iter().position(|equation| !closure.implies(equation))?;
        let sign = if index < state.equations.len() { "~" } else { ":=" };
        let (left, right) = &all[index];
        Some(quote(&format!("{} {sign} {}", spelling.type_(left), spelling.type_(right))))
    };
    if let Some(invented) = first_not_implied(&old, after, &new) {
        return Err(format!("{invented} does not follow from the line before"));
    }
    if let Some(lost) = first_not_implied(&new, before, &old) {
        return Err(format!("this line loses some of what {lost} says"));
    }
    Ok(())
}
