"""This package proves a record. It imports the record and the rules' definitions, but no search."""
