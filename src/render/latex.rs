//! Pages as whole documents for pdflatex. Whatever the user wrote stays text.

use super::page::{Face, Line, Page, Table};
use super::text;

/// Characters that have a command in mathematics.
const SYMBOLS: &str = "→to ×times ∀forall ⊢vdash …ldots ✗times ↦mapsto ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau \
    υupsilon φvarphi χchi ψpsi ωomega";

/// Letters that LaTeX can set with no further package.
const ACCENTED: &str =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĚěĞğĪīŃńŇňŌōŒœŘřŚśŞşŠšŤťŪūŮůŹźŽž";

/// Wraps a body in a document.
pub fn document(packages: &str, body: &str) -> String {
    let preamble = "\\documentclass{article}\n\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n";
    format!(
        "{preamble}\\usepackage{{{packages}}}\n\\pagestyle{{empty}}\n\\setlength{{\\parindent}}{{0pt}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

/// Text with every character made harmless. In the typewriter font, ASCII can be had by its code.
fn escape(text: &str, is_typewriter: bool) -> String {
    let escaped = |c: char| match c {
        ' ' if is_typewriter => "\\ ".to_string(),
        '\'' if is_typewriter => "\\char13{}".into(),
        '`' if is_typewriter => "\\char18{}".into(),
        '\\' | '{' | '}' | '_' | '^' | '~' | '#' | '$' | '%' | '&' | '"' | '`' => {
            format!("\\texttt{{\\char{}}}", c as u32)
        }
        '<' | '>' | '|' if !is_typewriter => format!("${c}$"),
        '-' | '[' | '*' => format!("{{{c}}}"),
        '│' | '└' => String::new(),
        _ if c.is_ascii() || ACCENTED.contains(c) => c.to_string(),
        _ => match SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c)) {
            Some(command) => format!("\\ensuremath{{\\{command}}}"),
            // pdflatex has no glyph for it, so its code keeps distinct names distinct.
            None => format!("{{\\scriptsize[U+{:04X}]}}", c as u32),
        },
    };
    text.chars().map(escaped).collect()
}

/// A type or an equation, with signs as in a textbook and names in italics or sans serif.
fn type_(mut rest: &str) -> String {
    const SIGNS: [(&str, &str); 10] = [
        (" -> ", " $\\to$ "),
        (" * ", " $\\times$ "),
        (" + ", " $+$ "),
        (" ~ ", " $\\sim$ "),
        (" := ", " $:=$ "),
        (" :: ", " $::$ "),
        ("|-", "$\\vdash$"),
        ("forall ", "$\\forall$"),
        ("[", "$[$"),
        ("]", "$]$"),
    ];
    let mut out = String::new();
    while let Some(first) = rest.chars().next() {
        let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '?');
        let word = &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len()).max(first.len_utf8())];
        let (read, written) = match SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            Some((sign, command)) => (sign.len(), command.to_string()),
            None if first.is_uppercase() => (word.len(), format!("\\textsf{{{}}}", escape(word, false))),
            None if first.is_alphabetic() => (word.len(), format!("\\textit{{{}}}", escape(word, false))),
            None => (word.len(), escape(word, false)),
        };
        out += &written;
        rest = &rest[read..];
    }
    out
}

/// A line, for text mode.
pub fn line(line: &Line) -> String {
    let piece = |(face, text): &(Face, String)| match face {
        Face::Words => escape(text, false),
        Face::Rule => format!("\\textsc{{{}}}", escape(text, false)),
        Face::Code => format!("\\texttt{{{}}}", escape(text, true)),
        Face::Type => type_(text),
        Face::Changed => format!("\\textcolor{{blue}}{{{}}}", type_(text)),
    };
    line.0.iter().map(piece).collect()
}

fn table(table: &Table) -> String {
    const DEEPEST: usize = 12;
    let columns = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(1);
    let widest = |column: usize| {
        let cells = table
            .rows
            .iter()
            .filter(|row| row.cells.len() > 1)
            .map(|row| text::width(&row.cells[column]) + if column == 0 { 2 * row.depth.min(DEEPEST) } else { 0 });
        cells.chain(table.headings.get(column).map(|heading| heading.len())).max().unwrap_or(100).clamp(2, 70) as f64
            + 3.0
    };
    let total: f64 = (0..columns).map(widest).sum::<f64>().max(120.0);
    let format: String = (0..columns)
        .map(|column| format!(">{{\\raggedright\\arraybackslash}}p{{{:.2}\\linewidth}}", 0.9 * widest(column) / total))
        .collect();
    let mut out = if table.title.is_empty() {
        String::new()
    } else {
        format!("\\subsection*{{{}}}\n", escape(table.title, false))
    };
    out += &format!("\\begin{{longtable}}[l]{{{format}}}\n");
    if !table.headings.is_empty() {
        out += &format!("{} \\\\ \\hline\n", table.headings[..columns.min(table.headings.len())].join(" & "));
    }
    for row in &table.rows {
        let color = if row.fails { "\\leavevmode\\color{red}" } else { "" };
        let cells: Vec<String> = row.cells.iter().map(|cell| format!("{color}{}", line(cell))).collect();
        out += &match &cells[..] {
            [remark] => format!("\\multicolumn{{{columns}}}{{p{{0.9\\linewidth}}}}{{{remark}}} \\\\\n"),
            _ => format!("\\hspace*{{{}em}}{} \\\\\n", row.depth.min(DEEPEST), cells.join(" & ")),
        };
    }
    out + "\\end{longtable}\n"
}

/// A whole page.
pub fn page(page: &Page) -> String {
    let tables: String = page.tables.iter().map(table).collect();
    let conclusion =
        page.conclusion.as_ref().map_or(String::new(), |conclusion| format!("\\raggedright {}\n", line(conclusion)));
    document("array,color,longtable", &(tables + &conclusion))
}
