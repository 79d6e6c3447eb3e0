"""Seeded random programs that are valid in both oddsmith and ProbLog.

Predicates are put in layers. A body calls its own layer or a lower one, and negates or collects
only a lower one, so there are positive cycles but no negative ones.

No rule is called with a repeated free variable, because ProbLog 2.3.0 can lose the repetition: it
answers `f(3). p(Y,1) :- f(Y). query(p(X,X)).` with p(3,1).
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

DECISION_SHARE = 0.25
COMPARISONS = ("<", ">", "=<", ">=", "=:=", "=\\=", "\\=", "==", "\\==")
EXPRESSIONS = ("{0} + 1", "{0} - 1", "{0} * 2 mod 3", "({0} + 3) // 2", "max({0}, 2)", "abs(2-{0})")


@dataclass(frozen=True)
class Program:
    text: str
    decides: bool


@dataclass(frozen=True)
class Predicate:
    name: str
    arity: int
    layer: int

    def atom(self, arguments: Sequence[str]) -> str:
        return f"{self.name}({','.join(arguments)})" if arguments else self.name


class Writer:
    def __init__(self, random: Random) -> None:
        self.random = random
        self.first_order = self.chance(0.6)
        self.domain = [str(number) for number in range(1, random.randint(2, 3) + 1)]
        self.predicates: list[Predicate] = []
        self.lines: list[str] = []
        if self.first_order:
            self.lines += [f"dom({value})." for value in self.domain]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def declare(self, prefix: str, layer: int) -> Predicate:
        arity = self.random.choice((0, 1, 1, 2)) if self.first_order else 0
        self.predicates.append(Predicate(f"{prefix}{len(self.predicates)}", arity, layer))
        return self.predicates[-1]

    def instance(self, predicate: Predicate, terms: Sequence[str]) -> str:
        return predicate.atom(self.random.choices(terms, k=predicate.arity))

    def ground_atoms(self, predicate: Predicate) -> list[str]:
        tuples = itertools.product(self.domain, repeat=predicate.arity)
        return [predicate.atom(arguments) for arguments in tuples]

    def label(self) -> str:
        if self.chance(0.08):
            return self.random.choice(("0.0", "1.0", "1/3", "0.001"))
        return str(self.random.randint(5, 95) / 100)

    def disjunction(self, heads: Sequence[str]) -> str:
        cuts = sorted(self.random.sample(range(1, 20), len(heads)))
        if self.chance(0.3):
            cuts[-1] = 20
        shares = [(high - low) / 20 for low, high in itertools.pairwise([0, *cuts])]
        return "; ".join(f"{share}::{head}" for share, head in zip(shares, heads, strict=True))

    def add_facts(self) -> None:
        for _ in range(self.random.randint(2, 3 if self.first_order else 5)):
            atoms = self.ground_atoms(self.declare("f", 0))
            for atom in self.random.choices(atoms, k=self.random.randint(1, len(atoms) // 2 + 2)):
                self.lines.append(f"{atom}." if self.chance(0.1) else f"{self.label()}::{atom}.")
        for _ in range(self.random.randint(0, 2)):
            chosen = self.random.choices(self.predicates, k=self.random.randint(2, 3))
            heads = [self.instance(predicate, self.domain) for predicate in chosen]
            self.lines.append(self.disjunction(heads) + ".")

    def add_decisions(self) -> list[str]:
        """Returns the atoms of the decisions."""
        atoms: list[str] = []
        for _ in range(self.random.randint(1, 3)):
            name = f"d{len(self.predicates)}"
            if self.first_order and len(atoms) < 4:
                self.predicates.append(Predicate(name, 1, 0))
                heads = self.ground_atoms(self.predicates[-1])
                independent = f"?::{name}(X) :- dom(X)."
            else:
                heads = [name + suffix for suffix in "abc"[: self.random.randint(1, 3)]]
                self.predicates += [Predicate(head, 0, 0) for head in heads]
                independent = " ".join(f"?::{head}." for head in heads)
            exclusive = "; ".join(f"?::{head}" for head in heads) + "."
            self.lines.append(exclusive if self.chance(0.35) else independent)
            atoms += heads
        return atoms

    def call(self, layer: int, bound: list[str]) -> str:
        """A positive goal. Adds the variables that it binds to `bound`."""
        predicate = self.random.choice(self.visible(layer))
        terms = ["X", "Y", "Z", "X", "Y", "_", self.random.choice(self.domain)]
        arguments = self.random.choices(terms, k=predicate.arity)
        if predicate.layer and len(set(arguments)) < len(arguments) and arguments[0] not in bound:
            arguments[1] = "_"
        bound += [term for term in arguments if term.isalpha() and term not in bound]
        return predicate.atom(arguments)

    def lower(self, layer: int, terms: Sequence[str]) -> str:
        return self.instance(self.random.choice(self.visible(layer - 1)), terms)

    def collection(self, known: Sequence[str], tag: int) -> str:
        """A findall over facts, and a test of the list."""
        sources = [p for p in self.predicates if p.layer == 0 and p.arity > 0]
        source = self.random.choice([*sources, Predicate("dom", 1, 0)])
        item, items, number = f"I{tag}", f"L{tag}", f"N{tag}"
        arguments = [item, *self.random.choices(known, k=source.arity - 1)]
        self.random.shuffle(arguments)
        term = self.random.choice(known)
        tests = (
            f"length({items},{number}), {number} >= {term}",
            f"sum_list({items},{number}), {number} > {term}",
            f"member({term},{items})",
            f"{items} = []",
            f"{items} = [_,_|_]",
        )
        return f"findall({item},{source.atom(arguments)},{items}), {self.random.choice(tests)}"

    def builtin(self, bound: list[str], tag: int) -> str:
        known = bound + self.domain
        left, right = self.random.choice(bound or known), self.random.choice(known)
        kind = self.random.randrange(5)
        if kind == 0:
            return self.collection(known, tag)
        if kind == 1:
            return f"{left} {self.random.choice(COMPARISONS)} {right}"
        fresh = f"V{tag}"
        bound.append(fresh)
        if kind == 2:
            return f"{fresh} is {self.random.choice(EXPRESSIONS).format(left)}, dom({fresh})"
        return f"member({fresh},[{left},{right}])" if kind == 3 else f"between(1,{left},{fresh})"

    def body(self, layer: int, bound: list[str]) -> str:
        goals = []
        for position in range(self.random.randint(1, 3)):
            known, kind = bound + self.domain, self.random.random()
            if kind < 0.2:
                goals.append("\\+" + self.lower(layer, [*known, "_"]))
            elif kind < 0.3:
                either = self.instance(self.random.choice(self.visible(layer)), known)
                goals.append(f"({either} ; {self.lower(layer, known)})")
            elif kind < 0.5 and self.first_order:
                goals.append(self.builtin(bound, position))
            else:
                goals.append(self.call(layer, bound))
        return ", ".join(goals)

    def visible(self, layer: int) -> list[Predicate]:
        return [predicate for predicate in self.predicates if predicate.layer <= layer]

    def add_rule(self, predicate: Predicate, peers: Sequence[Predicate], recursive: bool) -> None:
        bound: list[str] = []
        body = self.body(predicate.layer, bound)
        if recursive:
            body += ", " + self.instance(self.random.choice(peers), [*bound, "_"])
        terms = bound * 3 + self.domain
        head, kind = self.instance(predicate, terms), self.random.random()
        if kind < 0.2:
            others = self.random.choices(peers, k=self.random.randint(1, 2))
            head = self.disjunction([head, *(self.instance(other, terms) for other in others)])
        elif kind < 0.5:
            head = f"{self.label()}::{head}"
        elif kind < 0.58 and bound:
            head, body = f"P::{head}", f"{body}, P is 1 / ({self.random.choice(bound)} + 1)"
        self.lines.append(f"{head} :- {body}.")

    def add_layer(self, layer: int) -> None:
        count = self.random.randint(1, 2 if self.first_order else 4)
        peers = [self.declare("p", layer) for _ in range(count)]
        for predicate in peers:
            for clause in range(self.random.randint(1, 3)):
                self.add_rule(predicate, peers, recursive=clause > 0 and self.chance(0.4))

    def add_evidence(self) -> None:
        forms = ("{0}", "{0},true", "{0},false", "\\+{0}")
        for predicate in self.random.sample(self.predicates, self.random.choice((0, 0, 1, 1, 2))):
            atom = self.instance(predicate, self.domain)
            self.lines.append(f"evidence({self.random.choice(forms).format(atom)}).")

    def add_queries(self) -> None:
        for predicate in self.predicates:
            if self.chance(0.7 if predicate.layer else 0.3) or predicate == self.predicates[-1]:
                if self.chance(0.1):
                    self.lines.append(f"query(\\+{self.instance(predicate, self.domain)}).")
                else:
                    terms = [
                        "_",
                        "_",
                        "_" if predicate.layer else "X",
                        self.random.choice(self.domain),
                    ]
                    self.lines.append(f"query({self.instance(predicate, terms)}).")

    def add_noisy_evidence(self) -> None:
        """ProbLog gives up if any strategy makes the evidence impossible; this never is."""
        cause = self.instance(self.random.choice(self.predicates), self.domain)
        value = self.random.choice(("true", "false"))
        self.lines += ["0.2::sensor.", f"0.7::sensor :- {cause}.", f"evidence(sensor,{value})."]

    def add_utilities(self, decisions: Sequence[str]) -> None:
        """Every decision gets a utility and no atom gets two, since ProbLog mishandles the rest."""
        derived = [atom for p in self.predicates if p.layer for atom in self.ground_atoms(p)]
        for atom in decisions:
            self.lines.append(f"utility({atom},{self.random.choice((-2, -1, -0.5, -0.1, 0.3))}).")
        for atom in self.random.sample(derived, min(len(derived), self.random.randint(2, 6))):
            sign = "\\+" if self.chance(0.15) else ""
            self.lines.append(f"utility({sign}{atom},{self.random.randint(-10, 20)}).")


def random_program(seed: int) -> Program:
    writer = Writer(Random(seed))
    writer.add_facts()
    decisions = writer.add_decisions() if writer.chance(DECISION_SHARE) else []
    for layer in range(1, writer.random.randint(1, 3) + 1):
        writer.add_layer(layer)
    if decisions:
        if writer.chance(0.3):
            writer.add_noisy_evidence()
        writer.add_utilities(decisions)
    else:
        writer.add_evidence()
        writer.add_queries()
    text = "\n".join([*writer.lines, ""])
    if "member(" in text or "sum_list(" in text:
        text = ":- use_module(library(lists)).\n" + text
    return Program(text, bool(decisions))
