"""What users state: quantities, settings and schedules, all through one vocabulary."""
