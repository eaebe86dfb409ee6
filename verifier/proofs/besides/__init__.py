"""What a proof says besides that the answers correspond: validity, hardness and membership."""
