"""The proof of a record. It imports the record and the rules' definitions, and no search."""
