// The two pictures of the trajectories, through time and embedded, and their controls.
import { count, data, setColour, setName, summary, unpack, xiName } from "./data.js";
import { flatView } from "./flat-view.js";
import { byId, clamp, css, element, extent, joined, rounded, say, swatch, whole } from "./page.js";
import { scatter } from "./scatter.js";
import { spaceView } from "./space-view.js";

const positions = data.axes.map((axis) => unpack(axis.values));
const firmness = unpack(data.firmness);
const isMap = data.coasts !== null;
const isSpace = data.axes.length === 3;
const hasEmbedding = data.eigenfunctions.length >= 2;

// In milliseconds.
const usualLoop = 9000;
const longestFrame = 400;

// What the reader has chosen. The eye's angles are in radians.
const eye = { turn: -0.96, tilt: 0.44 };
const hiddenSets = new Set(data.hidden);
let picked = -1;
let dotColours;
let visibleColours;

/** The list of eigenfunctions starts at the first that is not constant. */
const eigenfunctionName = (index) => xiName(index + data.firstEigenfunction);

/** What the dots can be coloured by. */
const fields = [
  { name: "sets" },
  { name: "firmness", packed: data.firmness },
  ...data.memberships.map((packed, set) => ({ name: `membership of set ${set}`, packed })),
  ...data.eigenfunctions.map((packed, index) => ({
    name: `eigenfunction ${eigenfunctionName(index)}`,
    packed,
    isSigned: true,
  })),
];

const describeDot = (dot) => `${data.ids[dot]}: ${setName(data.labels[dot])}, firmness ${firmness[dot].toFixed(2)}`;
const drawThroughTime = scatter(byId("view"), describeDot);
const drawEmbedded = scatter(byId("embedding"), describeDot);

function viewOfPositions() {
  if (isSpace) return spaceView(data.axes, eye);
  if (!isMap) return flatView(data.axes, summary.dimensions > 1 ? 1 : null, false);
  const latitude = data.axes[1];
  const middleInRadians = ((latitude.low + latitude.high) * Math.PI) / 360;
  return flatView(data.axes, 1 / Math.max(0.2, Math.cos(middleInRadians)), true);
}

function showTime() {
  const frame = Number(byId("time").value);
  const time = data.times[frame];
  const isDate = Number.isNaN(Number(time));
  say("clock", isDate ? time : `t = ${time}`);
  byId("time").ariaValueText = time;
  drawThroughTime({
    view: viewOfPositions(),
    tallest: 600,
    coordinates: positions.map((values) => values.subarray(frame * count, (frame + 1) * count)),
    colours: visibleColours,
    largest: Math.min(3.6, innerWidth / 200),
    picked,
  });
}

function embeddingAxis(index) {
  const packed = data.eigenfunctions[index];
  const padding = 0.04 * extent(packed);
  return { name: eigenfunctionName(index), low: packed.low - padding, high: packed.high + padding };
}

function showEmbedding() {
  if (!hasEmbedding) return;
  const chosen = [byId("across").selectedIndex, byId("up").selectedIndex];
  drawEmbedded({
    view: flatView(chosen.map(embeddingAxis), null, false),
    tallest: 360,
    coordinates: chosen.map((index) => unpack(data.eigenfunctions[index])),
    colours: dotColours,
    largest: 2.2,
    picked,
  });
}

function showBoth() {
  showTime();
  showEmbedding();
}

/** The colour at a share of the way along a scheme. */
function shade(stops, share) {
  const place = clamp(share, 0, 1) * (stops.length - 1);
  const below = Math.min(Math.floor(place), stops.length - 2);
  function channel(shift) {
    const from = (stops[below] >> shift) & 255;
    const to = (stops[below + 1] >> shift) & 255;
    return Math.round(from * (below + 1 - place) + to * (place - below)) << shift;
  }
  return channel(16) | channel(8) | channel(0);
}

function scaleOf({ packed, isSigned }) {
  if (!isSigned) return { low: 0, high: 1, stops: data.sequential };
  const largest = Math.max(-packed.low, packed.high);
  return { low: -largest, high: largest, stops: data.diverging };
}

function showRamp({ low, high, stops }) {
  const ramp = element("span", { className: "ramp" });
  ramp.style.background = `linear-gradient(to right, ${stops.map(css).join(", ")})`;
  byId("ramp").replaceChildren(rounded(low, 2), ramp, rounded(high, 2));
}

function recolour() {
  const field = fields[byId("field").selectedIndex];
  if (field.packed) {
    const scale = scaleOf(field);
    const colourOf = (value) => shade(scale.stops, (value - scale.low) / extent(scale));
    dotColours = Int32Array.from(unpack(field.packed), colourOf);
    showRamp(scale);
  } else {
    dotColours = Int32Array.from(data.labels, (set) => setColour(set));
    byId("ramp").replaceChildren();
  }
  visibleColours = dotColours.map((colour, dot) => (hiddenSets.has(data.labels[dot]) ? -1 : colour));
  showBoth();
}

function addChoosers() {
  byId("field").append(...fields.map((field) => element("option", {}, field.name)));
  byId("field").addEventListener("change", recolour);
  byId("embedded").hidden = !hasEmbedding;
  [byId("across"), byId("up")].forEach((select, axis) => {
    for (const index of data.eigenfunctions.keys()) {
      select.append(element("option", { selected: index === axis }, eigenfunctionName(index)));
    }
    select.addEventListener("change", showEmbedding);
  });
}

function addKey() {
  const sets = [...summary.clusterSizes.keys()];
  if (summary.unassigned > 0) sets.push(-1);
  for (const set of sets) {
    const box = element("input", { type: "checkbox", checked: !hiddenSets.has(set) });
    box.addEventListener("change", () => {
      if (box.checked) hiddenSets.delete(set);
      else hiddenSets.add(set);
      recolour();
    });
    byId("key").append(element("label", {}, box, swatch(setColour(set)), setName(set)));
  }
  byId("key").append(element("span", { id: "ramp", className: "controls" }));
}

function addPlayback() {
  const slider = byId("time");
  const button = byId("play");
  const frames = data.times.length;
  let timer = null;

  function advance() {
    slider.value = (Number(slider.value) + 1) % frames;
    showTime();
  }

  function play() {
    timer = setInterval(advance, Math.min(longestFrame, usualLoop / frames));
    button.textContent = "Pause";
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }

  slider.max = frames - 1;
  slider.disabled = frames < 2;
  button.disabled = frames < 2;
  slider.addEventListener("input", showTime);
  button.addEventListener("click", () => (timer === null ? play() : pause()));
}

function addTurning() {
  const canvas = byId("view");
  const radiansPerPixel = 0.008;
  const steepest = 1.57;
  const arrows = { ArrowLeft: [15, 0], ArrowRight: [-15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] };

  function turnBy(across, down) {
    eye.turn += radiansPerPixel * across;
    eye.tilt = clamp(eye.tilt + radiansPerPixel * down, -steepest, steepest);
    showTime();
  }

  canvas.className = "turns";
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons === 1) turnBy(-event.movementX, event.movementY);
  });
  canvas.addEventListener("keydown", (event) => {
    if (!arrows[event.key]) return;
    event.preventDefault();
    turnBy(...arrows[event.key]);
  });
}

/** The dot with this id, or else the first whose id starts so, or else −1. */
function dotNamed(text) {
  if (text === "") return -1;
  const exact = data.ids.indexOf(text);
  return exact >= 0 ? exact : data.ids.findIndex((id) => id.startsWith(text));
}

function addFinder() {
  byId("find").addEventListener("input", (event) => {
    const text = event.target.value;
    const otherwise = text === "" ? "" : "No trajectory in this report has such an id.";
    picked = dotNamed(text);
    say("picked", picked >= 0 ? describeDot(picked) : otherwise);
    showBoth();
  });
}

function showHint() {
  const shown = `${whole(count)} of ${whole(data.total)} trajectories`;
  const sentences = [
    "Point at a trajectory for its id.",
    isSpace && "Drag the picture, or use the arrow keys on it, to turn it.",
    count < data.total && `Thinned: showing ${shown}, chosen at random but with some from every set.`,
    data.times.length < data.totalTimes && `Showing ${data.times.length} of ${whole(data.totalTimes)} times.`,
    summary.dimensions > 3 && "Only the first three coordinates are drawn.",
    isMap && "Coastlines: Natural Earth.",
  ];
  say("hint", joined(" ", sentences));
}

export function startViewer() {
  addChoosers();
  addKey();
  addPlayback();
  addFinder();
  if (isSpace) addTurning();
  showHint();
  addEventListener("resize", showBoth);
  recolour();
}
