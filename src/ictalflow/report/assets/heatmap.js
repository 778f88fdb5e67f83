// The fragility heatmap. Its values come as little-endian 16-bit steps; the last step is a gap.

function startHeatmap() {
  const GAP = 65535;
  const NAME_PX = 11;
  const [canvas, box, tip] = ["heat", "heat-box", "heat-tip"].map(byId);
  const pen = canvas.getContext("2d");
  let map, steps, view, cursor, area, dragged;

  function load() {
    map = PATIENT.heatmaps[byId("heat-source").selectedIndex];
    const bytes = atob(map.steps);
    steps = new Uint16Array(bytes.length / 2).map(
      (_, index) => bytes.charCodeAt(2 * index) | (bytes.charCodeAt(2 * index + 1) << 8),
    );
    byId("heat-note").textContent = map.note;
    cursor = [0, 0];
    reset();
  }

  // A view, a cursor and a size are pairs: columns first, then rows.
  const size = () => [map.columns, map.contacts.length];
  const timeOf = (column) => map.start_s + column * map.width_s;
  const pixelOf = (cell, axis) =>
    area.from[axis] + ((cell - view.from[axis]) / view.count[axis]) * area.count[axis];

  function show(from, count) {
    const counts = count.map((n, axis) => clamp(Math.round(n), 1, size()[axis]));
    const within = (cell, axis) => clamp(Math.round(cell), 0, size()[axis] - counts[axis]);
    view = { from: from.map(within), count: counts };
    cursor = cursor.map((at, axis) => clamp(at, view.from[axis], view.from[axis] + counts[axis] - 1));
    draw();
  }

  const reset = () => show([0, 0], size());

  // Rows zoom in only until every name is legible. The cursor keeps its place on the screen.
  function zoom(factor) {
    const legible = Math.min(view.count[1], Math.floor(area.count[1] / NAME_PX));
    const count = [view.count[0] * factor, Math.max(view.count[1] * factor, legible)];
    const from = cursor.map((at, i) => at - ((at - view.from[i]) * count[i]) / view.count[i]);
    show(from, count);
  }

  function cells(width) {
    const [columns, rows] = view.count;
    const image = new ImageData(Math.min(columns, width), rows);
    const edge = (x) => view.from[0] + Math.floor((x * columns) / image.width);
    for (let y = 0; y < rows; y++) {
      const offset = (view.from[1] + y) * map.columns;
      for (let x = 0; x < image.width; x++) {
        let [sum, count] = [0, 0];
        for (let at = offset + edge(x), end = offset + edge(x + 1); at < end; at++) {
          if (steps[at] === GAP) continue;
          sum += steps[at];
          count += 1;
        }
        if (!count) continue;
        const colour = colourAt(PATIENT.scales.turbo, sum / count / (GAP - 1));
        image.data.set([...colour, 255], 4 * (y * image.width + x));
      }
    }
    const sheet = html("canvas", { width: image.width, height: rows });
    sheet.getContext("2d").putImageData(image, 0, 0);
    return sheet;
  }

  function drawNames() {
    const rowPx = area.count[1] / view.count[1];
    const every = Math.ceil(NAME_PX / rowPx - 1e-9);
    pen.textAlign = "right";
    for (let row = view.from[1]; row < view.from[1] + view.count[1]; row++) {
      pen.fillStyle = map.soz[row] ? "#d00000" : "#1b1f24";
      if (map.soz[row]) pen.fillRect(area.from[0] - 6, pixelOf(row, 1), 4, rowPx);
      if (row % every) continue;
      pen.fillText(map.contacts[row], area.from[0] - 9, pixelOf(row + 0.5, 1), area.from[0] - 10);
    }
  }

  function drawTimes() {
    const [first, last] = [view.from[0], view.from[0] + view.count[0]].map(timeOf);
    const decade = 10 ** Math.floor(Math.log10((last - first) / 10));
    const step = [1, 2, 5, 10].map((n) => n * decade).find((own) => (last - first) / own <= 12);
    const xOf = (time) => pixelOf((time - map.start_s) / map.width_s, 0);
    const bottom = area.from[1] + area.count[1];
    Object.assign(pen, { textAlign: "center", fillStyle: "#1b1f24", lineWidth: 2 });
    for (let tick = Math.ceil(first / step); tick * step <= last; tick++) {
      pen.fillRect(xOf(tick * step), bottom, 1, 4);
      pen.fillText(Number((tick * step).toFixed(4)), xOf(tick * step), bottom + 12);
    }
    pen.fillText(map.time_label, area.from[0] + area.count[0] / 2, bottom + 29);
    pen.setLineDash([6, 4]);
    pen.strokeStyle = "#fff";
    for (const onset of map.onsets_s.filter((time) => time >= first && time <= last)) {
      pen.stroke(new Path2D(`M${xOf(onset)} ${area.from[1]}V${bottom}`));
    }
  }

  function draw() {
    const width = canvas.clientWidth;
    const height = clamp(map.contacts.length * 18, 200, 560) + 44;
    const density = Math.max(devicePixelRatio, 2);
    Object.assign(canvas, { width: width * density, height: height * density });
    pen.scale(density, density);
    Object.assign(pen, { font: `${NAME_PX}px sans-serif`, textBaseline: "middle" });
    const longest = Math.max(...map.contacts.map((name) => pen.measureText(name).width));
    const left = Math.ceil(Math.min(longest, 150)) + 14;
    area = { from: [left, 6], count: [Math.max(width - left - 16, 1), height - 44] };
    pen.imageSmoothingEnabled = false;
    pen.drawImage(cells(area.count[0]), ...area.from, ...area.count);
    drawNames();
    drawTimes();
    box.hidden = tip.hidden = true;
  }

  function outline(a, b) {
    const [left, top] = [0, 1].map((axis) => pixelOf(Math.min(a[axis], b[axis]), axis));
    const [right, bottom] = [0, 1].map((axis) => pixelOf(Math.max(a[axis], b[axis]) + 1, axis));
    const place = { left, top, width: right - left, height: bottom - top };
    for (const [side, pixels] of Object.entries(place)) box.style[side] = `${pixels}px`;
    box.hidden = false;
  }

  function point(cell) {
    cursor = cell;
    const [column, row] = cell;
    const step = steps[row * map.columns + column];
    const value = step === GAP ? "no window" : fixed(step / (GAP - 1));
    const words = `${map.contacts[row]} at ${fixed(timeOf(column))} s: ${value}`;
    byId("heat-reading").textContent = tip.textContent = words;
    outline(dragged ?? cell, cell);
    tip.hidden = false;
    const left = Math.min(pixelOf(column + 0.5, 0) + 12, canvas.clientWidth - tip.offsetWidth);
    Object.assign(tip.style, { left: `${left}px`, top: `${pixelOf(row + 1, 1) + 10}px` });
  }

  const cellAt = (event) =>
    [event.offsetX, event.offsetY].map((pixel, axis) => {
      const along = ((pixel - area.from[axis]) / area.count[axis]) * view.count[axis];
      return view.from[axis] + clamp(Math.floor(along), 0, view.count[axis] - 1);
    });

  function move(by) {
    cursor = cursor.map((at, axis) => clamp(at + by[axis], 0, size()[axis] - 1));
    const from = view.from.map((at, i) => clamp(at, cursor[i] - view.count[i] + 1, cursor[i]));
    if (from.some((at, axis) => at !== view.from[axis])) show(from, view.count);
  }

  const actions = { "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2), 0: reset };
  canvas.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || actions[event.key])) return;
    const stride = (axis) => (event.shiftKey ? Math.ceil(view.count[axis] / 10) : 1);
    if (arrow) move(arrow.map((step, axis) => step * stride(axis)));
    else actions[event.key]();
    point(cursor);
    event.preventDefault();
  });
  canvas.addEventListener("pointerdown", (event) => {
    dragged = cellAt(event);
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => point(cellAt(event)));
  canvas.addEventListener("pointerup", (event) => {
    const [from, to] = [dragged ?? cellAt(event), cellAt(event)];
    const count = from.map((at, axis) => Math.abs(at - to[axis]) + 1);
    // A level drag zooms in time alone.
    const level = count[1] < 3;
    const corner = [Math.min(from[0], to[0]), level ? view.from[1] : Math.min(from[1], to[1])];
    if (count[0] > 1) show(corner, [count[0], level ? view.count[1] : count[1]]);
  });
  canvas.addEventListener("lostpointercapture", () => (dragged = undefined));
  for (const leaving of ["pointerleave", "blur"]) {
    canvas.addEventListener(leaving, () => (box.hidden = tip.hidden = true));
  }
  canvas.addEventListener("dblclick", reset);
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", actions[button.dataset.zoom]);
  }
  byId("heat-source").addEventListener("change", load);
  addEventListener("resize", draw);
  paintScale(byId("heat-scale"), PATIENT.scales.turbo);
  load();
}
