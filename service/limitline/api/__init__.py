"""The HTTP service: a thin edge over the store, the engine and the reports."""
