"""The rule for comparisons in m, H, i and h that have powers and logarithms. Coq can replay it."""
