"""Test another implementation against `theory`."""
