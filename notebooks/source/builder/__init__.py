"""Makes the notebooks from their sources. Only a clone has either."""
