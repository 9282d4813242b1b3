"""House sets: an organisation's own limits, laid over a standard's."""
