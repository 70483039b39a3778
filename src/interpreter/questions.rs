//! The commands that show inference, joined to the checker that has the last word on errors.

use super::check::{Check, Checked};
use super::{EXPRESSION, Error, Interpreter, merged, refuse_errors};
use crate::diagnostic::{Code, Diagnostic};
use crate::explain::{self, Annotations, View, Viewer};
use crate::render::Style;
use crate::source::Source;
use crate::syntax::tree::Tree;
use crate::syntax::{Parsed, Signatures, parse_program, parse_question, parse_statement};
use crate::types::Variables;
use crate::types::scheme::Scheme;

/// What a command has to show. A failure is worth showing too, so there may be both text and diagnostics.
pub struct Answer {
    /// For standard output.
    pub text: String,
    /// To be drawn after it.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the term has a type, the equations a unifier, or the statement holds.
    pub succeeded: bool,
}

impl Interpreter {
    /// The principal type of `Γ |- e`, cut to `width`.
    pub(super) fn infer(&mut self, source: &Source, width: Option<usize>) -> Result<String, Error> {
        let mut tree = parse_question(source).map_err(Error)?;
        self.without_trace(|this| {
            let scheme = this.check_question(&mut tree, Variables::NamedUnknown)?;
            let mut printer = this.printer(width);
            printer.reserve(&this.env, scheme.body);
            printer.numbered = true;
            Ok(printer.scheme(&this.env, scheme))
        })
    }

    fn check_question(&mut self, tree: &mut Tree, free: Variables) -> Result<Scheme, Error> {
        let check = Check { assumed: Some(free), ..self.checker(tree) };
        let Checked { context, diagnostics, .. } = check.run(&mut ());
        refuse_errors(diagnostics).map(|_| context.get(tree.bindings[tree.top[0]].binders()[0]))
    }

    fn viewer<'a>(&'a mut self, style: &'a Style) -> Viewer<'a> {
        Viewer { env: &mut self.env, scope: &self.scope, unicode: self.options.unicode, style }
    }

    fn view(&mut self, view: View, source: &Source, style: &Style) -> Result<Answer, Vec<Diagnostic>> {
        let (text, succeeded) = match view {
            View::Unify => self.viewer(style).unify(source)?,
            View::Subst => (self.viewer(style).subst(source)?, true),
            View::Judge => return self.judge(source, style),
            View::Explain | View::Constraints | View::Derive => {
                // Blame leaves holes in the tree that it is given, so the view gets another.
                let diagnostics = self
                    .check_question(&mut parse_question(source)?, Variables::NamedUnknown)
                    .err()
                    .map_or(Vec::new(), |error| error.0);
                if diagnostics.iter().any(|diagnostic| diagnostic.code == Code::Limit) {
                    return Err(diagnostics);
                }
                let tree = parse_question(source)?;

                let text = self.viewer(style).infer(view, &tree, &diagnostics);
                return Ok(Answer { text, succeeded: diagnostics.is_empty(), diagnostics });
            }
        };
        Ok(Answer { text, diagnostics: Vec::new(), succeeded })
    }

    fn judge(&mut self, source: &Source, style: &Style) -> Result<Answer, Vec<Diagnostic>> {
        if let Err(Error(mut diagnostics)) = self.check_question(&mut parse_statement(source)?.0, Variables::Rigid) {
            if diagnostics.iter().any(|diagnostic| matches!(diagnostic.code, Code::Limit | Code::Syntax)) {
                return Err(diagnostics);
            }
            for diagnostic in diagnostics.iter_mut().filter(|diagnostic| diagnostic.code == Code::TooGeneral) {
                diagnostic.help = Some("a statement must hold whatever types its variables stand for; to let an assumption be used at any type, give it a `forall`".into());
            }
            return Ok(Answer { text: explain::has_no_type(&diagnostics[0]), diagnostics, succeeded: false });
        }
        let (tree, claim) = parse_statement(source)?;

        let (text, succeeded) = self.viewer(style).judge(&tree, claim)?;
        Ok(Answer { text, diagnostics: Vec::new(), succeeded })
    }

    /// The type of `Γ |- e`, cut to `width` characters.
    pub(crate) fn type_within(&mut self, text: &str, width: Option<usize>) -> Result<String, Error> {
        self.infer(&Source::new(EXPRESSION, text), width)
    }

    /// Shows one view of some text.
    pub(crate) fn ask(&mut self, view: View, text: &str, style: &Style) -> Answer {
        let answer = self.without_trace(|this| this.view(view, &Source::new(EXPRESSION, text), style));
        answer.unwrap_or_else(|mut diagnostics| {
            let form = match view {
                View::Unify => Some("equations look like `a -> Int ~ Bool -> b, c ~ [a]`"),
                View::Subst => Some("a substitution and a type look like `[a := Int, b := [c]] a -> b`"),
                _ => None,
            };
            for diagnostic in diagnostics.iter_mut().filter(|it| it.code == Code::Syntax && it.help.is_none()) {
                diagnostic.help = form.map(String::from);
            }
            Answer { text: explain::refusal(view, &diagnostics, style), diagnostics, succeeded: false }
        })
    }

    /// A program with every signature filled in, and the warnings.
    pub(crate) fn elaborate(&mut self, source: &Source) -> Result<(String, Vec<Diagnostic>), Error> {
        self.without_trace(|this| {
            let Parsed { mut tree, diagnostics, .. } = parse_program(source, Signatures::NeedDefinitions);
            let (mut annotations, unicode) = (Annotations::default(), this.options.unicode);
            let check = Check { tree: &mut tree, env: &mut this.env, outer: &this.scope, assumed: None, unicode };
            let Checked { context, scope, diagnostics: found, .. } = check.run(&mut annotations);
            let warnings = refuse_errors(merged(diagnostics, found))?;
            Ok((explain::elaborate(&tree, &mut this.env, &scope, &context, annotations, unicode), warnings))
        })
    }
}
