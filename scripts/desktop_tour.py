"""Every algorithm and example model on the sample data, as words for desktop.py.

`@dem.OUTPUT` is that result of the step labelled dem.
"""

_DAYS = ";".join(f"day_{day:02}" for day in range(1, 41))
_FRAMES = "TARGET_X=new_east TARGET_Y=new_north TARGET_CRS=EPSG:2056"

TOUR = {
    "survey": "sampledata KIND=0",
    "dem": "dem INPUT=@survey.OUTPUT CHECK_POINTS=@survey.SECOND OUTPUT_MODEL=TEMPORARY_OUTPUT",
    "predict": "predict MODEL=@dem.OUTPUT_MODEL POINTS=@survey.SECOND",
    "updatemodel": "updatemodel MODEL=@dem.OUTPUT_MODEL INPUT=@survey.SECOND",
    "simulate": "simulate MODEL=@dem.OUTPUT_MODEL COUNT=2",
    "crossvalidate": "crossvalidate INPUT=@survey.OUTPUT FOLDS=3",
    "control": "sampledata KIND=1 SECOND=parcels.gpkg",
    "distortion": f"distortion INPUT=@control.OUTPUT {_FRAMES}",
    "floes": "floes MODEL=@distortion.OUTPUT_MODEL",
    "triangles": "triangles MODEL=@distortion.OUTPUT_MODEL",
    "transform": "transform INPUT=@control.SECOND MODEL=@triangles.OUTPUT_MODEL",
    "transformraster": "transformraster INPUT=@distortion.DERIVATIVE MODEL=@triangles.OUTPUT_MODEL",
    "transformfile": "transformfile INPUT_FILE=@control.SECOND MODEL=@triangles.OUTPUT_MODEL",
    "export": "exporttransformation MODEL=@triangles.OUTPUT_MODEL",
    "import": "importtriangles INPUT_FILE=@export.OUTPUT",
    "frames-model": "distortion_to_export CONTROL_POINTS=@control.OUTPUT LAYER=@control.SECOND",
    "pair": "sampledata KIND=2",
    "register": "register FIXED=@pair.OUTPUT MOVING=@pair.SECOND OUTPUT_MODEL=TEMPORARY_OUTPUT",
    "change": "change BEFORE=@pair.OUTPUT AFTER=@pair.SECOND REGISTRATION=@register.OUTPUT_MODEL",
    "change-model": "register_then_change BEFORE=@pair.OUTPUT AFTER=@pair.SECOND",
    "epochs": "sampledata KIND=3",
    "deformation": "deformation INPUT=@epochs.OUTPUT TIME_FIELD=date",
    "stations": "sampledata KIND=4",
    "warpedkriging": f"warpedkriging INPUT=@stations.OUTPUT VALUE_FIELDS={_DAYS}",
    "markers": "sampledata KIND=5",
    "movement": "movement INPUT=@markers.OUTPUT ID_FIELD=id TIME_FIELD=date TIME_UNIT=1",
}
