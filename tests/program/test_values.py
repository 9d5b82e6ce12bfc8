"""`table` and `expm`, as a user calls them."""
import re

import mpmath
from harness import ROTATION, SOURCE, Case, rows


class Values(Case):
    def test_the_shipped_solenoid_agrees_with_mpmath(self):
        path = SOURCE / "reference/matrices/solenoid.txt"
        got = rows(self.output("expm", path, "--tau", "-0.3", "--digits", 30))[0][1:]
        with mpmath.workdps(80):
            m = mpmath.expm(mpmath.matrix(rows(path.read_text())) * mpmath.mpf("-0.3"))
            self.assertEqual([mpmath.mpf(x) for x in got],
                             [mpmath.mpf(mpmath.nstr(x, 30)) for x in m])

    def test_a_hessian_from_standard_input_moves_a_state(self):
        self.write("state", "3 4\n")
        text = self.output("expm", "-", "--hessian", "--apply", "state", "--tau=2", "--digits=2",
                           stdin="0 0\n0 1\n")
        self.assertEqual(rows(text), [["2", "1.1e+01", "4.0e+00"]])

    def test_projection_says_how_far(self):
        done = self.call("expm", "-", "--project", "--digits", 1, stdin="1 0\n0 1\n")
        self.assertIn("1.41", done.stderr)
        self.assertEqual(rows(done.stdout), [["1", "1e+00", "0", "0", "1e+00"]])

    def test_refusals_name_the_place_and_the_cause(self):
        self.write("bad.txt", "# comment\n0 1\n-1 x7\n")
        self.write("m", ROTATION)
        self.refuse(2, ["bad.txt, line 3", "x7"], "expm", "bad.txt")
        self.refuse(2, ["absent.txt"], "expm", "absent.txt")
        self.refuse(2, ["symmetric"], "expm", "m", "--hessian")
        self.refuse(2, ["--round", "nearest"], "expm", "m", "--round", "even")
        self.refuse(2, ["--apply"], "table", "m", "--apply", "m")
        self.refuse(2, ["MATRIX"], "table")
        self.refuse(2, ["no command"], "tabel")
        self.refuse(3, ["limit", "--max-bits"], "expm", "m", "--max-bits", 50)
        self.refuse(3, ["limit"], "expm", "m", "--digits", 1000001)

    def test_every_command_has_help_with_an_example(self):
        commands = re.findall(r"^  ([a-z]+)  ", self.output("--help"), re.M)
        self.assertIn("expm", commands)
        for command in commands:
            self.assertIn(f"Example:\n  hamexp {command}", self.output(command, "--help"))
        self.assertRegex(self.output("--version"), r"^hamexp \d+\.\d+\.\d+\n")

    def test_threads_and_kernels_change_no_byte(self):
        path = SOURCE / "reference/matrices/collision-6-minus-20.txt"
        self.write("taus", "\n".join(f"{k}.1" for k in range(300)))
        for options in (["--tau", "-7:90:500", "--digits", 200],
                        ["--tau", "@taus", "--digits", 400],
                        ["--tau", "-7:90:2000", "--output-as", "binary64", "--round", "up"],
                        ["--tau", "0.1:9:2000", "--input-as", "binary64", "--format", "hex"]):
            table = self.output("expm", path, *options, "--threads", 1)
            for threads in (2, 7):
                self.assertTrue(table == self.output("expm", path, *options, "--threads", threads))
            self.call("verify", "-", stdin=table)

    def test_the_rows_before_a_limit_do_not_depend_on_the_threads(self):
        self.write("m", ROTATION)
        self.write("taus", "0.5\n" * 700 + "1e-2000\n" + "1\n" * 700)
        for threads in (1, 3):
            text = self.output("expm", "m", "--tau", "@taus", "--round", "down", "--digits", 300,
                               "--max-bits", 3000, "--threads", threads, status=3)
            self.assertEqual(len(rows(text)), 700)
