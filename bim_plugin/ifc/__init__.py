"""Reading IFC models: from the files to one case for each installation."""
