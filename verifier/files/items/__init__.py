"""Instances that are lists of items: PARTITION, KNAPSACK and the other problems about numbers."""
