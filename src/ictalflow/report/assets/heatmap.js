// A marker over time. Its values come as little-endian 16-bit steps; the last step is a gap.

function startHeatmap() {
  const GAP = 65535;
  const [canvas, box, tip] = ["heat", "heat-box", "heat-tip"].map(byId);
  let pen, map, steps, view, cursor, area, dragged;

  function load() {
    map = PATIENT.heatmaps[byId("heat-source").selectedIndex];
    steps = unpacked(map.steps, Uint16Array);
    byId("heat-low").textContent = Number(brief(map.limits[0]));
    byId("heat-high").textContent = Number(brief(map.limits[1]));
    paintScale(byId("heat-scale"), PATIENT.scales[map.scale]);
    byId("heat-note").textContent = map.note;
    cursor = [0, 0];
    reset();
  }

  // A view, a cursor and a size are pairs: columns first, then rows.
  const size = () => [map.columns, map.rows.length];
  const timeOf = (column) => map.start_s + column * map.width_s;
  const nameOf = (row) => ROWS[map.rows[row]].name;
  const valueOf = (column, row) => {
    const [step, [low, high]] = [steps[row * map.columns + column], map.limits];
    return step === GAP ? null : low + (step / (GAP - 1)) * (high - low);
  };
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
        const colour = colourAt(PATIENT.scales[map.scale], sum / count / (GAP - 1));
        image.data.set([...colour, 255], 4 * (y * image.width + x));
      }
    }
    const sheet = html("canvas", { width: image.width, height: rows });
    sheet.getContext("2d").putImageData(image, 0, 0);
    return sheet;
  }

  // Where rows are too thin for every name, the chosen one is named before its neighbours.
  function drawNames() {
    const rowPx = area.count[1] / view.count[1];
    const [every, marked] = [Math.ceil(NAME_PX / rowPx - 1e-9), placeOfChosen(map.rows)];
    pen.textAlign = "right";
    for (let row = view.from[1]; row < view.from[1] + view.count[1]; row++) {
      const { soz } = ROWS[map.rows[row]];
      pen.fillStyle = soz ? INK.onset : INK.ink;
      if (soz) pen.fillRect(area.from[0] - 6, pixelOf(row, 1), 4, rowPx);
      if (row === marked) {
        Object.assign(pen, { fillStyle: INK.chosen, strokeStyle: "#fff", lineWidth: 1 });
        if (rowPx > 6) pen.strokeRect(area.from[0], pixelOf(row, 1), area.count[0], rowPx);
        pen.fill(new Path2D(`M${area.from[0] + area.count[0]} ${pixelOf(row + 0.5, 1)}l9 -5v10z`));
      } else if (row % every || (marked >= 0 && Math.abs(row - marked) < every)) continue;
      pen.font = `${row === marked ? "bold " : ""}${NAME_PX}px sans-serif`;
      pen.fillText(nameOf(row), area.from[0] - 9, pixelOf(row + 0.5, 1), area.from[0] - 10);
    }
    pen.font = `${NAME_PX}px sans-serif`;
    canvas.dataset.line = marked >= 0 ? nameOf(marked) : "";
  }

  function drawTimes() {
    const [first, last] = [view.from[0], view.from[0] + view.count[0]].map(timeOf);
    const xOf = (time) => pixelOf((time - map.start_s) / map.width_s, 0);
    const bottom = area.from[1] + area.count[1];
    drawTimeAxis(pen, [first, last], xOf, bottom, map.time_label);
    const upright = (time, strokeStyle, lineWidth, dashes) => {
      Object.assign(pen, { strokeStyle, lineWidth }).setLineDash(dashes);
      if (time >= first && time <= last) pen.stroke(new Path2D(`M${xOf(time)} ${area.from[1]}V${bottom}`));
    };
    for (const onset of map.onsets_s) upright(onset, "#fff", 2, [6, 4]);
    if (chosen.time?.recording !== map.recording) return;
    upright(chosen.time.s - map.origin_s, "#fff", 4, []);
    upright(chosen.time.s - map.origin_s, INK.chosen, 2, []);
  }

  function draw() {
    const height = clamp(map.rows.length * 13, 140, 320) + 44;
    pen = freshPen(canvas, height);
    const longest = Math.max(...map.rows.map((row) => pen.measureText(ROWS[row].name).width));
    const left = Math.ceil(Math.min(longest, 150)) + 14;
    area = { from: [left, 6], count: [Math.max(canvas.clientWidth - left - 12, 1), height - 44] };
    pen.imageSmoothingEnabled = false;
    pen.drawImage(cells(area.count[0]), ...area.from, ...area.count);
    drawNames();
    drawTimes();
    box.hidden = tip.hidden = true;
  }

  // The chosen time's column colours the brain. Where there is none, the marker does again.
  function followTime() {
    const { recording, s } = chosen.time;
    const own = PATIENT.heatmaps.filter((other) => other.recording === recording);
    const index = PATIENT.heatmaps.indexOf(own.find(({ title }) => title === map.title) ?? own[0]);
    if (index >= 0 && map.recording !== recording) {
      byId("heat-source").selectedIndex = index;
      load();
    }
    const column = Math.floor((s - map.origin_s - map.start_s) / map.width_s + 1e-6);
    if (index < 0 || column < 0 || column >= map.columns) return choose({ moment: null });
    move([column - cursor[0], 0]);
    draw();
    const values = new Map(map.rows.map((row, at) => [row, valueOf(column, at)]));
    const title = `${map.title} at ${fixed(timeOf(column), 2)} s`;
    choose({ moment: { title, values, limits: map.limits, scale: PATIENT.scales[map.scale] } });
  }

  function chooseCell([column, row]) {
    const time = { recording: map.recording, s: map.origin_s + timeOf(column) };
    choose({ row: map.rows[row], time });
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
    const value = valueOf(column, row) === null ? "no window" : brief(valueOf(column, row));
    const words = `${nameOf(row)} at ${fixed(timeOf(column))} s: ${value}`;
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
  onKeys(canvas, { ...actions, Enter: () => chooseCell(cursor) }, (arrow, far) => {
    move(arrow.map((step, axis) => step * (far ? Math.ceil(view.count[axis] / 10) : 1)));
    point(cursor);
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
    // Columns may be thinner than the tremor of a click.
    const clicked = ((count[0] - 1) * area.count[0]) / view.count[0] < 4;
    if (clicked) chooseCell(to);
    else show(corner, [count[0], level ? view.count[1] : count[1]]);
  });
  canvas.addEventListener("lostpointercapture", () => (dragged = undefined));
  for (const leaving of ["pointerleave", "blur"]) {
    canvas.addEventListener(leaving, () => (box.hidden = tip.hidden = true));
  }
  canvas.addEventListener("dblclick", reset);
  for (const button of document.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", actions[button.dataset.zoom]);
  }
  byId("heat-source").addEventListener("change", () => {
    load();
    if (chosen.time?.recording === map.recording) followTime();
  });
  addEventListener("resize", draw);
  watch(["row"], () => {
    const row = placeOfChosen(map.rows);
    if (row >= 0) move([0, row - cursor[1]]);
    draw();
  });
  watch(["time"], followTime);
  load();
}
