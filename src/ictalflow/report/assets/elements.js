// Building the page. Users' text only ever enters it as text nodes.

const PATIENT = JSON.parse(document.getElementById("patient").textContent);
const byId = (id) => document.getElementById(id);
const fixed = (value, digits = 3) => (value === null ? "n/a" : value.toFixed(digits));
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

// `scale` is 256 [red, green, blue] colours, and `share` lies in [0, 1].
const colourAt = (scale, share) => scale[Math.round(clamp(share, 0, 1) * 255)];

function paintScale(node, scale) {
  const stops = scale.filter((_, index) => index % 15 === 0).map((colour) => `rgb(${colour})`);
  node.style.background = `linear-gradient(to right, ${stops})`;
}

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
