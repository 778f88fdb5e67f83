usage:
  mandatory-flags:
    desc: Install the library first, with `pip install .` in the workflow's folder.
    flags: "--config dataset=BIDS_FOLDER results=results"
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
