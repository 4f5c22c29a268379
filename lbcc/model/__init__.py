"""A code as searches find it and files save it, and how each form is lowered to a record."""
