"""Limitline judges RF and EMC measurements against limits kept as versioned JSON."""

__version__ = "1.1.0"
