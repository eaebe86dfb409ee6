"""The search that suits any problem: machines, routes, deadlines, and times as formulas."""
