(* Factoring algorithms. With `inner` in a loop, a class is a new control statement; prefixing one such class
   by another filters it. Each block below is the body of a loop that is written only once. *)
M: block
  var limit, count, previous: integer;

  Numbers: class
    var n: integer;
  begin
    for n := 2 to limit do inner od
  end Numbers;

  Primes: Numbers class
    var divisor: integer;
  begin
    divisor := 2;
    while divisor * divisor <= n and n mod divisor =/= 0 do
      divisor := divisor + 1
    od;
    if divisor * divisor > n then inner fi
  end Primes;
begin
  limit := 1000;
  Primes block begin count := count + 1 end;
  print(count, "primes up to", limit);

  limit := 45;
  previous := 2;
  Primes block
  begin
    if n - previous = 2 then print("twins:", previous, n) fi;
    previous := n
  end
end M
