//! Writing code and users' comments as Markdown.

/// Code as a fenced block. No line of a type starts with a backquote, so none can close the block.
pub fn code_block(code: &str) -> String {
    if code.is_empty() { String::new() } else { format!("```minhs\n{code}\n```") }
}

/// A comment as Markdown that shows just what was written, except that `backquotes` mark code.
pub fn comment(text: &str) -> String {
    let are_paired = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
    let mut markdown = String::new();
    let mut is_in_code = false;
    for character in text.chars() {
        if character == '`' && are_paired {
            is_in_code = !is_in_code;
        } else if !is_in_code && "`\\*_[]<>&#~|!".contains(character) {
            markdown.push('\\');
        }
        markdown.push(character);
    }
    markdown
}
