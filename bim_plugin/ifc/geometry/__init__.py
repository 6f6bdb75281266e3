"""Where things are: elements enter; boxes and meshes in metres leave. Start with `scene`."""
