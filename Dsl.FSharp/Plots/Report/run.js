// The report of sets cut from a spectrum: fills in its words and tables, and starts its pictures.
import { leakageLine, spectrumChart, trialsChart } from "./charts.js";
import { setColour, summary } from "./data.js";
import { showHeading } from "./frame.js";
import { byId, element, rounded, say, swatch, whole } from "./page.js";
import { showProvenance } from "./provenance.js";
import { startViewer } from "./viewer.js";

function showRunHeading() {
  const sets = `${summary.clusters} coherent ${summary.clusters === 1 ? "set" : "sets"}`;
  const method = summary.method === "seba" ? "SEBA" : "k-means";
  const rule = summary.missingShare > 0 && `missing rule: ${summary.missing}`;
  showHeading(sets, [rule, `${summary.operator} operator`, `ε = ${rounded(summary.eps, 6)}`, method]);
}

function addSetRow(set, name, size, measures) {
  const row = element("tr", {}, element("td", {}, swatch(setColour(set)), name));
  row.append(...[whole(size), ...measures].map((content) => element("td", {}, content)));
  byId("sets").append(row);
}

function showSets() {
  const fixed = (value, digits) => value?.toFixed(digits) ?? "–";
  summary.clusterSizes.forEach((size, set) => {
    addSetRow(set, set, size, [
      fixed(summary.retention[set], 4),
      fixed(summary.leakage[set], 3),
      leakageLine(set),
      fixed(summary.firmness[set], 2),
    ]);
  });
  if (summary.unassigned > 0) addSetRow(-1, "none", summary.unassigned, ["", "", "", ""]);
  say("estimate", summary.retentionIsEstimate ? ", here estimated from the saved time slices" : "");
}

function showGap() {
  const { gap } = summary;
  const evidence = (ratio) => (ratio ? `ratio ${rounded(ratio)}` : "separate components");
  const candidates = gap.candidates.map(({ count, ratio }) => `${count} (${evidence(ratio)})`).join(", ");
  const sentences = [
    gap.clear ? `There is a clear gap after ${gap.count} eigenvalues.` : "There is no clear gap.",
    candidates && `Numbers of sets worth trying: ${candidates}.`,
    summary.clustersChosen ? "The first was chosen." : `You asked for ${summary.clusters}.`,
  ];
  byId("spectrum").append(spectrumChart());
  say("gap", sentences.join(" "));
}

function whyThisEps() {
  if (summary.epsChoice) return `was chosen from the data. ${summary.epsChoice.reason}`;
  const density = `${rounded(100 * summary.density, 2)}%`;
  return `was given. The operator's density is ${density}; the paper suggests 1–5%, and more for sparse data.`;
}

function showEps() {
  const reach = summary.radiusKm ? `${rounded(summary.radiusKm)} km` : rounded(summary.radius);
  const where = summary.neighbours ? " where the density is typical" : "";
  say("reason", `ε = ${rounded(summary.eps, 6)} ${whyThisEps()} Neighbours reach as far as ${reach}${where}.`);
  const trials = summary.epsChoice?.trials ?? [];
  const solved = trials.filter((trial) => trial.generatorEigenvalues.length > 0);
  if (solved.length > 1) byId("trials").append(trialsChart(trials));
}

showRunHeading();
showSets();
showGap();
showEps();
showProvenance();
startViewer();
