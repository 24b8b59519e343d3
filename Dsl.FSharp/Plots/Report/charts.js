// Small line charts, as SVG.
import { setColour, summary } from "./data.js";
import { css, rounded, shape, ticks } from "./page.js";

const plotArea = { x: 62, y: 8, width: 380, height: 210 };
const plotBottom = plotArea.y + plotArea.height;
const curveColour = "#332288";
const highlight = "#fbe3b0";

/** About this many characters fit along the bottom. */
const roomForLabels = 50;

const svgText = (content, x, y, more = {}) => shape("text", { x, y, "text-anchor": "middle", ...more }, content);

const polyline = (points, colour, width) =>
  shape("polyline", { points: points.join(" "), fill: "none", stroke: colour, "stroke-width": width });

/** Curves of values below 0, over places 0, 1, …, each with a label. `bands` shade a place and may carry a note. */
function chart({ labels, curves, bands, across, description }) {
  const { width, height } = plotArea;
  const lowest = Math.min(-1e-300, ...curves.flat().filter(Number.isFinite));
  const x = (place) => plotArea.x + (width * (place + 0.5)) / labels.length;
  const y = (value) => plotArea.y + height * (0.04 + (0.84 * value) / lowest);
  const svg = shape("svg", { viewBox: "0 0 450 262", role: "img", "aria-label": description });

  const bandWidth = (0.6 * width) / labels.length;
  for (const { place, colour, note } of bands) {
    svg.append(shape("rect", { ...plotArea, x: x(place - 0.3), width: bandWidth, fill: colour }));
    svg.append(svgText(note, x(place), plotBottom - 5));
  }

  svg.append(shape("rect", { ...plotArea, fill: "none", stroke: "#222", "stroke-width": 0.8 }));
  const longestLabel = Math.max(...labels.map((label) => label.length + 1));
  const stride = Math.ceil((labels.length * longestLabel) / roomForLabels);
  labels.forEach((label, place) => {
    svg.append(svgText(place % stride === 0 ? label : "", x(place), plotBottom + 16));
  });
  for (const value of ticks(lowest, 0, 5)) {
    svg.append(svgText(rounded(value), plotArea.x - 5, y(value) + 4, { "text-anchor": "end" }));
  }
  svg.append(svgText(across, plotArea.x + width / 2, 256));
  svg.append(svgText("eigenvalue of L", -plotArea.y - height / 2, 11, { transform: "rotate(-90)" }));

  for (const values of curves) {
    const points = values.map((value, place) => [x(place), y(value)]).filter(([, up]) => Number.isFinite(up));
    svg.append(polyline(points, curveColour, 1.5));
    svg.append(...points.map(([cx, cy]) => shape("circle", { cx, cy, r: 3, fill: curveColour })));
  }
  return svg;
}

export function spectrumChart() {
  return chart({
    labels: summary.generatorEigenvalues.map((_, index) => String(index + 1)),
    curves: [summary.generatorEigenvalues],
    bands: summary.gap.candidates.map((gap) => ({
      place: gap.count - 0.5,
      colour: gap.clear ? highlight : "#eee",
      note: gap.ratio ? `×${rounded(gap.ratio, 2)}` : "",
    })),
    across: "number",
    description: "The spectrum, with its gaps shaded",
  });
}

export function trialsChart(trials) {
  const afterTheFirst = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  return chart({
    labels: trials.map((trial) => rounded(trial.eps)),
    curves: afterTheFirst.map((index) => trials.map((trial) => trial.generatorEigenvalues[index])),
    bands: trials.map((trial, place) => ({
      place,
      colour: trial.eps === summary.eps ? highlight : "none",
      note: `${rounded(100 * trial.density, 2)}%`,
    })),
    across: "ε and density of each trial run (simplified operator)",
    description: "The eigenvalues of the trial runs against ε",
  });
}

/** A set's leakage through time, on a scale that all sets share. */
export function leakageLine(set) {
  const shares = summary.leakageOverTime[set];
  const highest = Math.max(0.05, ...summary.leakageOverTime.flat());
  const x = (time) => 1 + (68 * time) / Math.max(1, shares.length - 1);
  const y = (share) => 19 - (18 * share) / highest;
  const points = shares.map((share, time) => (share === null ? "" : [x(time), y(share)]));
  return shape("svg", { viewBox: "0 0 70 20", "aria-hidden": true }, polyline(points, css(setColour(set)), 2));
}
