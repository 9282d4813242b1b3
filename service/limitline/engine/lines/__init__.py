"""Limit lines, and the margin of each reading to them."""
