"""The generated inputs, by file name."""

import gzip
import itertools
import random
import re
import subprocess
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

Pieces = Iterable[str]
MIB = 1 << 20

SUPPLY = """0.4::up(A,B) :- line(A,B).
fed(0).
fed(A) :- up(A,B), fed(B).
fed(A) :- up(B,A), fed(B).
query(fed(A)) :- line(_,A).
"""
REPAIRS = "?::fix(A,B) :- line(A,B).\n0.7::up(A,B) :- fix(A,B).\n"
PRICES = "utility(fed(A), 1) :- line(_,A).\nutility(fix(A,B), -0.1) :- line(A,B).\n"


def grid(width: int, length: int, form: str = "{} {}\n") -> Iterator[str]:
    for node in range(width * length):
        if (node + 1) % width:
            yield form.format(node, node + 1)
        if node + width < width * length:
            yield form.format(node, node + width)


def mesh(width: int, length: int, budget: int | None = None) -> Iterator[str]:
    """Towns on a grid; with a budget, their lines can be repaired."""
    if budget is not None:
        yield f"{budget}\n{REPAIRS}"
    yield SUPPLY
    yield from grid(width, length, "line({},{}).\n")


def clauses(coins: int, count: int) -> Iterator[str]:
    """Random rules of three literals, for which every representation is large."""
    rng = random.Random(1)
    yield f"0.3::c(I) :- between(1,{coins},I).\nquery(bad).\n"
    for _ in range(count):
        a, b, c = rng.sample(range(1, coins + 1), 3)
        yield f"bad :- c({a}), c({b}), \\+ c({c}).\n"


def chain(length: int, decisions: bool = False) -> Pieces:
    yield f"""0.9::e(I) :- between(1,{length},I).
r(0).
r(I) :- I > 0, J is I - 1, e(I), r(J).
"""
    yield f"query(r({length})).\n"
    if decisions:
        yield f"?::d(I) :- between(1,{length},I).\n0.5::e(I) :- d(I).\n"
        yield f"{{ d(I) => 1 :- between(1,{length},I). }} {length // 2}.\n"


def edges(nodes: int, count: int, form: str = "{} {}\n") -> Iterator[str]:
    rng = random.Random(1)
    for _ in range(count):
        yield form.format(rng.randrange(nodes), rng.randrange(nodes))


def repeated(block: Pieces, mebibytes: int) -> Pieces:
    text = "".join(block)
    return itertools.repeat(text, mebibytes * MIB // len(text))


def table(seed: int, rows: int, columns: int, values: int) -> Iterator[str]:
    rng = random.Random(seed)
    cells = [str(value) for value in range(values)]
    for _ in range(rows):
        yield ",".join(rng.choices(cells, k=columns)) + "\n"


def stages(count: int, outcomes: int, choices: int) -> Pieces:
    """A production plan with outcomes^count scenarios."""
    demand = ", ".join(f"{2 + 3 * i}:{1 / outcomes!r}" for i in range(outcomes))
    yield f"""season(T) :- between(1,{count},T).
decide(x(T), T, range(0, {choices})) :- season(T).
observe(d(T), T, [{demand}]) :- season(T).
stock(1, x(1) - d(1)).
stock(T, B + x(T) - d(T)) :- season(T), T > 1, S is T - 1, stock(S, B).
chance(S >= 0, 0.8) :- season(T), stock(T, S).
cost(12*(x(T) > 0) + 5*x(T) + 2*max(S, 0)) :- season(T), stock(T, S).
minimize(expected(sum(Cs))) :- findall(C, cost(C), Cs).
"""


def pigeons(count: int, shown: str = ":: output_var") -> Iterator[str]:
    """FlatZinc that has no solution, and no short proof of that."""
    yield from (f"var 1..{count - 1}: x{i} {shown};\n" for i in range(count))
    for a, b in itertools.combinations(range(count), 2):
        yield f"constraint int_ne(x{a}, x{b});\n"
    yield "solve satisfy;\n"


def clique(nodes: int) -> Pieces:
    """FlatZinc for the expected supply of a complete network."""
    starts, ends = zip(*itertools.combinations(range(nodes), 2), strict=True)
    count = len(starts)
    yield "var bool: d;\nvar float: e;\n"
    yield f"constraint oddsmith_reach([d], {[1.0] * nodes}, [1], {list(starts)}, {list(ends)},"
    yield f" {[1] * count}, {[0] * count}, {[0.3] * count}, {[0.6] * count}, e);\nsolve satisfy;\n"


def fixed(text: str) -> Callable[[], Pieces]:
    return lambda: [text]


GRAPHML = '<graphml><graph edgedefault="undirected">\n'
TEXTS: dict[str, Callable[[], Pieces]] = {
    "facts.pl": lambda: repeated((f"0.5::e(n{i}, n{i + 1}).\n" for i in range(100_000)), 60),
    "comments.pl": lambda: repeated(["% é\r\n" * 10_000], 400),
    "consults.pl": fixed(":- consult('comments.pl').\n"),
    "list.pl": lambda: ["l([", *repeated(["1,2,3," * 10_000], 60), "0]).\n"],
    "endless.pl": fixed("0.5::n(0).\nn(X) :- n(Y), X is Y + 1.\nquery(n(_)).\n"),
    "busy.pl": fixed("q :- between(1,100000,X), between(1,100000,Y), X + Y < 0.\nquery(q).\n"),
    "chain.pl": lambda: chain(400_000),
    "choices.pl": lambda: chain(100_000, decisions=True),
    "queries.pl": fixed("0.5::e(I) :- between(1,600000,I).\nquery(e(_)).\n"),
    "strip.pl": lambda: mesh(4, 10_000),
    "wide.pl": lambda: mesh(10, 40),
    "broad.pl": lambda: mesh(8, 60),
    "clauses.pl": lambda: clauses(90, 400),
    "tables.pl": lambda: clauses(30, 45),
    "tangle.pl": lambda: clauses(44, 110),
    "mesh.pl": lambda: mesh(7, 7, budget=30),
    "small-mesh.pl": lambda: mesh(3, 10, budget=20),
    "mid-mesh.pl": lambda: mesh(4, 12, budget=20),
    "capped.pl": lambda: [*mesh(3, 10, budget=20), "{ fed(29) => 1. } 0.01.\n"],
    "wide-capped.pl": lambda: [*mesh(5, 10, budget=30), "{ fed(49) => 1. } 0.01.\n"],
    "big-mesh.pl": lambda: mesh(8, 14, budget=30),
    "long-mesh.pl": lambda: mesh(3, 2000, budget=500),
    "huge-mesh.pl": lambda: mesh(40, 40, budget=30),
    "priced.pl": lambda: [*mesh(7, 7, budget=30), PRICES],
    "free.pl": fixed("?::decision_with_a_long_name(I) :- between(1,40,I).\n"),
    "nothing.txt": fixed("\n"),
    "edges.txt": lambda: repeated(edges(3_000_000, 500_000), 80),
    "edges.graphml": lambda: [
        GRAPHML,
        *repeated(edges(1_000_000, 100_000, '<edge source="{}" target="{}"/>\n'), 80),
    ],
    "edges.gml": lambda: [
        "graph [\n",
        *repeated(edges(1_000_000, 100_000, "edge [ source {} target {} ]\n"), 80),
    ],
    "social.txt": lambda: edges(300_000, 1_500_000),
    "vast.txt": lambda: edges(1_000_000, 5_000_000),
    "town.txt": lambda: edges(800, 3000),
    "sparse.txt": lambda: edges(90, 190),
    "grid.txt": lambda: grid(7, 9),
    "narrow-grid.txt": lambda: grid(4, 40),
    "long-grid.txt": lambda: grid(3, 9000),
    "pairs.txt": lambda: (f"{node} {799 - node}\n" for node in range(10, 200)),
    "baskets.txt": lambda: [" ".join(map(str, range(63))) + "\n"] * 3,
    "stages.pl": lambda: stages(6, 4, 40),
    "scenarios.pl": lambda: stages(9, 5, 20),
    "rows.csv": lambda: repeated(table(1, 200_000, 12, 10), 80),
    "a.csv": lambda: table(1, 400_000, 30, 4),
    "b.csv": lambda: table(2, 400_000, 30, 4),
    "few.csv": lambda: table(3, 50, 30, 4),
    "values.csv": lambda: table(4, 30_000, 12, 1000),
    "weights.csv": fixed("0,1\n1,2\n2,3\n3,4\n"),
    "pigeons.fzn": lambda: pigeons(30),
    "hidden.fzn": lambda: pigeons(30, shown=""),
    "long.fzn": lambda: pigeons(1000),
    # One step past a fixed limit.
    "brackets.pl": fixed("p(" * 2001 + "a" + ")" * 2001 + ".\n"),
    "deep-term.pl": fixed("p(X) :- p(f(f(f(f(X))))).\nquery(p(a)).\n"),
    "deep-calls.pl": fixed("p(X) :- Y is X + 1, p(Y).\nquery(p(0)).\n"),
    "answers.pl": fixed(
        "p(X,Y) :- between(1,3000,X), between(1,3000,Y).\nq :- p(X,Y), X < 0.\nquery(q).\n"
    ),
    "terms.pl": fixed("p(f(g(h(X)))) :- between(1,5000000,X).\nq :- p(X), X = a.\nquery(q).\n"),
    "literals.pl": fixed(
        "0.5::c(I) :- between(1,3000,I).\n0.5::k(I) :- between(1,30,I).\n"
        f"q :- {', '.join(f'k({i})' for i in range(1, 31))}, c(X), c(Y).\nquery(q).\n"
    ),
    "integer.pl": fixed("q :- X is 2 ** 100001, X > 0.\nquery(q).\n"),
    "atom.pl": fixed("p(A) :- atom_concat(A, A, B), p(B).\nquery(p(a)).\n"),
    "fresh.pl": fixed("q :- length(L, 2000001).\nquery(q).\n"),
    "findall.pl": fixed("0.5::c(I) :- between(1,21,I).\nq :- findall(X, c(X), _).\nquery(q).\n"),
    "weights.pl": fixed("?::a.\n#maximize { a => 2e100. }\n"),
    "float.pl": fixed("p(1e309).\n"),
    "dots.toml": fixed("a" + ".a" * 2001 + " = 1\n"),
    "nodes.net": fixed("*Vertices 50000001\n*Edges\n1 2\n"),
    "costs.csv": fixed("from,to,cost\n1,2,2e100\n"),
    "columns.gml": lambda: [
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ",
        *(f"a{i} 0.5 " for i in range(1100)),
        "] ]\n",
    ],
    "deep-vtree.pl": fixed(
        "0.5::c(I) :- between(1,6000,I).\n0.5::d(I) :- between(1,6000,I).\n"
        "some :- c(_).\npair :- c(I), d(I).\nq :- some, \\+ pair.\nquery(q).\n"
    ),
    "labels.fzn": fixed(
        "var 0..60000000: x;\n"
        "constraint oddsmith_mdd([x], [1], [1], [0..60000000], [0]);\nsolve satisfy;\n"
    ),
    "arcs.fzn": lambda: [
        *(f"var 0..1000: x{i};\n" for i in range(12)),
        f"var int: d;\nconstraint oddsmith_dispersion([{', '.join(f'x{i}' for i in range(12))}],",
        " 500, 1, d);\nsolve satisfy;\n",
    ],
    "clique.fzn": lambda: clique(30),
    "many-scenarios.pl": lambda: [
        "decide(x, 1, [0, 1]).\nobserve(s(I), 1, [0:0.5, 1:0.5]) :- between(1,23,I).\n"
    ],
    "many-entries.pl": lambda: [
        "decide(x, 2, [0, 1]).\nobserve(s(I), 1, [0:0.5, 1:0.5]) :- between(1,20,I).\n"
    ],
    "listing.fzn": fixed(
        "".join(f"var 1..9: x{i} :: output_var;\n" for i in range(30)) + "solve satisfy;\n"
    ),
    "many-values.pl": fixed("decide(x, 1, range(0, 5000000)).\n"),
    "magnitude.pl": fixed("decide(x, 1, range(0, 40000)).\nrequire(x * x > 0).\n"),
    "expression.pl": fixed(
        "decide(x, 1, [0, 1]).\nrequire(" + "max(x, " * 1001 + "1" + ")" * 1001 + " > 0).\n"
    ),
}

# Made by the program itself, from the files that their commands name.
DERIVED = {
    "a.mdd": "mdd build --table a.csv -o a.mdd",
    "b.mdd": "mdd build --table b.csv -o b.mdd",
    "most.mdd": "mdd negate few.csv -o most.mdd",
    "smokers.pl": "generate friends-and-smokers --size 300 -o smokers.pl",
}


def provide(command: str, folder: Path, program: Path) -> None:
    """Writes the inputs that `command` names and `folder` lacks."""
    for name in re.findall(r"[\w-]+(?:\.[a-z]+)+", command):
        path = folder / name
        if path.exists():
            continue
        if name in DERIVED:
            provide(DERIVED[name].removesuffix(name), folder, program)
            subprocess.run([program, *DERIVED[name].split()], cwd=folder, check=True)
        elif name in TEXTS:
            with path.open("w", encoding="utf-8", newline="") as file:
                file.writelines(TEXTS[name]())
            if name == "consults.pl":
                provide("comments.pl", folder, program)
        elif name == "large.pl":
            with path.open("wb") as sparse:
                sparse.truncate(1024 * MIB + 1)
        elif name == "large.txt.gz":
            path.write_bytes(gzip.compress(b"1 2\n" * (MIB // 4)) * 1025)
        elif name == "wide-text.pl":
            with path.open("w", encoding="utf-16") as file:
                file.writelines(repeated(["% é\n" * 10_000], 250))
        elif name == "nested.pl":
            for depth in range(102):
                (folder / f"nested{depth or ''}.pl").write_text(f":- consult(nested{depth + 1}).\n")
