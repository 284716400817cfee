"""Thin adapters that run bondplugin inside other programs. They calculate nothing."""
