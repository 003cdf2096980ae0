"""Display register numbers (the report's 2.2)."""
