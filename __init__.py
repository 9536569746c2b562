"""terrafit: surfaces and displacement fields from survey points, with their uncertainty."""
