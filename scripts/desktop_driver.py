"""The half of desktop.py that runs inside the QGIS desktop."""

import json
import os
import shutil
import sys
import time
import traceback
from pathlib import Path

from qgis.core import QgsApplication, QgsMapRendererSequentialJob, QgsProject
from qgis.PyQt.QtCore import QEventLoop, QMetaObject, QPoint, Qt, QTimer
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
RESULTS = {}


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def shoot(widget, folder, name):
    pause(0.4)
    widget.grab().save(str(folder / f"{name}.png"))


def resolved(value):
    if not value.startswith("@"):
        return os.path.abspath(value) if value.endswith(".gpkg") else value
    step, name = value[1:].split(".")
    return RESULTS[step][name]


def loaded(value):
    layers = QgsProject.instance().mapLayers().values()
    return next((layer for layer in layers if value in (layer.id(), layer.source())), None)


def parameters_of(algorithm, values):
    """The order's values, with its layers added to the project as a user would have them."""
    parameters = {}
    for name, value in values:
        kind = algorithm.parameterDefinition(name).type()
        if kind == "multilayer":
            continue
        if kind in ("source", "vector", "raster") and loaded(value) is not None:
            parameters[name] = loaded(value)
        elif kind in ("source", "vector"):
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
    by_text[QApplication.translate("QgsProcessingMultipleInputPanelWidget", "Add File(s)…")].click()
    by_text["OK"].click()
    pause(0.2)


def shoot_all_parameters(dialog, folder):
    advanced = dialog.findChild(QWidget, "grpAdvanced")
    advanced.setProperty("collapsed", False)
    shoot(advanced.parentWidget(), folder, "2-all-parameters")


def shoot_layers(layers, folder):
    canvas = iface.mapCanvas()
    if layers:
        widest = max(layers, key=lambda layer: layer.extent().width())
        QgsProject.instance().setCrs(widest.crs())
        canvas.setExtent(widest.extent().buffered(widest.extent().width() / 20))
    canvas.refresh()
    pause(1)
    canvas.waitWhileRendering()
    shoot(iface.mainWindow(), folder, "4-window")
    for number, layer in enumerate(layers):
        settings = canvas.mapSettings()
        settings.setLayers([layer])
        job = QgsMapRendererSequentialJob(settings)
        job.start()
        job.waitForFinished()
        name = "".join(letter if letter.isalnum() else "-" for letter in layer.name())
        job.renderedImage().save(str(folder / f"5-layer-{number}-{name}.png"))


def shoot_menus():
    menu = next(a.menu() for a in iface.pluginMenu().actions() if a.text() == "terrafit")
    menu.popup(QPoint(50, 50))
    shoot(menu, FOLDER, "0-menu")
    menu.hide()
    examples = menu.actions()[-1].menu()
    examples.aboutToShow.emit()
    for number, example in enumerate(examples.actions()):
        example.menu().actions()[-1].trigger()
        designer = sys.modules["processing.modeler.ModelerDialog"].ModelerDialog.dlgs[-1]
        designer.resize(1500, 850)
        shoot(designer, FOLDER, f"0-designer-{number}")
        designer.hide()


def try_out(folder, name, words):
    import processing

    from terrafit.ui.examples import example_models

    folder.mkdir(exist_ok=True)
    project = QgsProject.instance()
    for node in project.layerTreeRoot().findLayers():
        node.setItemVisibilityChecked(False)
    iface.layerTreeView().collapseAllNodes()
    algorithm = QgsApplication.processingRegistry().algorithmById(f"terrafit:{name}")
    algorithm = algorithm or example_models()[name]
    values = [(key, resolved(value)) for key, value in (word.split("=", 1) for word in words)]
    dialog = processing.createAlgorithmDialog(algorithm, parameters_of(algorithm, values))
    dialog.resize(1100, 900)
    dialog.show()
    for key, value in values:
        if algorithm.parameterDefinition(key).type() == "multilayer":
            add_file(dialog, key, value)
    shoot(dialog, folder, "1-dialog")
    shoot_all_parameters(dialog, folder)

    before = set(project.mapLayers())
    log = dialog.findChild(QTextEdit, "txtLog")
    start = time.monotonic()
    dialog.runButton().click()
    while not dialog.runButton().isEnabled():
        pause(0.2)
        (folder / "log.txt").write_text(log.toPlainText())  # in case it never ends
    seconds = time.monotonic() - start
    shoot(dialog, folder, "3-log")
    (folder / "log.txt").write_text(f"{log.toPlainText()}\nRun took {seconds:.1f} s.")
    results = dialog.results()
    dialog.hide()

    added = [layer for key, layer in project.mapLayers().items() if key not in before]
    shoot_layers([layer for layer in added if layer.isSpatial()], folder)
    if results.get("REPORT"):
        shutil.copy(results["REPORT"], folder / "report.html")
    if results:
        (folder / "results.json").write_text(json.dumps(results, default=str, indent=1))
    return results


def drive():
    import pyplugin_installer

    iface.mainWindow().resize(1500, 950)
    pyplugin_installer.instance().installFromZipFile(ORDER["zip"])
    iface.messageBar().clearWidgets()
    for label, (name, *words) in ORDER["steps"].items():
        RESULTS[label] = try_out(FOLDER / label, name, words)
    if "" not in RESULTS:
        shoot_menus()


def leave(*failure):
    if failure:
        traceback.print_exception(*failure, file=sys.__stderr__)
    os._exit(0)  # QGIS would ask whether to save the project


def main():
    sys.excepthook = leave
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    drive()
    leave()


QTimer.singleShot(500, main)
