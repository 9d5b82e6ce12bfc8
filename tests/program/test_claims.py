"""No command replaces a file that it reads, or writes one twice."""
import os
import subprocess

from harness import PROGRAM, ROTATION, Case

CODE = f"""exec '{PROGRAM}' expm "$1" --tau "@$2" --output-as binary64\n"""


class Files(Case):
    def tree(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

    def spared(self, words, *arguments):
        before = self.tree()
        self.refuse(2, [words], *arguments)
        self.assertEqual(self.tree(), before)

    def shell(self, line):
        return subprocess.run(f"'{PROGRAM}' {line}", shell=True, cwd=self.folder, text=True,
                              capture_output=True)


class Options(Files):
    def setUp(self):
        super().setUp()
        for name, text in (("f", ROTATION), ("t", "0\n"), ("p", "1 0\n"), ("r", "0 1 0 0 1\n"),
                           ("code", CODE), ("list", "a expm f\n")):
            self.write(name, text)
        self.call("dataset", "list", "--out", "set")
        self.suite = ["suite", "set", "--command", "sh code"]

    def test_every_input_by_every_name(self):
        self.call(*self.suite, "--json", "-o", "base")
        known = [*self.suite, "--baseline", "base"]
        hunt = ["hunt", "--tries", 1, "--command", "sh code"]
        uses = [("r", ["check", "f", "r", "-o"]), ("f", ["check", "f", "r", "--plot"]),
                ("t", ["check", "f", "r", "--tau", "@t", "--plot"]),
                ("p", ["expm", "f", "--apply", "p", "-o"]), ("f", ["analyze", "f", "-o"]),
                *(("t", [command, "f", "--tau", "@t", "-o"])
                  for command in ("expm", "table", "study", "formula")),
                ("set/MANIFEST", ["verify", "set", "-o"]), ("set/MANIFEST", [*self.suite, "-o"]),
                ("set/a.txt", [*self.suite, "--html"]), ("code", [*self.suite, "--junit"]),
                ("base", [*known, "--json", "--junit"]), ("base", [*known, "--html"]),
                ("code", [*hunt, "-o"]), ("f", ["dataset", "list", "--out", "new", "-o"])]
        for victim, arguments in uses:
            os.link(self.folder / victim, self.folder / "hard.svg")
            os.symlink(victim, self.folder / "soft.svg")
            for name in (f"set/../{victim}", "hard.svg", "soft.svg"):
                self.spared("would replace", *arguments, name)
            for name in ("hard.svg", "soft.svg"):
                os.unlink(self.folder / name)

    def test_a_script_whose_name_needs_quotes(self):
        name = self.write("my code (2)", CODE)
        for command in f"sh '{name}'", f'sh "{name}"':
            self.spared("--command names", "suite", "set", "--command", command, "-o", name)

    def test_the_standard_streams(self):
        before = self.tree()
        for line in ("expm - -o f <f", "expm /dev/stdin -o f <f", "check f - -o r <r",
                     "expm f --tau @- -o t <t", "expm f >>f", "expm f -o /dev/fd/3 3<>f",
                     "dataset - --out set -o list <list", "verify - -o set/a.txt <set/a.txt"):
            done = self.shell(line)
            self.assertEqual((done.returncode, self.tree()), (2, before), line)
            self.assertIn("would replace", done.stderr)

    def test_outputs_share_a_stream_but_no_file(self):
        self.spared("would replace the output", *self.suite, "-o", "x", "--junit", "./x")
        self.spared("would replace", *self.suite, "--keep", "k", "-o", "k/a.output")
        for name in ("set/a.txt", "set/MANIFEST"):
            self.spared("would replace", "dataset", "list", "--out", "set", "-o", name)
        self.call(*self.suite, "-o", "/dev/null", "--junit", "/dev/null")
        self.write("log", "earlier\n")
        self.shell("suite set --command 'sh code' --junit /dev/stdout >>log")
        self.assertRegex(self.read("log"), "(?s)^earlier.*PASS.*testsuites")

    def test_kept_files(self):
        self.write("a.sh", CODE)
        self.spared("--keep", "suite", "set", "--command", "sh a.sh", "--keep", ".")
        os.symlink("a.txt", self.folder / "set/a.tau")
        self.spared("would replace the table", *self.suite, "--keep", "set")

    def test_the_dataset_of_a_hunt(self):
        hunt = ["hunt", "--command", "echo 1 0 0 1 #", "--order", 2, "--tries", 2, "--out", "out"]
        self.spared("would replace the manifest", *hunt, "-o", "out/MANIFEST")
        self.call(*hunt, status=1)
        for name in ("MANIFEST", "finding-1.txt", "matrices/finding-1.txt"):
            self.spared("would replace", *hunt, "-o", f"out/{name}")


class Dataset(Files):
    def setUp(self):
        super().setUp()
        self.write("weak.txt", ROTATION)
        self.write("strong.txt", "0 2\n-2 0\n")

    def test_a_table_replaces_no_input_of_any_line(self):
        for line in ("other expm strong.txt", "other expm weak.txt --tau @strong.txt",
                     "other expm weak.txt --apply strong.txt"):
            for lines in (["strong expm weak.txt", line], [line, "strong expm weak.txt"]):
                self.write("list", "\n".join(lines))
                for options in (["."], ["new/.."], [".", "--shard", "1/2"]):
                    self.spared("would replace", "dataset", "list", "--out", *options)

    def test_the_inputs_are_those_beside_the_manifest(self):
        self.write("sub/m.txt", ROTATION)
        self.write("sub/list", "a expm m.txt\n")
        self.spared("would replace the matrix", "dataset", "sub/list", "--out", "out",
                    "-o", "sub/m.txt")

    def test_nor_one_that_is_still_to_come_nor_the_manifest(self):
        self.write("list", "a expm weak.txt\nb expm weak.txt --tau @out/a.txt\n")
        self.spared("line 2", "dataset", "list", "--out", "out")
        self.write("list.txt", "list expm weak.txt\n")
        self.spared("would replace the manifest", "dataset", "list.txt", "--out", ".")
        self.write("out/MANIFEST", ROTATION)
        self.write("list", "a expm out/MANIFEST\n")
        self.spared("would replace the matrix", "dataset", "list", "--out", "out")

    def test_only_a_table_or_its_remains_are_replaced(self):
        self.write("list", "first expm weak.txt\nnotes expm weak.txt\n")
        self.write("out/notes.txt", "mine\n")
        self.spared("line 2", "dataset", "list", "--out", "out")
        table = self.output("expm", "weak.txt")
        for size in (0, 5, 100):
            self.write("out/notes.txt", table[:size])
            self.call("dataset", "list", "--out", "out")
            self.assertEqual(self.read("out/notes.txt"), table)

    def test_only_a_manifest_or_its_remains_are_renewed(self):
        self.write("list", "a expm weak.txt\n")
        self.write("out/MANIFEST", "README\nMakefile.PL\n")
        self.spared("would be replaced", "dataset", "list", "--out", "out")
        for text in ("", "a ex", "older table m\n"):
            self.write("out/MANIFEST", text)
            self.call("dataset", "list", "--out", "out")
            self.assertEqual(self.read("out/MANIFEST"), self.read("list"))
        self.write("MANIFEST", self.read("list"))
        self.call("dataset", "MANIFEST", "--out", ".")
        self.assertEqual(self.shell("dataset - --out . <MANIFEST").returncode, 0)
