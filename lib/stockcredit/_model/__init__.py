"""The general model. It imports no paper, so that it is an independent check."""
