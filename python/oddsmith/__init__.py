"""Proven optimal decisions under uncertainty.

`solve`, `evaluate`, `infer` and `Program` take logic programs; `spread`, `reinforce`, `sparsify`,
`reliability`, `block` and `mine` take networks; `policy` takes multi-stage problems.
`oddsmith.mdd` has multi-valued decision diagrams, and `oddsmith.distributed` solves one problem on
many machines.
"""

from oddsmith import distributed, mdd
from oddsmith._calls import Options, Progress
from oddsmith._core import version as __version__
from oddsmith.errors import Error, InputError, InputWarning, Interrupted, LimitError, UsageError
from oddsmith.networks import block, mine, reinforce, reliability, sparsify, spread
from oddsmith.programs import Gradient, Program, evaluate, infer, options, policy, solve
from oddsmith.results import NetworkResult, PolicyResult, Result

__all__ = [
    "Error",
    "Gradient",
    "InputError",
    "InputWarning",
    "Interrupted",
    "LimitError",
    "NetworkResult",
    "Options",
    "PolicyResult",
    "Program",
    "Progress",
    "Result",
    "UsageError",
    "__version__",
    "block",
    "distributed",
    "evaluate",
    "infer",
    "mdd",
    "mine",
    "options",
    "policy",
    "reinforce",
    "reliability",
    "solve",
    "sparsify",
    "spread",
]
