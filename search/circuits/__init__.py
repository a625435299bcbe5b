"""Claims at one size as circuits, which the exhaustive and solver engines both run."""
