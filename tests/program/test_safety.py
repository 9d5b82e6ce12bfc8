"""Nothing is lost, and limits come before large allocations."""
import os
import resource
import shutil
import signal
import subprocess
import time
import unittest

from harness import PROGRAM, ROTATION, SANITIZED, Case, needs, rows

LONG = ["expm", "m", "--tau", "0:1:1000000000", "--digits", "100"]
PROFILER = """#include <signal.h>
#include <unistd.h>
static void tick(int number) { (void)!write(2, "tick", 4); }
__attribute__((constructor)) static void start(void) { signal(SIGPROF, tick); }
__attribute__((destructor)) static void stop(void) { raise(SIGPROF); }
"""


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

    def signalled(self, *numbers, **keywords):
        """The status of a run that gets these signals while it writes."""
        with subprocess.Popen([PROGRAM, *LONG, "-o", "out"], cwd=self.folder,
                              **keywords) as process:
            while len(self.names()) < 3 and process.poll() is None:
                time.sleep(0.01)
            for number in numbers:
                process.send_signal(number)
        return process.returncode

    def test_each_signal_that_ends_the_run_leaves_the_older_file(self):
        spared = "KILL STOP TSTP TTIN TTOU CHLD CONT URG WINCH XFSZ".split()
        if SANITIZED:
            spared += ["SEGV", "BUS", "FPE"]  # the sanitizer's own

        def prepare():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.signal(number, signal.SIG_DFL)

        for number in signal.valid_signals() - {signal.Signals["SIG" + name] for name in spared}:
            self.assertEqual(self.signalled(number, preexec_fn=prepare), -number)
            self.assert_untouched()

    def test_harmless_and_ignored_signals_stay_so(self):
        # Lower numbers are delivered first, so the last one ends the run only if no other did.
        status = self.signalled(signal.SIGHUP, signal.SIGCHLD, signal.SIGCONT, signal.SIGURG,
                                signal.SIGWINCH, signal.SIGRTMIN,
                                preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.assertEqual(status, -signal.SIGRTMIN)

    @needs("cc")
    @unittest.skipIf(SANITIZED, "the sanitizer must be loaded first")
    def test_a_profiler_keeps_its_handler(self):
        subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", "profiler.so"], check=True,
                       input=PROFILER, text=True, cwd=self.folder)
        done = self.call("expm", "m", "-o", "out",
                         env={**os.environ, "LD_PRELOAD": "./profiler.so"})
        self.assertEqual(done.stderr, "tick")

    def test_rows_stream_and_a_closed_pipe_is_quiet(self):
        for form in ("text", "csv", "json", "hex", "npy"):
            with subprocess.Popen([PROGRAM, *LONG[:4], "--format", form, "--input-as", "binary64"],
                                  cwd=self.folder, restore_signals=False,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
                self.assertEqual(len(process.stdout.read(5000)), 5000)
                process.stdout.close()
                self.assertEqual(process.stderr.read(), b"")
            self.assertEqual(process.returncode, -signal.SIGPIPE)


@needs("setfacl")
class Permissions(Case):
    """The users and groups are bare numbers, which need no accounts."""

    def setUp(self):
        super().setUp()
        self.write("m", ROTATION)
        self.write("out", "older")
        if subprocess.run(["setfacl", "-dm", "u:7001:rw,o::-", self.folder]).returncode:
            self.skipTest("the file system has no ACLs")

    def tool(self, *words, **keywords):
        return subprocess.run(words, cwd=self.folder, check=True, text=True,
                              stdout=subprocess.PIPE, **keywords).stdout

    def permissions(self, name):
        return self.tool("getfacl", "-nE", name).splitlines()[1:]

    def test_a_new_file_is_as_the_shell_makes_it(self):
        if os.geteuid() == 0:
            os.chown(self.folder, -1, 7100)
        self.folder.chmod(0o2770)
        for name in ("with_default", "without"):
            self.call("expm", "m", "-o", name, umask=0o027)
            self.tool("sh", "-c", f"echo > {name}.shell", umask=0o027)
            self.assertEqual(self.permissions(name), self.permissions(name + ".shell"))
            self.tool("setfacl", "-k", ".")
        self.assertIn("user:7001:rw-", self.permissions("with_default"))

    def test_a_replaced_file_keeps_its_own(self):
        if os.geteuid() == 0:
            os.chown(self.folder / "out", 7002, 7100)
        for acl in ("u::rw,g::r,o::-", "u::rw,u:7003:rw,g::-,g:7101:r,m::r,o::-"):
            self.tool("setfacl", "--set", acl, "out")
            before = self.permissions("out")
            self.call("expm", "m", "-o", "out")
            self.assertEqual(self.permissions("out"), before)

    @unittest.skipIf(os.geteuid() != 0, "needs root, to act as other users")
    def test_another_user_keeps_the_group_or_grants_no_more(self):
        shutil.copy(PROGRAM, self.folder / "program")
        self.tool("setfacl", "--set", "u::rwx,g::rx,o::rx", "program", "m")
        self.folder.chmod(0o777)
        if subprocess.run(["./program", "--version"], cwd=self.folder, user=7002,
                          capture_output=True).returncode:
            self.skipTest("other users cannot load this build's libraries")
        for owner, groups, before, after in (
                (7003, [7100], "u::rw,g::rw,o::r", "u::rw,g::rw,o::r"),
                (7002, [], "u::rw,g::rw,o::r", "u::rw,g::r,o::r"),
                (7002, [], "u::rw,g::-,o::r", "u::rw,g::-,o::-"),
                (7003, [], "u::rw,u:7002:rw,g::rw,g:7101:-,m::rw,o::r",
                 "u::rw,u:7002:rw,g::-,g:7101:-,m::rw,o::r")):
            os.chown(self.folder / "out", owner, 7100)
            self.tool("setfacl", "--set", before, "out")
            self.tool("./program", "expm", "m", "-o", "out",
                      user=7002, group=7200, extra_groups=groups)
            os.chown(self.folder / self.write("wanted", ""), 7002, 7100 if groups else 7200)
            self.tool("setfacl", "--set", after, "wanted")
            self.assertEqual(self.permissions("out"), self.permissions("wanted"))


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
