"""The vocabulary that every other package shares: documents, traces, verdicts, refusals."""
