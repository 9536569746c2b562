"""Terrain models beside a TIN, gstat and GPBoost: accuracy, honesty and speed."""

from __future__ import annotations

from terrafit.benchmarks import data_folder, parser

from . import accuracy, exactness, paper, speed

PARTS = {
    "exact": exactness.run,
    "accuracy": accuracy.real_cases,
    "small": accuracy.small_sets,
    "blunders": accuracy.blunders,
    "steps": paper.steps,
    "choices": paper.choices,
    "speed": speed.topography,
    "scale": speed.scale,
    "shapes": speed.shapes,
}

if __name__ == "__main__":
    command = parser(__doc__)
    command.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    arguments = command.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        command.error(f"there is no part {unknown.pop()}")
    for name in arguments.parts or PARTS:
        PARTS[name](data_folder(arguments.data))
