"""Test vectors are written as JSON for any harness, and as C that runs on the target."""
