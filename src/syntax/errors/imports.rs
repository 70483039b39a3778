//! An `import` of something that is not a module's name, such as `import shapes.mhs`.

use super::site::capitalised;
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;

/// The error, if an item starts with `import` and then has a string or a word with a small letter.
pub fn not_a_module_name(source: &Source, item: Span) -> Option<Diagnostic> {
    let mut words = tokens_in(source.text(), item);
    words.next().filter(|&(_, first)| source.slice(first) == "import")?;
    let (token, mut span) = words.find(|&(_, word)| source.slice(word) != "qualified")?;
    if !matches!(token, Token::Name | Token::Text | Token::Data) {
        return None;
    }
    for (token, next) in words {
        if next.start != span.end || token.opens() {
            break;
        }
        span = span.to(next);
    }

    let written = source.slice(span).trim_matches('"');
    let path = written.trim_start_matches("./").trim_end_matches(".mhs").trim_end_matches(".hs");
    let parts: Vec<String> = path.split(['.', '/']).map(capitalised).collect();
    let message = "a module is imported by its name, which starts with a capital letter";
    let error = Diagnostic::new(Code::Syntax, source, span, message);
    let is_name = |part: &String| {
        part.starts_with(char::is_uppercase)
            && part.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    if !parts.iter().all(is_name) {
        return Some(error.advise("`import Shapes` loads the file `Shapes.mhs`"));
    }
    let module = parts.join(".");
    let mut advice = format!("write {}", quote(&format!("import {module}")));
    if parts[0] != "Data" {
        advice += &format!(", and call the file {}", quote(&(parts.join("/") + ".mhs")));
    }
    Some(
        error
            .advise(advice)
            .fix(format!("write {}", quote(&module)), [Edit::replace(span, module)]),
    )
}
