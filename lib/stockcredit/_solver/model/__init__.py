"""What an item is, and what one cycle of it costs."""
