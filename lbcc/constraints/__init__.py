"""Each rule that a user may ask for has a file here, and a `Constraint` joins the rules."""
