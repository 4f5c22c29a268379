"""This package judges words by each rule's definition, in linear time and constant memory."""
