"""Runs the program under test, which the environment variable HAMEXP names."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(os.environ["HAMEXP"])
SOURCE = Path(__file__).resolve().parents[2]
ROTATION = "0 1\n-1 0\n"
# Sanitizers reserve terabytes of address space, so that `ulimit -v` cannot be tried under them.
SANITIZED = "ASAN_OPTIONS" in os.environ


def needs(tool):
    return unittest.skipUnless(shutil.which(tool) or os.environ.get("HAMEXP_TEST_ALL"),
                               f"needs {tool}")


def rows(text):
    return [line.split() for line in text.splitlines() if not line.startswith("#")]


class Case(unittest.TestCase):
    """Each test works in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def names(self, folder="."):
        return sorted(os.listdir(self.folder / folder))

    def call(self, *arguments, status=0, stdin="", **keywords):
        keywords.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [PROGRAM, *map(str, arguments)], cwd=self.folder, input=stdin, text=True,
            stderr=subprocess.PIPE, errors="replace", timeout=200, **keywords)
        self.assertEqual(done.returncode, status, f"{arguments}: {done.stderr}")
        return done

    def output(self, *arguments, **keywords):
        return self.call(*arguments, **keywords).stdout

    def refuse(self, status, words, *arguments, **keywords):
        done = self.call(*arguments, status=status, **keywords)
        self.assertFalse(done.stdout)
        for word in words:
            self.assertIn(word, done.stderr)
