# snakemake --profile workflow/profiles/slurm
# Give your account and partition on the command line, or in a copy of this file:
#   --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 200
# Without this, a job's threads are capped at the cores of the submit host.
cores: 4096
local-cores: 2
# Each retry doubles the job's memory and time.
retries: 2
keep-going: true
rerun-incomplete: true
latency-wait: 60
# Steps that follow each other share a submission: one per part, recording, patient or cohort.
groups:
  fragility_filter: fragility
  fragility_models: fragility
  fragility_norms: fragility
  fragility_heatmap: fragility
  fragility_part_filter: part
  fragility_part_models: part
  fragility_part_norms: part
  resection_markers: surgery
  resection_statistics: surgery
  resection_heatmaps: surgery
  scalp_clean: sources
  scalp_networks: sources
  outcome_statistics: outcome
  outcome_figures: outcome
  resection_cohort: resection
  resection_figures: resection
  simulation_effects: simulation
  simulation_figures: simulation
  interictal_cohort: interictal
  interictal_figures: interictal
  spikes_cohort: spikes
  spikes_figures: spikes
  sampling_statistics: sampling
  sampling_figures: sampling
  scalp_indices: scalp
  scalp_group: scalp
  scalp_figures: scalp
  markers_comparison: comparison
  markers_figures: comparison
  report_markers: report
  report_anatomy: report
  report_pages: report
