"""All that only the build of the site needs."""
