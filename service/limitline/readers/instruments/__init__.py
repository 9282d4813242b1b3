"""One module for each maker's export format."""
