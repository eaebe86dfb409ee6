"""Proofs for every size. docs/proofs.md states each pattern's lemma; this checks its hypotheses."""
