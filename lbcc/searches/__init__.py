"""The searches that find codes, and the rules that choose among them."""
