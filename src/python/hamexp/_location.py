"""Where the rest of hamexp is, from this folder.  `make install` writes its own."""

LIBRARY = "libhamexp.so"
PROGRAM = "bin/hamexp"
DATASET = "reference"
