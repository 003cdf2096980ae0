"""Differential testing: the engines against the report's own definition, on given and generated programs."""
