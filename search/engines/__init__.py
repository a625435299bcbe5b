"""The three engines: random, exhaustive and solver."""
