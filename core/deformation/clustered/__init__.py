"""The method of Harmening and Neuner (2020): correlograms of clustered residuals."""
