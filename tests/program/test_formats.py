"""Each format in the programs that write or read it."""
import csv
import itertools
import json
import re
import subprocess
from fractions import Fraction

import numpy as np
import scipy.io
import scipy.sparse
from harness import ROTATION, Case, needs, rows

GROWING = "0.5 1\n0 -0.5\n"


class Inputs(Case):
    def entries(self, name):
        text = self.output("expm", name, "--tau", 0, "--digits", 1)
        return [line.split()[2:] for line in text.splitlines() if line.startswith("# F:")]

    def test_npy_of_each_type_and_order(self):
        for kind in "f2 f4 f8 i1 i2 i4 i8 u1 u8".split():
            ends = np.finfo(kind) if kind[0] == "f" else np.iinfo(kind)
            tiny = ends.smallest_subnormal if kind[0] == "f" else 1
            for prefix, order in ("<C", ">F"):
                a = np.array([[ends.min, tiny], [0, ends.max]], dtype=prefix + kind, order=order)
                np.save(self.folder / "a.npy", a)
                self.assertEqual([[Fraction(x) for x in row] for row in self.entries("a.npy")],
                                 [[Fraction(x) for x in row] for row in a.tolist()], kind)
        np.save(self.folder / "a.npy", np.array([[1.5 - 2j]], dtype=">c8"))
        self.assertEqual(self.entries("a.npy"), [["1.5-2i"]])

    def test_npy_that_cannot_be_read(self):
        for array, word in ((np.array([[np.nan]]), "NaN"), (np.ones((2, 3)), "square"),
                            (np.ones((2, 2, 2)), "dimensions"), (np.array([["a"]]), "type")):
            np.save(self.folder / "a.npy", array)
            self.refuse(2, ["a.npy", word], "expm", "a.npy")

    def test_what_numpy_and_scipy_write(self):
        a = np.arange(-50, 50).reshape(10, 10) / 8
        for matrix in (a, a + 0.5j * a.T):
            np.save(self.folder / "a.npy", matrix)
            np.savetxt(self.folder / "savetxt", matrix)
            np.savetxt(self.folder / "csv", matrix, delimiter=",")
            scipy.io.mmwrite(self.folder / "dense.mtx", matrix)
            scipy.io.mmwrite(self.folder / "sparse.mtx", scipy.sparse.coo_matrix(matrix))
            wanted = self.entries("a.npy")
            for name in ("savetxt", "csv", "dense.mtx", "sparse.mtx",
                         self.write("print", str(matrix)), self.write("repr", repr(matrix))):
                self.assertEqual(self.entries(name), wanted, name)
        self.refuse(2, ["left out"], "expm", self.write("large", repr(np.ones((40, 40)))))
        scipy.io.savemat(self.folder / "a.mat", {"F": a})
        self.refuse(2, [".mat", "dlmwrite"], "expm", "a.mat")

    def test_files_of_tau_and_states(self):
        self.write("m", ROTATION)
        np.save(self.folder / "t.npy", np.array([0.5, 2]))
        wanted = rows(self.output("expm", "m", "--tau", "0.5,2"))
        state = rows(self.output("expm", "m", "--apply", "t.npy"))
        self.assertEqual(rows(self.output("expm", "m", "--tau", "@t.npy")), wanted)
        for text in ("0.5\n2\n", "0.5,2", "tau\r\n0.5\r\n2\r\n", "t = [0.5; 2];", "1/2 2 # c\n",
                     "array([0.5, 2. ])", "0.5\n2".encode("utf-16"), ",tau\n0,0.5\n1,2\n"):
            self.write("t", text)
            self.assertEqual(rows(self.output("expm", "m", "--tau", "@t")), wanted, text)
            self.assertEqual(rows(self.output("expm", "m", "--apply", "t")), state, text)
        for text, word in (("0,5\n1,5\n", "two ways"), ("1\n2x\n", "line 2"), ("O.5\n1\n", "O.5"),
                           ("tau,x\n0,0.5\n1,2\n", "columns"), ("1,,2.5", "empty"),
                           ("# c\n", "empty"),
                           ("[0.5, ..., 2]", "left out"), ("[0.5, 1", "closing bracket"),
                           ("tau\nn/a\n1\n", "n/a"), ("tau\n\uff15\n1\n", "line 2")):
            self.refuse(2, [word], "expm", "m", "--tau", "@" + self.write("t", text))

    def test_a_sheet_with_blank_zeros_is_never_silently_smaller(self):
        """Every pattern of blanks in a 3 x 3 sheet that leaves k rows of k numbers."""
        for blanks in itertools.product([False, True], repeat=9):
            cells = np.where(np.reshape(blanks, (3, 3)), "", np.arange(-9, 0).reshape(3, 3))
            counts = [sum(map(bool, row)) for row in cells if any(row)]
            if set(counts) != {len(counts)} or len(counts) == 3:
                continue
            places = np.flatnonzero((cells != "").any(axis=0))
            is_border = np.ptp(places) + 1 == len(counts)
            for mark in "\t,;":
                self.write("m", "".join(mark.join(row) + "\n" for row in cells))
                said = self.call("expm", "m", status=0 if is_border else 2).stderr
                self.assertIn(f"took the order {len(counts)};" if is_border else "empty cell", said)

    def test_other_sheets_with_empty_cells_between_tabs(self):
        for text in ("-1\t1\t\n\t-2\t2\n", "-1\t1\n\t-2\t2\n", "-1,5\t1\t\n\t-2\t2,5\n\t\t\n",
                     "Rates\t\t\r\n-1\t\t1\r\n2\t\t-2\r\n\t\t\r\n", "\t1\n1\t5\n", ",1\n1,5\n",
                     "\ta\tb\tc\nx\t\t\t\ny\t1\t\t2\nz\t3\t\t4\n"):
            self.refuse(2, ["line", "empty cell"], "expm", self.write("m", text))
        self.assertIn("took the order 2;", self.call(
            "expm", self.write("m", ",a,b,c\nx,,,\ny,1,2,\nz,3,4,\n")).stderr)

    def test_tabs_that_pad_make_no_empty_cell(self):
        for text, is_noted in (("\t0\t1\n\t-1\t0\n\n", False), ("0\t1\t\n-1\t0\t\n", False),
                               ("0 1\n\t-1 0\n", False), ("F =\t0\t1\n\t-1\t0\n", False),
                               ("0\t1;\t-1\t0\n", False), (",,\n,0,1\n,-1,0\n,,\n", False),
                               ("0\t\t1\n-1\t\t0\n", True), ("0\t\t1\n-1.0000000\t0\n", True),
                               ("0\t\t1\n-1.0000000\t0\t\n", True),
                               ("0\t\t\t1\n-1.0000000\t0\t\t\n", True)):
            self.assertEqual(self.entries(self.write("m", text)), [["0", "1"], ["-1", "0"]], text)
            self.assertEqual("empty" in self.call("expm", "m").stderr, is_noted, text)

    def test_a_symbol_is_no_corner_of_labels(self):
        for text in "k 0\n0 1\n", "k,1\n1,2\n", "omega\t0\n0\t2\n", "w 1 2\n1 0 3\n2 3 0\n":
            self.refuse(2, ["line"], "expm", self.write("m", text))
        for text in ",0\n0,2\n", '"","1"\n"1",2\n', '"1"\n"1" 2\n':
            self.assertEqual(self.entries(self.write("m", text)), [["2"]])
        for text in "i,0,1\n0,5,6\n1,7,8\n", "row 1 2\n1 5 6\n2 7 8\n":
            self.assertEqual(self.entries(self.write("m", text)), [["5", "6"], ["7", "8"]])

    def test_an_empty_cell_among_tau_is_noted(self):
        self.write("m", ROTATION)
        for text, line in (("0.5\n\n2\n", 2), ("tau\r\n0.5\r\n \r\n2\r\n", 3), ("0.5,\n,\n2,\n", 2),
                           ('tau\n""\n0.5\n2\n', 2), ('0.5\n2\n""\n', 3), ("0.5\r\r2\r", 2),
                           (",tau\n0,0.5\n1,\n2,2\n", 3), ("\ttau\n0\t0.5\n1\t\n2\t2\n", 3),
                           ("tau\n\n0.5\n2\n", 2), ('""\n0.5\n2\n', 1), ('0.5\n2\n""', 3),
                           (",tau\n0,\n1,0.5\n2,2\n", 2), ('My run\n""\ntau\n0.5\n2\n', 0),
                           ("tau =\n\n0.5\n2\n\n", 0), ("0.5\n# late\n%{\n\n%}\n2\n", 0)):
            done = self.call("expm", "m", "--tau", "@" + self.write("t", text))
            self.assertEqual([row[0] for row in rows(done.stdout)], ["0.5", "2"], text)
            self.assertEqual(re.findall(r"line (\d+): skipped an empty cell", done.stderr),
                             [str(line)] if line else [], text)
        wrapped = self.write("t", "0.5\t1\t2\n3\t\t5\n6\t7\t8\n")
        self.refuse(2, ["line 2", "empty cell"], "expm", "m", "--tau", "@" + wrapped)


class Outputs(Case):
    def setUp(self):
        super().setUp()
        self.write("m", GROWING)
        self.options = ["expm", "m", "--tau", "0,1/3,-1400,1480", "--output-as", "binary64"]
        self.call(*self.options, "-o", "t.txt")
        self.wanted = np.loadtxt(self.folder / "t.txt")
        self.assertEqual(self.wanted.shape, (4, 5))
        self.assertEqual(self.wanted[3, 1], np.inf)

    def saved(self, name):
        self.call(*self.options, "-o", name)
        return self.folder / name

    def test_csv_json_hex_and_npy_hold_the_same_doubles(self):
        with self.saved("t.csv").open() as file:
            names, *table = csv.reader(file)
        self.assertEqual(names, ["tau", "M_1_1", "M_1_2", "M_2_1", "M_2_2"])
        document = json.loads(self.saved("t.json").read_text())
        self.assertEqual((document["F"], document["tau"], document["columns"]),
                         ([["0.5", "1"], ["0", "-0.5"]], "0,1/3,-1400,1480", names))
        hexes = [[float.fromhex(x) for x in row] for row in rows(self.saved("t.hex").read_text())]
        for got in (table, document["rows"], hexes, np.load(self.saved("t.npy"))):
            np.testing.assert_array_equal(np.array(got, dtype=float), self.wanted)

    def test_options_that_conflict(self):
        self.refuse(2, ["binary64"], "expm", "m", "--format", "npy", "--output-as", "binary32")
        self.refuse(2, ["binary"], "expm", "m", "--format", "hex", "--output-as", "decimal")
        self.call("expm", "m", "--format", "text", "-o", "t.csv")
        self.assertTrue(self.read("t.csv").startswith("# hamexp"))

    @needs("gfortran")
    def test_a_fortran_list_directed_read(self):
        self.write("copy.f90", """
            character(len=999) :: line
            real(8) :: row(5)
            do
              read (*, '(a)', end=1) line
              if (line(1:1) == '#' .or. line(1:3) == 'tau') cycle
              read (line, *) row
              write (*, '(5es26.17e3)') row
            end do
          1 end""")
        subprocess.run(["gfortran", "copy.f90", "-o", "copy"], cwd=self.folder, check=True)
        for name in ("t.txt", "t.csv"):
            copy = subprocess.run([self.folder / "copy"], input=self.saved(name).read_text(),
                                  text=True, capture_output=True, check=True).stdout
            np.testing.assert_array_equal(np.array(rows(copy), dtype=float), self.wanted)
