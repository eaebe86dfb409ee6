"""A proof in words. A formula gets into a sentence only as part of a claim that was shown."""
