"""This package holds a code as it is found and saved, and lowers each form to a record."""
