//! Times `minhs lsp` from a keystroke to its answer, in a file of 2,000 lines.
//! Run it with `cargo bench --bench editor`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

const MINHS: &str = env!("CARGO_BIN_EXE_minhs");
const URI: &str = "file:///long.mhs";
const LINES: usize = 2000;
const RUNS: usize = 41;

/// Twenty lines such as a student writes, which use those before them.
fn chapter(n: usize) -> String {
    let earlier = n.saturating_sub(1);
    format!(
        "-- A search tree.
data Tree{n} a = Leaf{n} | Node{n} (Tree{n} a) a (Tree{n} a)
insert{n} x Leaf{n} = Node{n} Leaf{n} x Leaf{n}
insert{n} x (Node{n} left y right)
  | x < y = Node{n} (insert{n} x left) y right
  | otherwise = Node{n} left y (insert{n} x right)
flatten{n} :: Tree{n} a -> [a]
flatten{n} tree = case tree of
  Leaf{n} -> []
  Node{n} left x right -> flatten{n} left ++ [x] ++ flatten{n} right
sort{n} xs = flatten{n} (foldr insert{n} Leaf{n} xs)
merge{n} [] ys = ys
merge{n} xs [] = xs
merge{n} (x : xs) (y : ys) = if x <= y then x : merge{n} xs (y : ys) else y : merge{n} (x : xs) ys
count{n} p xs = let step total x = if p x then total + 1 else total in foldl step 0 xs
summary{n} xs = (count{n} even sorted, map (\\x -> (x, x * {n})) sorted)
  where sorted = merge{n} (sort{n} xs) (sort{earlier} (filter odd xs))
twice{n} f x = f (f x)
result{n} = twice{n} (map succ) (map fst (snd (summary{n} [1 .. {n}])))

"
    )
}

/// The line that is edited, from 0.
const MIDDLE: usize = LINES / 2 - 1;

fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    let [start, end] =
        [start, end].map(|(line, column)| json!({"line": line, "character": column}));
    json!({"start": start, "end": end})
}

/// The notification that the middle line has a new text.
fn edit(line: &str) -> Value {
    let change = json!({"range": range((MIDDLE, 0), (MIDDLE, 999)), "text": line});
    let params = json!({"textDocument": {"uri": URI}, "contentChanges": [change]});
    json!({"method": "textDocument/didChange", "params": params})
}

/// A request about the last word of the middle line, or about the screenful round it.
fn request(method: &str, line: &str) -> Value {
    let cursor = json!({"line": MIDDLE, "character": line.len() - 1});
    let mut params = json!({"textDocument": {"uri": URI}, "position": cursor, "newName": "fresh"});
    if method != "hover" {
        params["range"] = range((MIDDLE - 29, 0), (MIDDLE + 31, 0));
    }
    json!({"id": 1, "method": format!("textDocument/{method}"), "params": params})
}

struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
}

impl Server {
    /// Sends a message, and returns the body of the next one that comes back.
    fn exchange(&mut self, message: &Value) -> Vec<u8> {
        let body = message.to_string();
        let input = self.process.stdin.as_mut().expect("it is piped");
        input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .expect("the server listens");
        let mut header = String::new();
        for _ in 0..2 {
            self.output.read_line(&mut header).expect("the server answers");
        }
        let length =
            header.trim().strip_prefix("Content-Length: ").and_then(|digits| digits.parse().ok());
        let mut body = vec![0; length.expect("the server answers")];
        self.output.read_exact(&mut body).expect("the answer is whole");
        body
    }

    /// The milliseconds for which its threads have run, where the system says.
    fn processor_time(&self) -> Option<f64> {
        let threads =
            std::fs::read_dir(format!("/proc/{}/task", self.process.id())).ok()?.flatten();
        let nanoseconds =
            |path| std::fs::read_to_string(path).ok()?.split(' ').next()?.parse::<f64>().ok();
        threads.map(|thread| Some(nanoseconds(thread.path().join("schedstat"))? / 1e6)).sum()
    }

    /// Puts a line in the middle of the file, and times that or else a request that follows it.
    fn row(&mut self, name: &str, line: &str, has_error: bool, method: Option<&str>) {
        let edit = edit(line);
        let request = method.map(|method| request(method, line));
        let mut waits = Vec::new();
        let mut work = None;
        for _ in 0..RUNS {
            if request.is_some() {
                self.exchange(&edit);
            }
            let before = self.processor_time();
            let started = Instant::now();
            let answer = self.exchange(request.as_ref().unwrap_or(&edit));
            waits.push(started.elapsed().as_secs_f64() * 1000.0);
            // A thread's time is brought up to date when it next waits.
            std::thread::sleep(std::time::Duration::from_millis(5));
            if let (Some(before), Some(after)) = (before, self.processor_time()) {
                *work.get_or_insert(0.0) += after - before;
            }
            let answer: Value = serde_json::from_slice(&answer).expect("it is JSON");
            match request {
                Some(_) => assert!(!answer["result"].is_null(), "{answer}"),
                None => {
                    assert_eq!(answer["params"]["diagnostics"] != json!([]), has_error, "{answer}")
                }
            }
        }
        waits.sort_by(f64::total_cmp);
        let work = work.map_or(String::new(), |sum| format!("{:>9.1} ms", sum / RUNS as f64));
        println!("{name:<36}{:>9.1} ms{work}", waits[RUNS / 2]);
    }
}

fn main() {
    let process = Command::new(MINHS)
        .args(["lsp", "--stdio"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut process = process.expect("the server starts");
    let mut server =
        Server { output: BufReader::new(process.stdout.take().expect("it is piped")), process };
    let text: String = (0..LINES / 20).map(chapter).collect();
    assert_eq!(text.lines().count(), LINES);
    let capabilities = json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}});
    let opened = json!({"textDocument": {"uri": URI, "text": text}});
    let params = json!({"capabilities": capabilities});
    server.exchange(&json!({"id": 0, "method": "initialize", "params": params}));
    server.exchange(&json!({"method": "textDocument/didOpen", "params": opened}));

    let sound = "new xs = count49 even (sort49 xs)";
    let unfinished = "new xs = count49 even (sort49 xs";
    println!("{:<36}{:>12}{:>12}", "", "wait", "processor");
    server.row("diagnostics, with no error", sound, false, None);
    server.row("diagnostics, with a syntax error", unfinished, true, None);
    server.row(
        "diagnostics, with a slip to blame",
        "new xs = count49 (fst (summary49 xs) : xs) even",
        true,
        None,
    );
    for method in ["hover", "inlayHint", "completion", "codeAction", "rename"] {
        server.row(&format!("then {method}, in a broken line"), unfinished, true, Some(method));
    }
    server.process.wait().expect("the server stops when its input ends");
}
