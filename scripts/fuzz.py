"""Fuzz a parser with atheris: whatever the bytes, the answer must be data or an InputError.

    python -m terrafit.scripts.fuzz TARGET [-max_total_time=60] [other libFuzzer flags]

The first input of each kind of finding is kept in build/fuzz/TARGET/findings, and the run goes on.
A run that takes over 5 s or 2 GB stops it.
"""

from __future__ import annotations

import contextlib
import sys
import traceback
import warnings
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["terrafit.formats"]):
    from terrafit.core.errors import InputError
    from terrafit.scripts.fuzz_targets import TARGETS

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1] not in TARGETS:
        raise SystemExit(f"{__doc__}\nTargets: {', '.join(TARGETS)}")
    make_seeds, attempt = TARGETS[sys.argv[1]]
    folder = ROOT / "build" / "fuzz" / sys.argv[1]
    corpus, findings = folder / "corpus", folder / "findings"
    for each in (corpus, findings):
        each.mkdir(parents=True, exist_ok=True)
    # Each attempt writes files, which is many times faster in memory.
    scratch = (
        Path("/dev/shm", f"terrafit-fuzz-{sys.argv[1]}") if Path("/dev/shm").is_dir() else folder
    )
    scratch.mkdir(exist_ok=True)
    for number, seed in enumerate(make_seeds(scratch)):
        (corpus / f"seed-{number}").write_bytes(seed)
    seen = set()

    def test_one(data: bytes) -> None:
        try:
            with contextlib.suppress(InputError):
                attempt(data, scratch)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            place = [frame for frame in frames if "terrafit" in frame.filename][-1]
            kind = f"{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}"
            if kind not in seen:
                seen.add(kind)
                (findings / kind).write_bytes(data)
                print(f"FINDING {kind}: {str(error)[:200]!r}", flush=True)

    warnings.simplefilter("ignore")
    limits = ["-max_total_time=60", "-timeout=5", "-rss_limit_mb=2048", "-max_len=8192"]
    flags = [*limits, "-len_control=0", f"-artifact_prefix={findings}/", *sys.argv[2:]]
    atheris.Setup([sys.argv[0], str(corpus), *flags], test_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
