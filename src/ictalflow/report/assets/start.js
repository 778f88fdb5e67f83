// Start the parts for which this patient has data.

if (ROWS.length) {
  startPanel();
  if (PATIENT.brain) startBrain();
  else startElectrodes();
  if (byId("contacts")) {
    startContacts();
    startPlanner();
  }
  if (byId("heat")) startHeatmap();
  if (byId("trace")) startTraces();
  choose({ row: chosen.row, sources: {}, plan: chosen.plan });
}
