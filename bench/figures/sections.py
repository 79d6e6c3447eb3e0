"""What docs/benchmarks.md holds: each part's method, its peer, and the scripts that measure it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    title: str
    method: str
    commands: tuple[str, ...]  # Below bench/. Their output follows the method.

    @property
    def peers(self) -> set[str]:
        return {name for name in PEERS if f"{{{name}}}" in " ".join(self.commands)}


# Those that no package holds. A command names one's program in braces.
PEERS = {
    "subsim": "qtguo/subsim",
    "pac_im": "ucrparlay/Influence-Maximization",
    "greedy_replace": "INFORMSJoC/2024.0591",
}

SECTIONS = (
    Section(
        "Power grids",
        """The best 20 lines to reinforce in grids of PGLib-OPF, to keep the load connected to
        generators, with 2 threads and 2 GB. Lines hold with the probability shown; at 0.4 the
        limit is 30 s. The gap is on the gain, and is certified. No peer
        takes this problem, so each plan is compared with the best that is known, by a simulation
        that shares no code with the solver.""",
        ("networks/grids.py",),
    ),
    Section(
        "Planning problems",
        """Lines hold with 0.9, or 0.99 if reinforced. Nodes stand with 0.98, or 0.999. Three
        scenarios have chances of 0.8, 0.15 and 0.05, in which lines hold with 0.99, 0.9 and 0.6.
        Three upgrades cost 1, 2 and 4, and divide a line's chance of failing by 2, 10 and 100. The
        three largest loads must halve their chance of being cut off. First comes each of these on
        the IEEE 118-bus grid with a budget of 10, from the file and as a program. Then come all
        four on two large grids, with a budget of 40. The last table is for what `--importance`
        adds to scoring a plan. There is no peer.""",
        tuple(f"networks/planning.py {check}" for check in ("proofs", "large", "importance")),
    ),
    Section(
        "Blocking, beside GreedyReplace",
        """First, 3 nodes are removed from the karate club and the dolphins, whose edges hold with
        0.2. Then 20 are removed from ego-Facebook and Epinions, under the weighted cascade and on
        one thread. GreedyReplace, by Xie et al., draws the 10 sources, and tells its own spread and
        its time without loading. A plain simulator scores our plan, on ten times as many worlds as
        the peer's figure has, which is thus three times less sure. No plan leaves less than the
        bound.""",
        (
            "networks/planning.py small-blocks",
            "networks/planning.py blocks --greedy-replace={greedy_replace}",
        ),
    ),
    Section(
        "Reliability, beside Graphillion",
        """The chance that all nodes of a backbone of SNDlib or the Topology Zoo stay connected, if
        links hold with 0.9. Our time includes reading and decomposing the network. Graphillion 2.1
        gets its edges in memory, in the best of four orders, and 5 s. Times are medians, with those
        of the whole process in brackets. The errors are relative differences: from Graphillion's
        value, and of the loss at 0.99999 from a sum in 50 digits.""",
        ("networks/all_terminals.py --runs 5 --limit 5",),
    ),
    Section(
        "Seeds on social networks",
        """The spread of the best seeds, with no further flags, 2 threads and 2 GB. A plain
        simulator scores each plan. The networks are NetHEPT, and SNAP's Epinions and ego-Facebook.
        WC is the weighted cascade. The gap is certified with 95% confidence.""",
        ("networks/seeds.py spreads --effort 5e7",),
    ),
    Section(
        "Seeds, beside SUBSIM, HIST and PaC-IM",
        """Some of the same problems on one thread, loading included. A row has the peer's spread,
        time and memory, and then ours at the widest `--gap` that matches that spread. SUBSIM and
        HIST run with ε = 0.1, and PaC-IM with 256 sketches.""",
        (
            "networks/seeds.py peers --effort 5e7 --only 1 3 4 6 7 8 "
            "--subsim={subsim} --pac-im={pac_im}",
        ),
    ),
    Section(
        "The papers' problems",
        """The 510 problems of [SCPMD-solving](https://github.com/latower/SCPMD-solving), by
        Latour, Babaki, Fokkinga, Anastacio, Hoos and Nijssen, each with 20 s and 3 GB. Every
        strategy is evaluated afresh, and held against our table of optima. PAR10 is the mean time,
        with an unproved problem counted at 200 s. The last table is for the 270 multi-stage
        problems after Hnich et al., of whose own draw their global constraint decided 166 within
        240 s each.""",
        ("run.py", "policy/testbed.py auto --seconds 10"),
    ),
    Section(
        "Bayesian networks, beside pyAgrum and Ganak",
        """Networks of the bnlearn repository with evidence, and two grids of Sang, Beame and Kautz,
        on one thread. Our time is that of the whole process. That of pyAgrum 3.3 (lazy
        propagation) and of Ganak 2.9 leaves out starting Python and importing them, which decides
        the two smallest rows. A peer fails past 20 s or 8 GB. Short runs are the best of three.""",
        ("models/inference.py",),
    ),
    Section(
        "Explanations and decisions, beside toulbar2 and pyAgrum",
        """Timed likewise. The explanations are for models of the UAI competitions, beside toulbar2
        1.4. The influence diagrams are those of Lee, Marinescu and Dechter, and the pig farm of
        Lauritzen and Nilsson. pyAgrum gives a policy and no bound. The programs are those of
        Kiesel, Totis and Kimmig, the pig farm, and viral marketing among 60 people; no peer is
        reliable on them.""",
        ("models/decisions.py",),
    ),
    Section(
        "Programs, beside ProbLog",
        """Five growing families, as whole processes with 5 s each. ProbLog 2.3 gets the faster of
        `-k sdd` and `-k ddnnf`, and a solver leaves a family after its first timeout. The last
        table is for learning 12 probabilities from 10,000 partial examples, whose likelihood is
        worked out by enumeration.""",
        ("peers.py --time-limit 5", "models/learning.py"),
    ),
)
