"""From a file's bytes to a syntax tree, and from a tree back to text."""
