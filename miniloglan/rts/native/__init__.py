"""The native engine: the lowered code as C, linked with the run-time library in `library/`.

Nothing is imported here, so that a cached run can reach `cache` and `compiler` at once.
"""
