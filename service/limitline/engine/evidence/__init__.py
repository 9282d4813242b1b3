"""From a document's measurements to series of readings in the limits' units."""
