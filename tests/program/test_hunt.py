"""The command hunt, on codes with planted faults."""
import json
import shlex
import sys

from harness import SOURCE, Case

CODE = shlex.join([sys.executable, str(SOURCE / "tests/program/planted_code.py")])


def hunt(fault, *words, tries=300):
    return ("hunt", "--persistent", "--order", 2, "--tries", tries, "--command",
            f"{CODE} {fault}", *words)


class Hunt(Case):
    def test_a_sound_code_has_no_findings(self):
        self.assertIn("Found nothing in 300 problems", self.output(*hunt("none")))

    def test_a_code_may_be_given_files(self):
        text = self.output("hunt", "--order", 2, "--tries", 4, "--command", f"{CODE} none")
        self.assertIn("Found nothing in 4 problems", text)

    def test_a_band_is_found_once_whatever_the_layout_and_the_jobs(self):
        text = self.output(*hunt("band", "--json"), status=1)
        [finding] = json.loads(text)["findings"]
        norm = max(sum(map(abs, column)) for column in zip(*finding["matrix"]))
        self.assertTrue(1 <= norm * abs(finding["tau"]) < 4, finding)
        self.assertAlmostEqual(finding["error"], 1e-11, delta=1e-13)
        self.assertEqual(self.output(*hunt("bare", "--json", "--jobs", 3), status=1), text)

    def test_a_narrow_band_of_another_norm_is_found_once(self):
        self.assertIn("Found 1 fault in", self.output(*hunt("frobenius", tries=3000), status=1))

    def test_a_marginal_finding_is_called_so_and_comes_last(self):
        findings = json.loads(self.output(*hunt("two", "--json"), status=1))["findings"]
        self.assertEqual([(f["marginal"], f["error"] < 10 * f["tolerance"]) for f in findings],
                         [(False, False), (True, True)])
        self.assertRegex(self.output(*hunt("two"), status=1),
                         r"(?s)Finding 1: wrong\. .*Finding 2: wrong, but marginal\. ")

    def test_a_slow_start_is_no_fault(self):
        done = self.call(*hunt("cold", "--timeout", 2, tries=40))
        self.assertIn("Found nothing in 40 problems", done.stdout)
        self.assertIn("raise --timeout", done.stderr)
        self.refuse(2, ["raise --timeout"], "hunt", "--command", "sleep 9 #", "--timeout", 0.05)

    def test_findings_are_a_dataset_that_spares_other_files(self):
        self.write("out/finding-1.txt", "mine")
        for _ in range(2):
            self.call(*hunt("band", "--out", "out"), status=1)
        self.assertEqual(self.read("out/finding-1.txt"), "mine")
        self.assertEqual(self.names("out/matrices"), ["finding-2.txt", "finding-3.txt"])
        self.call("verify", "out")
        self.assertIn("Wrote 0 tables; 2 were",
                      self.output("dataset", "out/MANIFEST", "--out", "out"))
        self.call("suite", "out", "--command", f"{CODE} band", status=1)
        self.call("suite", "out", "--command", f"{CODE} none")

    def test_another_manifest_is_refused(self):
        self.write("out/MANIFEST", "mine")
        self.refuse(2, ["would be replaced"], *hunt("band", "--out", "out"))
        self.assertEqual(self.read("out/MANIFEST"), "mine")

    def test_a_code_that_cannot_be_searched_gets_one_message(self):
        for command, words in [(f"{CODE} coefficients", "the x_k"),
                               ("./absent", "status 127"),
                               (f"{CODE} unflushed", "flush")]:
            done = self.call("hunt", "--persistent", "--order", 2, "--timeout", 0.3,
                             "--command", command, status=2)
            [line] = done.stderr.splitlines()
            self.assertIn(words, line)

    def test_bad_usage(self):
        self.refuse(2, ["--command"], "hunt")
        self.refuse(2, ["--jobs"], *hunt("none", "--jobs", 0))
        self.refuse(2, ["--class"], *hunt("none", "--class", "odd"))
