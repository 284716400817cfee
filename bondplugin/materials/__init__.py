"""Material data, each value with its source."""
