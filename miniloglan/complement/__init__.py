"""Complement modules (the report's 2.1): where a prefix's surroundings are, seen from what it prefixes."""
