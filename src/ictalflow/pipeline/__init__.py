"""What the Snakefile and its jobs need: planning, reruns and status. Internal."""
