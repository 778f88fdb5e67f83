# Lies under your own settings when no dataset is given, to keep the demo quick.
fragility:
  recordings: {task: [ictal]}
sampling:
  recordings: {task: [ictal]}
  networks: {times_s: [-5, 0, 5]}
  removal: {draws: 100}
# The simulated reference is ideal. After an average one, a loud focus anticorrelates with the
# rest, and so has the lowest signed strength; see docs/interictal.md.
interictal:
  correlation: {preprocessing: {reference: none}}
outcome:
  recordings: {task: [ictal]}
  compare: [fragility, beta]
  thresholds: [0.3, 0.5]
  forest: {trees: 50}
  splits: 3
  importance: {repeats: 2}
  permutations: 19
  permutation_trees: 10
  resampling: {bootstraps: 1000, lqrt_bootstraps: 200}
scalp:
  cleaning: {ransac: false, components: 8}
  head: {mesh: coarse, grid_mm: 15}
  graph: {nulls: 20}
  compare: {bootstraps: 500}
report:
  jackknife: {fragility_draws: 100, fragility_windows: 10}
