"""Checks of glued connections in IFC models."""
