//! What `:help` says: of all the commands, of one command, and of the language's syntax.

use super::commands::{self, Action, COMMANDS, Command};
use crate::diagnostic::words::nearest;
use crate::flags::{self, Flag};

/// One form of the language.
struct Form {
    /// The keywords that `:help` finds it by. The first is its title.
    words: &'static [&'static str],
    /// One line of MinHS that shows it.
    example: &'static str,
    explanation: &'static str,
}

const FORMS: &[Form] = &[
    Form {
        words: &["lambda", "\\", "λ"],
        example: "\\f x -> f (f x)",
        explanation: "A function with no name. Each parameter has one type throughout the body.",
    },
    Form {
        words: &["let"],
        example: "let same x = x in (same 1, same True)",
        explanation: "Local definitions, each of which can be used at several types.\n\
            `let` is not recursive: a binding sees only those before it. See `:help letrec`.",
    },
    Form {
        words: &["letrec"],
        example: "letrec size [] = 0; size (_ : xs) = 1 + size xs in size \"abc\"",
        explanation: "Like `let`, but the bindings can use themselves and one another.\n\
            Definitions at the top level and after `where` are recursive too.",
    },
    Form {
        words: &["recfun", "letfun"],
        example: "recfun fact n = if n == 0 then 1 else n * fact (n - 1)",
        explanation: "A function that calls itself by the name after `recfun`, at one type.\n\
            That name is in scope only inside the function.",
    },
    Form {
        words: &["if", "then", "else"],
        example: "if 1 < 2 then \"yes\" else \"no\"",
        explanation: "A choice. Both branches are needed, and they must have the same type.",
    },
    Form {
        words: &["case", "of"],
        example: "case [1, 2] of [] -> 0; x : _ -> x",
        explanation: "Takes a value apart. The first pattern that matches is chosen.\n\
            The alternatives are separated by `;`, or by starting in the same column.",
    },
    Form {
        words: &["guards", "guard", "otherwise"],
        example: "sign n | n < 0 = -1 | n == 0 = 0 | otherwise = 1",
        explanation: "The first true guard is chosen. If there is none, the next clause is tried.",
    },
    Form {
        words: &["where"],
        example: "area r = 3 * square where square = r * r",
        explanation: "Local definitions after a clause. They may be recursive, and they are all\n\
            evaluated before the guards and the body, even if nothing needs them.",
    },
    Form {
        words: &["lists", "list", "comprehension", "range"],
        example: "0 : [n * n | n <- [1 .. 9], odd n] ++ [100, 121]",
        explanation: "A list is `[]` or `x : xs`, and its elements all have one type.\n\
            Evaluation is strict, so a range must have an end.",
    },
    Form {
        words: &["signatures", "signature", "forall", "::"],
        example: "first :: forall a b. a * b -> a; first (x, _) = x",
        explanation: "A signature gives a definition its type, and the `forall` may be left out.\n\
            `a * b` is the type of pairs, `a + b` of sums, and `[a]` of lists.",
    },
    Form {
        words: &["data", "newtype", "deriving"],
        example: "data Tree a = Leaf | Node (Tree a) a (Tree a)",
        explanation: "A new type and its constructors. `deriving` is accepted, and has no effect.",
    },
    Form {
        words: &["synonyms", "synonym"],
        example: "type Table v = [(String, v)]",
        explanation: "Another name for a type. It needs all its arguments wherever it is used.",
    },
    Form {
        words: &["operators", "operator", "infix", "infixl", "infixr"],
        example: "infixl 6 <+>; a <+> b = a ++ \" \" ++ b",
        explanation: "An operator is defined like a function. `infixl`, `infixr` or `infix` says\n\
            how it groups, and gives it a level from 0 to 9, where 9 binds most tightly.",
    },
    Form {
        words: &["import", "module", "modules", "hiding"],
        example: "import Compare",
        explanation: "`import Parser` loads Parser.mhs or Parser.hs from beside the file.\n\
            `Compare` is built in, and makes `==`, `<` and the like take any type.",
    },
];

/// The text of a plain `:help`. `keys` says what the keys do, which depends on the host.
pub fn overview(keys: &str) -> String {
    let mut rows = String::new();
    for command in COMMANDS {
        let (usage, example) =
            (written(command, command.argument), written(command, command.example));
        rows += &format!("  {usage:<19}{:<32}{example}\n", command.summary);
    }
    format!(
        "Type an expression to evaluate it, or a definition such as `twice f x = f (f x)`.\n\
         `it` is the last value. Any unique prefix of a command will do.\n\n{rows}\n\
         Unfinished input continues on the next line, and an empty line ends it.\n\
         {keys}"
    )
}

/// The text of `:help TOPIC`, where the topic is a command, a keyword or `syntax`.
pub fn about(topic: &str) -> Result<String, String> {
    if topic == "syntax" {
        return Ok(syntax());
    }
    if let Some(form) = FORMS.iter().find(|form| form.words.contains(&topic)) {
        return Ok(format!("{}\n  {}", form.example, form.explanation.replace('\n', "\n  ")));
    }
    let keywords = FORMS.iter().flat_map(|form| form.words).copied();
    let command = commands::find(topic.trim_start_matches(':'));
    command.map(usage).map_err(|refusal| match nearest(topic, keywords.chain(["syntax"])) {
        Some(meant) => format!("there is no help on `{topic}`; did you mean `:help {meant}`?"),
        None => refusal,
    })
}

/// One example of each form of the language.
fn syntax() -> String {
    let mut rows = String::new();
    for Form { words, example, .. } in FORMS {
        rows += &format!("  {:<12}{example}\n", words[0]);
    }
    format!(
        "MinHS is written like Haskell, but it is strict and has no classes.\n\n{rows}\n\
         To read more about one of these, ask for it by name: `:help letrec`."
    )
}

/// How to use a command.
pub fn usage(command: &Command) -> String {
    let details = match command.action {
        Action::Show(view) => {
            let flags: Vec<String> = flags::of(view).map(Flag::usage).collect();
            &format!("\n  Its flags:\n    {}", flags.join("\n    "))
        }
        Action::Set => {
            "\n  unicode writes ∀ → ×, time reports how long evaluation took, \
             and full never cuts output short."
        }
        Action::Browse => {
            "\n  On its own it lists your names, or the prelude's if you have none. \
             It also takes `prelude` or `all`."
        }
        _ => "",
    };
    format!(
        "{}: {}\n  For example, `{}`.{details}",
        written(command, command.argument),
        command.summary,
        written(command, command.example),
    )
}

/// A command as it is typed, with something after its name.
fn written(command: &Command, argument: &str) -> String {
    format!(":{} {argument}", command.name).trim_end().into()
}

#[cfg(test)]
mod tests {
    use super::FORMS;
    use crate::{Interpreter, Source};

    #[test]
    fn every_example_of_syntax_checks_without_a_warning() {
        for form in FORMS {
            let report = Interpreter::new().check(&Source::new("example", form.example));
            assert!(report.diagnostics().is_empty(), "{}", form.example);
        }
    }
}
