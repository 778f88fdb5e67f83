"""Which contacts and times hold signal, and the evidence for each verdict."""
