"""Every limit of size and nesting, with its reason. Light enough for a cached run to import."""

# A program and all that it includes: about 100,000 lines. The parser needs about 1 KB for each token.
SOURCE_BYTES = 4 << 20
# Modules, statements and parentheses open at one place, counted together. The passes recurse on them.
NESTING = 1000
# Layers of one object. The table that DLSP reads grows with the square of this.
PREFIX_CHAIN = 500
# Files that include one another.
INCLUDE_DEPTH = 50
# Errors of syntax in one file. Each takes a search, and a file with more is likely in no language of ours.
SYNTAX_ERRORS = 100

# A million calls of a procedure with forty variables fit.
STACK_BYTES = 512 << 20
HEAP_BYTES = 4 << 30
