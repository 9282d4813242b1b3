"""A standard's own report forms, filled in. The forms themselves are data, in `forms/`."""
