"""What the page's worker runs under Pyodide: it takes requests, and asks miniloglan."""
