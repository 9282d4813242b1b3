"""From margins to each rule's status and result."""
