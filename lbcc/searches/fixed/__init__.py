"""The search for a code that ranks whole words of one length."""
