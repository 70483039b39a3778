//! Pages for pdflatex. Whatever the user wrote stays text.

use super::grid::{GAP, Grid, GridLine};
use super::page::{Face, Line, Page, Table};
use super::style::Style;
use super::wrap::wrap_result;

/// How many characters fit across the page, in the widest of its fonts.
const PAGE_WIDTH: usize = 150;
/// A word longer than this may be broken.
const LONGEST_WORD: usize = 30;

/// Characters that have a command in mathematics, each followed by the name of its command.
const SYMBOLS: &str = "→to ×times ∀forall ⊢vdash …ldots ✗times ↦mapsto ≻succ ≺prec \
    ▷triangleright ◦circ •bullet ⟨langle ⟩rangle \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega \
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi χchi ψpsi ωomega";

/// Letters that LaTeX can set with no further package.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĀāĂăĆćČčĎďĒēĚěĞğĪīŃńŇňŌōŒœŘřŚśŞşŠšŤťŪūŮůŹźŽž";

/// A body that needs some packages, as a whole document or as a fragment to put in another.
pub fn document(packages: &str, body: &str, style: &Style) -> String {
    let body = format!("\\begingroup\\small\\raggedright\n{body}\\par\\endgroup\n");
    if style.is_fragment {
        return format!("% needs \\usepackage{{{packages}}}\n{body}");
    }
    let preamble =
        "\\documentclass{article}\n\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n";
    format!(
        "{preamble}\\usepackage{{{packages}}}\n\\pagestyle{{empty}}\n\
         \\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

/// Text in which no character can be taken for a command. TeX's special characters are written by
/// their codes in the typewriter font, which has a glyph for all of ASCII.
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
        '□' => "\\makebox[0.8em]{\\fboxsep=0pt\\fbox{\\phantom{x}}}".into(),
        '₀'..='₉' => format!("$_{}$", c as u32 - '₀' as u32),
        _ if c.is_ascii() || ACCENTED.contains(c) => c.to_string(),
        _ => match SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c)) {
            Some(command) => format!("\\ensuremath{{\\{command}}}"),
            // pdflatex has no glyph for it, so its code keeps distinct names distinct.
            None => format!("{{\\scriptsize[U+{:04X}]}}", c as u32),
        },
    };
    let mut unbroken = 0;
    let with_breaks = |c| {
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        escaped(c) + if unbroken > LONGEST_WORD { "\\allowbreak{}" } else { "" }
    };
    text.chars().map(with_breaks).collect()
}

/// A type or an equation, with signs as in a textbook and names in italics or sans serif.
fn type_(mut rest: &str) -> String {
    const SIGNS: [(&str, &str); 12] = [
        ("->", "$\\to$"),
        ("*", "$\\times$"),
        ("+", "$+$"),
        ("~", "$\\sim$"),
        (":=", "$:=$"),
        ("::", "$::$"),
        (":", "$:$"),
        ("|-", "$\\vdash$"),
        ("forall ", "$\\forall$"),
        ("|", "$\\mid$"),
        ("[", "$[$"),
        ("]", "$]$"),
    ];
    let mut out = String::new();
    while let Some(first) = rest.chars().next() {
        let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '?');
        let word =
            &rest[..rest.find(|c| !is_letter(c)).unwrap_or(rest.len()).max(first.len_utf8())];
        let (read, written) = match SIGNS.iter().find(|(sign, _)| rest.starts_with(sign)) {
            Some((sign, command)) => (sign.len(), command.to_string()),
            None => (word.len(), name(word)),
        };
        out += &written;
        rest = &rest[read..];
    }
    out
}

/// A word of a type. A constructor is in sans serif and a variable in italics. The digits after a
/// single letter, as in `S1` or `α2`, are a subscript.
fn name(word: &str) -> String {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &word[stem.len()..];
    let is_letter = stem.chars().count() == 1 && stem.starts_with(char::is_alphabetic);
    if is_letter && !digits.is_empty() {
        let letter = if stem.is_ascii() {
            stem.into()
        } else {
            format!("\\mbox{{{}}}", escape(stem, false))
        };
        format!("${letter}_{{{digits}}}$")
    } else if word.starts_with(char::is_uppercase) {
        format!("\\textsf{{{}}}", escape(word, false))
    } else if word.starts_with(char::is_alphabetic) {
        format!("\\textit{{{}}}", escape(word, false))
    } else {
        escape(word, false)
    }
}

/// The guides of a tree, drawn as rules.
fn guides(text: &str) -> String {
    let guide = |piece: &str| match piece.trim() {
        "" => String::new(),
        "│" => "\\makebox[0.9em][l]{\\strut\\vrule}".into(),
        "└" => {
            "\\makebox[0.9em][l]{\\rule[0.5ex]{0.4pt}{1.4ex}\\rule[0.5ex]{0.5em}{0.4pt}}".into()
        }
        depth => format!("\\makebox[1.8em][l]{{\\tiny {depth}}}"),
    };
    text.split(' ').map(guide).collect()
}

/// Underlined code. TeX cannot break that, so a word that is too long for a line is underlined in
/// pieces.
fn underlined(code: &str) -> String {
    const PIECE: usize = 10;
    let chars: Vec<char> = code.chars().collect();
    let length = if code.split(' ').any(|word| word.chars().count() > 4 * PIECE) {
        PIECE
    } else {
        chars.len().max(1)
    };
    let piece = |piece: &[char]| {
        format!("\\underline{{\\texttt{{{}}}}}", escape(&String::from_iter(piece), true))
    };
    chars.chunks(length).map(piece).collect::<Vec<_>>().join("\\allowbreak")
}

/// A line, for text mode.
pub fn line(line: &Line) -> String {
    let piece = |(face, text): &(Face, String)| match face {
        Face::Words if text.trim().is_empty() => "\\ ".repeat(text.len()),
        Face::Words => escape(text, false).replace("  ", "\\enspace "),
        Face::Guide => guides(text),
        Face::Rule => format!("\\textsc{{{}}}", escape(text, false)),
        Face::Code => format!("\\texttt{{{}}}", escape(text, true)),
        Face::Redex => underlined(text),
        Face::Type => type_(text),
        Face::Changed => format!("\\textcolor{{blue}}{{{}}}", type_(text)),
    };
    line.0.iter().map(piece).collect()
}

/// Lines of results, each broken to fit.
pub fn lines(lines: &[Line]) -> String {
    let broken = lines.iter().flat_map(|it| wrap_result(it, PAGE_WIDTH));
    broken.map(|it| format!("\\mbox{{}}{}\\par\n", line(&it))).collect()
}

/// Each line of a cell is a row of its own, so that a table can break across pages anywhere.
fn table(table: &Table) -> String {
    let Grid { widths, lines } = Grid::new(table, PAGE_WIDTH, false);
    let total = widths.iter().map(|width| width + GAP).sum::<usize>().max(PAGE_WIDTH + GAP);
    let column = |width: usize| {
        format!(
            ">{{\\raggedright\\arraybackslash}}p{{{:.3}\\linewidth}}@{{}}",
            0.99 * width as f64 / total as f64
        )
    };
    let mut out = if table.title.is_empty() {
        String::new()
    } else {
        format!("\\subsection*{{{}}}\n", escape(table.title, false))
    };
    if lines.is_empty() {
        return out;
    }
    // The last column takes what the others leave.
    let mut columns: Vec<usize> =
        widths[..widths.len() - 1].iter().map(|width| width + GAP).collect();
    columns.push(total - columns.iter().sum::<usize>());
    out += &format!(
        "\\begin{{longtable}}[l]{{@{{}}{}}}\n",
        columns.into_iter().map(column).collect::<String>()
    );
    for (index, GridLine { cells, fails }) in lines.iter().enumerate() {
        let cell = |cell| {
            format!(
                "\\mbox{{}}{}",
                if *fails { format!("\\textcolor{{red}}{{{}}}", line(cell)) } else { line(cell) }
            )
        };
        out += &match &cells[..] {
            [only] => format!(
                "\\multicolumn{{{}}}{{@{{}}{}}}{{{}}}",
                widths.len(),
                column(total),
                cell(only)
            ),
            _ => cells.iter().map(cell).collect::<Vec<_>>().join(" & "),
        };
        out += if index == 0 && !table.headings.is_empty() { " \\\\ \\hline\n" } else { " \\\\\n" };
    }
    out + "\\end{longtable}\n"
}

/// A whole page.
pub fn page(page: &Page, style: &Style) -> String {
    let tables: String = page.tables.iter().map(table).collect();
    document("array,color,longtable", &(tables + &lines(&page.conclusion)), style)
}
