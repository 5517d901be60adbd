"""What is known of a word before anyone tags it."""
