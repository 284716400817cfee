"""Recipes for ifcpatch, which takes a recipe's name from its file."""
