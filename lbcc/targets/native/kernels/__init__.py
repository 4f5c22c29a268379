"""A kernel is a loop that codes many frames at once.

Nothing here decides a coded bit, so the budgets can be tuned from one release to the next. They
keep the tables of small graphs within a core's own caches.
"""
