"""The native module. It is private: use the names that the package exports."""

import enum
from collections.abc import Callable, Mapping, Sequence

version: str

class Progress:
    seconds: float
    objective: float | None
    bound: float
    gap: float | None
    gain_gap: float | None

class Flag:
    name: str
    values: list[str]

class Call:
    budget: int | None
    time_limit: float | None
    gap: float | None
    memory_limit: int | None
    threads: int
    seed: int
    method: str
    settings: dict[str, str]
    all: bool
    on_progress: Callable[[Progress], None]
    on_warning: Callable[[str], None]
    library_folders: list[str]
    functions: dict[str, Function]
    spell_flag: Callable[[Flag], str]
    def stop(self) -> None: ...

class Function:
    def __init__(self, inputs: int, call: Callable[[list[str]], list[str]], /) -> None: ...

class Inquiry:
    def __init__(
        self, sources: list[Source], evidence: list[str], queries: list[str], /
    ) -> None: ...

class Source:
    name: str
    text: str
    def __init__(self, name: str, text: str, /) -> None: ...

class Report:
    def json(self) -> str: ...
    def text(self) -> str: ...
    def html(self) -> str: ...

def read_source(path: str, call: Call, /) -> Source: ...
def require_writable(path: str, /) -> None: ...
def parse_bytes(name: str, text: str, /) -> int: ...
def read_config(source: Source, /) -> tuple[str | None, dict[str, str]]: ...
def check(call: Call, /) -> None: ...
def options() -> str: ...
def methods() -> list[str]: ...
def solve(program: Source, call: Call, /) -> Report: ...
def evaluate(program: Source, strategy: Source, call: Call, /) -> Report: ...
def infer(inquiry: Inquiry, call: Call, /) -> str: ...
def sample(inquiry: Inquiry, count: int, with_facts: bool, call: Call, /) -> str: ...
def explain(program: Source, most_proofs: int, call: Call, /) -> str: ...
def lfi(
    program: Source,
    examples: list[Source],
    iterations: int,
    improvement: float,
    normalise: bool,
    call: Call,
    /,
) -> str: ...
def likeliest(inquiry: Inquiry, is_whole: bool, call: Call, /) -> str: ...
def is_graphical(source: Source, /) -> bool: ...
def influence(
    diagram: Source, require: list[tuple[str, float]], no_forgetting: bool, call: Call, /
) -> Report: ...
def policy(model: Source, call: Call, /) -> Report: ...

class Changes:
    def __init__(
        self,
        probabilities: Mapping[str, float],
        evidence: Mapping[str, bool],
        fixed: Mapping[str, bool],
        /,
    ) -> None: ...

class SharedStrategy:
    objective: float
    strategy: list[str]

class Gradient:
    value: float
    probabilities: list[tuple[str, float]]
    decisions: list[tuple[str, float]]

class Program:
    def decisions(self) -> list[str]: ...
    def probabilities(self) -> list[tuple[str, float]]: ...
    def minimizes(self) -> bool: ...
    def objective_scale(self) -> float: ...
    def has_hidden_rivals(self, strategy: list[str], call: Call) -> bool: ...
    def compilations(self) -> int: ...
    def solve(
        self,
        changes: Changes,
        exchange: Callable[[SharedStrategy | None], float | None] | None,
        call: Call,
        /,
    ) -> Report: ...
    def evaluate(self, strategy: Sequence[str], changes: Changes, call: Call, /) -> Report: ...
    def differentiate(
        self, strategy: Sequence[str], query: str, changes: Changes, call: Call, /
    ) -> Gradient: ...
    def flip_effects(self, strategy: Sequence[str], call: Call, /) -> Gradient: ...

def load(source: Source, call: Call, /) -> Program: ...

class Status(enum.Enum):
    optimal = 0
    feasible = 1
    infeasible = 2
    unknown = 3

class Query:
    def __init__(self, atom: str, probability: float, /) -> None: ...

class Constraint:
    def __init__(
        self, name: str, value: float, lower: float | None, upper: float | None, met: bool
    ) -> None: ...

class Draft:
    status: Status
    objective: float
    bound: float
    gap: float
    strategy: list[str]
    queries: list[Query]
    constraints: list[Constraint]
    method: str
    reason: str
    stopped: str
    def report(self, title: str, seconds: float, /) -> Report: ...

def gap(bound: float, objective: float, /) -> float: ...

class NetworkTask(enum.Enum):
    spread = 0
    reinforce = 1
    sparsify = 2
    mine = 3
    reliability = 4
    block = 5

class Scenario:
    def __init__(self, name: str, probability: float, /) -> None: ...

class Requirement:
    def __init__(self, nodes: str | list[list[str]], level: float, is_share: bool, /) -> None: ...

class Graph:
    def __init__(
        self,
        nodes: Sequence[str],
        edges: Sequence[tuple[int, int]],
        directed: bool | None,
        node_attributes: Mapping[str, Sequence[str]],
        edge_attributes: Mapping[str, Sequence[str]],
        name: str,
        /,
    ) -> None: ...

class NetworkInput:
    network: str | Graph
    format: str
    sheet: str
    from_column: str
    to_column: str
    header: bool | None
    decimal: str
    directed: bool | None
    parallel: str
    nodes_file: str
    id_column: str
    add_nodes: bool
    edges_file: str
    names: str
    ignore: list[str]
    without: list[str]

class NetworkProblem:
    input: NetworkInput
    probability: str
    budget: float | None
    cost: str
    targets: str | list[list[str]]
    weight: str
    clamp_weights: bool
    force: str | list[list[str]]
    forbid: str | list[list[str]]
    strategy: str | list[list[str]]
    at_least: float | None
    curve: bool
    node_probability: str
    node_reinforced: str
    node_cost: str
    scenarios: list[Scenario]
    scenarios_file: str
    upgrades: str | list[list[str]]
    requirements: list[Requirement]
    cvar: float | None
    importance: bool
    terminals: str | list[list[str]]
    removes_edges: bool
    adoption: float
    linear_threshold: bool
    sources: str | list[list[str]]
    reinforced: str
    pairs: str | list[list[str]]
    transactions: str | list[list[str]]
    min_support: int
    threshold: float

class NetworkReport(Report):
    def plan(self) -> list[list[str]]: ...
    def geojson(self) -> str: ...

def network(task: NetworkTask, problem: NetworkProblem, call: Call, /) -> NetworkReport: ...

class NetworkCase:
    def pack(self) -> tuple[object, ...] | None: ...
    def report(self, found: Draft | None, call: Call, /) -> Report: ...

def read_network(task: NetworkTask, problem: NetworkProblem, call: Call, /) -> NetworkCase: ...
def unpack(packed: tuple[object, ...], call: Call, /) -> Program: ...

class Uniform: ...

class Independent:
    def __init__(self, variables: Sequence[Mapping[int, float]], /) -> None: ...

class MarkovChain:
    def __init__(
        self, start: Mapping[int, float], following: Mapping[int, Mapping[int, float]], /
    ) -> None: ...

class Operation(enum.Enum):
    intersection = 8
    union = 14
    difference = 4
    symmetric_difference = 6

class Mdd:
    def arity(self) -> int: ...
    def nodes(self) -> int: ...
    def arcs(self) -> int: ...
    def width(self) -> int: ...
    def domains(self) -> list[list[int]]: ...
    def contains(self, values: Sequence[int], /) -> bool: ...
    def tuples_after(self, last: Sequence[int], count: int, /) -> list[list[int]]: ...
    def sample(
        self, count: int, distribution: Uniform | Independent | MarkovChain, call: Call, /
    ) -> list[list[int]]: ...
    def count(self, call: Call, /) -> str: ...
    def cheapest(
        self, costs: Sequence[Mapping[int, float]], call: Call, /
    ) -> tuple[list[int], float] | None: ...
    def relax(self, width: int, call: Call, /) -> Mdd: ...
    def concatenate(self, other: Mdd, /) -> Mdd: ...

class Relation:
    mdd: Mdd
    def columns(self) -> list[tuple[str, list[str]]]: ...
    def apply(self, operation: Operation, other: Relation, call: Call, /) -> Relation: ...
    def save(self, path: str, call: Call, /) -> None: ...
    def dot(self, call: Call, /) -> str: ...

def named(mdd: Mdd, columns: Sequence[tuple[str, Sequence[str]]], /) -> Relation: ...
def from_table(arity: int, cells: Sequence[int], call: Call, /) -> Mdd: ...
def from_seed(domains: Sequence[Sequence[int]], /) -> Mdd: ...
def from_automaton(
    arity: int,
    transitions: Sequence[tuple[int, int, int]],
    accepting: Sequence[int],
    call: Call,
    /,
) -> Mdd: ...
def from_states(
    domains: Sequence[Sequence[int]],
    step: Callable[[int, int, int], int],
    accepts: Callable[[int], bool],
    call: Call,
    /,
) -> Mdd: ...
def read_csv(source: Source, header: bool | None, call: Call, /) -> Relation: ...
def load_relation(path: str, call: Call, /) -> Relation: ...
