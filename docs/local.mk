manualdir = $(docdir)/docs
dist_doc_DATA = README.md
dist_manual_DATA = \
	docs/explain.md docs/formats.md docs/method.md
