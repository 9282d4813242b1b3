"""What `limitline check` does: find the inputs, judge each, print and write reports."""
