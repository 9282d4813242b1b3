"""What the page shows, as the blocks that reports are made of."""
