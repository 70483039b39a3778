//! Lowering functions into flat closures, and recursive values into thunks.

use super::call::{Callee, Term};
use super::clause::{Step, wrap};
use super::{At, Function, Holds, Home, Lowerer};
use crate::eval::frame::Slot;
use crate::eval::program::Definition;
use crate::eval::value::{Tag, Value};
use crate::eval::walker::data::construct;
use crate::eval::walker::leaf::{constant, local};
use crate::eval::walker::{Code, Cost, let_, recursive};
use crate::source::Span;
use crate::syntax::tree::*;
use crate::syntax::walk::Part;

/// What a call adds to the height of its function's body: resuming it, and fitting arguments to it.
const CALL_HEIGHT: u32 = 2;

/// A function as lowering sees it. `f = recfun g x = recfun h y = e` is one function of two parameters.
struct Outline {
    /// The variables that mean the function itself.
    itself: Vec<BinderId>,
    /// The patterns and body of each clause.
    rows: Vec<(Vec<PatternId>, ExprId)>,
}

impl Outline {
    fn arity(&self) -> usize {
        self.rows[0].0.len()
    }
}

impl Lowerer<'_> {
    fn outline_of(&self, id: BindingId) -> Outline {
        let binding = &self.tree.bindings[id];
        let rows =
            binding.clauses.iter().map(|clause| (clause.patterns.clone(), clause.body)).collect();
        let outline = Outline { itself: binding.binders().to_vec(), rows };
        // `twice f = \x -> …` is written so in order to be applied to `f` alone.
        let returns_lambda =
            matches!(self.tree.exprs[binding.clauses[0].body].kind, Expr::Lambda(_))
                && binding.arity() > 0;
        if returns_lambda || matches!(binding.target, Target::Pattern(..)) {
            outline
        } else {
            self.merged(outline)
        }
    }

    /// Takes in the parameters of functions that are the whole body, as long as nothing can tell.
    fn merged(&self, mut outline: Outline) -> Outline {
        let mut checked = 0;
        while let [(patterns, body)] = &mut outline.rows[..]
            && patterns[checked..].iter().all(|&pattern| self.tree.always_matches(pattern))
        {
            checked = patterns.len();
            let clause = match &self.tree.exprs[*body].kind {
                Expr::Lambda(clause) => clause,
                Expr::Recfun(inner) if self.tree.bindings[*inner].arity() > 0 => {
                    let binder = self.tree.bindings[*inner].binders()[0];
                    if patterns.is_empty() {
                        outline.itself.push(binder);
                    } else if self.tree.binders[binder].is_used {
                        break;
                    }
                    &self.tree.bindings[*inner].clauses[0]
                }
                _ => break,
            };
            patterns.extend(&clause.patterns);
            *body = clause.body;
        }
        outline
    }

    /// How many arguments a binding takes at once.
    pub(super) fn arity(&self, id: BindingId) -> usize {
        self.outline_of(id).arity()
    }

    /// A tag for the code of a binding.
    pub(super) fn new_tag(&mut self, id: BindingId) -> Tag {
        let name = self.tree.bindings[id]
            .binders()
            .first()
            .map(|&binder| self.tree.binders[binder].name.clone());
        let name = name.filter(|_| self.frames.is_empty() || !self.unit.is_library);
        let tag = self.program.add_shape(name.unwrap_or_else(|| self.function_name()), 0);
        self.program.shapes[tag.index()].optional =
            self.optional_parameters(&self.outline_of(id).rows);
        tag
    }

    /// Gives a tag its code, and returns the fields of its closure. A local function's closure follows its
    /// arguments in its frame; `reserved` fields come before the captured ones.
    pub(super) fn define(
        &mut self,
        tag: Tag,
        arity: usize,
        itself: Vec<BinderId>,
        reserved: usize,
        body: impl FnOnce(&mut Self, At) -> Code,
    ) -> Vec<Code> {
        let closure = 1 + arity as Slot;
        let free = closure + Slot::from(!self.frames.is_empty());
        let name = self.program.shape(tag).name.clone();
        self.frames.push(Function {
            name,
            closure,
            itself,
            fields: vec![None; reserved],
            field_of: Default::default(),
            eager: Vec::new(),
        });
        let (body, cost) = body(self, At { free, is_tail: true }).into_root();
        let cost = Cost { height: cost.height + CALL_HEIGHT, slots: cost.slots.max(free + 1) };
        let fields = self.frames.pop().map_or(Vec::new(), |function| function.fields);
        self.program.largest = self.program.largest.max(cost);

        let shape = &mut self.program.shapes[tag.index()];
        (shape.arity, shape.entry_size, shape.body, shape.is_library) =
            (arity as u32, free, body, self.unit.is_library);
        (shape.height, shape.fuel) = (cost.height, cost.height.max(cost.slots));
        self.program.sizes[tag.index()] = fields.len() as u32;
        fields
            .into_iter()
            .map(|captured| {
                captured.map_or(constant(Value::UNSET), |binder| self.slot_contents(binder))
            })
            .collect()
    }

    fn function(&mut self, tag: Tag, outline: Outline, span: Span) -> Vec<Code> {
        let arity = outline.arity();
        let Outline { itself, rows } = outline;
        self.program.shapes[tag.index()].shortcut = self.shortcut(&rows);
        for &binder in &itself {
            let home = match self.frames.len() {
                0 => Home::Static(Definition::Function(tag, arity)),
                // Inside the function this is found as its own closure, whatever the slot.
                depth => self.homes[binder.index()].unwrap_or(Home::Frame {
                    depth,
                    slot: 0,
                    holds: Holds::Closure(tag, arity),
                }),
            };
            self.settle(binder, home);
        }
        self.define(tag, arity, itself, 0, |this, at| {
            let rows = rows.iter().map(|(patterns, body)| (&patterns[..], *body));
            this.first_match(rows, 1..1 + arity as Slot, span, at)
        })
    }

    /// Gives a binding's tag its code, and returns the fields of its closure or its thunk.
    pub(super) fn binding(&mut self, id: BindingId, tag: Tag) -> Vec<Code> {
        let (binding, outline) = (&self.tree.bindings[id], self.outline_of(id));
        if outline.arity() > 0 {
            return self.function(tag, outline, self.tree.binders[binding.binders()[0]].span);
        }
        let (reserved, body) = (usize::from(!self.frames.is_empty()), binding.clauses[0].body);
        self.define(tag, 0, outline.itself, reserved, |this, at| match &binding.target {
            Target::Pattern(pattern, binders) => this.variables_of(*pattern, binders, body, at),
            _ => this.expr(body, at),
        })
    }

    /// Matches a pattern binding's value, and makes one value with a field for each variable.
    fn variables_of(
        &mut self,
        pattern: PatternId,
        binders: &[BinderId],
        body: ExprId,
        at: At,
    ) -> Code {
        let value = self.expr(body, at.inner());
        let homes: Vec<Home> = binders.iter().map(|&binder| self.home(binder)).collect();
        let code = self.in_slot(value, at, |this, slot, at| {
            let mut steps = Vec::new();
            let at = this.destructure(pattern, slot, &mut steps, at);
            let fields = binders.iter().map(|&binder| this.slot_contents(binder)).collect();
            wrap(
                steps,
                construct(this.program.add_shape(Name::default(), binders.len()), fields, at.free),
            )
        });
        binders.iter().zip(homes).for_each(|(&binder, home)| self.settle(binder, home));
        code
    }

    /// Whether some parts, not yet lowered, mention no variable of a frame. It says no rather than look through many.
    fn captures_nothing(&self, parts: impl Iterator<Item = Part>) -> bool {
        const MOST: usize = 300;
        let is_captured = |part: Part| match part.as_expr().map(|expr| &self.tree.exprs[expr].kind)
        {
            Some(Expr::Var(_, Some(binder))) => {
                matches!(self.homes[binder.index()], Some(Home::Frame { .. }))
            }
            _ => false,
        };
        self.tree
            .descendants(parts)
            .enumerate()
            .all(|(seen, part)| seen < MOST && !is_captured(part))
    }

    /// Adds the step that makes the closure of a local function. One that needs none is like a top-level function.
    pub(super) fn local_function(&mut self, id: BindingId, steps: &mut Vec<Step>, at: At) -> At {
        let (tag, arity, binder) =
            (self.new_tag(id), self.arity(id), self.tree.bindings[id].binders()[0]);
        if self.captures_nothing(self.tree.bindings[id].parts()) {
            let outer = std::mem::take(&mut self.frames);
            self.binding(id, tag);
            self.frames = outer;
            return at;
        }
        self.settle_in(binder, at.free, Holds::Closure(tag, arity));
        let fields = self.binding(id, tag);
        let closure = construct(tag, fields, at.free);
        steps.push(Box::new(move |rest| let_(at.free, closure, rest)));
        at.above(1)
    }

    /// Adds the steps for bindings that use one another. The values among them are computed in order,
    /// except that one which another needs sooner is computed then.
    pub(super) fn recursive_group(
        &mut self,
        members: &[BindingId],
        steps: &mut Vec<Step>,
        at: At,
    ) -> At {
        if let [only] = members
            && self.arity(*only) > 0
        {
            return self.local_function(*only, steps, at);
        }
        let tags: Vec<Tag> = members.iter().map(|&member| self.new_tag(member)).collect();
        for ((slot, &member), &tag) in (at.free..).zip(members).zip(&tags) {
            let (binding, arity) = (&self.tree.bindings[member], self.arity(member));
            for (field, &binder) in (0..).zip(binding.binders()) {
                let field = matches!(binding.target, Target::Pattern(..)).then_some(field);
                self.settle_in(
                    binder,
                    slot,
                    if arity > 0 { Holds::Closure(tag, arity) } else { Holds::Thunk(field) },
                );
            }
        }
        let closures = members
            .iter()
            .zip(tags)
            .map(|(&member, tag)| (tag, self.binding(member, tag)))
            .collect();
        steps.push(Box::new(move |then| recursive::closures(at.free, closures, then)));
        let at = at.above(members.len());
        for &member in members.iter().filter(|&&member| self.arity(member) == 0).collect::<Vec<_>>()
        {
            let binder = self.tree.bindings[member].binders()[0];
            let forced = self.force(binder, self.tree.binders[binder].span, at);
            steps.push(Box::new(move |rest| let_(at.free, forced, rest)));
        }
        at
    }

    /// A lambda or a `recfun`.
    pub(super) fn anonymous_function(&mut self, expr: ExprId, at: At) -> Code {
        let Node { kind, span, .. } = &self.tree.exprs[expr];
        let tag = match kind {
            Expr::Recfun(id) if self.tree.bindings[*id].arity() == 0 => {
                return self.recursive_value(*id, at);
            }
            Expr::Recfun(id) => self.new_tag(*id),
            _ => self.program.add_shape(self.function_name(), 0),
        };
        let outline = self.merged(Outline { itself: Vec::new(), rows: vec![(Vec::new(), expr)] });
        construct(tag, self.function(tag, outline, *span), at.free)
    }

    /// `recfun x = e`. The course lets such a value be a field of its own constructors.
    fn recursive_value(&mut self, id: BindingId, at: At) -> Code {
        let binding = &self.tree.bindings[id];
        let (binder, body) = (binding.binders()[0], binding.clauses[0].body);
        let mut steps = Vec::new();
        if self.arity(id) > 0 {
            self.local_function(id, &mut steps, at);
            return match self.home(binder) {
                Home::Static(Definition::Function(tag, _)) => constant(Value::bare(tag)),
                _ => wrap(steps, local(at.free)),
            };
        }
        let tag = self.new_tag(id);
        self.settle_in(binder, at.free, Holds::Thunk(None));
        let mut paths = Vec::new();
        self.find_knots(body, binder, &mut Vec::new(), &mut paths);
        let fields = self.define(tag, 0, vec![binder], 1, |this, at| {
            let_(at.free, this.expr(body, at.inner()), recursive::knot(at.free, paths))
        });
        let site = self.site(self.tree.binders[binder].span);
        let_(at.free, construct(tag, fields, at.free), recursive::force(at.free, site))
    }

    /// Finds the mentions of `binder` that only constructors stand round.
    fn find_knots(
        &mut self,
        expr: ExprId,
        binder: BinderId,
        path: &mut Vec<u32>,
        paths: &mut Vec<Vec<u32>>,
    ) {
        const DEEPEST: usize = 64;
        if matches!(self.tree.exprs[expr].kind, Expr::Var(_, Some(mentioned)) if mentioned == binder)
            && !path.is_empty()
        {
            self.knots.insert(expr);
            paths.push(path.clone());
        }
        let mut head = expr;
        while let Expr::Apply(function, _) | Expr::Binary(function, _) = self.tree.exprs[head].kind
        {
            head = function;
        }
        if path.len() < DEEPEST
            && matches!(self.tree.exprs[head].kind, Expr::Constructor(_))
            && let (Callee::Constructor(_), fields) = self.spine(expr)
        {
            for (index, field) in (0..).zip(fields) {
                let Term::Expr(field) = field else { continue };
                path.push(index);
                self.find_knots(field, binder, path, paths);
                path.pop();
            }
        }
    }
}
