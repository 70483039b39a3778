//! The commands: their names, their help, and which one a prefix means.

use crate::diagnostic::words::nearest;
use crate::explain::View;

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "`COMMANDS` describes each")]
pub enum Action {
    Info,
    Browse,
    Load,
    Reload,
    Fix,
    Show(View),
    Elaborate,
    Set,
    Reset,
    Help,
    Quit,
}

/// A command.
pub struct Command {
    /// Without the colon.
    pub name: &'static str,
    /// What it does.
    pub action: Action,
    /// What follows the name.
    pub argument: &'static str,
    summary: &'static str,
    example: &'static str,
}

const fn command(
    name: &'static str,
    action: Action,
    argument: &'static str,
    summary: &'static str,
    example: &'static str,
) -> Command {
    Command { name, action, argument, summary, example }
}

/// Every command, in the order that help lists them.
pub const COMMANDS: &[Command] = &[
    command("type", Action::Show(View::Type), "EXPR", "the principal type", ":type map fst"),
    command("info", Action::Info, "NAME", "type, doc comment and place", ":info foldr"),
    command("browse", Action::Browse, "[all]", "your names, or the prelude's", ":browse prelude"),
    command("load", Action::Load, "FILE", "add a file's definitions", ":load week 3.mhs"),
    command("reload", Action::Reload, "", "read the loaded files again", ":reload"),
    command("fix", Action::Fix, "", "run the last entry, mended", ":fix"),
    command(
        "explain",
        Action::Show(View::Explain),
        "EXPR",
        "Algorithm W, step by step",
        ":explain fst (1, True)",
    ),
    command(
        "constraints",
        Action::Show(View::Constraints),
        "EXPR",
        "equations, then their solution",
        ":constraints \\f -> f 1",
    ),
    command(
        "derive",
        Action::Show(View::Derive),
        "EXPR",
        "the typing derivation",
        ":derive \\x -> succ x",
    ),
    command(
        "unify",
        Action::Show(View::Unify),
        "T ~ U",
        "unification, step by step",
        ":unify a -> a ~ Int -> b",
    ),
    command(
        "subst",
        Action::Show(View::Subst),
        "[..] T",
        "apply a substitution",
        ":subst [a := Int] a -> b",
    ),
    command(
        "judge",
        Action::Show(View::Judge),
        "CLAIM",
        "is a typing statement true?",
        ":judge x :: a |- x :: a",
    ),
    command(
        "step",
        Action::Show(View::Step),
        "EXPR",
        "evaluation, step by step",
        ":step succ (2 * 3)",
    ),
    command(
        "elaborate",
        Action::Elaborate,
        "FILE",
        "fill in every signature",
        ":elaborate week 3.mhs",
    ),
    command("set", Action::Set, "OPTION", "unicode, time or full [on|off]", ":set time"),
    command("reset", Action::Reset, "", "forget definitions and files", ":reset"),
    command("help", Action::Help, "[CMD]", "this list, or one command", ":help explain"),
    command("quit", Action::Quit, "", "leave, as Ctrl-D does", ":quit"),
];

/// Prefixes that mean what they do in GHCi, whatever else starts with them.
const SHORTCUTS: [(&str, &str); 3] = [("r", "reload"), ("re", "reload"), ("?", "help")];

/// The name and the argument in a command line.
pub fn split(line: &str) -> (&str, &str) {
    let line = line.trim().strip_prefix(':').unwrap_or(line);
    let end = if line.starts_with('?') {
        1
    } else {
        line.find(|c: char| !c.is_alphanumeric()).unwrap_or(line.len())
    };
    (&line[..end], line[end..].trim())
}

/// The command that a name or a prefix means, or why there is none.
pub fn find(name: &str) -> Result<&'static Command, String> {
    let name = SHORTCUTS.iter().find(|(short, _)| *short == name).map_or(name, |(_, full)| full);
    let matches: Vec<&Command> = COMMANDS
        .iter()
        .filter(|command| command.name.starts_with(name) && !name.is_empty())
        .collect();
    match matches[..] {
        [only] => Ok(only),
        [] if name.is_empty() => Err("a command is a colon and a name; `:help` lists them".into()),
        [] => {
            let synonym = [("exit", "quit"), ("unset", "set"), ("doc", "info"), ("clear", "reset")]
                .into_iter()
                .find(|(other, _)| *other == name);
            Err(
                match synonym
                    .map(|(_, ours)| ours)
                    .or_else(|| nearest(name, COMMANDS.iter().map(|command| command.name)))
                {
                    Some(near) => format!("there is no command `:{name}`; did you mean `:{near}`?"),
                    None => format!("there is no command `:{name}`; `:help` lists them"),
                },
            )
        }
        _ => Err(format!(
            "`:{name}` could be {}",
            matches
                .iter()
                .map(|command| format!("`:{}`", command.name))
                .collect::<Vec<_>>()
                .join(" or ")
        )),
    }
}

/// The expression in a command line, if the command takes one and it is there.
pub fn expression_in(line: &str) -> Option<&str> {
    let (name, argument) = split(line);
    find(name)
        .ok()
        .filter(|command| {
            command.argument == "EXPR" && !argument.is_empty() && !argument.starts_with("--")
        })
        .map(|_| argument)
}

impl Command {
    /// How to use it.
    pub fn usage(&self) -> String {
        let flags = match self.action {
            Action::Show(view) => {
                &format!("\n  Its flags:\n    {}", super::flags::of(view).join("\n    "))
            }
            Action::Set => {
                "\n  unicode writes ∀ → ×, time reports how long evaluation took, and full never cuts output short."
            }
            Action::Browse => {
                "\n  On its own it lists your names, or the prelude's if you have none. It also takes `prelude` or `all`."
            }
            _ => "",
        };
        format!(
            "{}: {}\n  For example, `{}`.{flags}",
            format!(":{} {}", self.name, self.argument).trim_end(),
            self.summary,
            self.example
        )
    }
}

/// The text of `:help`, which ends with what the `keys` do.
pub fn help(keys: &str) -> String {
    let rows = COMMANDS.iter().map(|it| {
        format!(
            "  {:<19}{:<32}{}\n",
            format!(":{} {}", it.name, it.argument),
            it.summary,
            it.example
        )
    });
    format!(
        "Type an expression to evaluate it, or a definition such as `twice f x = f (f x)`.\n\
         `it` is the last value. Any unique prefix of a command will do.\n\n{}\n\
         Unfinished input continues on the next line, and an empty line ends it.\n\
         {keys}",
        rows.collect::<String>()
    )
}
