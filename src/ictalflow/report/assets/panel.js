// The panel beside the page: what colours the contacts, and all about the chosen one.

function colouring() {
  if (chosen.moment) return chosen.moment;
  const { entries, pooled } = chosenMarker() ? shownSeries(chosenMarker()) : { entries: [] };
  const values = new Map([...entries].map(([row, { value }]) => [row, value]));
  const limits = [Math.min(...values.values()), Math.max(...values.values())];
  return { values, limits, pooled, scale: PATIENT.scales.viridis };
}

// `points` are {row, x, y, radius}, the farthest first.
function contactDots(points, width) {
  const { values, limits: [low, high], scale, pooled } = colouring();
  const shown = points.filter(({ row }) => values.has(row) || isContact(row) || row === chosen.row);
  // Where pairs hold the values, the contacts between them step back.
  const paired = [...values.keys()].some((row) => !isContact(row));
  const dots = shown.flatMap(({ row, x, y, radius: whole }) => {
    const value = values.get(row) ?? null;
    const radius = paired && value === null ? 0.4 * whole : whole;
    const fill = value === null ? "#fff" : `rgb(${colourAt(scale, (value - low) / (high - low || 1))})`;
    const title = shape("title", {}, `${ROWS[row].name}: ${valueText({ pooled }, value)}`);
    const ring = (kind, by) => shape("circle", { cx: x, cy: y, r: radius + by, class: `ring ${kind}` });
    return [
      ...(isPlanned(row) ? [ring("removed", ROWS[row].soz ? 2.8 : 1.2)] : []),
      ...(ROWS[row].soz ? [ring("onset", 1)] : []),
      shape("circle", { cx: x, cy: y, r: radius, fill, "data-row": row }, title),
    ];
  });
  const marks = shown.filter(({ row }) => row === chosen.row).flatMap(({ row, x, y, radius }) => {
    const label = { x: clamp(x, 30, width - 30), y: y - radius - 13, "text-anchor": "middle" };
    return [
      shape("circle", { cx: x, cy: y, r: radius + 5, class: "ring chosen" }),
      shape("text", { ...label, class: "chosen" }, ROWS[row].name),
    ];
  });
  return [...dots, ...marks];
}

function showColouring() {
  const { values, limits, scale, title, pooled } = colouring();
  const marker = chosenMarker();
  byId("colour-key").hidden = !values.size;
  ["colour-low", "colour-high"].forEach((id, end) => (byId(id).textContent = valueText({ pooled }, limits[end])));
  paintScale(byId("colour-scale"), scale);
  const options = PATIENT.markers.map((own) => new Option(own.title, own.key));
  byId("colour").replaceChildren(...options, ...(title ? [new Option(title, "")] : []));
  byId("colour").value = title ? "" : chosen.marker;
  const series = title || !marker ? [] : marker.series;
  byId("source").replaceChildren(...series.map(({ label }) => new Option(label)));
  byId("source").selectedIndex = chosen.sources[chosen.marker] ?? 0;
  byId("source").parentNode.hidden = series.length < 2;
}

function showContact() {
  const { region, soz, resected, verdict, mm } = ROWS[chosen.row];
  byId("contact").value = chosen.row;
  Object.assign(byId("contact-planned"), { checked: isPlanned(chosen.row), disabled: !isContact(chosen.row) });
  const tags = [[soz, "onset", "onset zone"], [resected, "removed", "resected"], [verdict, "caution", verdict]];
  byId("contact-about").replaceChildren(
    html("span", {}, region ?? (mm && PATIENT.brain.atlas ? "No atlas region nearby" : "")),
    ...tags.filter(([holds]) => holds).map(([, kind, words]) => html("span", { class: `tag ${kind}` }, words)),
  );
  const lines = PATIENT.markers.flatMap((marker) => {
    const { entries, columns, pooled } = shownSeries(marker);
    const row = columns.row[placeOfChosen(columns.row)];
    if (row === undefined) return [];
    const name = row === chosen.row ? marker.title : `${marker.title}, ${ROWS[row].name}`;
    const cells = [valueText({ pooled }, entries.get(row).value), rankText(entries.get(row), true)];
    const numbers = cells.map((cell) => html("td", { class: "number" }, cell));
    return [html("tr", {}, html("th", { scope: "row" }, name), ...numbers)];
  });
  byId("contact-values").tBodies[0].replaceChildren(...lines);
  byId("contact-values").hidden = !lines.length;
}

function startPanel() {
  byId("contact").append(...ROWS.map(({ name }, row) => new Option(name, row)));
  const onChange = (id, changes) =>
    byId(id).addEventListener("change", ({ target }) => choose(changes(target)));
  onChange("contact", ({ value }) => ({ row: Number(value) }));
  onChange("colour", ({ value }) => ({ marker: value, moment: null }));
  onChange("source", ({ selectedIndex }) => ({ sources: { ...chosen.sources, [chosen.marker]: selectedIndex } }));
  byId("contact-planned").addEventListener("change", () => togglePlanned(chosen.row));
  for (const button of document.querySelectorAll("[data-choose]")) {
    button.addEventListener("click", () => choose({ row: Number(button.dataset.choose) }));
  }
  watch(["marker", "sources", "moment"], showColouring);
  watch(["row", "sources", "plan"], showContact);
}
