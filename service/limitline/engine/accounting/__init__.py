"""What became of every posted reading, and what that does to the verdict."""
