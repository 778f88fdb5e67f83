// Contacts in three dimensions: an orthographic view that turns about their centre.

function startSpace() {
  const svg = byId("space");
  const shape = (tag, attributes, ...children) =>
    filled(document.createElementNS(svg.namespaceURI, tag), attributes, children);
  const { width, height } = svg.viewBox.baseVal;
  const placed = PATIENT.rows.flatMap(({ mm }, row) => (mm ? [{ row, mm }] : []));
  const ends = [0, 1, 2].map((axis) => {
    const along = placed.map(({ mm }) => mm[axis]);
    return [Math.min(...along) - 3, Math.max(...along) + 3];
  });
  const centre = ends.map(mean);
  const reach = Math.max(...placed.map(({ mm }) => Math.hypot(...mm.map((v, i) => v - centre[i]))));
  const perMm = (height / 2 - 14) / Math.max(reach, 10);
  const radius = clamp(1.8 * perMm, 3.5, 7);
  let [turn, tilt] = [-25, 35];

  // With both angles at zero, x runs to the right, z runs up and y runs away from the reader.
  function rotated([x, y, z]) {
    const [a, b] = [turn, tilt].map((degrees) => (degrees * Math.PI) / 180);
    const away = x * Math.sin(a) + y * Math.cos(a);
    return {
      right: x * Math.cos(a) - y * Math.sin(a),
      up: z * Math.cos(b) + away * Math.sin(b),
      away: away * Math.cos(b) - z * Math.sin(b),
    };
  }

  function projected(mm) {
    const { right, up, away } = rotated(mm.map((value, axis) => value - centre[axis]));
    return { x: width / 2 + right * perMm, y: height / 2 - up * perMm, away };
  }

  function frame() {
    const corner = (bits) => projected(ends.map((pair, axis) => pair[(bits >> axis) & 1]));
    const edges = [];
    for (let bits = 0; bits < 8; bits++) {
      for (const axis of [1, 2, 4].filter((bit) => !(bits & bit))) {
        const [from, to] = [corner(bits), corner(bits | axis)];
        edges.push(`M${from.x} ${from.y}L${to.x} ${to.y}`);
      }
    }
    const compass = PATIENT.axes.flatMap((name, axis) => {
      const { right, up } = rotated([0, 1, 2].map((other) => Number(other === axis)));
      if (Math.hypot(right, up) < 0.2) return [];
      const [x, y] = [42, height - 42];
      const label = { x: x + 33 * right, y: y + 4 - 33 * up, "text-anchor": "middle" };
      return [
        shape("path", { d: `M${x} ${y}l${24 * right} ${-24 * up}`, stroke: "#555d66" }),
        shape("text", label, name),
      ];
    });
    return [
      shape("path", { d: edges.join(""), stroke: "#d5d9de" }),
      ...compass,
      shape("path", { d: `M${width - 12} ${height - 12}h${-10 * perMm}`, stroke: "#555d66" }),
      shape("text", { x: width - 12, y: height - 18, "text-anchor": "end" }, "10 mm"),
    ];
  }

  function draw() {
    const { entries } = shownSeries(byId("colour").value);
    const values = new Map(entries.map((entry) => [entry.row, entry.value]));
    const [low, high] = [Math.min(...values.values()), Math.max(...values.values())];
    byId("colour-low").textContent = fixed(low, 2);
    byId("colour-high").textContent = fixed(high, 2);
    const points = placed
      .filter(({ row }) => values.has(row) || isContact(row))
      .map(({ row, mm }) => ({ row, value: values.get(row) ?? null, ...projected(mm) }));
    const dots = points.sort((a, b) => b.away - a.away).map(({ row, value, x, y }) => {
      const colour = colourAt(PATIENT.scales.viridis, (value - low) / (high - low || 1));
      const look = {
        fill: value === null ? "#fff" : `rgb(${colour})`,
        stroke: isPlanned(row) ? "#d55e00" : "#555d66",
        "stroke-width": isPlanned(row) ? 3 : 0.6,
      };
      const title = shape("title", {}, `${PATIENT.rows[row].name}: ${fixed(value)}`);
      return shape("circle", { cx: x, cy: y, r: radius, "data-row": row, ...look }, title);
    });
    const names = points.filter(({ value }) => value === high).slice(0, 1).map(({ row, x, y }) => {
      const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke" };
      return shape("text", { x: x + radius, y: y - radius - 2, ...halo }, PATIENT.rows[row].name);
    });
    svg.replaceChildren(...frame(), ...dots, ...names);
  }

  function look(toTurn, toTilt) {
    [turn, tilt] = [toTurn, clamp(toTilt, -90, 90)];
    draw();
  }

  let drag = null;
  svg.addEventListener("pointerdown", (event) => {
    drag = { x: event.clientX, y: event.clientY, turn, tilt, row: event.target.dataset.row };
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!drag) return;
    const [across, down] = [event.clientX - drag.x, event.clientY - drag.y];
    if (Math.hypot(across, down) > 3) drag.row = undefined;
    if (drag.row === undefined) look(drag.turn + across / 2, drag.tilt + down / 2);
  });
  svg.addEventListener("pointerup", () => {
    if (drag?.row !== undefined && isContact(Number(drag.row))) toggle(Number(drag.row));
  });
  svg.addEventListener("lostpointercapture", () => (drag = null));
  svg.addEventListener("keydown", (event) => {
    if (!ARROWS[event.key]) return;
    look(turn + 10 * ARROWS[event.key][0], tilt + 10 * ARROWS[event.key][1]);
    event.preventDefault();
  });
  for (const button of document.querySelectorAll("[data-view]")) {
    button.addEventListener("click", () => look(...button.dataset.view.split(" ").map(Number)));
  }
  byId("colour").addEventListener("change", draw);
  paintScale(byId("colour-scale"), PATIENT.scales.viridis);
  listeners.push(draw);
}
