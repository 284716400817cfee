"""Steel panels with bonded or welded longitudinal stiffeners. See docs/stiffeners.md."""
