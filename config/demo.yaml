# Lies under your own settings when no dataset is given, to keep the demo quick.
fragility:
  recordings: {task: [ictal]}
