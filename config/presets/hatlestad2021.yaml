# Hatlestad-Hall et al. 2021, Clinical Neurophysiology 132:1663.
# Add compare.by and compare.levels if participants.tsv has no column `group` with two values.
preset: hatlestad2021
scalp:
  cleaning: {resample_hz: 512, band_hz: [1, 45], segment_limit_uv: 150, ica: sobi, epoch_s: 4}
  head: {grid_mm: 10}
  networks: {covariance_band_hz: [2, 45], measure: plv}
  graph: {densities_percent: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75], nulls: 100}
  compare: {permutations: 5000, q: 0.1, consecutive_densities: 3, covariates: [age, sex, education]}
