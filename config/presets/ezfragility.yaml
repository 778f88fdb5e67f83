# Reproduces the R package EZFragility 2.1.1, which expects an already preprocessed signal.
fragility:
  preprocessing: {notch: none, band_hz: [null, null], reference: none}
  model: {method: ezfragility}
  perturbation: {z: ezfragility}
