"""Files and pipes are passed through a code here, as a stream or as packets."""
