"""The report's definition of Mini-LOGLAN, by rewriting its text (1.4 to 1.7).

This package is the judge of the engines. It resolves names and types itself, and shares with them only the
syntax tree, the diagnostics, the arithmetic of values and the screen.
"""
