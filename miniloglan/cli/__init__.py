"""The `loglan` command."""
