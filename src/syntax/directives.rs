//! What the header, the imports and the fixity declarations of a program must satisfy.

use rustc_hash::{FxHashMap, FxHashSet};

use super::token::{Lexeme, Token};
use super::tree::{Directive, Name, Tree};
use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic};

/// Haskell's modules whose everyday names the prelude has.
const COVERED: [&str; 9] = [
    "Prelude",
    "Data.Bool",
    "Data.Char",
    "Data.Either",
    "Data.Function",
    "Data.List",
    "Data.Maybe",
    "Data.Ord",
    "Data.Tuple",
];

/// Reports the imports of other modules, and the first qualified name from each of the rest. What they would have
/// brought into scope is no further error.
pub fn check_imports(tree: &mut Tree, lexemes: &[Lexeme]) -> Vec<Diagnostic> {
    let (mut errors, mut qualifiers) = (Vec::new(), FxHashSet::<Name>::default());
    for directive in &tree.directives {
        let Directive::Import(module, alias, names) = &directive.kind else { continue };
        let own = alias.as_ref().unwrap_or(&module.kind).split('.').map(Name::new);
        if COVERED.contains(&module.kind.as_str()) {
            qualifiers.extend(own);
            continue;
        }
        tree.broken.extend(own.chain(names.iter().map(|name| name.kind.clone())));
        let error = Diagnostic::new(
            Code::Unbound,
            &tree.source,
            module.span,
            format!("MinHS has no module {}", quote(&module.kind)),
        );
        errors.push(error.advise(match (module.kind.as_str(), nearest(&module.kind, COVERED)) {
            ("Data.Map" | "Data.Map.Strict", _) => "use a list of pairs, with `lookup`".into(),
            ("Data.Set", _) => "use a list, with `elem`, `nub`, `union` and `intersect`".into(),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ => format!("only the modules that the prelude covers can be imported: {}", COVERED.join(", ")),
        }));
    }
    let mut reported = FxHashSet::default();
    for window in lexemes.windows(3).take_while(|_| !qualifiers.is_empty()) {
        let [module, dot, name] = [0, 1, 2].map(|at| window[at].span);
        let qualifier = tree.source.slice(module);
        let is_qualified = window[1].token == Token::Dot && module.end == dot.start && dot.end == name.start;
        if is_qualified && qualifiers.contains(qualifier) && reported.insert(qualifier) {
            tree.broken.insert(qualifier.into());
            if !qualifiers.contains(tree.source.slice(name)) {
                let error =
                    Diagnostic::new(Code::Syntax, &tree.source, module.to(name), "MinHS has no qualified names");
                errors.push(
                    error.advise(format!(
                        "write {} alone; the prelude is always in scope",
                        quote(tree.source.slice(name))
                    )),
                );
            }
        }
    }
    errors
}

/// Reports the operators that have two fixities, and those that have one but must have a definition and do not.
pub fn check_fixities(tree: &Tree, need_definitions: bool) -> Vec<Diagnostic> {
    if tree.own_fixities().next().is_none() {
        return Vec::new();
    }
    let values = tree.top.iter().flat_map(|&it| tree.bindings[it].binders()).map(|&it| &tree.binders[it].name);
    let constructors = tree.data.iter().flat_map(|data| &data.constructors).map(|(name, _)| &name.kind);
    let defined: FxHashSet<&Name> = values.chain(constructors).chain(&tree.broken).collect();
    let (mut errors, mut firsts) = (Vec::new(), FxHashMap::default());
    for (operator, _) in tree.own_fixities() {
        let error = |code, what: &str| {
            Diagnostic::new(code, &tree.source, operator.span, format!("{} {what}", quote(&operator.kind)))
        };
        let first = *firsts.entry(&operator.kind).or_insert(operator.span);
        if first != operator.span {
            errors.push(error(Code::Duplicate, "has two fixities").here("again here").label(first, "first here"));
        } else if operator.kind == ":" || (need_definitions && !defined.contains(&operator.kind)) {
            let error = error(Code::Unbound, "has a fixity but no definition");
            errors
                .push(error.advise("a fixity goes with an operator that is defined at the top level of the same file"));
        }
    }
    errors
}
