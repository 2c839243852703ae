"""What `iaco` does beyond the paper. docs/methods.md gives the reasons."""
