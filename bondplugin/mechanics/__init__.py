"""Stress and stability models as pure functions on numbers and arrays, in N, mm and MPa."""
