// The cortex, shaded triangle by triangle. It needs no graphics card, and so it shows and prints
// on any computer.

function surfacePainter(packed, canvas) {
  const mm = Float32Array.from(unpacked(packed.tenths_mm, Int16Array), (tenths) => tenths / 10);
  const corners = unpacked(packed.triangles, Uint16Array);
  const depth = unpacked(packed.depth, Uint8Array);
  const normals = new Float32Array(mm.length);
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [3 * corners[at], 3 * corners[at + 1], 3 * corners[at + 2]];
    for (let axis = 0; axis < 3; axis++) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const cross =
        (mm[b + i] - mm[a + i]) * (mm[c + j] - mm[a + j]) -
        (mm[b + j] - mm[a + j]) * (mm[c + i] - mm[a + i]);
      normals[a + axis] += cross;
      normals[b + axis] += cross;
      normals[c + axis] += cross;
    }
  }
  const [xs, ys, zs, lights] = [0, 1, 2, 3].map(() => new Float32Array(depth.length));
  const along = (axis, values, at) =>
    axis[0] * values[at] + axis[1] * values[at + 1] + axis[2] * values[at + 2];

  // `view` has the unit vectors right, up and away, the point at the centre, and pixels per mm.
  function project({ right, up, away, centre, perMm }, density) {
    const lamp = away.map((value, axis) => -0.85 * value + 0.42 * up[axis] - 0.3 * right[axis]);
    const [middleX, middleY] = [along(right, centre, 0), along(up, centre, 0)];
    for (let vertex = 0, at = 0; vertex < depth.length; vertex++, at += 3) {
      xs[vertex] = canvas.width / 2 + (along(right, mm, at) - middleX) * perMm * density;
      ys[vertex] = canvas.height / 2 - (along(up, mm, at) - middleY) * perMm * density;
      zs[vertex] = along(away, mm, at);
      const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]) || 1;
      const lit = Math.max(along(lamp, normals, at) / length, 0);
      lights[vertex] = (168 + 84 * lit) * (1 - (0.22 * depth[vertex]) / 255);
    }
  }

  return (view, density) => {
    const [width, height] = [view.width, view.height].map((size) => Math.round(size * density));
    Object.assign(canvas, { width, height });
    project(view, density);
    const image = new ImageData(width, height);
    const pixels = image.data;
    const nearest = new Float32Array(width * height).fill(Infinity);
    for (let at = 0; at < corners.length; at += 3) {
      const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
      const [bx, by, cx, cy] = [xs[b] - xs[a], ys[b] - ys[a], xs[c] - xs[a], ys[c] - ys[a]];
      const area = bx * cy - by * cx;
      if (area >= 0) continue;
      const left = Math.max(Math.ceil(Math.min(xs[a], xs[b], xs[c])), 0);
      const right = Math.min(Math.max(xs[a], xs[b], xs[c]), width - 1);
      const top = Math.max(Math.ceil(Math.min(ys[a], ys[b], ys[c])), 0);
      const bottom = Math.min(Math.max(ys[a], ys[b], ys[c]), height - 1);
      for (let y = top; y <= bottom; y++) {
        for (let x = left; x <= right; x++) {
          const towardsB = ((x - xs[a]) * cy - (y - ys[a]) * cx) / area;
          const towardsC = (bx * (y - ys[a]) - by * (x - xs[a])) / area;
          if (towardsB < 0 || towardsC < 0 || towardsB + towardsC > 1) continue;
          const rest = 1 - towardsB - towardsC;
          const z = rest * zs[a] + towardsB * zs[b] + towardsC * zs[c];
          const pixel = y * width + x;
          if (z >= nearest[pixel]) continue;
          nearest[pixel] = z;
          const light = rest * lights[a] + towardsB * lights[b] + towardsC * lights[c];
          pixels[4 * pixel] = light + 3;
          pixels[4 * pixel + 1] = light;
          pixels[4 * pixel + 2] = light - 2;
          pixels[4 * pixel + 3] = 255;
        }
      }
    }
    canvas.getContext("2d").putImageData(image, 0, 0);
  };
}
