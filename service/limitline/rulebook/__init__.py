"""Rule sets: their format, loading, checking, choosing by date and comparing."""
