"""Judging words by each rule's own definition, with no graph, in linear time and flat memory."""
