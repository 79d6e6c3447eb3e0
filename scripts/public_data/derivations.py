"""Turns a published file into the form that the tests and benchmarks read."""

import itertools
import json
import re
import struct
from collections.abc import Callable, Iterable


def edge_list(pairs: Iterable[tuple[int, int]]) -> bytes:
    """Without loops or repeats, and with the nodes that remain numbered from 0."""
    rows = sorted({(a, b) for a, b in pairs if a != b})
    number = {node: at for at, node in enumerate(sorted(set(itertools.chain(*rows))))}
    return "".join(f"{number[a]} {number[b]}\n" for a, b in rows).encode()


def counted_pairs(content: bytes) -> list[tuple[int, int]]:
    """The first line holds the counts, and each other one starts with two nodes."""
    rows = map(bytes.split, content.splitlines()[1:])
    return [(int(row[0]), int(row[1])) for row in rows if row]


def arcs(content: bytes) -> bytes:
    return edge_list(counted_pairs(content))


def edges(content: bytes) -> bytes:
    return edge_list((min(pair), max(pair)) for pair in counted_pairs(content))


def binary_edges(content: bytes) -> bytes:
    """Three counts, an offset for each node and one more, and each edge's two arcs."""
    nodes, arc_count, _ = struct.unpack_from("<3Q", content)
    offsets = struct.unpack_from(f"<{nodes + 1}Q", content, 24)
    heads = struct.unpack_from(f"<{arc_count}I", content, 24 + 8 * (nodes + 1))
    return edge_list(
        (tail, head)
        for tail, (start, end) in enumerate(itertools.pairwise(offsets))
        for head in heads[start:end]
        if tail < head
    )


def node_link_edges(content: bytes) -> bytes:
    rows = (f"{edge['source']},{edge['target']}\n" for edge in json.loads(content)["edges"])
    return ("source,target\n" + "".join(rows)).encode()


def ergo_words(content: bytes) -> list[str]:
    return re.sub(r"/\*.*?\*/", " ", content.decode()).split()


def ergo_network(content: bytes) -> bytes:
    """From Ergo's format to UAI's, in which a table's scope ends with its own variable."""
    words = iter(ergo_words(content))

    def counted() -> list[str]:
        return list(itertools.islice(words, int(next(words))))

    sizes = counted()
    scopes = [[*counted(), str(variable)] for variable in range(len(sizes))]
    tables = [counted() for _ in sizes]
    first, *rest = (" ".join([str(len(row)), *row]) for row in [sizes, *scopes, *tables])
    return "\n".join(["BAYES", first, f"{len(sizes)} ", *rest, ""]).encode()


def ergo_evidence(content: bytes) -> bytes:
    return (" ".join(ergo_words(content)) + "\n").encode()


DERIVATIONS: dict[str, Callable[[bytes], bytes]] = {
    "copy": bytes,
    "arcs": arcs,
    "edges": edges,
    "binary-edges": binary_edges,
    "node-link-edges": node_link_edges,
    "ergo-network": ergo_network,
    "ergo-evidence": ergo_evidence,
}
