"""A record is a code lowered to frozen tables and constants, which is proved and then printed."""
