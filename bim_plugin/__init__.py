"""The building model side: IFC in and out, the command line and the host add-ons."""
