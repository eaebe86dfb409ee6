"""Pictures, in matplotlib. They are drawn from approximate values and decide nothing."""
