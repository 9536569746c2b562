"""The half of desktop.py that runs inside the QGIS desktop."""

import json
import os
import shutil
import sys
import time
import traceback
from pathlib import Path

from qgis.core import QgsApplication, QgsMapRendererSequentialJob, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QMetaObject, Qt, QTimer
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QApplication,
    QLineEdit,
    QTextEdit,
    QToolButton,
    QWidget,
)
from qgis.utils import iface

ORDER = json.loads(os.environ["TERRAFIT_ORDER"])
FOLDER = Path(ORDER["folder"])


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def shoot(widget, name):
    pause(0.4)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def parameters_of(algorithm):
    """The order's values, with its layers added to the project as a user would have them."""
    parameters = {}
    for name, value in ORDER["values"]:
        kind = algorithm.parameterDefinition(name).type()
        if kind == "multilayer":
            continue
        if kind in ("source", "vector"):
            provider = "delimitedtext" if value.startswith("file:") else "ogr"
            parameters[name] = iface.addVectorLayer(value, "", provider)
        elif kind == "raster":
            parameters[name] = iface.addRasterLayer(value, Path(value).stem)
        elif kind in ("enum", "number", "distance", "boolean"):
            parameters[name] = json.loads(value.lower())
        else:
            parameters[name] = value.split(";") if kind == "field" and ";" in value else value
    return parameters


def add_file(dialog, name, path):
    """By the buttons, because QGIS presets such a list only with files that load as layers."""

    def answer():
        chooser = QApplication.activeModalWidget()
        chooser.findChild(QLineEdit, "fileNameEdit").setText(os.path.abspath(path))
        QMetaObject.invokeMethod(chooser, "accept")

    dialog.mainWidget().wrappers[name].wrappedWidget().findChild(QToolButton).click()
    pause(0.5)
    buttons = [button for button in dialog.findChildren(QAbstractButton) if button.isVisible()]
    by_text = {button.text().replace("&", ""): button for button in buttons}
    QTimer.singleShot(500, answer)
    by_text["Add File(s)…"].click()
    by_text["OK"].click()
    pause(0.2)


def shoot_all_parameters(dialog):
    advanced = dialog.findChild(QWidget, "grpAdvanced")
    advanced.setProperty("collapsed", False)
    shoot(advanced.parentWidget(), "2-all-parameters")


def shoot_layers(layers):
    canvas = iface.mapCanvas()
    if layers:
        canvas.setDestinationCrs(layers[0].crs())
        canvas.setExtent(layers[0].extent().buffered(layers[0].extent().width() / 20))
    iface.layerTreeView().expandAll()
    canvas.refresh()
    pause(1)
    canvas.waitWhileRendering()
    shoot(iface.mainWindow(), "4-window")
    for number, layer in enumerate(layers):
        settings = canvas.mapSettings()
        settings.setLayers([layer])
        job = QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        name = "".join(letter if letter.isalnum() else "-" for letter in layer.name())
        job.renderedImage().save(str(FOLDER / f"5-layer-{number}-{name}.png"))


def drive():
    import processing
    import pyplugin_installer

    iface.mainWindow().resize(1500, 950)
    pyplugin_installer.instance().installFromZipFile(ORDER["zip"])
    iface.messageBar().clearWidgets()
    algorithm = QgsApplication.processingRegistry().algorithmById(ORDER["algorithm"])
    dialog = processing.createAlgorithmDialog(algorithm, parameters_of(algorithm))
    dialog.resize(1100, 900)
    dialog.show()
    for name, value in ORDER["values"]:
        if algorithm.parameterDefinition(name).type() == "multilayer":
            add_file(dialog, name, value)
    shoot(dialog, "1-dialog")
    shoot_all_parameters(dialog)

    before = set(QgsProject.instance().mapLayers())
    log = dialog.findChild(QTextEdit, "txtLog")
    start = time.monotonic()
    dialog.runButton().click()
    while not dialog.runButton().isEnabled():
        pause(0.2)
        (FOLDER / "log.txt").write_text(log.toPlainText())  # in case it never ends
    seconds = time.monotonic() - start
    shoot(dialog, "3-log")
    (FOLDER / "log.txt").write_text(f"{log.toPlainText()}\nRun took {seconds:.1f} s.")
    results = dialog.results()
    dialog.hide()

    added = [layer for key, layer in QgsProject.instance().mapLayers().items() if key not in before]
    shoot_layers([layer for layer in added if layer.isSpatial()])
    if results.get("REPORT"):
        shutil.copy(results["REPORT"], FOLDER / "report.html")
    if results:
        (FOLDER / "results.json").write_text(json.dumps(results, default=str, indent=1))


def leave(*failure):
    if failure:
        with open(FOLDER / "log.txt", "a") as log:
            traceback.print_exception(*failure, file=log)
    os._exit(0)  # QGIS would ask whether to save the project


def main():
    sys.excepthook = leave
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    drive()
    leave()


QTimer.singleShot(500, main)
