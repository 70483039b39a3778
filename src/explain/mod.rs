//! Inference shown. Each view watches the real checker run, and none has typing rules of its own.

mod constraints;
mod derivation;
mod elaborate;
mod equations;
mod judge;
mod solver;
mod trace;

pub use elaborate::{Annotations, elaborate};
pub use judge::has_no_type;
use serde_json::{Value, json};

use crate::diagnostic::{Diagnostic, printable};
use crate::render::page::{Line, Row};
use crate::render::{Format, Style};
use crate::syntax::tree::*;
use crate::syntax::walk::Part;
use crate::types::Variables;
use crate::types::environment::{Environment, Scope};
use crate::types::infer::{Context, Engine, Observer};
use crate::types::print::TypePrinter;

/// A way to look at inference.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum View {
    /// Algorithm W, step by step.
    Explain,
    /// Equations first, then their solution.
    Constraints,
    /// The finished derivation.
    Derive,
    /// Unification, step by step.
    Unify,
    /// A substitution applied to a type.
    Subst,
    /// Whether a typing statement is true.
    Judge,
}

/// The most characters of a type, and of an expression, in one step.
const TYPE_WIDTH: usize = 240;
const CODE_WIDTH: usize = 48;

/// What every view works with.
pub struct Viewer<'a> {
    /// The types.
    pub env: &'a mut Environment,
    /// The names in scope.
    pub scope: &'a Scope,
    /// Whether to write `∀ → ×` and Greek unknowns.
    pub unicode: bool,
    /// How to present it.
    pub style: &'a Style,
}

/// What is printed when the text cannot even be read: nothing, except that JSON always gets its object.
pub fn refusal(view: View, diagnostics: &[Diagnostic], style: &Style) -> String {
    let (answer, diagnostics): (_, Value) =
        (if view == View::Unify { "mgu" } else { "type" }, diagnostics.iter().map(Diagnostic::to_json).collect());
    if style.format == Format::Json {
        format!("{}\n", json!({answer: null, "diagnostics": diagnostics}))
    } else {
        String::new()
    }
}

impl Viewer<'_> {
    fn printer(&self) -> TypePrinter {
        let mut printer = TypePrinter::new(self.unicode).within(TYPE_WIDTH);
        printer.numbered = true;
        printer
    }

    /// Runs the checker on `Γ |- e` while an observer watches.
    fn observe(&mut self, tree: &Tree, observer: &mut impl Observer) -> Context {
        self.env.store.allow_for(tree);
        let mut context = Context::new(tree, self.env);
        let mut engine = Engine::new(tree, self.scope, self.env, &mut context, observer);
        engine.assume_context(Variables::NamedUnknown, None);
        engine.group(&tree.top, false);
        context
    }

    /// One of the three views of inferring an expression. `diagnostics` are the checker's, if it is ill typed.
    pub fn infer(&mut self, view: View, tree: &Tree, diagnostics: &[Diagnostic]) -> String {
        let mut printer = self.printer();
        let (mut page, context) = match view {
            View::Derive if diagnostics.is_empty() => return self.derive(tree),
            View::Constraints => constraints::record(self, tree, &mut printer),
            // An ill-typed term has no derivation, so `derive` shows how far W got.
            _ => trace::record(self, tree, &mut printer),
        };
        let question = &tree.bindings[tree.top[0]];
        let expression =
            printable(&tree.source.slice(question.span()).lines().map(str::trim).collect::<Vec<_>>().join(" "));
        let has_changed = |binder: &&BinderId| {
            let (written, scheme) = (
                tree.binders[**binder].signature.map(|it| tree.source.slice(tree.types[it].span)),
                context.get(**binder),
            );
            diagnostics.is_empty() && !scheme.is_polymorphic() && written != Some(&printer.type_(self.env, scheme.body))
        };
        let settled: Vec<_> = tree.assumptions.iter().filter(has_changed).collect();
        if let Some(last) = page.tables.last_mut().filter(|_| !settled.is_empty()) {
            let entry = |line: Line, &binder: &BinderId| {
                line.code(format!("  {}", standalone(&tree.binders[binder].name)))
                    .type_(format!(" :: {}", printer.type_(self.env, context.get(binder).body)))
            };
            last.rows.push(Row::new(
                [settled.into_iter().fold(Line::default().words("the assumptions end as"), entry)],
                Value::Null,
            ));
        } else if tree.assumptions.is_empty() {
            printer = self.printer();
        }
        printer.width = None;
        let type_ = diagnostics.is_empty().then(|| printer.closed_scheme(self.env, context.get(question.binders()[0])));
        page.conclusion = type_.as_ref().map(|type_| Line::default().code(&expression).type_(format!(" :: {type_}")));
        let diagnostics: Value = diagnostics.iter().map(Diagnostic::to_json).collect();
        page.render(self.style, json!({"expression": expression, "type": type_, "diagnostics": diagnostics}))
    }
}

/// The name of the typing rule for a part.
fn rule_name(tree: &Tree, part: Part) -> &'static str {
    let Part::Expr(expr) = part else { return "Pat" };
    match &tree.exprs[expr].kind {
        Expr::Literal(_) => "Lit",
        Expr::Var(..) => "Var",
        Expr::Constructor(_) => "Con",
        Expr::Hole | Expr::Anything => "Hole",
        Expr::Apply(..) | Expr::Binary(..) | Expr::LeftSection(..) => "App",
        Expr::RightSection(..) => "Section",
        Expr::Negate(_) => "Neg",
        Expr::Lambda(_) => "Lam",
        Expr::Recfun(_) => "Recfun",
        Expr::Let(..) => "Let",
        Expr::LetRec(..) | Expr::Where(..) => "Letrec",
        Expr::If(..) => "If",
        Expr::Case(..) => "Case",
        Expr::Guards(_) => "Guards",
        Expr::Tuple(parts) if parts.is_empty() => "Unit",
        Expr::Tuple(_) => "Pair",
        Expr::List(_) => "List",
        Expr::Range(_) => "Range",
        Expr::Annotated(..) => "Sig",
    }
}

/// Whether a part is a pattern too plain to deserve a step of its own.
fn is_plain_pattern(tree: &Tree, part: Part) -> bool {
    matches!(part, Part::Pattern(pattern) if tree.always_matches(pattern))
}

/// Whether a binding is the question itself, rather than one in it.
fn is_question(tree: &Tree, binding: Option<BindingId>) -> bool {
    binding == tree.top.first().copied()
}
