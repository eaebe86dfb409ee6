"""What the theorem says besides that the answers correspond. Its lemmas are in Besides.v."""
