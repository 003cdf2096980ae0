(* The part of "collections" that maps keys to values. *)
#include "../strings.inc"
hidden box_hash, same_box;

(* A hash table with chains. Its entries are numbered in the order in which their keys came, and
   entry 0 ends a chain. A removed entry stays as a gap until the table is rebuilt. *)
unit Map: class(type K, V; function hash(key: K): integer;
    function same(one, other: K): boolean);
  const gap = -1;
  var keys: arrayof K, values: arrayof V, codes, next, chains: arrayof integer;
  var entries, used, chain_bits, additions: integer;
  hidden close gap, keys, values, codes, next, chains, entries, used,
      chain_bits, additions;
  hidden close chain_of, entry_of, add_entry, make_room, rebuild;

  unit size: function: integer; begin result := used end size;

  unit empty: function: boolean; begin result := used = 0 end empty;

  unit has: function(key: K): boolean;
  begin
    result := entry_of(key, hash(key)) =/= 0
  end has;

  (* None where there is no such key. *)
  unit at: function(key: K): V;
  begin
    result := values(entry_of(key, hash(key)))
  end at;

  unit set: procedure(key: K; value: V);
    var code, entry: integer;
  begin
    code := hash(key);
    entry := entry_of(key, code);
    if entry =/= 0 then
      values(entry) := value;
      return
    fi;
    if entries = upper(keys) then call rebuild fi;
    call add_entry(key, value, code);
    additions := additions + 1
  end set;

  unit remove: procedure(key: K);
    var entry, chain, earlier: integer;
  begin
    entry := entry_of(key, hash(key));
    if entry = 0 then return fi;
    chain := chain_of(codes(entry));
    earlier := chains(chain);
    if earlier = entry then
      chains(chain) := next(entry)
    else
      while next(earlier) =/= entry do earlier := next(earlier) od;
      next(earlier) := next(entry)
    fi;
    next(entry) := gap;
    keys(entry) := none;
    values(entry) := none;
    used := used - 1
  end remove;

  unit clear: procedure; begin call make_room(0) end clear;

  (* A place in a walk through the map. *)
  unit advance: function(inout entry, stamp: integer; output key: K,
      value: V): boolean;
  begin
    if entry = 0 then stamp := additions fi;
    if stamp =/= additions then
      call reject("a key was added to the map during a walk through it")
    fi;
    do
      entry := entry + 1;
      if entry > entries then return fi;
      if next(entry) =/= gap then exit fi
    od;
    key := keys(entry);
    value := values(entry);
    result := true
  end advance;

  (* The top bits of a product with the golden ratio, which spreads even poor hashes. *)
  unit chain_of: function(code: integer): integer;
  begin
    code := xor(code, ishft(code, -32)) * (-1640531527);
    result := iand(ishft(code, chain_bits - 32), upper(chains))
  end chain_of;

  unit entry_of: function(key: K; code: integer): integer;
  begin
    result := chains(chain_of(code));
    while result =/= 0 do
      if codes(result) = code andif same(keys(result), key) then exit fi;
      result := next(result)
    od
  end entry_of;

  unit add_entry: procedure(key: K; value: V; code: integer);
  begin
    entries := entries + 1;
    used := used + 1;
    keys(entries) := key;
    values(entries) := value;
    codes(entries) := code;
    next(entries) := chains(chain_of(code));
    chains(chain_of(code)) := entries
  end add_entry;

  (* Starts afresh, with room for twice that many entries. *)
  unit make_room: procedure(count: integer);
    var room: integer;
  begin
    chain_bits := 3;
    while ishft(1, chain_bits) < 2 * count do chain_bits := chain_bits + 1 od;
    room := ishft(1, chain_bits);
    array chains dim (0:room - 1);
    array keys dim (0:room);
    array values dim (0:room);
    array codes dim (0:room);
    array next dim (0:room);
    entries, used := 0
  end make_room;

  unit rebuild: procedure;
    var old_keys: arrayof K, old_values: arrayof V,
        old_codes, old_next: arrayof integer, entry: integer;
  begin
    old_keys := keys;
    old_values := values;
    old_codes := codes;
    old_next := next;
    call make_room(used);
    for entry := 1 to upper(old_keys) do
      if old_next(entry) =/= gap then
        call add_entry(old_keys(entry), old_values(entry), old_codes(entry))
      fi
    od
  end rebuild;
begin
  call clear
end Map;

(* The statements of a block that this prefixes run for each key and its value, the oldest key
   first. *)
unit each_entry: class(type key_type, value_type; walked_map: Map);
  hidden walked_entry, walked_stamp;
  var key: key_type, value: value_type, walked_entry, walked_stamp: integer;
begin
  while walked_map.advance(walked_entry, walked_stamp, key, value) do inner od
end each_entry;

unit text_map: function(type V): Map;
begin
  result := new Map(arrayof char, V, text_hash, equal)
end text_map;

unit box_hash: function(box: IntegerBox): integer;
begin
  result := box.value
end box_hash;

unit same_box: function(one, other: IntegerBox): boolean;
begin
  result := one.value = other.value
end same_box;

unit integer_map: function(type V): Map;
begin
  result := new Map(IntegerBox, V, box_hash, same_box)
end integer_map;
