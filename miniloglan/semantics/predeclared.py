"""IIUWGRAPH and MOUSE. The library declares them in the main block of a program that lacks them."""

import os
from functools import cache

from attrs import evolve

from miniloglan.base.source import LIBRARY
from miniloglan.syntax import decoding, tree
from miniloglan.syntax.parser import Parser


def with_classes(program: tree.Program, keys: set[str]) -> tree.Program:
    added = [declaration for key in sorted(keys) for declaration in _declarations(key, program.dialect.bits)]
    return evolve(program, main=evolve(program.main, declarations=(*program.main.declarations, *added)))


@cache
def _declarations(key: str, bits: int) -> tuple[tree.Declaration, ...]:
    path = os.path.join(LIBRARY, f"{key}.inc")
    return (
        Parser(bits=bits).program_or_part(decoding.decode(decoding.read_bytes(path), path)).main.declarations
    )
