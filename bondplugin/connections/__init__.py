"""The built-in plugins, one for each family of connection."""
