"""Proven optimal decisions under uncertainty.

`solve`, `evaluate`, `infer`, `mpe`, `map`, `sample`, `lfi`, `explain` and `Program` take logic
programs, and most of them graphical models; `spread`, `reinforce`, `sparsify`, `reliability`,
`block` and `mine` take networks; `policy` takes multi-stage problems.
`oddsmith.mdd` has multi-valued decision diagrams, and `oddsmith.distributed` solves one problem on
many machines.
"""

from oddsmith import distributed, mdd
from oddsmith._calls import Options, Progress
from oddsmith._core import version as __version__
from oddsmith.errors import Error, InputError, InputWarning, Interrupted, LimitError, UsageError
from oddsmith.inference import (
    Explanation,
    Learned,
    Likeliest,
    Probabilities,
    explain,
    infer,
    lfi,
    map,
    mpe,
    sample,
)
from oddsmith.networks import block, mine, reinforce, reliability, sparsify, spread
from oddsmith.programs import Gradient, Program, evaluate, options, policy, solve
from oddsmith.results import DiagramResult, NetworkResult, PolicyResult, Result

__all__ = [
    "DiagramResult",
    "Error",
    "Explanation",
    "Gradient",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Learned",
    "Likeliest",
    "LimitError",
    "NetworkResult",
    "Options",
    "PolicyResult",
    "Probabilities",
    "Program",
    "Progress",
    "Result",
    "UsageError",
    "__version__",
    "block",
    "distributed",
    "evaluate",
    "explain",
    "infer",
    "lfi",
    "map",
    "mdd",
    "mine",
    "mpe",
    "options",
    "policy",
    "reinforce",
    "reliability",
    "sample",
    "solve",
    "sparsify",
    "spread",
]
