"""Values as their files give them, and files that are written whole."""
