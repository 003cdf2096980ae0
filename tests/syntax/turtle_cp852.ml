block
begin
  print("¾¢ˆw")
end
