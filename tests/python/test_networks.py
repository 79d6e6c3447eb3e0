import itertools
import json
import math
import pickle
import random
import warnings

import networkx as nx
import numpy as np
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

    def test_the_page_needs_no_second_look_at_the_input(self):
        self.write("path.csv", "from,to\na,b\nb,c\n")
        result = oddsmith.spread("path.csv", probability=0.5, budget=1)
        self.write("path.csv", "no network any more")
        self.assertIn("<svg", result.to_html())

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
            (pd.DataFrame({"from": [1, None], "to": [2, 3]}), {}, "labelled 1 lacks an end"),
            (nx.path_graph(3), {"targets": [7]}, "7 is not a node"),
            (nx.path_graph(3), {"probability": "p"}, "p"),
            (nx.path_graph(3), {"probability": math.nan}, "probability"),
            (nx.Graph(), {}, "no"),
            ([(1, 2)], {}, "not list"),
        ):
            with self.assertRaisesRegex(oddsmith.Error, text):
                oddsmith.spread(network, **good | more)


def spread(network, **more):
    return oddsmith.spread(network, **{"budget": 1, "probability": 0.5} | more)


class Frames(Case):
    def setUp(self):
        super().setUp()
        self.enterContext(warnings.catch_warnings(action="ignore", category=oddsmith.InputWarning))

    def test_a_table_of_nodes_joins_on_its_ids(self):
        path = nx.path_graph(4)
        table = pd.DataFrame({"id": [3, 2, 1, 0], "z": [100, 0, 0, 0]})
        towns = table.rename(columns={"id": "town"})
        for nodes in (table, table.sort_values("id"), towns.set_index("town")):
            self.assertEqual(spread(path, nodes=nodes, weight="z").strategy, [3])
        self.assertEqual(spread(path, nodes=towns, id="town", weight="z").strategy, [3])
        self.assertEqual(spread(path, nodes=table[["z"]], weight="z").strategy, [0])
        self.assertRaisesRegex(oddsmith.UsageError, "id='town'", spread, path, nodes=towns)

    def test_types_and_percentages_count_as_in_a_file(self):
        frame = pd.DataFrame({"Source": ["a", "c"], "Target": "b", "probability (%)": [1, 0.5]})
        for kind, value in (("Directed", 1.01), ("Undirected", 1.015)):
            frame.assign(Type=kind).to_csv("edges.csv", index=False)
            for network in (frame.assign(Type=kind), "edges.csv"):
                self.close(spread(network, probability=None).objective, value)
        mixed = frame.assign(Type=["Directed", "Undirected"])
        self.close(spread(mixed, force=["b"]).objective, 1.5)

    def test_columns_are_obeyed_or_asked_about(self):
        frame = pd.DataFrame({"from": list("aab"), "to": list("bbc"), "km": [1, 2, 3]})
        result = spread(frame.assign(in_service=[True, False, True]), force=["a"])
        self.close(result.objective, 1.75)
        self.assertEqual(result.columns, {"used": ["from", "to", "in_service"], "unused": ["km"]})
        planned = frame.assign(status=["built", "planned", "built"])
        with self.assertRaisesRegex(oddsmith.InputError, "labelled 1: .*without='status=planned'"):
            spread(planned)
        self.close(spread(planned, force=["a"], without="status=planned").objective, 1.75)
        self.close(spread(planned, force=["a"], ignore=["status"]).objective, 2.125)
        self.assertRaisesRegex(oddsmith.InputError, "parallel='keep'", spread, frame.assign(km=1))
        twice = frame.assign(x=1).rename(columns={"x": "km"})
        self.assertRaisesRegex(oddsmith.InputError, "two columns", spread, twice)
        self.assertRaisesRegex(oddsmith.InputError, "missing", spread, frame.replace("c", "-"))

    def test_the_attributes_of_a_graph_are_too(self):
        path = nx.path_graph(3)
        path.edges[1, 2]["active"] = False
        self.close(spread(path, force=[0]).objective, 1.5)
        path.nodes[1]["reliability"] = 0.9
        self.assertRaisesRegex(oddsmith.InputError, "ignore='reliability'", spread, path)
        one_way = nx.Graph([(0, 1, {"directed": True})])
        self.assertRaisesRegex(oddsmith.InputError, "directed=True", spread, one_way)
        both_ways = nx.DiGraph([(0, 1), (1, 0)])
        self.close(spread(both_ways, directed=False).objective, 1.5)

    def test_a_page_is_drawn_of_whatever_was_answered(self):
        frame = pd.DataFrame({"from": [0, 1], "to": [1, 2], "candidate": [1, 0]})
        problem = {"sources": [0], "probability": 0.5, "reinforced": 1, "budget": 2}
        result = oddsmith.reinforce(frame, forbid="candidate=0", **problem)
        self.assertEqual(result.strategy, [(0, 1)])
        self.assertIn("<svg", result.to_html())

    def test_two_spellings_of_an_accent_are_one_node(self):
        whole, apart = "Ren\u00e9", "Rene\u0301"
        frame = pd.DataFrame({"from": [apart, whole], "to": ["b", "c"]})
        frame.to_csv("edges.csv", index=False)
        for network in (frame, nx.from_pandas_edgelist(frame, "from", "to"), "edges.csv"):
            for name in (whole, apart):
                self.close(spread(network, force=[name]).objective, 2)
        program = f"0.5::{apart.lower()}. query({whole.lower()})."
        self.assertEqual(oddsmith.infer(text=program), {whole.lower(): 0.5})
        self.assertIn((whole,), oddsmith.mdd.Mdd([(apart,)]))

    def test_masks_and_weights_do_not_pass_for_nodes(self):
        path, mask = nx.path_graph(4), [True, False, False, True]
        for nodes in (mask, pd.Series(mask), np.array(mask), {0: 5}, pd.DataFrame({0: [1]})):
            for keyword in ("targets", "force", "forbid"):
                self.assertRaises(oddsmith.UsageError, spread, path, **{keyword: nodes})
        for pairs in ({(0, 2): 3}, [(0, 2, 3)]):
            with self.assertRaisesRegex(oddsmith.UsageError, "for weights"):
                oddsmith.sparsify(path, pairs=pairs, budget=1, probability=0.5)
        self.assertEqual(list(spread(path, targets=path[1]).queries), [0, 2])
        with self.assertWarnsRegex(oddsmith.InputWarning, "1 and '1' are read as two"):
            spread(pd.DataFrame({"from": [0, "1"], "to": [1, 2]}))

    def test_a_selector_takes_booleans(self):
        path = nx.path_graph(3)
        nx.set_node_attributes(path, {0: False, 1: True, 2: np.True_}, "vip")
        for text, nodes in (("vip=True", [1, 2]), ("vip!=true", [0]), ("1,vip=False", [0, 1])):
            self.assertEqual(list(spread(path, targets=text).queries), nodes)

    def test_a_plan_keeps_its_parallel_edge(self):
        frame = pd.DataFrame({"from": list("sst"), "to": list("ttu"), "p": [0.8, 0.1, 0.95]})
        frame.to_csv("edges.csv", index=False)
        problem = {"sources": "s", "reinforced": 0.99}
        for network in (frame, "edges.csv"):
            best = pickle.loads(pickle.dumps(oddsmith.reinforce(network, budget=1, **problem)))
            self.assertEqual((best.strategy, best.edge_rows), ([("s", "t")], [2]))
            for plan in (best.strategy, [("s", "t", 2)]):
                scored = oddsmith.reinforce(network, strategy=plan, **problem)
                self.close(scored.objective, 0.998 * 1.95)
        with warnings.catch_warnings(record=True, action="always") as heard:
            oddsmith.reinforce(frame, strategy=[("t", "s")], **problem)
        self.assertIn("fits 2 parallel edges", str(heard[0].message))

    def test_messages_speak_of_keywords_and_labels(self):
        frame = pd.DataFrame({"from": [0, 1], "to": [1, 2], "p": [0.5, None]}, index=[10, 20])
        for more, text in (
            ({"probability": "p"}, "^in the row labelled 20: "),
            ({"budget": None}, "pass budget=..., or else at_least=..."),
            ({"weight": "--cost"}, "^weight=... names '--cost'"),
            ({"weight": {0: 5}}, "weight takes the name of an attribute"),
            ({"probability": {(0, 1): 0.5}}, "probability takes a number"),
            ({"budget": [1]}, "budget takes a number"),
        ):
            self.assertRaisesRegex(oddsmith.Error, text, spread, frame, **more)
        self.assertRaisesRegex(TypeError, "to_html", spread, frame, report="r.html")

    def test_any_node_fits_into_json(self):
        result = spread(nx.star_graph([frozenset([1]), (0, 1), np.int64(2)]))
        fields = json.loads(json.dumps(result.to_dict()))
        self.assertEqual(fields["queries"], {"frozenset({1})": 1, "(0, 1)": 0.5, "2": 0.5})
