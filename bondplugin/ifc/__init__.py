"""Reading and writing IFC. The only package that imports ifcopenshell."""
