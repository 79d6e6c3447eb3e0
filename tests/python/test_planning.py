"""The planner's keywords take a network's own objects, and give them back."""

import networkx as nx
import oddsmith
import pandas as pd

from support import Case


class Planning(Case):
    def test_all_features_together_agree_with_the_command_line(self):
        lines = pd.DataFrame({"from": [0, 1, 1], "to": [1, 2, 3], "p_calm": 0.9, "p_storm": 0.5})
        works = pd.DataFrame(
            {"from": [0, 0, 0], "to": [1, 1, 3], "name": ["trim", "bury", "build"]}
            | {"cost": [1, 3, 2], "probability": [0.95, 1, 0.9], "new": [False, False, True]}
        )
        problem = {
            "sources": [0],
            "probability": "p_{scenario}",
            "scenarios": {"calm": 0.8, "storm": 0.2},
            "upgrades": works,
            "node_probability": 0.9,
            "node_reinforced": 0.99,
        }
        graph = nx.from_pandas_edgelist(lines, "from", "to", True)
        plan = oddsmith.reinforce(graph, budget=4, require={3: 0.9}, importance=True, **problem)
        lines.to_csv("lines.csv", index=False)
        works.to_csv("works.csv", index=False)
        words = (
            "reinforce lines.csv --sources 0 --probability p_{scenario} --scenario calm=0.8 "
            "--scenario storm=0.2 --upgrades works.csv --node-probability 0.9 "
            "--node-reinforced 0.99 --budget 4 --require 3 0.9"
        )
        self.close(plan.objective, self.json(*words.split())["objective"])
        self.assertEqual(plan.strategy, [(0, 3), 0, 3])
        self.assertEqual(plan.upgrades, ["build", None, None])
        self.assertCountEqual(
            [each["item"] for each in plan.importance if each["chosen"]], plan.strategy
        )
        self.call(*words.split(), "-o", "plan.csv")
        paired = list(zip(plan.strategy, plan.upgrades, strict=True))
        with self.assertRaisesRegex(oddsmith.UsageError, "takes a list"):
            oddsmith.reinforce(graph, budget=4, forbid=(0, 1), **problem)
        problem["scenarios"] = pd.Series(problem["scenarios"])
        for saved in (plan, [((0, 3), "build"), 0, 3], paired, pd.read_csv("plan.csv")):
            self.close(
                oddsmith.reinforce(graph, strategy=saved, **problem).objective, plan.objective
            )

    def test_reliability_and_block(self):
        ring = nx.cycle_graph(4)
        self.close(oddsmith.reliability(ring, probability=0.5).objective, 5 / 16)
        self.close(oddsmith.reliability(ring, terminals=[0, 2], probability=0.5).loss, 9 / 16)
        plan = oddsmith.block(ring, sources=[0], probability=0.5, budget=2)
        self.assertEqual((plan.strategy, plan.objective, plan.loss), ([1, 3], 1, None))
        cut = oddsmith.block(ring, sources=[0], probability=0.5, budget=2, remove="edges")
        self.assertEqual(cut.strategy, [(0, 1), (0, 3)])

    def test_pairs_and_the_worst_worlds(self):
        path = nx.path_graph(3)
        keywords = {"pairs": [(0, 1)], "probability": 0.5, "reinforced": 1, "budget": 1}
        self.assertEqual(oddsmith.reinforce(path, **keywords).queries, {(0, 1): 1})
        worst = oddsmith.reinforce(path, cvar=0.1, **keywords)
        self.assertEqual((worst.strategy, worst.guarantee), ([(0, 1)], "statistical"))

    def test_misuse_speaks_of_keywords(self):
        with self.assertRaisesRegex(oddsmith.UsageError, "node_probability="):
            oddsmith.reinforce(
                nx.path_graph(3), sources=[0], probability=0.5, node_reinforced=1, budget=1
            )
