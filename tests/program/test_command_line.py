"""What holds for every command and every option.  Both are taken from the help."""
import json
import re
import shlex

from harness import PROGRAM, ROTATION, SOURCE, Case
from test_elements import IDENTITY
from test_hunt import CODE as PLANTED
from test_manual import TWISS

CODE = "exec " + shlex.quote(PROGRAM) + ' expm "$1" --tau "@$2" --output-as binary64'
TESTED = ["--command", "sh code"]

# A short run of each command that ends with status 0.
RUNS = {"table": ["m"], "expm": ["m"], "line": ["twiss"], "check": ["m", "results"],
        "suite": ["set", *TESTED], "hunt": [*TESTED, "--tries", 2], "analyze": ["m"],
        "formula": ["m"], "study": ["m"], "generate": ["--family", "stable", "--order", 4],
        "dataset": ["set/MANIFEST", "--out", "set"], "verify": ["set"],
        "frechet": ["m", "--with", "m"], "gramian": ["m", "--with", "m"], "phi": ["m"],
        "integral": ["m"], "logm": ["m"]}

# By the name of an option's argument: a value with powers, and the same without them.
SMALL = ("2^-40", "1/1099511627776")
NUMBERS = {"SPEC": SMALL, "C": SMALL, "U": ("2^10", "1024"), "E": ("2^-4", "0.0625"),
           "G": ("2^2", "4"), "PC": SMALL, "SECONDS": ("2^6", "64"), "D": ("2^4", "16"),
           "T": ("2^1", "2"), "J": ("2^1", "2"), "S": ("2^10", "1024"), "N": ("2^2", "4"),
           "K": ("2^1", "2"),
           "COUNT": ("2^1", "2"), "M": ("2^1", "2"), "M1,M2,...": ("2^1,2^0", "2,1"),
           "BITS": ("2^16", "65536"), "SIZE": ("2^10M", "1G"), "I/N": ("2^0/2^1", "1/2"),
           "BITS,...": ("2^5,2^6", "32,64"), "N,...": ("2^1,2^2", "2,4")}
WORDS = {"MODE", "TYPE", "FORMAT", "FORM", "FILE", "DIR", "LANG", "GRADE", "NAME", "CLASS", "CMD",
         "KIND", "PATTERN", "ROUTE", "P", "LIST", "COLUMN"}

# These print values, formulas or a matrix; all others write a report.
FUNCTIONS = ["frechet", "phi", "integral", "gramian", "logm"]
NO_REPORT = {"table", "expm", "formula", "generate", *FUNCTIONS}
GROUPS = {"Values": ["table", "expm", "line", *FUNCTIONS],
          "Testing a code": ["check", "suite", "hunt"],
          "Understanding a matrix": ["analyze", "formula", "study"],
          "Datasets": ["generate", "dataset", "verify"]}


def timeless(report):
    return re.sub(r'"seconds": [^,}\n]*', "", report)


class CommandLine(Case):
    def setUp(self):
        super().setUp()
        self.write("m", ROTATION)
        self.write("twiss", TWISS)
        self.write("code", CODE)
        self.write("list", "a expm m\nb table m\n")
        self.call("dataset", "list", "--out", "set")
        self.write("set/m", ROTATION)
        self.call("expm", "m", "--output-as", "binary64", "-o", "results")

    def options(self, command):
        """The argument and the help of each option, by its name."""
        listed = self.output(command, "--help").split("Options:\n")[1].split("\n\n")[0]
        found = re.findall(r"^  .{3} (--[a-z0-9-]+) ?(\S*)(.*(?:\n {7}.*)*)", listed, re.M)
        self.assertEqual(found[-1][0], "--help")
        return {name: (argument, " ".join(text.split())) for name, argument, text in found[:-1]}

    def of_phi(self, command, index=1):
        """A run of the command for the one function that has an index."""
        self.write("phi-code", CODE.replace(" expm ", f" phi --index {index} "))
        self.write("phi-list", f"a phi m --index {index}\n")
        self.call("dataset", "phi-list", "--out", "phi-set")
        self.call("phi", "m", "--index", index, "--output-as", "binary64", "-o", "phi-results")
        tested = ["--kind", "phi", "--command", "sh phi-code"]
        return {"phi": ["m"], "check": ["m", "phi-results", "--kind", "phi"],
                "suite": ["phi-set", *tested], "hunt": [*tested, "--tries", 2]}[command]

    def of_magnets(self, command):
        """A run of the command that finds a code for magnets wrong."""
        tested = ["--kind", "line", "--persistent", "--command",
                  f"while read -r line; do echo {IDENTITY}; done"]
        if command == "hunt":
            return [*tested, "--tries", 8]
        self.call("hunt", *tested, "--tries", 8, "--out", "found", status=1)
        return ["found", *tested, "--json"]

    def every_option(self):
        return [(command, name, *rest) for command in RUNS
                for name, rest in self.options(command).items()]

    def test_the_commands_are_grouped_and_each_has_a_run_here(self):
        listed = re.findall(r"^(.*):\n((?:  [a-z]+  .*\n)+)", self.output("--help"), re.M)
        groups = {title: re.findall(r"^  (\w+)", lines, re.M) for title, lines in listed}
        self.assertEqual(groups, GROUPS)
        self.assertCountEqual(sum(groups.values(), []), RUNS)

    def test_no_help_speaks_of_another_command_or_of_its_options(self):
        for command in RUNS:
            text = " ".join(self.output(command, "--help").split())
            self.assertEqual(set(re.findall(r"--[a-z0-9-]+", text)),
                             {*self.options(command), "--help"})
            for other in RUNS.keys() - {command}:
                # The rest are also common nouns, or values of --kind.
                if other not in ("table", "expm", "line", "dataset", *FUNCTIONS):
                    self.assertNotRegex(text, rf"(?<!-)\b{other}\b", command)
                self.assertNotRegex(text, rf"\b(hamexp|for|by|as|see) {other}\b", command)

    def test_each_stated_default_is_true(self):
        self.call("table", "m", "--tau", 2, "--output-as", "binary32", "-o", "others")
        runs = {command: [words] for command, words in RUNS.items()}
        runs["check"].append(["m", "others"])
        runs["line"].append(["twiss", "--check"])
        runs["suite"] = [[*RUNS["suite"], "--json"]]
        runs["hunt"] = [["--persistent", "--command", f"{PLANTED} band", "--tries", 100]]
        in_words = set()
        for command, name, _, text in self.every_option():
            stated = re.search(r"(\w+) \(default[;)]|\(default (\S+)\)", text)
            if not stated:
                in_words.update([name] if "default" in text else [])
                continue
            for words in runs[command]:
                if command == "line" and ("--check" in words) != (name != "--round"):
                    continue
                if name == "--tries":  # the whole default search is slow at any higher order
                    words = [*words, "--order", 1]
                if name == "--index":
                    words = self.of_phi(command)
                if name in words:
                    words = words[:words.index(name)] + words[words.index(name) + 2:]
                status = 1 if command == "hunt" and name != "--index" else 0
                if name in ("--keywords", "--coordinates") and command != "line":
                    words, status = self.of_magnets(command), 1
                with self.subTest(command=command, option=name):
                    value = stated[1] or stated[2]
                    given = self.output(command, *words, name, value, status=status)
                    if name == "--coordinates":  # a report repeats it in the command for a case
                        given = given.replace(f" {name} {value}", "")
                    self.assertEqual(timeless(given),
                                     timeless(self.output(command, *words, status=status)))
        self.assertEqual(in_words, {"--format", "--output-as", "--threads", "--class", "--kind",
                                    "--precision", "--tau", "--columns"})

    def test_defaults_that_depend_on_the_files(self):
        for command in ("table", "expm", "line"):
            for form, kind in (("text", "decimal"), ("csv", "decimal"), ("json", "decimal"),
                               ("hex", "binary64"), ("npy", "binary64")):
                self.call(command, *RUNS[command], "-o", f"out.{form}")
                self.call(command, *RUNS[command], "-o", "out", "--format", form,
                          "--output-as", kind)
                self.assertEqual((self.folder / f"out.{form}").read_bytes(),
                                 (self.folder / "out").read_bytes())
        for kind, precision in (("table", "binary32"), ("expm", "binary64")):
            self.call(kind, "m", "--tau", 2, "--output-as", precision, "-o", "results")
            self.assertEqual(self.output("check", "m", "results"),
                             self.output("check", "m", "results", "--tau", 2, "--kind", kind,
                                         "--precision", precision))

    def test_a_required_option_has_no_default(self):
        self.assertIn("required", self.options("generate")["--order"][1])
        self.refuse(2, ["--order"], "generate", "--family", "stable")

    def test_a_line_says_that_threads_have_no_effect(self):
        self.assertIn("no effect", self.options("line")["--threads"][1])

    def test_every_output_can_go_to_a_file_and_every_report_can_be_json(self):
        for command, words in {**RUNS, "line": ["twiss", "--check"]}.items():
            for form in [[]] if command in NO_REPORT else [[], ["--json"]]:
                with self.subTest(command=command, form=form):
                    printed = self.output(command, *words, *form)
                    self.assertEqual(self.output(command, *words, *form, "-o", "kept"), "")
                    self.assertEqual(timeless(self.read("kept")), timeless(printed))
                    self.assertEqual(printed[0] in "{[", bool(form))
                    if form:
                        self.assertTrue(json.loads(printed))
                    self.refuse(4, ["absent/kept"], command, *words, *form, "-o", "absent/kept")

    def test_the_reports_on_a_dataset_are_kept_when_a_table_fails(self):
        self.write("list", "a expm m\nb table m --tau 2\nc expm absent\n")
        self.call("dataset", "list", "--out", "set", "--json", "-o", "report", status=2)
        self.assertEqual(json.loads(self.read("report")), {"written": 1, "current": 1, "failed": 1})
        self.call("verify", "set", "--json", "-o", "report", status=1)
        self.assertEqual(json.loads(self.read("report")),
                         {"unverified": ["set/c.txt"], "verified": 2, "tables": 3})
        self.assertEqual(json.loads(self.output("verify", "set/a.txt", "--json")),
                         {"unverified": [], "verified": 1, "tables": 1})

    def test_a_report_does_not_replace_its_subject(self):
        self.refuse(2, ["replace the manifest"], "dataset", "list", "--out", "set", "-o", "list")
        for subject in ("set", "set/a.txt"):
            self.refuse(2, ["replace the table"], "verify", subject, "-o", "set/a.txt")

    def test_every_number_may_be_a_power(self):
        for command, name, argument, _ in self.every_option():
            if not argument or argument in WORDS:
                continue
            with self.subTest(command=command, option=name):
                words = [] if name in ("--pattern", "--zeros") else RUNS[command]
                if (command, name) == ("check", "--tau"):
                    self.write("bare", "1 9.094947017729282e-13\n-9.094947017729282e-13 1\n")
                    words = ["m", "bare"]
                elif (command, name) == ("check", "--scale"):
                    self.write("scaled", "1 1 9.094947017729282e-13 -9.094947017729282e-13 1\n")
                    words = ["m", "scaled"]
                elif (command, name) == ("line", "--max-error"):
                    words = ["twiss", "--check"]
                elif name == "--index":
                    words = self.of_phi(command, 2)
                power, plain = NUMBERS[argument]
                got = self.output(command, *words, name, power)
                wanted = self.output(command, *words, name, plain)
                self.assertEqual(got.replace(power, plain), wanted)
                self.refuse(2, [name], command, *words, name, "2^x")

    def test_a_whole_number_is_no_negative_power(self):
        for command, name, argument, _ in self.every_option():
            if argument in ("D", "T", "J", "S", "N", "N,...", "COUNT", "M", "BITS", "SIZE"):
                self.refuse(2, [name], command, *RUNS[command], name, "2^-1")

    def test_limits_keep_their_spellings(self):
        for size in ("inf", "1e9", "0x4000000B", "1000000000B", "1.5g", "512MiB", "1Ti", "2^30"):
            self.call("expm", "m", "--max-memory", size)
        for size in ("", "G", "0", "-1G", "1GG", "1iB", "nan", "1i"):
            self.refuse(2, ["--max-memory"], "expm", "m", "--max-memory", size)
        for shard in ("", "0", "/2", "0/", "-1/2", "0.5/2", "0/4/2", "2^1/2"):
            self.refuse(2, ["--shard"], "dataset", *RUNS["dataset"], "--shard", shard)
        self.call("suite", *RUNS["suite"], "--timeout", "inf")
        self.refuse(3, ["limit"], "expm", "m", "--max-memory", "2^10")

    def test_a_suite_notes_only_the_tables_that_doubles_cannot_state(self):
        self.write("complex", "1i")
        self.write("huge", "-1e400")
        self.write("list", "a table m\nb line twiss\nc table complex\nd table huge --tau 0\n"
                           "e table m --tau 1e400\nf expm complex\n")
        self.call("dataset", "list", "--out", "mixed")
        self.write("code", CODE.replace(" expm ", " table "))
        done = self.call("suite", "mixed", *TESTED, "--kind", "table", "--json")
        self.assertEqual([case["name"] for case in json.loads(done.stdout)["cases"]], ["a"])
        self.assertEqual(re.findall(r"note: (\S*) (\w+)", done.stderr),
                         [("mixed/d.txt:", "has"), ("mixed/e.txt:", "has"), ("mixed/c.txt:", "is")])


class Released(Case):
    def test_each_option_keeps_its_shortest_abbreviation(self):
        tried = 0
        for path in SOURCE.glob("tests/released/*/options"):
            for command, *names in map(str.split, path.read_text().splitlines()):
                for name in names:
                    others = [other for other in [*names, "version"] if other != name]
                    starts = [name[:end] for end in range(1, len(name))]
                    start = next((start for start in starts
                                  if not any(other.startswith(start) for other in others)), name)
                    # An option with an argument takes the first --help for it.
                    self.assertIn("Usage:", self.output(command, "--" + start, "--help", "--help"))
                    tried += 1
        self.assertGreater(tried, 100)

    def test_an_abbreviation_keeps_its_meaning(self):
        self.write("m", ROTATION)
        self.write("MANIFEST", "turn expm m --tau 1\n")
        self.call("dataset", "MANIFEST", "--ou=set", "--outp", "report")
        self.assertIn("end of table", self.read("set/turn.txt"))
        self.assertIn("1 table", self.read("report"))
