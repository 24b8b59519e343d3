// Beside the picture: the chosen set, and its radius through time.
import { data, setColour, summary } from "./data.js";
import { choose, framesOf, lengthUnit, nameOf, onChoice } from "./found-sets.js";
import { byId, element, joined, rounded, shape, swatch, ticks, whole } from "./page.js";
import { timeName } from "./player.js";
import { measure } from "./set-table.js";

const chartArea = { x: 48, y: 22, width: 194, height: 120 };

const label = (words, x, y, anchor) => shape("text", { x, y, "text-anchor": anchor }, words);

/** The runs of consecutive frames. */
function runsOf(frames) {
  const runs = [];
  for (const frame of frames) {
    if (runs.at(-1)?.at(-1) === frame - 1) runs.at(-1).push(frame);
    else runs.push([frame]);
  }
  return runs;
}

/** From 0 upwards, so that a steady radius looks steady. */
function radiusChart(set) {
  const frames = framesOf(set);
  const highest = 1.15 * Math.max(set.radius, ...frames.map((frame) => set.radii[frame])) || 1;
  const bottom = chartArea.y + chartArea.height;
  const x = (frame) => chartArea.x + chartArea.width * data.elapsedShares[frame];
  const y = (radius) => bottom - (chartArea.height * radius) / highest;
  const svg = shape("svg", { viewBox: "0 0 250 178", role: "img", "aria-label": "Its radius through time" });
  svg.append(shape("rect", { ...chartArea, fill: "none", stroke: "#222", "stroke-width": 0.8 }));
  svg.append(label(summary.lengthUnit ? `Radius (${lengthUnit})` : "Radius", chartArea.x, 14, "start"));
  svg.append(...ticks(0, highest, 5).map((value) => label(rounded(value), chartArea.x - 5, y(value) + 4, "end")));

  // Long dates would meet, so the last goes a line lower.
  const last = timeName(data.times.length - 1);
  svg.append(label(timeName(0), chartArea.x, bottom + 15, "start"));
  svg.append(label(last, chartArea.x + chartArea.width, bottom + (last.length > 12 ? 30 : 15), "end"));
  for (const run of runsOf(frames)) {
    const points = [run[0], ...run].map((frame) => [x(frame), y(set.radii[frame])]).join(" ");
    const line = { fill: "none", stroke: "#332288", "stroke-width": 2, "stroke-linecap": "round" };
    svg.append(shape("polyline", { points, ...line }));
  }
  return svg;
}

function cardOf(set) {
  const facts = [
    `${whole(set.size)} trajectories`,
    set.parent !== null && `inside ${nameOf(set.parent)}`,
    set.polarity ?? set.sense,
    joined(" ", ["mean radius", measure(set.radius), summary.lengthUnit]),
  ];
  const back = element("button", { id: "all", type: "button" }, "Show all");
  back.addEventListener("click", () => choose(null));
  const heading = element("h2", {}, swatch(setColour(set.number)), nameOf(set.number));
  return [heading, element("p", {}, joined(", ", facts)), radiusChart(set), back];
}

export function addCard() {
  const card = element("aside", { id: "card", ariaLive: "polite" });
  const advice = "Pick a set, in the picture or in the table, to close in on it and see its radius through time.";
  const fill = (set) => card.replaceChildren(...(set ? cardOf(set) : [element("p", { className: "quiet" }, advice)]));
  byId("stage").append(card);
  onChoice(fill);
  fill(null);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") choose(null);
  });
}
