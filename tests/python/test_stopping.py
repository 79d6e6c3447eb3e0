"""Ctrl-C, SIGTERM and time limits hold where the solver or a library does not look at them."""

import os
import signal
import subprocess
import sys
import threading

import oddsmith
import psutil
from oddsmith._calls import run

from support import BUILD, Case, mesh, wait_until

DEAF_CALL = """
import threading, oddsmith
from oddsmith._calls import run
try:
    run(lambda call: print("working", flush=True) or threading.Event().wait(), {})
except oddsmith.Interrupted as interrupted:
    print(interrupted.result)
"""

DEAF_COMMAND = """
import contextlib, subprocess, tempfile, time, psutil
from oddsmith._commands import batch, main

def swallow(arguments):
    tempfile.mkdtemp()
    subprocess.Popen(["sleep", "200"])
    while True:
        with contextlib.suppress(KeyboardInterrupt):
            time.sleep(1)

batch.run = swallow
main(["batch", "in"])
"""


def is_gone(process):
    try:
        return process.status() == "zombie"
    except psutil.NoSuchProcess:
        return True


class Calls(Case):
    def test_the_time_limit_holds_in_a_step_that_cannot_stop(self):
        released = threading.Event()
        self.addCleanup(released.set)
        with self.assertRaisesRegex(oddsmith.LimitError, "cannot stop early") as caught:
            run(lambda call: released.wait(120), {"time_limit": 0.01})
        self.assertEqual(caught.exception.kind, "TimeLimit")

    def test_ctrl_c_ends_a_script_in_a_step_that_cannot_stop(self):
        script = self.start(sys.executable, "-c", DEAF_CALL, stdout=subprocess.PIPE, text=True)
        self.assertEqual(script.stdout.readline(), "working\n")
        script.send_signal(signal.SIGINT)
        self.assertEqual((script.communicate(timeout=60)[0], script.returncode), ("None\n", 0))

    def test_the_time_limit_ends_a_wait_for_input(self):
        os.mkfifo("stalled")
        for call in (oddsmith.solve, oddsmith.infer, oddsmith.policy, oddsmith.Program):
            self.assertRaises(oddsmith.LimitError, call, "stalled", time_limit=0.05)
        with self.assertRaises(oddsmith.LimitError):
            oddsmith.spread("stalled", budget=1, time_limit=0.05)
        with self.assertRaises(oddsmith.LimitError):
            oddsmith.solve("examples/grid.pl", config="stalled", time_limit=0.05)

    def test_ctrl_c_ends_a_wait_for_input(self):
        os.mkfifo("stalled")

        def press_once_it_reads():
            self.addCleanup(os.close, os.open("stalled", os.O_WRONLY))
            os.kill(os.getpid(), signal.SIGINT)

        for call in (oddsmith.solve, oddsmith.mdd.Mdd.load, oddsmith.mdd.Mdd.read_csv):
            threading.Thread(target=press_once_it_reads).start()
            self.assertRaises(oddsmith.Interrupted, call, "stalled")


class Commands(Case):
    def expect_clean_end(self, words, depth=1, **environment):
        """Signals the command once it has descendants so many levels down."""
        (scratch := self.folder / "scratch").mkdir()
        environment = os.environ | environment | {"TMPDIR": str(scratch)}
        command = self.start(*words, stderr=subprocess.PIPE, text=True, env=environment)

        def family():
            found = psutil.Process(command.pid).children(recursive=True)
            return len(found) >= depth and found

        children = wait_until(family)
        command.terminate()
        command.terminate()
        errors = command.communicate(timeout=60)[1]
        self.assertEqual(command.returncode, 3)
        self.assertEqual(errors, "error: interrupted; run the same command to go on\n")
        wait_until(lambda: all(map(is_gone, children)), 30)
        self.assertEqual(os.listdir(scratch), [])

    def test_a_command_ends_though_a_library_swallows_the_interrupt(self):
        self.expect_clean_end([sys.executable, "-c", DEAF_COMMAND])

    def test_batch_leaves_no_solver_and_none_of_its_files(self):
        self.write("in/a.pl", mesh(2, 1))
        (self.folder / self.write("cbc", "#!/bin/sh\nexec sleep 200\n")).chmod(0o755)
        words = [BUILD / "oddsmith", "batch", "in", "--method=mip", "--set=mip.solver=cbc"]
        self.expect_clean_end(words, 2, PATH=f"{self.folder}:{os.environ['PATH']}")
        self.assertFalse(os.path.exists("batch.jsonl"))

    def test_tune_leaves_no_run(self):
        for seed in range(2):
            self.write(f"in/{seed}.pl", mesh(7, 30, seed))
        self.expect_clean_end([BUILD / "oddsmith", "tune", "in", "--cutoff=200", "--quiet"])
