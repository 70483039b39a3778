//! What the header, the imports and the fixity declarations of a program must satisfy.

use rustc_hash::{FxHashMap, FxHashSet};

use super::token::{Lexeme, Token};
use super::tree::{Directive, Name, Node, Tree};
use crate::diagnostic::words::{nearest, quote};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Source;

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

/// Reports the imports of other modules. Using what they list is no further error.
pub fn check_imports(tree: &mut Tree) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for directive in &tree.directives {
        let Directive::Import(module, _, names) = &directive.kind else { continue };
        if COVERED.contains(&module.kind.as_str()) {
            continue;
        }
        tree.broken.extend(names.iter().map(|name| name.kind.clone()));
        let message = format!("MinHS has no module {}", quote(&module.kind));
        let error = Diagnostic::new(Code::Unbound, &tree.source, module.span, message);
        errors.push(error.advise(match (module.kind.as_str(), nearest(&module.kind, COVERED)) {
            ("Data.Map" | "Data.Map.Strict", _) => "use a list of pairs, with `lookup`".into(),
            ("Data.Set", _) => "use a list, with `elem`, `nub`, `union` and `intersect`".into(),
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ => format!(
                "only the modules that the prelude covers can be imported: {}",
                COVERED.join(", ")
            ),
        }));
    }
    errors
}

/// The names by which a tree imports modules, each with whether the prelude covers that module.
pub fn qualifiers(tree: &Tree) -> FxHashMap<Name, bool> {
    let qualifier = |directive: &Node<Directive>| {
        let Directive::Import(module, alias, _) = &directive.kind else { return None };
        let last = alias.as_ref().unwrap_or(&module.kind).rsplit('.').next()?;
        Some((last.into(), COVERED.contains(&module.kind.as_str())))
    };
    tree.directives.iter().filter_map(qualifier).collect()
}

/// If an item has a name such as `List.sort`: the error, or none if the import has been reported already.
pub fn qualified_name(
    source: &Source,
    qualifiers: &FxHashMap<Name, bool>,
    item: &[Lexeme],
) -> Option<Vec<Diagnostic>> {
    item.windows(3).take_while(|_| !qualifiers.is_empty()).find_map(|window| {
        let [module, dot, name] = [0, 1, 2].map(|at| window[at].span);
        let is_qualified =
            window[1].token == Token::Dot && module.end == dot.start && dot.end == name.start;
        let is_covered = qualifiers.get(source.slice(module)).filter(|_| is_qualified)?;
        let error =
            Diagnostic::new(Code::Syntax, source, module.to(name), "MinHS has no qualified names");
        let advice =
            format!("write {} alone; the prelude is always in scope", quote(source.slice(name)));
        Some(is_covered.then(|| error.advise(advice)).into_iter().collect())
    })
}

/// Reports the operators that have two fixities, and those that have one but must have a definition and do not.
pub fn check_fixities(tree: &Tree, need_definitions: bool) -> Vec<Diagnostic> {
    if tree.own_fixities().next().is_none() {
        return Vec::new();
    }
    let values = tree
        .top
        .iter()
        .flat_map(|&it| tree.bindings[it].binders())
        .map(|&it| &tree.binders[it].name);
    let constructors =
        tree.data.iter().flat_map(|data| &data.constructors).map(|(name, _)| &name.kind);
    let defined: FxHashSet<&Name> = values.chain(constructors).chain(&tree.broken).collect();
    let (mut errors, mut firsts) = (Vec::new(), FxHashMap::default());
    for (operator, _) in tree.own_fixities() {
        let error = |code, what: &str| {
            Diagnostic::new(
                code,
                &tree.source,
                operator.span,
                format!("{} {what}", quote(&operator.kind)),
            )
        };
        let first = *firsts.entry(&operator.kind).or_insert(operator.span);
        if first != operator.span {
            errors.push(
                error(Code::Duplicate, "has two fixities")
                    .here("again here")
                    .label(first, "first here"),
            );
        } else if operator.kind == ":" || (need_definitions && !defined.contains(&operator.kind)) {
            let error = error(Code::Unbound, "has a fixity but no definition");
            errors.push(error.advise(
                "a fixity goes with an operator that is defined at the top level of the same file",
            ));
        }
    }
    errors
}
