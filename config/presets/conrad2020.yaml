# Conrad et al. 2020: the main analysis, and each sensitivity analysis of its supplement.
preset: conrad2020
sampling:
  networks:
    seizures: [first, second, last]
    window_s: [1, 2]
    densities: [1, 0.5]
