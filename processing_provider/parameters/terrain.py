"""What the terrain algorithms ask alike."""

from __future__ import annotations

from .. import parameters as p
from . import surveys

_FITTED = "Leave it unset to have it fitted."


def points_or_model() -> list[p.Declared]:
    about = "Saved by an earlier run. It spares fitting again."
    return [*surveys.points(), p.model(label="Or a terrain model file", optional=True, help=about)]


def fitting() -> list[p.Declared]:
    """The order of each list of choices is that of its enum in the core."""

    def by_hand(name: str, label: str, about: str = "") -> p.Declared:
        return p.number(name, label, minimum=0.0, help=about or _FITTED, advanced=True)

    return [
        p.choice(
            "KERNEL",
            "Kernel",
            ["Automatic", "Matérn", "Neural network", "Squared exponential"],
            help="How heights are alike with distance. Automatic takes the one that best predicts "
            "left-out points.",
            advanced=True,
        ),
        p.blunders(
            help="Down-weight them if they are errors, but not if they are walls or ditches.",
        ),
        p.choice("TREND", "Trend", ["Automatic", "Constant", "Plane"], advanced=True),
        p.flag(
            "FOLLOW_GROUND",
            "Let the kernel and the variance follow the ground",
            True,
            help="Keeps the uncertainty true on rough and on smooth ground alike.",
            advanced=True,
        ),
        p.choice(
            "SEARCH",
            "Search for the kernel's parameters",
            ["Newton", "Annealing, then BFGS", "Annealing", "BFGS"],
            advanced=True,
        ),
        p.choice(
            "SAMPLING",
            "Training points: where",
            ["Evenly spread", "Random", "Denser on rough ground"],
            advanced=True,
        ),
        p.integer(
            "TRAINING_POINTS",
            "Training points: how many",
            minimum=50,
            maximum=200_000,
            help="The kernel is fitted on so many, by default thousands. The surface uses all.",
            advanced=True,
        ),
        by_hand("SMOOTHNESS", "Kernel by hand: Matérn smoothness", "0.5 is rough and 2.5 smooth."),
        by_hand("AMPLITUDE", "Kernel by hand: standard deviation of the relief"),
        by_hand("LENGTH", "Kernel by hand: length along the azimuth, in CRS units"),
        by_hand("LENGTH_ACROSS", "Kernel by hand: length across the azimuth, in CRS units"),
        p.number("AZIMUTH", "Kernel by hand: azimuth, in degrees from north", advanced=True),
        by_hand("BIAS", "Kernel by hand: bias of the neural network"),
        by_hand("NOISE_SD", "Kernel by hand: standard deviation of the noise"),
        p.integer(
            "NEIGHBOURS",
            "Window: neighbours for each place (not set: tiles)",
            minimum=3,
            maximum=600,
            help="Predicts each place from its own nearest points. Far slower than tiles, and "
            "leaves small steps.",
            advanced=True,
        ),
        p.integer(
            "NEIGHBOUR_SPACING",
            "Window: take every n-th neighbour",
            1,
            minimum=1,
            maximum=100,
            advanced=True,
        ),
        p.seed(),
    ]


def accuracy_outputs() -> list[p.Declared]:
    return [
        p.number_output("RMSE", "RMSE (leave-one-out)"),
        p.number_output("COVERAGE", "Share within the 95 % intervals (leave-one-out)"),
        p.number_output("NOISE", "Standard deviation of the noise"),
    ]
