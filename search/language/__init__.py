"""The claim language: its words, its grammar and its meaning."""
