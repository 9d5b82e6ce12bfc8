"""frechet, phi, integral, gramian, logm and states, through the program."""
import decimal
import json
import shlex
import subprocess
import sys

from harness import ROTATION, SOURCE, Case, needs, rows

DRIFT = "0 1\n0 0\n"
COMMANDS = {"frechet": ["--with", "w"], "gramian": ["--with", "w"], "integral": ["--with", "b"],
            "phi": ["--with", "b", "--index", 3], "logm": []}

# A driver in C for the integral of a drift.
HOLD = r"""#define DRIVER_OPERAND
#include "driver.h"
static void evaluate(double *values, const double *f, const double *b, int n, int columns,
                     const double *taus, int count) {
    for (int k = 0; k < count; k++)
        for (int v = 0; v < n * columns; v++) {
            const int i = v / columns, j = v % columns;
            for (int part = 0; part < PARTS; part++)
                values[(k * n * columns + v) * PARTS + part] = taus[k] * (b[v * PARTS + part] +
                    taus[k] / 2 * f[(i * n + 1) * PARTS] * b[(columns + j) * PARTS + part]);
        }
}
"""


class Values(Case):
    def setUp(self):
        super().setUp()
        self.write("m", "1 2\n-3 0.5\n")
        self.write("z", "1+1j 2\n-3 0.5j\n")
        self.write("w", "1 2\n3 4\n")
        self.write("b", "1 2 3\n4 5 6\n")
        self.write("one", "1 0\n0 1\n")

    def values(self, command, matrix, *options, digits=3):
        return rows(self.output(command, self.write("given", matrix), *options,
                                "--digits", digits))[0][1:]

    def test_exact_values_stay_exact_in_a_directed_mode(self):
        for mode in ("up", "down"):
            for command, matrix, options, wanted in (
                    ("frechet", DRIFT, ["--with", "one", "--tau", 2], [2, 4, 0, 2]),
                    ("phi", DRIFT, ["--index", 2, "--tau", 3], [.5, .5, 0, .5]),
                    ("phi", DRIFT, ["--index", 2, "--tau", 0], [.5, 0, 0, .5]),
                    ("phi", DRIFT, ["--index", 0, "--with", "w"], [4, 6, 3, 4]),
                    ("integral", DRIFT, ["--tau", -2], [-2, 2, 0, -2]),
                    ("gramian", DRIFT, ["--with", "one", "--tau", 3], [12, 4.5, 4.5, 3]),
                    ("gramian", ROTATION, ["--with", "one", "--tau", 7], [7, 0, 0, 7]),
                    ("gramian", "2j 0\n0 -1j\n", ["--with", "one"], [1, 0, 0, 0, 0, 0, 1, 0]),
                    ("logm", "1 2 0\n0 1 3\n0 0 1\n", ["--tau", 2],
                     [0, 1, -1.5, 0, 0, 1.5, 0, 0, 0])):
                got = self.values(command, matrix, *options, "--round", mode)
                self.assertEqual(list(map(float, got)), wanted, command)

    def test_a_square_operand_is_read_as_the_matrix_is(self):
        """For F = 0 the derivative and the Gramian are the operand."""
        for text in ("5,6\n7,8\n", "a,b\n0,5,6\n1,7,8\n"):
            for command in ("frechet", "gramian"):
                got = self.values(command, "0 0\n0 0\n", "--with", self.write("e", text))
                self.assertEqual(list(map(float, got)), [5, 6, 7, 8])

    def test_an_index_is_no_column_of_b(self):
        """For F = 0 the integral is B."""
        zero = self.write("zero", "0 0\n0 0\n")
        for text in ("index,u\n0,5.5\n1,7\n", "u,v\n0,5,6\n1,7,8\n", "   u\n0  5\n1  7\n"):
            self.refuse(2, ["line 1", "index or data"], "integral", zero, "--with",
                        self.write("b", text))
        for text, wanted in ((",u\n0,5\n1,7\n", [5, 7]), ("u v\n0 5\n1 7\n", [0, 5, 1, 7]),
                             ("0 5\n1 7\n", [0, 5, 1, 7]), ("i u\n2 5\n1 7\n", [2, 5, 1, 7])):
            got = self.values("integral", "0 0\n0 0\n", "--with", self.write("b", text))
            self.assertEqual(list(map(float, got)), wanted)

    def test_a_rational_part_is_kept_apart(self):
        """(1 - exp(-2e9)) / 2; and a logarithm whose corner is 1/2 beside log 2."""
        self.write("q", "1")
        for mode, wanted in (("up", "5.00e-01"), ("down", "4.99e-01")):
            self.assertEqual(self.values("gramian", "-1", "--with", "q", "--tau", "1e9",
                                         "--round", mode), [wanted])
            self.assertEqual(self.values("logm", "2 1\n0 2\n", "--round", mode)[1], "5.00e-01")

    def test_a_logarithm_that_nearly_cancels_is_not_taken_for_zero(self):
        """The diagonal is half the logarithm of the determinant, 1 + 1.2e-600."""
        c = "0.6" + "0" * 598 + "1"
        self.assertEqual(self.values("logm", f"{c} 0.8\n-0.8 {c}\n")[0], "6.00e-601")
        self.assertEqual(self.values("logm", "0.6 0.8\n-0.8 0.6\n")[0], "0")

    def test_a_gramian_that_is_a_multiple_of_q_has_its_zeros_at_any_order(self):
        """For F = W - d, with W skew, and Q = 1, it is (1 - exp(-2 d tau)) / (2 d)."""
        n = 30
        self.write("q", "".join("0 " * i + "1" + " 0" * (n - 1 - i) + "\n" for i in range(n)))
        for damping, unit, diagonal in ((0, "", "1.00e+00"), (0.5, "", "6.32e-01"),
                                        (0.5, "+1j", "6.32e-01")):
            f = "".join(" ".join(f"{(i - j) * (i + j + 1) - damping * (i == j)}{unit}"
                                 for j in range(n)) + "\n" for i in range(n))
            got = self.values("gramian", f, "--with", "q", "--round", "down")
            self.assertEqual([(k, x) for k, x in enumerate(got) if x != "0"],
                             [((n + 1) * i * (2 if unit else 1), diagonal) for i in range(n)])

    def test_a_gramian_keeps_a_complex_q_that_commutes_with_f(self):
        """For F = iQ and a Hermitian Q it is tau Q.  The order is too large for the exact test."""
        n = 24
        q = [[complex((i + j) % 3 * (i != j), (i > j) - (i < j)) for j in range(n)]
             for i in range(n)]
        self.write("q", "".join(" ".join(map(str, row)) + "\n" for row in q))
        got = self.values("gramian", self.read("q"), "--scale", "1j", "--with", "q")
        self.assertEqual(list(map(float, got)),
                         [part for row in q for z in row for part in (z.real, z.imag)])

    def test_the_rest_of_the_gramians_series_is_bounded(self):
        """(1 - exp(-2)) / 2.  With so many terms, too low a bound outruns the guard bits."""
        [got] = self.values("gramian", "-1", "--with", self.write("q", "1"), digits=3000)
        with decimal.localcontext(decimal.Context(prec=3050)):
            self.assertEqual(got[:-4], f"{(1 - decimal.Decimal(-2).exp()) / 2:.2999e}"[:-3])

    def test_only_the_exponential_expects_a_hamiltonian_matrix(self):
        for name, options in COMMANDS.items():
            self.assertEqual(self.call(name, "m", *options).stderr, "")
        self.assertIn("not Hamiltonian", self.call("phi", "m", "--form", "block").stderr)

    def test_a_logarithm_that_its_input_hardly_fixes(self):
        self.write("near", "1 1e-15\n-1e-15 1\n")
        judged = ["check", "near", "result", "--kind", "logm"]
        self.write("result", "0 1.05e-15\n-1.05e-15 0\n")
        self.assertIn("Few digits are right", self.output(*judged))
        self.call(*judged, "--require", "entrywise", status=1)
        self.write("near", "1.0000000000000002 0\n0 1\n")
        self.write("result", "0 0\n0 0\n")
        self.assertIn("try --require entrywise", self.call(*judged, status=3).stderr)

    def test_a_table_gives_logm_a_map_and_never_its_generator(self):
        for matrix, wanted in (("m", [1, 2, -3, .5]), ("z", [1, 1, 2, 0, -3, 0, 0, .5])):
            for form in ("text", "hex"):
                self.call("expm", matrix, "--tau", 0.25, "--format", form, "-o", "map")
                self.call("logm", "map", "--tau", 0.25, "--digits", 9, "-o", "log")
                for got, value in zip(rows(self.read("log"))[0][1:], wanted, strict=True):
                    self.assertAlmostEqual(float(got), value, 12)
        self.call("logm", self.write("shear", "1 2\n0 1\n"), "-o", "log")
        self.assertEqual(rows(self.output("expm", "log", "--digits", 1)),
                         [["1", "1e+00", "2e+00", "0", "1e+00"]])
        self.assertEqual(self.output("logm", "log"), self.read("log"))
        self.call("line", self.write("l", "KEYWORD,L\nDRIFT,3\n"), "--gamma", 2, "--end",
                  "-o", "end")
        self.assertEqual(rows(self.output("logm", "end", "--digits", 1))[0][2], "3e+00")
        for made in (["expm", "--tau", "1,2"], ["expm", "--format", "json"], ["table"], ["phi"]):
            self.call(made[0], "m", *made[1:], "-o", "other")
            self.refuse(2, ["other", "no map", "one tau"], "logm", "other")
        self.call("logm", "m", "--format", "json", "-o", "other")
        self.refuse(2, ["no generator"], "expm", "other")
        whole = self.output("expm", "m")
        self.refuse(2, ["cut off"], "logm", self.write("cut", whole[:whole.index("\n# end") - 9]))

    def test_the_kernels_give_the_digits_of_the_loop(self):
        for command in ("frechet", "integral", "phi"):
            for output in (["--digits", 30], ["--output-as", "binary64"]):
                words = [command, "m", *COMMANDS[command], "--tau=-2:2:65", *output]
                self.assertEqual(self.output(*words, "--method", "spectral"),
                                 self.output(*words, "--method", "direct"))

    def test_tables_verify_and_damage_shows(self):
        self.write("MANIFEST", "".join(
            f"{name}-{matrix} {name} {matrix} {' '.join(map(str, options))} --tau 0.5,2\n"
            for name, options in COMMANDS.items() for matrix in "mz"))
        self.call("dataset", "MANIFEST", "--out", "set")
        self.assertIn("10 of 10", self.output("verify", "set"))
        table = self.read("set/phi-m.txt")
        for old, new in (("index: 3", "index: 2"), ("# index: 3\n", ""), ("B: 4 5 6", "B: 4 5 7"),
                         ("# B: 4 5 6\n", ""), ("B: 4 5 6", "B: 4 5"), ("B: 4 5 6", "E: 4 5 6")):
            self.assertIn(old, table)
            self.call("verify", self.write("damaged", table.replace(old, new)), status=1)
        self.write("b", "1 2 3\n4 5 7\n")
        self.call("dataset", "MANIFEST", "--out", "set")
        self.assertIn("B: 4 5 7", self.read("set/phi-m.txt"))
        header = json.loads(self.output("phi", "m", *COMMANDS["phi"], "--format", "json"))
        self.assertEqual((header["index"], header["B"][1]), (3, ["4", "5", "7"]))

    def test_refusals(self):
        self.write("three", "1 2 3\n4 5 6\n7 8 9\n")
        self.write("large", "".join("0 " * i + "1" + " 0" * (250 - i) + "\n" for i in range(251)))
        for status, words, *arguments in (
                (2, ["b, lines 1 to 2: ", "2 x 3", "2 x 2"], "frechet", "m", "--with", "b"),
                (2, ["three", "3 x 3", "2 x 2"], "integral", "m", "--with", "three"),
                (2, ["Q", "--with"], "gramian", "m"),
                (2, ["standard input", "both", "--with"], "frechet", "-", "--with", "-"),
                (2, ["--index", "20"], "phi", "m", "--index", -1),
                (2, ["tau is 0"], "logm", "m", "--tau=-1:1:3"),
                (2, ["map"], "logm", "one", "--hessian"),
                (2, ["negative"], "logm", "w"), (2, ["zero"], "logm", self.write("d", DRIFT)),
                (2, ["w"], "frechet", "m", "--with", "w", "-o", "w"),
                (2, ["--kind"], "check", "m", "m", "--with", "w"),
                (2, ["--index"], "check", "m", "m", "--index", 2),
                (3, ["100"], "logm", "large"), (3, ["200"], "gramian", "large", "--with", "large"),
                (3, ["502", "500"], "integral", "large")):
            self.refuse(status, words, *arguments)

    def test_check_takes_each_in_each_layout_and_no_other_function(self):
        for name, options in COMMANDS.items():
            for matrix in "mz":
                for form in ("text", "csv", "npy"):
                    self.call(name, matrix, *options, "--tau", "0.5,2", "--output-as", "binary64",
                              "--format", form, "-o", form)
                    self.call("check", matrix, form, "--kind", name, *options,
                              "--require", "rounded")
                self.refuse(2, [f"--kind {name}"], "check", matrix, "text")
                self.call("check", matrix, "csv", "--kind", name, *options, "--scale", 1.001,
                          status=1)
        [row] = rows(self.output("integral", "m", "--with", "b", "--output-as", "binary64"))
        plain = self.write("plain", " ".join(row[1:4]) + "\n" + " ".join(row[4:]) + "\n")
        self.call("check", "m", plain, "--kind", "integral", "--with", "b")


class Codes(Case):
    @needs("cc")
    def test_the_helper_for_c_speaks_both_protocols(self):
        self.write("m", DRIFT)
        self.write("b", "1 2 3\n4 5 6\n")
        self.write("z", "1j 2\n4 5-1j\n")
        self.write("MANIFEST", "real integral m --with b --tau 1,4\n"
                               "complex integral m --with z --tau 2\n")
        self.call("dataset", "MANIFEST", "--out", "set")
        for flags, options in (([], []), (["-DDRIVER_COMPLEX"], ["--complex"])):
            subprocess.run(["cc", *flags, f"-I{SOURCE}/reference/drivers", self.write("c.c", HOLD),
                            "-o", "code", "-lm"], cwd=self.folder, check=True)
            for protocol in ([], ["--persistent"]):
                report = self.output("suite", "set", "--kind", "integral", "--command", "./code",
                                     *options, *protocol, "--require", "rounded", "--keep", "kept")
                self.assertRegex(report, r"total +1 +0")
                name = "complex" if options else "real"
                again = subprocess.check_output(["sh", f"kept/{name}.sh"], cwd=self.folder,
                                                text=True)
                self.assertEqual(again, self.read(f"kept/{name}.output"))

    def test_suite_keeps_to_a_class(self):
        matrices = {"turn": "0 1 2\n-1 0 3\n-2 -3 0\n", "motion": "0 1 2\n-1 0 3\n0 0 0\n",
                    "spring": "1 2\n-3 -1\n", "other": "1 2\n-3 0.5\n",
                    "damped": "-1e-10 1\n-1 0\n",
                    "quantum": "1j 1+1j\n-1+1j 0\n", "lossy": "1j 1+1j\n-1+1j -1\n"}
        for name, text in matrices.items():
            self.call("expm", self.write(name, text), "--tau", 0.5, "--output-as", "binary64",
                      "-o", name + ".map")
        self.write("MANIFEST", "".join(f"{name} phi {name}\nlog/{name} logm {name}.map\n"
                                       for name in matrices))
        self.call("dataset", "MANIFEST", "--out", "set")
        for options, wanted in ((["skew"], ["turn"]), (["rigid"], ["motion"]),
                                (["hamiltonian"], ["spring"]),
                                (["general"], ["damped", "motion", "other", "turn"]),
                                (["skew", "--complex"], ["quantum"]),
                                (["hamiltonian", "--complex"], ["quantum"]),
                                (["general", "--complex"], ["lossy"])):
            for kind, folder in (("phi", ""), ("logm", "log/")):
                report = self.output("suite", "set", "--kind", kind, "--class", *options,
                                     "--command", "false", "--json", status=1)
                self.assertEqual([case["name"] for case in json.loads(report)["cases"]],
                                 [folder + name for name in wanted])
        done = self.call("suite", "set", "--kind", "phi", "--command", "false", status=1)
        self.assertRegex(done.stderr, r"\Ahamexp: note: 2 tables .* --complex .*\n\Z")

    def test_findings_of_each_kind_are_replayed(self):
        self.write("driver.py", (SOURCE / "reference/drivers/driver.py").read_text())
        for kind, function, options in (
                ("frechet", "lambda a, e: e", []), ("gramian", "lambda a, q: q", ["--complex"]),
                ("integral", "lambda a, b: b", []), ("phi", "lambda a: a", ["--index", 2]),
                ("logm", "lambda m: m", []), ("expm", "lambda a: a", ["--complex"]),
                ("state", "lambda a, psi, taus: [psi] * len(taus)", ["--complex"])):
            self.write("code.py", f"import driver\ndriver.run({function}, {kind!r}, "
                                  f"{'--complex' in options})\n")
            tested = ["--kind", kind, *options,
                      "--command", f"{shlex.quote(sys.executable)} code.py"]
            report = self.output("hunt", *tested, "--persistent", "--tries", 8, "--order", 2,
                                 "--out", kind, "--json", status=1)
            findings = json.loads(report)["findings"]
            self.call("dataset", f"{kind}/MANIFEST", "--out", "again-" + kind)
            self.assertEqual(self.read(f"again-{kind}/finding-1.txt"),
                             self.read(f"{kind}/finding-1.txt"))
            cases = json.loads(self.output("suite", kind, *tested, "--json", status=1))["cases"]
            self.assertEqual([(case["outcome"], case["measured"]) for case in cases],
                             [("failed", True)] * len(findings), kind)
