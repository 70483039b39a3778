//! Where the blame falls, and what it says.

use minhs::Interpreter;

use crate::fixes::first_fix;
use crate::slips::slips;
use crate::support::source;

#[test]
fn an_everyday_slip_is_blamed_where_it_is() {
    let mut minhs = Interpreter::new();
    let faults: Vec<String> = slips()
        .iter()
        .filter_map(|slip| {
            let report = minhs.check(&source(&slip.source));
            let [only] = report.diagnostics() else {
                return Some(format!("not one diagnostic for {}", slip.source));
            };
            // The quoted source must not be what supplies the words.
            let drawn = only.to_string();
            let lines =
                drawn.lines().filter(|line| !line.trim_start().starts_with(char::is_numeric));
            let words =
                lines.map(|line| line.trim_start_matches([' ', '│'])).collect::<Vec<_>>().join(" ");
            let is_fixed = slip.fixed.is_none() || first_fix(&slip.source) == slip.fixed;
            (!slip.places.contains(&only.range()) || !words.contains(&slip.words) || !is_fixed)
                .then(|| format!("wanted {:?} and {:?} in\n{only}", slip.words, slip.fixed))
        })
        .collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn the_runners_up_are_listed() {
    let report = Interpreter::new().check(&source("f n = if n then n + 1 else 0"));
    let json: serde_json::Value = serde_json::from_str(&report.to_json()).unwrap();
    let diagnostic = &json["diagnostics"][0];
    assert_eq!(diagnostic["suspects"].as_array().unwrap().len(), 2);
    assert!(!diagnostic["suspects"].as_array().unwrap().contains(&diagnostic["span"]));
}

#[test]
fn past_its_budget_blame_stays_where_inference_failed() {
    let text = format!("main = [{}True]", "1, ".repeat(30_000));
    let report = Interpreter::new().check(&source(&text));
    assert_eq!(&text[report.diagnostics()[0].range()], "True");
}
