"""The pure engine: a document and a rule version in, a verdict out. `evaluate` is its door."""
