"""Epochs with their times: from files, from a layer or from a model file."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...core.arrays import Floats
from ...core.deformation.clustered.model import ClusteredCorrelograms
from ...core.deformation.fitting import fit_prepared
from ...core.deformation.model import DeformationModel
from ...core.deformation.preparation import Prepared, check_epoch_count, prepare
from ...core.deformation.settings import DeformationSettings, Direction, Method
from ...core.deformation.summary import describe
from ...core.errors import InputError
from ...core.work import Work
from ...formats.model_file import load_model
from ...formats.text.times import Times, parse_times, split_times
from ..crs import Frame, Geodesy
from ..run import Run
from ..survey import Survey, usable

_DATE_IN_NAME = re.compile(r"(?<!\d)((?:19|20)\d\d)[-_]?(0[1-9]|1[0-2])[-_]?([0-3]\d)(?!\d)")


@dataclass(frozen=True, eq=False)
class Subject:
    """Epochs in the user's `frame`, ready to be fitted or fitted already, and their `times`."""

    name: str
    epochs: Prepared | DeformationModel
    times: Times
    frame: Frame

    @property
    def first_places(self) -> Floats:
        return self.epochs.places(0)

    @property
    def only_interpolates(self) -> bool:
        if isinstance(self.epochs, Prepared):
            return self.epochs.settings.method is not Method.AUTOMATIC
        return isinstance(self.epochs.field, ClusteredCorrelograms)

    def fitted(self, work: Work) -> DeformationModel:
        model = (
            fit_prepared(self.epochs, work) if isinstance(self.epochs, Prepared) else self.epochs
        )
        for sentence in describe(model, self.frame.unit):
            work.info(sentence)
        return model


def read_subject(run: Run) -> Subject:
    settings = DeformationSettings(
        direction=run.chosen("DIRECTION", Direction),
        method=run.chosen("METHOD", Method),
        down_weight_blunders=run.down_weights_blunders,
        reverse=run.flag("REVERSE"),
        seed=run.seed,
    )
    if path := run.file("MODEL"):
        if run.has_points():
            raise InputError("Both points and a saved model are chosen. Choose one of them.")
        return _opened(path, settings, run.geodesy, run.work)
    work = run.work.part(0.05, 0.1)
    if run.point_files() or not run.given("INPUT"):
        return _of_files(run.surveys(), run.text("TIMES"), settings, work)
    table = run.required_table("INPUT")
    if not run.text("TIME_FIELD"):
        raise InputError(
            f"Choose the field that says which epoch each point of {table.name} belongs to "
            f"(TIME_FIELD). Its fields are: {', '.join(table.field_names) or 'none'}."
        )
    survey, rows = run.table_points(table, *run.fields("INPUT"))
    times = parse_times(table.texts(run.text("TIME_FIELD")))
    return _of_layer(survey, Times(times.values[rows], times.dated), settings, work)


def _of_files(
    surveys: Sequence[Survey], typed: str, settings: DeformationSettings, work: Work
) -> Subject:
    """Without `typed` times, the dates in the files' names are taken, or else their order."""
    texts = split_times(typed)
    dates = [_DATE_IN_NAME.search(survey.name) for survey in surveys]
    if not texts and all(dates):
        texts = ["-".join(found.groups()) for found in dates if found]
    elif not texts:
        work.warn("No times are given, so the files are taken as evenly spaced, in their order.")
        texts = [str(number) for number in range(len(surveys))]
    times = parse_times(texts)
    if len(texts) != len(surveys) or not np.isfinite(times.values).all():
        raise InputError(
            f"There are {len(surveys)} files and {np.isfinite(times.values).sum()} times. Give one "
            "for each file, in their order, such as 0, 1.5, 2 or 2019-05-16, 2019-08-01."
        )
    for survey, time in zip(surveys, times.values):
        work.info(f"{survey.name}: {len(survey.points):,} points, at {times.label(time)}.")
    settings = replace(settings, dated=times.dated)
    epochs = prepare([survey.points for survey in surveys], times.values, settings, work)
    name = f"{surveys[0].name} and {len(surveys) - 1} more"
    return Subject(name, epochs, Times(epochs.epochs.times, times.dated), surveys[0].frame)


def _of_layer(survey: Survey, times: Times, settings: DeformationSettings, work: Work) -> Subject:
    """`times` has one for each point."""
    timed = usable(work, survey.name, {"no time": np.isnan(times.values)})
    distinct = np.unique(times.values[timed])
    check_epoch_count(len(distinct))
    surveys = [survey.points.take(times.values == time) for time in distinct]
    epochs = prepare(surveys, distinct, replace(settings, dated=times.dated), work)
    return Subject(survey.name, epochs, Times(distinct, times.dated), survey.frame)


def _opened(path: Path, settings: DeformationSettings, geodesy: Geodesy, work: Work) -> Subject:
    stored = load_model(path, kinds=("deformation",))
    if replace(settings, seed=0) != DeformationSettings():
        work.warn(
            "A model file is used as it was fitted, so the settings for direction, method and "
            "blunders have no effect. To change them, give the points instead."
        )
    frame = Frame.stored(stored.crs, stored.projection, geodesy)
    return Subject(path.name, stored.model, Times(stored.model.times, stored.model.dated), frame)
