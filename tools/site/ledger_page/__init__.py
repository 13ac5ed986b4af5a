"""The site's ledger: an address for each row and erratum, a filter, and the search."""
