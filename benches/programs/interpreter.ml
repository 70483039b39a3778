type term =
  | Number of int | Variable | Add of term * term | Times of term * term
  | Negate of term | IfZero of term * term * term

let rec value x = function
  | Number n -> n
  | Variable -> x
  | Add (a, b) -> value x a + value x b
  | Times (a, b) -> value x a * value x b mod 10007
  | Negate a -> - (value x a)
  | IfZero (c, a, b) -> if value x c = 0 then value x a else value x b
let rec grow n =
  if n = 0 then Variable
  else let t = grow (n - 1) in IfZero (Number (n mod 2), Add (t, Negate t), Times (t, Add (t, Number n)))

let () = let term = grow 12 in print_int (List.fold_left (fun total x -> total + value x term) 0 (List.init 500 succ))
