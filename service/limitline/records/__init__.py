"""The store: evaluations, rule versions and keys, each entered in a signed ledger."""
