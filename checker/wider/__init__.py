"""Scheduling with precedence, resources, set-ups, costs, agents and preemption."""
