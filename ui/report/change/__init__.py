"""The reports on change between two surveys and on deformation over several."""
