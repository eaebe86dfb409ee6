"""The lemmas for jobs of one step, in which only the loads between the enforcers matter."""
