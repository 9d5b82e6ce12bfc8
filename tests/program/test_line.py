"""`line`: its tables, their verification, and datasets that hold them."""
import csv
import io
import json
import math
import os
import struct
from fractions import Fraction

from harness import PROGRAM, ROTATION, Case, rows

# Its matrices are rational: at gamma = 2, a drift has R56 = L/3.
LATTICE = "@ GAMMA 2\nname,keyword,l,k1l\nd1,drift,1,\nq,multipole,0,1/7\nd2,drift,0.5,\n"
POSITIONS = [1, 1, 1.5]
COLUMNS = [f"R{i}{j}" for i in range(1, 7) for j in range(1, 7)]


def matrix(**entries):
    return [Fraction(entries.get(name, int(name[1] == name[2]))) for name in COLUMNS]


def drift(length):
    return matrix(R12=length, R34=length, R56=Fraction(length) / 3)


def product(a, b):
    return [sum(a[6 * i + k] * b[6 * k + j] for k in range(6)) for i in range(6) for j in range(6)]


EACH = [drift(1), matrix(R21="-1/7", R43="1/7"), drift("1/2")]
FROM_START = [EACH[0], product(EACH[1], EACH[0]), product(EACH[2], product(EACH[1], EACH[0]))]
DOUBLES = [[s, *map(float, m)] for s, m in zip(POSITIONS, FROM_START)]


def to_five_digits(x, to_whole=round):
    if x == 0:
        return x
    unit = Fraction(10) ** (math.floor(math.log10(abs(x))) - 4)
    return to_whole(x / unit) * unit


def numbers(table, read=Fraction):
    return [list(map(read, row)) for row in table]


def expected(matrices, to_whole=round):
    return [[s, *(to_five_digits(x, to_whole) for x in m)] for s, m in zip(POSITIONS, matrices)]


class Lines(Case):
    def setUp(self):
        super().setUp()
        self.write("cell.csv", LATTICE)

    def line(self, *options):
        return self.output("line", "cell.csv", *options)


class Tables(Lines):
    def test_each_rounding_mode(self):
        for mode, to_whole in dict(nearest=round, down=math.floor, up=math.ceil,
                                   zero=math.trunc).items():
            table = self.line("--digits", 5, "--round", mode)
            self.assertEqual(numbers(rows(table)), expected(FROM_START, to_whole), mode)

    def test_each_gives_the_elements_own_matrices(self):
        self.assertEqual(numbers(rows(self.line("--digits", 5, "--each"))), expected(EACH))

    def test_end_is_bare_on_standard_output_only(self):
        bare = self.line("--digits", 5, "--end")
        last = expected(FROM_START)[-1][1:]
        self.assertEqual(numbers(map(str.split, bare.splitlines())),
                         [last[k:k + 6] for k in range(0, 36, 6)])
        self.line("--digits", 5, "--end", "-o", "end.txt")
        self.line("--digits", 5, "--end", "-o", "end.csv")
        self.assertEqual(self.output("analyze", "end.txt", "--map"),
                         self.output("analyze", "end.csv", "--map"))
        self.assertIn("# quantity: line-end\n", self.read("end.txt"))
        self.assertEqual(rows(self.read("end.txt")), rows(bare))
        self.assertEqual(self.line("--digits", 5, "--end", "--format", "csv"),
                         bare.replace(" ", ","))

    def test_csv_and_json(self):
        self.line("--digits", 5, "-o", "t.csv")
        head, *body = csv.reader(io.StringIO(self.read("t.csv")))
        self.assertEqual(head, ["name", "s", *COLUMNS])
        self.assertEqual(numbers(row[1:] for row in body), expected(FROM_START))
        table = json.loads(self.line("--digits", 5, "--format", "json"))
        self.assertEqual((table["quantity"], table["gamma"], table["names"], table["columns"]),
                         ("line", "2", ["d1", "q", "d2"], head[1:]))
        self.assertEqual(numbers(table["rows"]), expected(FROM_START))

    def test_binary_formats(self):
        self.assertEqual(numbers(rows(self.line("--format", "hex")), float.fromhex), DOUBLES)
        self.assertEqual(numbers(rows(self.line("--output-as", "binary64")), float), DOUBLES)
        for options, shape, values in [((), b"(3, 37)", sum(DOUBLES, [])),
                                       (("--end",), b"(6, 6)", DOUBLES[-1][1:])]:
            self.line(*options, "-o", "t.npy")
            head, data = (self.folder / "t.npy").read_bytes().split(b"\n", 1)
            self.assertIn(shape, head)
            self.assertEqual([x for x, in struct.iter_unpack("d", data)], values)

    def test_input_as_rounds_the_parameters(self):
        table = self.line("--each", "--input-as", "binary64", "--digits", 60)
        self.assertEqual(Fraction(rows(table)[1][1 + COLUMNS.index("R43")]), Fraction(1 / 7))

    def test_gamma_takes_the_place_of_the_header(self):
        done = self.call("line", "cell.csv", "--gamma", 3, "--end")
        self.assertEqual(Fraction(rows(done.stdout)[4][5]), Fraction(3, 16))
        self.assertIn("--gamma takes the place", done.stderr)

    def test_odd_names_stay_text(self):
        names = ['a,"b"', "=1+1", "#c", "@ GAMMA 3", "two\n# columns: lines", "\\ é😀", ""]
        file = io.StringIO()
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(
            [["name", "keyword", "l"], *([name, "drift", 1] for name in names)])
        self.write("cell.csv", "@ GAMMA 2\n" + file.getvalue())
        self.assertEqual(json.loads(self.line("--format", "json"))["names"], names)
        cells = [row[0] for row in csv.reader(io.StringIO(self.line("--format", "csv")))]
        self.assertEqual(cells[1:], ['a,"b"', "'=1+1", "#c", "'@ GAMMA 3", "two # columns: lines",
                                     *names[-2:]])
        self.line("-o", "t.txt")
        self.assertEqual([len(row) for row in rows(self.read("t.txt"))], [37] * len(names))
        self.call("verify", "t.txt")

    def test_a_name_in_a_legacy_encoding_leaves_json_sound(self):
        self.write("cell.csv", b"@ GAMMA 2\nname,keyword,l\nQ\xe9,drift,1\n")
        self.line("-o", "t.json")
        self.assertEqual(json.loads((self.folder / "t.json").read_bytes())["names"][0][0], "Q")


class Refusals(Lines):
    def test_options_that_conflict(self):
        for options in (["--each", "--end"], ["--json"], ["--require", "rounded"],
                        ["--plot", "p.svg"], ["--precision", "binary32"], ["--end", "--check"],
                        ["--digits", 5, "--check"], ["--format", "csv", "--check"],
                        ["--tau", 1]):
            self.refuse(2, [options[0]], "line", "cell.csv", *options)

    def test_the_lattice_is_not_replaced(self):
        self.write("cell.svg", LATTICE)
        os.symlink("cell.svg", self.folder / "link.svg")
        for name in ("./cell.svg", "link.svg"):
            for options in (["-o"], ["--check", "-o"], ["--check", "--plot"]):
                self.refuse(2, ["would replace the lattice"], "line", "cell.svg", *options, name)
        self.assertEqual(self.read("cell.svg"), LATTICE)

    def test_a_table_is_no_matrix(self):
        for name in ("t.txt", "t.json"):
            for view in ([], ["--each"], ["--end"]):
                self.line(*view, "-o", name)
                self.refuse(2, [name, "beam line"], "expm", name, "--tau", 1)

    def test_empty_cells_of_a_matrix_are_0_but_a_missing_matrix_is_not_judged(self):
        names = ",".join(name.replace("R", "RE") for name in COLUMNS)
        cells = ",".join(str(float(x)) if x else "" for x in drift(3))
        sound = f"@ GAMMA 2\nname,keyword,l,{names}\nd,drift,3,{cells}\n"
        self.call("line", "-", "--check", stdin=sound)
        self.call("line", "-", "--check", stdin=sound.replace("3.0", "nan", 1), status=1)
        self.refuse(2, ["element 2 (m)", "empty"], "line", "-", "--check",
                    stdin=sound + "m,marker,0" + "," * 36 + "\n")


class Verify(Lines):
    def test_every_stored_form_verifies(self):
        for options in ([], ["--each"], ["--end"], ["--format", "hex"], ["--gamma", "7/3"],
                        ["--digits", 3, "--round", "up"], ["--output-as", "binary128"],
                        ["--input-as", "binary32", "--output-as", "binary32"]):
            self.line(*options, "-o", "t.txt")
            self.assertEqual(self.output("verify", "t.txt"), "Every digit is verified.\n", options)

    def test_every_kind_of_element_verifies(self):
        self.write("cell.csv", "@ GAMMA 2\n@ PC 1.5\n"
                   "keyword,l,angle,k1l,ksi,e1,h1,fint,fintx,hgap,tilt,volt,lag,freq\n"
                   "rbend,1,.2,.1,,.1,,.5,0,.1,.3,,,\nquadrupole,1,,1,,,,,,,.1,,,\n"
                   "dipedge,0,,,,.1,1,.5,,.1,,,,\nsolenoid,1,,,1,,,,,,,,,\n"
                   "srotation,0,1,,,,,,,,,,,\nrfcavity,1,,,,,,,,,,2,.1,500\n")
        self.line("-o", "t.txt")
        self.assertEqual(self.call("verify", "t.txt").stderr, "")

    def test_damage_is_found_with_its_place(self):
        table = self.line("--digits", 5)
        lines = table.splitlines(keepends=True)
        self.assertEqual(len(lines), 16)
        for damaged, place in [
                (table.replace("3.3333e-01", "3.3334e-01", 1), "line 13: R56 at s = 1 (column 31)"),
                (table.replace("1/7", "1/9"), "line 14: R21 at s = 1 (column 8)"),
                (table.replace("GAMMA 2", "GAMMA 3"), "line 13: R56 at s = 1 (column 31)"),
                (table.replace("MULTIPOLE", "MULTIPOLF"), "line 10: element 2 (q)"),
                (table.replace("nearest", "up"), "line 13: R56 at s = 1 (column 31)"),
                ("".join(lines[:9]), "line 9"),
                ("".join(lines[:14]), "line 14: the file is cut off at row 3 of 3"),
                ("".join(lines[:15])[:-3], "line 15"),
                ("".join(lines[:15]), "line 15: the file is cut off: its last line is missing"),
                ("".join(lines[:15] + lines[14:]), "line 16"),
                (table + lines[14], "line 17")]:
            self.write("t.txt", damaged)
            done = self.call("verify", "t.txt", status=1)
            self.assertIn(f"t.txt, {place}", done.stdout + done.stderr)


class Datasets(Lines):
    MANIFEST = ("all line ../cell.csv --digits 5\nring/end line ../cell.csv --end --gamma 3\n"
                "turn expm ../turn.txt --tau 1\n")

    def setUp(self):
        super().setUp()
        self.write("turn.txt", ROTATION)
        self.write("in/MANIFEST", self.MANIFEST)

    def build(self, written, current, *options):
        self.assertEqual(self.output("dataset", "in/MANIFEST", "--out", "set", *options),
                         f"Wrote {written} tables; {current} were up to date.\n")

    def test_tables_are_built_and_rebuilt_only_on_change(self):
        self.build(3, 0)
        self.assertEqual(self.read("set/all.txt"), self.line("--digits", 5))
        self.build(0, 3)
        self.write("cell.csv", LATTICE.replace("1/7", "1/9"))
        self.build(2, 1)
        self.write("in/MANIFEST", self.MANIFEST.replace("--gamma 3", "--gamma 4"))
        self.build(1, 2)
        self.write("set/all.txt", self.read("set/all.txt")[:-40])
        self.build(1, 2)
        self.assertIn("Verified 3 of 3", self.output("verify", "set"))

    def test_shards_make_the_whole(self):
        self.build(2, 0, "--shard", "0/2")
        done = self.call("verify", "set", status=1)
        self.assertIn("ring/end.txt", done.stdout + done.stderr)
        self.build(1, 0, "--shard", "1/2")
        self.call("verify", "set")

    def test_suite_passes_over_them(self):
        self.build(3, 0)
        script = f"""'{PROGRAM}' expm "$1" --tau "@$2" --input-as binary64"""
        code = "sh " + self.write("code.sh", script)
        report = json.loads(self.output("suite", "set", "--command", code, "--json"))
        self.assertEqual([case["name"] for case in report["cases"]], ["turn"])

    def test_a_manifest_asks_for_values_only(self):
        for options in ("--check", "--format csv", "-o t.txt"):
            self.write("in/MANIFEST", f"a line ../cell.csv {options}\n")
            self.refuse(2, ["line 1", "text or hex"], "dataset", "in/MANIFEST", "--out", "set")
