(* Enforcing a rule. The class Transaction has a prologue and an epilogue around `inner`. Whatever it prefixes,
   procedure or block, at any level, is undone if it leaves a balance negative or changes the total. *)
M: block
  var anna, jan: integer;

  Transaction: class
    var old_anna, old_jan: integer;
  begin
    old_anna := anna;
    old_jan := jan;
    inner;
    if anna < 0 or jan < 0 or anna + jan =/= old_anna + old_jan then
      anna := old_anna;
      jan := old_jan;
      print("undone:", anna, jan)
    else
      print("booked:", anna, jan)
    fi
  end Transaction;

  pay_jan: Transaction proc(amount: integer);
  begin
    anna := anna - amount;
    jan := jan + amount
  end pay_jan;

  share: proc;
    var half: integer;
  begin
    half := (anna + jan) div 2;
    Transaction block
    begin
      anna := half;
      jan := half
    end
  end share;
begin
  anna := 70;
  jan := 31;
  call pay_jan(50);
  call pay_jan(50);
  call share (* would lose one of 101 *)
end M
