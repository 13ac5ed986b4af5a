"""The general model. It imports no paper, and is loaded when it is first used."""
