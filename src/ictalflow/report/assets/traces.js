// Excerpts of the recorded signal. Times in here count from the start of the file.

function startTraces() {
  const ROW_PX = 18;
  const [canvas, axis, box, slider] = ["trace", "trace-axis", "trace-box", "trace-time"].map(byId);
  let source, clip, lines, from, gain, left;
  let spike = null;
  const rate = () => source.sfreq_hz;
  const endOf = (own) => own.start_s + own.count / rate();
  const span = () => Math.min(Number(byId("trace-span").value), clip.count / rate());
  const xOf = (time) => left + ((time - from) / span()) * (canvas.clientWidth - left - 12);
  const spikeHolds = (line) => line.members.some((row) => spike?.rows.includes(row));

  // Microvolts of each line, in the chosen reference.
  function reference() {
    const steps = unpacked(clip.steps, Int16Array);
    const data = clip.step_uv.map((size, at) =>
      Float32Array.from(steps.subarray(at * clip.count, (at + 1) * clip.count), (step) => step * size),
    );
    const kind = byId("trace-reference").value;
    const common = new Float32Array(clip.count);
    const kept = kind === "average" ? data.filter((_, at) => source.kept[at]) : [];
    for (const own of kept) own.forEach((value, at) => (common[at] += value / kept.length));
    const parts = kind === "bipolar" ? source.pairs : data.map((_, at) => [at]);
    lines = parts.map((part) => {
      const members = part.map((at) => source.rows[at]);
      const other = data[part[1]] ?? common;
      return {
        members,
        name: members.map((row) => ROWS[row].name).join("-"),
        kept: part.every((at) => source.kept[at]),
        values: data[part[0]].map((value, at) => value - other[at]),
      };
    });
  }

  function fitGain() {
    const sizes = lines.map(({ values }) => mean(values.map(Math.abs))).sort((a, b) => a - b);
    gain = roundStep(5 * sizes[Math.floor(sizes.length / 2)] || 1);
  }

  function drawLine(pen, line, y) {
    const first = Math.round((from - clip.start_s) * rate());
    const last = Math.min(first + Math.round(span() * rate()), clip.count);
    const [start, perSample] = [xOf(clip.start_s), xOf(from + 1 / rate()) - left];
    pen.beginPath();
    for (let at = first; at < last; at++) {
      pen.lineTo(start + at * perSample, y + (line.values[at] / gain) * ROW_PX);
    }
    pen.stroke();
  }

  function drawMarks(pen, height) {
    const upright = (time, colour, dashes) => {
      if (time < from || time > from + span()) return;
      Object.assign(pen, { strokeStyle: colour, lineWidth: 1.2 }).setLineDash(dashes);
      pen.stroke(new Path2D(`M${xOf(time)} 0V${height}`));
    };
    for (const onset of source.onsets_s) upright(onset, INK.onset, [6, 4]);
    if (chosen.time?.recording === source.recording) upright(chosen.time.s, INK.chosen, []);
    pen.setLineDash([]);
    for (const own of source.spikes.filter(({ s }) => s >= from && s <= from + span())) {
      pen.fillStyle = own === spike ? "#f0e442cc" : "#f0e44255";
      lines.forEach(({ members }, at) => {
        if (own.rows.length && !members.some((row) => own.rows.includes(row))) return;
        pen.fillRect(xOf(own.s - 0.03), (at + 0.5) * ROW_PX, xOf(own.s + 0.12) - xOf(own.s - 0.03), ROW_PX);
      });
    }
  }

  const chosenLine = () => {
    const wanted = ROWS[chosen.row].members;
    const first = lines.findIndex(({ members }) => members[0] === wanted[0]);
    return first >= 0 ? first : lines.findIndex(({ members }) => members.includes(wanted[0]));
  };

  function draw() {
    from = clamp(from, clip.start_s, Math.max(endOf(clip) - span(), clip.start_s));
    const [height, marked] = [(lines.length + 1) * ROW_PX, chosenLine()];
    const pen = freshPen(canvas, height);
    left = Math.min(Math.max(...lines.map(({ name }) => pen.measureText(name).width)), 150) + 14;
    pen.fillStyle = INK["chosen-wash"];
    if (marked >= 0) pen.fillRect(0, (marked + 0.5) * ROW_PX, canvas.clientWidth, ROW_PX);
    drawMarks(pen, height);
    Object.assign(pen, { textAlign: "right", lineJoin: "round" });
    lines.forEach((line, at) => {
      const plain = line.kept ? INK.ink : "#a3a9b0";
      pen.fillStyle = line.members.some((row) => ROWS[row].soz) ? INK.onset : plain;
      pen.fillText(line.name, left - 8, (at + 1) * ROW_PX, left - 10);
      Object.assign(pen, at === marked ? { strokeStyle: INK.chosen, lineWidth: 1.2 } : { strokeStyle: plain, lineWidth: 0.5 });
      drawLine(pen, line, (at + 1) * ROW_PX);
    });
    const shown = from - source.origin_s;
    drawTimeAxis(freshPen(axis, 36), [shown, shown + span()], (time) => xOf(time + source.origin_s), 0, source.time_label);
    Object.assign(slider, { min: clip.start_s, max: Math.max(endOf(clip) - span(), clip.start_s), value: from });
    slider.setAttribute("aria-valuetext", `from ${fixed(shown, 1)} s`);
    byId("trace-gain").textContent = `${Number(gain.toPrecision(2))} \u00B5V between lines`;
    Object.assign(canvas.dataset, { from: shown, line: lines[marked]?.name ?? "" });
  }

  function open(index) {
    source = PATIENT.traces[index];
    [clip, spike] = [source.clips[0], null];
    byId("trace-source").selectedIndex = index;
    byId("trace-note").textContent = source.note;
    byId("trace-reference").querySelector("[value=bipolar]").disabled = !source.pairs.length;
    if (!source.pairs.length && byId("trace-reference").value === "bipolar") byId("trace-reference").value = "average";
    byId("spike-controls").hidden = !source.spikes.length;
    byId("trace-onset").hidden = !source.onsets_s.length;
    byId("spike-reading").textContent = `${source.spikes.length} to step through`;
    reference();
    fitGain();
    from = clip.start_s;
    goTo(source.onsets_s[0] ?? from, true);
  }

  // Whether an excerpt holds that time.
  function goTo(time, centred) {
    const holder = source.clips.find((own) => own.start_s <= time && time <= endOf(own));
    if (holder && holder !== clip) {
      clip = holder;
      reference();
    }
    if (holder && (centred || time < from || time > from + span())) from = time - 0.4 * span();
    draw();
    return Boolean(holder);
  }

  const showLine = (at) => at >= 0 && reveal(box, (at - 1) * ROW_PX, (at + 3) * ROW_PX);
  const chooseTime = (s, more) => choose({ time: { recording: source.recording, s }, ...more });

  function stepSpike(by) {
    const { spikes } = source;
    if (!spikes.length) return;
    const at = spike ? (spikes.indexOf(spike) + by + spikes.length) % spikes.length : 0;
    spike = spikes[at];
    goTo(spike.s, true);
    const names = spike.rows.map((row) => ROWS[row].name);
    const where = names.length ? ` on ${names.slice(0, 5).join(", ")}${names.length > 5 ? ` and ${names.length - 5} more` : ""}` : "";
    byId("spike-reading").textContent = `${at + 1} of ${spikes.length}, at ${fixed(spike.s - source.origin_s, 2)} s${where}; ${spike.fate}`;
    const stays = !names.length || spike.rows.includes(chosen.row);
    chooseTime(spike.s, stays ? {} : { row: spike.rows[0] });
    showLine(stays && names.length ? chosenLine() : lines.findIndex(spikeHolds));
  }

  function nextOnset() {
    const later = source.onsets_s.find((onset) => onset > from + span()) ?? source.onsets_s[0];
    goTo(later, true);
    chooseTime(later);
  }

  // Past the end of one excerpt comes the next.
  function scroll(seconds) {
    const atEnd = seconds > 0 ? from + span() >= endOf(clip) - 1e-6 : from <= clip.start_s;
    const next = atEnd && source.clips[source.clips.indexOf(clip) + Math.sign(seconds)];
    if (next) return goTo(seconds > 0 ? next.start_s : endOf(next), true);
    from += seconds;
    draw();
  }

  function amplify(factor) {
    gain /= factor;
    draw();
  }

  const actions = {
    "+": () => amplify(2),
    "=": () => amplify(2),
    "-": () => amplify(0.5),
    n: () => stepSpike(1),
    p: () => stepSpike(-1),
    o: () => source.onsets_s.length && nextOnset(),
    ",": () => scroll(-span() / 2),
    ".": () => scroll(span() / 2),
  };
  onKeys(canvas, actions, ([across, down], far) => {
    if (across) scroll(across * span() * (far ? 1 : 0.1));
    else choose({ row: lines[clamp(chosenLine() + down, 0, lines.length - 1)].members[0] });
  });
  for (const button of document.querySelectorAll("[data-trace]")) {
    button.addEventListener("click", actions[button.dataset.trace]);
  }
  canvas.addEventListener("click", ({ offsetX, offsetY }) => {
    const [row] = lines[clamp(Math.round(offsetY / ROW_PX) - 1, 0, lines.length - 1)].members;
    if (offsetX < left) choose({ row });
    else chooseTime(from + ((offsetX - left) / (xOf(from + span()) - left)) * span(), { row });
  });
  slider.addEventListener("input", () => {
    from = Number(slider.value);
    draw();
  });
  byId("trace-source").addEventListener("change", ({ target }) => open(target.selectedIndex));
  byId("trace-span").addEventListener("change", () => goTo(spike?.s ?? from));
  byId("trace-reference").addEventListener("change", () => {
    reference();
    fitGain();
    draw();
  });
  addEventListener("resize", draw);
  watch(["row"], () => {
    draw();
    showLine(chosenLine());
  });
  watch(["time"], () => {
    const index = PATIENT.traces.findIndex(({ recording }) => recording === chosen.time.recording);
    if (index >= 0 && PATIENT.traces[index] !== source) open(index);
    byId("trace-missing").hidden = index >= 0 && goTo(chosen.time.s);
  });
  open(0);
}
