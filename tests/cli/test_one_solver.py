"""A network is one problem, whether a file or a program states it, and has one plan."""

import random

from harness import Case


def random_edges(nodes, count, seed):
    chance = random.Random(seed)
    pairs = [(a, b) for a in range(nodes) for b in range(a)]
    return chance.sample(pairs, count)


def as_program(edges, chance, budget):
    nodes = sorted({node for edge in edges for node in edge})
    return "\n".join(
        [
            *(f"{chance}::edge({a},{b})." for a, b in edges),
            *(f"?::seed({node}). utility(hit({node}), 1)." for node in nodes),
            "hit(X) :- seed(X).",
            "hit(X) :- edge(X,Y), hit(Y).",
            "hit(X) :- edge(Y,X), hit(Y).",
            "{ " + " ".join(f"seed({node}) => 1." for node in nodes) + f" }} {budget}.",
        ]
    )


class OneSolver(Case):
    def as_file(self, edges):
        return self.write("net.csv", "from,to\n" + "".join(f"{a},{b}\n" for a, b in edges))

    def both(self, edges, *flags):
        network = ("spread", self.as_file(edges), "--probability", "0.1", "--budget", "3")
        program = ("solve", self.write("net.pl", as_program(edges, 0.1, 3)))
        return self.json(*network, *flags), self.json(*program, *flags)

    def test_both_forms_get_the_same_method(self):
        for nodes, count, method in [
            (12, 15, "sources"),
            (30, 75, "clusters"),
            (80, 900, "sampling"),
        ]:
            file, program = self.both(random_edges(nodes, count, 1))
            self.assertEqual((file["method"], program["method"]), (method, method))
            slack = 2 if method == "sampling" else 1e-9
            self.assertAlmostEqual(file["objective"], program["objective"], delta=slack)

    def test_clusters_can_be_named(self):
        edges = random_edges(12, 20, 2)
        expected = self.both(edges)[0]["objective"]
        for result in self.both(edges, "--method", "clusters"):
            self.assertEqual((result["method"], result["status"]), ("clusters", "optimal"))
            self.assertAlmostEqual(result["objective"], expected, places=9)

    def test_ties_are_broken_alike_on_every_run(self):
        ring = self.as_file([(node, (node + 1) % 40) for node in range(40)])
        asked = ("spread", ring, "--probability", "0.7", "--budget", "6", "--seed", "1")
        results = [self.json(*asked, "--threads", threads) for threads in "1212"]
        self.assertEqual({result["status"] for result in results}, {"optimal"})
        self.assertEqual(len({tuple(result["strategy"]) for result in results}), 1)
