Guard: class
  var limit: integer;
begin
  limit := 100;
  nested: block
  begin
    inner
  end nested
end Guard;
