//! Pages as JSON that keeps the face of each piece of text, for a front end that draws them itself.

use serde_json::{Value, json};

use super::page::{Line, Page, Row, Table};
use super::proof::Sheet;

/// `[["words", "Assume "], ["code", "x"]]`
pub fn line(line: &Line) -> Value {
    line.0.iter().map(|(face, text)| json!([format!("{face:?}").to_lowercase(), text])).collect()
}

/// Some lines.
pub fn lines(all: &[Line]) -> Value {
    all.iter().map(line).collect()
}

/// The tables of a page, and the lines under them.
pub fn page(page: &Page) -> String {
    let row =
        |row: &Row| json!({"depth": row.depth, "cells": lines(&row.cells), "fails": row.fails});
    let table = |table: &Table| json!({"title": table.title, "headings": table.headings, "rows": table.rows.iter().map(row).collect::<Value>()});
    json!({"tables": page.tables.iter().map(table).collect::<Value>(), "conclusion": lines(&page.conclusion)})
        .to_string()
}

/// The judgements of some derivations, each after the one that it is a premise of, and the lines under them.
pub fn sheet(sheet: &Sheet, conclusion: &[Line]) -> String {
    let mut pending: Vec<_> = sheet.proofs.iter().rev().map(|root| (None, root)).collect();
    let mut judgements = Vec::new();
    while let Some((parent, proof)) = pending.pop() {
        pending
            .extend(proof.premises.iter().rev().map(|premise| (Some(judgements.len()), premise)));
        judgements.push(
            json!({"parent": parent, "rule": proof.rule, "conclusion": line(&proof.conclusion)}),
        );
    }
    json!({"judgements": judgements, "legend": lines(&sheet.legend), "conclusion": lines(conclusion)}).to_string()
}
