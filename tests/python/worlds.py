"""Random small programs, with their meaning by enumeration."""

import itertools
import math

DECISIONS = ["d(0)", "d(1)", "d(2)", "d(3)"]
ATOMS = ["a(0)", "a(1)", "a(2)", "a(3)"]


class Example:
    def __init__(self, rng):
        self.facts = {f"f({i})": rng.choice([0.1, 0.25, 0.5, 0.8]) for i in range(4)}
        leaves = [*self.facts, *DECISIONS]
        signs = rng.choice([[True], [True, True, False]])
        self.rules = []
        for at, leaf in enumerate(rng.sample(leaves, len(leaves))):
            others = rng.sample([x for x in leaves + ATOMS if x != leaf], rng.randint(0, 2))
            body = [(x, x in ATOMS or rng.choice(signs)) for x in [leaf, *others]]
            self.rules.append((ATOMS[at % 4], body))
        self.weights = {atom: rng.choice([1, 2, 5, -3]) for atom in [*ATOMS, DECISIONS[0]]}
        self.sign = rng.choice([1, -1])

    def text(self):
        lines = [f"?::{name}." for name in DECISIONS]
        lines += [f"{chance}::{name}." for name, chance in self.facts.items()]
        for head, body in self.rules:
            literals = [atom if positive else f"\\+{atom}" for atom, positive in body]
            lines.append(f"{head} :- {', '.join(literals)}.")
        terms = " ".join(f"{atom} => {weight}." for atom, weight in self.weights.items())
        return "\n".join([*lines, f"#{'max' if self.sign > 0 else 'min'}imize {{ {terms} }}"])

    def value(self, strategy, probabilities=(), evidence=()):
        """None if the evidence is impossible."""
        chances = self.facts | dict(probabilities)
        total = mass = 0
        for world in itertools.product([False, True], repeat=len(chances)):
            true = set(strategy) | set(itertools.compress(chances, world))
            weight = math.prod(p if fact in true else 1 - p for fact, p in chances.items())
            for _ in ATOMS:
                true |= {h for h, body in self.rules if all((x in true) == s for x, s in body)}
            if all((atom in true) == holds for atom, holds in dict(evidence).items()):
                mass += weight
                total += weight * sum(w for atom, w in self.weights.items() if atom in true)
        return total / mass if mass else None

    def best(self, budget, fixed=(), **changes):
        values = [
            self.value(strategy, **changes)
            for size in range(budget + 1)
            for strategy in itertools.combinations(DECISIONS, size)
            if all((atom in strategy) == value for atom, value in dict(fixed).items())
        ]
        return max((x for x in values if x is not None), key=lambda x: self.sign * x, default=None)
