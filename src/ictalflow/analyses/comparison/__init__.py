"""Every marker against the onset zone, against amplitude and against the outcome, by patient."""
