"""Running an algorithm as QGIS does, with its log kept."""

from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProcessingUtils,
    QgsProject,
)

from terrafit.processing_provider import execution


class Log(QgsProcessingFeedback):
    """Cancels once the progress reaches `cancel_at` per cent."""

    def __init__(self, cancel_at=None):
        super().__init__()
        self.lines, self.warnings, self.errors = [], [], []
        if cancel_at == 0:
            self.cancel()
        elif cancel_at is not None:
            self.progressChanged.connect(lambda percent: percent >= cancel_at and self.cancel())

    def pushInfo(self, text):
        self.lines.append(text)

    def pushWarning(self, text):
        self.lines.append(text)
        self.warnings.append(text)

    def reportError(self, text, fatalError=False):
        self.lines.append(text)
        self.errors.append(text)


class Outcome(dict):
    """The results by name, with the run's `log`, `warnings` and `error` as text."""

    def __init__(self, results, ok, feedback, context):
        super().__init__(results)
        self.ok, self.feedback, self.context = ok, feedback, context
        self.log = "\n".join(feedback.lines)
        self.warnings = "\n".join(feedback.warnings)
        self.error = "\n".join(feedback.errors)

    def layer(self, name):
        """An output layer; styled as on the desktop if the run had `load=True`."""
        layer = QgsProcessingUtils.mapLayerFromString(self[name], self.context)
        assert layer is not None and layer.isValid(), f"{name} cannot be loaded"
        if self.context.willLoadLayerOnCompletion(self[name]):
            styler = self.context.layerToLoadOnCompletionDetails(self[name]).postProcessor()
            if styler is not None:
                log = Log()
                styler.postProcessLayer(layer, self.context, log)
                assert not log.warnings, log.warnings
        return layer


class Runner:
    """Required outputs that a test leaves out go to its temporary folder."""

    def __init__(self, folder, monkeypatch):
        self._folder, self._faults, self._contexts = folder, [], []
        describe = execution.describe_fault
        monkeypatch.setattr(
            execution, "describe_fault", lambda error: self._faults.append(error) or describe(error)
        )

    def __call__(self, algorithm, /, **parameters):
        outcome = self.attempt(algorithm, **parameters)
        assert outcome.ok, outcome.log
        return outcome

    def refused(self, algorithm, /, **parameters):
        outcome = self.attempt(algorithm, **parameters)
        assert not outcome.ok, f"it ran:\n{outcome.log}"
        assert outcome.error and "Traceback" not in outcome.error, outcome.error
        return outcome.error

    def attempt(self, algorithm, /, cancel_at=None, load=False, **parameters):
        """An Outcome whether or not the run succeeds. A fault in the code is raised."""
        if isinstance(algorithm, str):
            full_name = algorithm if ":" in algorithm else f"terrafit:{algorithm}"
            algorithm = QgsApplication.processingRegistry().algorithmById(full_name)
            assert algorithm is not None, f"there is no algorithm {full_name}"
        algorithm = algorithm.create()
        unknown = [name for name in parameters if algorithm.parameterDefinition(name) is None]
        assert not unknown, f"{algorithm.name()} has no parameter {unknown}"
        context, feedback = QgsProcessingContext(), Log(cancel_at)
        context.setProject(QgsProject.instance())
        context.setFeedback(feedback)
        self._contexts.append((context, feedback))
        values = {name: _plain(value) for name, value in parameters.items()}
        for output in algorithm.destinationParameterDefinitions():
            name = output.name()
            if not output.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional:
                stem = name.lower().replace(":", "_")  # a model has one in its names
                file = f"{stem}_{len(self._contexts)}.{output.defaultFileExtension()}"
                values.setdefault(name, str(self._folder / file))
            if load and values.get(name) and output.type() != "fileDestination":
                values[name] = QgsProcessingOutputLayerDefinition(values[name], context.project())
        results = {}
        ok, message = algorithm.checkParameterValues(values, context)
        if ok:
            results, ok = algorithm.run(values, context, feedback)
        else:
            feedback.reportError(message)
        if self._faults:
            raise self._faults.pop()
        return Outcome(results, ok, feedback, context)

    def close(self):
        for context, _ in self._contexts:
            context.temporaryLayerStore().removeAllMapLayers()
        QgsProject.instance().removeAllMapLayers()


def _plain(value):
    if isinstance(value, (list, tuple)):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Path) else value
