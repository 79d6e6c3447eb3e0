"""What is tried. A command is what follows `oddsmith` in a shell, and names files of inputs.py."""

from typing import NamedTuple


class Size(NamedTuple):
    """An input past a fixed limit."""

    name: str
    command: str
    status: int
    says: str  # Part of the error, or of the result.
    seconds: float = 1  # The most that the refusal may take,
    mebibytes: int = 100  # and need.


class Phase(NamedTuple):
    """A job whose limits come in one phase. A limit of 0 is not tried."""

    name: str
    command: str
    seconds: float = 0.5
    mebibytes: int = 100
    answers: bool = False  # Whether it must still print a strategy.
    early: bool = False  # Whether it may give up in the first half of its time.


SPREAD = "spread --probability 0.1 --budget 20"
REINFORCE = "reinforce --probability 0.4 --reinforced 0.7 --sources 1 --budget 30"
BDD = "--set diagram=bdd"

SIZES = [
    Size("file", "infer large.pl", 1, "limit of 1 GiB"),
    Size("standard input", "infer - < <(yes)", 1, "limit of 1 GiB", 10, 1200),
    Size("unpacked file", f"{SPREAD} large.txt.gz", 1, "1 GiB", 15, 1200),
    Size("configuration", "solve mesh.pl --config dots.toml", 1, "too large for a configuration"),
    Size("brackets", "infer brackets.pl", 1, "nested more than 2000"),
    Size("consult", "infer nested.pl", 1, "more than 100 deep"),
    Size("float", "infer float.pl", 1, "out of range"),
    Size("term depth", "infer deep-term.pl", 1, "levels in one term", 10, 1000),
    Size("call depth", "infer deep-calls.pl", 1, "nested calls", 10, 1000),
    Size("answers", "infer answers.pl", 1, "calls and answers", 15, 1000),
    Size("terms", "infer terms.pl", 1, " terms", 15, 1000),
    Size("literals", "infer literals.pl", 1, " literals", 15, 1000),
    Size("steps", "infer busy.pl", 1, "too many steps", 15, 1000),
    Size("integer", "infer integer.pl", 1, "100000 bits"),
    Size("atom", "infer atom.pl", 1, "1000000 bytes"),
    Size("fresh variables", "infer fresh.pl", 1, "at most 2000000"),
    Size("findall", "infer findall.pl", 1, "20 uncertain solutions"),
    Size("weights", "solve weights.pl", 1, "more than 1e100"),
    Size("network circuit", "infer wide.pl --set diagram=network", 1, "too wide", 15, 1500),
    Size("factors circuit", "infer clauses.pl --set diagram=factors", 1, "too large", 5, 300),
    Size("BDD nodes", f"infer clauses.pl {BDD}", 3, "8000000 nodes", 60, 1000),
    Size(
        "SDD elements",
        "infer clauses.pl --set diagram=sdd --set sdd.max-size=200000",
        3,
        "sdd.max-size",
        15,
    ),
    Size(
        "SDD depth",
        "infer deep-vtree.pl --set diagram=sdd --set sdd.vtree=right-linear",
        3,
        "5000",
        15,
        1000,
    ),
    Size("list", "solve free.pl --all", 0, "list limit", 5, 500),
    Size("network nodes", f"{SPREAD} nodes.net", 1, "limit of 50000000"),
    Size("network attributes", "spread columns.gml --budget 1 --probability a999", 1, "first 1000"),
    Size("network costs", f"{REINFORCE} costs.csv --cost cost", 1, "1e100"),
    Size("network width", f"{SPREAD} town.txt --directed", 0, "statistical", 10, 300),
    Size("scenarios", "policy many-scenarios.pl --all", 1, "scenarios, past the limit"),
    Size(
        "policy entries", "policy many-entries.pl --all", 1, "entries in a policy, past the limit"
    ),
    Size("domain values", "policy many-values.pl", 1, "values in the domains, past the limit"),
    Size("magnitude", "policy magnitude.pl", 1, "limit of 1000000000"),
    Size("expression depth", "policy expression.pl", 1, "more than 1000 deep"),
    Size(
        "policy states",
        "policy stages.pl --method induction --set policy.max-arcs=10000",
        3,
        "policy.max-arcs",
    ),
    Size("MiniZinc labels", "labels.fzn", 1, "over 50 million values"),
    Size("MiniZinc arcs", "-cost bounds arcs.fzn", 1, "over 20 million arcs"),
    Size("MiniZinc network", "clique.fzn", 1, "too wide", 60, 1000),
    Size("generated decisions", "generate messages --size 2002", 2, "to 2000"),
]

REORDERINGS = [
    "sifting",
    "symmetric-sifting",
    "group-sifting",
    "window",
    "annealing",
    "genetic",
    "random",
]
PIPELINES = ["scmd-naive", "scmd-full", "scmd-midway", "scmd-partial"]

UNLIMITED = "--set all.max-atoms=1000000000"
MINE = "mine grid.txt --probability 0.3 --transactions baskets.txt --min-support 2 --threshold 1"
SPARSIFY = "sparsify town.txt --pairs pairs.txt --probability 0.9 --budget 300"
EXACT = "--set sampling.fallback=false"

PHASES = [
    Phase("read: stalled input", "infer - < <(sleep 3)", 0.3, 0),
    Phase("read: slow input", "mdd info - < <(while echo 1,2; do sleep 0.1; done)", 0.3, 0),
    Phase("read: endless input", f"{SPREAD} - < <(yes 1 2)", 0.3),
    Phase("read: stalled configuration", "solve mesh.pl --config - < <(sleep 3)", 0.3, 0),
    Phase("read: UTF-8", "infer comments.pl", 0.3),
    Phase("read: UTF-16", "infer wide-text.pl", 1.5, 500),
    Phase("read: consult", "infer consults.pl", 0.3),
    Phase("read: gzip", f"{SPREAD} large.txt.gz", 0.3),
    Phase("parse: facts", "infer facts.pl", 1.5, 100),
    Phase("parse: one list", "infer list.pl", 1, 150),
    Phase("parse: edge list", f"{SPREAD} edges.txt", 1.5, 150),
    Phase("parse: GraphML", f"{SPREAD} edges.graphml", 1, 100),
    Phase("parse: GML", f"{SPREAD} edges.gml", 1, 100),
    Phase("ground: answers", "infer endless.pl"),
    Phase("ground: steps", "infer busy.pl", mebibytes=0),
    Phase("ground: command", "ground chain.pl -o out", 1, 200),
    Phase("simplify: early", "infer chain.pl", 1, 200),
    Phase("simplify: late", "infer chain.pl", 1.5, 250),
    Phase("decompose", "infer strip.pl", 1.5, 100),
    Phase("compile: network", "infer broad.pl", 1.5),
    Phase("compile: factors", "infer tables.pl --set diagram=factors", 0.2, 40),
    Phase("compile: BDD", f"infer clauses.pl {BDD}", 1, 40),
    Phase("compile: SDD", "infer clauses.pl --set diagram=sdd", 1, 50),
    Phase("compile: evaluate", "evaluate big-mesh.pl --strategy nothing.txt", 0.8, 50),
    *(
        Phase(
            f"reorder: {name}",
            f"infer tangle.pl {BDD} --set bdd.reorder=dynamic --set bdd.technique={name}",
            0.3,
            0,
        )
        for name in REORDERINGS
    ),
    Phase("reorder: vtree", "infer clauses.pl --set diagram=sdd --set sdd.search=dynamic", 0.5, 0),
    Phase("search: auto", "solve mesh.pl", 1, 60, True),
    Phase("search: dt", "dt priced.pl", 0.5, 0, True),
    Phase("search: fronts", "solve mesh.pl --method fronts", 1, 60, True),
    Phase("search: long fronts", "solve long-mesh.pl", 1.5, 80, True),
    Phase(
        "search: sources",
        "spread narrow-grid.txt --probability 0.5 --budget 15 --method sources",
        1,
        0,
        True,
    ),
    Phase("search: branching", "solve mesh.pl --method branch-and-bound", 0.5, 0, True),
    Phase("search: many decisions", "solve choices.pl", 1.5, 150),
    *(
        Phase(f"search: smokers, {name}", f"solve smokers.pl --method {name}", 0.5, 0, True)
        for name in ["auto", "incremental", "lazy-incremental"]
    ),
    *(
        Phase(f"search: {name}", f"solve capped.pl --method {name}", 0.5, 0, True)
        for name in ["dfs", "exhaustive"]
    ),
    Phase("search: thresholds", "solve wide-capped.pl --method thresholds", 0.5, 0, True),
    *(
        Phase(f"search: {name}", f"solve small-mesh.pl --method {name}", 0.3, 0, True)
        for name in PIPELINES
    ),
    Phase("search: cp-decomposition", "solve mid-mesh.pl --method cp-decomposition", 1.5, 0, True),
    Phase(
        "search: cp-decomposition-gac",
        "solve small-mesh.pl --method cp-decomposition-gac",
        1,
        200,
        True,
    ),
    Phase("search: mip", "solve mid-mesh.pl --method mip", 2, 150, True),
    Phase("sample: program", "solve huge-mesh.pl", 1, 0, True),
    Phase("sample: seeds", f"{SPREAD} social.txt --set sampling.effort=100", 3, 250, True),
    Phase("sample: edges", f"{REINFORCE} social.txt", 4, 200, True),
    Phase("sample: paths", SPARSIFY, 0.5, 0, True),
    Phase("sample: at least", "spread social.txt --probability 0.05 --at-least 50000", 2, 150),
    Phase("clusters", f"spread sparse.txt --probability 0.5 --budget 10 {EXACT}", 2, 60),
    Phase("curve: exact", f"{REINFORCE} grid.txt --curve", 1, 25, True),
    Phase("curve: sampled", f"{REINFORCE} town.txt --curve", 1, 0, True),
    Phase("mine", f"{MINE} {UNLIMITED}", 1, 0),
    Phase("all: table", f"solve free.pl --all {UNLIMITED}", 2, 300, True),
    Phase("all: JSON", f"solve free.pl --all {UNLIMITED} --json", 2, 300, True),
    Phase("final check", f"solve big-mesh.pl {EXACT}", 2, 125, True),
    Phase("final check: network", f"{REINFORCE} long-grid.txt", 2, 100),
    Phase("print: queries", "infer queries.pl", 3, 250),
    Phase("report: drawing", f"{REINFORCE} town.txt --report out", 0.5, 0, True),
    Phase("report: large network", f"{SPREAD} vast.txt --report out", 12, 0, True),
    Phase("report: exact", f"{REINFORCE} grid.txt --report out", 1, 25, True),
    Phase("export: dot", "export mid-mesh.pl --format dot -o out", 0.25, 30),
    Phase("export: lp", "export mid-mesh.pl --format lp -o out", 0.35, 35),
    Phase("export: mps", "export mid-mesh.pl --format mps -o out", 0.45, 40),
    Phase("policy: auto", "policy stages.pl", 0.5, 0, True),
    Phase("policy: induction", "policy scenarios.pl --method induction", 0.5, 50, early=True),
    Phase("policy: gcc", "policy stages.pl --method gcc", 0.5, 50),
    Phase("policy: scenario", "policy stages.pl --method scenario", 0.5, 50),
    Phase("policy: count", "policy stages.pl --all", 0.5, 0, True),
    Phase("policy: print", "policy scenarios.pl", 4, 200, True),
    Phase("policy: JSON and report", "policy scenarios.pl --json --report out", 4, 200),
    Phase("policy: propagate", "policy scenarios.pl --propagate", 0.5, 200),
    Phase("policy: export", "policy scenarios.pl --export mps -o out", 0.5, 200),
    Phase("mdd: build", "mdd build --table rows.csv -o out", 1.5, 200),
    Phase("mdd: apply", "mdd apply xor a.mdd b.mdd -o out", 1, 250),
    Phase("mdd: relax", "mdd apply union a.mdd b.mdd --width 50000 -o out", 1.5, 170),
    Phase("mdd: negate", "mdd negate values.csv -o out", 0.5, 200),
    Phase("mdd: info", "mdd info a.mdd", 0.1, 100),
    Phase("mdd: list", "mdd list most.mdd", 0.3, 0),
    Phase("mdd: list to a file", "mdd list most.mdd -o out", 0.5, 100),
    Phase("mdd: list as JSON", "mdd list most.mdd --json", 0.5, 100),
    Phase("mdd: sample", "mdd sample a.mdd -n 100000000 --weights weights.csv -o out", 1, 150),
    Phase("mdd: distinct", "mdd sample most.mdd -n 100000000 --distinct", 0.5, 50),
    Phase("mdd: dot", "mdd dot a.mdd -o out", 1.5, 200),
]

# For `fzn-oddsmith -t`, which has no limit on memory.
FLATZINC = [
    Phase("FlatZinc: parse", "long.fzn", 0.3, 0),
    Phase("FlatZinc: stalled input", "- < <(sleep 3)", 0.3, 0),
    Phase("FlatZinc: search", "pigeons.fzn", 0.3, 0),
    Phase("FlatZinc: hidden variables", "hidden.fzn", 0.3, 0),
    Phase("FlatZinc: large search", "long.fzn", 3, 0),
]

# These answer at a time limit only as they plan for it, which a signal does not allow.
PLANNED = {"sample: program", "all: table", "all: JSON"}

# For signals alone, as a time limit waits for output that has begun.
UNREAD = "> >(sleep 4)"
STALLS = [
    Phase("write: unread output", f"mdd list most.mdd {UNREAD}", 0.3, 0),
    Phase("write: unread output and errors", f"mdd list most.mdd {UNREAD} 2>&1", 0.3, 0),
    Phase("write: unread file", "export mid-mesh.pl --format lp -o >(sleep 4)", 0.6, 0),
    Phase("FlatZinc: unread output", f"-a listing.fzn {UNREAD}", 0.3, 0),
]
