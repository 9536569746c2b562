"""Triangle meshes: laid out, imported and exported."""
