"""`generate`, `dataset`, `verify`, and the shipped dataset."""
import json
import os
import re
import shlex
import signal
import struct
import subprocess
import sys
import time
from fractions import Fraction
from xml.etree import ElementTree

from harness import PROGRAM, ROTATION, SOURCE, Case, rows

REFERENCE = SOURCE / "reference"


def problem(path):
    """The rows of F and the tau in the header of a table, exactly."""
    lines = [line.replace(",", " ").split() for line in path.read_text().splitlines()]
    f = [list(map(Fraction, words[2:])) for words in lines if words[1] == "F:"]
    return f, [Fraction(x) for words in lines if words[1] == "tau:" for x in words[2:]]


def is_float(x):
    return Fraction(struct.unpack("f", struct.pack("f", float(x)))[0]) == x


class Generate(Case):
    def analyze(self, family, order, gap=None, seed=3):
        matrix = self.output("generate", "--family", family, "--order", order, "--seed", seed,
                             *(["--gap", gap] if gap else []))
        entries = [Fraction(x) for row in rows(matrix) for x in row]
        self.assertLess(entries.count(0), len(entries) / 20 + 1)
        self.assertLess(max(map(abs, entries)), 10 ** 5 if family == "nonnormal" else 60)
        report = json.loads(self.output("analyze", "-", "--json", stdin=matrix))
        self.assertEqual((report["form"], report["order"]), ("interleaved", order))
        return report

    def assert_squares(self, report, squares):
        for u in squares:
            self.assertEqual(sum(Fraction(c) * (-u) ** k
                                 for k, c in enumerate(report["charpoly"][::2])), 0)

    def test_each_family_has_its_spectrum_exactly(self):
        g = Fraction(1, 10 ** 30)
        for order in (6, 14):
            self.assert_squares(self.analyze("near-degenerate", order, "1e-30"), [1, 1 + g])
            self.assert_squares(self.analyze("triple", order, "1e-30"), [1, 1 + g, 1 + 2 * g])
            self.assert_squares(self.analyze("near-singular", order, "-1e-30"), [-g])
        for order in (2, 10):
            for family in ("stable", "hyperbolic", "nonnormal"):
                report = self.analyze(family, order)
                self.assertEqual((report["stable"], report["degenerate"]),
                                 (family != "hyperbolic", False))

    def test_both_sides_of_a_collision(self):
        apart, at, past = (self.analyze("collision", 6, g)["eigenvalues"]
                           for g in ("2^-40", "0", "-2^-40"))
        self.assertEqual([e["krein"] for e in apart[::2]], [-1, 1, 1])
        self.assertEqual(at[0]["jordan_blocks"], [2])
        self.assertEqual([e["kind"] for e in past[:4]], ["complex"] * 4)

    def test_refusals(self):
        for options, word in ((["triple", "--order", 4, "--gap", 1], "from 6"),
                              (["stable", "--order", 3], "even"),
                              (["collision", "--order", 4], "--gap"),
                              (["near-singular", "--order", 4, "--gap", 0.1, "--binary64"],
                               "doubles")):
            self.refuse(2, [word], "generate", "--family", *options)

    def test_a_seed_still_gives_the_shipped_matrices(self):
        texts = [path.read_text() for path in sorted(REFERENCE.glob("matrices/*.txt"))]
        generated = [text for text in texts if text.startswith("# hamexp generate")]
        self.assertGreater(len(generated), 50)
        for text in generated[::7]:
            self.assertEqual(self.output(*text.splitlines()[0].split()[2:]), text)


class Shipped(Case):
    def test_every_digit_by_the_other_route(self):
        self.assertRegex(self.output("verify", REFERENCE), r"Verified (\d{3}) of \1 tables")

    def test_every_entry_and_tau_is_a_double(self):
        for path in REFERENCE.glob("*/*-expm.txt"):
            for line in path.read_text().splitlines():
                if line.startswith(("# F:", "# tau:")):
                    # A complex entry has the sign of its second part after a digit.
                    parts = re.sub(r"(?<=\d)([+-]\S*)i\b", r" \1", line.replace(",", " "))
                    for x in map(Fraction, parts.split()[2:]):
                        self.assertEqual(Fraction(float(x)), x, path)

    def test_the_wider_families_are_floats_unless_a_gap_is_too_small(self):
        for folder in ("norms", "triangular", "markov", "decay", "stiff"):
            paths = list(REFERENCE.glob(folder + "/*"))
            self.assertTrue(paths)
            for path in paths:
                f, taus = problem(path)
                tiny_gap = path.name.split("-")[-2] in ("30", "38", "40", "45", "48", "52")
                self.assertEqual(all(map(is_float, sum(f, taus))), not tiny_gap, path)

    def test_no_band_of_norms_10_percent_wide_is_left_out(self):
        sweeps = {}
        for path in REFERENCE.glob("norms/*"):
            f, taus = problem(path)
            self.assertEqual(max(sum(map(abs, column)) for column in zip(*f)), 1)
            sweeps.setdefault(path.name.split("-from-")[0], []).extend(map(abs, taus))
        self.assertEqual(len(sweeps), 7)
        for name, norms in sweeps.items():
            norms.sort()
            self.assertEqual(norms[0], 2 ** -12)
            self.assertGreaterEqual(norms[-1], 2 ** 7 / 1.1 if name == "saddle-2" else 2 ** 10)
            self.assertLess(max(b / a for a, b in zip(norms, norms[1:])), 1.1)

    def test_chains_conserve_their_total_exactly(self):
        generators = [problem(path)[0] for path in REFERENCE.glob("markov/*")]
        generators += [zip(*problem(path)[0]) for path in REFERENCE.glob("decay/*")]
        self.assertEqual({sum(row) for f in generators for row in f}, {0})

    def test_the_chicane_closes_its_dispersion(self):
        end = rows((REFERENCE / "lines/chicane-line.txt").read_text())[-1][1:]
        self.assertEqual([end[k] for k in (5, 11, 24, 25)], ["0"] * 4)

    def test_the_ring_is_stable_and_coupled(self):
        end = rows((REFERENCE / "lines/ring-line.txt").read_text())[-1][1:]
        self.assertNotIn("0", [end[k] for k in (2, 5, 17, 34)])  # R13, R16, R36, R65
        turn = "".join(" ".join(end[k:k + 6]) + "\n" for k in range(0, 36, 6))
        report = json.loads(self.output("analyze", "-", "--map", "--json", stdin=turn))
        self.assertEqual((report["stable"], report["planes"]), (True, [1, 2, 3]))


class PlantedFaults(Case):
    def failures(self, fault, folder):
        """The cases in one folder of the shipped dataset that a driver with that fault fails."""
        lines = (REFERENCE / "MANIFEST").read_text().splitlines(keepends=True)
        self.write("part/MANIFEST", "".join(x for x in lines if x.startswith(folder + "/")))
        (self.folder / "part" / folder).symlink_to(REFERENCE / folder)
        driver = [sys.executable, "-S", str(SOURCE / "tests/program/planted_faults.py"), fault]
        self.call("suite", "part", "--command", shlex.join(driver), "--junit", "board.xml",
                  status=1, env={**os.environ, "HAMEXP": PROGRAM})
        cases = ElementTree.parse(self.folder / "board.xml").iter("testcase")
        return {case.get("name").split("/")[-1].removesuffix("-expm")
                for case in cases if case.find("failure") is not None}

    def test_a_band_of_norms_fails_only_the_tables_of_its_range(self):
        failed = self.failures("band", "norms")
        self.assertEqual([name.split("-from-")[1] for name in failed], ["minus-08"] * 7)

    def test_cancellation_between_close_diagonal_entries(self):
        failed = self.failures("difference", "triangular")
        for ladder in ("upper-3", "lower-3", "upper-4", "lower-4"):
            self.assertLessEqual({f"{ladder}-{gap}" for gap in (23, 30, 38, 45, 52)}, failed)
            self.assertFalse({f"{ladder}-04", f"{ladder}-at"} & failed)

    def test_overflow_in_a_formula_for_order_2(self):
        self.assertEqual(self.failures("overflow", "markov"),
                         {"two-states-fast", "two-states-uneven"})


class Verify(Case):
    def setUp(self):
        super().setUp()
        self.write("m", ROTATION)
        self.table = self.output("expm", "m", "--tau", "1,1/3,2", "--digits", 60)

    def differs(self, text, *words):
        self.refuse(1, words, "verify", self.write("t", text))

    def test_tables_of_every_option(self):
        self.write("c", "1i 0.1\n2 1/3\n")
        self.write("h", "2 0.1\n0.1 1\n")
        self.write("v", "1 2i\n")
        for options in (["table", "c", "--round", "up"], ["expm", "m", "--apply", "v"],
                        ["expm", "h", "--hessian", "--form", "flipped", "--format", "hex"],
                        ["expm", "c", "--project", "--input-as", "binary64", "--tau", "0:1:8"],
                        ["table", "m", "--output-as", "binary128", "--tau", ",".join("1" * 99)]):
            self.call("verify", self.write("t", self.output(*options)))
        self.call("verify", self.write("t", self.table.replace("\n", "\r\n")))

    def test_what_the_direct_route_cannot_decide_is_said(self):
        table = self.output("expm", "-", "--tau", "1e9", "--round", "up", stdin="-1 1\n1 -1\n")
        self.assertIn("spectral", self.call("verify", "-", stdin=table).stderr)

    def test_a_changed_digit_or_a_missing_row_has_its_place(self):
        lines = self.table.splitlines(keepends=True)
        at = len(lines[-2]) - 6
        changed = lines[-2][:at] + str(9 - int(lines[-2][at])) + lines[-2][at + 1:]
        self.differs("".join(lines[:-2] + [changed, lines[-1]]), "line 14", "M_2_2", "tau = 2")
        self.differs("".join(lines[:12] + lines[13:]), "line 13", "missing")
        self.differs("".join(lines[:-1] + lines[-2:]), "line 15")
        self.differs(self.table.replace("F: 0 1", "F: 0 2"), "M_1_1")
        self.differs(self.table + "0 0\n", "follows")
        self.refuse(2, ["later"], "verify", self.write("t", self.table.replace("at 1", "at 2")))
        self.refuse(2, ["no hamexp table"], "verify", "m")

    def test_a_file_that_is_cut_anywhere(self):
        for size in [*range(5, len(self.table), 47), len(self.table) - 1]:
            self.differs(self.table[:size], "t, line")


class Dataset(Case):
    def setUp(self):
        super().setUp()
        self.write("in/my matrix", ROTATION)
        self.write("in/taus", "1\n2\n")
        self.manifest = "# comment\r\n" + "".join(
            f"set/t{k} expm 'my matrix' --tau @taus --digits {k + 1} family=f\r\n"
            for k in range(5))
        self.write("in/list", self.manifest)

    def tree(self, name):
        top = self.folder / name
        return {str(p.relative_to(top)): p.read_bytes() for p in top.rglob("*") if p.is_file()}

    def test_shards_add_up_to_one_run(self):
        self.call("dataset", "in/list", "--out", "whole")
        for shard in ("2/3", "0/3"):
            self.call("dataset", "in/list", "--out", "parts", "--shard", shard)
        self.assertIn("t4.txt: is missing", self.call("verify", "parts", status=1).stderr)
        self.call("dataset", "in/list", "--out", "parts", "--shard", "1/3")
        self.assertEqual(self.tree("parts"), self.tree("whole"))
        self.call("verify", "parts")

    def test_a_rerun_keeps_only_what_is_whole_and_current(self):
        def rerun():
            return self.output("dataset", "in/list", "--out", "out")
        rerun()
        self.assertIn("Wrote 0 tables; 5", rerun())
        self.write("out/set/t0.txt", self.read("out/set/t0.txt")[:-30])
        self.write("in/list", self.manifest.replace("--digits 5", "--digits 5 --round up"))
        self.assertIn("Wrote 2 tables; 3", rerun())
        for name, text in (("in/taus", "1\n3\n"), ("in/my matrix", "0 2\n-1 0\n")):
            self.write(name, text)
            self.assertIn("Wrote 5 tables", rerun())

    def caught_writing(self):
        """A stopped run of shard 0 of 2, which is in the middle of the table `slow`."""
        self.write("in/list", "slow expm 'my matrix' --tau 0:9:700 --digits 3000 --threads 1\n"
                   + self.manifest)
        self.call("dataset", "in/list", "--out", "whole")
        run = subprocess.Popen([PROGRAM, "dataset", "in/list", "--out", "out", "--shard", "0/2"],
                               cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.addCleanup(run.stdout.close)
        self.addCleanup(run.kill)
        while not list(self.folder.glob("out/.slow*")):
            self.assertIsNone(run.poll())
            time.sleep(0.001)
        run.send_signal(signal.SIGSTOP)
        return run

    def test_a_rerun_after_kill_9_leaves_no_litter(self):
        run = self.caught_writing()
        run.kill()
        run.wait()
        self.write("out/.MANIFEST.hamexp-a1B2c3", "slow ex")
        self.call("dataset", "in/list", "--out", "out", "--shard", "1/2")
        self.assertEqual([name[:17] for name in self.names("out")],
                         [".slow.txt.hamexp-", "MANIFEST", "set"])
        for folder in ("out", "whole"):
            self.write(folder + "/.mine.txt.hamexp-a1B2c3", "of another job")
        self.call("dataset", "in/list", "--out", "out", "--shard", "0/2")
        self.assertEqual(self.tree("out"), self.tree("whole"))

    def test_a_run_that_is_still_alive_survives_its_rerun(self):
        run = self.caught_writing()
        self.call("dataset", "in/list", "--out", "out")
        (self.folder / "out/slow.txt").unlink()
        run.send_signal(signal.SIGCONT)
        self.assertEqual((run.stdout.read(), run.wait()),
                         (b"Wrote 1 tables; 2 were up to date.\n", 0))
        self.assertEqual(self.tree("out"), self.tree("whole"))

    def test_many_runs_at_once(self):
        self.call("dataset", "in/list", "--out", "whole")
        runs = [subprocess.Popen([PROGRAM, "dataset", "in/list", "--out", "out", "--shard",
                                  f"{k % 3}/3"], cwd=self.folder, stdout=subprocess.DEVNULL)
                for k in range(18)]
        self.assertEqual([run.wait() for run in runs], [0] * 18)
        self.assertEqual(self.tree("out"), self.tree("whole"))

    def test_the_users_own_manifest_is_spared(self):
        for text in ("mine expm 'my matrix'\n", "README\n"):
            self.write("in/MANIFEST", text)
            self.refuse(2, ["would be replaced"], "dataset", "in/list", "--out", "in")
            self.assertEqual(self.read("in/MANIFEST"), text)
        self.write("in/MANIFEST", "set/t1 expm 'my matrix'\n")
        self.call("dataset", "in/list", "--out", "in")
        self.assertEqual(self.read("in/MANIFEST"), self.read("in/list"))

    def test_a_bad_manifest_writes_nothing(self):
        for line, word in (("../x expm m", "relative"), ("a expm m --bogus", "--bogus"),
                           ("set/t1 expm m", "line 3 too"), ("a expm m -o x", "output"),
                           ("a analyze m", "table|expm"), ("a expm 'm", "quote")):
            self.write("in/list", self.manifest + line)
            self.refuse(2, ["in/list, line 7", word], "dataset", "in/list", "--out", "out")
        self.refuse(2, ["--shard"], "dataset", "in/list", "--out", "out", "--shard", "3/3")
        self.assertEqual(self.names(), ["in"])
