//! The scores of a class as CSV, with a row for each sheet and a column for each exercise.

use super::verdicts::Marked;
use crate::diagnostic::printable;

/// One student's sheet.
pub struct GradeRow {
    /// The name of the file.
    pub file: String,
    /// Its marks, unless it could not be read.
    pub marked: Option<Marked>,
}

/// The grade book. The columns are numbered in the order of the questions, and the last is the
/// total. A sheet that could not be read has empty cells, so that it is not taken for a zero.
pub fn grade_book(rows: &[GradeRow]) -> String {
    let lengths = rows.iter().filter_map(|row| Some(row.marked.as_ref()?.exercises.len()));
    let columns = lengths.max().unwrap_or(0);

    let mut headings = vec!["file".to_string()];
    headings.extend((1..=columns).map(|number| number.to_string()));
    headings.push("total".into());
    let mut records = vec![headings];
    for GradeRow { file, marked } in rows {
        let scores: Option<Vec<f64>> =
            marked.as_ref().map(|it| it.exercises.iter().map(|it| it.score).collect());
        let mut record = vec![as_text(file)];
        record.extend(scores.iter().flatten().map(f64::to_string));
        record.resize(1 + columns, String::new());
        record.push(scores.map_or(String::new(), total));
        records.push(record);
    }

    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("every record has the same length");
    }
    let bytes = writer.into_inner().expect("writing to memory cannot fail");
    String::from_utf8_lossy(&bytes).into_owned()
}

fn total(scores: Vec<f64>) -> String {
    let hundredths: u64 = scores.iter().map(|score| (score * 100.0).round() as u64).sum();
    (hundredths as f64 / 100.0).to_string()
}

/// A student chooses the name of a file, and a spreadsheet would run `=…` as a formula. A quote in
/// front makes it text.
fn as_text(name: &str) -> String {
    let name = printable(&name.replace(['\n', '\t'], " "));
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
}
