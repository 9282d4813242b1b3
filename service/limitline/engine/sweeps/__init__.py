"""What a sweep shows: its coverage, its peaks, and which reading speaks for each."""
