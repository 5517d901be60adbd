"""Features, word vectors, the taggers and their compiled kernels."""
