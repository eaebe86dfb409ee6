"""The sizes and targets at which a hunt should look, as the table's formulas suggest them."""
