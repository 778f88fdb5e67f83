# Wang et al. 2020, on the interictal runs of OpenNeuro ds004100 as they are published.
preset: wang2020
interictal:
  recordings: {task: [interictal]}
  correlation:
    # The publication's notch has Q = 50, which is 1.2 Hz wide at this dataset's 60 Hz.
    preprocessing: {notch_width_hz: 1.2}
