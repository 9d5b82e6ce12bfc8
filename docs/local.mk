manualdir = $(docdir)/docs
dist_doc_DATA = README.md
dist_manual_DATA = \
	docs/closed-form.svg docs/explain.md docs/formats.md docs/kernels.md docs/method.md \
	docs/validate.md
