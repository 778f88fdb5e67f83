"""From scalp electrodes to brain regions: atlas, head model, electrode fit and beamformer."""
