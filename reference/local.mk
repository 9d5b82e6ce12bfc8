referencedir = $(pkgdatadir)/reference
REFERENCE_FOLDERS = drivers lattices matrices taus decay elements ladders lines markov norms \
	others paper stable stiff triangular complex frechet gramian integral logm operands phi states
dist_reference_DATA = reference/MANIFEST reference/README.md
EXTRA_DIST += reference/drivers reference/matrices reference/taus reference/decay \
	reference/elements reference/ladders reference/markov reference/norms reference/others \
	reference/paper reference/stable reference/stiff reference/triangular reference/lattices reference/lines \
	reference/complex reference/frechet reference/gramian reference/integral reference/logm \
	reference/operands reference/phi reference/states

# Rebuilds the tables in a scratch folder, so that none is skipped, and holds them against these.
# Many matrices are not Hamiltonian on purpose; any other message is shown, and is a failure.
.PHONY: reference reference-update
reference: hamexp$(EXEEXT)
	rm -rf reference.tmp
	./hamexp$(EXEEXT) dataset $(srcdir)/reference/MANIFEST --out reference.tmp 2> reference.log || \
	  { cat reference.log >&2; exit 1; }
	@! grep -v 'note: the matrix is not Hamiltonian' reference.log
	diff -r -x README.md -x drivers -x lattices -x matrices -x operands -x stable -x taus -x local.mk \
	  reference.tmp $(srcdir)/reference
	rm -rf reference.tmp reference.log
	@echo 'The dataset was rebuilt byte for byte.'

# After a change to the MANIFEST, a matrix or a lattice.
reference-update: hamexp$(EXEEXT)
	./hamexp$(EXEEXT) dataset $(srcdir)/reference/MANIFEST --out $(srcdir)/reference

# The link makes those in the installed manual work.
.PHONY: install-reference uninstall-reference
install-reference:
	for folder in $(REFERENCE_FOLDERS); do \
	  $(MKDIR_P) "$(DESTDIR)$(referencedir)/$$folder" && \
	  $(INSTALL_DATA) $(srcdir)/reference/$$folder/*.* "$(DESTDIR)$(referencedir)/$$folder" || exit 1; \
	done
	$(MKDIR_P) "$(DESTDIR)$(docdir)"
	rm -f "$(DESTDIR)$(docdir)/reference"
	$(LN_S) "$(referencedir)" "$(DESTDIR)$(docdir)/reference"

uninstall-reference:
	rm -f "$(DESTDIR)$(docdir)/reference"
	for folder in $(REFERENCE_FOLDERS); do \
	  for file in $(srcdir)/reference/$$folder/*.*; do \
	    rm -f "$(DESTDIR)$(referencedir)/$$folder/$${file##*/}" || exit 1; \
	  done; \
	done
