block
  Twice: class
  begin
    if true then inner fi; (* see [inner] the first is here *)
    while false do inner od (* error [inner] `Twice` has a second `inner` *)
  end;
  InBlock: class
  begin
    block begin inner end;
    inner (* error [inner] `InBlock` has a second `inner` *)
  end;
  Outer: class
    Nested: class begin inner end;
    p: proc; (* see [p] this is a procedure *)
    begin
      inner (* error [inner] only in the body of a class *)
    end;
  begin
    Nested block begin inner end
  end;
begin
  inner (* error [inner] only in the body of a class *)
end
