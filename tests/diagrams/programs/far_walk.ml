(* P is declared in A, so DLSP has to get from block 3, as an A, to block 0: two static links in one walk. *)
M: block
begin
  0: block
    var z: integer;
    A: class
      P: proc; begin z := z + 1 end P;
    begin
    end A;
  begin
    1: A block
    begin
      3: A block
      begin
        call P
      end 3
    end 1
  end 0
end M
