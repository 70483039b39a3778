//! Questions as lectures print them: what each is taken for, and that the answer keeps its names.

use crate::support::{ask, assert_table, converse, minhs};

/// The last line of the answer to `command question`, or the codes of the errors in its place.
fn answer(line: &str) -> String {
    let (command, question) = line.split_once(' ').unwrap();
    let ending = minhs(&[command, question], "");
    let mut lines = ending.out.lines();
    let line = if command == "judge" { lines.next() } else { lines.last() };
    line.map_or_else(|| ending.codes(), String::from)
}

/// The MinHS that `command question` is taken for, if it says.
fn reading(line: &str) -> String {
    let (command, question) = line.split_once(' ').unwrap();
    minhs(&[command, question], "")
        .err
        .lines()
        .find_map(|line| line.strip_prefix("read as: "))
        .unwrap_or("")
        .into()
}

#[test]
fn types() {
    let rows = [
        ("unify P -> Q = Int -> Bool", "mgu: [P := Int, Q := Bool]"),
        ("unify T₁ × T' ≐ R? × Nat", "mgu: [T₁ := R?, T' := Nat]"),
        ("unify Tleft = TB -> Tf", "mgu: [Tleft := TB -> Tf]"),
        ("unify Tleft = Int", "no unifier"),
        ("unify F a = F Int", "mgu: [a := Int]"),
        ("unify int = char", "no unifier"),
        ("unify 'int = bool", "mgu: [int := bool]"),
        ("unify a -> unit = string -> b", "mgu: [a := string, b := unit]"),
        ("unify real = float", "no unifier"),
        ("unify 'a list list = Int list list", "mgu: [a := Int]"),
        ("unify 'a option = Maybe Bool", "mgu: [a := Bool]"),
        ("unify Map[K, List[V]] = Map[Int, [W]]", "mgu: [K := Int, V := W]"),
        ("unify List[A] => A = B => Int", "mgu: [B := [Int], A := Int]"),
        ("unify [Number * A -> B] = C", "mgu: [C := Number * A -> B]"),
        ("unify [[A -> B]] = [C]", "mgu: [C := A -> B]"),
        ("unify [int -> b] = [c]", "mgu: [c := int -> b]"),
        ("unify 1. A = B -> B\n2. B = bool", "mgu: [A := bool -> bool, B := bool]"),
        (
            "unify {f: A, n: B} ~ {n: Boolean, f: [B -> B]}",
            "mgu: [A := Boolean -> Boolean, B := Boolean]",
        ),
        ("unify {f: A} ~ {g: A}", "syntax"),
        ("unify A -> = B", "syntax"),
        ("unify List p = [Bool]", "mgu: [p := Bool]"),
        ("unify p = ℕ ∧ q == 𝔹", "mgu: [p := ℕ, q := 𝔹]"),
        ("unify 𝑛𝑎𝑡 = 𝑏𝑜𝑜𝑙", "no unifier"),
        ("unify 𝛽 = [β]", "no unifier"),
        ("unify ’p −> ’q = ﬂoat −> int", "mgu: [p := float, q := int]"),
        ("judge ⊢ 𝜆𝑦. 𝑦 : 𝛽 → 𝛽", "holds"),
        ("judge ⊢ [] : List Bool", "holds"),
        ("judge ⊢ Some true : Option[Bool]", "holds"),
        ("judge k : ∀βγ. β → γ → β ⊢ k true 1 : Bool", "holds"),
        ("judge k : 'p . 'p -> 'p ⊢ k : ∀{β}(β → β)", "holds"),
        ("judge {g: [Empty -> Boolean]} ⊢ (g) : Boolean", "holds"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn substitutions() {
    let rows = [
        ("subst {A := Number, B = [A -> A]} [A * B -> B]", "Number * (A -> A) -> A -> A"),
        ("subst (P → Q)[P ↦ Q][Q ↦ Nat]", "Nat -> Nat"),
        ("subst P[P ↦ Bool]", "Bool"),
        ("subst [a / Int] [a]", "[Int]"),
        ("subst [Int / a] [a]", "[Int]"),
        ("subst A ○ {A = B} ○ {B = bool}", "bool"),
        ("subst ([P ↦ Q] ∘ [Q ↦ Nat]) (P → Q)", "Q -> Nat"),
        ("subst {A = B} ○ {B = A, C = A}", "[B := A, C := A]"),
        ("subst [P ↦ Q] ∘ [Q ↦ Nat]", "syntax"),
        ("subst [int ↦ P] int", "syntax"),
        ("subst [q/p, Bool/r] (p -> r)", "q -> Bool"),
        ("subst [r/p, r/q] (p -> q)", "r -> r"),
        ("subst [Bool/p] [q/Int] (p -> q)", "Bool -> Int"),
        ("subst {'q / 'p}; {int / 'q} 'p", "int"),
        ("subst p = Int, q = p", "[p := Int, q := p]"),
    ];
    assert_table(&rows, answer);
    assert!(ask("subst", "[q/p] (p -> q)").err.contains("q/p is taken to replace q"));
}

#[test]
fn terms() {
    let rows = [
        ("type λf:P→Q. λx:□. f x", r"\(f :: P -> Q) -> \x -> f x"),
        ("type λf:A=>B. f", r"\(f :: A -> B) -> f"),
        ("type fn n : int => fn b => b andalso true", r"\(n :: Int) -> \b -> b && True"),
        ("type fun (f : 'a -> int) x -> f x :: [1; 2]", r"\(f :: a -> Int) x -> f x : [1, 2]"),
        (
            "type let rec f n = if n = 0 then 1 else g n and g n = f n in f",
            "letrec f n = if n `eq` 0 then 1 else g n; g n = f n in f",
        ),
        ("type let val n = 1 fun f x = f x in f n end", "let n = 1 in letrec f x = f x in f n"),
        (
            "type let val i = fn x => x; val n = 2 in i end 3",
            r"(let i = \x -> x in let n = 2 in i) 3",
        ),
        (
            "type fun l -> match l with | [] -> true | _ :: _ -> false",
            r"\l -> case l of [] -> True; _ : _ -> False",
        ),
        (
            "type fun size [] = 0 | size (_ :: l) = 1 + size l",
            "size [] = 0; size (_ : l) = 1 + size l",
        ),
        (
            "type let g (n : int) : bool = n mod 2 = 0 in g",
            "let g (n :: Int) = (n % 2 `eq` 0 :: Bool) in g",
        ),
        (
            "type fun arg -> function None -> arg | Some l -> hd l",
            r"\arg -> \arg' -> case arg' of Nothing -> arg; Just l -> head l",
        ),
        ("type fun (hd :: tl) -> hd", r"\(hd : tl) -> hd"),
        ("type (fun n -> n : int -> int)", r"((\n -> n) :: Int -> Int)"),
        ("type fn g => g o g", r"\g -> g . g"),
        ("type fun s -> s ^ s", r"(^) :: String -> String -> String |- \s -> s ^ s"),
        ("type λ(g : p → q). λ(y : β). (g, unit)", r"\(g :: p -> q) -> \(y :: β) -> (g, ())"),
        ("type λfg.λx.f(gx)", r"\f g -> \x -> f (g x)"),
        ("type λs. case s of inl a ⇒ a | inr b ⇒ b", r"\s -> case s of Inl a -> a; Inr b -> b"),
        ("type fix (λn:Nat. n)", r"fix :: forall a. (a -> a) -> a |- fix (\(n :: Int) -> n)"),
        (
            "judge n : int, l : int list ⊢ n :: l : int list",
            "n :: Int, l :: [Int] |- n : l :: [Int]",
        ),
        ("type ((lambda (g) (g 3 4)) *)", r"(\g -> g (3, 4)) (\(x, y) -> x * y)"),
        ("type (foldl * 1 '(3 4))", "foldl (*) 1 [3, 4]"),
        ("step (fun s -> s ^ s) \"a\"", r#"(\s -> s ++ s) "a""#),
        ("step (define (g n) (zero? n)) (g 1)", r"letrec g = \n -> zero? n in g 1"),
        ("step (LessEq (Sub (Num 2) (Num 1)) (Num 1))", "2 - 1 <= 1"),
        ("type λtrue:P. true", r"\(true :: P) -> true"),
        ("type [n : Nat, b : bool] ⊢ (n, b)", "n :: Int, b :: Bool |- (n, b)"),
        (
            "type (If (Eq (Num 1) (Num 2)) (InL True) (App InR (Num 3)))",
            "if 1 == 2 then InL True else InR 3",
        ),
        (
            "type (Let (Recfun (g.n. n)) (h. (Case (InL h) (a. a) (b. h))))",
            "let h = recfun g n = n in case InL h of Inl a -> a; Inr b -> h",
        ),
        ("type (lambda (a b) (cons a b))", r"\(a, b) -> cons a b"),
        ("type (lambda (cons) (cons 1 -2))", r"\cons -> cons (1, -2)"),
        ("type (lambda () (+ 1 2 3) '(#t #f))", r"\() -> let _ = 1 + 2 + 3 in [True, False]"),
        ("type (lambda (a) (let ((a #t) (b a)) b))", r"\a -> let (a, b) = (True, a) in b"),
        (
            "type (cond ((= 1 2) (sqrt 4)) (else 0))",
            "sqrt :: Int -> Int |- if 1 == 2 then sqrt 4 else 0",
        ),
        ("type (define (add-one n) (+ n 1)) (add-one 2)", r"add_one = \n -> n + 1; add_one 2"),
        (
            "judge {g: [Number * A -> A], a: A} ⊢ (g 1 a) : A",
            "g :: Int * A -> A, a :: A |- g (1, a) :: A",
        ),
        (
            "judge {g: Nat -> A -> A, a: A} ⊢ (g 1 a) : A",
            "g :: Int -> A -> A, a :: A |- g 1 a :: A",
        ),
        ("judge {n: Int} ⊢ (* n n) : Int", "n :: Int |- n * n :: Int"),
    ];
    assert_table(&rows, reading);
}

#[test]
fn a_type_variable_is_one_variable_throughout_unless_a_let_holds_it() {
    let rows = [
        ("type (λa:P. a) (λb:P. b)", "infinite-type"),
        ("type (λa:P. a, λb:P. b + 1)", "(Int -> Int) * (Int -> Int)"),
        ("type let i = λa:P. a in (i 1, i true)", "Int * Bool"),
        ("type let i = λa:P. (a : P) in (i 1, i true)", "Int * Bool"),
        ("type λa:P. λb:Nat. a", "forall P. P -> Nat -> P"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn a_word_of_another_notation_is_taken_only_where_nothing_else_could_be_meant() {
    let rows = [
        ("judge ⊢ λ(h : t). t : [int] → [int]", "holds"),
        ("type fun l -> foldl div 100 l", "[Int] -> Int"),
        ("type fun div -> fun g -> g div 1", "forall a b. a -> (a -> Int -> b) -> b"),
        ("type fun (g, o) -> g o 1", "forall a b. (a -> Int -> b) * a -> b"),
        ("type fun (a, unit) -> unit", "forall a b. a * b -> b"),
        ("type λxs. x + 1", "unbound"),
        ("type λlist. lsz", "unbound"),
        ("type λm:Maybe a.1", "forall a. Maybe a -> Int"),
        (r"type \g:Int→String.g 1", "(Int -> String) -> String"),
        ("type λn:Int. n ^ 2", "Int -> Int"),
        ("type (lambda (n) (flip - 1 n))", "Int -> Int"),
        ("judge ⊢ [not] : [Boolean -> Boolean]", "holds"),
        ("judge {g: [Boolean -> Boolean]} ⊢ (g true) : Boolean", "holds"),
        (
            r"type \(y :: a) -> let i :: a -> a; i z = z in (i 1, i true)",
            "forall a. a -> Int * Bool",
        ),
        ("judge y :: Λ |- y :: Λ", "holds"),
        ("judge a : a ⊢ (a :: a, true) : a * bool", "holds"),
        ("type λy:Sub. y", "Sub -> Sub"),
        ("type λ𝐲:Nat. λy:Bool. 𝐲", "Nat -> Bool -> Nat"),
        ("type let a = 1 b = 2 in a", "syntax"),
        ("type let a = fun y -> y and b = 2 in a", "forall a. a -> a"),
    ];
    assert_table(&rows, answer);
    assert!(ask("judge --no-prelude", "⊢ iszero 0 : Bool").out.starts_with("holds"));
}

#[test]
fn minhs_keeps_its_meaning() {
    let rows = [
        r"type \false fn -> fn false",
        r"type \n -> (* n)",
        r"type \(a : int) -> int",
        r"type \𝑦 y -> 𝑦",
        "type λab.ab",
        "judge |- id :: forall βγ. βγ -> βγ",
        "unify List a ~ b",
        "judge o :: Option a |- o :: Maybe a",
        "judge y :: Int |- λys. ys :: a -> a",
        "unify [a -> b] ~ Table c",
        "derive n :: Int, l :: [Int] |- n : l",
    ];
    assert_table(&rows.map(|row| (row, "")), reading);
    assert_eq!(
        converse("data X = X\ndata Num = Num Int\n:unify X ~ a\n:type Num 1").lines().last(),
        Some("Num 1 :: Num")
    );
    assert!(converse("data X = X\n:unify X ~ Int").ends_with("no unifier\n"));
    assert!(ask("unify --notation=minhs", "int ~ Bool").out.ends_with("mgu: [int := Bool]\n"));
    assert!(ask("type", "(* 2 3)").err.contains("--notation scheme"));
    assert_eq!(ask("type --notation=scheme", "(* 2 3)").out, "Int\n");
    assert_eq!(ask("eval", "true").codes(), "unbound");
}

#[test]
fn what_cannot_be_read_gets_no_verdict() {
    let rows = [
        ("judge Γ ⊢ n : Int", "syntax"),
        ("judge ⊢ (lambda (n)) : Number", "syntax"),
        ("judge ⊢ (Apply succ) : Int", "syntax"),
        ("judge ⊢ ref 1 : int ref", "syntax"),
        ("judge ⊢ λp:Nat×Nat. p.2 : Nat×Nat → Nat", "syntax"),
        ("judge p : Nat×Nat ⊢ p.1 : Nat", "syntax"),
        ("judge ⊢ λl. List.length l : [a] → Int", "syntax"),
        ("judge ⊢ Λβ. λy:β. y : ∀β. β → β", "syntax"),
        ("judge ⊢ Array.sub : 'a list -> 'a list", "unbound"),
        ("judge ⊢ negate : Num a => a -> a", "syntax"),
        ("judge ⊢ ((lambda (a) a) 1 2) : Number", "arity"),
        ("judge ⊢ 'red : Symbol", "syntax"),
        ("judge ⊢ 1.5 : real", "syntax"),
        ("judge ⊢ Nothing : Maybe", "arity"),
        ("judge n : Int, n : Bool ⊢ n : Bool", "duplicate"),
        ("judge ⊢ λn:Nat. n", "syntax"),
    ];
    assert_table(&rows, answer);
}

#[test]
fn any_mixture_of_notations_gives_an_answer_or_a_diagnostic() {
    const PIECES: &str = "( ( ( ) ) ) [ ] { } : : :: ⊢ , ; . = ~ ↦ ○ -> => λ x x f 1 T1 X? int list Number □ ' #t + - * \
        lambda let rec in if fun fn function unit match with | ∀ βγ 𝑥 / define Apply Recfun Num forall data";
    let pieces: Vec<&str> = PIECES.split_whitespace().collect();
    const SEEDS: [&str; 6] = [
        "{ f : [ T1 -> Number ] } ⊢ ( ( lambda ( x ) ( + x #t ) ) ( f 1 ) ) : T1",
        "( let ( ( x 1 ) ( f x ) ) ( if x f ( cons x ' ( ) ) ) )",
        "λ x : X? . let rec f x = match x with | [ ] -> 1 in f x x",
        "( Apply ( Recfun ( f . x . ( Plus x f ) ) ) ( Num 1 ) )",
        "{ T1 = int list , [ T1 -> X? ] ~ Map[ T1 , x ] }",
        "( T1 -> X? ) [ T1 ↦ int ] ○ { X? = T1 }",
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let mutant = |round: usize| {
        let mut words: Vec<&str> = SEEDS[round % 6].split(' ').collect();
        for _ in 0..random.u8(..3) {
            let at = random.usize(..words.len());
            words.splice(
                at..at + random.usize(..2),
                random.choice(&pieces).copied().filter(|_| random.bool()),
            );
        }
        let command = ["judge", "derive", "explain", "constraints", "unify", "subst"][round % 6];
        // The second command ends the first, even if that is unfinished.
        format!(":{command} {}\n:set time off\n", words.join(" "))
    };
    let input: String = (0..600).map(mutant).collect();
    let ending = minhs(&[], input + "6 * 7\n");
    assert!(
        ending.status == 1 && ending.out.ends_with("42 :: Int\n"),
        "{}",
        &ending.err[ending.err.floor_char_boundary(ending.err.len().saturating_sub(500))..]
    );
}
