EXTRA_DIST += src/python/places.py src/python/pyproject.toml src/python/setup.py
PACKAGE_FILES = $(srcdir)/src/python/hamexp/*.py $(srcdir)/src/python/hamexp/py.typed
PLACES = "$(PACKAGE_PYTHON)" $(srcdir)/src/python/places.py
# The name under which the loader knows the library, such as libhamexp.so.0.
SONAME = `. ./libhamexp.la && echo "$$dlname"`

.PHONY: stage-python install-python uninstall-python dist-python clean-python
if PYTHON_PACKAGE
# With PYTHONPATH=python, the package runs from the build folder.
stage-python: libhamexp.la hamexp$(EXEEXT)
	rm -rf python/hamexp
	$(MKDIR_P) python/hamexp
	$(INSTALL_DATA) $(PACKAGE_FILES) python/hamexp
	$(PLACES) link python/hamexp ".libs/$(SONAME)" hamexp$(EXEEXT) $(srcdir)/reference

install-python: libhamexp.la
	$(MKDIR_P) "$(DESTDIR)$(pythondir)/hamexp"
	$(INSTALL_DATA) $(PACKAGE_FILES) "$(DESTDIR)$(pythondir)/hamexp"
	$(PLACES) link "$(DESTDIR)$(pythondir)/hamexp" "$(DESTDIR)$(libdir)/$(SONAME)" \
	  "$(DESTDIR)$(bindir)/`echo hamexp | sed '$(transform)'`$(EXEEXT)" "$(DESTDIR)$(referencedir)"

# The folder must go too: Python would import an empty one.
uninstall-python:
	for file in $(PACKAGE_FILES); do \
	  rm -f "$(DESTDIR)$(pythondir)/hamexp/$${file##*/}" || exit 1; \
	done
	rm -rf "$(DESTDIR)$(pythondir)/hamexp/__pycache__"
	rmdir "$(DESTDIR)$(pythondir)/hamexp" 2> /dev/null || :
else
stage-python: clean-python
install-python uninstall-python:
endif

dist-python:
	$(MKDIR_P) "$(distdir)/src/python/hamexp"
	cp -p $(PACKAGE_FILES) "$(distdir)/src/python/hamexp"

clean-python:
	rm -rf python/hamexp
	rmdir python 2> /dev/null || :
