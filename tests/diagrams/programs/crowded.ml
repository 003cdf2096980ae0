(* So many prefixes, along rows and across them, that the prefix diagram takes tracks. *)
M: block
  Shape: class
    var x: real;
    Point: class begin end Point;
    Edge: Point class begin end Edge;
    Face: Point class begin end Face;
    Frame: Shape class begin end Frame;
  begin end Shape;
  Store: class
    Item: class begin end Item;
    Tile: Shape class
      Corner: Point class begin end Corner;
      Side: Edge class
        Half: Corner class begin x := 1 end Half;
      begin end Side;
    begin end Tile;
    Box: Item class begin end Box;
    Bag: Item class begin end Bag;
  begin end Store;
  Shop: Store class
    Crate: Box class begin end Crate;
    Floor: Tile class
      Step: Side class begin end Step;
    begin end Floor;
    Sack: Item class begin end Sack;
  begin end Shop;
begin
end M
