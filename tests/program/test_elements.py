"""Single elements under suite and hunt, the options of `line` in tables, and ordinary tables."""
import json
import shlex
import subprocess
import sys

from harness import SOURCE, Case

CODE = """import driver, magnets
def code(element, gamma):
    m = magnets.sound(element, gamma)
    m[0, 5] *= not 0 < abs(element.get("angle", 0)) < {least}
    return m
driver.run(code, kind="line")
"""
# It is right for a drift at gamma = 2 or 3, and prints six lines.
BY_ROWS = r"""while read -r keyword gamma l; do
    printf '1 %s 0 0 0 0\n0 1 0 0 0 0\n0 0 1 %s 0 0\n0 0 0 1 0 0\n' "${l#L=}" "${l#L=}"
    printf '0 0 0 0 1 %s\n0 0 0 0 0 1\n' "$((${l#L=} / (gamma * gamma - 1)))"
done
"""
KIND = ["--kind", "line", "--columns", "angle,k1l,ksi,e1,e2,tilt"]
IDENTITY = " ".join(str(int(k % 7 == 0)) for k in range(36))
ENTRIES = " ".join(f"RE{i}{j}" for i in range(1, 7) for j in range(1, 7))


class Drivers(Case):
    def code(self, least):
        self.write("driver.py", (SOURCE / "reference/drivers/driver.py").read_text())
        self.write("magnets.py", (SOURCE / "tests/python/magnets.py").read_text())
        self.write("code.py", CODE.format(least=least))
        return ["--command", f"{shlex.quote(sys.executable)} code.py"]

    def test_the_golden_elements(self):
        def totals(least, status):
            done = self.call("suite", SOURCE / "reference", *KIND, *self.code(least),
                             "--persistent", "--json", "--html", "page.html", status=status)
            self.assertEqual(done.stderr, "")
            return json.loads(done.stdout)

        sound = totals(0, 0)["totals"]
        self.assertEqual(sound["passed"], sound["cases"])
        self.assertGreater(sound["passed"], 100)
        failed = [case for case in totals(1e-8, 1)["cases"] if case["outcome"] == "failed"]
        self.assertEqual({case["family"] for case in failed}, {"bend-weak"})
        self.assertRegex(failed[0]["details"], r"at SBEND 2 L=2 ANGLE=1e-\d+, ")
        again = subprocess.run(failed[0]["repeat"], shell=True, cwd=self.folder, text=True,
                               stdout=subprocess.PIPE, check=False)
        self.assertRegex(again.stdout, r"total +0 +1")

    def test_findings_are_replayed(self):
        tested = [*KIND, *self.code(1e-8)]
        report = self.output("hunt", *tested, "--persistent", "--tries", 300, "--out", "found",
                             "--json", status=1)
        [finding] = json.loads(report)["findings"]
        self.assertEqual([key for key, value in finding["element"].items() if value],
                         ["keyword", "l", "angle"])
        self.assertEqual((finding["element"]["keyword"], finding["gamma"]), ("sbend", 2))
        self.assertRegex(self.output("suite", "found", *tested, status=1), r"total +0 +1")
        self.assertRegex(self.output("suite", "found", *KIND, *self.code(0)), r"total +1 +0")

    def test_the_tables_of_findings_follow_from_their_manifest(self):
        self.call("hunt", "--kind", "line", "--keywords", "rfcavity", "--derivative", "lag",
                  "--coordinates", "bmad", "--precision", "binary32", "--tries", 8, "--persistent",
                  "--command", f"while read -r line; do echo {IDENTITY}; done", "--out", "found",
                  status=1)
        self.call("dataset", "found/MANIFEST", "--out", "again")
        self.assertEqual(self.read("again/finding-1.txt"), self.read("found/finding-1.txt"))
        self.assertIn("# coordinates: bmad\n# derivative: LAG\n", self.read("again/finding-1.txt"))

    def test_both_protocols_take_six_lines(self):
        self.write("drifts.csv", "KEYWORD,L\nDRIFT,3\nDRIFT,6\nDRIFT,7\n")
        self.write("MANIFEST", "d line drifts.csv --each --gamma 2\n"
                               "all line drifts.csv --gamma 2\n")
        self.call("dataset", "MANIFEST", "--out", "set")
        self.write("code", BY_ROWS)
        tested = ["suite", "set", "--kind", "line", "--command", "sh code"]
        for protocol in [], ["--persistent"]:
            report = self.output(*tested, *protocol, "--keep", "kept", "--json", status=1)
            cases = json.loads(report)["cases"]
            self.assertEqual([(case["name"], case["grade"]) for case in cases],
                             [("d-1", "rounded"), ("d-2", "rounded"), ("d-3", "wrong")])
            self.assertEqual(self.read("kept/d-2.input"), "DRIFT 2 L=6\n")
            again = subprocess.check_output(["sh", "kept/d-2.sh"], cwd=self.folder, text=True)
            self.assertEqual(again, self.read("kept/d-2.output"))
        self.assertIn("pass with --coordinates madx",
                      self.output(*tested, "--only", "d-1", "--coordinates", "ocelot", status=1))
        self.assertIn("36 entries", self.output(*tested[:-1], "echo 1 2 3 #", status=1))

    def test_options_that_do_not_fit(self):
        for command in "suite", "hunt":
            self.refuse(2, ["--kind line"], command, "--command", "true", "--derivative", "k1l")
            self.refuse(2, ["matrices"], command, "--command", "true", "--kind", "line",
                        "--complex")
        self.refuse(2, ["line --check"], "check", "a", "b", "--kind", "line")


class Tables(Case):
    def test_those_of_the_options_verify_and_damage_shows(self):
        self.write("l.csv", 'NAME,KEYWORD,L,ANGLE,FINT,HGAP,A11,A22,RM12\n'
                   '" b""",SBEND,1,0.3,0.5,0.1,,,\n'
                   "h,HAMILTONIAN,2,,,,1,1,\nm,MATRIX,1,,,,,,3\nc,CRABCAVITY,1,,,,,,\n"
                   "b,SBEND,1,0.3,0.5,0.1,,,\n")
        for view in [], ["--each"], ["--end"]:
            self.call("line", "l.csv", "--gamma", 2, "--as-drift", "wire, crabcavity", *view,
                      "--coordinates", "at", "--derivative", "fint", "--of", ' B"', "-o", "t.txt")
            self.assertEqual(self.call("verify", "t.txt").stderr, "")
        table = self.read("t.txt")
        for old, new in ((": at", ": elegant"), ("derivative: FINT", "derivative: HGAP"),
                         ('of: " B""', 'of: "b"'), ('# of: " B""\n', ""),
                         ("# derivative: FINT\n", "")):
            self.assertIn(old, table)
            self.call("verify", self.write("damaged", table.replace(old, new)), status=1)
        header = json.loads(self.output("line", "l.csv", "--gamma", 2, "--as-drift", "CRABCAVITY",
                                        "--derivative", "l", "--of", "h", "--format", "json"))
        self.assertEqual((header["derivative"], header["of"]), ("L", "h"))


class OrdinaryTables(Case):
    def table(self, columns, *elements, header=""):
        """Of thin elements, whose matrices are all claimed to be the identity."""
        return self.write("t.tfs", f"@ GAMMA %le 2\n@ PC %le 1\n{header}"
                          f"* NAME KEYWORD {columns} {ENTRIES}\n"
                          + "".join(f"{element} {IDENTITY}\n" for element in elements))

    def test_the_first_element_that_makes_an_orbit_is_named(self):
        for first in 0, 1e-3:  # a line, and a ring
            for words, cause, later in (
                    (["(c), a cavity"], f"c RFCAVITY 0 0 1 0.25 {first} 1e-3", "k HKICKER"),
                    (["(b), a bend", "K0"], f"b SBEND 0 1e-3 0 0 {first + 1e-3} 0", "k HKICKER"),
                    (["(k), which kicks"], f"k VKICKER 0 0 0 0 {first + 1e-3} 0", "b SBEND")):
                name = self.table("L K0L VOLT LAG PX PT ANGLE",
                                  f"m MARKER 0 0 0 0 {first} 0 0", f"o HKICKER 0 0 0 0 {first} 0 0",
                                  f"z RFCAVITY 0 0 1 0.5 {first} 0 0", cause + " 0",
                                  f"{later} 0 1 0 0 1 1 0")
                self.refuse(2, ["orbit", *words], "line", name, "--check")
        self.refuse(2, ["(q), as a misalignment"], "line",
                    self.table("L PX", "m MARKER 0 0", "q SEXTUPOLE 0 1e-9"), "--check")
        self.refuse(2, ["start the line"], "line", self.table("L X", "m MARKER 0 1.1e-10"),
                    "--check")
        self.refuse(2, ["DELTAP to 0"], "line",
                    self.table("L", "m MARKER 0", header="@ DELTAP %le 1e-3\n"), "--check")

    def test_a_tiny_orbit_is_allowed_for_and_no_more(self):
        for orbit, length, status in ((0, 1e-11, 1), (5e-13, 1e-11, 0), (5e-13, 1e-8, 1),
                                      (1e-10, 1e-9, 0)):
            done = self.call("line", self.table("L X", f"d DRIFT {length:.16e} {orbit}"), "--check",
                             status=status)
            self.assertEqual("allows for" in done.stderr, orbit > 0)

    def test_a_failure_of_tfs_lists_what_it_cannot_show(self):
        name = self.table("L", "d DRIFT 1", header="@ BV_FLAG %le -1\n")
        done = self.call("line", name, "--check", status=1)
        self.assertIn("misalignments", done.stdout)
        self.assertIn("BV_FLAG", done.stderr)
        self.write("t.csv", self.read(name).replace("* ", "").replace(" -1\n", " 1\n"))
        done = self.call("line", "t.csv", "--check", status=1)
        self.assertNotIn("TFS", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_positions(self):
        for words, elements in ((["centre"], ["q DRIFT 1 0.5"]), (["left out"], ["q DRIFT 1 3"]),
                                (["interpolate"], ["q DRIFT 1 0.25", "q DRIFT 1 1"])):
            self.refuse(2, words, "line", self.table("L S", *elements))

    def test_keywords(self):
        name = self.table("L VOLT", "a ELSEPARATOR 1 0", "b SLMONITOR 1 0", "c BLMONITOR 1 0",
                          "d TWCAVITY 1 5")
        done = self.call("line", name, "--end", "--digits", 1)
        self.assertEqual(done.stdout.split()[1], "4e+00")
        self.assertRegex(done.stderr, r"\(d\): its VOLT is ignored")
        self.refuse(2, ["WIRE", "--as-drift"], "line", self.table("L", "w WIRE 1"))
        self.write("ng", "name kind l\nd drift 4\n")
        self.assertEqual(self.output("line", "ng", "--gamma", 2, "--end", "--digits", 1),
                         done.stdout)
        self.refuse(2, ["Xsuite", "lacks KEYWORD, L, ANGLE, KSI, RE11"], "line",
                    self.write("x", "* NAME S ELEMENT_TYPE LENGTH K1L\nd 0 Drift 1 0\n"))

    def test_notes_on_the_design_orbit(self):
        for element, word, is_noted in (
                ("b SBEND 1 0.3 0.2 0 0", "K0L is neither", True),
                ("b SBEND 1 0.3 0.30000000000000004 0 0", "K0L is neither", False),
                ("b SBEND 1 0.3 0 0 0", "K0L is neither", False),
                ("c RFCAVITY 1 0 0 1 0.4", "accelerates", True),
                ("c RFCAVITY 1 0 0 1 -0.5", "accelerates", False),
                ("c RFCAVITY 1 0 0 0 0.4", "accelerates", False)):
            done = self.call("line", self.table("L ANGLE K0L VOLT LAG", element))
            self.assertEqual(word in done.stderr, is_noted, element)
