"""From a record to source text: a thin view for each target, rendered through templates."""
