"""From posted bytes to a verdict: reads the document and its files, then calls the engine."""
