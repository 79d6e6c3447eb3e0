"""Small random graphical models, the files that hold them, and their answers by enumeration."""

import itertools
import math
import os
from dataclasses import dataclass, field
from pathlib import Path

MODELS = Path(os.environ.get("ODDSMITH_DATA", "absent")) / "data" / "models"
SCALE = float(os.environ.get("ODDSMITH_TEST_SCALE", "1"))


def seeds(count):
    return range(math.ceil(SCALE * count))


@dataclass
class Model:
    """A table has a number for each case of its scope, in which the last variable is fastest."""

    sizes: list
    tables: list = field(default_factory=list)
    is_bayesian: bool = True

    def cases(self, scope):
        return list(itertools.product(*(range(self.sizes[each]) for each in scope)))

    def entry(self, scope, numbers, world):
        at = 0
        for each in scope:
            at = at * self.sizes[each] + world[each]
        return numbers[at]

    def worlds(self, evidence):
        return {
            world: math.prod(self.entry(*table, world) for table in self.tables)
            for world in self.cases(range(len(self.sizes)))
            if all(world[each] == state for each, state in evidence.items())
        }

    def rows(self, scope, numbers):
        size = self.sizes[scope[-1]]
        for index, case in enumerate(self.cases(scope[:-1])):
            yield case, numbers[index * size : (index + 1) * size]

    def uai(self):
        lines = ["BAYES" if self.is_bayesian else "MARKOV", len(self.sizes), spaced(self.sizes)]
        lines += [len(self.tables), *(spaced([len(scope), *scope]) for scope, _ in self.tables)]
        lines += [spaced([len(numbers), *numbers]) for _, numbers in self.tables]
        return "".join(f"{line}\n" for line in lines)

    def bif(self):
        text = "network n {\n}\n"
        for each, size in enumerate(self.sizes):
            text += (
                f"variable {each} {{\n type discrete [ {size} ] {{ {listed(range(size))} }};\n}}\n"
            )
        for scope, numbers in self.tables:
            text += (
                f"probability ( {scope[-1]} {'|' * (len(scope) > 1)} {listed(scope[:-1])} ) {{\n"
            )
            for case, row in self.rows(scope, numbers):
                text += f" {f'({listed(case)})' if case else 'table'} {listed(row)};\n"
            text += "}\n"
        return text

    def kind(self, variable):
        return "nature"

    def bifxml(self):
        text = '<?xml version="1.0"?>\n<BIF VERSION="0.3"><NETWORK>\n'
        for each, size in enumerate(self.sizes):
            states = "".join(f"<OUTCOME>{state}</OUTCOME>" for state in range(size))
            text += f'<VARIABLE TYPE="{self.kind(each)}"><NAME>{each}</NAME>{states}</VARIABLE>\n'
        for scope, numbers in self.tables:
            given = "".join(f"<GIVEN>{each}</GIVEN>" for each in scope[:-1])
            table = f"<TABLE>{spaced(numbers)}</TABLE>" if numbers else ""
            text += f"<DEFINITION><FOR>{scope[-1]}</FOR>{given}{table}</DEFINITION>\n"
        return text + "</NETWORK></BIF>\n"

    def clauses(self, scope, numbers):
        for case, row in self.rows(scope, numbers):
            heads = [(p, f"v({scope[-1]},{state})") for state, p in enumerate(row) if p]
            head = heads[0][1] if len(heads) == 1 else "; ".join(f"{p}::{a}" for p, a in heads)
            body = listed(f"v({each},{state})" for each, state in zip(scope, case, strict=False))
            yield f"{head} :- {body or 'true'}.\n"

    def program(self):
        return "".join(line for table in self.tables for line in self.clauses(*table))


def spaced(items):
    return " ".join(map(str, items))


def listed(items):
    return ", ".join(map(str, items))


def distribution(rng, size, certainty):
    weights = [0 if rng.random() < certainty else rng.randint(1, 9) for _ in range(size)]
    weights[rng.randrange(size)] += 1
    return [weight / sum(weights) for weight in weights]


def bayesian(rng, count=7):
    model = Model([rng.choice([1, 2, 2, 2, 2, 3, 3]) for _ in range(count)])
    certainty = rng.choice([0, 0.4, 0.9])
    for own, size in enumerate(model.sizes):
        parents = rng.sample(range(own), min(own, rng.randint(0, 3)))
        rows = [distribution(rng, size, certainty) for _ in model.cases(parents)]
        model.tables.append(([*parents, own], [p for row in rows for p in row]))
    return model


def markov(rng, count=7):
    model = Model([rng.choice([1, 2, 2, 2, 3]) for _ in range(count)], is_bayesian=False)
    weights = rng.choice([[0, 1, 1, 2.5, 40], [0, 1], [1e-60, 1, 3, 1e12], [0.5, 1, 2, 3]])
    for _ in range(rng.randint(1, 2 * count)):
        scope = rng.sample(range(count), rng.randint(1, 3))
        model.tables.append((scope, [rng.choice(weights) for _ in model.cases(scope)]))
    return model


def observe(rng, model):
    seen = rng.sample(range(len(model.sizes)), rng.randint(0, 2))
    return {each: rng.randrange(model.sizes[each]) for each in seen}


def flags(evidence):
    return [f"--evidence={each}={state}" for each, state in evidence.items()]
