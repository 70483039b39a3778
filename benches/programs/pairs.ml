type ('a, 'b) sum = Inl of 'a | Inr of 'b
let () =
  let step p = if fst p = 0 then Inr (fst (snd p)) else Inl (fst p - 1, (snd (snd p), (fst (snd p) + snd (snd p)) mod 1000003)) in
  let until f = let rec go x = match f x with Inl y -> go y | Inr r -> r in go in
  let rec gcd p = if snd p = 0 then fst p else gcd (snd p, fst p mod snd p) in
  let rec sum p = if fst p = 0 then snd p else sum (fst p - 1, snd p + gcd (fst p, 360360)) in
  print_int (until step (2000000, (0, 1)) + sum (200000, 0))
