"""The lemmas for constructions like the paper's, whose times follow an exponential law."""
