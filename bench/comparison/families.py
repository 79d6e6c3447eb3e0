"""Growing, seeded families of programs, in the syntax that oddsmith, ProbLog and aspmc share."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from random import Random


@dataclass(frozen=True)
class Model:
    clauses: list[str]
    queries: list[str] = field(default_factory=list)
    evidence: dict[str, bool] = field(default_factory=dict)

    def text(self) -> str:
        evidence = [
            f"evidence({atom},{str(value).lower()})." for atom, value in self.evidence.items()
        ]
        queries = [f"query({atom})." for atom in self.queries]
        return "\n".join([*self.clauses, *evidence, *queries, ""])


@dataclass(frozen=True)
class Family:
    name: str
    build: Callable[[int, Random], Model]
    sizes: Sequence[int]
    decides: bool = False

    def model(self, size: int, seed: int) -> Model:
        return self.build(size, Random(f"{self.name} {seed}"))


def social_network(people: int, random: Random) -> list[str]:
    """Preferential attachment: each newcomer befriends one or two people, by their degree."""
    ends = [0, 1]
    for newcomer in range(2, people):
        for friend in sorted({random.choice(ends) for _ in range(random.randint(1, 2))}):
            ends += [newcomer, friend]
    pairs = zip(ends[::2], ends[1::2], strict=True)
    return [
        *(f"person(p{person})." for person in range(people)),
        *(f"friend(p{a},p{b}). friend(p{b},p{a})." for a, b in pairs),
    ]


def smokers(people: int, random: Random) -> Model:
    """Smoking is observed in a quarter, asthma in another; the query is who else smokes."""
    clauses = [
        *social_network(people, random),
        "0.3::stress(X) :- person(X).",
        "0.2::influences(X,Y) :- friend(X,Y).",
        "smokes(X) :- stress(X).",
        "smokes(X) :- friend(X,Y), influences(Y,X), smokes(Y).",
        "0.4::asthma(X) :- smokes(X).",
    ]
    evidence = {f"smokes(p{person})": random.random() < 0.5 for person in range(1, people, 4)}
    queries = [f"smokes(p{person})" for person in range(people) if person % 4 != 1]
    evidence |= {f"asthma(p{person})": random.random() < 0.2 for person in range(3, people, 4)}
    return Model(clauses, queries, evidence)


def grid(side: int, random: Random) -> Model:
    """Edges lead right and down; the query is whether one corner reaches the other."""
    clauses = [
        f"0.{random.randint(50, 90)}::edge(n{x}_{y},n{x + dx}_{y + dy})."
        for x, y in itertools.product(range(side), repeat=2)
        for dx, dy in ((1, 0), (0, 1))
        if max(x + dx, y + dy) < side
    ]
    clauses += ["reach(Y) :- edge(n0_0,Y).", "reach(Y) :- edge(X,Y), reach(X)."]
    return Model(clauses, [f"reach(n{side - 1}_{side - 1})"])


def choice_of_three(atoms: Sequence[str], random: Random) -> str:
    first, second = random.randint(10, 45), random.randint(10, 45)
    shares = (first, second, 100 - first - second)
    return "; ".join(f"0.{share}::{atom}" for share, atom in zip(shares, atoms, strict=True))


def markov(steps: int, random: Random) -> Model:
    """Three hidden states and three symbols, all observed; the query is the last state."""
    states, symbols = ("sun", "cloud", "rain"), ("walk", "shop", "clean")
    clauses = [choice_of_three([f"state(0,{state})" for state in states], random) + "."]
    for state in states:
        moves = choice_of_three([f"state(U,{target})" for target in states], random)
        emissions = choice_of_three([f"seen(T,{symbol})" for symbol in symbols], random)
        clauses.append(f"{moves} :- next(T,U), state(T,{state}).")
        clauses.append(f"{emissions} :- state(T,{state}).")
    clauses += [f"next({step - 1},{step})." for step in range(1, steps)]
    evidence = {f"seen({step},{random.choice(symbols)})": True for step in range(steps)}
    return Model(clauses, [f"state({steps - 1},{state})" for state in states], evidence)


def bayes(nodes: int, random: Random) -> Model:
    """Binary nodes with up to three parents among the ten before, and a clause for each table row.

    Every fifth node is observed, and five others are queried.
    """
    clauses = []
    for node in range(nodes):
        earlier = range(max(0, node - 10), node)
        parents = sorted(random.sample(earlier, min(len(earlier), random.randint(1, 3))))
        for signs in itertools.product(("", "\\+"), repeat=len(parents)):
            row = ", ".join(f"{sign}v{parent}" for sign, parent in zip(signs, parents, strict=True))
            clauses.append(f"0.{random.randint(10, 90)}::v{node}{' :- ' if row else ''}{row}.")
    evidence = {f"v{node}": random.random() < 0.5 for node in range(4, nodes, 5)}
    hidden = [node for node in range(nodes) if f"v{node}" not in evidence]
    return Model(clauses, [f"v{node}" for node in sorted(random.sample(hidden, 5))], evidence)


def viral(people: int, random: Random) -> Model:
    """Marketing to a person costs 2, and each buyer brings 5."""
    return Model(
        [
            *social_network(people, random),
            "?::marketed(P) :- person(P).",
            "0.3::persuaded(P) :- person(P).",
            "0.4::follows(P,Q) :- friend(P,Q).",
            "buys(P) :- marketed(P), persuaded(P).",
            "buys(P) :- friend(P,Q), follows(P,Q), buys(Q).",
            "utility(buys(P),5) :- person(P).",
            "utility(marketed(P),-2) :- person(P).",
        ]
    )


FAMILIES = (
    Family("smokers", smokers, (12, 14, 16, 18, 20, 40, 50, 60, 80)),
    Family("grid", grid, (6, 7, 8, 9, 10, 12, 14, 16, 18)),
    Family("markov", markov, (5, 7, 8, 10, 40, 160, 320, 640, 10_000, 100_000)),
    Family("bayes", bayes, (20, 25, 30, 40, 250, 1000, 2000, 10_000, 100_000)),
    Family("viral", viral, (8, 10, 12, 14, 16, 30, 40, 60), decides=True),
)
