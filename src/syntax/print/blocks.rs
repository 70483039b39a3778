//! Writes the forms that may take several lines: branches, blocks and the clauses in them.

use super::{ATOM, DEEPEST_INDENT, OPERAND, Printer};
use crate::stack::deeper;
use crate::syntax::tree::*;

impl Printer<'_> {
    /// Whether a `;` or a `|` after this expression would be taken by a `case` at its end.
    pub(super) fn ends_in_case(&self, mut expr: ExprId) -> bool {
        loop {
            expr = match &self.tree.exprs[expr].kind {
                Expr::Case(..) | Expr::Guards(_) => return self.indent.is_none(),
                Expr::Lambda(clause) => clause.body,
                Expr::Recfun(binding) => self.tree.bindings[*binding].clauses[0].body,
                Expr::Let(_, last)
                | Expr::LetRec(_, last)
                | Expr::Where(_, last)
                | Expr::If(_, [_, last]) => *last,
                _ => return false,
            }
        }
    }

    pub(super) fn if_(&mut self, id: ExprId, condition: ExprId, [then, otherwise]: [ExprId; 2]) {
        let is_tall = self.is_tall(id);
        self.between("if ", "", |this| this.indented(2, |this| this.expr(condition, 0)));
        for (keyword, branch) in [("then", then), ("else", otherwise)] {
            self.space_or_line(is_tall);
            match self.tree.exprs[branch].kind {
                Expr::If(..) if keyword == "else" => {
                    self.between("else ", "", |this| this.expr(branch, 0))
                }
                _ => self.result(keyword, branch),
            }
        }
    }

    pub(super) fn case(&mut self, subject: ExprId, alternatives: &[Clause]) {
        self.between("case ", " of", |this| this.indented(4, |this| this.expr(subject, 0)));
        self.indented(2, |this| {
            // On one line, only braces can show where an alternative's `where` ends.
            let needs_braces =
                this.indent.is_none() && alternatives.iter().any(|it| this.has_where(it.body));
            let (open, close) = if needs_braces { (" {", " }") } else { ("", "") };
            this.between(open, close, |this| {
                for (index, alternative) in alternatives.iter().enumerate().take(this.room) {
                    this.new_line(if index == 0 { " " } else { "; " });
                    this.pattern(alternative.patterns[0], 0);
                    this.right_hand_side(alternative.body, " ->", index + 1 < alternatives.len());
                }
            });
        });
    }

    fn has_where(&self, body: ExprId) -> bool {
        matches!(self.tree.exprs[body].kind, Expr::Where(..))
    }

    /// Writes the body of a clause. `is_followed` says that more of its block comes after it.
    fn right_hand_side(&mut self, body: ExprId, sign: &str, is_followed: bool) {
        match &self.tree.exprs[body].kind {
            Expr::Guards(guards) => self.indented(2, |this| this.guards(guards, sign)),
            Expr::Where(block, inner) => {
                self.right_hand_side(*inner, sign, true);
                self.where_(block);
            }
            _ => self.closed_result(sign, body, is_followed),
        }
    }

    /// Writes a result, in brackets if a `case` at its end could take what follows it.
    fn closed_result(&mut self, sign: &str, body: ExprId, is_followed: bool) {
        // Near the deepest indentation, a `case` inside it may fall back to one line.
        let nears_one_line = self.indent.is_some_and(|indent| indent + 12 >= DEEPEST_INDENT);
        if is_followed && (self.ends_in_case(body) || nears_one_line) {
            self.between(sign, "", |this| {
                this.between(" (", ")", |this| this.indented(2, |this| this.expr(body, 0)))
            });
        } else {
            self.result(sign, body);
        }
    }

    pub(super) fn guards(&mut self, guards: &[(ExprId, ExprId)], sign: &str) {
        self.joined(guards, "", |this, (condition, result)| {
            this.new_line(" ");
            this.between("| ", "", |this| this.expr(condition, OPERAND));
            this.closed_result(sign, result, true);
        });
    }

    pub(super) fn block(&mut self, block: &[BindingId]) {
        for (index, &binding) in block.iter().enumerate() {
            if self.is_full() {
                return;
            } else if index > 0 {
                self.new_line("; ");
            }
            self.binding(binding);
        }
    }

    fn where_(&mut self, block: &[BindingId]) {
        self.indented(2, |this| {
            this.new_line(" ");
            this.put("where");
            this.indented(2, |this| {
                this.new_line(" { ");
                this.block(block);
                this.put(if this.indent.is_none() { " }" } else { "" });
            });
        });
    }

    pub(super) fn let_(&mut self, keyword: &str, block: &[BindingId], body: ExprId) {
        // The bindings line up after the keyword only if it starts a line.
        let starts_line =
            self.out.trim_end_matches(' ').chars().next_back().is_none_or(|c| c == '\n');
        self.put(keyword);
        self.indented(if starts_line { keyword.len() + 1 } else { 2 }, |this| {
            this.space_or_line(!starts_line);
            this.block(block);
        });
        self.new_line(" ");
        self.put("in");
        self.space_or_line(self.is_tall(body));
        self.expr(body, 0);
    }

    pub(super) fn recfun(&mut self, binding: &Binding) {
        let (binder, clause) = (binding.binders()[0], &binding.clauses[0]);
        self.between("recfun ", "", |this| this.binder(binder));
        if let Some(signature) = self.decorations.signature(self.tree, binder) {
            self.put(&format!(" :: ({signature})"));
        }
        self.parameters(clause);
        self.result(" =", clause.body);
    }

    pub(super) fn lambda_parameter(&mut self, pattern: PatternId) {
        match self.decorations.parameter_type(pattern) {
            Some(type_) => {
                self.between("(", &format!(" :: {type_})"), |this| this.pattern(pattern, 0))
            }
            None => self.pattern(pattern, ATOM),
        }
    }

    fn parameters(&mut self, clause: &Clause) {
        self.joined(&clause.patterns, "", |this, pattern| {
            this.between(" ", "", |this| this.pattern(pattern, ATOM))
        });
    }

    pub(super) fn binding(&mut self, id: BindingId) {
        let binding = &self.tree.bindings[id];
        if let Target::Bare(_) = binding.target {
            let body = binding.clauses[0].body;
            return self.indented(2, |this| match &this.tree.exprs[body].kind {
                Expr::Where(block, inner) => {
                    this.expr(*inner, if this.ends_in_case(*inner) { OPERAND } else { 0 });
                    this.where_(block);
                }
                // In a file, a bare `let` or `x :: T` would be read as definitions or a signature.
                _ => this.expr(body, if this.indent.is_some() { OPERAND } else { 0 }),
            });
        }
        for &binder in binding.binders() {
            if let Some(signature) = self.decorations.signature(self.tree, binder) {
                self.binder(binder);
                self.put(&format!(" :: {signature}"));
                self.new_line("; ");
            }
        }
        for (index, clause) in binding.clauses.iter().enumerate().take(self.room) {
            if index > 0 {
                self.new_line("; ");
            }
            match binding.target {
                Target::Pattern(pattern, _) => self.pattern(pattern, 0),
                _ => self.binder(binding.binders()[0]),
            }
            self.parameters(clause);
            deeper(|| self.right_hand_side(clause.body, " =", false));
        }
    }
}
