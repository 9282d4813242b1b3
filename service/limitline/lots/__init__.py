"""Many units at once: their yield and drift, and their results as one table."""
