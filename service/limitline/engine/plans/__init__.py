"""What holds for a type before anything is measured: its limits and its test plan."""
