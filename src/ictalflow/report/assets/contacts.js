// The sortable table of contacts.

function contactColumns() {
  const label = (title, key) => ({
    title,
    key: (row) => PATIENT.rows[row][key],
    text: (row) => ({ true: "yes", false: "", null: "n/a" })[PATIENT.rows[row][key]],
  });
  const columns = [
    { title: "Plan", key: (row) => isPlanned(row) },
    { title: "Contact", key: (row) => PATIENT.rows[row].name, rising: true },
    label("Onset zone", "soz"),
    label("Resected", "resected"),
  ];
  for (const marker of PATIENT.markers) {
    const entries = new Map(shownSeries(marker.key).entries.map((entry) => [entry.row, entry]));
    const column = (title, key, text, more) => ({
      title,
      marker,
      key: (row) => entries.get(row)?.[key] ?? null,
      text: (row) => (entries.has(row) ? text(entries.get(row)) : "n/a"),
      ...more,
    });
    columns.push(column("Value", "value", (entry) => fixed(entry.value), { opens: true }));
    if (marker.key === "consensus") {
      const text = (entry) => fixed(entry.percentile_spread, 2);
      if (PATIENT.markers.length > 2) columns.push(column("Spread", "percentile_spread", text));
    } else {
      const member = (row) => entries.get(row)?.in_confidence_set;
      columns.push(column("Rank", "rank", rankText, { rising: true, member }));
    }
  }
  return columns;
}

function rankText(entry) {
  const interval = entry.rank_low === null ? "" : ` (${entry.rank_low}\u2013${entry.rank_high})`;
  return `${entry.in_confidence_set ? "\u25C6 " : ""}${entry.rank}${interval}`;
}

function contactRow(row, columns) {
  const { name, soz } = PATIENT.rows[row];
  const box = html("input", { type: "checkbox", "aria-label": `Remove ${name}` });
  box.disabled = !isContact(row);
  box.addEventListener("change", () => toggle(row));
  const cells = columns.slice(2).map((column) => {
    const kinds = [column.marker && "number", column.opens && "opens", column.member?.(row) && "member"];
    return html("td", { class: kinds.filter(Boolean).join(" ") }, column.text(row));
  });
  const heading = html("th", { scope: "row", class: soz ? "name onset" : "name" }, name);
  return html("tr", { "data-row": row }, html("td", {}, box), heading, ...cells);
}

function startContacts() {
  const { tHead: head, tBodies: [body] } = byId("contacts");
  const byName = new Intl.Collator("en", { numeric: true }).compare;
  let columns, headings;
  let order = { index: 4, rising: false };

  function sort() {
    const { key } = columns[order.index];
    const compare = (first, second) => {
      const [a, b] = [first, second].map((line) => key(Number(line.dataset.row)));
      if (a === null || b === null) return (a === null) - (b === null);
      return (typeof a === "string" ? byName(a, b) : a - b) * (order.rising ? 1 : -1);
    };
    body.append(...[...body.rows].sort(compare));
    headings.forEach((heading) => heading.removeAttribute("aria-sort"));
    headings[order.index].setAttribute("aria-sort", order.rising ? "ascending" : "descending");
  }

  function headingOf(column, index) {
    const name = [column.marker?.title, column.title].filter(Boolean).join(", ");
    const button = html("button", { type: "button", "aria-label": `Sort by ${name}` }, column.title);
    button.addEventListener("click", () => {
      order = { index, rising: index === order.index ? !order.rising : Boolean(column.rising) };
      sort();
    });
    const kind = column.marker ? `number${column.opens ? " opens" : ""}` : "";
    return html("th", { scope: "col", class: kind, rowspan: column.marker ? 1 : 2 }, button);
  }

  function build() {
    columns = contactColumns();
    headings = columns.map(headingOf);
    const groups = PATIENT.markers.map((marker) => {
      const colspan = columns.filter((column) => column.marker === marker).length;
      return html("th", { scope: "colgroup", colspan, class: "opens" }, marker.title);
    });
    head.replaceChildren(
      html("tr", {}, ...headings.slice(0, 4), ...groups),
      html("tr", {}, ...headings.slice(4)),
    );
    body.replaceChildren(...PATIENT.rows.map((_, row) => contactRow(row, columns)));
    sort();
  }

  body.addEventListener("keydown", (event) => {
    const step = ARROWS[event.key]?.[1];
    if (!step) return;
    const boxes = [...body.querySelectorAll("input:enabled")];
    boxes[boxes.indexOf(event.target) + step]?.focus();
    event.preventDefault();
  });
  for (const select of document.querySelectorAll("[id^=source-]")) {
    select.addEventListener("change", () => {
      build();
      announce();
    });
  }
  listeners.push(() => {
    for (const line of body.rows) {
      const planned = isPlanned(Number(line.dataset.row));
      line.querySelector("input").checked = planned;
      line.classList.toggle("planned", planned);
    }
  });
  build();
}
