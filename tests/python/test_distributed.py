import contextlib
import dataclasses
import os
import random
import re
import time
from unittest import mock

import distributed
import oddsmith
from oddsmith._cluster import coordinator
from oddsmith._cluster.connection import connect
from worlds import Example

from support import Case, mesh, wait_until

HARD = {"text": mesh(5, 5), "method": "scmd-full", "settings": {"diagram": "network"}}


class Splitting(Case):
    def test_split_problems_agree_with_enumeration(self):
        start = coordinator.Coordinator.__init__

        def already_split(self, *arguments):
            start(self, *arguments)
            for part in self._split(self._parts[0]):
                self._split(part)

        with (
            connect(None, 2) as cluster,
            mock.patch.object(coordinator.Coordinator, "__init__", already_split),
        ):
            for seed in range(40):
                example, budget = Example(random.Random(seed)), seed % 5
                result = oddsmith.distributed.solve(
                    text=example.text(), budget=budget, scheduler=cluster.client
                )
                self.assertEqual((result.status, len(result.stats["parts"])), ("optimal", 4))
                self.close(result.objective, example.best(budget), seed)
                self.close(example.value(result.strategy), result.objective, seed)
            impossible = "?::a. ?::b. ?::c. 3 { a => 1. b => 1. }. query(c)."
            result = oddsmith.distributed.solve(text=impossible, scheduler=cluster.client)
            self.assertEqual((result.status, result.bound), ("infeasible", None))

    def test_split_networks_agree_with_the_whole(self):
        start = coordinator.Coordinator.__init__

        def already_split(self, *arguments):
            start(self, *arguments)
            self._split(self._parts[0])

        rows = "".join(f"{n},{(n + step) % 7},{1 + n % 3}\n" for n in range(7) for step in (1, 3))
        self.write("net.csv", "from,to,price\n" + rows)
        lines = {"probability": 0.5, "reinforced": 0.9, "sources": ["0"], "cost": "price"}
        with (
            connect(None, 2) as cluster,
            mock.patch.object(coordinator.Coordinator, "__init__", already_split),
        ):
            for command, keywords in [
                ("spread", {"probability": 0.2, "budget": 3, "force": ["1"]}),
                ("reinforce", {**lines, "budget": 5}),
                ("reinforce", {**lines, "at_least": 5.2}),
            ]:
                whole = getattr(oddsmith, command)("net.csv", **keywords)
                split = oddsmith.distributed.solve(
                    "net.csv", command=command, scheduler=cluster.client, **keywords
                )
                self.assertEqual(split.status, "optimal")
                self.close(split.objective, whole.objective, keywords)

    def test_a_parts_strategy_is_checked_on_the_whole_program(self):
        start, hand_in = coordinator.Coordinator.__init__, coordinator.Coordinator._receive
        text = "?::a. ?::b. ?::c. { b => 1. c => 1. } 1. #maximize { a => 4. b => 2. c => 1. }"

        def already_split(self, *arguments):
            start(self, *arguments)
            self._split(self._parts[0])

        def solve(**lie):
            def receive(self, part, outcome):
                result = dataclasses.replace(outcome.result, **lie)
                hand_in(self, part, dataclasses.replace(outcome, result=result))

            with mock.patch.multiple(
                coordinator.Coordinator, __init__=already_split, _receive=receive
            ):
                return oddsmith.distributed.solve(text=text, scheduler=cluster.client)

        with connect(None, 1) as cluster:
            for lie in ({"objective": 6.5}, {"objective": 7.0, "strategy": ["a", "b", "c"]}):
                with self.assertRaisesRegex(oddsmith.Error, "fails its check"):
                    solve(**lie)
            split, whole = solve(), oddsmith.solve(text=text)
        self.assertEqual(split.constraints, whole.constraints)
        self.assertEqual(*(re.sub("(Method|Time).*", "", str(each)) for each in (split, whole)))
        self.assertIn("<table", split.to_html())

    def test_a_solve_leaves_nothing_on_the_scheduler(self):
        with connect(None, 2) as cluster:
            oddsmith.distributed.solve(
                text=mesh(4, 9),
                method="exhaustive",
                scheduler=cluster.client,
                progress=lambda at: at.seconds > 1 and bool(at.objective),
            )
            scheduler = cluster.client.cluster.scheduler
            held = scheduler.extensions
            wait_until(
                lambda: (
                    not (scheduler.tasks or held["queues"].queues or held["variables"].variables)
                ),
                30,
            )

    def test_a_rival_value_prunes_only_what_it_beats(self):
        program = oddsmith.Program(text=mesh(3, 4))
        best = program.solve().objective
        for method in ("auto", "fronts", "branch-and-bound", "scmd-full", "dfs"):
            for rival, status in ((best - 1e-6, "optimal"), (best + 1e-6, "infeasible")):
                call = oddsmith._calls.make_call({"method": method})
                changes = oddsmith.programs.changes_of()
                report = program._native.solve(changes, lambda _, value=rival: value, call)
                self.assertEqual(oddsmith.Result._of(report).status, status, method)

    def test_a_stopped_search_has_a_sound_bound(self):
        best = oddsmith.solve(text=mesh(4, 9)).objective
        result = oddsmith.distributed.solve(
            text=mesh(4, 9), method="exhaustive", workers=2, progress=lambda at: bool(at.objective)
        )
        self.assertEqual((result.status, result.stopped), ("feasible", "interrupt"))
        self.assertTrue(result.objective <= best + 1e-9 <= result.bound + 2e-9)
        try:
            result = oddsmith.distributed.solve(text=mesh(7, 30), workers=2, time_limit=1)
            self.assertEqual((result.stopped, result.bound is None), ("time limit", False))
        except oddsmith.LimitError as error:  # A slow machine has no bound yet.
            self.assertEqual(error.kind, "TimeLimit")

    def test_the_clock_skips_the_start_and_nothing_to_report_is_an_error(self):
        times = []

        @contextlib.contextmanager
        def timed(*arguments):
            times.append(time.monotonic())
            with connect(*arguments) as cluster:
                times.append(time.monotonic())
                yield cluster

        with (
            mock.patch.object(oddsmith.distributed, "connect", timed),
            mock.patch.object(
                coordinator.Coordinator, "search", return_value="time limit"
            ) as search,
            self.assertRaises(oddsmith.LimitError),
        ):
            called = time.monotonic()
            oddsmith.distributed.solve(text=mesh(2, 1), workers=1, time_limit=60)
        self.assertGreaterEqual(search.call_args.args[1], called + 60 + times[1] - times[0])


class RealCluster(Case):
    def test_two_workers_find_the_local_optimum_also_when_one_is_killed(self):
        address, workers = self.cluster(2)
        client = self.enterContext(distributed.Client(address))
        client.wait_for_workers(2)
        best = oddsmith.solve(text=HARD["text"]).objective
        result = oddsmith.distributed.solve(**HARD, scheduler=address)
        self.assertEqual(result.status, "optimal")
        self.close(result.objective, best)
        self.assertGreater(len(result.stats["parts"]), 2)

        for seed in range(4):
            self.write(f"in/{seed}.pl", mesh(3, 3, seed))
        self.assertEqual(
            self.json("batch", "in", "--scheduler", address)["statuses"], {"optimal": 4}
        )

        [victim] = [name for name, pid in client.run(os.getpid).items() if pid == workers[0].pid]

        def kill_a_busy_worker(_):
            if workers[0].poll() is None and client.processing()[victim]:
                workers[0].kill()
                workers[0].wait()

        wait_until(lambda: not any(client.processing().values()))
        result = oddsmith.distributed.solve(**HARD, scheduler=address, progress=kill_a_busy_worker)
        self.assertEqual((workers[0].poll(), result.status), (-9, "optimal"))
        self.close(result.objective, best)
