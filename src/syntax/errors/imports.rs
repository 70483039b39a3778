//! A module's name that is not one, as in `import shapes.mhs` and `module main where`.

use super::site::{ErrorSite, capitalised};
use crate::diagnostic::words::quote;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::source::{Source, Span};
use crate::syntax::scan::tokens_in;
use crate::syntax::token::Token;

/// The error, if the parser stuck at or after such a name, in an item that is not a definition.
pub fn before_stuck(site: &ErrorSite) -> Option<Diagnostic> {
    let is_definition =
        site.item.iter().any(|it| matches!(it.token, Token::Equals | Token::HasType));
    if is_definition { None } else { not_a_module_name(site.source, site.item_span()) }
}

/// The error, if an item starts with `import` or `module` and then has a path or a small letter.
pub fn not_a_module_name(source: &Source, item: Span) -> Option<Diagnostic> {
    let mut words = tokens_in(source.text(), item);
    let keyword = source.slice(words.next()?.1);
    let (token, mut span) = words.find(|&(_, word)| source.slice(word) != "qualified")?;
    let could_be_name = matches!(token, Token::Name | Token::Capital | Token::Text | Token::Data);
    if !matches!(keyword, "import" | "module") || !could_be_name {
        return None;
    }
    for (token, next) in words {
        if next.start != span.end || token.opens() {
            break;
        }
        span = span.to(next);
    }

    let written = source.slice(span);
    let path = written.trim_matches('"').trim_start_matches("./");
    let path = path.trim_end_matches(".mhs").trim_end_matches(".hs");
    let parts: Vec<String> = path.split(['.', '/']).map(capitalised).collect();
    let module = parts.join(".");
    if module == written {
        return None;
    }

    let message = "a module's name is a word with a capital letter, such as `Shapes`";
    let error = Diagnostic::new(Code::Syntax, source, span, message);
    let is_word = |part: &String| {
        part.starts_with(char::is_uppercase)
            && part.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
    };
    if !parts.iter().all(is_word) {
        return Some(error.advise("`import Shapes` loads the file `Shapes.mhs`"));
    }
    let mut advice = format!("write {}", quote(&format!("{keyword} {module}")));
    if keyword == "import" && parts[0] != "Data" {
        advice += &format!("; its file must be called `{0}.mhs` or `{0}.hs`", parts.join("/"));
    }
    let title = format!("write {}", quote(&module));
    Some(error.advise(advice).fix(title, [Edit::replace(span, module)]))
}
