"""What runs in the browser's worker. It is plain Python, so it can be tested outside."""
