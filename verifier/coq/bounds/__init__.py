"""Steps that replay a check by bounds. Their rules are in lemmas/Bounds.v."""
