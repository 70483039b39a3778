type ('a, 'b) sum = Inl of 'a | Inr of 'b

let rec up_to (a : int) b = if a > b then [] else a :: up_to (a + 1) b
let step p = if snd p mod 3 = 0 then Inl (fst p + snd p) else Inr (fst p)
let rec walk total xs =
  if xs == [] then total
  else match step (total, List.hd xs) with
    | Inl t -> walk t (List.tl xs)
    | Inr t -> walk (t + 1) (List.tl xs)
let rec rounds n = if n = 0 then 0 else walk 0 (up_to 1 1000) + rounds (n - 1)

let () = print_int (rounds 4000)
