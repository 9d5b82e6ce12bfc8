"""Nothing is lost, and limits come before large allocations."""
import os
import resource
import signal
import subprocess
import time
import unittest

from harness import PROGRAM, ROTATION, SANITIZED, Case, rows

LONG = ["expm", "m", "--tau", "0:1:1000000000", "--digits", "100"]


def limit(kind, size):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (size, size))}


class Output(Case):
    def setUp(self):
        super().setUp()
        self.write("m", ROTATION)
        self.write("out", "older")

    def assert_untouched(self):
        self.assertEqual((self.read("out"), self.names()), ("older", ["m", "out"]))

    def test_a_file_is_replaced_through_a_link_and_keeps_its_mode(self):
        os.chmod(self.folder / "out", 0o640)
        os.symlink("out", self.folder / "link")
        self.call("expm", "m", "-o", "link")
        self.assertEqual(self.read("out"), self.output("expm", "m"))
        self.assertEqual(os.stat(self.folder / "out").st_mode & 0o777, 0o640)
        self.assertTrue((self.folder / "link").is_symlink())

    def test_dev_stdout_appends_and_a_named_pipe_stays_one(self):
        wanted = self.output("expm", "m")
        with open(self.folder / "out", "a") as file:
            self.call("expm", "m", "-o", "/dev/stdout", stdout=file)
        self.assertEqual(self.read("out"), "older" + wanted)
        os.mkfifo(self.folder / "pipe")
        with subprocess.Popen([PROGRAM, "expm", "m", "-o", "pipe"], cwd=self.folder):
            self.assertEqual(self.read("pipe"), wanted)

    def test_a_failed_write_is_status_4(self):
        self.refuse(4, ["/dev/full", "space"], "expm", "m", "-o", "/dev/full")
        self.refuse(4, ["absent/out"], "expm", "m", "-o", "absent/out")
        self.refuse(4, ["out"], *LONG, "-o", "out", **limit(resource.RLIMIT_FSIZE, 100000))
        with open("/dev/full", "w") as full:
            for arguments in (LONG, ["analyze", "m"], ["--help"]):
                self.refuse(4, ["standard output"], *arguments, stdout=full)
        self.assert_untouched()

    def test_a_limit_after_some_rows_leaves_the_older_file(self):
        self.refuse(3, ["limit"], "expm", "m", "--tau", "1,1e-900", "--round", "down",
                    "--max-bits", 1000, "-o", "out")
        self.assert_untouched()

    def test_a_signal_leaves_the_older_file(self):
        for number in (signal.SIGTERM, signal.SIGUSR1):
            with subprocess.Popen([PROGRAM, *LONG, "-o", "out"], cwd=self.folder) as process:
                while len(self.names()) < 3 and process.poll() is None:
                    time.sleep(0.01)
                process.send_signal(number)
            self.assertEqual(process.returncode, -number)
            self.assert_untouched()

    def test_rows_stream_and_a_closed_pipe_is_quiet(self):
        for form in ("text", "csv", "json", "hex", "npy"):
            with subprocess.Popen([PROGRAM, *LONG[:4], "--format", form, "--input-as", "binary64"],
                                  cwd=self.folder, restore_signals=False,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                self.assertEqual(len(process.stdout.read(5000)), 5000)
                process.stdout.close()
                self.assertEqual(process.stderr.read(), b"")
            self.assertEqual(process.returncode, -signal.SIGPIPE)


@unittest.skipIf(SANITIZED, "needs ulimit -v")
class Limits(Case):
    def refuse_in_200_megabytes(self, status, words, *arguments):
        self.refuse(status, words, *arguments, **limit(resource.RLIMIT_AS, 200 << 20))

    def test_past_each_limit(self):
        npy = b"\x93NUMPY\1\0\x50\0" + \
            b"{'descr': '<f8', 'fortran_order': False, 'shape': (99999, 99999)}".ljust(80)
        for content in (("0 " * 501 + "\n") * 501, "1" * 100001, "1e100001", "1e-" + "9" * 30, npy,
                        "%%MatrixMarket matrix coordinate real general\n9999999 9999999 1\n",
                        ("1e99999 " * 300 + "\n") * 300):
            self.refuse_in_200_megabytes(3, ["limit"], "expm", self.write("m", content))
        self.write("m", ROTATION)
        for options in (["--digits", "1e30"], ["--tau", "0:1:1000000001"], ["--max-memory", "1K"]):
            self.refuse_in_200_megabytes(3, ["limit"], "expm", "m", *options)
        self.write("m", ("1 " * 200 + "\n") * 200)
        self.refuse_in_200_megabytes(3, ["limit"], "expm", "m", "--digits", 1000000)

    def test_endless_and_deep_input(self):
        self.refuse_in_200_megabytes(2, ["binary"], "expm", "/dev/zero")
        self.refuse_in_200_megabytes(2, ["deeper"], "expm", self.write("m", "[" * 1000000))
        done = subprocess.run(["sh", "-c", 'ulimit -v 200000; yes 1 2 | "$0" expm -', PROGRAM],
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 3, done.stderr)

    def test_at_each_limit(self):
        self.write("m", ("0 " * 500 + "\n") * 500)
        self.assertEqual(len(rows(self.output("expm", "m", "--digits", 1))[0]), 250001)
        for number in ("1e100000", "-1e-100000", "0." + "7" * 99998):
            self.assertEqual(len(rows(self.output("expm", self.write("m", number), "--tau", 0))), 1)
