"""Tables of points as text: CSV, XYZ and their kin, however they were saved."""
