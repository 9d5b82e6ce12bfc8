"""Every command that the manual shows, and what it says of the options."""
import os
import re
import subprocess
import sys

from harness import PROGRAM, ROTATION, SOURCE, Case, needs

PAGES = [SOURCE / "README.md", SOURCE / "reference/README.md", *sorted(SOURCE.glob("docs/*.md"))]
CONTRIBUTORS_PAGES = {"method.md", "kernels.md", "source.md"}
MAN = (SOURCE / "docs/hamexp.1").read_text().replace("\\-", "-")
CONSOLE = re.compile(r"(<!-- The figures depend on the machine. -->\n)?```console\n(.*?)```", re.S)
# Also the entries of a matrix, the indices in M_1_2, and the number of faults with its noun.
FIGURE = re.compile(r"[ \[_]+-?(inf|\d\S*)( faults?)?")
# A block of Python that starts with its file's name is there for the page's commands.
SCRIPT = re.compile(r"```python\n(# (\w+\.py)\n.*?)```", re.S)

# A drift of length 3 at gamma = 2, where R12 = R34 = 3 and R56 = 1.
TWISS = ("@ GAMMA %le 2\n* KEYWORD L "
         + " ".join(f"RE{i}{j}" for i in range(1, 7) for j in range(1, 7))
         + "\n$ %s" + " %le" * 37 + '\n"DRIFT" 3'
         " 1 3 0 0 0 0  0 1 0 0 0 0  0 0 1 3 0 0  0 0 0 1 0 0  0 0 0 0 1 1  0 0 0 0 0 1\n")

# Runs each job at once, as a node with two processors and a gigabyte would.
SBATCH = r"""#!/bin/sh
last=0 job=1
while [ ! -f "$1" ]; do
    case $1 in --array) last=${2#0-} ;; afterok:1) job=2 ;; esac
    shift
done
for task in $(seq 0 "$last"); do
    SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_ON_NODE=2 SLURM_MEM_PER_NODE=1024 "$@" >> jobs.log || exit
done
echo "$job;cluster"
"""


class Shell(Case):
    def setUp(self):
        super().setUp()
        self.program("sbatch", SBATCH)
        self.program("squeue", "#!/bin/sh\necho COMPLETED\n")
        for name, target in (("build/hamexp", PROGRAM), ("reference", SOURCE / "reference"),
                             ("build/hamexp-sbatch", SOURCE / "src/site/hamexp-sbatch")):
            (self.folder / name).symlink_to(target)

    def program(self, name, text):
        (self.folder / self.write(f"build/{name}", text)).chmod(0o755)

    def shell(self, line, shell="sh"):
        path = f"{self.folder}/build:{os.environ['PATH']}"
        return subprocess.run([shell, "-c", line], cwd=self.folder, text=True, timeout=200,
                              env={**os.environ, "PATH": path, "HAMEXP": PROGRAM},
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def succeeds(self, line, shell="sh"):
        done = self.shell(line, shell)
        self.assertEqual(done.returncode, 0, f"{line}: {done.stdout}")
        return done.stdout

    def commands(self):
        names = re.findall(r"^  ([a-z]+) ", self.output("--help").split("Options:")[0], re.M)
        self.assertIn("suite", names)
        return names


class Manual(Shell):
    @needs("cc")
    def test_each_console_block_prints_what_is_shown(self):
        count = 0
        for page in PAGES:
            self.setUp()
            self.program("python3", f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
            # Of the Python package, which a build may leave out, the scripts need only this.
            self.write("hamexp/driver.py", (SOURCE / "reference/drivers/driver.py").read_text())
            for text, name in SCRIPT.findall(page.read_text()):
                self.write(name, text)
            for varies, block in CONSOLE.findall(page.read_text()):
                for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
                    line, shown = step.split("\n", 1)
                    got = self.shell(line).stdout
                    if varies:
                        got, shown = FIGURE.sub(" N", got), FIGURE.sub(" N", shown)
                    self.assertEqual(got, shown, f"{page.name}: {line}")
                    count += 1
        self.assertGreater(count, 20)

    def test_no_command_is_shown_outside_a_console_block(self):
        command = rf"(?m)(?:^|`)[ $]*\S*hamexp (?:{'|'.join(self.commands())}) [^`\n]+"
        for page in PAGES:
            self.assertEqual(re.findall(command, CONSOLE.sub("", page.read_text())), [])

    def test_each_link_leads_somewhere(self):
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / name if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                if anchor:
                    self.assertIn("# " + anchor.replace("-", " ") + "\n",
                                  target.read_text().lower())

    def test_the_users_pages_have_under_20000_words(self):
        words = {page.name: len(page.read_text().split())
                 for page in [SOURCE / "README.md", *SOURCE.glob("docs/*.md")]
                 if page.name not in CONTRIBUTORS_PAGES}
        self.assertIn("formats.md", words)
        self.assertLess(sum(words.values()), 20000, words)

    def test_the_examples_of_the_man_page(self):
        lines = re.search(r"\.EX\n(.*)\.EE", MAN, re.S)[1]
        self.assertIn("PASS", self.succeeds(
            "set -e\n" + lines.replace("\\(aq", "'").replace("\\e", "\\")))

    def test_the_man_page_has_each_command_and_option(self):
        options = {"--version"}
        for name in self.commands():
            self.assertRegex(MAN, rf'(?m)^\.B\w? "?hamexp {name}\b')
            options.update(re.findall(r"--[a-z0-9-]+", self.output(name, "--help")))
        self.assertEqual(options, set(re.findall(r"--[a-z0-9-]+", MAN)))

    @needs("gnuplot")
    def test_the_example_in_each_help(self):
        self.write("matrix.txt", ROTATION)
        self.call("expm", "matrix.txt", "-o", "results.csv")
        self.write("twiss.tfs", TWISS)
        # A correct code that starts faster than Python does.
        self.program("python3", '#!/bin/sh\nexec hamexp expm "$2" --tau "@$3" '
                                "--input-as binary64 --output-as binary64\n")
        for words in [[], *([name] for name in self.commands())]:
            line = self.output(*words, "--help").split("Example:\n")[1].strip()
            if words == ["hunt"]:  # that code speaks the other protocol
                line = line.replace("--persistent", "--tries 50")
            self.succeeds(line.replace("suite", "suite reference"))


class Site(Shell):
    def completions(self, *words):
        return self.succeeds(
            f". '{SOURCE}/src/site/completion.bash'; COMP_WORDS=(hamexp {' '.join(words)} '');"
            f"COMP_CWORD={len(words)}; _hamexp hamexp '{words[-1]}' '{('', *words)[-2]}';"
            'echo "${COMPREPLY[@]}"', "bash").split()

    @needs("bash")
    def test_completion(self):
        self.assertEqual(self.completions("")[2:], self.commands())
        self.assertEqual(self.completions("expm", "--o"), ["--output-as", "--output"])
        self.assertEqual(self.completions("expm", "--round", "=", "u"), ["up"])
        self.assertEqual(self.completions("expm", "ma"), [])
        self.write("m", ROTATION)
        for start in (["expm", "m", "--round"], ["expm", "m", "--output-as"],
                      ["expm", "m", "--input-as"], ["expm", "m", "--format"],
                      ["expm", "m", "--form"], ["expm", "m", "--method"],
                      ["formula", "m", "--lang"],
                      ["generate", "--order", "6", "--gap", "1/8", "--family"]):
            values = self.completions(*start, "")
            self.assertGreater(len(values), 1)
            for value in values:
                self.call(*start, value)
