"""Plates, sections, panels and contacts, measured from meshes. Lengths are mm."""
