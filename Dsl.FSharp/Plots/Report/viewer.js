// The two pictures of the trajectories, through time and embedded, and their controls.
import { data, setColour, setName, summary, unpack, xiName } from "./data.js";
import { flatView } from "./flat-view.js";
import { byId, clamp, css, element, extent, rounded, swatch } from "./page.js";
import { addFinder, positionsNow, showHint, startPlayer, viewOf } from "./player.js";
import { scatter } from "./scatter.js";

const firmness = unpack(data.firmness);
const hasEmbedding = data.eigenfunctions.length >= 2;

// What the reader has chosen.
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

function showTime() {
  drawThroughTime({
    view: viewOf(data.axes),
    tallest: 600,
    coordinates: positionsNow(),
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
  const chooser = element("select", { id: "field" }, ...fields.map((field) => element("option", {}, field.name)));
  chooser.addEventListener("change", recolour);
  byId("clock").after(element("label", {}, "Colour by ", chooser));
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

function pickDot(dot) {
  picked = dot;
  showBoth();
}

export function startViewer() {
  addChoosers();
  addKey();
  startPlayer(showTime);
  addFinder(describeDot, pickDot);
  showHint(["Point at a trajectory for its id."]);
  addEventListener("resize", showEmbedding);
  recolour();
}
