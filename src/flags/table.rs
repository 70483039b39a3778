//! The name, help and effect of every flag. To add one, add a row to [`FLAGS`].

use crate::explain::Rules;
use crate::explain::View::{self, Constraints, Derive, Explain, Judge, Step, Subst, Type, Unify};
use crate::interpreter::Query;
use crate::render::Format;
use crate::step::{Machine, Mode};
use crate::syntax::notation::Notation;
use crate::types::environment::LetRule;

/// One flag.
pub struct Flag {
    /// Its name, without the `--`.
    pub name: &'static str,
    /// What `--help` says of it.
    pub help: &'static str,
    /// The views that accept it.
    views: &'static [View],
    /// What follows its name, and how that changes the query.
    pub takes: Takes,
}

/// What follows the name of a flag.
pub enum Takes {
    /// Nothing, as in `--all`.
    Nothing(fn(&mut Query)),
    /// One word from a list, as in `--rules w`. Its case does not matter.
    OneOf(&'static [Choice]),
    /// Any text, as in `--answer '[a := Int]'`. The string is what help calls that text.
    Text(&'static str, fn(&mut Query, &str)),
}

/// One of the words that may follow a flag.
pub struct Choice {
    /// The word.
    pub name: &'static str,
    /// What `--help` says of it.
    pub help: &'static str,
    set: fn(&mut Query),
}

const EVERY_VIEW: &[View] = &[Type, Explain, Constraints, Derive, Unify, Subst, Judge, Step];
/// The views that can be written as LaTeX or JSON.
const WITH_FORMATS: &[View] = &[Explain, Constraints, Derive, Unify, Judge, Step];

/// Pairs of flags that cannot be given together.
const CONFLICTS: [[&str; 2]; 1] = [["calls", "machine"]];

/// Every flag. They take effect in this order, whatever order they are written in.
pub const FLAGS: &[Flag] = &[
    Flag {
        name: "notation",
        help: "How to read the question [default: as MinHS if it is that, or else as it looks]",
        views: EVERY_VIEW,
        takes: Takes::OneOf(&[
            Choice {
                name: "minhs",
                help: "MinHS and nothing else",
                set: |query| query.settings.notation = Some(Notation::Minhs),
            },
            Choice {
                name: "textbook",
                help: "Lambda calculus and abstract syntax, with types such as `X -> int list`",
                set: |query| query.settings.notation = Some(Notation::Textbook),
            },
            Choice {
                name: "scheme",
                help: "Scheme, with types such as `[Number * T1 -> T2]`",
                set: |query| query.settings.notation = Some(Notation::Scheme),
            },
            Choice {
                name: "sml",
                help: "Standard ML",
                set: |query| query.settings.notation = Some(Notation::Sml),
            },
            Choice {
                name: "ocaml",
                help: "OCaml",
                set: |query| query.settings.notation = Some(Notation::Ocaml),
            },
            Choice {
                name: "scala",
                help: "The Scala of a lecture on inference",
                set: |query| query.settings.notation = Some(Notation::Scala),
            },
        ]),
    },
    Flag {
        name: "constants",
        help: "Names in the types that are constants and not variables, such as N,S",
        views: EVERY_VIEW,
        takes: Takes::Text("NAMES", |query, names| {
            query.settings.constants = names.split(',').map(|name| name.trim().into()).collect();
        }),
    },
    Flag {
        name: "monomorphic",
        help: "Do not generalise at `let` or at a definition, to see what generalising allows",
        views: &[Type, Explain, Constraints, Derive, Judge],
        takes: Takes::Nothing(|query| query.settings.let_rule = LetRule::Monomorphic),
    },
    Flag {
        name: "rules",
        help: "The typing rules to use [default: declarative]",
        views: &[Derive],
        takes: Takes::OneOf(&[
            Choice {
                name: "declarative",
                help: "Γ ⊢ e : τ, with Inst and Gen as steps of their own",
                set: |query| query.settings.rules = Rules::Declarative,
            },
            Choice {
                name: "w",
                help: "S Γ ⊢ e : τ, as Algorithm W finds it",
                set: |query| query.settings.rules = Rules::W,
            },
            Choice {
                name: "constraints",
                help: "Γ ⊢ e : τ | C, with the equations that each step needs",
                set: |query| query.settings.rules = Rules::Constraints,
            },
        ]),
    },
    Flag {
        name: "substitution",
        help: "Show the substitution so far, after each step that adds to it",
        views: &[Explain],
        takes: Takes::Nothing(|query| query.settings.shows_substitution = true),
    },
    Flag {
        name: "context",
        help: "Show the context, after each step that changes it",
        views: &[Explain],
        takes: Takes::Nothing(|query| query.settings.shows_context = true),
    },
    Flag {
        name: "answer",
        help: "Mark a unifier of your own, such as '[a := Bool, b := Int]' or 'no unifier'",
        views: &[Unify],
        takes: Takes::Text("SUBST", |query, text| query.settings.second_text = Some(text.into())),
    },
    Flag {
        name: "versus",
        help: "Say which is the stronger: the statement, or this second one",
        views: &[Judge],
        takes: Takes::Text("STATEMENT", |query, text| {
            query.settings.second_text = Some(text.into());
        }),
    },
    Flag {
        name: "into",
        help: "Take the calls of prelude functions step by step too",
        views: &[Step],
        takes: Takes::Nothing(|query| query.settings.stepping.steps_into = true),
    },
    Flag {
        name: "calls",
        help: "Show only the calls of your functions, and their results",
        views: &[Step],
        takes: Takes::Nothing(|query| query.settings.stepping.mode = Mode::Calls),
    },
    Flag {
        name: "machine",
        help: "Show the run of one of the course's abstract machines",
        views: &[Step],
        takes: Takes::OneOf(&[
            Choice {
                name: "c",
                help: "A stack of frames, and substitution",
                set: |query| query.settings.stepping.mode = Mode::Machine(Machine::C),
            },
            Choice {
                name: "e",
                help: "A stack of frames, and an environment",
                set: |query| query.settings.stepping.mode = Mode::Machine(Machine::E),
            },
        ]),
    },
    Flag {
        name: "format",
        help: "How to write the result [default: text]",
        views: WITH_FORMATS,
        takes: Takes::OneOf(&[
            Choice {
                name: "text",
                help: "For the terminal",
                set: |query| query.style.format = Format::Text,
            },
            Choice {
                name: "latex",
                help: "A whole document for pdflatex",
                set: |query| query.style.format = Format::Latex,
            },
            Choice {
                name: "json",
                help: "One JSON object",
                set: |query| query.style.format = Format::Json,
            },
        ]),
    },
    Flag {
        name: "fragment",
        help: "Write LaTeX with no preamble, for a document of your own. Overrides --format",
        views: WITH_FORMATS,
        takes: Takes::Nothing(|query| {
            query.style.format = Format::Latex;
            query.style.is_fragment = true;
        }),
    },
    Flag {
        name: "all",
        help: "Show every step of a very long trace",
        views: &[Explain, Constraints, Derive, Unify, Step],
        takes: Takes::Nothing(|query| query.style.all = true),
    },
];

/// The flags that a view accepts.
pub fn of(view: View) -> impl Iterator<Item = &'static Flag> {
    FLAGS.iter().filter(move |flag| flag.views.contains(&view))
}

/// Changes a query as its flags say, or explains why they make no sense.
///
/// `value_of` returns what followed a flag, or `None` if the flag was not given.
pub fn apply<'a>(
    query: &mut Query,
    value_of: impl Fn(&Flag) -> Option<&'a str>,
) -> Result<(), String> {
    let given: Vec<(&Flag, &str)> =
        of(query.view).filter_map(|flag| Some((flag, value_of(flag)?))).collect();

    let is_given = |name| given.iter().any(|(flag, _)| flag.name == name);
    if let Some([one, other]) = CONFLICTS.into_iter().find(|pair| pair.map(is_given) == [true; 2]) {
        return Err(format!("`--{one}` cannot go with `--{other}`"));
    }

    for (flag, value) in given {
        match flag.takes {
            Takes::Nothing(set) => set(query),
            Takes::Text(_, set) => set(query, value),
            Takes::OneOf(choices) => {
                let choice = choices.iter().find(|choice| choice.name.eq_ignore_ascii_case(value));
                let choice = choice.ok_or_else(|| format!("write `{}`", flag.usage()))?;
                (choice.set)(query);
            }
        }
    }
    Ok(())
}

impl Flag {
    /// How the flag is written, such as `--machine c|e`.
    pub fn usage(&self) -> String {
        match self.takes {
            Takes::Nothing(_) => format!("--{}", self.name),
            Takes::Text(placeholder, _) => format!("--{} '{placeholder}'", self.name),
            Takes::OneOf(choices) => {
                let names: Vec<&str> = choices.iter().map(|choice| choice.name).collect();
                format!("--{} {}", self.name, names.join("|"))
            }
        }
    }
}
