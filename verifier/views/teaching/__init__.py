"""What a teacher hands out and gets back: sheets, keys, marks and gradebooks."""
