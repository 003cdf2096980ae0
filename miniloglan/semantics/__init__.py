"""Static semantics: the module tree, prefix chains, binding and types (the report's 1.2 and 1.3)."""
