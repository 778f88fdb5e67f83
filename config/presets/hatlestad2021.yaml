# Hatlestad-Hall et al. 2021, Clinical Neurophysiology 132:1663. docs/scalp.md lists the departures.
# Add compare.by and compare.levels if participants.tsv has no column `group` with two values.
preset: hatlestad2021
scalp:
  # Section 2.2. It counts every channel towards segment_share, in people whose eyes were closed.
  # For such data add `segment_channels: all`; with open eyes that cuts out every blink.
  cleaning:
    resample_hz: 512
    segment_limit_uv: 150
    segment_share: 0.25
    ica: sobi
    artefacts: [eye, muscle]
    band_hz: [1, 45]
    epoch_s: 4
  # Section 2.3.
  head: {grid_mm: 10}
  networks: {covariance_band_hz: [2, 45], measure: plv}
  # Section 2.4.
  graph:
    densities_percent: [25, 30, 35, 40, 45, 50, 55, 60, 65, 70, 75]
    nulls: 100
    scale_clustering: true
  # Section 2.7. The last three covariates are known for patients only.
  compare:
    permutations: 5000
    q: 0.1
    consecutive_densities: 3
    covariates: [age, sex, education, hemisphere, age_onset, duration]
