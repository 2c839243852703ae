"""The exercises of released lessons that no lesson of today uses."""
