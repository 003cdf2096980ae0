"""Pictures of a program and of its run, and the page that steps through a run."""
