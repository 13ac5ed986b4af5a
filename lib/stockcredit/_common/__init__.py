"""The little that both the papers and the solver need."""
