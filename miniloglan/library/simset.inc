(* SIMSET: a module that it prefixes has two-way lists, in the classes linkage, link and head. *)
unit SIMSET: class;
  #include "lists.inc"
end SIMSET;
