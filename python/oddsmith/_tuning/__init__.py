"""Automatic configuration with SMAC3, after Fokkinga's thesis. Its modules need the extra."""
