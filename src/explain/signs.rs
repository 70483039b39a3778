//! In LaTeX, which goes into a course's notes, a view keeps the question's `λx. e` and `e : T`.

use crate::render::page::{Face, Line};
use crate::render::{Format, Style};
use crate::syntax::notation::Question;
use crate::syntax::token::{Token, tokens};
use crate::syntax::tree::{Expr, Pattern, Tree};

/// Which of the textbook's signs to write in place of MinHS's.
#[derive(Clone, Copy, Default)]
pub struct Signs {
    /// `λx. e` for `\x -> e`.
    has_lambda: bool,
    /// `e : T` for `e :: T`.
    has_colon: bool,
}

impl Signs {
    /// The signs for a view of a question.
    pub fn of(question: &Question, style: &Style) -> Signs {
        if style.format != Format::Latex {
            return Signs::default();
        }
        let has_lambda = question.signs.lambda;
        // A term with `x : xs` in it would be hard to read with one colon for both.
        let has_colon = (has_lambda || question.signs.colon) && !has_cons(&question.tree);
        Signs { has_lambda, has_colon }
    }

    /// Puts these signs into a line.
    pub fn respell(self, line: &mut Line) {
        for (face, text) in &mut line.0 {
            match face {
                Face::Code if self.has_lambda || self.has_colon => *text = self.code(text),
                Face::Type if self.has_colon => *text = text.replace(" :: ", " : "),
                _ => {}
            }
        }
    }

    fn code(self, code: &str) -> String {
        let mut out = String::new();
        let mut copied = 0;
        // While in the parameters of a lambda: how many brackets are open, since an arrow inside
        // those belongs to a type.
        let mut open_brackets: Option<usize> = None;
        for (token, span) in tokens(code) {
            out += &code[copied..span.start as usize];
            copied = span.end as usize;
            match (token, &mut open_brackets) {
                (Token::Lambda, _) if self.has_lambda => {
                    open_brackets = Some(0);
                    out.push('λ');
                    continue;
                }
                (Token::Arrow, Some(0)) => {
                    open_brackets = None;
                    out.truncate(out.trim_end().len());
                    out.push('.');
                    continue;
                }
                (Token::HasType, _) if self.has_colon => {
                    out.push(':');
                    continue;
                }
                (_, Some(open)) if token.opens() => *open += 1,
                (_, Some(open)) if token.closes() => *open = open.saturating_sub(1),
                _ => {}
            }
            out += &code[span.range()];
        }
        out + &code[copied..]
    }
}

fn has_cons(tree: &Tree) -> bool {
    let is_cons_expr = |expr: &Expr| matches!(expr, Expr::Constructor(name) if name == ":");
    let is_cons_pattern = |it: &Pattern| matches!(it, Pattern::Constructor(name, _) if name == ":");
    tree.exprs.iter().any(|(_, node)| is_cons_expr(&node.kind))
        || tree.patterns.iter().any(|(_, node)| is_cons_pattern(&node.kind))
}
