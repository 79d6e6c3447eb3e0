"""Gets some files of one commit with git, without the history or the other files."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

from .manifest import Source


class DownloadError(Exception):
    pass


def download(source: Source, paths: set[str]) -> dict[str, bytes]:
    # A repository that has gone asks for a password. A git hook sets the other variables.
    ours = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE")
    environment = {name: value for name, value in os.environ.items() if name not in ours}
    environment |= {"GIT_TERMINAL_PROMPT": "0", "GIT_LFS_SKIP_SMUDGE": "1"}
    with tempfile.TemporaryDirectory() as scratch:

        def git(*words: str) -> bytes:
            done = subprocess.run(
                ["git", "-C", scratch, *words], capture_output=True, env=environment
            )
            if done.returncode != 0:
                raise DownloadError(done.stderr.decode(errors="replace").strip())
            return done.stdout

        git("init", "--quiet", "--template=")
        git("remote", "add", "origin", source.repository)
        git("fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", source.commit)
        # A sparse checkout asks for all the files at once.
        patterns = Path(scratch, ".git", "info", "sparse-checkout")
        patterns.parent.mkdir(exist_ok=True)
        literal = (re.sub(r"[][*?\\]", r"\\\g<0>", path) for path in paths)
        patterns.write_text("".join(f"/{path}\n" for path in literal), encoding="utf-8")
        sparse = ("-c", "core.sparseCheckout=true", "-c", "core.sparseCheckoutCone=false")
        git(*sparse, "checkout", "--quiet", "--detach", source.commit)
        # The work tree may have other line ends than the commit.
        return {path: git("cat-file", "blob", f"{source.commit}:{path}") for path in paths}
