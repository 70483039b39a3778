let is_prime n =
  let rec go d = if d * d > n then true else if n mod d = 0 then false else go (d + 1) in
  go 2

let rec count n found = if n < 2 then found else count (n - 1) (if is_prime n then found + 1 else found)

let () = print_int (count 400000 0)
