let rec range (a : int) b = if a > b then [] else a :: range (a + 1) b

let score k =
  let evens = List.filter (fun n -> n mod 2 = 0) (List.map (fun n -> n * k) (range 1 1000)) in
  List.fold_right (fun (a, b) total -> (total + a * b) mod 1000003) (List.combine evens (List.rev evens)) 0

let () = print_int (List.fold_left ( + ) 0 (List.map score (range 1 2000)))
