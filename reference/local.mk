EXTRA_DIST += reference/matrices
