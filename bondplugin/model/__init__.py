"""Frozen data that the layers hand to each other. Units are N, mm, MPa and degrees."""
