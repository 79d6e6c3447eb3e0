"""What a tuning run leaves behind: a configuration file, a table and a plot."""

import io
import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from oddsmith._tuning.space import Config
from oddsmith._tuning.trials import LEAST_GAIN_SECONDS, Trial, par10
from oddsmith.errors import InputError

FILES = ("tuned.toml", "report.json", "report.svg")


@dataclass(frozen=True)
class Report:
    default: Config
    tuned: Config
    cutoff: float
    searched: Sequence[Trial]
    splits: dict[str, tuple[Sequence[Trial], Sequence[Trial]]]
    """For "training" and "test": the runs of the default, and those of the tuned."""
    importance: dict[str, float]
    rejected: Sequence[tuple[Config, str]]

    def document(self) -> dict[str, Any]:
        def score(trials: Sequence[Trial]) -> dict[str, float]:
            return {"par10": par10(trials), "solved": sum(trial.solved for trial in trials)}

        return {
            "version": 1,
            "default": self.default,
            "tuned": self.tuned,
            "cutoff": self.cutoff,
            "runs": len(self.searched),
            "configurations": len({frozenset(trial.config.items()) for trial in self.searched}),
            **{
                split: {"problems": len(before), "default": score(before), "tuned": score(after)}
                for split, (before, after) in self.splits.items()
            },
            "too_fast": par10(self.splits["training"][0]) < 5 * LEAST_GAIN_SECONDS,
            "importance": self.importance,
            "rejected": [{"config": config, "reason": why} for config, why in self.rejected],
        }

    def lines(self) -> list[str]:
        document = self.document()
        lines = [
            f"{document['configurations']} configurations in {document['runs']} runs, with a "
            f"cutoff of {self.cutoff:g} CPU seconds",
            "",
            "          Problems  Default: solved    PAR10 (s)  Tuned: solved    PAR10 (s)",
        ]
        for split in self.splits:
            before, after = document[split]["default"], document[split]["tuned"]
            lines.append(
                f"{split.capitalize():10}{document[split]['problems']:8}{before['solved']:17}"
                f"{before['par10']:13.4g}{after['solved']:15}{after['par10']:13.4g}"
            )
        lines += [
            "",
            "Nothing beat the default by more than noise"
            if self.tuned == self.default
            else "Tuned",
        ]
        lines += [f"  {name} = {value}" for name, value in self.tuned.items()]
        if document["test"]["tuned"]["par10"] > document["test"]["default"]["par10"]:
            lines += ["The gain did not carry over to the test problems: keep the default."]
        if document["too_fast"]:
            lines += ["These problems are too fast to tune: use ones that take a second or more."]
        lines += ["", "Importance" if self.importance else "Importance: too few runs to tell"]
        lines += [f"  {share:4.0%}  {name}" for name, share in list(self.importance.items())[:8]]
        if self.rejected:
            lines += ["", "Rejected for a wrong answer, which is a fault in oddsmith"]
            lines += [f"  {json.dumps(config)}: {why}" for config, why in self.rejected]
        return lines

    def toml(self) -> str:
        def value(text: str) -> str:
            plain = re.fullmatch(r"true|false|(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?", text)
            return text if plain else json.dumps(text)

        settings = sorted(item for item in self.tuned.items() if item[0] != "method")
        return (
            f"# Written by `oddsmith tune`, for `--config`.\nversion = 1\n"
            f"method = {value(self.tuned['method'])}\n\n[options]\n"
        ) + "".join(f"{json.dumps(name)} = {value(text)}\n" for name, text in settings)

    def plot(self) -> str:
        figure = Figure(figsize=(10, 4.4), layout="constrained")
        times, shares = figure.subplots(1, 2)
        before, after = ([min(x.cost, self.cutoff) for x in each] for each in self.splits["test"])
        span = (min(before + after) / 1.5, self.cutoff * 1.5)
        times.plot(span, span, color="0.6", linewidth=1)
        for draw in (times.axhline, times.axvline):
            draw(self.cutoff, color="0.6", linewidth=1, linestyle=":")
        times.scatter(before, after, s=18, alpha=0.7, zorder=3)
        times.set(xscale="log", yscale="log", xlim=span, ylim=span, aspect="equal")
        times.set(xlabel="Default (CPU seconds)", ylabel="Tuned (CPU seconds)")
        times.set_title("Test problems (dotted: unsolved)")
        top = dict(reversed(list(self.importance.items())[:8]))
        shares.barh(list(top), [100 * share for share in top.values()])
        shares.set(xlabel="Share (%)", title="Importance" if top else "Importance: too few runs")
        drawn = io.StringIO()
        figure.savefig(drawn, format="svg", metadata={"Date": None})
        return drawn.getvalue()

    def save(self, folder: Path) -> None:
        texts = (self.toml(), json.dumps(self.document(), indent=2) + "\n", self.plot())
        files = dict(zip(FILES, texts, strict=True))
        drafts = {folder / name: folder / f".{name}.part" for name in files}
        try:  # The files belong together, so none is replaced before all are written.
            for path, draft in drafts.items():
                draft.unlink(missing_ok=True)
                with draft.open("x", encoding="utf-8") as file:
                    file.write(files[path.name])
                    file.flush()
                    os.fsync(file.fileno())
            for path, draft in drafts.items():
                os.replace(draft, path)
        except OSError as cause:
            message = f"cannot be written: {cause.strerror}"
            raise InputError(message, "FileError", str(path)) from None
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
