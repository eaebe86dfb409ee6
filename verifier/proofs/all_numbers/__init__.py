"""Whether a table keeps the answer of every instance with a few items, whatever their numbers.

The numbers are unknowns for z3. Each question asks for an instance that might go wrong, and errs
only by allowing too much. So "there is none" is sound, and whatever is found has to be verified.
"""
