"""Write a certificate for an answer, and see that the checker reads the same problems in it."""
