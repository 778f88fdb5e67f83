// What the reader has chosen. Every view changes it through `choose`, and redraws on `watch`.

const chosen = {
  row: PATIENT.first_row,
  // A recording, and seconds from the start of its file.
  time: null,
  marker: PATIENT.lead,
  // By marker, the place of the series that is shown.
  sources: {},
  // The heatmap's values at that time, by row, while they colour the brain.
  moment: null,
  plan: new Set(),
};
const watchers = [];
const watch = (topics, redraw) => watchers.push({ topics, redraw });

function choose(changes) {
  Object.assign(chosen, changes);
  for (const { topics, redraw } of watchers) if (topics.some((own) => own in changes)) redraw();
}

// A row is a contact or a bipolar pair, which is removed with either of its contacts.
const isContact = (row) => ROWS[row].members[0] === row;
const isPlanned = (row) => ROWS[row].members.some((member) => chosen.plan.has(member));
const CONTACTS = [...ROWS.keys()].filter(isContact);

function togglePlanned(row) {
  const plan = new Set(chosen.plan);
  if (!plan.delete(row)) plan.add(row);
  choose({ plan });
}

// The place in `rows` of the chosen one, or else of one that shares a contact with it; or -1.
function placeOfChosen(rows) {
  if (chosen.row === null || rows.includes(chosen.row)) return rows.indexOf(chosen.row);
  const { members } = ROWS[chosen.row];
  return rows.findIndex((row) => ROWS[row].members.some((member) => members.includes(member)));
}

// A series comes as columns. Its `entries` map a row to that row's cells.
function shownSeries(marker) {
  const series = marker.series[chosen.sources[marker.key] ?? 0];
  const columns = Object.entries(series.columns);
  const entry = (at) => Object.fromEntries(columns.map(([name, cells]) => [name, cells[at]]));
  series.entries ??= new Map(series.columns.row.map((row, at) => [row, entry(at)]));
  return series;
}

// A pooled series holds mean percentile ranks, which must not pass for the marker's own unit.
const valueText = ({ pooled }, value) =>
  pooled && value !== null ? `${Math.round(100 * value)}%` : brief(value);

const chosenMarker = () => PATIENT.markers.find(({ key }) => key === chosen.marker);

function rankText({ rank, rank_low: low, rank_high: high, in_confidence_set: member }, interval) {
  const range = interval && Number.isFinite(low) ? ` (${low}\u2013${high})` : "";
  return `${member ? "\u25C6 " : ""}${rank}${range}`;
}
