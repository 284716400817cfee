"""Formulas from standards: one module for each standard and edition."""
