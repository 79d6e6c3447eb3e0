import itertools
import math
import random

import networkx as nx
import oddsmith
import pandas as pd

from support import Case

# Their texts collide, or mean something in a list of nodes.
NODES = [1, "1", (0, 1), "a,b", frozenset([2]), "typ=x"]


def expectation(graph, chances, score):
    """Over all subsets of the edges."""
    total = 0
    for kept in itertools.product([False, True], repeat=len(chances)):
        world = nx.create_empty_copy(graph)
        world.add_edges_from(edge[:2] for edge in itertools.compress(chances, kept))
        odds = (p if on else 1 - p for on, p in zip(kept, chances.values(), strict=True))
        total += math.prod(odds) * score(world)
    return total


def reached(world, starts):
    return len(set(starts).union(*(nx.descendants(world, start) for start in starts)))


def random_graph(seed, kind):
    rng = random.Random(seed)
    graph = kind()
    graph.add_nodes_from(NODES)
    for _ in range(6):
        graph.add_edge(*rng.sample(NODES, 2), p=rng.choice([0.2, 0.5, 0.7]))
    return graph, nx.get_edge_attributes(graph, "p")


class Networks(Case):
    def test_spread_keeps_the_node_objects(self):
        for seed, kind in enumerate([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph] * 2):
            graph, chances = random_graph(seed, kind)
            values = {
                frozenset(seeds): expectation(graph, chances, lambda w, s=seeds: reached(w, s))
                for seeds in itertools.combinations(NODES, 2)
            }
            result = oddsmith.spread(graph, budget=2, probability="p")
            self.close(result.objective, max(values.values()), seed)
            self.close(values[frozenset(result.strategy)], result.objective, seed)
            self.assertEqual(set(result.queries), set(NODES))

    def test_reinforce_tells_parallel_edges_apart(self):
        for seed in range(8):
            graph, chances = random_graph(seed, nx.MultiGraph)
            source = next(iter(chances))[0]
            values = {
                edge: expectation(graph, chances | {edge: 0.9}, lambda w, s=source: reached(w, [s]))
                for edge in chances
            }
            problem = {"sources": [source], "reinforced": 0.9, "probability": "p"}
            result = oddsmith.reinforce(graph, budget=1, **problem)
            self.close(result.objective + 1, max(values.values()), seed)
            self.close(result.objective + 1, values[result.strategy[0]], seed)
            for edge, value in values.items():
                scored = oddsmith.reinforce(graph, strategy=[edge], **problem)
                self.close(scored.objective + 1, value, seed)
                self.assertEqual(scored.strategy, [edge])
                others = [each for each in chances if each != edge]
                for choice in ({"force": [edge]}, {"forbid": others}):
                    held = oddsmith.reinforce(graph, budget=1, **choice, **problem)
                    self.close(held.objective + 1, value, seed)

    def test_frames_and_files_give_the_same(self):
        lines, towns = "examples/network-lines.csv", "examples/network-towns.csv"
        problem = {"sources": "typ=plant", "weight": "households", "cost": "km", "id": "id"}
        problem |= {"budget": 10, "probability": 0.6, "reinforced": 0.95}
        filed = oddsmith.reinforce(lines, nodes=towns, **problem)
        framed = oddsmith.reinforce(pd.read_csv(lines), nodes=pd.read_csv(towns), **problem)
        self.assertEqual((framed.status, framed.strategy), ("optimal", filed.strategy))
        self.close(framed.objective, filed.objective)
        self.assertIn("<svg", framed.to_html())

    def test_sparsify_and_mine(self):
        path = nx.path_graph(4)
        result = oddsmith.sparsify(path, pairs=[(0, 2), (3, 0)], budget=2, probability=0.5)
        self.assertEqual(result.strategy, [(0, 1), (1, 2)])
        self.assertEqual(result.queries, {(0, 2): 0.25, (3, 0): 0})
        baskets = [[0, 3], [0, 3], [1]]
        found = oddsmith.mine(
            path, transactions=baskets, min_support=2, threshold=2, probability=0.5
        )
        self.assertEqual(found.solutions, [[0, 3]])

    def test_wrong_networks_are_refused(self):
        good = {"budget": 1, "probability": 0.5}
        for network, more, text in (
            (pd.DataFrame({"a": [1], "b": [2]}), {}, "columns="),
            (pd.DataFrame({"from": [1, None], "to": [2, 3]}), {}, ":2: this row lacks an end"),
            (nx.path_graph(3), {"targets": [7]}, "7 is not a node"),
            (nx.path_graph(3), {"probability": "p"}, "p"),
            (nx.path_graph(3), {"probability": math.nan}, "probability"),
            (nx.Graph(), {}, "no"),
            ([(1, 2)], {}, "not list"),
        ):
            with self.assertRaisesRegex(oddsmith.Error, text):
                oddsmith.spread(network, **good | more)
