// The plan, its scores beside the actual resection's, and its file.

const plan = new Set();
const listeners = [];
const announce = () => listeners.forEach((listener) => listener());

// A row is a contact or a bipolar pair, which is removed with either of its contacts.
const isPlanned = (row) => PATIENT.rows[row].members.some((member) => plan.has(member));
const isContact = (row) => PATIENT.rows[row].members[0] === row;
const CONTACTS = PATIENT.rows.map((_, row) => row).filter(isContact);

function toggle(row) {
  if (!plan.delete(row)) plan.add(row);
  announce();
}

// A marker's values in the recording that the reader has chosen.
function shownSeries(key) {
  const marker = PATIENT.markers.find((candidate) => candidate.key === key);
  return marker?.series[byId(`source-${key}`)?.selectedIndex ?? 0];
}

const mean = (values) =>
  values.length ? values.reduce((sum, value) => sum + value, 0) / values.length : null;

// The chance that a spared contact is stronger than a removed one. Ties count half.
function distinguishability(removed, spared) {
  const wins = (strength) => mean(removed.map((other) => (Math.sign(strength - other) + 1) / 2));
  return removed.length ? mean(spared.map(wins)) : null;
}

function veryHighRemoved(removed, spared) {
  const count = (values) => values.filter((z) => z >= PATIENT.very_high_z).length;
  const [taken, all] = [count(removed), count(removed) + count(spared)];
  if (!all) return { value: null, text: "none found" };
  return { value: taken / all, text: `${Math.round((100 * taken) / all)}% (${taken} of ${all})` };
}

const shown = (value) => ({ value, text: fixed(value) });
const SCORES = {
  drs: ["strength", (removed, spared) => shown(distinguishability(removed, spared))],
  outflow: ["outflow_z", veryHighRemoved],
  inside: ["fragility", (removed) => shown(mean(removed))],
  outside: ["fragility", (_, spared) => shown(mean(spared))],
};

// Whether each entry is removed; null where that is unknown. A mask may give one analysis a
// resection of its own, so a marker's labels come before the patient's.
const FATES = {
  plan: (entries) => entries.map((entry) => isPlanned(entry.row)),
  actual: (entries) =>
    entries.some((entry) => entry.resected !== null)
      ? entries.map((entry) => entry.resected)
      : entries.map((entry) => PATIENT.rows[entry.row].resected),
};

function scoreOf(name, side) {
  const [key, score] = SCORES[name];
  const { entries } = shownSeries(key);
  const fates = FATES[side](entries);
  if (fates.every((fate) => fate === null)) return shown(null);
  const values = (fate) => entries.filter((_, at) => fates[at] === fate).map(({ value }) => value);
  return score(values(true), values(false));
}

function showScores() {
  byId("plan-count").textContent = plan.size;
  for (const name of Object.keys(SCORES).filter((own) => byId(`plan-${own}`))) {
    for (const side of Object.keys(FATES)) {
      const { value, text } = scoreOf(name, side);
      filled(byId(`${side}-${name}`), { "data-value": value ?? "n/a" }, []).textContent = text;
    }
  }
}

// As in every result table, an apostrophe keeps a spreadsheet from running a cell as a formula.
function tableCell(text) {
  const guarded = text.replace(/[\t\r\n]/g, " ").replace(/^[=+\-@]/, "'$&");
  return /[",;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function savePlan() {
  const id = PATIENT.participant_id;
  const rows = CONTACTS.map((row) => [id, PATIENT.rows[row].name, String(plan.has(row))]);
  const lines = [PATIENT.plan_columns, ...rows].map((row) => `${row.map(tableCell).join("\t")}\n`);
  const href = URL.createObjectURL(new Blob(lines, { type: "text/tab-separated-values" }));
  html("a", { href, download: `${id}_plan.tsv` }).click();
}

function startPlanner() {
  for (const button of document.querySelectorAll("[data-tick]")) {
    button.addEventListener("click", () => {
      plan.clear();
      for (const row of CONTACTS) if (PATIENT.rows[row][button.dataset.tick]) plan.add(row);
      announce();
    });
  }
  byId("save").addEventListener("click", savePlan);
  listeners.push(showScores);
}
