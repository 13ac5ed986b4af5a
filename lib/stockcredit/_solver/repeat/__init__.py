"""One cycle, repeated for ever: the best one, or the reason why there is none."""
