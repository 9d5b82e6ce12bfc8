"""The options that state the problem: tau as people type it, --scale, --input-as, stored tables."""
import json
import math
import random
import struct
from decimal import ROUND_HALF_EVEN, Context
from fractions import Fraction

from harness import ROTATION, Case, rows


def single(x):
    return Fraction(struct.unpack("f", struct.pack("f", x))[0])


class Problem(Case):
    def setUp(self):
        super().setUp()
        self.write("m", ROTATION)
        self.write("zero", "0\n")

    def taus(self, spec, *options):
        text = self.output("expm", "zero", f"--tau={spec}", *options)
        return [Fraction(row[0]) for row in rows(text)]


class Tau(Problem):
    def test_spellings(self):
        for spec, wanted in {
                "0:1:step=0.3": "0 .3 .6 .9", "1:0:step=-1/2": "1 .5 0", "2:2:step=5": "2",
                "0:1:step=7": "0", "2^-2:2^0:step=2^-2": ".25 .5 .75 1", "0:3:2^2": "0 1 2 3",
                "2^-20,10^-3,-2^2,+3^+2,0^3": "1/1048576 .001 -4 9 0", "1.5*^-3": ".0015",
                "[1, 2.5]": "1 2.5", "[ 1 -2  2^3 ]": "1 -2 8", "[1;2]": "1 2",
                "-1e2:-10^-2:log=5": "-100 -10 -1 -.1 -.01", "3:3:log=1": "3",
                "00,05,10": "0 5 10", "1,0,0.5": "1 0 .5",
                "1:10:log=3": "1 3.16227766016838 10"}.items():
            self.assertEqual(self.taus(spec), [Fraction(x) for x in wanted.split()], spec)

    def test_geometric_points_against_decimal(self):
        generator = random.Random(11)
        wide, narrow = Context(prec=80), Context(prec=15, rounding=ROUND_HALF_EVEN)
        for _ in range(10):
            start, stop = (wide.create_decimal(f"{generator.randrange(1, 10**18)}e{e}")
                           for e in generator.sample(range(-60, 30), 2))
            count = generator.randrange(3, 40)
            inner = [narrow.multiply(start, wide.power(wide.divide(stop, start),
                                                       wide.divide(k, count - 1)))
                     for k in range(1, count - 1)]
            self.assertEqual(self.taus(f"{start}:{stop}:log={count}"),
                             [Fraction(x) for x in [start, *inner, stop]])

    def test_geometric_ties_and_near_ties(self):
        for tie, down, up, even in [("1.000000000000005", "1", "1.00000000000001", "1"),
                                    ("9.999999999999995", "9.99999999999999", "10", "10")]:
            for shift, wanted in [(0, even), (-1, down), (1, up)]:
                stop = Fraction(tie)**2 + Fraction(shift, 10**200)
                self.assertEqual(self.taus(f"1:{stop}:log=3")[1], Fraction(wanted))
            self.assertEqual(self.taus(f"1:{Fraction(tie)**3}:log=7")[2], Fraction(even))

    def test_refusals(self):
        for spec, words in {
                "0:0.1:1": "0:1:step=0.1", "10:-1:0": "10:0:step=-1", "1:5": "1:5:step=1",
                "0:0.5:2.5": "0:2.5:step=0.5", "[0:2:6]": "step=", "0:1:step=0": "not be 0",
                "0:1:step=-1": "sign", "0:1:log=5": "one sign", "-1:1:log=5": "one sign",
                "1:2:log=1": "COUNT", "1:2:by=1": "unknown", "1:2:=3": "unknown",
                "0:1:3,4": "alone", "[1,5 2,5]": "not a number", "[1 2; 3 4]": "not a number",
                "1,000": "thousands", "[1, 0,05]": "'0,05'",
                "[]": "empty", "[1": "bracket", "2^0.5": "power", "2^3^2": "power",
                "2^1/2": "power", "0^-1": "no value", "pi": repr(math.pi),
                "2*pi": repr(math.pi), "1,-pi/2": "'-pi/2' is not evaluated", "M_PI": "rational",
                "0:2pi:9": "rational", "0:1:step=π/4": "rational", "spin": "not a number"}.items():
            self.refuse(2, [words], "expm", "m", f"--tau={spec}")
        for spec in ["0:1:step=1e-9", "0:1e100000:step=1e-100000", "1:2:log=1000000001",
                     "2^100001", "11^100000", "1^99999999999999999999999"]:
            self.refuse(3, ["limit"], "expm", "m", f"--tau={spec}")

    def test_notes(self):
        for spec, words in {"0:0.5:10": "0:10:step=0.5", "1:1:5": "1:5:step=1",
                            "0:2:10": "0:10:step=2", "0.5-100": "for a range"}.items():
            self.assertEqual(self.call("expm", "m", "--tau", spec).stderr.count(words), 1)
        for spec in ["0:2:5", "0:1:11", "0:1:5", "0:1e-3:101", "0:0.5:step=0.1", "0.1:0.5:log=3"]:
            self.assertEqual(self.call("expm", "m", "--tau", spec).stderr, "")
        done = self.call("expm", "m", "--tau", 1, "--tau", 2)
        self.assertIn("only the last", done.stderr)
        self.assertEqual([row[0] for row in rows(done.stdout)], ["2"])

    def test_steps_have_the_header_of_their_grid(self):
        self.assertEqual(self.output("expm", "m", "--tau", "0:1:step=0.3"),
                         self.output("expm", "m", "--tau", "0:0.9:4"))


class Rounding(Problem):
    def test_binary32_rounds_once(self):
        # Just above a tie of binary32, on which the nearest double lies.
        x, wanted = 1 + Fraction(1, 2**24) + Fraction(1, 2**80), 1 + Fraction(1, 2**23)
        self.write("x", f"{x}\n")
        for spec in [x, "@x", f"{x}:{x}:1"]:
            for output in ["decimal", "binary64"]:
                self.assertEqual(self.taus(spec, "--input-as=binary32", "--output-as", output),
                                 [wanted])
        table = json.loads(self.output("expm", "x", "--apply=x", "--input-as=binary32",
                                       "--format=json"))
        self.assertEqual(table["input-as"], "binary32")
        self.assertEqual([Fraction(table["F"][0][0]), Fraction(table["state"][0])], [wanted] * 2)
        self.assertEqual(self.taus("0:1:11", "--input-as=binary32"),
                         [single(k / 10) for k in range(11)])
        self.refuse(2, ["overflows binary32"], "expm", "m", "--input-as=binary32", "--tau=1e39")

    def test_check_and_study_take_binary32(self):
        self.write("tenth", "0 0.1\n-0.7 0\n")
        self.write("rounded", f"0 {single(0.1)}\n{single(-0.7)} 0\n")
        values = rows(self.output("expm", "rounded", "--tau", single(2.3), "--digits=17"))[0][1:]
        self.write("results", " ".join(["2.3", *values]) + "\n")
        self.call("check", "tenth", "results", "--max-ulp=1", "--input-as=binary32")
        self.call("check", "rounded", "results", "--max-ulp=1", status=1)
        self.assertEqual(self.output("study", "tenth", "--tau=2.3", "--input-as=binary32"),
                         self.output("study", "rounded", "--tau", single(2.3)))


class Scale(Problem):
    def test_a_unit_after_a_denominator_is_refused(self):
        self.refuse(2, ["two meanings"], "expm", "m", "--scale=-1/2i")
        self.assertEqual(self.output("expm", "m", "--scale=-i/2"),
                         self.output("expm", "m", "--scale=-0.5j"))

    def test_product(self):
        self.write("h", "1 2i\n-2i 1/3\n")
        self.write("product", "2-1i 2+4i\n-2-4i 2/3-1/3i\n")
        self.assertEqual(self.output("expm", "h", "--scale=2-1j"), self.output("expm", "product"))
        self.write("slow", "0 1/8\n-1/8 0\n")
        for command in ["table", "analyze", "formula", "study"]:
            self.assertEqual(self.output(command, "m", "--scale=2^-3"),
                             self.output(command, "slow"))

    def test_comes_last_and_leaves_the_state(self):
        self.write("a", "0.1 0\n0 1\n")
        self.write("state", "1 2\n")
        done = self.call("expm", "a", "--scale=1/3", "--hessian", "--input-as=binary64",
                         "--apply=state", "--format=json", "--output-as=binary64")
        table = json.loads(done.stdout)
        self.assertEqual([[Fraction(x) for x in row] for row in table["F"]],
                         [[0, Fraction(1, 3)], [-Fraction(0.1) / 3, 0]])
        self.assertEqual(table["state"], ["1", "2"])
        self.assertIn("not doubles", done.stderr)
        self.assertNotIn("add --input-as", done.stderr)


class Stored(Problem):
    def test_datasets_verify_and_know_what_is_current(self):
        lines = ["--tau 0:1:step=0.3", "--tau 1:7:log=9", "--tau 1:7:9", "--tau 1:8:log=9",
                 "--tau 1:8:log=9 --input-as binary32", "--tau 1:8:log=9 --input-as binary64",
                 "--tau 0:1:4 --input-as binary32 --format hex", "--scale=-1j", "--scale=1j"]
        table = self.folder / "out/t.txt"
        for options in lines:
            self.write("list", f"t expm m {options}\n")
            self.call("dataset", "list", "--out", "out")
            self.assertEqual(table.read_text(), self.output("expm", "m", *options.split()))
            self.call("verify", table)
            before = table.stat()
            self.call("dataset", "list", "--out", "out")
            self.assertEqual((table.stat().st_ino, table.stat().st_mtime_ns),
                             (before.st_ino, before.st_mtime_ns))

    def test_a_long_geometric_grid_is_not_listed(self):
        self.call("expm", "zero", "--tau=1:2:log=100001", "--digits=1", "-o", "t")
        self.assertIn("# tau: 1:2:log=100001\n", self.read("t"))
        self.call("verify", "t")

    def test_a_table_serves_as_matrix(self):
        self.write("a", "1/3 2i\n2i 0.1\n")
        wanted = self.output("table", "a", "--hessian")
        for form in ["text", "hex", "json"]:
            text = self.output("table", "a", "--hessian", "--tau=1:5:5", "--format", form)
            self.assertEqual(self.output("table", "-", stdin=text), wanted)
            self.write("t", text)
            self.refuse(2, ["table"], "expm", "m", "--apply", "t")
            self.refuse(2, ["table"], "expm", "m", "--tau", "@t")
            self.refuse(2, ["cut off"], "expm", "-", stdin=text[:text.index("-1/3")])
        table = json.loads(text)
        self.assertEqual(self.output("table", "-", stdin=json.dumps(table, indent=4)), wanted)
        for change, words in [({"format": 2}, "later"), ({"order": 1}, "changed")]:
            self.refuse(2, [words], "expm", "-", stdin=json.dumps({**table, **change}))
