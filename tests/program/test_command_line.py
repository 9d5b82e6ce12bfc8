"""What holds for every command and every option.  Both are taken from the help."""
import json
import re
import shlex

from harness import PROGRAM, ROTATION, Case
from test_manual import TWISS

CODE = "exec " + shlex.quote(PROGRAM) + ' expm "$1" --tau "@$2" --output-as binary64'
TESTED = ["--command", "sh code"]

# A short run of each command that ends with status 0.
RUNS = {"table": ["m"], "expm": ["m"], "line": ["twiss"], "check": ["m", "results"],
        "suite": ["set", *TESTED], "hunt": [*TESTED, "--tries", 2], "analyze": ["m"],
        "formula": ["m"], "study": ["m"], "generate": ["--family", "stable", "--order", 4],
        "dataset": ["set/MANIFEST", "--out", "set"], "verify": ["set"]}

# By the name of an option's argument: a value with powers, and the same without them.
SMALL = ("2^-40", "1/1099511627776")
NUMBERS = {"SPEC": SMALL, "C": SMALL, "U": ("2^10", "1024"), "E": ("2^-4", "0.0625"),
           "G": ("2^2", "4"), "PC": SMALL, "SECONDS": ("2^6", "64"), "D": ("2^4", "16"),
           "T": ("2^1", "2"), "J": ("2^1", "2"), "S": ("2^10", "1024"), "N": ("2^2", "4"),
           "COUNT": ("2^1", "2"), "M": ("2^1", "2"), "M1,M2,...": ("2^1,2^0", "2,1"),
           "BITS": ("2^16", "65536"), "SIZE": ("2^10M", "1G"), "I/N": ("2^0/2^1", "1/2"),
           "P": ("2^5,2^6", "32,64")}
WORDS = {"MODE", "TYPE", "FORMAT", "FORM", "FILE", "DIR", "LANG", "GRADE", "NAME", "CLASS", "CMD",
         "KIND", "PATTERN", "ROUTE"}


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

    def every_option(self):
        return [(command, name, *rest) for command in RUNS
                for name, rest in self.options(command).items()]

    def test_each_command_has_a_run_here(self):
        self.assertCountEqual(re.findall(r"^  ([a-z]+)  ", self.output("--help"), re.M), RUNS)

    def test_every_number_may_be_a_power(self):
        for command, name, argument, _ in self.every_option():
            if not argument or argument in WORDS or (argument == "P" and command != "study"):
                continue
            with self.subTest(command=command, option=name):
                words = [] if name in ("--pattern", "--zeros") else RUNS[command]
                if (command, name) == ("check", "--tau"):
                    self.write("bare", "1 9.094947017729282e-13\n-9.094947017729282e-13 1\n")
                    words = ["m", "bare"]
                elif (command, name) == ("check", "--scale"):
                    self.write("scaled", "1 1 9.094947017729282e-13 -9.094947017729282e-13 1\n")
                    words = ["m", "scaled"]
                power, plain = NUMBERS[argument]
                got = self.output(command, *words, name, power)
                wanted = self.output(command, *words, name, plain)
                self.assertEqual(got.replace(power, plain), wanted)
                self.refuse(2, [name], command, *words, name, "2^x")

    def test_a_whole_number_is_no_negative_power(self):
        for command, name, argument, _ in self.every_option():
            if argument in ("D", "T", "J", "S", "N", "COUNT", "M", "BITS", "SIZE"):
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
                         [("mixed/c.txt:", "is"), ("mixed/d.txt:", "has"), ("mixed/e.txt:", "has")])
