"""How large a formula's value can grow, and how long it can take, for every input at once."""
