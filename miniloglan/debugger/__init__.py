"""Looks into a run: the variables after an error, the shares of the time, and the server for an editor."""
