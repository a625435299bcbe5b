"""Results as pandas frames, and every rendering of them."""
