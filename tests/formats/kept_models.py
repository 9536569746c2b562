"""The model files in tests/data/models, and what each is asked."""

from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parents[1] / "data" / "models"


def answers(kind, model, places):
    """All that users get from a model of this kind at some places, as arrays by name."""
    places = np.array(places)
    if kind == "terrain":
        found = model.predict(places)
        extras = {"new": found.observation_variance, "flagged": model.blunders.rows}
        return {"mean": found.mean, "variance": found.variance, **extras}
    if kind == "deformation":
        first, last = model.times[[0, -1]]
        found = model.predict(places, [(first + last) / 2, last])
        return {"mean": found.mean, "variance": found.variance, "noise": model.noise}
    if kind == "warping":
        found = model.predict(places[:, :2], places[:, 2:] if places.shape[1] > 2 else None)
        variances = {"variance": found.variance[:2], "new": found.observation_variance[:2]}
        return {"mean": found.mean[:2], **variances}
    moved = model.forward(places)
    found = {"moved": moved, "trend": model.trend_only(places), "back": model.inverse(moved)}
    found["covered"] = model.covers(places)
    if kind != "mesh":
        found["covariance"] = model.covariance(places)
    if kind == "distortion":
        found |= {"smooth": model.smooth().forward(places), "tension": model.derivative(places)}
    return found
