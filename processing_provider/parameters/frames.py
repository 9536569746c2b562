"""What the algorithms that fit a distortion model ask alike."""

from __future__ import annotations

from .. import parameters as p


def signal() -> list[p.Declared]:
    """The order of each list of choices is that of its enum in the core."""
    splines = [f"{degree} B-spline" for degree in ("Linear", "Quadratic", "Cubic")]
    methods = ["GCV", "Cross-validation", "L-curve curvature", "L-curve distance", "Morozov"]
    return [
        p.blunders(
            default=1,
            help="Either way they have no say in the basis function or in alpha.",
            advanced=True,
        ),
        p.choice(
            "BASIS",
            "Basis function of the signal",
            ["Automatic", *splines, "Gaussian", "Matérn", "Multiquadric"],
            help="Automatic takes a Matérn function of one or two scales, which predicts best.",
            advanced=True,
        ),
        p.number(
            "WIDTH",
            "Width of the basis function, in CRS units (metres for degrees)",
            minimum=0.0,
            help="The distance at which a B-spline reaches zero, a Gaussian's standard deviation, "
            "or a Matérn's length. Leave it unset to have it fitted.",
            advanced=True,
        ),
        p.choice(
            "ALPHA_METHOD",
            "How to choose alpha, the ratio of noise to signal",
            ["Automatic", *methods, "Manual"],
            help="Automatic is restricted maximum likelihood. Morozov needs the noise's size.",
            advanced=True,
        ),
        p.number(
            "ALPHA",
            "Alpha, if chosen manually",
            minimum=0.0,
            help="The noise's variance over the signal's. Larger is smoother.",
            advanced=True,
        ),
    ]
