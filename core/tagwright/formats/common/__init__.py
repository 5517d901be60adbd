"""What every format is given to work with: a `Source` to read, an `Output` to write, options and limits."""
