"""The plain search for the wider model: lists of steps, and their timing where it matters."""
