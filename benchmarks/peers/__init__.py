"""The models that general solvers get. Each runs on one core."""
