# Lies under your own settings when no dataset is given, to keep the demo quick.
fragility:
  recordings: {task: [ictal]}
sampling:
  recordings: {task: [ictal]}
  networks: {times_s: [-5, 0, 5]}
  removal: {draws: 100}
