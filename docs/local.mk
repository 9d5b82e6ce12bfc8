manualdir = $(docdir)/docs
exampledir = $(manualdir)/examples
dist_doc_DATA = README.md
dist_man1_MANS = docs/hamexp.1 docs/hamexp-sbatch.1
dist_example_DATA = docs/examples/expm.c docs/examples/expm.f90
dist_manual_DATA = \
	docs/beam.md docs/cluster.md docs/explain.md docs/formats.md docs/functions.md docs/gap.svg \
	docs/hamiltonian.md docs/install.md docs/kernels.md docs/library.md docs/method.md docs/performance.md \
	docs/python.md docs/scoreboard.md docs/source.md docs/stable.md docs/suite.md docs/validate.md
