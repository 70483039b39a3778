//! The commands of the prompt: their names, and which one a prefix means.

use crate::diagnostic::words::nearest;
use crate::explain::View;

/// What a command does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "`COMMANDS` describes each")]
pub enum Action {
    Print,
    Info,
    Browse,
    Load,
    Reload,
    Fix,
    Show(View),
    Elaborate,
    Mark,
    Set,
    Reset,
    Help,
    Quit,
}

/// A command.
pub struct Command {
    /// Its name, without the colon.
    pub name: &'static str,
    /// What it does.
    pub action: Action,
    /// What help calls the text that follows the name.
    pub argument: &'static str,
    /// What help says that it does.
    pub summary: &'static str,
    /// What follows the name in help's example.
    pub example: &'static str,
}

/// Every command, in the order that help lists them.
pub const COMMANDS: &[Command] = {
    use Action::*;
    use View::*;
    const fn row(name: &'static str, action: Action, help: [&'static str; 3]) -> Command {
        let [argument, summary, example] = help;
        Command { name, action, argument, summary, example }
    }
    &[
        row("type", Show(Type), ["EXPR", "the most general type", "map fst"]),
        row("print", Print, ["EXPR", "the value, with text as text", "unlines [\"a\", \"b\"]"]),
        row("info", Info, ["NAME", "type, doc comment and place", "foldr"]),
        row("browse", Browse, ["[WHICH]", "your names, `prelude` or `all`", "prelude"]),
        row("load", Load, ["FILE", "add a file's definitions", "week3.mhs"]),
        row("reload", Reload, ["", "read the loaded files again", ""]),
        row("fix", Fix, ["", "mend the last entry or file", ""]),
        row("explain", Show(Explain), ["EXPR", "Algorithm W, step by step", "fst (1, True)"]),
        row(
            "constraints",
            Show(Constraints),
            ["EXPR", "equations, then their solution", "\\f -> f 1"],
        ),
        row("derive", Show(Derive), ["EXPR", "the typing derivation", "\\x -> succ x"]),
        row("unify", Show(Unify), ["T ~ U", "unification, step by step", "a -> a ~ Int -> b"]),
        row("subst", Show(Subst), ["[..] T", "apply a substitution", "[a := Int] a -> b"]),
        row("judge", Show(Judge), ["CLAIM", "is a typing statement true?", "x :: a |- x :: a"]),
        row("step", Show(Step), ["EXPR", "evaluation, step by step", "succ (2 * 3)"]),
        row("elaborate", Elaborate, ["FILE", "fill in every signature", "week3.mhs"]),
        row("mark", Mark, ["FILE", "mark a sheet of exercises", "sheet3.md"]),
        row("set", Set, ["OPTION", "unicode, time or full [on|off]", "time"]),
        row("reset", Reset, ["", "forget definitions and files", ""]),
        row("help", Help, ["[TOPIC]", "this list, a command or syntax", "syntax"]),
        row("quit", Quit, ["", "leave, as Ctrl-D does", ""]),
    ]
};

/// Prefixes that mean what they do in GHCi, whatever else starts with them.
const SHORTCUTS: [(&str, &str); 3] = [("r", "reload"), ("re", "reload"), ("?", "help")];

/// Commands of other REPLs, each with the one to suggest in its place.
const FOREIGN: [(&str, &str); 4] =
    [("exit", "quit"), ("unset", "set"), ("doc", "info"), ("clear", "reset")];

impl Command {
    /// Whether the command is an error with nothing after its name.
    pub fn needs_argument(&self) -> bool {
        !self.argument.is_empty()
            && !matches!(self.action, Action::Browse | Action::Help | Action::Set)
    }

    /// Whether what follows the name is a path.
    pub fn takes_path(&self) -> bool {
        self.argument == "FILE"
    }
}

/// The name and the argument in a command line: `:t map fst` gives `t` and `map fst`.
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
    if name.is_empty() {
        return Err("a command is a colon and a name; `:help` lists them".into());
    }
    let name = look_up(&SHORTCUTS, name).unwrap_or(name);
    let matches: Vec<&Command> = COMMANDS.iter().filter(|it| it.name.starts_with(name)).collect();
    match matches[..] {
        [only] => Ok(only),
        [] => {
            let names = COMMANDS.iter().map(|command| command.name);
            Err(match look_up(&FOREIGN, name).or_else(|| nearest(name, names)) {
                Some(meant) => format!("there is no command `:{name}`; did you mean `:{meant}`?"),
                None => format!("there is no command `:{name}`; `:help` lists them"),
            })
        }
        _ => {
            let names: Vec<String> = matches.iter().map(|it| format!("`:{}`", it.name)).collect();
            Err(format!("`:{name}` could be {}", names.join(" or ")))
        }
    }
}

fn look_up(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    table.iter().find(|(key, _)| *key == name).map(|&(_, value)| value)
}

/// The expression in a command line, if the command takes one and no flag comes before it.
pub fn expression_in(line: &str) -> Option<&str> {
    let (name, argument) = split(line);
    let takes_expression = find(name).is_ok_and(|command| command.argument == "EXPR");
    (takes_expression && !argument.is_empty() && !argument.starts_with("--")).then_some(argument)
}
