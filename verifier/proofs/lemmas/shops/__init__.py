"""The lemmas for shops: a job with a route for each item, and a few other jobs."""
