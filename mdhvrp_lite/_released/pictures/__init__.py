"""The pictures of released lessons that no lesson of today uses."""
