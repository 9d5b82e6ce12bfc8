"""A suite must fail a code for each planted fault, and for nothing else."""
import json
import math
import struct
import subprocess
import sys
from xml.etree import ElementTree

from harness import PROGRAM, ROTATION, SOURCE, Case, needs, rows

EXACT = f"""'{PROGRAM}' expm "$1" --tau "@$2" --input-as binary64"""

# For matrices of order 1, by either protocol.  It is wrong for the entries in the file `faults`.
SCALAR = """import math, sys
faults = [float(word) for word in open("faults").read().split()]
def answer(entry, taus):
    if entry in faults:
        print("first <line>", f"trouble & {entry}", sep="\\n", file=sys.stderr, flush=True)
    for tau in taus:
        print(tau, math.exp(entry * tau) + (entry in faults), flush=True)
if sys.argv[1:]:
    answer(float(open(sys.argv[1]).read()), list(map(float, open(sys.argv[2]))))
else:
    for head in sys.stdin:
        answer(float(input()), [float(input()) for _ in range(int(head.split()[1]))])
"""


class Runs(Case):
    def dataset(self, *lines):
        self.write("MANIFEST", "\n".join(lines))
        self.call("dataset", "MANIFEST", "--out", "set")

    def suite(self, *options, status=0):
        return self.output("suite", "set", "--command", self.code, *options, status=status)

    def results(self, *options, status=0):
        return json.loads(self.suite("--json", *options, status=status))

    def outcomes(self, *options, status=0):
        return [case["outcome"] for case in self.results(*options, status=status)["cases"]]

    def refuses(self, words, *options):
        self.refuse(2, words, "suite", "set", "--command", self.code, *options)


class Scalars(Runs):
    """The case number k, from 1, is exp(k tau)."""
    NAMES = ["a", "ab", 'b/"q" $(touch x) \\ é😀', "c[1]*"]
    code = f"'{sys.executable}' -S code.py"

    def setUp(self):
        super().setUp()
        self.write("code.py", SCALAR)
        self.write("faults", "")
        self.dataset(*(f"'{name}' expm {self.write(f'm{k}', str(k))} --tau 0.5,-1"
                       for k, name in enumerate(self.NAMES, 1)))


class Options(Scalars):
    def test_the_json_is_the_same_by_any_protocol_and_jobs(self):
        self.write("faults", "3")
        first = self.results(status=1)
        self.assertEqual([case["name"] for case in first["cases"]], self.NAMES)
        self.assertEqual((first["verdict"], first["totals"]["passed"], first["grades"]["wrong"]),
                         ("FAIL", 3, 1))
        bad = first["cases"][2]
        self.assertEqual((bad["grade"], bad["tau"], bad["norm"]), ("wrong", -1, 3))
        self.assertAlmostEqual(bad["error"], 20.08553692)  # 1 / exp(-3)
        self.assertEqual(self.results("--jobs", 3, status=1), first)
        bad["repeat"] = bad["repeat"].replace(" --only", " --persistent --only")
        for jobs in (1, 3):
            self.assertEqual(self.results("--persistent", "--jobs", jobs, status=1), first)

    def test_only_takes_a_name_a_part_or_a_glob(self):
        for pattern, places in (("a", [0]), ("b", [1, 2]), ("a*", [0, 1]), ("c[1]*", [3]),
                                ("[1]", [3]), ("?b", [1]), ('"q*', [2])):
            self.assertEqual([case["name"] for case in self.results("--only", pattern)["cases"]],
                             [self.NAMES[place] for place in places])
        self.refuses(["'z*' matches no case"], "--only", "z*")
        self.refuses(["empty"], "--only", "")

    def test_a_failure_shows_standard_error_and_how_to_repeat_it(self):
        self.write("faults", "1 3")
        text = self.suite("--junit", "j.xml", "--require", "entrywise", status=1)
        self.assertRegex(text, r"stderr: first <line>\n +trouble & 3")
        failures = ElementTree.parse(self.folder / "j.xml").findall(".//failure")
        self.assertEqual(len(failures), 2)
        for failure, k in zip(failures, (1, 3)):
            self.assertIn(f"first <line>\ntrouble & {k}", failure.text)
            line = failure.text.splitlines()[-1]
            self.assertIn(f"repeat: {line}\n", text)
            again = subprocess.run(line, shell=True, cwd=self.folder, capture_output=True,
                                   text=True)
            self.assertEqual(again.returncode, 1)
            self.assertIn(f"FAIL {self.NAMES[k - 1]}: ", again.stdout)
            self.assertRegex(again.stdout, r"(?s)entrywise required.*total +0 +1\n$")
        self.assertNotIn("x", self.names())

    def test_the_kept_files_replay_a_case(self):
        self.write("faults", "3")
        for folder, options in (("kept/files", []), ("kept/pipe", ["--persistent"])):
            self.suite("--keep", folder, *options, status=1)
            stem = f"{folder}/{self.NAMES[2]}"
            again = subprocess.run(["sh", f"{stem}.sh"], cwd=self.folder, capture_output=True,
                                   text=True)
            self.assertEqual(len(rows(again.stdout)), 2)
            self.assertEqual((again.stdout, again.stderr),
                             (self.read(f"{stem}.output"), self.read(f"{stem}.stderr")))
        self.call("suite", "set", "--command", self.code, "--keep", "faults/in", status=4)


class Baseline(Scalars):
    def setUp(self):
        super().setUp()
        self.write("faults", "1 3")
        self.suite("--json", "-o", "base", status=1)

    def test_only_a_new_failure_fails(self):
        self.assertIn("0 new, 2 known, 0 mended", self.suite("--baseline", "base"))
        self.write("faults", "2 3")
        text = self.suite("--baseline", "base", "--junit", "j.xml", status=1)
        self.assertIn(f"MENDED a\nKNOWN {self.NAMES[2]}\nFAIL ab: ", text)
        cases = ElementTree.parse(self.folder / "j.xml").findall(".//testcase")
        self.assertEqual([[part.tag for part in case] for case in cases],
                         [[], ["failure"], ["skipped"], []])

    def test_it_can_be_renewed_in_place(self):
        self.write("faults", "3")
        self.suite("--baseline", "base", "--json", "-o", "base")
        self.refuses(["add --json"], "--baseline", "base", "-o", "base")
        self.write("faults", "1 3")
        self.assertEqual(self.outcomes("--baseline", "base", status=1),
                         ["failed", "passed", "known", "passed"])

    def test_it_is_read_however_it_was_saved(self):
        base = json.loads(self.read("base"))
        base["cases"][0].update(error=float("inf"), norm=float("-inf"), tau=float("nan"))
        base["cases"][1]["note"] = {"name": "ab", "outcome": "failed"}
        self.write("faults", "1 2 3")
        for text in (json.dumps(base, sort_keys=True, separators=(",", ":")).replace("/", "\\/"),
                     "\ufeff" + json.dumps(base, indent="\t", ensure_ascii=False) + "\r\n"):
            self.assertEqual(self.outcomes("--baseline", self.write("saved", text), status=1),
                             ["known", "failed", "known", "passed"])

    def test_a_damaged_one_is_refused(self):
        text = self.read("base").rstrip()
        for damaged, word in (("", "--output"), (text[:-1], "cut off"), (text + text, "no JSON"),
                              (text + "\0", "no JSON"), ("[" * 9999, "no JSON"),
                              ('{"pass": true}', "not the JSON of a suite"),
                              (text.replace('"failed",', '"bad",'), "case 1"),
                              (text.replace('"mended": false', '"outcome": "failed"'), "case 1")):
            self.refuses(["saved", word], "--baseline", self.write("saved", damaged))
        for end in range(1, len(text), 37):
            self.refuses(["saved"], "--baseline", self.write("saved", text[:end]))
        self.refuses(["cannot open"], "--baseline", "absent")
        self.refuses(["cannot read"], "--baseline", "set")

    def test_one_with_other_rules_is_refused(self):
        for option, value in (("--precision", "binary32"), ("--require", "rounded"),
                              ("--max-ulp", "4"), ("--max-error", "1e-9"), ("--kind", "table")):
            self.refuses([option, value], "--baseline", "base", option, value)

    def test_another_problem_under_the_same_name_is_new(self):
        self.dataset("a expm m1 --tau 2")
        self.assertEqual(self.outcomes("--baseline", "base", "--only", "a", status=1), ["failed"])


class Decline(Runs):
    """The rotation by a tiny angle is the identity, and that by a huge one is inconclusive."""
    code = "sh code"

    def setUp(self):
        super().setUp()
        self.write("m", ROTATION)
        self.dataset("far expm m --tau 0,1e18", "near expm m --tau 1e-30,2e-30",
                     "zero expm m --tau 0")
        self.write("code", """case $(tail -n 1 "$2") in
            0) echo 0 1 0 0 1 ;; 1*) cat far ;; *) cat near ;; esac""")
        self.answer()
        self.suite("--json", "-o", "base", status=1)

    def answer(self, far=1, near=1e-9, start=0):
        self.write("far", f"0 1 {start} 0 1\n1e18 {far} 0 0 {far}\n")
        self.write("near", f"1e-30 1 {near} 0 1\n2e-30 1 0 0 1\n")

    def expect(self, far, near, status):
        self.assertEqual(self.outcomes("--baseline", "base", status=status), [far, near, "passed"])

    def test_one_inconclusive_row_sets_its_case_apart(self):
        totals = json.loads(self.read("base"))["totals"]
        self.assertEqual([totals[key] for key in ("passed", "failed", "inconclusive")], [1, 1, 1])

    def test_an_error_may_grow_but_not_a_hundredfold(self):
        self.answer(far=20, near=9e-8)
        self.expect("inconclusive", "known", 0)
        self.answer(far=500)
        self.expect("failed", "known", 1)
        for near in (2e-7, "nan", "inf"):
            self.answer(near=near)
            self.expect("inconclusive", "failed", 1)
        self.assertIn("FAIL near: worse than in the", self.suite("--baseline", "base", status=1))

    def test_a_lost_result_or_row_is_new_until_it_is_accepted(self):
        for text in ("1e-30 1 1e-9 0 1\n", "no such option\n"):
            self.write("near", text)
            self.expect("inconclusive", "failed", 1)
            self.suite("--baseline", "base", "--json", "-o", "base", status=1)
            self.expect("inconclusive", "known", 0)

    def test_a_failing_row_and_an_inconclusive_one_do_not_hide_each_other(self):
        self.answer(start=1e-9)
        self.suite("--json", "-o", "base", status=1)
        for far, start, outcome, status in ((1, 1e-9, "known", 0), (1, 0, "inconclusive", 0),
                                            (500, 1e-9, "failed", 1), (1, 1e-6, "failed", 1)):
            self.answer(far=far, start=start)
            self.expect(outcome, "known", status)

    def test_an_error_that_stays_0_has_not_grown(self):
        self.write("far", "0 1 0 0 1\n")
        self.suite("--json", "-o", "base", status=1)
        self.expect("known", "known", 0)

    def test_a_run_without_a_result_never_passes(self):
        self.code = "./mistyped"
        for _ in range(2):
            self.suite("--baseline", "base", "--json", "-o", "base", status=1)
        self.assertEqual(json.loads(self.read("base"))["verdict"], "FAIL")


class Grades(Runs):
    code = "sh code"

    def test_the_required_grade(self):
        self.dataset(f"a expm {self.write('m', ROTATION)} --tau 1e-20")
        self.write("code", "echo 1e-20 1 0 0 1")
        self.assertEqual(self.results()["cases"][0]["grade"], "normwise")
        self.assertEqual(self.outcomes("--require", "entrywise", status=1), ["failed"])

    def test_inconclusive_cases_neither_pass_nor_fail(self):
        self.write("m", ROTATION)
        self.dataset("far expm m --tau 1e18", "zero expm m --tau 0")
        self.write("code", """echo "$(cat "$2")" 1 0 0 1""")
        self.assertEqual(self.outcomes(), ["inconclusive", "passed"])
        self.assertRegex(self.suite(), r"inconclusive\n.*\ntotal +1 +0 +1\n$")
        alone = self.results("--only", "far", status=3)
        self.assertEqual((alone["verdict"], alone["pass"]), ("INCONCLUSIVE", False))

    def test_a_case_without_a_result_has_a_norm(self):
        self.write("m", "3 0\n0 4\n")
        self.dataset("a expm m --tau 1,-2")
        self.write("code", r"printf '\377\033\n' >&2; exit 1")
        case = self.results(status=1)["cases"][0]
        self.assertEqual([case[key] for key in ("error", "tau", "norm", "grade")],
                         [None, -2, 10, "wrong"])
        self.assertIn("\ufffd", case["stderr"])

    def test_floats_in_an_array_are_judged_in_the_stated_precision(self):
        self.dataset(f"a expm {self.write('m', ROTATION)} --tau 0.5")
        header = "{'descr': '<f4', 'fortran_order': False, 'shape': (1, 5), }".ljust(117) + "\n"
        values = 0.5, math.cos(0.5), math.sin(0.5), -math.sin(0.5), math.cos(0.5)
        self.write("m.npy", b"\x93NUMPY\1\0\x76\0" + header.encode() + struct.pack("<5f", *values))
        self.write("code", "cat m.npy")
        case = self.results(status=1)["cases"][0]
        self.assertEqual((case["measured"], case["grade"]), (True, "wrong"))
        self.assertEqual(self.results("--precision", "binary32")["cases"][0]["grade"], "rounded")

    def test_single_precision(self):
        self.dataset(f"a expm {self.write('m', '0.1')} --tau 300.1",
                     f"out-large expm {self.write('large', '-1e39')} --tau 1e-37",
                     f"out-small expm {self.write('small', '1e-42')}",
                     "out-tau expm m --tau 1e-50", "out-result expm m --tau 1,1000")
        self.write("code", f"""cat "$1" "$2" >given; {EXACT} --output-as binary32""")
        single = ["--precision", "binary32", "--require", "rounded"]
        totals = self.results(*single)["totals"]
        self.assertEqual((totals["cases"], totals["passed"], totals["skipped"]), (1, 1, 4))
        self.assertEqual(tuple(map(float, self.read("given").split())),
                         struct.unpack("2f", struct.pack("2f", 0.1, 300.1)))
        self.assertRegex(self.suite(*single, "--only", "out", "--html", "h", status=3),
                         r"(?s)INCONCLUSIVE.*Skipped +4 ")
        self.suite("--only", "a", status=1)
        self.refuses(["binary32"], "--precision", "24")


class Suite(Runs):
    def test_a_crash_or_a_hang_fails_that_case_alone(self):
        for k in range(1, 7):
            self.write(f"m{k}", f"0 {k}\n-1 0\n")
        self.dataset(*(f"'<{k}> $(touch x)' expm m{k} --tau 1,2 family=a&b gap=2^-{k}"
                       for k in range(1, 7)))
        self.write("code", f"""case $(cut -d' ' -f2 "$1" | cut -c1 | head -n 1) in
            1) kill -SEGV $$ ;; 2) sleep 100 ;; 3) printf '<\\377>' >&2; exit 3 ;;
            4) echo 1 2 3 4 ;; 5) '{PROGRAM}' expm "$1" --tau 1 ;;
            6) '{PROGRAM}' expm "$1" --tau "@$2" ;; esac""")
        (self.folder / "tmp; 'd").mkdir()
        text = self.output("suite", "set", "--command", "exec sh code", "--timeout", 2, "--junit",
                           "j.xml", "--html", "h.html", status=1,
                           env={"PATH": "/usr/bin:/bin", "TMPDIR": "tmp; 'd"})
        self.assertRegex(text, r"a&b +1 +5")
        cases = ElementTree.parse(self.folder / "j.xml").findall(".//testcase")
        self.assertEqual(cases[0].get("name"), "<1> $(touch x)")
        for case, word in zip(cases, ("crashed", "time limit", "status 3", "numbers", "missing")):
            self.assertIn(word, case.find("failure").get("message"))
        self.assertNotIn("<1>", self.read("h.html"))
        self.assertIn("<circle", self.read("h.html"))
        self.assertEqual((self.names("tmp; 'd"), "x" in self.names()), ([], False))

    def test_a_code_cannot_change_its_problem(self):
        self.write("m", ROTATION)
        self.dataset("a expm m --tau 0.5")
        for code in ('printf "0 0\\n0 0\\n" >"$1"; echo 0.5 1 0 0 1',
                     'echo 0 >"$2"; echo 0 1 0 0 1'):
            self.write("code", code)
            self.assertRegex(self.output("suite", "set", "--command", "sh code", status=1),
                             r"total +0 +1")

    def test_a_limit_fails_the_case_only_if_the_output_caused_it(self):
        self.write("m", ROTATION)
        self.dataset("a expm m --tau 0.5")
        self.write("code", "echo 0.5 1e99999999 0 0 1")
        self.assertIn("FAIL a: its output, line 1: ",
                      self.output("suite", "set", "--command", "sh code", status=1))
        self.write("code", f"""'{PROGRAM}' expm "$1" --tau "@$2" """)
        result = self.call("suite", "set", "--command", "sh code", "--max-bits", 64, status=3)
        self.assertIn("--max-bits", result.stderr)
        self.assertNotIn("FAIL", result.stdout)

    def test_tables_of_coefficients(self):
        self.write("m", ROTATION)
        self.dataset("a table m --tau 0.5", "b expm m")
        self.write("code", f"""'{PROGRAM}' table "$1" --tau "@$2" --output-as binary64""")
        self.assertRegex(self.output("suite", "set", "--kind", "table", "--command", "sh code"),
                         r"total +1 +0")
        self.call("suite", "set", "--command", "sh code", status=1)

    def test_only_a_table_of_the_kind_gets_a_note_when_it_is_left_out(self):
        self.write("m", ROTATION)
        self.dataset("a table m", "b expm m", f"c table {self.write('i', '1i')}")
        done = self.call("suite", "set", "--kind", "table", "--command", "false", status=1)
        self.assertEqual(done.stderr, "hamexp: note: set/c.txt: is for a complex matrix or a "
                                      "state, and is left out\n")

    @needs("gfortran")
    def test_the_fortran_driver(self):
        self.dataset(f"a expm '{SOURCE}/reference/matrices/solenoid.txt' --tau 0.5,-3,100")
        subprocess.run(["gfortran", "-std=f2008", "-o", "taylor",
                        SOURCE / "reference/drivers/taylor.f90"], cwd=self.folder, check=True)
        self.assertRegex(self.output("suite", "set", "--command", "./taylor"), r"total +1 +0")

    @needs("cc")
    def test_scipy_holds_where_the_closed_form_fails(self):
        drivers = SOURCE / "reference/drivers"
        self.dataset(*(f"g{k} expm '{SOURCE}/reference/matrices/near-degenerate-6-{k}.txt' "
                       f"--tau 100 family={k}" for k in ("04", "32")))
        subprocess.run(["cc", drivers / "closed_form.c", "-o", "code", "-lm"], cwd=self.folder,
                       check=True)
        self.assertRegex(self.output("suite", "set", "--command", "./code", status=1),
                         r"04 +1 +0 .*\n32 +0 +1")
        self.call("suite", "set", "--command", f"'{sys.executable}' -B '{drivers}/scipy_expm.py'")
