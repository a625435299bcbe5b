"""Claims, and the search for their counterexamples."""
