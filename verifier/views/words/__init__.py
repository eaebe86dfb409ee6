"""Each result in words: its text for the terminal, and the sentences that its reports share."""
