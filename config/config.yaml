# The defaults. To change one, remove the `# ` before it and before the sections above it.
# A file given with --configfile, and then --config, override this one.

# # The BIDS folder. Without one, a simulated demo cohort is made.
# dataset: null

# # The output folder.
results: results

# # The publication whose figures the `figures` target draws; null for all that the data allow.
# # Preset files set it.
# preset: null

# # Every random stream derives from this and the job's identity.
# seed: 0

# # Participants or recordings to leave out, such as `sub-01` or `sub-02_task-ictal_run-01`.
# exclude: []

# # A CSV, TSV or xlsx table with a row per patient. A relative path is also looked for in the
# # dataset.
# clinical_table: null

# # A plan saved from a patient's page, or a folder of them. It replaces those patients'
# # resection labels.
# resection_plan: null

# # Reference computes networks and graph metrics with mne-connectivity, bctpy and SciPy, as a
# # cross-check. One of: fast, reference.
# backend: fast

# # Keep filtered signals and state matrices, about 7.5 GB per hour of 128 contacts at 1 kHz.
# keep_intermediates: false

# # How the dataset spells what BIDS leaves open.
# inputs:
#   # Your own column names in participants.tsv or the clinical table, such as `soz:
#   # onset_zone`. Keys: participant, soz, resected, outcome, engel, ilae.
#   columns: {}
#   # The column that decides success; auto takes the first of the three that a patient has. One
#   # of: auto, outcome, engel, ilae.
#   outcome_from: auto
#   # The space of electrodes.tsv to use, where there are several.
#   space: null
#   # Power line frequency, for recordings whose sidecar gives none.
#   mains_hz: null
#   # Regular expressions for onset markers, the most trusted first. Letter case is ignored.
#   onset_patterns: ['^(?!.*(clinical|poss|\?)).*\b(electrographic|i?eeg|ecog|definite)\b.*\b(ons|onset|start)\b', '^(?!.*(clinical|poss|\?)).*(\bonset\b|\b(sz|seizure)\b.*\b(start|begin)s?\b)', '^(sz|seizure|ictal|start)\s*#?\s*\d*$|\bsz event\b.*\beeg\b', \bsz event\b, \bonset\b|\bclinical\b.*\bstart\b]
#   # Markers that end a seizure.
#   offset_pattern: '^(?!.*(clinical|poss|\?))(.*\boffset\b|.*\b(electrographic|i?eeg|sz|seizure|event|definite)\b.*\b(ends?|over|off|stop)$|(z )?(end|over)$)'
#   # Markers that are never an onset or an offset.
#   ignore_pattern: ^segment\b|\b(no|not|non|sleep|rem|stim\w*|photic|trial|cue|artifact|spike)\b
#   # Markers whose span is left out.
#   bad_pattern: ^(bad|edge|boundary|artifact|artefact)(\b|_)

# # The simulated cohort that runs when no dataset is given.
# demo:
#   # Patients with intracranial recordings. Every second one has a poor outcome.
#   patients: 12

# # Neural fragility (Li 2021).
# fragility:
#   # BIDS entities that choose recordings, such as `task: [ictal]`; empty for all.
#   recordings: {}
#   # The time to analyse, from the first onset or else the start of the file; null for an end
#   # of the file.
#   span_s: [null, null]
#   # Applied in this order: notch, band-pass, resampling, reference, prewhitening.
#   preprocessing:
#     # Remove mains with its harmonics below Nyquist, mains alone, or nothing. One of:
#     # harmonics, fundamental, none.
#     notch: harmonics
#     # Width of each notch.
#     notch_width_hz: 2.0
#     # Edges of the zero-phase band-pass; null leaves a side open.
#     band_hz: [0.5, null]
#     # The band-pass's family. Elliptic has 0.1 dB ripple and 60 dB attenuation each way. One
#     # of: butterworth, elliptic.
#     filter: butterworth
#     # The band-pass's order, each way.
#     order: 4
#     # Lower the rate to this; a slower recording keeps its own.
#     resample_hz: null
#     # Bipolar pairs are good contacts with one stem and consecutive numbers. One of: average,
#     # bipolar, none.
#     reference: average
#     # Order of the autoregressive model removed from each contact; 0 for none.
#     prewhiten_order: 0
#   # The linear system fitted to each window.
#   model:
#     # Length of a window.
#     window_s: 0.25
#     # Time from one window to the next.
#     step_s: 0.125
#     # The first ridge to try; it is raised until the model is stable.
#     ridge: 0.0001
#     # Ladder scales the ridge by the window's power; ezfragility fits as that R package does.
#     # One of: ladder, ezfragility.
#     method: ladder
#   # The change that makes a model unstable.
#   perturbation:
#     # Change a contact's outputs (column) or inputs (row), or multiply the two fragilities.
#     # One of: column, row, product.
#     side: column
#     # Where an eigenvalue is put: a number, a complex one such as `1.0+0.5j`, unit_circle or
#     # ezfragility.
#     z: 1.25
#   # The windows averaged for each contact's value in contacts.tsv, on the same clock.
#   summary_span_s: [null, null]

# # Distance-normalised node strength and D_RS (Wang 2020).
# interictal:
#   # BIDS entities that choose recordings. Unless a task is named, task-ictal is left out.
#   recordings: {}
#   # The network of a recording: Pearson correlation, averaged over windows.
#   correlation:
#     # The time to analyse, from the start of the file; null for an end of the file.
#     span_s: [null, null]
#     # Leave out this much signal on each side of a seizure that is marked in the same file.
#     seizure_margin_s: 7200.0
#     # Applied in this order: notch, band-pass, resampling, reference, prewhitening.
#     preprocessing:
#       # Remove mains with its harmonics below Nyquist, mains alone, or nothing. One of:
#       # harmonics, fundamental, none.
#       notch: fundamental
#       # Width of each notch.
#       notch_width_hz: 1.0
#       # Edges of the zero-phase band-pass; null leaves a side open.
#       band_hz: [1.0, 70.0]
#       # The band-pass's family. Elliptic has 0.1 dB ripple and 60 dB attenuation each way. One
#       # of: butterworth, elliptic.
#       filter: butterworth
#       # The band-pass's order, each way.
#       order: 4
#       # Lower the rate to this; a slower recording keeps its own.
#       resample_hz: null
#       # Bipolar pairs are good contacts with one stem and consecutive numbers. One of:
#       # average, bipolar, none.
#       reference: average
#       # Order of the autoregressive model removed from each contact; 0 for none.
#       prewhiten_order: 0
#     # Length of a window. Windows do not overlap.
#     window_s: 2.0
#     # Also analyse segments of these lengths, rounded to whole windows, where a recording
#     # holds one.
#     segment_lengths_s: [4.0, 10.0, 20.0, 40.0, 60.0, 180.0, 360.0, 600.0, 3600.0]
#     # The most segments of each length, spread evenly over the recording.
#     max_segments: 20
#   # From networks to node strength, D_RS and outcome.
#   scoring:
#     # Which contacts count as removed.
#     removal:
#       # Each patient's NIfTI resection mask, such as
#       # `derivatives/masks/{participant}_mask.nii.gz`, in the space of electrodes.tsv. It
#       # outranks labels. A relative path is also looked for in the dataset.
#       mask: null
#       # A contact this near to the centre of a voxel of the mask was removed.
#       margin_mm: 5.0
#     # The distance baseline behind contacts.tsv, segments and figures: fitted to all good
#     # outcomes, or to all but the scored patient. drs.tsv has both. One of: pooled, left_out.
#     baseline: pooled
#     # A `baseline.json` from an earlier run, to apply instead of fitting one.
#     saved_baseline: null
#     # The network behind contacts.tsv, such as `coherence_beta`; null prefers the one computed
#     # from signal, then `correlation_broadband`.
#     network: null
#     # The worst ILAE class that is a good outcome, where ILAE decides.
#     ilae_success: 1
#     # The coverage scan asks for 1 to this many contacts, both removed and spared.
#     max_coverage: 40
#     # The coverage that Figures 3C and 4B single out.
#     shown_coverage: 20

# # Spike-associated networks (Bear 2023).
# spikes:
#   # BIDS entities that choose recordings, such as `task: [interictal]`; empty for all.
#   recordings: {}
#   # A folder of corrected `<recording>_events.tsv` files, which outrank marks and the
#   # detector.
#   corrected_events: null
#   # Where spikes come from, and which of them are used.
#   selection:
#     # Auto uses a recording's marks, and the detector where it has none. One of: auto, marked,
#     # detected.
#     source: auto
#     # Markers that are spikes. Letter case is ignored, and `_` and `-` count as spaces.
#     pattern: '^((interictal )?(poly ?)?spike(( and)?( slow)? wave)?|sharp wave|ied)\b'
#     # The time to search, from the start of the file; null for an end of the file.
#     span_s: [null, null]
#     # Time left out before and after a marked seizure. Only 0 admits recordings of task ictal.
#     seizure_gap_s: 14400.0
#     # A spike is used only if every other discharge is at least this far away.
#     separation_s: 1.0
#     # A recording with fewer usable spikes of its predominant population is skipped.
#     min_spikes: 10
#   # The automatic detector (Janca 2015).
#   detector:
#     # How many times the background's mode plus median the 10-60 Hz envelope must reach.
#     threshold: 3.65
#     # The reference in which spikes are sought. One of: average, bipolar, none.
#     reference: average
#     # Contacts on which a discharge must be detected.
#     min_contacts: 2
#     # Cosine similarity of fields at which a discharge joins a population that peaks
#     # elsewhere.
#     similarity: 0.6
#   # Applied in this order: notch, band-pass, resampling, reference, prewhitening.
#   preprocessing:
#     # Remove mains with its harmonics below Nyquist, mains alone, or nothing. One of:
#     # harmonics, fundamental, none.
#     notch: none
#     # Width of each notch.
#     notch_width_hz: 2.0
#     # Edges of the zero-phase band-pass; null leaves a side open.
#     band_hz: [null, null]
#     # The band-pass's family. Elliptic has 0.1 dB ripple and 60 dB attenuation each way. One
#     # of: butterworth, elliptic.
#     filter: butterworth
#     # The band-pass's order, each way.
#     order: 4
#     # Lower the rate to this; a slower recording keeps its own.
#     resample_hz: null
#     # Bipolar pairs are good contacts with one stem and consecutive numbers. One of: average,
#     # bipolar, none.
#     reference: none
#     # Order of the autoregressive model removed from each contact; 0 for none.
#     prewhiten_order: 0
#   # The phase slope index of each spike.
#   index:
#     # Length of the epoch that starts with the spike.
#     epoch_s: 0.5
#     # The band over which the slope is taken.
#     band_hz: [13.0, 30.0]
#     # The tapers' time-half-bandwidth.
#     half_bandwidth: 4.0
#   # The comparison of patients with good and poor outcomes.
#   comparison:
#     # Reassignments of patients' outcomes; where there are no more than this, all are listed.
#     permutations: 10000
#     # Columns of participants.tsv or the clinical table that the clinical table compares by
#     # t-test.
#     continuous: [age, age_onset, age_surgery, duration, fsiq]
#     # Columns that it compares by Fisher's or Freeman and Halton's test.
#     categorical: [sex, mri, lesion_status, lobe, target, hemisphere, pathology]

# # Sensitivity of network metrics to the sampling of contacts (Conrad 2020).
# sampling:
#   # BIDS entities that choose recordings, such as `task: [ictal]`; empty for all.
#   recordings: {}
#   # Applied in this order: notch, band-pass, resampling, reference, prewhitening.
#   preprocessing:
#     # Remove mains with its harmonics below Nyquist, mains alone, or nothing. One of:
#     # harmonics, fundamental, none.
#     notch: harmonics
#     # Width of each notch.
#     notch_width_hz: 2.0
#     # Edges of the zero-phase band-pass; null leaves a side open.
#     band_hz: [5.0, 115.0]
#     # The band-pass's family. Elliptic has 0.1 dB ripple and 60 dB attenuation each way. One
#     # of: butterworth, elliptic.
#     filter: elliptic
#     # The band-pass's order, each way.
#     order: 4
#     # Lower the rate to this; a slower recording keeps its own.
#     resample_hz: null
#     # Bipolar pairs are good contacts with one stem and consecutive numbers. One of: average,
#     # bipolar, none.
#     reference: average
#     # Order of the autoregressive model removed from each contact; 0 for none.
#     prewhiten_order: 1
#   # The networks to subsample. The first of each list, and the time nearest 0, are the main
#   # ones.
#   networks:
#     # Any of coherence, plv and correlation.
#     measures: [coherence]
#     # Bands by name.
#     bands_hz: {highgamma: [95.0, 105.0], beta: [15.0, 25.0]}
#     # Where windows start, from the onset.
#     times_s: [-10.0, -5.0, 0.0, 5.0, 10.0]
#     # Lengths of a window.
#     window_s: [1.0]
#     # Time between the windows that are averaged in a recording without an onset.
#     step_s: 1.0
#     # Any of each patient's first, second and last seizure, in order of session, run and time.
#     seizures: [first]
#     # Shares of edges to keep, the strongest first; 1 for no threshold.
#     densities: [1.0]
#     # Run every combination. Otherwise further seizures, windows and densities each vary
#     # alone, at the main time and band.
#     cross_all: false
#     # The tapers' time-half-bandwidth product.
#     half_bandwidth: 4.0
#     # Use squared coherence instead of its magnitude.
#     squared: false
#     # Networks computed elsewhere to take, such as `coherence_beta`. Empty takes those that
#     # measures and bands_hz name, or else all, from recordings with no signal.
#     ready_made: []
#     # What to do with negative weights, such as those of correlation. One of: absolute, zero,
#     # refuse.
#     negative_weights: absolute
#   # The jackknife over contacts.
#   removal:
#     # Random draws for each share removed, and for each zone spared.
#     draws: 1000
#     # Shares of contacts to remove. The first gives the confidence sets and the figures.
#     percents: [20.0, 40.0, 60.0, 80.0]
#     # The labels whose contacts are targeted and spared, and from which distance is measured.
#     zones: [soz, resected]
#     # Level of the confidence sets and intervals.
#     confidence: 0.95
#     # Size of a region for regional control centrality; null for the number of resected
#     # contacts.
#     region_contacts: null
#   # The highest ILAE class that counts as a good outcome.
#   ilae_success: 1
