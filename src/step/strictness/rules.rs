//! Call by need, as in Haskell: an argument, a field or a binding becomes a thunk, and is evaluated
//! only when a pattern or a primitive looks at it.

use std::rc::Rc;
use std::slice;

use super::heap::{
    Computation, Generator, LazyFunction, LazyScope, LazyValue, SourceExpr, Thunk, ThunkId,
};
use super::run::{Lazily, LazyFailure, LazyRun, Progress};
use crate::step::kind::Primitive;
use crate::step::term::Term;
use crate::syntax::tree::*;
use crate::types::environment::{CONS, GlobalId, MAKE_PAIR, MAKE_UNIT, NIL, TRUE};

fn function(function: LazyFunction) -> LazyValue {
    LazyValue::Function(Rc::new(function), Rc::default())
}

fn evaluate(expr: ExprId, scope: LazyScope) -> Lazily<Progress> {
    Ok(Progress::Next(Computation::Evaluate(expr, scope)))
}

impl<'a> LazyRun<'a> {
    /// Takes one step of a computation.
    pub fn step(&mut self, computation: Computation<'a>) -> Lazily<Progress<'a>> {
        self.spend(1)?;
        match computation {
            Computation::Evaluate(expr, scope) => self.expr(expr, scope),
            Computation::Match(binding, scope) => self.pattern_binding(binding, scope),
            Computation::Select(whole, index) => {
                let field = self.fields(whole)?[index];
                self.force(field).map(Progress::Value)
            }
            Computation::Generate(generator) => self.generate(&generator),
        }
    }

    fn expr(&mut self, expr: ExprId, mut scope: LazyScope<'a>) -> Lazily<Progress<'a>> {
        let tree = scope.tree();
        if scope.in_users_code(expr).is_some_and(|place| self.is_failing(place)) {
            self.visits += 1;
        }
        let value = match &tree.exprs[expr].kind {
            Expr::Literal(literal) => self.literal(literal)?,
            Expr::Var(..) => {
                let thunk = self.delay(expr, scope)?;
                self.force(thunk)?
            }
            Expr::Constructor(name) => match &scope.unit.meanings.constructors[name] {
                it if it.arity == 0 => LazyValue::Data(it.id, Rc::default()),
                it => function(LazyFunction::Constructor(it.id, it.arity)),
            },
            Expr::Apply(callee, arguments) => return self.call(expr, *callee, arguments, scope),
            Expr::Binary(operator, operands) => return self.call(expr, *operator, operands, scope),
            Expr::LeftSection(operator, left) => {
                return self.call(expr, *operator, slice::from_ref(left), scope);
            }
            Expr::RightSection(operator, right) => function(LazyFunction::Section {
                operator: self.delay(*operator, scope)?,
                right: self.delay(*right, scope)?,
            }),
            Expr::Negate(operand) => {
                let operand = self.value_of(*operand, scope)?;
                self.operate(Primitive::Minus, vec![LazyValue::Scalar(Term::int(0)), operand])?
            }
            Expr::Lambda(clause) => function(LazyFunction::Clauses(slice::from_ref(clause), scope)),
            Expr::Recfun(binding) => {
                let thunks = self.define(slice::from_ref(binding), &mut scope)?;
                self.force(thunks[0])?
            }
            Expr::Let(..) | Expr::LetRec(..) | Expr::Where(..) | Expr::Guards(_) => {
                return self.body(expr, scope)?.ok_or(LazyFailure::NoMatch);
            }
            Expr::If(condition, [then, otherwise]) => {
                let branch = if self.holds(*condition, scope)? { then } else { otherwise };
                return evaluate(*branch, scope);
            }
            Expr::Case(subject, alternatives) => {
                let subject = self.delay(*subject, scope)?;
                return self.first_match(alternatives, &[subject], scope);
            }
            Expr::Tuple(parts) => match self.delay_all(parts, scope)?.split_last() {
                Some((&last, firsts)) => {
                    return self.cells(MAKE_PAIR, firsts, last).map(Progress::Value);
                }
                None => LazyValue::Data(MAKE_UNIT, Rc::default()),
            },
            Expr::List(elements) => {
                let elements = self.delay_all(elements, scope)?;
                self.list(&elements)?
            }
            Expr::Range(bounds, elements) => {
                let range = self.reducer.outer.prelude.values[elements.function(bounds.len())];
                let range = self.global(range)?;
                let range = self.force(range)?;
                let bounds = self.delay_all(bounds, scope)?;
                return self.apply(range, &bounds, scope.in_users_code(expr));
            }
            Expr::Comprehension(..) => return self.qualifiers(expr, 0, scope, None),
            Expr::Annotated(inner, _) => return evaluate(*inner, scope),
            Expr::Hole | Expr::Anything => return Err(LazyFailure::GaveUp),
        };
        Ok(Progress::Value(value))
    }

    fn value_of(&mut self, expr: ExprId, scope: LazyScope<'a>) -> Lazily<LazyValue<'a>> {
        self.compute(Computation::Evaluate(expr, scope))
    }

    fn holds(&mut self, condition: ExprId, scope: LazyScope<'a>) -> Lazily<bool> {
        Ok(matches!(self.value_of(condition, scope)?, LazyValue::Data(TRUE, _)))
    }

    /// A thunk for an expression. A variable has one already.
    fn delay(&mut self, expr: ExprId, scope: LazyScope<'a>) -> Lazily<ThunkId> {
        self.spend(1)?;
        let unit = scope.unit;
        let thunk = match &unit.tree.exprs[expr].kind {
            Expr::Var(name, None) => match self.global(unit.meanings.values[name])? {
                // Only the type at this mention tells `show` whether to write `""` or `[]`.
                _ if let Some(&type_) = unit.shown.get(&expr)
                    && self.is_primitive(unit.meanings.values[name]) =>
                {
                    self.ready(function(LazyFunction::Primitive(Primitive::Show(Some(type_)))))
                }
                thunk => thunk,
            },
            Expr::Var(_, Some(binder)) if let Some(&global) = unit.globals.get(binder) => {
                self.global(global)?
            }
            Expr::Var(_, Some(binder)) => {
                let (thunk, passed) = self.heap.find(*binder, scope).ok_or(LazyFailure::GaveUp)?;
                self.spend(passed / 16)?;
                thunk
            }
            _ => return Ok(self.heap.add(Thunk::Delayed(Computation::Evaluate(expr, scope)))),
        };
        let mention = SourceExpr { unit, expr };
        if self.is_failing(mention) {
            self.failing_variable = Some((mention, thunk));
        }
        Ok(thunk)
    }

    fn delay_all(&mut self, exprs: &[ExprId], scope: LazyScope<'a>) -> Lazily<Vec<ThunkId>> {
        exprs.iter().map(|&expr| self.delay(expr, scope)).collect()
    }

    fn is_primitive(&self, global: GlobalId) -> bool {
        let (unit, binder) = self.reducer.outer.sources.home(global);
        unit.tree.binders[binder].binding.is_none()
    }

    /// The thunk of a top-level name.
    pub fn global(&mut self, global: GlobalId) -> Lazily<ThunkId> {
        if let Some(&thunk) = self.globals.get(&global) {
            return Ok(thunk);
        }
        let (unit, binder) = self.reducer.outer.sources.home(global);
        let Binder { name, binding, .. } = &unit.tree.binders[binder];
        // In Haskell `seq`, `$!` and the likes of `foldl'` force a value. The prelude's have no
        // need to, so a lazy run of them would skip what Haskell evaluates.
        if unit.is_library && (name == "seq" || name == "$!" || name.ends_with('\'')) {
            return Err(LazyFailure::GaveUp);
        }
        let thunk = match binding {
            Some(binding) => self.variable_of(*binding, binder, LazyScope::top(unit), &mut None),
            None => {
                let primitive = Primitive::named(name).ok_or(LazyFailure::GaveUp)?;
                Thunk::Done(function(LazyFunction::Primitive(primitive)))
            }
        };
        let thunk = self.heap.add(thunk);
        self.globals.insert(global, thunk);
        Ok(thunk)
    }

    /// The thunk for a variable of a binding. The variables of a pattern share one match, which is
    /// kept in `matched`.
    fn variable_of(
        &mut self,
        id: BindingId,
        binder: BinderId,
        scope: LazyScope<'a>,
        matched: &mut Option<ThunkId>,
    ) -> Thunk<'a> {
        let binding = &scope.tree().bindings[id];
        match &binding.target {
            Target::Pattern(_, binders) => {
                let whole = *matched.get_or_insert_with(|| {
                    self.heap.add(Thunk::Delayed(Computation::Match(id, scope)))
                });
                let index = binders.iter().take_while(|&&other| other != binder).count();
                Thunk::Delayed(Computation::Select(whole, index))
            }
            _ if binding.arity() > 0 => {
                Thunk::Done(function(LazyFunction::Clauses(&binding.clauses, scope)))
            }
            _ => Thunk::Delayed(Computation::Evaluate(binding.clauses[0].body, scope)),
        }
    }

    /// Brings the variables of a block into scope, and returns their thunks. Each mention is
    /// already linked to its binder, so it does no harm to treat every block as recursive.
    fn define(&mut self, block: &[BindingId], scope: &mut LazyScope<'a>) -> Lazily<Vec<ThunkId>> {
        let tree = scope.tree();
        let mut thunks = Vec::new();
        for &binder in block.iter().flat_map(|&binding| tree.bindings[binding].binders()) {
            self.spend(1)?;
            let thunk = self.heap.add(Thunk::Running);
            self.heap.bind(binder, thunk, scope);
            thunks.push(thunk);
        }
        let mut blanks = thunks.iter();
        for &binding in block {
            let binders = tree.bindings[binding].binders();
            let mut matched = None;
            for (&binder, &blank) in binders.iter().zip(&mut blanks) {
                self.heap.thunks[blank] = self.variable_of(binding, binder, *scope, &mut matched);
            }
            // `_ = e` is never needed, but a strict run evaluates it.
            if binders.is_empty() {
                self.heap.add(Thunk::Delayed(Computation::Match(binding, *scope)));
            }
        }
        Ok(thunks)
    }

    fn pattern_binding(&mut self, id: BindingId, mut scope: LazyScope<'a>) -> Lazily<Progress<'a>> {
        let binding = &scope.tree().bindings[id];
        let Target::Pattern(pattern, binders) = &binding.target else {
            return Err(LazyFailure::GaveUp);
        };
        let subject = self.delay(binding.clauses[0].body, scope)?;
        if !self.matches(*pattern, subject, &mut scope)? {
            return Err(LazyFailure::NoMatch);
        }
        let found = binders.iter().filter_map(|&binder| self.heap.find(binder, scope));
        Ok(Progress::Value(LazyValue::Data(MAKE_PAIR, found.map(|(thunk, _)| thunk).collect())))
    }

    /// Enters the body of a clause. Gives `None` if it has guards and they all fail.
    fn body(&mut self, mut body: ExprId, mut scope: LazyScope<'a>) -> Lazily<Option<Progress<'a>>> {
        loop {
            match &scope.tree().exprs[body].kind {
                Expr::Let(block, inner)
                | Expr::LetRec(block, inner)
                | Expr::Where(block, inner) => {
                    self.define(block, &mut scope)?;
                    body = *inner;
                }
                Expr::Guards(guards) => {
                    for &(condition, result) in guards {
                        if self.holds(condition, scope)? {
                            return evaluate(result, scope).map(Some);
                        }
                    }
                    return Ok(None);
                }
                _ => return evaluate(body, scope).map(Some),
            }
        }
    }

    fn first_match(
        &mut self,
        clauses: &[Clause],
        arguments: &[ThunkId],
        outer: LazyScope<'a>,
    ) -> Lazily<Progress<'a>> {
        for clause in clauses {
            let mut scope = outer;
            if self.all_match(&clause.patterns, arguments, &mut scope)?
                && let Some(progress) = self.body(clause.body, scope)?
            {
                return Ok(progress);
            }
        }
        Err(LazyFailure::NoMatch)
    }

    /// Evaluates the application `call`, of `callee` to `arguments`.
    fn call(
        &mut self,
        call: ExprId,
        callee: ExprId,
        arguments: &[ExprId],
        scope: LazyScope<'a>,
    ) -> Lazily<Progress<'a>> {
        // However it is bracketed, this is one call: `(True ||) e` does not evaluate `e`.
        let (callee, earlier) = match &scope.tree().exprs[callee].kind {
            Expr::Apply(inner, earlier) => (*inner, &earlier[..]),
            Expr::LeftSection(operator, left) => (*operator, slice::from_ref(left)),
            _ => (callee, &[][..]),
        };
        let arguments = &[earlier, arguments].concat()[..];
        let callee = self.value_of(callee, scope)?;

        // A primitive's operands get no thunks, since each thunk that is left over is suspected of
        // the failure. Nor does a strict run evaluate the right of `False && e`.
        if let LazyValue::Function(function, held) = &callee
            && let LazyFunction::Primitive(primitive) = **function
            && held.is_empty()
            && primitive.arity() == arguments.len()
        {
            if let Primitive::And | Primitive::Or = primitive {
                let left = self.value_of(arguments[0], scope)?;
                let is_decided =
                    matches!(left, LazyValue::Data(TRUE, _)) == (primitive == Primitive::Or);
                return if is_decided {
                    Ok(Progress::Value(left))
                } else {
                    evaluate(arguments[1], scope)
                };
            }
            let operands = arguments.iter().map(|&operand| self.value_of(operand, scope));
            let operands = operands.collect::<Lazily<_>>()?;
            return self.operate(primitive, operands).map(Progress::Value);
        }
        let arguments = self.delay_all(arguments, scope)?;
        self.apply(callee, &arguments, scope.in_users_code(call))
    }

    fn apply(
        &mut self,
        callee: LazyValue<'a>,
        arguments: &[ThunkId],
        caller: Option<SourceExpr<'a>>,
    ) -> Lazily<Progress<'a>> {
        let LazyValue::Function(function, held) = callee else { return Err(LazyFailure::GaveUp) };
        let arguments = [&held[..], arguments].concat();
        let arity = match &*function {
            LazyFunction::Clauses(clauses, _) => clauses[0].patterns.len(),
            LazyFunction::Constructor(_, arity) => *arity,
            LazyFunction::Primitive(primitive) => primitive.arity(),
            LazyFunction::Section { .. } => 1,
        };
        let Some((now, later)) = arguments.split_at_checked(arity) else {
            return Ok(Progress::Value(LazyValue::Function(function, arguments.into())));
        };

        let progress = match *function {
            LazyFunction::Clauses(clauses, mut scope) => {
                scope.caller = caller;
                self.first_match(clauses, now, scope)?
            }
            LazyFunction::Constructor(id, _) => Progress::Value(LazyValue::Data(id, now.into())),
            LazyFunction::Primitive(primitive) => {
                let operands = now.iter().map(|&operand| self.force(operand));
                let operands = operands.collect::<Lazily<_>>()?;
                Progress::Value(self.operate(primitive, operands)?)
            }
            LazyFunction::Section { operator, right } => {
                let operator = self.force(operator)?;
                self.nested(|this| this.apply(operator, &[now[0], right], caller))?
            }
        };
        if later.is_empty() {
            return Ok(progress);
        }
        let result = self.finish(progress)?;
        self.nested(|this| this.apply(result, later, caller))
    }

    /// The list that a comprehension makes from the qualifiers at `start` onward, followed by what
    /// the `outer` generator goes on to make.
    fn qualifiers(
        &mut self,
        comprehension: ExprId,
        start: usize,
        mut scope: LazyScope<'a>,
        outer: Option<Rc<Generator<'a>>>,
    ) -> Lazily<Progress<'a>> {
        let Expr::Comprehension(element, qualifiers) = &scope.tree().exprs[comprehension].kind
        else {
            return Err(LazyFailure::GaveUp);
        };
        for (position, qualifier) in qualifiers.iter().enumerate().skip(start) {
            match qualifier {
                Qualifier::Let(block) => _ = self.define(block, &mut scope)?,
                Qualifier::Guard(condition) if self.holds(*condition, scope)? => {}
                Qualifier::Guard(_) => return Ok(go_on_with(outer)),
                Qualifier::Generator(_, list) => {
                    let list = self.delay(*list, scope)?;
                    let generator = Generator { comprehension, position, list, scope, outer };
                    return Ok(go_on_with(Some(Rc::new(generator))));
                }
            }
        }
        let first = self.delay(*element, scope)?;
        let rest = self.heap.add(match go_on_with(outer) {
            Progress::Value(value) => Thunk::Done(value),
            Progress::Next(computation) => Thunk::Delayed(computation),
        });
        Ok(Progress::Value(LazyValue::Data(CONS, [first, rest].into())))
    }

    /// Takes the next element of a generator's list.
    fn generate(&mut self, generator: &Generator<'a>) -> Lazily<Progress<'a>> {
        let &Generator { comprehension, position, mut scope, .. } = generator;
        let [first, list] = self.fields(generator.list)?[..] else {
            return Ok(go_on_with(generator.outer.clone()));
        };
        let later = Some(Rc::new(Generator { list, ..generator.clone() }));
        if let Expr::Comprehension(_, qualifiers) = &scope.tree().exprs[comprehension].kind
            && let Qualifier::Generator(pattern, _) = qualifiers[position]
            && self.matches(pattern, first, &mut scope)?
        {
            return self.qualifiers(comprehension, position + 1, scope, later);
        }
        Ok(go_on_with(later))
    }
}

/// The rest of a comprehension: what a generator goes on to make, or `[]` if there is none.
fn go_on_with(generator: Option<Rc<Generator>>) -> Progress {
    match generator {
        Some(generator) => Progress::Next(Computation::Generate(generator)),
        None => Progress::Value(LazyValue::Data(NIL, Rc::default())),
    }
}
