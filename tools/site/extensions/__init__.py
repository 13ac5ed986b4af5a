"""The Sphinx extensions that _config.yml lists, one to a file."""
