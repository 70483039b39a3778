//! Programs as they are while being typed: cut short, or with a piece missing.

use serde_json::{Value, json};

use super::{Editor, list, string};
use crate::support::{minhs, source};

const PROGRAM: &str = "\
module Main (main) where
infixr 5 +++
data Tree a = Leaf | Node (Tree a) a (Tree a) deriving Show
type Two a = (a, a)
(+++) :: forall a. [a] -> [a] -> [a]
[] +++ ys = ys
(x : xs) +++ ys = x : (xs +++ ys)
insert x Leaf = Node Leaf x Leaf
insert x t@(Node l v r)
  | x < v = Node (insert x l) v r
  | otherwise = if x == v then t else Node l v (go r)
  where go = insert x
flat t = case t of
  Leaf -> []
  Node l v r -> let a = flat l
                    b = [y | y <- flat r, True]
                in a +++ [v] +++ b
main = (\"é😀\", 'c', (\\(n :: Int) _ -> n `div` 2) 4 (), flat (foldr insert Leaf [1 .. 3]))
";

#[test]
fn every_request_is_answered_in_any_broken_text() {
    let (mut editor, mut random) = (Editor::new(), fastrand::Rng::with_seed(15));
    let rounds = std::env::var("MINHS_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for _ in 0..60 * rounds {
        let start = PROGRAM.floor_char_boundary(random.usize(..PROGRAM.len()));
        let end = PROGRAM.floor_char_boundary(start + [1, 4, 30, 999][random.usize(..4)]);
        let typed = ["", "", "", "(", ")", " = ", "\n", " let ", "\"", " | ", "`", " of "]
            [random.usize(..12)];
        editor.draw(&format!("{}‸{typed}{}", &PROGRAM[..start], &PROGRAM[end..]));
        for method in
            ["hover", "definition", "references", "documentSymbol", "inlayHint", "completion"]
        {
            editor.ask(method);
        }
        let mut actions = list(&editor.ask("codeAction")).to_vec();
        if let Some(command) = actions.pop().as_ref().and_then(|action| action.get("command")) {
            let reply = editor.request("workspace/executeCommand", command.clone());
            assert!(reply["result"].is_string(), "{}\n{reply}", editor.text);
        }
        let renamed = editor.try_ask("rename", json!({"newName": "fresh"}));
        assert!(
            renamed.get("result").is_some() || renamed["error"]["code"] == -32803,
            "{}\n{renamed}",
            editor.text
        );

        // The outline gives a type to what `check` does, and the same one.
        let symbols = list(&editor.ask("documentSymbol")).to_vec();
        let report = minhs::Interpreter::new().check(&source(&editor.text));
        for definition in report.definitions().iter().filter(|_| report.is_ok()) {
            let is_it = |it: &Value| {
                format!("{} :: {}", string(&it["name"]), string(&it["detail"]))
                    == definition.to_string()
            };
            assert!(symbols.iter().any(is_it), "{}\n{definition}", editor.text);
        }
    }
}

#[test]
fn renaming_anything_keeps_the_value() {
    let (mut editor, value) = (Editor::new(), minhs(&["run", "-"], PROGRAM).out);
    let mut texts = std::collections::BTreeSet::new();
    let is_start = |&at: &usize| {
        PROGRAM.is_char_boundary(at) && !PROGRAM[..at].ends_with(char::is_alphanumeric)
    };
    for at in (0..PROGRAM.len()).filter(is_start).filter(|&at| !PROGRAM[at..].starts_with("main")) {
        let names: &[&str] = match PROGRAM[at..].chars().next().unwrap() {
            'a'..='z' => &["v", "quiteLong"],
            'A'..='Z' => &["Other"],
            '+' => &["<>"],
            _ => continue,
        };
        editor.draw(&format!("{}‸{}", &PROGRAM[..at], &PROGRAM[at..]));
        for name in names {
            let reply = editor.try_ask("rename", json!({"newName": name}));
            texts.extend(reply.get("result").map(|edit| editor.edited(edit)));
        }
    }
    assert!(texts.len() > 30 && value.contains("[1, 2, 3]"), "{value}");
    for text in texts {
        assert_eq!(minhs(&["run", "-"], &text).out, value, "{text}");
    }
}
