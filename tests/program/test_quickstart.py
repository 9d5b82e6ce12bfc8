"""./quickstart on a mock system without apt, whose tools only record how they were called."""
import shutil
import subprocess

from harness import SOURCE, Case

# A header is missing if the file `lacking` names it.
CC = 'test -z "$(grep -F -f "$TOP/lacking")"'
MAKE = """echo "make $*" >> "$TOP/calls"
case $* in *tests/suite) ! grep -q criterion "$TOP/lacking" ;; esac"""
CONFIGURE = """echo "configure $*" >> "$TOP/calls"
echo "$*" > Makefile"""
# Its compiler has every header but Criterion's.
CONDA = """echo "conda $*" >> "$TOP/calls"
mkdir -p "$4/conda-meta" "$4/bin" "$4/include/flint"
: > "$4/include/flint/flint.h"
cp "$TOP/bin/cc" "$4/bin"
echo criterion > "$TOP/lacking"
"""


class Quickstart(Case):
    def setUp(self):
        super().setUp()
        self.folder = self.folder.resolve()
        shutil.copy(SOURCE / "quickstart", self.folder)
        self.write("calls", "")
        for name, text in [("bin/cc", CC), ("bin/make", MAKE), ("bin/ps", ""), ("bin/python3", ""),
                           ("configure", CONFIGURE), ("build/config.status", ""),
                           ("build/hamexp", "echo a table")]:
            self.mock(name, text)
        for tool in "cp", "dirname", "grep", "mkdir", "sh", "tail":
            (self.folder / "bin" / tool).symlink_to(shutil.which(tool))

    def mock(self, name, text):
        self.write(name, f"#!/bin/sh\n{text}\n")
        (self.folder / name).chmod(0o755)

    def start(self, lacking, *arguments, status=0):
        self.write("lacking", lacking + "\n")
        done = subprocess.run([self.folder / "quickstart", *arguments], capture_output=True,
                              text=True, env={"PATH": self.folder / "bin", "TOP": self.folder})
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def test_without_conda_the_packages_are_named(self):
        said = self.start("mpc.h", status=1).stderr
        for advice in ["apt-get install libmpc-dev\n", "dnf install libmpc-devel\n",
                       "conda-forge binutils c-compiler libflint mpc\n", "micromamba"]:
            self.assertIn(advice, said)
        self.assertEqual(self.read("calls"), "")

    def test_the_tests_run_in_condas_environment_which_lacks_criterion(self):
        self.mock("bin/micromamba", CONDA)
        self.start("mpc.h", "test")
        calls = self.read("calls").splitlines()
        self.assertRegex(calls[0], "^conda create .* conda-forge binutils c-compiler libflint mpc$")
        self.assertIn(f"configure --with-flint={self.folder}/build/env ", calls[1])
        self.assertEqual(calls[-1], "make -s -C build check")

    def test_without_criterion_alone_it_is_named_and_the_other_tests_run(self):
        self.assertIn("libcriterion-dev", self.start("criterion", "test").stderr)
        self.assertEqual(self.read("calls").splitlines()[-1], "make -s -C build check")

    def test_a_build_from_other_libraries_is_made_anew_once(self):
        self.mock("bin/mamba", CONDA)
        self.write("build/Makefile", "")
        for lacking in "mpc.h", "criterion":
            self.assertEqual(self.start(lacking).stdout, "a table\n")
        calls = self.read("calls")
        self.assertEqual(calls.count("configure --with-flint="), 1)
        self.assertEqual(calls.count("make -C build clean"), 1)

    def test_conda_is_not_advised_where_it_did_not_help(self):
        self.mock("bin/conda", "")
        self.assertNotIn("on the PATH", self.start("mpc.h", status=1).stderr)
