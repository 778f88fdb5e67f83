// Start the parts for which this patient has data.

if (byId("contacts")) {
  startPlanner();
  startContacts();
  if (byId("space")) startSpace();
  announce();
}
if (byId("heat")) startHeatmap();
