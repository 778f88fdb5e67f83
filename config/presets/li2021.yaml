# Li (2021). The defaults are the thesis's; this fits them to OpenNeuro ds003029 as published,
# whose onset zones and outcomes are in a spreadsheet. For another dataset, set clinical_table to
# your own table, or to null.
preset: li2021
clinical_table: sourcedata/clinical_data_summary.xlsx
fragility:
  recordings: {task: [ictal]}
outcome:
  recordings: {task: [ictal]}
