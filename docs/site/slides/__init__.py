"""A reveal.js deck for each sitting, quoted from its saved notebook by the file in `outlines/`."""
