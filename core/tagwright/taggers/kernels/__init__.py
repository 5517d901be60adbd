"""What compiled code is built from, and how it is compiled and kept."""
